//! Starting and ending, memory, messages and the environment.

use std::ffi::{c_char, c_void};
use std::ptr::{null, null_mut};

use ferrocob_os::environment;
use ferrocob_os::raw::{c_bytes, c_text, slice};
use ferrocob_programs::loader;
use ferrocob_state::command_line::CommandLine;
use ferrocob_state::run_unit::RunUnit;
use ferrocob_state::storage::allocate_or_stop;
use ferrocob_state::thread::Thread;
use ferrocob_state::{error, lifecycle, scheduler};

use crate::c_api::string::to_c_string;
use crate::start;

const MATCHED_VERSION: [i32; 3] = [3, 2, 0];

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_init(argc: i32, argv: *const *const c_char) {
    unsafe { start::start(argc, argv) };
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_extern_init() -> i32 {
    // SAFETY: there are no arguments.
    unsafe { cob_init(0, null()) };
    0
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_is_initialized() -> i32 {
    lifecycle::main_unit().is_some().into()
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_tidy() -> i32 {
    (lifecycle::main_unit().is_none() || !lifecycle::tidy(Thread::current())).into()
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_stop_run(status: i32) -> ! {
    lifecycle::stop_run(status)
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_thread_init() -> i32 {
    let Some(main) = lifecycle::main_unit() else { error::fatal(format_args!("cob_init() has not been called")) };
    if Thread::attached().is_some() {
        error::warn(format_args!("cob_thread_init: this thread is in a run unit already"));
        return 1;
    }
    loader::keep_modules_loaded();
    Thread::start(RunUnit::new(main.command_line.borrow().words.clone()), scheduler::FIRST);
    0
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_thread_tidy() -> i32 {
    let has_own_unit = |thread: &&Thread| lifecycle::main_unit().is_none_or(|main| !std::ptr::eq(main, thread.unit));
    let Some(thread) = Thread::attached().filter(has_own_unit).filter(|thread| thread.top().is_null()) else {
        error::warn(format_args!(
            "cob_thread_tidy: this thread has no run unit of its own, or a program is active in it"
        ));
        return 1;
    };
    let unit = thread.unit;
    let is_complete = lifecycle::tidy(thread);
    // SAFETY: its threads are gone.
    unsafe { unit.free() };
    (!is_complete).into()
}

#[unsafe(no_mangle)]
pub extern "C" fn libcob_version() -> *const c_char {
    c"3.2.0".as_ptr()
}

/// Gives the version. The result is zero if the one that was passed in agrees, and otherwise which part does not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn set_libcob_version(major: *mut i32, minor: *mut i32, patch: *mut i32) -> i32 {
    let passed: Vec<_> =
        [major, minor, patch].iter().zip(MATCHED_VERSION).map(|(part, own)| unsafe { part.replace(own) }).collect();
    let differing = passed.iter().zip(MATCHED_VERSION).position(|(&part, own)| part != own);
    differing.filter(|_| passed[0] != 0).map_or(0, |index| index as i32 + 1)
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_malloc(size: usize) -> *mut u8 {
    allocate_or_stop(size)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_free(memory: *mut c_void) {
    unsafe { libc::free(memory) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_report(message: *const c_char, is_error: i32) {
    let message = unsafe { c_text(message) };
    if is_error != 0 { error::report(&message, "") } else { error::warn(format_args!("{message}")) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_getenv(name: *const c_char) -> *mut c_char {
    unsafe { environment::get(c_bytes(name)).map_or(null_mut(), |value| to_c_string(&value, null_mut(), 0)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_putenv(assignment: *const c_char) -> i32 {
    let mut parts = unsafe { c_bytes(assignment) }.splitn(2, |&byte| byte == b'=');
    i32::from(parts.next().zip(parts.next()).is_some_and(|(name, value)| environment::set(name, value))) - 1
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_setenv(name: *const c_char, value: *const c_char, overwrite: i32) -> i32 {
    let name = unsafe { c_bytes(name) };
    let value = unsafe { c_bytes(value) };
    i32::from((overwrite == 0 && environment::get(name).is_some()) || environment::set(name, value)) - 1
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_unsetenv(name: *const c_char) -> i32 {
    environment::unset(unsafe { c_bytes(name) });
    0
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_command_line(
    _: i32,
    argc: *const i32,
    argv: *const *const *const c_char,
    _: *mut c_void,
    _: *mut c_void,
) -> *mut c_void {
    let unit = Thread::current().unit;
    if let Some((&count, &words)) = unsafe { argc.as_ref().zip(argv.as_ref()) } {
        let words = unsafe { slice(words, count.max(0) as usize).iter().map(|&word| c_bytes(word).to_vec()) };
        unit.command_line.replace(CommandLine::new(words.collect()));
    }
    null_mut()
}
