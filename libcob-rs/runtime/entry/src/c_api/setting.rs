//! Run-time settings, switches and tracing.

use ferrocob_state::config;
use ferrocob_state::log::{self, Outlet};
use ferrocob_state::run_unit::SWITCH_COUNT;
use ferrocob_state::thread::Thread;

use super::process::print;

fn outlet(option: u32) -> Option<&'static Outlet> {
    match option {
        0 => Some(&log::TRACE),
        1 => Some(&log::PRINTER),
        3 => Some(&log::PUNCH),
        4 => Some(&log::DUMP),
        _ => None,
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_set_runtime_option(option: u32, stream: *mut libc::FILE) {
    outlet(option).inspect(|outlet| unsafe { outlet.redirect(stream) });
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_runtime_option(option: u32) -> *mut libc::FILE {
    outlet(option).map_or(std::ptr::null_mut(), Outlet::stream)
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_load_config() -> i32 {
    i32::from(config::load()) - 1
}

#[unsafe(no_mangle)]
pub extern "C" fn print_runtime_conf() {
    print(&config::describe());
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_switch(number: i32) -> i32 {
    Thread::current().unit.switch(number.try_into().unwrap_or(SWITCH_COUNT)).into()
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_set_switch(number: i32, is_on: i32) {
    Thread::current().unit.set_switch(number.try_into().unwrap_or(SWITCH_COUNT), is_on != 0);
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_ready_trace() {
    Thread::current().unit.is_tracing.set(true);
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_reset_trace() {
    Thread::current().unit.is_tracing.set(false);
}
