//! Starting and ending, and the version.

use std::ffi::c_char;
use std::ptr::null;

use ferrocob_abi::release::{self, FEATURES};
use ferrocob_os::raw::c_text;
use ferrocob_os::stdio;
use ferrocob_programs::loader;
use ferrocob_state::run_unit::RunUnit;
use ferrocob_state::thread::Thread;
use ferrocob_state::{error, lifecycle, scheduler};

use super::global;
use crate::start;

const MATCHED_VERSION: [i32; 3] = [3, 2, 0];

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_init(argc: i32, argv: *const *const c_char) {
    unsafe { start::start(argc, argv) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_init_nomain(argc: i32, argv: *const *const c_char) {
    unsafe { cob_init(argc, argv) };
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
pub unsafe extern "C" fn cob_check_version(source: *const c_char, version: *const c_char, patch: i32) {
    const OLDEST_VERSION: [i32; 2] = [2, 2];
    let [source, version] = [source, version].map(|text| unsafe { c_text(text) });
    // Each program that GnuCOBOL compiled enters its module and then calls this, before it does anything else.
    if global::is_in_c_module() {
        error::fatal(format_args!("{}", loader::compiled_by_gnucobol(source)));
    }
    let mut parts = version.split(['.', '-']).map(|part| part.parse().unwrap_or(0));
    let wanted = [(); 2].map(|()| parts.next().unwrap_or(0));
    if wanted < OLDEST_VERSION || wanted[..] > MATCHED_VERSION[..2] {
        let matched = release::GNUCOBOL_LEVEL;
        let note = format_args!("{source} has version {version}.{patch}\nlibcob has version {matched}");
        error::fatal_with_note(format_args!("version mismatch"), note);
    }
}

pub fn print(text: &str) {
    stdio::write_output(text.as_bytes());
    stdio::flush();
}

#[unsafe(no_mangle)]
pub extern "C" fn print_version() {
    print(&format!("libcob (Ferrocob/GnuCOBOL-compatible) {}\nFerrocob {}\n", release::GNUCOBOL_LEVEL, release::OWN));
}

#[unsafe(no_mangle)]
pub extern "C" fn print_version_summary() {
    print(&format!("Ferrocob {}, compatible with GnuCOBOL {}\n", release::OWN, release::GNUCOBOL_LEVEL));
}

#[unsafe(no_mangle)]
pub extern "C" fn print_info() {
    print_version();
    print(&format!("\n{}", release::table(FEATURES)));
}

#[unsafe(no_mangle)]
pub extern "C" fn print_info_detailed(_: i32) {
    print_info();
}
