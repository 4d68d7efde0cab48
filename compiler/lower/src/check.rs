//! The run-time checks of `-debug`.

use std::mem::offset_of;

use ferrocob_abi::program::Check;
use ferrocob_ir::{Bound, Cell, Predicate, Runtime, Value};
use ferrocob_sema::model::{Expression, ItemId, Parameter, ProgramKind, Reference, Residence};
use ferrocob_values::Format;
use ferrocob_values::format::Encoding;

use crate::allocation::Binding;
use crate::operand::Operand;
use crate::procedure::Procedure;

impl<'u> Procedure<'_, 'u> {
    /// Ends the run with the message for a failed check.
    pub fn fail(&mut self, check: Check, name: &str, other: Option<&str>, figures: &[Value]) {
        let zero = self.builder.integer(0);
        let other = match other {
            Some(other) => self.c_string(other),
            None => self.builder.null(),
        };
        let mut arguments = vec![self.builder.integer(check as u32), self.c_string(name), other];
        arguments.extend(figures.iter().copied().chain([zero; 3]).take(3));
        self.runtime(Runtime::Fail, &arguments);
    }

    fn name_of(&self, item: ItemId) -> &'u str {
        self.unit.items[item].name.as_deref().unwrap_or("FILLER")
    }

    /// Gives the subscript, with what the check has shown of it.
    pub fn check_subscript(
        &mut self,
        item: ItemId,
        table: ItemId,
        subscript: Value,
        source: Option<&Expression>,
    ) -> Value {
        let Some(occurs) =
            self.unit.items[table].occurs.as_ref().filter(|_| self.checks.subscripts && source.is_some())
        else {
            return subscript;
        };
        let (check, greatest) = match occurs.depending {
            Some(_) if self.checks.subscripts_follow_depending => (Check::SubscriptDepending, self.occurrences(table)),
            _ => (Check::Subscript, self.builder.size(occurs.greatest)),
        };
        let outside = self.builder.outside(subscript, 1, greatest);
        self.rarely(outside, |this| this.fail(check, this.name_of(item), None, &[subscript, greatest]));
        self.builder.assume(subscript, Bound::Range(1, self.builder.bound(greatest).magnitude().unwrap_or(1).max(1)))
    }

    pub fn check_depending(&mut self, table: ItemId, depending: ItemId, count: Value) {
        let Some(occurs) = self.unit.items[table].occurs.as_ref().filter(|_| self.checks.depending) else { return };
        let least = self.builder.size(occurs.least);
        let greatest = self.builder.size(occurs.greatest);
        let outside = self.builder.outside(count, occurs.least as u64, greatest);
        self.rarely(outside, |this| {
            this.fail(Check::Depending, this.name_of(depending), Some(this.name_of(table)), &[count, least, greatest])
        });
    }

    /// For an item with the PICTURE symbol L.
    pub fn check_current_size(&mut self, item: ItemId) {
        let Some(size) = self.unit.items[item].sized_by.filter(|_| self.checks.depending) else { return };
        let count = self.integer(&Expression::Data(Reference::to(size, self.span)));
        let least = self.builder.size(1);
        let greatest = self.builder.size(self.unit.items[item].length);
        let outside = self.builder.outside(count, 1, greatest);
        self.rarely(outside, |this| {
            this.fail(Check::Depending, this.name_of(size), Some(this.name_of(item)), &[count, least, greatest])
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
        let outside = self.builder.outside(length, !self.checks.zero_length_allowed, rest);
        self.rarely(outside, |this| this.fail(Check::ModificationLength, name, None, &[length, whole, start]));
    }

    pub fn check_address(&mut self, item: ItemId) {
        let area = self.unit.items[item].area;
        if !self.checks.linkage || !matches!(self.unit.areas[area].residence, Residence::Based { .. }) {
            return;
        }
        let record = self.lineage(item)[0];
        let mut parameters = self.program.entries.iter().flat_map(|entry| &entry.parameters);
        let is_parameter = parameters.any(|parameter| self.unit.items[parameter.item].area == area);
        let address = self.area_address(area);
        let missing = self.builder.is_zero(address);
        let check = if is_parameter { Check::NotPassed } else { Check::NoAddress };
        self.rarely(missing, |this| {
            this.fail(check, this.name_of(record), (record != item).then(|| this.name_of(item)), &[])
        });
    }

    pub fn checks_argument_lengths(&self) -> bool {
        self.checks.linkage && self.program.kind == ProgramKind::Program
    }

    pub fn check_parameter(&mut self, parameter: &Parameter) {
        let item = &self.unit.items[parameter.item];
        if self.checks_argument_lengths() && !parameter.optional && self.program.rules.requires_arguments {
            let address = self.area_address(item.area);
            let missing = self.builder.is_zero(address);
            self.rarely(missing, |this| this.fail(Check::NotPassed, this.name_of(parameter.item), None, &[]));
        }
        if !self.checks_argument_lengths()
            || parameter.by_value.is_some()
            || item.any.is_some()
            || self.variable_table(parameter.item).is_some()
        {
            return;
        }
        let binding = self.binding(item.area);
        let address = self.area_address(item.area);
        let passed = self.builder.load(binding.plus(offset_of!(Binding, length)), Cell::I64);
        let needed = self.builder.size(item.length);
        let present = self.builder.is_not_zero(address);
        let short = self.builder.compare(Predicate::Less, passed, needed);
        let too_small = self.builder.and(present, short);
        self.rarely(too_small, |this| {
            this.fail(Check::ArgumentTooSmall, this.name_of(parameter.item), None, &[passed, needed])
        });
    }

    /// For a zoned or packed item that is about to be read as a number.
    pub fn check_numeric(&mut self, item: ItemId, operand: &Operand) {
        let Some(Format::Numeric(numeric)) = operand.format().filter(|_| self.checks.numeric) else { return };
        if let Encoding::Binary { .. } = numeric.encoding {
            return;
        }
        let valid = self.is_valid_number(operand);
        let invalid = self.builder.not(valid);
        self.rarely(invalid, |this| {
            let field = this.describe(&[*operand]);
            let name = this.c_string(this.name_of(item));
            this.runtime(Runtime::NotNumeric, &[field, name]);
        });
    }
}
