//! Intrinsic functions over descriptors, and those that ask about the run unit.
//!
//! Text and integers have ways of their own, since a [`Value`] costs more to hand on than most of them do to compute.

mod inquiry;
mod locale;

use ferrocob_abi::exception::Exception;
use ferrocob_abi::field::kind;
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;
use ferrocob_state::{clock, exception};
use ferrocob_values::format::Symbols;
use ferrocob_values::intrinsic::{
    Context, Failure, Intrinsic, Returns, Value, evaluate, evaluate_integer, evaluate_text, fallback,
};
use ferrocob_values::{Field, Format, numeric};

/// With no more arguments than this, a call allocates nothing.
const USUAL_ARGUMENTS: usize = 4;

/// Text is left in the buffer, which is empty.
///
/// # Safety
/// The value may be one of the arguments, so nothing is stored in them while it is in use.
#[inline]
pub unsafe fn value<'a>(function: Intrinsic, arguments: &[Operand<'a>], buffer: &mut Vec<u8>) -> Value<'a> {
    // SAFETY: the caller's promise.
    unsafe { with_fields(arguments, |fields, context| evaluate(function, fields, context, buffer)) }
        .unwrap_or_else(|failure| recover(failure, function, arguments, buffer))
}

/// Leaves the bytes of the value in the buffer, which is empty, and gives their format.
#[inline]
pub fn write<'a>(function: Intrinsic, arguments: &[Operand<'a>], buffer: &mut Vec<u8>) -> Format<'a> {
    // SAFETY: here and below, the value is in the buffer before anything is stored.
    if function.signature().returns != Returns::Text {
        return unsafe { value(function, arguments, buffer) }.into_buffer(buffer);
    }
    match unsafe { with_fields(arguments, |fields, context| evaluate_text(function, fields, context, buffer)) } {
        Ok(()) => Format::TEXT,
        Err(failure) => recover(failure, function, arguments, buffer).into_buffer(buffer),
    }
}

/// Of a function that returns [`Returns::Integer`].
#[inline]
pub fn integer(function: Intrinsic, arguments: &[Operand]) -> i64 {
    // SAFETY: an integer borrows nothing.
    unsafe { with_fields(arguments, |fields, context| evaluate_integer(function, fields, context)) }.unwrap_or_else(
        |failure| {
            let mut buffer = Vec::new();
            let format = recover(failure, function, arguments, &mut buffer).into_buffer(&mut buffer);
            numeric::integer(Field::new(format, &buffer))
        },
    )
}

/// # Safety
/// Nothing is stored in the arguments while the result is in use.
#[inline(always)]
unsafe fn with_fields<'a, T>(arguments: &[Operand<'a>], function: impl FnOnce(&[Field<'a>], &Context) -> T) -> T {
    let program = Thread::current().program();
    let context = Context {
        symbols: program.map_or(Symbols::DEFAULT, |program| program.symbols),
        collation: program.and_then(|program| program.collation()),
        now: &clock::now,
    };
    let mut few = [Field::text(b""); USUAL_ARGUMENTS];
    let many: Vec<_>;
    // SAFETY: no function stores in an item, and the caller promises the rest.
    let fields = if let Some(fields) = few.get_mut(..arguments.len()) {
        for (field, argument) in fields.iter_mut().zip(arguments) {
            field.bytes = unsafe { argument.region().view() };
            // A format that is stored in its place is not put together elsewhere and copied, which stalls.
            match argument.attribute().numeric() {
                Some(numeric) => field.format = Format::Numeric(numeric),
                None if argument.attribute().kind == kind::ALPHANUMERIC && argument.attribute().is_plain_text() => {}
                None => field.format = argument.format(),
            }
        }
        fields
    } else {
        many = arguments.iter().map(|argument| unsafe { argument.view() }).collect();
        &many[..]
    };
    function(fields, &context)
}

#[inline(always)]
fn recover(failure: Failure, function: Intrinsic, arguments: &[Operand], buffer: &mut Vec<u8>) -> Value<'static> {
    let value = match failure {
        Failure::InvalidArgument => fallback(function),
        Failure::NeedsTheRun => match inquiry::answer(Thread::current(), function, arguments, buffer) {
            Some(value) => return value,
            None => Value::Field(Field::text(b" ")),
        },
    };
    exception::raise(Exception::ArgumentFunction);
    value
}
