//! MOVE.

use ferrocob_source::{Feature, Warning};
use ferrocob_syntax::ast;
use ferrocob_values::Format;
use ferrocob_values::format::{Encoding, Numeric};

use crate::context::{Checking, Context};
use crate::emitter::Emitter;
use crate::lint;
use crate::message::MoveMessage;
use crate::model::{Action, Category, Expression, Literal, Modification, Reference};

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
    let text = match &source {
        Expression::Literal(Literal::Text(text)) if !text.iter().all(u8::is_ascii_digit) => text,
        _ => return emitter.emit(Action::Move { source, targets }),
    };
    if targets.iter().all(|target| emitter.category_of(target) != Category::Numeric) {
        return emitter.emit(Action::Move { source, targets });
    }
    for target in targets {
        match emitter.category_of(&target) {
            Category::Numeric => move_text_to_number(emitter, text, target),
            _ => emitter.emit_move(source.clone(), target),
        }
    }
}

/// As in GnuCOBOL, a literal that is no number leaves its characters in the item, where a class test finds them.
fn move_text_to_number(emitter: &mut Emitter, text: &[u8], target: Reference) {
    if emitter.dialect.move_non_numeric_lit_to_numeric_is_zero {
        return emitter.emit_move(Expression::Literal(Literal::Zero), target);
    }
    if text.trim_ascii().is_empty() {
        return emitter.emit_move(Expression::Literal(Literal::Repeated(b" ".to_vec())), target);
    }
    let item = emitter.item(target.item);
    let is_plain = matches!(item.format, Format::Numeric(Numeric { encoding: Encoding::Zoned { .. }, scale: 0, digits, .. })
        if usize::from(digits) == item.length && item.any.is_none());
    if !is_plain || text.iter().all(|byte| b"0123456789+-., ".contains(byte)) {
        return emitter.emit_move(Expression::text(text), target);
    }
    let padded = [&vec![b'0'; item.length][..], text].concat();
    let modification = Some(Box::new(Modification { start: Expression::integer(1), length: None }));
    emitter.emit_move(Expression::text(&padded[text.len()..]), Reference { modification, ..target });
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
        _ if context.is_utf8(&target.value()) && from != Numeric => {}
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
