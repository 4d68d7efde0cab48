//! The VALUE clause of a data item.

use ferrocob_source::{Feature, Span};
use ferrocob_syntax::ast::{self, Spanned};
use ferrocob_values::Format;

use crate::checker::Checker;
use crate::model::{Category, ItemId, Literal, Residence};

impl Checker<'_> {
    pub(super) fn value_clause(&mut self, id: ItemId, written: &Spanned<Vec<ast::ValueRange>>) {
        let sizes = self.tables(id).into_iter().filter_map(|table| self.item(table).occurs.as_ref());
        let capacity = sizes.fold(1, |capacity: usize, occurs| capacity.saturating_mul(occurs.greatest));
        if written.value.len() > capacity || written.value.iter().any(|range| range.high.is_some()) {
            return self.error(written.span, "a range, or more values than occurrences, belongs in a level 88 entry");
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
            self.warn(
                "initial-value",
                written.span,
                "in a redefinition or an EXTERNAL record, VALUE serves only INITIALIZE",
            );
        }
    }

    fn check_value(&mut self, id: ItemId, literal: &Literal, span: Span) {
        let item = self.item(id);
        let name = self.name_of(id);
        match (literal, item.format) {
            (Literal::Zero, _) if item.category == Category::Alphabetic => {
                self.tolerate(span, format!("{name} is alphabetic, so its VALUE cannot be ZERO"))
            }
            (Literal::Null | Literal::Zero, _) => {}
            (Literal::Repeated(bytes), Format::Numeric(_)) if bytes == b" " => {
                self.tolerate(span, format!("{name} is numeric, so its VALUE cannot be SPACE"))
            }
            _ if item.category.is_pointer() => self.error(span, "the VALUE of a pointer is NULL"),
            (Literal::Number { value, .. }, Format::Numeric(numeric) | Format::NationalNumeric(numeric)) => {
                let whole = value.truncate(0);
                let capacity = i32::from(numeric.digits) - i32::from(numeric.scale);
                let is_too_large = !whole.is_zero() && whole.digits().len() as i32 > capacity;
                if value.is_negative() && !numeric.signed {
                    self.error(span, format!("{name} has no sign, so its VALUE cannot be negative"));
                } else if (is_too_large && !numeric.is_limited_by_storage())
                    || value.truncate(numeric.scale.into()) != *value
                {
                    self.warn("truncate", span, format!("this VALUE does not fit the PICTURE of {name}"));
                }
            }
            (Literal::Number { .. }, Format::NumericEdited(_)) => {
                _ = self.uses(Feature::NumericValueForEditedItem, span)
            }
            (Literal::Number { .. }, Format::Float(_)) => {}
            (Literal::Number { .. }, _) if item.category == Category::Boolean => {}
            (Literal::Number { .. }, _) => {
                self.warn("others", span, format!("{name} is not numeric, but its VALUE is"))
            }
            (_, format) if format.is_numeric() => {
                self.warn("others", span, format!("{name} is numeric, but its VALUE is not"))
            }
            (Literal::Text(bytes) | Literal::National(bytes), _) if bytes.len() > item.length => {
                let message = format!("this VALUE has {} bytes, and {name} only {}", bytes.len(), item.length);
                self.warn("others", span, message);
            }
            _ => {}
        }
    }
}
