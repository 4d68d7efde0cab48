//! Warnings about statements that are valid and probably not what was meant.

use ferrocob_source::Warning;
use ferrocob_syntax::ast::{self, Exit, StatementKind, Stop};
use ferrocob_values::Format;

use crate::context::{Context, Section};
use crate::emitter::Emitter;
use crate::message::{ControlMessage, MoveMessage, SignatureMessage};
use crate::model::{Category, Expression, Literal, Reference};
use crate::name::{Procedure, Resolver};

fn never_goes_on(statement: &ast::Statement) -> bool {
    match &*statement.kind {
        StatementKind::GoTo { targets, depending: None } => !targets.is_empty(),
        StatementKind::Exit(exit) => !matches!(exit, Exit::Plain | Exit::Program(_)),
        other => matches!(other, StatementKind::Stop(Stop::Run(_))),
    }
}

pub fn lint_unreachable(context: &mut Context, statements: &[ast::Statement]) {
    if let Some([last, next]) = statements.array_windows().find(|[last, _]| never_goes_on(last)) {
        context.warn(Warning::Unreachable, next.span, ControlMessage::Unreachable { verb: last.verb });
    }
}

pub fn lint_go_to(resolver: &Resolver, name: &ast::QualifiedName, target: &Procedure) {
    if target.is_section {
        resolver.warn(Warning::GoToSection, name.span(), ControlMessage::GoToSection { name: name.to_string() });
    } else if target.section != resolver.current_procedure().section {
        resolver.warn(
            Warning::GoToDifferentSection,
            name.span(),
            ControlMessage::GoToOtherSection { name: name.to_string() },
        );
    }
}

pub fn lint_range(context: &Context, written: &ast::ProcedureRange, first: &Procedure, last: &Procedure) {
    let fault = match () {
        _ if last.range.last < first.range.first => ControlMessage::RangeBackward,
        _ if !first.is_section && !last.is_section && first.section != last.section => {
            ControlMessage::RangeAcrossSections
        }
        _ => return,
    };
    context.warn(Warning::SuspiciousPerformThru, written.first.span(), fault);
}

pub fn lint_move(context: &mut Context, source: &Expression, target: &Reference) {
    let name = context.name_of(target.item);
    let span = target.span;
    match source {
        Expression::Literal(Literal::Text(text))
            if context.category_of(target) == Category::Numeric && !text.iter().any(u8::is_ascii_digit) =>
        {
            context.warn(Warning::Typing, span, MoveMessage::TextWithoutDigits { name });
        }
        Expression::Literal(Literal::Number { .. }) if context.category_of(target) == Category::Alphanumeric => {
            context.warn(Warning::StrictTyping, span, MoveMessage::NumberToText { name });
        }
        Expression::Data(origin) => {
            lint_overlap(context, origin, target);
            if may_lose_data(context, origin, target) {
                context.warn(
                    Warning::PossibleTruncate,
                    span,
                    MoveMessage::MayTruncate { source: context.describe(source), name },
                );
            }
        }
        _ => {}
    }
}

fn lint_overlap(context: &mut Context, source: &Reference, target: &Reference) {
    let [from, to] = [source, target].map(|side| context.item(side.item));
    if from.area != to.area || from.offset >= to.offset + to.length || to.offset >= from.offset + from.length {
        return;
    }
    let is_whole = |side: &Reference| side.subscripts.is_empty() && side.modification.is_none();
    let name = context.name_of(target.item);
    let (warning, message) = if is_whole(source) && is_whole(target) {
        (Warning::Overlap, MoveMessage::Overlaps { name })
    } else {
        (Warning::PossibleOverlap, MoveMessage::MayOverlap { name })
    };
    context.warn(warning, target.span, message);
}

fn may_lose_data(context: &Context, source: &Reference, target: &Reference) -> bool {
    match [source, target].map(|side| side.modification.is_none().then(|| context.item(side.item).format)) {
        [Some(Format::Numeric(from)), Some(Format::Numeric(to))] => {
            i32::from(from.digits) - i32::from(from.scale) > i32::from(to.digits) - i32::from(to.scale)
        }
        _ if [source, target].iter().any(|side| context.category_of(side).is_number()) => false,
        _ => context
            .known_length(&source.value())
            .zip(context.known_length(&target.value()))
            .is_some_and(|(from, to)| from > to),
    }
}

pub fn check_unused_linkage(emitter: &Emitter) {
    let parameters =
        emitter.program().entries.iter().flat_map(|entry| &entry.parameters).map(|parameter| parameter.item);
    let given: Vec<_> = parameters.chain(emitter.program().returning).map(|item| emitter.item(item).area).collect();
    let dangling: Vec<_> = (emitter.unit.areas.iter())
        .filter(|(id, area)| area.owner == emitter.program_id && !given.contains(id) && !emitter.addressed.contains(id))
        .filter_map(|(_, area)| area.records.first().copied())
        .filter(|&record| emitter.facts[record].section == Section::Linkage && !emitter.facts[record].is_type)
        .collect();
    for record in dangling {
        emitter.warn(
            Warning::Linkage,
            emitter.item(record).span,
            SignatureMessage::LinkageWithoutAddress { name: emitter.name_of(record) },
        );
    }
}
