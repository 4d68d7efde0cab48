//! Messages, errors, exception conditions and signals.

use std::ffi::{c_char, c_int};

use ferrocob_os::raw::c_text;
use ferrocob_os::stdio;
use ferrocob_state::place::CallChain;
use ferrocob_state::raised::{self, Condition};
use ferrocob_state::thread::Thread;
use ferrocob_state::{error, exception, signal_ending};

/// For each `cob_fatal_error`, from 1.
const FATAL_ERRORS: [&str; 15] = [
    "attempt to CANCEL active program",
    "cob_init() has not been called",
    "the code that was generated is faulty",
    "CALL of program with CHAINING clause",
    "stack overflow",
    "a GLOBAL USE procedure was entered or left in a way that is not allowed",
    "unable to allocate memory",
    "a module was entered in a way that is not allowed",
    "recursive CALL of a program which is NOT RECURSIVE",
    "a screen that has no input field was accepted",
    "a file statement failed",
    "a function that is not implemented was used",
    "a NULL pointer was freed",
    "XML is not available",
    "JSON is not available",
];

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_report(message: *const c_char, is_error: i32) {
    let message = unsafe { c_text(message) };
    if is_error != 0 { error::report(&message, "") } else { error::warn(format_args!("{message}")) }
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_fatal_error(number: u32) -> ! {
    match FATAL_ERRORS.get(number.wrapping_sub(1) as usize) {
        Some(message) => error::fatal(format_args!("{message}")),
        None => error::fatal(format_args!("unknown failure: {number}")),
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_stop_error() -> ! {
    error::fatal(format_args!("STOP ERROR"))
}

fn exception_with_id(id: i32) -> Option<raised::Listed> {
    raised::listed().nth(usize::try_from(id).ok()?.checked_sub(1)?)
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_set_exception(id: i32) {
    match exception_with_id(id) {
        Some(listed) => exception::raise_condition(Condition::Named(listed.name.into()), Vec::new()),
        None => exception::clear(Thread::current()),
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_last_exception_is(id: i32) -> i32 {
    const FAMILY: u16 = 0xFF00;
    let last = exception::code(Thread::current());
    exception_with_id(id).is_some_and(|listed| listed.code == last || listed.code == last & FAMILY).into()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_stack_trace(stream: *mut libc::FILE) {
    if !stream.is_null() {
        _ = unsafe { stdio::write_stream(stream, CallChain::WHOLE.to_string().as_bytes()) };
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_backtrace(stream: *mut libc::FILE, count: i32) {
    let depth = Thread::attached().map_or(0, |thread| thread.activations().count());
    let most = count.unsigned_abs() as usize;
    let chain = match count {
        0 => CallChain::WHOLE,
        1.. => CallChain { skipped: 0, most },
        _ => CallChain { skipped: depth.saturating_sub(most), most },
    };
    if !stream.is_null() {
        _ = unsafe { stdio::write_stream(stream, chain.to_string().as_bytes()) };
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_reg_sighnd(handler: Option<extern "C" fn(c_int)>) {
    signal_ending::set_last_handler(handler);
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_raise(signal: c_int) {
    // SAFETY: it has no preconditions.
    unsafe { libc::raise(signal) };
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_sig_name(signal: c_int) -> *const c_char {
    signal_ending::name(signal).unwrap_or(c"unknown").as_ptr()
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_sig_description(signal: c_int) -> *const c_char {
    signal_ending::description(signal).unwrap_or(c"unknown").as_ptr()
}
