//! The VALUE clause of a data item.

use ferrocob_source::{Feature, Span, Warning};
use ferrocob_syntax::ast::{self, Spanned};
use ferrocob_values::Format;

use crate::checker::Checker;
use crate::message::ValueMessage;
use crate::model::{Category, ItemId, Literal, Residence};

impl Checker<'_> {
    pub(super) fn value_clause(&mut self, id: ItemId, written: &Spanned<Vec<ast::ValueRange>>) {
        let sizes = self.tables(id).into_iter().filter_map(|table| self.item(table).occurs.as_ref());
        let capacity = sizes.fold(1, |capacity: usize, occurs| capacity.saturating_mul(occurs.greatest));
        if written.value.len() > capacity || written.value.iter().any(|range| range.high.is_some()) {
            return self.error(written.span, ValueMessage::RangeOrTooMany);
        }
        let values = self.each(&written.value, |this, range| {
            let literal = this.constant(&range.low)?;
            this.check_value(id, &literal, range.low.span);
            Some(literal)
        });
        self.unit.items[id].values = values.unwrap_or_default();
        let is_external = matches!(self.unit.areas[self.item(id).area].residence, Residence::External(_));
        if is_external
            || std::iter::successors(Some(id), |&item| self.item(item).parent).any(|item| self.item(item).redefines)
        {
            self.warn(Warning::InitialValue, written.span, ValueMessage::NotInitial);
        }
    }

    fn check_value(&mut self, id: ItemId, literal: &Literal, span: Span) {
        let item = self.item(id);
        let name = self.name_of(id);
        match (literal, item.format) {
            (Literal::Zero, _) if item.category == Category::Alphabetic => {
                self.tolerate(span, ValueMessage::ZeroForAlphabetic { name })
            }
            (Literal::Null | Literal::Zero, _) => {}
            (Literal::Repeated(bytes), Format::Numeric(_)) if bytes == b" " => {
                self.tolerate(span, ValueMessage::SpaceForNumeric { name })
            }
            _ if item.category.is_pointer() => self.error(span, ValueMessage::PointerNotNull),
            (Literal::Number { value, .. }, Format::Numeric(numeric) | Format::NationalNumeric(numeric)) => {
                let whole = value.truncate(0);
                let capacity = i32::from(numeric.digits) - i32::from(numeric.scale);
                let is_too_large = !whole.is_zero() && whole.digits().len() as i32 > capacity;
                if value.is_negative() && !numeric.signed {
                    self.error(span, ValueMessage::NegativeForUnsigned { name });
                } else if (is_too_large && !numeric.is_limited_by_storage())
                    || value.truncate(numeric.scale.into()) != *value
                {
                    self.warn(Warning::Truncate, span, ValueMessage::NumberDoesNotFit { name });
                }
            }
            (Literal::Number { .. }, Format::NumericEdited(_)) => {
                _ = self.uses(Feature::NumericValueForEditedItem, span)
            }
            (Literal::Number { .. }, Format::Float(_)) => {}
            (Literal::Number { .. }, _) if item.category == Category::Boolean => {}
            (Literal::Number { .. }, _) => self.warn(Warning::Others, span, ValueMessage::NumberForText { name }),
            (_, format) if format.is_numeric() => {
                self.warn(Warning::Others, span, ValueMessage::TextForNumber { name })
            }
            (Literal::Text(bytes) | Literal::National(bytes), _) if bytes.len() > item.length => {
                let message = ValueMessage::TextTooLong { length: bytes.len(), name, capacity: item.length };
                self.warn(Warning::Others, span, message);
            }
            _ => {}
        }
    }
}
