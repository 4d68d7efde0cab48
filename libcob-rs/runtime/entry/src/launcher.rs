//! What `cobcrun` calls.

use std::ffi::c_char;

use ferrocob_abi::program::Lookup;
use ferrocob_os::raw::c_bytes;
use ferrocob_os::stdio;
use ferrocob_programs::resolve;
use ferrocob_state::{config, lifecycle};

use crate::start;

/// Runs the program that `argv[0]` names as the main program.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_run_module(argc: i32, argv: *const *const c_char) {
    let thread = unsafe { start::start(argc, argv) };
    let name = unsafe { c_bytes(*argv) };
    let entry = resolve::resolve(thread, name, Lookup::Required).unwrap_or_else(|unresolved| unresolved.stop());
    lifecycle::stop_run(unsafe { thread.call_described(entry, &[]) });
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_show_configuration() {
    if !config::load() {
        std::process::exit(1);
    }
    stdio::write_output(config::describe().as_bytes());
    stdio::flush();
}
