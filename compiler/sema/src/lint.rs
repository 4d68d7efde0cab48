//! Warnings about statements that are valid and probably not what was meant.

use ferrocob_source::{Span, Warning};
use ferrocob_syntax::ast::{self, Exit, StatementKind, Stop};
use ferrocob_values::format::{Edited, Encoding, Numeric};
use ferrocob_values::numeric::capacity;
use ferrocob_values::{Decimal, Format};

use crate::context::{Context, Section, fold, known_integer};
use crate::emitter::Emitter;
use crate::message::{ConditionMessage, ControlMessage, MoveMessage, SignatureMessage};
use crate::model::{Category, Expression, Literal, Reference, Relation, Verb};
use crate::name::{Procedure, Resolver};

fn never_goes_on(statement: &ast::Statement) -> bool {
    match &*statement.kind {
        StatementKind::GoTo { targets, depending: None } => !targets.is_empty(),
        StatementKind::Exit(exit) => !matches!(exit, Exit::Plain),
        other => matches!(other, StatementKind::Stop(Stop::Run(_))),
    }
}

pub fn lint_unreachable(context: &Context, last: &ast::Statement, next: &ast::Statement) {
    if never_goes_on(last) && !matches!(next.verb, Verb::Continue | Verb::Exit) {
        context.warn(Warning::Unreachable, next.span, ControlMessage::Unreachable { verb: last.verb });
    }
}

pub fn lint_go_to(resolver: &Resolver, name: &ast::QualifiedName, target: &Procedure) {
    if target.section == resolver.current_procedure().section {
        return;
    }
    if target.is_section {
        resolver.warn(Warning::GoToSection, name.span(), ControlMessage::GoToSection { name: name.to_string() });
    } else {
        let message = ControlMessage::GoToOtherSection { name: name.to_string() };
        resolver.warn(Warning::GoToDifferentSection, name.span(), message);
    }
}

/// A comparison of an item with a literal that its PICTURE decides, or of two literals.
pub fn lint_comparison(context: &Context, left: &Expression, relation: Relation, right: &Expression, span: Span) {
    let (item, literal, relation) = match (left, right) {
        (Expression::Literal(Literal::Text(_)), Expression::Literal(Literal::Text(_))) => {
            return context.warn(Warning::ConstantExpression, span, ConditionMessage::ConstantComparison);
        }
        (Expression::Data(item), Expression::Literal(_)) => (item, right, relation),
        (Expression::Literal(_), Expression::Data(item)) => (item, left, mirrored(relation)),
        _ => return,
    };
    let is_equality = matches!(relation, Relation::Equal | Relation::NotEqual);
    let is_decided = match (format_of(context, item), fold(literal), literal) {
        (Format::Numeric(numeric @ Numeric { encoding: Encoding::Zoned { .. }, .. }), Some(value), _) => {
            let nines = |is_negative| {
                Decimal::from_digits(&vec![b'9'; numeric.digits.into()], is_negative, numeric.scale.into())
            };
            let greatest = nines(false);
            let least = if numeric.signed { nines(true) } else { 0_i64.into() };
            match relation {
                _ if is_equality => value > greatest || value < least || value.truncate(numeric.scale.into()) != value,
                Relation::Greater | Relation::NotGreater => value >= greatest || value < least,
                _ => value > greatest || value <= least,
            }
        }
        (format, _, Expression::Literal(Literal::Text(text))) if !format.is_numeric() && is_equality => {
            context.known_length(&item.value()).is_some_and(|length| text.trim_ascii_end().len() > length)
        }
        _ => false,
    };
    if is_decided && context.item(item.item).any.is_none() {
        context.warn(
            Warning::ConstantExpression,
            span,
            ConditionMessage::BeyondPicture { name: context.name_of(item.item) },
        );
    }
}

fn mirrored(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::Greater,
        Relation::Greater => Relation::Less,
        Relation::NotLess => Relation::NotGreater,
        Relation::NotGreater => Relation::NotLess,
        Relation::Equal | Relation::NotEqual => relation,
    }
}

fn format_of(context: &Context, reference: &Reference) -> Format<'static> {
    if reference.modification.is_some() { Format::TEXT } else { context.item(reference.item).format }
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
            if context.category_of(target) == Category::Numeric && !text.iter().all(u8::is_ascii_digit) =>
        {
            context.warn(Warning::Typing, span, MoveMessage::TextToNumber { name });
        }
        Expression::Literal(Literal::Number { digits, .. })
            if context.category_of(target) == Category::Alphanumeric =>
        {
            let fills = context.known_length(&target.value()) == Some(usize::from(*digits));
            context.warn(
                if fills { Warning::StrictTyping } else { Warning::Typing },
                span,
                MoveMessage::NumberToText { name },
            );
        }
        Expression::Literal(Literal::Number { value, .. }) if !holds(context, target, value) => {
            context.warn(Warning::Truncate, span, MoveMessage::NumberTruncated { value: value.to_string(), name });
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

/// True of any item that does not take numbers.
fn holds(context: &Context, target: &Reference, value: &Decimal) -> bool {
    let item = context.item(target.item);
    let (greatest, scale, is_signed) = match format_of(context, target) {
        _ if item.any.is_some() => return true,
        Format::Numeric(numeric) => (capacity(numeric, item.length).1, numeric.scale, numeric.signed),
        Format::NumericEdited(edited) => (10_i128.pow(edited.digits.into()) - 1, edited.scale, true),
        _ => return true,
    };
    let limit = Decimal::from_digits(greatest.to_string().as_bytes(), false, scale.into());
    let is_binary = matches!(item.format, Format::Numeric(numeric) if numeric.is_limited_by_storage());
    let fits = value.abs() <= limit || (is_binary && value.is_negative());
    fits && value.truncate(scale.into()) == *value && (is_signed || !value.is_negative())
}

fn lint_overlap(context: &mut Context, source: &Reference, target: &Reference) {
    let [from, to] = [source, target].map(|side| context.item(side.item));
    if from.area != to.area || from.offset >= to.offset + to.length || to.offset >= from.offset + from.length {
        return;
    }
    let subscripts = |side: &Reference| side.subscripts.iter().map(known_integer).collect::<Option<Vec<_>>>();
    if subscripts(source).is_none() || subscripts(source) != subscripts(target) {
        return;
    }
    let bytes = |side: &Reference| {
        let first = side.modification.as_ref().map_or(Some(1), |modification| known_integer(&modification.start))?;
        let start = context.item(side.item).offset + usize::try_from(first - 1).ok()?;
        Some(start..start + context.known_length(&side.value())?)
    };
    let name = context.name_of(target.item);
    match bytes(source).zip(bytes(target)) {
        Some((from, to)) if from.start >= to.end || to.start >= from.end => {}
        Some(_) => context.warn(Warning::Overlap, target.span, MoveMessage::Overlaps { name }),
        None => context.warn(Warning::PossibleOverlap, target.span, MoveMessage::MayOverlap { name }),
    }
}

fn may_lose_data(context: &Context, source: &Reference, target: &Reference) -> bool {
    // The places before the decimal point, and after it.
    let places = |side: &Reference| match format_of(context, side) {
        Format::Numeric(Numeric { digits, scale, .. }) | Format::NumericEdited(Edited { digits, scale, .. }) => {
            Some((i64::from(digits) - i64::from(scale), i64::from(scale)))
        }
        Format::Float(_) | Format::Pointer => None,
        _ => Some((context.known_length(&side.value())? as i64, 0)),
    };
    places(source).zip(places(target)).is_some_and(|(from, to)| from.0 > to.0 || from.1 > to.1)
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
