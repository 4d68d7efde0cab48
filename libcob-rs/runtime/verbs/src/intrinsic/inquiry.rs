//! The functions whose value comes from the run unit, the program or memory.

use ferrocob_abi::exception::Exception;
use ferrocob_os::raw::{c_bytes, slice};
use ferrocob_programs::loader;
use ferrocob_state::exception;
use ferrocob_state::operand::Operand;
use ferrocob_state::raised::Raised;
use ferrocob_state::thread::Thread;
use ferrocob_values::intrinsic::{Intrinsic, Value};
use ferrocob_values::{Field, numeric};

use crate::intrinsic::locale;

/// The length of the name of an exception or a statement.
const NAME_LENGTH: usize = 31;
/// Nothing if the arguments are invalid.
pub fn answer<'a>(
    thread: &Thread,
    function: Intrinsic,
    arguments: &[Operand],
    buffer: &mut Vec<u8>,
) -> Option<Value<'a>> {
    let compiled = || Some(thread.program()?.compiled()).filter(|stamp| stamp.len() >= 14);
    let number = |digits: &[u8]| numeric::load(Field::text(digits)).to_i64();
    let mut padded_name = |name: fn(&Raised) -> &[u8]| {
        buffer.extend(thread.exception.borrow().as_ref().map_or(&[][..], name));
        buffer.resize(NAME_LENGTH, b' ');
    };
    match function {
        Intrinsic::ExceptionStatus => padded_name(Raised::name),
        Intrinsic::ExceptionStatement => padded_name(Raised::verb),
        Intrinsic::ExceptionLocation => {
            buffer.extend(thread.exception.borrow().as_ref().and_then(Raised::place).unwrap_or(" ".into()).bytes());
        }
        Intrinsic::ExceptionFile => {
            let raised = thread.exception.borrow();
            buffer.extend(
                raised.as_ref().map(|raised| &raised.file[..]).filter(|file| !file.is_empty()).unwrap_or(b"00"),
            );
        }
        Intrinsic::ModuleId => buffer.extend(thread.program()?.name()),
        Intrinsic::ModuleSource => buffer.extend(thread.program()?.source()),
        Intrinsic::ModuleCallerId => {
            buffer.extend(thread.activations().nth(1).map_or(&[][..], |(caller, _)| caller.name()))
        }
        Intrinsic::ModulePath => buffer.extend(loader::file_of(thread.program()?)?.as_os_str().as_encoded_bytes()),
        Intrinsic::ModuleDate => return Some(Value::Digits(number(&compiled()?[..8]), 8)),
        Intrinsic::ModuleTime => return Some(Value::Digits(number(&compiled()?[8..14]), 6)),
        Intrinsic::ModuleFormattedDate => buffer.extend(thread.program()?.compiled_in_words().bytes()),
        Intrinsic::WhenCompiled => buffer.extend(compiled()?),
        Intrinsic::Uuid4 => {
            let mut bytes = [0; 16];
            std::io::Read::read_exact(&mut std::fs::File::open("/dev/urandom").ok()?, &mut bytes).ok()?;
            // Four bits give the version, and two the variant.
            let digits = format!("{:032x}", u128::from_be_bytes(bytes) & !(0xF << 76 | 3 << 62) | 4 << 76 | 2 << 62);
            buffer.extend([0..8, 8..12, 12..16, 16..20, 20..32].map(|group| &digits[group]).join("-").bytes());
        }
        Intrinsic::Random => {
            return Some(Value::Float(thread.unit.random.next(arguments.first().map(|seed| seed.integer()))));
        }
        // SAFETY: for these two, the program vouches for the pointer.
        Intrinsic::ContentLength => {
            return Some(Value::integer(unsafe { c_bytes(target(arguments)?.cast()) }.len() as i64));
        }
        Intrinsic::ContentOf => buffer.extend(match arguments.get(1).map_or(0, |length| length.integer()) {
            ..=0 => unsafe { c_bytes(target(arguments)?.cast()) },
            length => unsafe { slice(target(arguments)?, length as usize) },
        }),
        _ => locale::answer(function, arguments, buffer)?,
    }
    Some(Value::TEXT)
}

fn target(arguments: &[Operand]) -> Option<*const u8> {
    let pointer = arguments.first()?.pointer();
    if pointer.is_null() {
        exception::raise(Exception::DataPtrNull);
    } else {
        // As in GnuCOBOL, success clears the last exception, which is how a program can tell.
        Thread::current().exception.take();
    }
    Some(pointer)
}
