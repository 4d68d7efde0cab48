//! Storing a result: the size check, truncation and editing.

use ferrocob_abi::exception::Exception;
use ferrocob_ir::{Bound, Cell, Operation, Runtime, Value, VariableId};
use ferrocob_values::format::Numeric;
use ferrocob_values::numeric::{Overflow, capacity};
use ferrocob_values::{Format, Rounding};

use super::exact::{Number, without_denominator};
use super::round::{Rounded, round};
use super::stack::push_number;
use crate::emitter::{Emitter, Emitting, Operand};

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

/// The format in which an inline store to this receiver is made, if there can be one.
pub fn inline_receiver(emitter: &Emitter, format: Option<Format>) -> Option<Numeric> {
    match format? {
        Format::Pointer => Some(Numeric::native(18, 0, false)),
        _ if emitter.is_generic() => None,
        Format::Numeric(numeric) => Some(numeric),
        Format::NumericEdited(edited) if edited.mask.len() <= LONGEST_EDITED => Some(edited.unedited()),
        _ => None,
    }
}

fn size_error(emitter: &mut Emitter, errors: SizeErrors, exception: Exception) {
    if errors.raised || exception != Exception::SizeOverflow {
        emitter.raise(exception);
    }
    if let Some(flag) = errors.flag {
        let yes = emitter.builder.truth(true);
        emitter.builder.set(flag, yes);
    }
}

/// For a receiver that is inline, and a value at its scale.
pub fn store_rounded(emitter: &mut Emitter, rounded: Rounded, target: &Operand, errors: SizeErrors) {
    emitter.rarely_else(
        rounded.undefined,
        |emitter| size_error(emitter, errors, Exception::SizeZeroDivide),
        |emitter| {
            let refuse = |emitter: &mut Emitter| size_error(emitter, errors, Exception::SizeTruncation);
            emitter.rarely_else(rounded.inexact, refuse, |emitter| {
                store_checked(emitter, rounded.integer, target, errors)
            });
        },
    );
}

pub fn store_checked(emitter: &mut Emitter, integer: Value, target: &Operand, errors: SizeErrors) {
    let numeric = inline_receiver(emitter, target.format()).expect("the receiver is inline");
    let length = emitter.builder.size_of(target.length).expect("a numeric item has one length");
    let by_storage = numeric.is_limited_by_storage();
    let keeps_sign = numeric.signed || (by_storage && errors.overflow == Overflow::Wrap);
    let integer = if keeps_sign { integer } else { emitter.builder.absolute(integer) };
    let (least, greatest) = capacity(numeric, length);
    let put = |emitter: &mut Emitter, integer| match target.format() {
        Some(Format::NumericEdited(edited)) => _ = emitter.builder.emit(Operation::Edit(target.place, edited, integer)),
        _ => emitter.builder.store(target.place, Cell::Number(numeric, length), integer),
    };
    if errors.raised || errors.flag.is_some() {
        let limit = emitter.builder.integer(greatest);
        let too_large = emitter.builder.outside(integer, least, limit);
        let report = |emitter: &mut Emitter| size_error(emitter, errors, Exception::SizeOverflow);
        if errors.overflow == Overflow::Keep {
            return emitter.rarely_else(too_large, report, |emitter| {
                let integer = emitter.builder.assume(integer, Bound::Range(least, greatest));
                put(emitter, integer);
            });
        }
        emitter.rarely(too_large, report);
    }
    let fits = emitter.builder.bound(integer).is_within(Bound::Range(least, greatest));
    let modulus = ferrocob_values::decimal::POWERS_OF_TEN[usize::from(numeric.digits)];
    let kept = if fits || by_storage { integer } else { emitter.builder.emit(Operation::Reduce(integer, modulus)) };
    put(emitter, kept);
}

/// Stores the top of the runtime's stack, inline if it is of a usual size.
pub fn store_top(emitter: &mut Emitter, target: &Operand, rounding: Rounding, errors: SizeErrors) {
    let Some(numeric) = inline_receiver(emitter, target.format()).filter(|_| rounding != Rounding::Prohibited) else {
        return pop_store(emitter, target, rounding, errors);
    };
    let cell = Cell::Bounded(Bound::of_bits(if numeric.digits > 18 { 127 } else { 63 }));
    let slot = emitter.builder.slot(cell.length());
    let arguments = [
        emitter.escape(slot),
        emitter.builder.size(cell.length() / 8),
        emitter.builder.integer(numeric.scale),
        emitter.builder.integer(rounding as u32),
    ];
    let popped = emitter.runtime(Runtime::PopFitting, &arguments);
    let unusual = emitter.builder.is_zero(popped);
    emitter.rarely_else(
        unusual,
        |emitter| pop_store(emitter, target, rounding, errors),
        |emitter| {
            let integer = emitter.builder.load(slot, cell);
            store_checked(emitter, integer, target, errors);
        },
    );
}

pub fn pop_store(emitter: &mut Emitter, target: &Operand, rounding: Rounding, errors: SizeErrors) {
    let rounding = emitter.builder.integer(rounding as u32);
    let overflow = emitter.builder.integer(errors.overflow as u32);
    let result =
        emitter.update(target, |emitter, field| emitter.runtime(Runtime::PopStore, &[field, rounding, overflow]));
    if let Some(flag) = errors.flag {
        let earlier = emitter.builder.get(flag);
        let failed = emitter.builder.is_not_zero(result);
        let any = emitter.builder.or(earlier, failed);
        emitter.builder.set(flag, any);
    }
}

/// MOVE of a number to a numeric or numeric-edited item.
pub fn store_number(emitter: &mut Emitter, number: Number, target: &Operand) {
    let Some(numeric) = inline_receiver(emitter, target.format()) else {
        push_number(emitter, number);
        return pop_store(emitter, target, Rounding::Truncation, SizeErrors::IGNORED);
    };
    let exact = without_denominator(emitter, number);
    let rounded = round(emitter, &exact, numeric.scale.into(), Rounding::Truncation, &|_| {});
    store_rounded(emitter, rounded, target, SizeErrors::IGNORED);
}
