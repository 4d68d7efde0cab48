//! The system routines as C functions.

use ferrocob_abi::field::{Attribute, Field as Descriptor, flag, kind};
use ferrocob_os::raw::c_bytes;
use ferrocob_os::stdio;
use ferrocob_state::operand::Operand;
use ferrocob_verbs::system;

use super::given::Given;
use super::global;

const INT: &Attribute =
    &Attribute { kind: kind::BINARY, digits: 9, flags: flag::SIGNED | flag::COMP_5, ..Attribute::TEXT };
/// The most that a routine reads or writes of a parameter whose size depends on the other arguments.
const SWITCH_LETTERS: usize = 26;

/// An argument, and what it is taken for unless it is also one of the latest CALL's.
#[derive(Clone, Copy)]
enum Argument {
    Text(*mut u8),
    Bytes(*mut u8, usize),
    Int(*mut u8),
    Value(i32),
}

impl Argument {
    /// # Safety
    /// The pointer is null, or to what the variant says.
    unsafe fn describe(&mut self) -> Given {
        let text = |data, length| Descriptor { length, data, attribute: &Attribute::TEXT };
        let int = |data| Descriptor { length: size_of::<i32>(), data, attribute: INT };
        let assumed = match *self {
            Argument::Value(ref mut value) => int(std::ptr::from_mut(value).cast()),
            Argument::Text(data) | Argument::Bytes(data, _) | Argument::Int(data)
                if let Some(passed) = global::argument_at(data) =>
            {
                passed
            }
            // SAFETY: the caller's promise.
            Argument::Text(data) => text(data, unsafe { c_bytes(data.cast()) }.len()),
            Argument::Bytes(data, length) => text(data, length),
            Argument::Int(data) => int(data),
        };
        // SAFETY: the same.
        unsafe { Given::at(&assumed) }
    }
}

/// # Safety
/// As for [`Argument::describe`].
unsafe fn call(name: &[u8], arguments: &mut [Argument]) -> i32 {
    let given: Vec<_> = arguments.iter_mut().map(|argument| unsafe { argument.describe() }).collect();
    let operands: Vec<Operand> = given.iter().map(Given::operand).collect();
    let result = system::call(name, &operands) as i32;
    stdio::flush();
    result
}

macro_rules! routines {
    ($($function:ident $name:literal ($($parameter:ident: $kind:ident $($size:expr)?),*);)*) => {$(
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $function($($parameter: routines!(@type $kind)),*) -> i32 {
            unsafe { call($name, &mut [$(Argument::$kind($parameter $(, $size)?)),*]) }
        }
    )*};
    (@type Value) => { i32 };
    (@type $other:ident) => { *mut u8 };
}

