//! ALTER, and the independent segments that undo it.
//!
//! An altered paragraph gets a selector, and a GO TO DEPENDING ON that selector before its own GO TO.

use std::collections::BTreeMap;

use ferrocob_source::Span;
use ferrocob_syntax::ast::QualifiedName;

use crate::context::Elementary;
use crate::debugging;
use crate::emitter::{Emitter, Emitting};
use crate::message::ControlMessage;
use crate::model::{Action, Expression, Origin, ParagraphId, Range, Reference, Statement};

/// Segments from this number on are in their initial state whenever control comes from another segment.
const FIRST_INDEPENDENT: usize = 50;

#[derive(Default)]
pub struct Alterations {
    paragraphs: BTreeMap<ParagraphId, Altered>,
    /// For each independent segment, the paragraph that undoes its alterations.
    resets: BTreeMap<usize, Range>,
}

struct Altered {
    span: Span,
    selector: Reference,
    targets: Vec<ParagraphId>,
    segment: usize,
}

pub fn alter(
    emitter: &mut Emitter,
    alterations: &mut Alterations,
    from: &QualifiedName,
    to: &QualifiedName,
) -> Option<()> {
    let paragraph = emitter.resolve_procedure(from);
    let target = emitter.resolve_procedure(to);
    let paragraph = paragraph?;
    let target = target?;
    let span = from.span();
    if paragraph.is_section {
        return emitter.fail(span, ControlMessage::AlterSection { from: from.to_string() });
    }
    let known = alterations.paragraphs.remove(&paragraph.range.first);
    let mut altered = known.unwrap_or_else(|| {
        let selector = Reference::to(emitter.counter_item(None, Elementary::integer(4, false), span), span);
        Altered { span, selector, targets: Vec::new(), segment: paragraph.segment }
    });
    altered.targets.push(target.range.first);
    emitter.emit_move(Expression::integer(altered.targets.len()), altered.selector.clone());
    debugging::debug_alter(emitter, paragraph.range.first, from, to);
    alterations.paragraphs.insert(paragraph.range.first, altered);
    Some(())
}

pub fn finish_alterations(emitter: &mut Emitter, alterations: &mut Alterations) {
    let paragraphs = std::mem::take(&mut alterations.paragraphs);
    for (segment, reset) in std::mem::take(&mut alterations.resets) {
        let own = paragraphs.values().filter(|altered| altered.segment == segment);
        emitter.fill_paragraph(reset, |emitter| own.for_each(|altered| emitter.emit_set(&altered.selector, 0)));
    }
    for (id, altered) in paragraphs {
        let paragraph = &emitter.program().paragraphs[id.0 as usize];
        let go_to = paragraph.statements.iter().position(|statement| matches!(statement.action, Action::GoTo(_)));
        if go_to.is_none() && !paragraph.statements.is_empty() {
            emitter.error(altered.span, ControlMessage::AlteredWithoutGoTo);
        }
        let paragraph = &mut emitter.program_mut().paragraphs[id.0 as usize];
        let action = Action::GoToDepending { targets: altered.targets, selector: Expression::Data(altered.selector) };
        let statement =
            Statement { action, span: paragraph.span, origin: Origin::AlteredGoTo, checks: Default::default() };
        paragraph.statements.insert(go_to.unwrap_or(0), statement);
    }
}

/// Before a PERFORM, SORT or GO TO: a transfer into an independent segment from another finds it as it was at first.
/// Falling into one does too. The return from a PERFORM does not.
pub fn enter_segment(emitter: &mut Emitter, alterations: &mut Alterations, target: ParagraphId) {
    let list = &emitter.procedures.list;
    let segment = list[list.partition_point(|procedure| procedure.range.first <= target).saturating_sub(1)].segment;
    if segment >= FIRST_INDEPENDENT && segment != emitter.current_procedure().segment {
        let known = alterations.resets.get(&segment).copied();
        let reset = known.unwrap_or_else(|| emitter.hidden_paragraph(Vec::new()));
        alterations.resets.insert(segment, reset);
        emitter.emit(Action::Perform(reset));
    }
}
