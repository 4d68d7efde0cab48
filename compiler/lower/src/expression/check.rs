//! The run-time checks of `-debug`.

use ferrocob_abi::program::Check;
use ferrocob_ir::{Bound, Runtime, Value};
use ferrocob_sema::model::{Expression, ItemId, Reference, Residence};
use ferrocob_values::Format;
use ferrocob_values::format::Encoding;

use super::evaluator::Evaluator;
use crate::emitter::{Emitting, Operand};
use crate::query::{lineage, name_of};

impl Evaluator<'_, '_> {
    /// Gives the subscript, with what the check has shown of it.
    pub fn check_subscript(
        &mut self,
        item: ItemId,
        table: ItemId,
        subscript: Value,
        source: Option<&Expression>,
    ) -> Value {
        let unit = self.unit;
        let Some(occurs) = unit.items[table].occurs.as_ref().filter(|_| self.checks.subscripts && source.is_some())
        else {
            return subscript;
        };
        let (check, greatest) = match occurs.depending {
            Some(_) if self.checks.subscripts_follow_depending => (Check::SubscriptDepending, self.occurrences(table)),
            _ => (Check::Subscript, self.builder.size(occurs.greatest)),
        };
        let outside = self.builder.outside(subscript, 1, greatest);
        self.rarely(outside, |this| this.fail(check, name_of(unit, item), None, &[subscript, greatest]));
        let most = self.builder.bound(greatest).magnitude().unwrap_or(1).max(1);
        self.builder.assume(subscript, Bound::Range(1, most))
    }

    pub fn check_depending(&mut self, table: ItemId, depending: ItemId, count: Value) {
        let unit = self.unit;
        let Some(occurs) = unit.items[table].occurs.as_ref().filter(|_| self.checks.depending) else { return };
        let least = self.builder.size(occurs.least);
        let greatest = self.builder.size(occurs.greatest);
        let outside = self.builder.outside(count, occurs.least as u64, greatest);
        self.rarely(outside, |this| {
            this.fail(Check::Depending, name_of(unit, depending), Some(name_of(unit, table)), &[count, least, greatest])
        });
    }

    /// For an item with the PICTURE symbol L.
    pub fn check_current_size(&mut self, item: ItemId) {
        let unit = self.unit;
        let Some(size) = unit.items[item].sized_by.filter(|_| self.checks.depending) else { return };
        let count = self.integer(&Expression::Data(Reference::to(size, self.span)));
        let least = self.builder.size(1);
        let greatest = self.builder.size(unit.items[item].length);
        let outside = self.builder.outside(count, 1, greatest);
        self.rarely(outside, |this| {
            this.fail(Check::Depending, name_of(unit, size), Some(name_of(unit, item)), &[count, least, greatest])
        });
    }

    pub fn check_modification(&mut self, name: &str, start: Value, length: Option<Value>, whole: Value) {
        if !self.checks.modification {
            return;
        }
        let outside = self.builder.outside(start, 1, whole);
        self.rarely(outside, |this| this.fail(Check::ModificationOffset, name, None, &[start, whole]));
        let Some(length) = length else { return };
        let rest = self.builder.subtract(whole, start);
        let rest = self.builder.add_constant(rest, 1);
        let least = !self.checks.zero_length_allowed;
        let outside = self.builder.outside(length, least, rest);
        self.rarely(outside, |this| this.fail(Check::ModificationLength, name, None, &[length, whole, start]));
    }

    pub fn check_address(&mut self, item: ItemId) {
        let unit = self.unit;
        let area = unit.items[item].area;
        if !self.checks.linkage || !matches!(unit.areas[area].residence, Residence::Based { .. }) {
            return;
        }
        let record = lineage(unit, item)[0];
        let mut parameters = self.program.entries.iter().flat_map(|entry| &entry.parameters);
        let is_parameter = parameters.any(|parameter| unit.items[parameter.item].area == area);
        let address = self.area_address(area);
        let missing = self.builder.is_zero(address);
        let check = if is_parameter { Check::NotPassed } else { Check::NoAddress };
        self.rarely(missing, |this| {
            this.fail(check, name_of(unit, record), (record != item).then(|| name_of(unit, item)), &[])
        });
    }

    /// For a zoned or packed item that is about to be read as a number.
    pub fn check_numeric(&mut self, item: ItemId, operand: &Operand) {
        let unit = self.unit;
        let Some(Format::Numeric(numeric)) = operand.format().filter(|_| self.checks.numeric) else { return };
        if let Encoding::Binary { .. } = numeric.encoding {
            return;
        }
        let valid = self.is_valid_number(operand);
        let invalid = self.builder.not(valid);
        self.rarely(invalid, |this| {
            let field = this.describe(&[*operand]);
            let name = this.c_string(name_of(unit, item));
            this.runtime(Runtime::NotNumeric, &[field, name]);
        });
    }
}