// A size of zero is for bytes that another argument counts.
routines! {
    cob_sys_system b"SYSTEM" (command: Text);
    cob_sys_getpid b"C$GETPID" ();
    cob_sys_fork b"CBL_GC_FORK" ();
    cob_sys_waitpid b"CBL_GC_WAITPID" (process: Int);
    cob_sys_sleep b"C$SLEEP" (seconds: Int);
    cob_sys_oc_nanosleep b"CBL_GC_NANOSLEEP" (nanoseconds: Int);
    cob_sys_hosted b"CBL_GC_HOSTED" (receiver: Bytes 8, name: Text);
    cob_sys_getopt_long_long b"CBL_GC_GETOPT"
        (letters: Text, table: Bytes 0, index: Int, long_only: Value, found: Bytes 4, value: Text);

    cob_sys_calledby b"C$CALLEDBY" (name: Text);
    cob_sys_return_args b"C$NARG" (count: Int);
    cob_sys_parameter_size b"C$PARAMSIZE" (number: Int);
    cob_sys_error_proc b"CBL_ERROR_PROC" (action: Bytes 1, procedure: Bytes 8);
    cob_sys_exit_proc b"CBL_EXIT_PROC" (action: Bytes 1, procedure: Bytes 9);
    cob_sys_runtime_error_proc b"CBL_RUNTIME_ERROR" (number: Int, message: Text);
    cob_sys_x91 b"\x91" (result: Bytes 1, function: Bytes 1, parameter: Bytes SWITCH_LETTERS);

    cob_sys_and b"CBL_AND" (source: Bytes 0, target: Bytes 0, length: Value);
    cob_sys_or b"CBL_OR" (source: Bytes 0, target: Bytes 0, length: Value);
    cob_sys_xor b"CBL_XOR" (source: Bytes 0, target: Bytes 0, length: Value);
    cob_sys_nor b"CBL_NOR" (source: Bytes 0, target: Bytes 0, length: Value);
    cob_sys_eq b"CBL_EQ" (source: Bytes 0, target: Bytes 0, length: Value);
    cob_sys_imp b"CBL_IMP" (source: Bytes 0, target: Bytes 0, length: Value);
    cob_sys_nimp b"CBL_NIMP" (source: Bytes 0, target: Bytes 0, length: Value);
    cob_sys_not b"CBL_NOT" (target: Bytes 0, length: Value);
    cob_sys_xf4 b"\xF4" (byte: Bytes 1, bits: Bytes 8);
    cob_sys_xf5 b"\xF5" (byte: Bytes 1, bits: Bytes 8);
    cob_sys_toupper b"CBL_TOUPPER" (text: Bytes 0, length: Value);
    cob_sys_tolower b"CBL_TOLOWER" (text: Bytes 0, length: Value);

    cob_sys_open_file b"CBL_OPEN_FILE" (name: Text, access: Bytes 1, deny: Bytes 1, device: Bytes 1, handle: Bytes 4);
    cob_sys_create_file b"CBL_CREATE_FILE"
        (name: Text, access: Bytes 1, deny: Bytes 1, device: Bytes 1, handle: Bytes 4);
    cob_sys_read_file b"CBL_READ_FILE"
        (handle: Bytes 4, offset: Bytes 8, length: Bytes 4, flags: Bytes 1, buffer: Bytes 0);
    cob_sys_write_file b"CBL_WRITE_FILE"
        (handle: Bytes 4, offset: Bytes 8, length: Bytes 4, flags: Bytes 1, buffer: Bytes 0);
    cob_sys_flush_file b"CBL_FLUSH_FILE" (handle: Bytes 4);
    cob_sys_close_file b"CBL_CLOSE_FILE" (handle: Bytes 4);

    cob_sys_check_file_exist b"CBL_CHECK_FILE_EXIST" (name: Text, details: Bytes 16);
    cob_sys_copy_file b"CBL_COPY_FILE" (source: Text, target: Text);
    cob_sys_rename_file b"CBL_RENAME_FILE" (source: Text, target: Text);
    cob_sys_delete_file b"CBL_DELETE_FILE" (name: Text);
    cob_sys_create_dir b"CBL_CREATE_DIR" (name: Text);
    cob_sys_change_dir b"CBL_CHANGE_DIR" (name: Text);
    cob_sys_delete_dir b"CBL_DELETE_DIR" (name: Text);
    cob_sys_get_current_dir b"CBL_GET_CURRENT_DIR" (flags: Value, length: Value, name: Bytes length.max(0) as usize);
    cob_sys_file_info b"C$FILEINFO" (name: Text, details: Bytes 16);
    cob_sys_copyfile b"C$COPY" (source: Text, target: Text, kind: Bytes 0);
    cob_sys_file_delete b"C$DELETE" (name: Text, kind: Bytes 0);
    cob_sys_mkdir b"C$MAKEDIR" (name: Text);
    cob_sys_chdir b"C$CHDIR" (name: Text, status: Int);

    cob_sys_sound_bell b"CBL_BELL_SOUND" ();
    cob_sys_get_char b"CBL_READ_KBD_CHAR" (character: Bytes 1);
    cob_sys_get_csr_pos b"CBL_GET_CSR_POS" (place: Bytes 2);
    cob_sys_set_csr_pos b"CBL_SET_CSR_POS" (place: Bytes 2);
    cob_sys_get_scr_size b"CBL_GET_SCR_SIZE" (lines: Bytes 1, columns: Bytes 1);
    cob_sys_set_scr_size b"CBL_GC_SET_SCR_SIZE" (lines: Bytes 1, columns: Bytes 1);
}

/// The header declares these two with `...`. A second argument is in the same register, and is junk if there is none.
macro_rules! routines_with_an_option {
    ($($function:ident $name:literal),*) => {$(
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $function(text: *mut u8, option: *mut u8) -> i32 {
            let option = if global::call_params() > 1 { option } else { std::ptr::null_mut() };
            unsafe { call($name, &mut [Argument::Text(text), Argument::Bytes(option, 1)]) }
        }
    )*};
}

routines_with_an_option!(cob_sys_justify b"C$JUSTIFY", cob_sys_printable b"CBL_GC_PRINTABLE");
