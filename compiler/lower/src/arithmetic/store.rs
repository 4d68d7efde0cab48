//! Storing a result: the size check, truncation and editing.

use ferrocob_abi::exception::Exception;
use ferrocob_ir::{Bound, Cell, Operation, Runtime, Value, VariableId};
use ferrocob_sema::model::{Reference, Scalar};
use ferrocob_values::format::{Encoding, Float, Numeric};
use ferrocob_values::numeric::{Overflow, capacity};
use ferrocob_values::{Format, Rounding};

use super::Number;
use super::round::Rounded;
use crate::operand::{Form, Operand};
use crate::procedure::Procedure;

/// Edited items up to this length are edited inline.
const LONGEST_EDITED: usize = 64;

/// What a statement does about size errors.
#[derive(Clone, Copy)]
pub struct SizeErrors {
    /// Set when one happens, if a phrase of the statement asks.
    pub flag: Option<VariableId>,
    pub overflow: Overflow,
    /// Whether one sets the last exception.
    pub raised: bool,
}

impl SizeErrors {
    /// A MOVE has none.
    pub const IGNORED: SizeErrors = SizeErrors { flag: None, overflow: Overflow::Truncate, raised: false };
}

impl Procedure<'_, '_> {
    /// The format in which an inline store to this receiver is made, if there can be one.
    pub fn inline_receiver(&self, format: Option<Format>) -> Option<Numeric> {
        match format? {
            Format::Pointer => Some(Numeric::native(18, 0, false)),
            _ if self.is_generic() => None,
            Format::Numeric(numeric) => Some(numeric),
            Format::NumericEdited(edited) if edited.mask.len() <= LONGEST_EDITED => Some(edited.unedited()),
            _ => None,
        }
    }

    fn size_error(&mut self, errors: SizeErrors, exception: Exception) {
        if errors.raised || exception != Exception::SizeOverflow {
            self.raise(exception);
        }
        if let Some(flag) = errors.flag {
            let yes = self.builder.truth(true);
            self.builder.set(flag, yes);
        }
    }

    /// For a receiver that is inline, and a value at its scale.
    pub fn store_rounded(&mut self, rounded: Rounded, target: &Operand, errors: SizeErrors) {
        self.rarely_else(
            rounded.undefined,
            |this| this.size_error(errors, Exception::SizeZeroDivide),
            |this| {
                let refuse = |this: &mut Self| this.size_error(errors, Exception::SizeTruncation);
                this.rarely_else(rounded.inexact, refuse, |this| this.store_checked(rounded.integer, target, errors));
            },
        );
    }

    pub fn store_checked(&mut self, integer: Value, target: &Operand, errors: SizeErrors) {
        let numeric = self.inline_receiver(target.format()).expect("the receiver is inline");
        let length = self.builder.size_of(target.length).expect("a numeric item has one length");
        let by_storage = numeric.is_limited_by_storage();
        let keeps_sign = numeric.signed || (by_storage && errors.overflow == Overflow::Wrap);
        let integer = if keeps_sign { integer } else { self.builder.absolute(integer) };
        let (least, greatest) = capacity(numeric, length);
        let put = |this: &mut Self, integer| match target.format() {
            Some(Format::NumericEdited(edited)) => {
                _ = this.builder.emit(Operation::Edit(target.place, edited, integer))
            }
            _ => this.builder.store(target.place, Cell::Number(numeric, length), integer),
        };
        if errors.raised || errors.flag.is_some() {
            let limit = self.builder.integer(greatest);
            let too_large = self.builder.outside(integer, least, limit);
            let report = |this: &mut Self| this.size_error(errors, Exception::SizeOverflow);
            if errors.overflow == Overflow::Keep {
                return self.rarely_else(too_large, report, |this| {
                    let integer = this.builder.assume(integer, Bound::Range(least, greatest));
                    put(this, integer);
                });
            }
            self.rarely(too_large, report);
        }
        let fits = self.builder.bound(integer).is_within(Bound::Range(least, greatest));
        let modulus = ferrocob_values::decimal::POWERS_OF_TEN[usize::from(numeric.digits)];
        let kept = if fits || by_storage { integer } else { self.builder.emit(Operation::Reduce(integer, modulus)) };
        put(self, kept);
    }

