//! Arithmetic on a `cob_field`, done on the stack that generated code uses.

use std::cell::RefCell;

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_abi::function::Operator;
use ferrocob_state::exception;
use ferrocob_state::thread::Thread;
use ferrocob_values::numeric::Overflow;
use ferrocob_values::{Decimal, Rounding};

use super::given::Given;
use crate::arithmetic::{ferrocob_operate, ferrocob_pop_store, ferrocob_push, push};

const ROUND: i32 = 1 << 0;
const KEEP_ON_OVERFLOW: i32 = 1 << 1;
const ROUNDINGS: [(i32, Rounding); 7] = [
    (1 << 4, Rounding::AwayFromZero),
    (1 << 6, Rounding::NearestEven),
    (1 << 7, Rounding::NearestTowardZero),
    (1 << 8, Rounding::Prohibited),
    (1 << 9, Rounding::TowardGreater),
    (1 << 10, Rounding::TowardLesser),
    (1 << 11, Rounding::Truncation),
];

thread_local! {
    /// Of the latest `cob_div_quotient`. Nothing after a division by zero.
    static REMAINDER: RefCell<Option<Decimal>> = const { RefCell::new(None) };
}

fn push_field(field: &Given) {
    // SAFETY: the descriptor is valid.
    unsafe { ferrocob_push(&field.descriptor()) };
}

/// Gives the code of the size error, or zero.
fn pop_into(target: &Given, options: i32) -> i32 {
    let stated = ROUNDINGS.iter().find(|(bit, _)| options & bit != 0).map(|&(_, rounding)| rounding);
    let rounding =
        if options & ROUND == 0 { Rounding::Truncation } else { stated.unwrap_or(Rounding::NearestAwayFromZero) };
    let overflow = if options & KEEP_ON_OVERFLOW == 0 { Overflow::Truncate } else { Overflow::Keep };
    // SAFETY: the descriptor is valid.
    match unsafe { ferrocob_pop_store(&target.descriptor(), rounding, overflow) } {
        0 => 0,
        _ => exception::code(Thread::current()).into(),
    }
}

fn update(target: &Given, operator: Operator, push_operand: impl FnOnce(), options: i32) -> i32 {
    push_field(target);
    push_operand();
    ferrocob_operate(operator);
    pop_into(target, options)
}

macro_rules! operations {
    ($($function:ident $operator:ident $($with_integer:ident)?;)*) => {$(
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $function(target: *const Descriptor, operand: *const Descriptor, options: i32) {
            unsafe { update(&Given::at(target), Operator::$operator, || push_field(&Given::at(operand)), options) };
        }

        $(
            #[unsafe(no_mangle)]
            pub unsafe extern "C" fn $with_integer(target: *const Descriptor, operand: i32, options: i32) -> i32 {
                let push_operand = || push(&i64::from(operand).into());
                update(&unsafe { Given::at(target) }, Operator::$operator, push_operand, options)
            }
        )?
    )*};
}

operations! {
    cob_add Add cob_add_int;
    cob_sub Subtract cob_sub_int;
    cob_mul Multiply;
    cob_div Divide;
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_div_quotient(
    dividend: *const Descriptor,
    divisor: *const Descriptor,
    quotient: *const Descriptor,
    options: i32,
) {
    let [dividend, divisor, quotient] = [dividend, divisor, quotient].map(|field| unsafe { Given::at(field) });
    let whole = dividend.operand().number();
    let part = divisor.operand().number();
    // The remainder is of the quotient as its receiver would hold it without rounding.
    let scale = quotient.operand().attribute().scale.into();
    REMAINDER.set(whole.divide(&part).map(|exact| &whole - &(&exact.truncate(scale) * &part)));
    push(&whole);
    push(&part);
    ferrocob_operate(Operator::Divide);
    pop_into(&quotient, options);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_div_remainder(remainder: *const Descriptor, options: i32) {
    if let Some(value) = REMAINDER.with_borrow(Clone::clone) {
        push(&value);
        pop_into(&unsafe { Given::at(remainder) }, options);
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_s64_pow(base: i64, exponent: i64) -> i64 {
    match (base, u32::try_from(exponent)) {
        (_, Ok(exponent)) => base.wrapping_pow(exponent),
        (-1 | 1, _) => base.pow((exponent & 1) as u32),
        _ => 0,
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_s32_pow(base: i32, exponent: i32) -> i32 {
    cob_s64_pow(base.into(), exponent.into()) as i32
}
