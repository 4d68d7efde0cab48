//! Intrinsic functions over descriptors, and those that ask about the run unit.

mod inquiry;
mod locale;
mod random;

use ferrocob_abi::exception::Exception;
use ferrocob_abi::field::{Field as Descriptor, Temporary, kind};
use ferrocob_values::format::Symbols;
use ferrocob_values::intrinsic::{Context, Intrinsic, Value, date, evaluate, numval};
use ferrocob_values::{Field, numeric};

pub use random::Random;

use crate::operand::Operand;
use crate::thread::Thread;
use crate::{arithmetic, clock, exception, temporary};

/// With no more arguments than this, a call allocates nothing.
const USUAL_ARGUMENTS: usize = 4;

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_intrinsic(
    function: Intrinsic,
    arguments: *const Descriptor,
    count: usize,
    temporary: *mut Temporary,
) -> *const Descriptor {
    let (arguments, kept) = unsafe { (Operand::list(arguments, count), temporary::at(temporary)) };
    kept.fill(|buffer| value(function, arguments, buffer).into_buffer(buffer))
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
    if let (Intrinsic::Numval, [only]) = (function, arguments) {
        return arithmetic::push(&numval::value(only.bytes(), numval::Notation::Plain, Thread::symbols()));
    }
    let mut buffer = Vec::new();
    arithmetic::push(&match value(function, arguments, &mut buffer) {
        Value::Number(number) => number.trim_zeros(),
        Value::Float(float) => return arithmetic::push_float(float),
        Value::Digits(integer, _) => integer.into(),
        Value::Field(field) => numeric::load(field),
        value => numeric::load(Field::new(value.into_buffer(&mut buffer), &buffer)),
    });
}

fn value<'a>(function: Intrinsic, arguments: &[Operand], buffer: &mut Vec<u8>) -> Value<'a> {
    let thread = Thread::current();
    let program = thread.program();
    let context = Context {
        symbols: program.map_or(Symbols::DEFAULT, |program| program.symbols),
        collation: program.and_then(|program| program.collation()),
        now: &clock::now,
    };
    let (mut few, many): (_, Vec<_>);
    let fields = if arguments.len() <= USUAL_ARGUMENTS {
        few = [Field::text(b""); USUAL_ARGUMENTS];
        for (field, argument) in few.iter_mut().zip(arguments) {
            // Most arguments are text, and copying a format that has just been made stalls the processor.
            if argument.attribute().kind == kind::ALPHANUMERIC {
                field.bytes = argument.bytes();
            } else {
                *field = argument.field();
            }
        }
        &few[..arguments.len()]
    } else {
        many = arguments.iter().map(|argument| argument.field()).collect();
        &many
    };
    let (value, is_invalid) = match evaluate(function, fields, &context, buffer) {
        Some(evaluation) => (evaluation.value, evaluation.is_invalid),
        None => match inquiry::answer(thread, function, arguments, buffer) {
            Some(value) => (value, false),
            None => (Value::Field(Field::text(b" ")), true),
        },
    };
    if is_invalid {
        exception::raise(Exception::ArgumentFunction);
    }
    value
}
