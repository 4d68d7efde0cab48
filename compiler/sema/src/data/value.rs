//! The VALUE clause of a data item.

use ferrocob_source::{Feature, Span, Warning};
use ferrocob_syntax::ast::{self, Spanned};
use ferrocob_values::{Format, Scale};

use crate::context::{Checking, Context};
use crate::message::ValueMessage;
use crate::model::{Category, ItemId, Literal, Residence};
use crate::operand::OperandChecker;

pub fn value_clause(checker: &mut OperandChecker, id: ItemId, written: &Spanned<Vec<ast::ValueRange>>) {
    let sizes = checker.tables(id).into_iter().filter_map(|table| checker.item(table).occurs.as_ref());
    let capacity = sizes.fold(1, |capacity: usize, occurs| capacity.saturating_mul(occurs.greatest));
    if written.value.len() > capacity || written.value.iter().any(|range| range.high.is_some()) {
        return checker.error(written.span, ValueMessage::RangeOrTooMany);
    }
    let values = checker.each(&written.value, |checker, range| {
        let literal = checker.constant(&range.low)?;
        check_value(checker, id, &literal, range.low.span);
        Some(literal)
    });
    checker.unit.items[id].values = values.unwrap_or_default();
    let is_external = matches!(checker.unit.areas[checker.item(id).area].residence, Residence::External(_));
    if is_external
        || std::iter::successors(Some(id), |&item| checker.item(item).parent).any(|item| checker.item(item).redefines)
    {
        checker.warn(Warning::InitialValue, written.span, ValueMessage::NotInitial);
    }
}

fn check_value(context: &mut Context, id: ItemId, literal: &Literal, span: Span) {
    let item = context.item(id);
    let name = context.name_of(id);
    match (literal, item.format) {
        (Literal::Zero, _) if item.category == Category::Alphabetic => {
            context.tolerate(span, ValueMessage::ZeroForAlphabetic { name })
        }
        (Literal::Null | Literal::Zero, _) => {}
        (Literal::Repeated(bytes), Format::Numeric(_)) if bytes == b" " => {
            context.tolerate(span, ValueMessage::SpaceForNumeric { name })
        }
        _ if item.category.is_pointer() => context.error(span, ValueMessage::PointerNotNull),
        (Literal::Number { value, .. }, Format::Numeric(numeric) | Format::NationalNumeric(numeric)) => {
            let whole = value.truncate(Scale::ZERO);
            let capacity = i32::from(numeric.digits) - i32::from(numeric.scale);
            let is_too_large = !whole.is_zero() && whole.digits().len() as i32 > capacity;
            if value.is_negative() && !numeric.signed {
                context.error(span, ValueMessage::NegativeForUnsigned { name });
            } else if (is_too_large && !numeric.is_limited_by_storage())
                || value.truncate(numeric.scale.into()) != *value
            {
                context.warn(Warning::Truncate, span, ValueMessage::NumberDoesNotFit { name });
            }
        }
        (Literal::Number { .. }, Format::NumericEdited(_) | Format::NationalNumericEdited(_)) => {
            _ = context.uses(Feature::NumericValueForEditedItem, span)
        }
        (Literal::Number { .. }, Format::Float(_) | Format::ExternalFloat(_) | Format::NationalFloat(_)) => {}
        (Literal::Number { .. }, _) if item.category == Category::Boolean => {}
        (Literal::Number { .. }, _) => context.warn(Warning::Others, span, ValueMessage::NumberForText { name }),
        (_, format) if format.is_numeric() => context.warn(Warning::Others, span, ValueMessage::TextForNumber { name }),
        (Literal::Text(bytes) | Literal::National(bytes), _) if bytes.len() > item.length => {
            let message = ValueMessage::TextTooLong { length: bytes.len(), name, capacity: item.length };
            context.warn(Warning::Others, span, message);
        }
        _ => {}
    }
}
