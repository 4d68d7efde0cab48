//! MOVE.

use ferrocob_source::{Feature, Warning};
use ferrocob_syntax::ast;
use ferrocob_values::{Format, Scale};

use crate::context::{Checking, Context};
use crate::emitter::Emitter;
use crate::lint;
use crate::message::MoveMessage;
use crate::model::{Action, Category, Expression, Literal, Reference};

pub fn move_statement(emitter: &mut Emitter, source: &ast::Expression, targets: &[ast::Expression]) -> Option<()> {
    let source = emitter.value(source);
    let targets = emitter.each(targets, |emitter, written| emitter.target(written));
    let source = source?;
    let targets = targets?;
    targets.iter().for_each(|target| lint::lint_move(emitter, &source, target));
    checked_move(emitter, source, targets);
    Some(())
}

pub fn checked_move(emitter: &mut Emitter, source: Expression, targets: Vec<Reference>) {
    targets.iter().for_each(|target| check_move(emitter, &source, target));
    // A literal has no sign to copy, even to a group.
    if let Expression::Literal(Literal::Number { value, digits, signed: true }) = &source
        && targets.iter().any(|target| emitter.category_of(target) == Category::Group)
    {
        let unsigned = Expression::Literal(Literal::Number { value: value.abs(), digits: *digits, signed: false });
        for target in targets {
            let is_group = emitter.category_of(&target) == Category::Group;
            emitter.emit_move(if is_group { unsigned.clone() } else { source.clone() }, target);
        }
        return;
    }
    let is_not_digits = matches!(&source, Expression::Literal(Literal::Text(bytes) | Literal::Repeated(bytes))
        if !bytes.iter().all(u8::is_ascii_digit) && !matches!(source, Expression::Literal(Literal::Repeated(_))));
    if !(is_not_digits && emitter.dialect.move_non_numeric_lit_to_numeric_is_zero) {
        return emitter.emit(Action::Move { source, targets });
    }
    for target in targets {
        let is_number = emitter.category_of(&target) == Category::Numeric;
        emitter.emit_move(if is_number { Expression::Literal(Literal::Zero) } else { source.clone() }, target);
    }
}

fn check_move(context: &mut Context, source: &Expression, target: &Reference) {
    use Category::{Alphabetic, Alphanumeric, AlphanumericEdited, Numeric, NumericEdited};
    let Some(from) = context.category(source) else { return };
    let to = context.category_of(target);
    let span = target.span;
    let name = context.name_of(target.item);
    match (source, from, to) {
        (Expression::Literal(Literal::Null), ..) => {}
        (Expression::Literal(Literal::Zero), ..) if to.is_pointer() => {}
        _ if from.is_pointer() != to.is_pointer() && to != Category::Group && from != Category::Group => {
            context.tolerate(
                span,
                MoveMessage::IncompatibleCategories { from: from.description(), name, to: to.description() },
            );
        }
        (Expression::Literal(Literal::Repeated(bytes)), _, Numeric) if !bytes.iter().all(u8::is_ascii_digit) => {
            let feature = match bytes[..] {
                [b' '] => Feature::MoveFigurativeSpaceToNumeric,
                [b'"'] => Feature::MoveFigurativeQuoteToNumeric,
                _ => Feature::MoveFigurativeConstantToNumeric,
            };
            context.uses(feature, span);
        }
        (_, Category::National | Category::NationalEdited, Alphabetic | Alphanumeric | AlphanumericEdited)
        | (_, Alphabetic | AlphanumericEdited, Numeric | NumericEdited)
        | (_, Numeric | NumericEdited, Alphabetic) => {
            context.tolerate(
                span,
                MoveMessage::IncompatibleCategories { from: from.description(), name, to: to.description() },
            );
        }
        (_, Numeric, Alphanumeric | AlphanumericEdited) if context.has_fraction(source) => {
            context.uses(Feature::MoveNonintegerToAlphanumeric, span);
        }
        (Expression::Literal(Literal::Number { value, .. }), _, Numeric) => {
            if let Format::Numeric(numeric) = context.item(target.item).format
                && !numeric.is_limited_by_storage()
                && context.item(target.item).any.is_none()
                && !value.truncate(Scale::ZERO).is_zero()
                && value.truncate(Scale::ZERO).digits().len() as i32
                    > i32::from(numeric.digits) - i32::from(numeric.scale)
            {
                context.warn(Warning::Truncate, span, MoveMessage::NumberTruncated { value: value.to_string(), name });
            }
        }
        (Expression::Literal(Literal::Text(bytes)), _, Alphanumeric)
            if context
                .known_length(&Expression::Data(target.clone()))
                .is_some_and(|length| bytes.trim_ascii_end().len() > length) =>
        {
            context.warn(Warning::Truncate, span, MoveMessage::TextTruncated { name });
        }
        _ => {}
    }
}
