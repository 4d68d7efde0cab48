//! Starting the runtime and ending the run.

use std::ffi::{c_char, c_void};

use ferrocob_os::raw::{c_bytes, slice};
use ferrocob_programs::{blocks, resolve, search};
use ferrocob_screen as screen;
use ferrocob_state::thread::Thread;
use ferrocob_state::{facility, lifecycle};
use ferrocob_verbs::system;

use crate::text;

pub fn register_facilities() {
    facility::register(&[&blocks::Programs, &ferrocob_open_files::Files, &ferrocob_sql_session::Sql, &screen::Screen]);
    resolve::register_built_in(resolve::BuiltIn { first: system::find, last: system::find_supplied });
}

/// Starts the runtime, unless it is running.
///
/// # Safety
/// `argv` is null, or has `argc` strings.
pub unsafe fn start(argc: i32, argv: *const *const c_char) -> &'static Thread {
    if lifecycle::main_unit().is_some() {
        return Thread::current();
    }
    register_facilities();
    text::detect_processor();
    // SAFETY: the caller's promise.
    let words = unsafe { slice(argv, argc.max(0) as usize).iter().map(|&word| c_bytes(word).to_vec()) };
    let thread = ferrocob_state::start::start(words.collect());
    search::preload();
    thread
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_main(argc: i32, argv: *const *const c_char, entry: *const c_void) {
    lifecycle::stop_run(unsafe { start(argc, argv).call_described(entry, &[]) });
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_stop_run(status: i32) {
    lifecycle::stop_run(status);
}
