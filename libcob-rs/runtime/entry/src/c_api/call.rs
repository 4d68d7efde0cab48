//! Calling COBOL from C.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::ffi::{CString, c_char, c_void};
use std::ptr::null;

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_abi::program::{Frame, Lookup, symbol};
use ferrocob_os::control::MAX_ARGUMENTS;
use ferrocob_os::raw::{c_bytes, slice};
use ferrocob_programs::resolve::Unresolved;
use ferrocob_programs::{cancel, resolve};
use ferrocob_state::error;
use ferrocob_state::error::ERROR_STATUS;
use ferrocob_state::run_unit::Successor;
use ferrocob_state::thread::Thread;

use super::given::Given;
use super::global;
use super::string::to_c_string;

thread_local! {
    /// The latest name that stood for nothing, and the message about it that C has been given.
    static UNRESOLVED: RefCell<(Option<Unresolved>, CString)> = RefCell::default();
    static EXIT_CODE: Cell<i32> = const { Cell::new(0) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_call(name: *const c_char, argc: i32, argv: *const *mut u8) -> i32 {
    unsafe { ferrocob_call_entry(cob_resolve_cobol(name, 0, 1), argc, argv) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_call_entry(entry: *const c_void, argc: i32, argv: *const *mut u8) -> i32 {
    let thread = Thread::current();
    if entry.is_null() {
        error::fatal(format_args!("cob_call_entry: the entry point is NULL"));
    }
    match usize::try_from(argc) {
        Ok(count @ 0..=MAX_ARGUMENTS) => {
            let result = unsafe { thread.call_plainly(entry, slice(argv, count)) };
            global::end_call();
            result
        }
        _ => error::fatal(format_args!("invalid number of arguments passed to 'cob_call': {argc}")),
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_func(name: *const c_char, argc: i32, argv: *const *mut u8) -> i32 {
    unsafe {
        let result = cob_call(name, argc, argv);
        cob_cancel(name);
        result
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_call_with_exception_check(name: *const c_char, argc: i32, argv: *const *mut u8) -> i32 {
    let thread = Thread::current();
    thread.unit.catching(|| thread.enclose(&mut || EXIT_CODE.set(unsafe { cob_call(name, argc, argv) })));
    global::end_call();
    let Some(successor) = thread.unit.successor.take() else { return 0 };
    thread.unit.scheduler.end_others(thread.handle);
    let status = if let Successor::Stop(status) = successor { status } else { 0 };
    EXIT_CODE.set(status);
    if status == ERROR_STATUS { -1 } else { 1 }
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_last_exit_code() -> i32 {
    EXIT_CODE.get()
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_last_runtime_error() -> *const c_char {
    Thread::current().unit.last_error.borrow().as_ptr()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_resolve(name: *const c_char) -> *const c_void {
    unsafe { cob_resolve_cobol(name, 0, 0) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_resolve_cobol(name: *const c_char, fold_case: i32, is_required: i32) -> *const c_void {
    let name = folded(unsafe { c_bytes(name) }, fold_case);
    resolve::resolve(Thread::current(), &name, Lookup::Optional).unwrap_or_else(|unresolved| {
        if is_required != 0 {
            unresolved.stop();
        }
        let message = CString::new(format!("{}: {}", unresolved.message, unresolved.note)).unwrap_or_default();
        UNRESOLVED.set((Some(unresolved), message));
        null()
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_resolve_error() -> *const c_char {
    UNRESOLVED.with_borrow(|(unresolved, message)| unresolved.as_ref().map_or(null(), |_| message.as_ptr()))
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_call_error() -> ! {
    match UNRESOLVED.take().0 {
        Some(unresolved) => unresolved.stop(),
        None => error::fatal(format_args!("a program could not be called")),
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_cancel(name: *const c_char) {
    cancel::cancel(Thread::current(), unsafe { c_bytes(name) });
}

/// `struct cob_call_struct`.
#[repr(C)]
pub struct Listed {
    name: *const c_char,
    function: *const c_void,
    cancel: *const c_void,
}

/// The name in a field, and what a list of functions has under it.
///
/// # Safety
/// The field is valid, and the list is null or ends with a null name.
unsafe fn look_up<'a>(field: *const Descriptor, list: *const Listed) -> (CString, Option<&'a Listed>) {
    let name = CString::new(unsafe { Given::at(field) }.operand().name()).unwrap_or_default();
    let entries = (0..).map_while(|index| unsafe { list.as_ref().map(|_| &*list.add(index)) });
    let mut entries = entries.take_while(|listed| !listed.name.is_null());
    let found = entries.find(|listed| unsafe { c_bytes(listed.name) } == name.as_bytes());
    (name, found)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_call_field(
    name: *const Descriptor,
    first: *const Listed,
    is_required: i32,
    fold_case: i32,
) -> *const c_void {
    match unsafe { look_up(name, first) } {
        (_, Some(listed)) => listed.function,
        (name, None) => unsafe { cob_resolve_cobol(name.as_ptr(), fold_case, is_required) },
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_cancel_field(name: *const Descriptor, first: *const Listed) {
    match unsafe { look_up(name, first) } {
        (_, Some(listed)) => unsafe { cancel::call_canceller(listed.cancel) },
        (name, None) => unsafe { cob_cancel(name.as_ptr()) },
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_encode_program_id(name: *const c_char, buffer: *mut u8, size: i32, fold_case: i32) -> i32 {
    let encoded = symbol(&folded(unsafe { c_bytes(name) }, fold_case));
    unsafe { c_bytes(to_c_string(encoded.as_bytes(), buffer, size.max(1) as usize)) }.len() as i32
}

fn folded(name: &[u8], fold_case: i32) -> Cow<'_, [u8]> {
    match fold_case {
        1 => name.to_ascii_uppercase().into(),
        2 => name.to_ascii_lowercase().into(),
        _ => name.into(),
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_top_frame() -> *mut Frame {
    Thread::current().top()
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_abandon_frames(survivor: *mut Frame) {
    Thread::current().abandon_frames(survivor);
    global::end_call();
}