    /// Stores the top of the runtime's stack, inline if it is of a usual size.
    pub fn store_top(&mut self, target: &Operand, rounding: Rounding, errors: SizeErrors) {
        let Some(numeric) = self.inline_receiver(target.format()).filter(|_| rounding != Rounding::Prohibited) else {
            return self.pop_store(target, rounding, errors);
        };
        let cell = Cell::Bounded(Bound::of_bits(if numeric.digits > 18 { 127 } else { 63 }));
        let slot = self.builder.slot(cell.length());
        let arguments = [
            self.escape(slot),
            self.builder.size(cell.length() / 8),
            self.builder.integer(numeric.scale),
            self.builder.integer(rounding as u32),
        ];
        let popped = self.runtime(Runtime::PopFitting, &arguments);
        let unusual = self.builder.is_zero(popped);
        self.rarely_else(
            unusual,
            |this| this.pop_store(target, rounding, errors),
            |this| {
                let integer = this.builder.load(slot, cell);
                this.store_checked(integer, target, errors);
            },
        );
    }

    pub fn pop_store(&mut self, target: &Operand, rounding: Rounding, errors: SizeErrors) {
        let rounding = self.builder.integer(rounding as u32);
        let overflow = self.builder.integer(errors.overflow as u32);
        let result = self.update(target, |this, field| this.runtime(Runtime::PopStore, &[field, rounding, overflow]));
        if let Some(flag) = errors.flag {
            let earlier = self.builder.get(flag);
            let failed = self.builder.is_not_zero(result);
            let any = self.builder.or(earlier, failed);
            self.builder.set(flag, any);
        }
    }

    /// MOVE of a number to a numeric or numeric-edited item.
    pub fn store_number(&mut self, number: Number, target: &Operand) {
        let Some(numeric) = self.inline_receiver(target.format()) else {
            self.push_number(number);
            return self.pop_store(target, Rounding::Truncation, SizeErrors::IGNORED);
        };
        let exact = self.plain(number);
        let rounded = self.round(&exact, numeric.scale.into(), Rounding::Truncation, &|_| {});
        self.store_rounded(rounded, target, SizeErrors::IGNORED);
    }

    pub fn store_integer(&mut self, integer: Value, target: &Reference) {
        let target = self.locate(target);
        self.store_number(Number::whole(integer), &target);
    }

    /// Adds to a counter, as TALLYING and SEARCH do.
    pub fn add_to(&mut self, target: &Reference, amount: Value) {
        let target = self.locate(target);
        let Some(current) = self.load(&target) else {
            self.push_operand(&target);
            self.push_number(Number::whole(amount));
            self.operate(ferrocob_sema::model::Operator::Add);
            return self.pop_store(&target, Rounding::Truncation, SizeErrors::IGNORED);
        };
        let (current, amount, scale) = self.align(current, Number::whole(amount));
        let integer = self.builder.add(current, amount);
        self.store_number(Number { integer, scale }, &target);
    }

    /// Moves a value that came from C.
    pub fn store_scalar(&mut self, value: Value, scalar: Scalar, target: &Operand) {
        match scalar {
            Scalar::Integer { bytes, signed } => {
                let integer = self.builder.wrap(value, bytes.into(), signed);
                match (target.format(), self.builder.size_of(target.length)) {
                    // Like a C assignment, which is what the callee's author expects.
                    (
                        Some(Format::Numeric(numeric @ Numeric { encoding: Encoding::Binary { .. }, scale: 0, .. })),
                        Some(length),
                    ) if numeric.is_limited_by_storage() => {
                        self.builder.store(target.place, Cell::Number(numeric, length), integer);
                    }
                    _ => self.store_number(Number::whole(integer), target),
                }
            }
            Scalar::Pointer if target.format() == Some(Format::Pointer) => {
                self.builder.store(target.place, Cell::Pointer, value)
            }
            Scalar::Pointer => {
                let address = self.builder.emit(Operation::PointerToInteger(value));
                self.store_number(Number::whole(address), target);
            }
            Scalar::Float | Scalar::Double if target.format() == Some(Format::Float(Float::Single)) => {
                self.builder.store(target.place, Cell::Single, value);
            }
            Scalar::Float | Scalar::Double => {
                let place = self.builder.slot(8);
                self.builder.store(place, Cell::Double, value);
                let source =
                    Operand { place, length: self.builder.size(8), form: Form::Known(Format::Float(Float::Double)) };
                self.move_operand(&source, target);
            }
        }
    }
}
