//! Estimates of expressions that would be slow to evaluate exactly.

use ferrocob_abi::function::Operator;
use ferrocob_values::estimate::Estimate;
use ferrocob_values::format::Float;
use ferrocob_values::intrinsic::Intrinsic;
use ferrocob_values::{Rounding, float};

use crate::operand::slice;

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_estimate_integer(result: *mut Estimate, coefficient: i64, scale: i32) {
    unsafe { result.write(Estimate::of(coefficient, scale)) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_estimate_float(result: *mut Estimate, bytes: *const u8, length: usize) {
    let kind = if length == Float::Single.length() { Float::Single } else { Float::Double };
    unsafe { result.write(Estimate::exactly(float::value(kind, slice(bytes, length)))) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_estimate_operation(left: *mut Estimate, right: *const Estimate, operator: Operator) {
    let (left, right) = unsafe { (&mut *left, *right) };
    *left = match operator {
        Operator::Add => left.plus(right),
        Operator::Subtract => left.minus(right),
        Operator::Multiply => left.times(right),
        Operator::Divide => left.over(right),
        Operator::Power => left.power(right),
    };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_estimate_function(first: *mut Estimate, last: *const Estimate, function: Intrinsic) {
    unsafe { *first = (*first).apply(function, *last) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_estimate_rounded(estimate: *const Estimate, scale: i32, rounding: Rounding) -> i64 {
    unsafe { *estimate }.round(scale, rounding).unwrap_or(i64::MIN)
}
