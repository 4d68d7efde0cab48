//! Intrinsic functions.

use ferrocob_abi::exception::Exception;
use ferrocob_abi::field::{Field as Descriptor, Temporary};
use ferrocob_state::exception;
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;
use ferrocob_values::intrinsic::{Intrinsic, Value, date};
use ferrocob_values::{Field, numeric};
use ferrocob_verbs::intrinsic;

use crate::{arithmetic, temporary};

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_intrinsic(
    function: Intrinsic,
    arguments: *const Descriptor,
    count: usize,
    temporary: *mut Temporary,
) -> *const Descriptor {
    let arguments = unsafe { Operand::list(arguments, count) };
    let kept = unsafe { temporary::at(temporary) };
    kept.fill(|buffer| intrinsic::write(function, arguments, buffer))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_integer_function(
    function: Intrinsic,
    arguments: *const Descriptor,
    count: usize,
) -> i64 {
    intrinsic::integer(function, unsafe { Operand::list(arguments, count) })
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_random() -> f64 {
    Thread::current().unit.random.next(None)
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_date_function(function: Intrinsic, argument: i64) -> i64 {
    date::unary(function).and_then(|function| function(argument)).unwrap_or_else(|| {
        exception::raise(Exception::ArgumentFunction);
        0
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_push_intrinsic(function: Intrinsic, arguments: *const Descriptor, count: usize) {
    let arguments = unsafe { Operand::list(arguments, count) };
    let mut buffer = Vec::new();
    arithmetic::push(&match unsafe { intrinsic::value(function, arguments, &mut buffer) } {
        Value::Number(number) => number.trim_zeros(),
        Value::Float(float) => return arithmetic::push_float(float),
        Value::Digits(integer, _) => integer.into(),
        Value::Field(field) => numeric::load(field),
        value => numeric::load(Field::new(value.into_buffer(&mut buffer), &buffer)),
    });
}
