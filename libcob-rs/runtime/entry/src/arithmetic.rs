//! The arithmetic that is not generated inline: a stack of exact decimals, and long division.

use std::cell::RefMut;

use ferrocob_abi::exception::Exception;
use ferrocob_abi::field::{Field as Descriptor, Temporary};
use ferrocob_abi::function::Operator;
use ferrocob_os::raw::{slice, slice_mut};
use ferrocob_state::decimals::{Slot, Stack};
use ferrocob_state::exception;
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;
use ferrocob_values::format::Float;
use ferrocob_values::intrinsic::Value;
use ferrocob_values::numeric::{self, Overflow, SizeError};
use ferrocob_values::{Decimal, Format, Rounding, Scale, float, real, wide};

use crate::temporary;

#[inline]
fn stack() -> RefMut<'static, Stack> {
    Thread::current().decimals.borrow_mut()
}

pub fn push(value: &Decimal) {
    stack().push().set(value);
}

pub fn push_float(value: f64) {
    stack().push().set_float(value);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_push(field: *const Descriptor) {
    let operand = unsafe { Operand::at(field) };
    match operand.format() {
        Format::Float(kind @ (Float::Single | Float::Double)) => {
            push_float(operand.region().read(|bytes| float::value(kind, bytes)))
        }
        _ => push(&operand.number()),
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_push_integer(integer: *const u64, limbs: usize, scale: Scale) {
    stack().push().set_limbs(unsafe { slice(integer, limbs) }, scale);
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_push_copy(depth: usize) {
    let mut stack = stack();
    stack.push();
    let top = stack.depth - 1;
    let (below, above) = stack.entries.split_at_mut(top);
    let original = &below[top - 1 - depth];
    let copy = &mut above[0];
    copy.value.copy_from(&original.value);
    copy.is_defined = original.is_defined;
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_drop(count: usize) {
    stack().depth -= count;
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_operate(operator: Operator) {
    let mut stack = stack();
    let (result, operand) = stack.pop_operand();
    let left = &mut result.value;
    let right = &mut operand.value;
    let mut fault = None;
    match operator {
        _ if !result.is_defined || !operand.is_defined => result.is_defined = false,
        Operator::Add => left.add(right),
        Operator::Subtract => left.subtract(right),
        Operator::Multiply => left.multiply(right),
        Operator::Divide => fault = (!left.divide(right)).then_some(Exception::SizeZeroDivide),
        Operator::Power if left.raise(right) => {}
        Operator::Power => match real::power(&left.to_decimal(), &right.to_decimal()) {
            Some(power) => left.set(&power),
            None => fault = Some(Exception::SizeExponentiation),
        },
    }
    if !result.is_defined || fault.inspect(|&fault| exception::raise(fault)).is_some() {
        left.set(&Decimal::ZERO);
        result.is_defined = false;
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_truncate(scale: Scale) {
    let mut stack = stack();
    stack.pop().value.round(scale, Rounding::Truncation);
    stack.depth += 1;
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_pop_store(field: *const Descriptor, rounding: Rounding, overflow: Overflow) -> u32 {
    let target = unsafe { Operand::at(field) };
    let mut stack = stack();
    let Slot { value, is_defined: true } = stack.pop() else { return 1 };
    let stored = target.write(|format, bytes| match format {
        Format::Float(kind @ (Float::Single | Float::Double)) => {
            float::store_binary(value.take_float(), kind, bytes, overflow)
        }
        format => numeric::store(&value.to_decimal(), format, bytes, rounding, overflow),
    });
    match stored {
        Ok(()) => return 0,
        Err(SizeError::Overflow) => exception::raise(Exception::SizeOverflow),
        Err(SizeError::Inexact) => exception::raise(Exception::SizeTruncation),
    }
    1
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_pop_compare() -> i32 {
    let mut stack = stack();
    let (lower, upper) = stack.pop_operand();
    let order = lower.value.take_order(&mut upper.value);
    stack.pop();
    order as i32
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_pop_integer(
    integer: *mut u64,
    limbs: usize,
    scale: Scale,
    rounding: Rounding,
) -> u32 {
    let mut stack = stack();
    let Slot { value, is_defined } = stack.pop();
    let succeeded = value.round(scale, rounding) && *is_defined;
    if !succeeded {
        value.set(&Decimal::ZERO);
    }
    value.write_limbs(unsafe { slice_mut(integer, limbs) });
    (!succeeded).into()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_pop_fitting(
    integer: *mut u64,
    limbs: usize,
    scale: Scale,
    rounding: Rounding,
) -> u32 {
    let mut stack = stack();
    let Slot { value, is_defined } = stack.pop();
    let fits = *is_defined && value.round(scale, rounding) && value.write_limbs(unsafe { slice_mut(integer, limbs) });
    stack.depth += usize::from(!fits);
    fits.into()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_pop_field(temporary: *mut Temporary) -> *const Descriptor {
    let value = Value::Number(stack().pop().value.to_decimal());
    unsafe { temporary::at(temporary) }.fill(|buffer| value.into_buffer(buffer))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_divide_wide(
    dividend: *mut u64,
    divisor: *const u64,
    quotient: *mut u64,
    limbs: usize,
) {
    let dividend = unsafe { slice_mut(dividend, limbs) };
    let divisor = unsafe { wide::significant(slice(divisor, limbs)) };
    let length = wide::significant(dividend).len();
    wide::long_division(&mut dividend[..length], divisor, unsafe { slice_mut(quotient, length) });
}
