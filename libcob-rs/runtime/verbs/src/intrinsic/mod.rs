//! Intrinsic functions over descriptors, and those that ask about the run unit.

mod inquiry;
mod locale;

use ferrocob_abi::exception::Exception;
use ferrocob_abi::field::kind;
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;
use ferrocob_state::{clock, exception};
use ferrocob_values::Field;
use ferrocob_values::format::Symbols;
use ferrocob_values::intrinsic::{Context, Intrinsic, Value, evaluate};

/// With no more arguments than this, a call allocates nothing.
const USUAL_ARGUMENTS: usize = 4;

/// Text is left in the buffer.
///
/// # Safety
/// The value may be one of the arguments, so nothing is stored in them while it is in use.
#[inline]
pub unsafe fn value<'a>(function: Intrinsic, arguments: &[Operand<'a>], buffer: &mut Vec<u8>) -> Value<'a> {
    let thread = Thread::current();
    let program = thread.program();
    let context = Context {
        symbols: program.map_or(Symbols::DEFAULT, |program| program.symbols),
        collation: program.and_then(|program| program.collation()),
        now: &clock::now,
    };
    // SAFETY: here and below, no function stores in an item, and the caller promises the rest.
    let (mut few, many): (_, Vec<_>);
    let fields = if arguments.len() <= USUAL_ARGUMENTS {
        few = [Field::text(b""); USUAL_ARGUMENTS];
        for (field, argument) in few.iter_mut().zip(arguments) {
            // Most arguments are text, and copying a format that has just been made stalls the processor.
            if argument.attribute().kind == kind::ALPHANUMERIC {
                field.bytes = unsafe { argument.region().view() };
            } else {
                *field = unsafe { argument.view() };
            }
        }
        &few[..arguments.len()]
    } else {
        many = arguments.iter().map(|argument| unsafe { argument.view() }).collect();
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
