//! The system routines of `ferrocob_abi::system`. Each gives the value for RETURN-CODE.

mod bits;
mod byte_stream;
mod call;
mod directory;
mod getopt;
mod hex_dump;
mod process;
mod program;
mod sql_message;
mod terminal;
mod text;

use std::ffi::c_void;

use ferrocob_abi::system;
use ferrocob_state::error;
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;

use crate::system::call::Call;

#[inline]
fn run(name: &[u8], least: usize, routine: fn(Call) -> i64) -> i64 {
    let thread = Thread::current();
    // SAFETY: a program has called this, and the routine cannot keep them.
    let arguments = unsafe { thread.arguments() };
    if arguments.len() < least {
        error::fatal(format_args!(
            "Invalid or missing parameter: CALL to {} requires {least} arguments",
            name.escape_ascii()
        ));
    }
    routine(Call { thread, arguments })
}

/// A routine that is elsewhere a module, so that a project's own module of that name comes first.
pub fn find_supplied(name: &[u8]) -> Option<*const c_void> {
    extern "C" fn dump() -> i64 {
        run(b"CBL_OC_DUMP", 0, hex_dump::dump)
    }
    extern "C" fn sql_message<const SQLCA_AT: usize>() -> i64 {
        run(b"DSNTIAR", SQLCA_AT + 3, |call| sql_message::format(call, SQLCA_AT))
    }
    match name {
        b"CBL_OC_DUMP" => Some(dump as *const c_void),
        b"DSNTIAR" => Some(sql_message::<0> as *const c_void),
        b"DSNTIAC" => Some(sql_message::<2> as *const c_void),
        _ => None,
    }
}

/// Runs a routine for C, which has given it all its arguments.
pub fn call(name: &[u8], arguments: &[Operand]) -> i64 {
    implementation(name).map_or(-1, |routine| routine(Call { thread: Thread::current(), arguments }))
}

macro_rules! routines {
    ($($($name:literal)|+ => $routine:expr,)*) => {
        fn implementation(name: &[u8]) -> Option<fn(Call) -> i64> {
            match name {
                $($($name)|+ => Some($routine),)*
                _ => None,
            }
        }

        pub fn find(name: &[u8]) -> Option<*const c_void> {
            match name {
                $($($name)|+ => {
                    extern "C" fn entry() -> i64 {
                        const NAME: &[u8] = [$($name.as_slice()),+][0];
                        run(NAME, const { system::least_arguments(NAME) }, $routine)
                    }
                    Some(entry as *const c_void)
                })*
                _ => None,
            }
        }
    };
}

routines! {
    b"SYSTEM" => process::system,
    b"C$GETPID" => |_| ferrocob_state::start::process_id().into(),
    b"C$SLEEP" => process::sleep,
    b"CBL_GC_NANOSLEEP" | b"CBL_OC_NANOSLEEP" => process::nanosleep,
    b"CBL_GC_FORK" => process::fork,
    b"CBL_GC_WAITPID" => process::wait,
    b"CBL_GC_HOSTED" | b"CBL_OC_HOSTED" => process::hosted,
    b"CBL_GC_GETOPT" | b"CBL_OC_GETOPT" => getopt::next_option,

    b"C$CALLEDBY" => program::called_by,
    b"C$NARG" => program::argument_count,
    b"C$PARAMSIZE" => program::argument_size,
    b"CBL_ERROR_PROC" => program::error_procedure,
    b"CBL_EXIT_PROC" => program::exit_procedure,
    b"CBL_RUNTIME_ERROR" => program::runtime_error,
    b"\x91" => program::subfunction,

    b"CBL_AND" => |call| bits::combine(call, |source, target| source & target),
    b"CBL_OR" => |call| bits::combine(call, |source, target| source | target),
    b"CBL_XOR" => |call| bits::combine(call, |source, target| source ^ target),
    b"CBL_NOR" => |call| bits::combine(call, |source, target| !(source | target)),
    b"CBL_EQ" => |call| bits::combine(call, |source, target| !(source ^ target)),
    b"CBL_IMP" => |call| bits::combine(call, |source, target| !source | target),
    b"CBL_NIMP" => |call| bits::combine(call, |source, target| source & !target),
    b"CBL_NOT" => |call| text::translate(call, |byte| !byte),
    b"\xF4" => bits::pack,
    b"\xF5" => bits::unpack,

    b"CBL_TOUPPER" | b"C$TOUPPER" => |call| text::translate(call, u8::to_ascii_uppercase),
    b"CBL_TOLOWER" | b"C$TOLOWER" => |call| text::translate(call, u8::to_ascii_lowercase),
    b"CBL_GC_PRINTABLE" | b"C$PRINTABLE" => text::printable,
    b"C$JUSTIFY" => text::justify,

    b"CBL_OPEN_FILE" => |call| byte_stream::open(call, false),
    b"CBL_CREATE_FILE" => |call| byte_stream::open(call, true),
    b"CBL_READ_FILE" => byte_stream::read,
    b"CBL_WRITE_FILE" => byte_stream::write,
    b"CBL_FLUSH_FILE" => byte_stream::flush,
    b"CBL_CLOSE_FILE" => byte_stream::close,

    b"CBL_CHECK_FILE_EXIST" => directory::check_exists,
    b"C$FILEINFO" => directory::file_information,
    b"CBL_COPY_FILE" => directory::copy,
    b"C$COPY" => |call| directory::as_acucobol(directory::copy(call)),
    b"CBL_DELETE_FILE" => directory::delete,
    b"C$DELETE" => |call| directory::as_acucobol(directory::delete(call)),
    b"CBL_RENAME_FILE" => directory::rename,
    b"CBL_CREATE_DIR" | b"C$MAKEDIR" => directory::create,
    b"CBL_DELETE_DIR" => directory::remove,
    b"CBL_CHANGE_DIR" => directory::change,
    b"C$CHDIR" => directory::change_with_status,
    b"CBL_GET_CURRENT_DIR" => directory::current,

    b"CBL_ALARM_SOUND" | b"CBL_BELL_SOUND" | b"\xE5" => terminal::bell,
    b"CBL_GET_CSR_POS" => terminal::cursor,
    b"CBL_SET_CSR_POS" => terminal::set_cursor,
    b"CBL_GET_SCR_SIZE" => terminal::size,
    b"CBL_GC_SET_SCR_SIZE" => terminal::set_size,
    b"CBL_READ_KBD_CHAR" => terminal::read_character,
    b"\xE4" => terminal::clear,
}
