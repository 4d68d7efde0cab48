//! The arithmetic that is not generated inline: a stack of exact decimals, and long division.

use ferrocob_abi::exception::Exception;
use ferrocob_abi::field::{Field as Descriptor, Temporary};
use ferrocob_abi::function::Operator;
use ferrocob_values::intrinsic::Value;
use ferrocob_values::numeric::{self, Overflow, SizeError};
use ferrocob_values::{Decimal, Rounding, real, wide};

use crate::operand::{Operand, slice, slice_mut};
use crate::thread::Thread;
use crate::{exception, temporary};

pub fn push(value: Option<Decimal>) {
    Thread::current().decimals.borrow_mut().push(value);
}

fn pop() -> Option<Decimal> {
    Thread::current().decimals.borrow_mut().pop().flatten()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_push(field: *const Descriptor) {
    push(Some(unsafe { Operand::at(field) }.number()));
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_push_integer(integer: *const u64, limbs: usize, scale: i32) {
    push(Some(wide::to_decimal(unsafe { slice(integer, limbs) }, scale)));
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_push_copy(depth: usize) {
    let copy = Thread::current().decimals.borrow().iter().nth_back(depth).cloned();
    push(copy.flatten());
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_drop(count: usize) {
    (0..count).for_each(|_| drop(pop()));
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_operate(operator: Operator) {
    let (right, left) = (pop(), pop());
    let undefined = |condition| {
        exception::raise(condition);
        None
    };
    push(left.zip(right).and_then(|(left, right)| match operator {
        Operator::Add => Some(&left + &right),
        Operator::Subtract => Some(&left - &right),
        Operator::Multiply => Some(&left * &right),
        Operator::Divide => left.divide(&right).or_else(|| undefined(Exception::SizeZeroDivide)),
        Operator::Power => real::power(&left, &right).or_else(|| undefined(Exception::SizeExponentiation)),
    }));
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_truncate(scale: i32) {
    push(pop().map(|value| value.truncate(scale)));
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_pop_store(field: *const Descriptor, rounding: Rounding, overflow: Overflow) -> u32 {
    let (target, Some(value)) = (unsafe { Operand::at(field) }, pop()) else { return 1 };
    match numeric::store(&value, target.format(), target.bytes_mut(), rounding, overflow) {
        Ok(()) => return 0,
        Err(SizeError::Overflow) => exception::raise(Exception::SizeOverflow),
        Err(SizeError::Inexact) => exception::raise(Exception::SizeTruncation),
    }
    1
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_pop_compare() -> i32 {
    let (upper, lower) = (pop().unwrap_or(Decimal::ZERO), pop().unwrap_or(Decimal::ZERO));
    lower.cmp(&upper) as i32
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_pop_integer(integer: *mut u64, limbs: usize, scale: i32, rounding: Rounding) -> u32 {
    let rounded = pop().and_then(|value| value.round(scale, rounding));
    wide::from_decimal(rounded.as_ref().unwrap_or(&Decimal::ZERO), unsafe { slice_mut(integer, limbs) });
    rounded.is_none().into()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_pop_field(temporary: *mut Temporary) -> *const Descriptor {
    let value = Value::Number(pop().unwrap_or(Decimal::ZERO));
    unsafe { temporary::at(temporary) }.fill(|buffer| value.into_buffer(buffer))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_divide_wide(
    dividend: *const u64,
    divisor: *const u64,
    quotient: *mut u64,
    remainder: *mut u64,
    limbs: usize,
) {
    unsafe {
        wide::divide(
            slice(dividend, limbs),
            slice(divisor, limbs),
            slice_mut(quotient, limbs),
            slice_mut(remainder, limbs),
        )
    };
}
