//! ALTER, and the independent segments that undo it.
//!
//! An altered paragraph gets a selector, and a GO TO DEPENDING ON that selector before its own GO TO.

use std::collections::BTreeMap;

use ferrocob_source::Span;
use ferrocob_syntax::ast::QualifiedName;

use crate::checker::Checker;
use crate::data::Elementary;
use crate::model::{Action, Expression, Literal, ParagraphId, Range, Reference, Statement};

/// Segments from this number on are in their initial state whenever control comes from another segment.
const FIRST_INDEPENDENT: usize = 50;

#[derive(Default)]
pub struct Alterations(BTreeMap<ParagraphId, Altered>);

struct Altered {
    span: Span,
    selector: Reference,
    targets: Vec<ParagraphId>,
    segment: usize,
}

impl Checker<'_> {
    pub(super) fn alter(&mut self, from: &QualifiedName, to: &QualifiedName) -> Option<()> {
        let (paragraph, target) = (self.resolve_procedure(from), self.resolve_procedure(to));
        let (paragraph, target, span) = (paragraph?, target?, from.span());
        if paragraph.is_section {
            return self.fail(span, format!("{from} is a section, and only a paragraph can be altered"));
        }
        let known = self.body.alterations.0.remove(&paragraph.range.first);
        let mut altered = known.unwrap_or_else(|| {
            let selector = Reference::to(self.counter_item(None, Elementary::integer(4, false), span), span);
            Altered { span, selector, targets: Vec::new(), segment: paragraph.segment }
        });
        altered.targets.push(target.range.first);
        self.emit_move(Expression::integer(altered.targets.len()), altered.selector.clone());
        self.debug_alter(paragraph.range.first, from, to);
        self.body.alterations.0.insert(paragraph.range.first, altered);
        Some(())
    }

    pub fn finish_alterations(&mut self) {
        let alterations = std::mem::take(&mut self.body.alterations.0);
        let mut resets: BTreeMap<usize, Vec<Reference>> = BTreeMap::new();
        for altered in alterations.values().filter(|altered| altered.segment >= FIRST_INDEPENDENT) {
            resets.entry(altered.segment).or_default().push(altered.selector.clone());
        }
        for (id, altered) in alterations {
            let paragraph = &self.program().paragraphs[id.0 as usize];
            if !matches!(paragraph.statements.last(), None | Some(Statement { action: Action::GoTo(_), .. })) {
                self.error(altered.span, "a paragraph that is altered holds one GO TO");
            }
            let paragraph = &mut self.program_mut().paragraphs[id.0 as usize];
            let action =
                Action::GoToDepending { targets: altered.targets, selector: Expression::Data(altered.selector) };
            let statement = Statement { action, span: paragraph.span, verb: "GO TO", checks: Default::default() };
            paragraph.statements.insert(paragraph.statements.len().saturating_sub(1), statement);
        }
        if !resets.is_empty() {
            self.reset_segments(&resets);
        }
    }

    /// Each paragraph notes its segment as control enters it, and on coming back from a PERFORM. One that finds
    /// another segment noted clears the selectors of its own.
    fn reset_segments(&mut self, resets: &BTreeMap<usize, Vec<Reference>>) {
        use crate::model::{Condition, Relation};
        let span = self.program().span;
        let noted = Reference::to(self.counter_item(None, Elementary::integer(4, false), span), span);
        let procedures = self.body.procedures.list.iter().map(|procedure| (procedure.range, procedure.segment));
        for (Range { first, .. }, segment) in procedures.collect::<Vec<_>>() {
            self.body.span = self.program().paragraphs[first.0 as usize].span;
            let note = self.collect(|c| c.emit_move(Expression::integer(segment), noted.clone()));
            let mut statements = self.collect(|c| {
                let Some(targets) = resets.get(&segment).cloned() else { return };
                let clear = c.collect(|c| c.emit(Action::Move { source: Expression::Literal(Literal::Zero), targets }));
                let is_new = Condition::Relation(
                    Expression::Data(noted.clone()),
                    Relation::NotEqual,
                    Expression::integer(segment),
                );
                c.emit(Action::If { arms: vec![(is_new, clear)], otherwise: Vec::new() });
            });
            statements.extend(note.clone());
            let own = &mut self.program_mut().paragraphs[first.0 as usize].statements;
            let is_last = |statement: &Statement| matches!(statement.action, Action::GoTo(_));
            for statement in std::mem::take(own) {
                statements.extend(if is_last(&statement) { note.clone() } else { Vec::new() });
                statements.push(statement);
            }
            statements.extend(note);
            *own = statements;
        }
    }
}
