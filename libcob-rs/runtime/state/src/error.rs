//! Run-time errors and warnings.

use std::ffi::CString;
use std::fmt::Arguments;
use std::process::Command;

use ferrocob_os::{signal, stdio};

use crate::facility::Facility;
use crate::place::{CallChain, Excerpt, Place};
use crate::thread::Thread;
use crate::{config, dump, facility, lifecycle};

/// The status with which a run-time error ends a run whose errors C catches.
pub const ERROR_STATUS: i32 = -1;

/// Reports an error to the installed error procedures and the user, and ends the run.
#[cold]
pub fn fatal(message: Arguments) -> ! {
    fatal_with_note(message, format_args!(""))
}

/// The note is shown to the user, but not passed to the error procedures.
#[cold]
pub fn fatal_with_note(message: Arguments, note: Arguments) -> ! {
    // An error procedure may end the run itself.
    lifecycle::announce_failure();
    report(&message.to_string(), &note.to_string());
    end_run()
}

/// Ends the run after an error that has been reported.
pub fn end_run() -> ! {
    lifecycle::announce_failure();
    let aborts = match config::CORE_ON_ERROR.integer() {
        3 => !save_core(),
        setting => setting == 2,
    };
    if aborts {
        Thread::attached().map(lifecycle::wind_up);
        signal::die_of(libc::SIGABRT);
    }
    match Thread::attached() {
        Some(thread) if !thread.unit.catches_errors() => {
            lifecycle::wind_up(thread);
            lifecycle::exit(1)
        }
        None => lifecycle::exit(1),
        Some(_) => lifecycle::stop_run(ERROR_STATUS),
    }
}

/// Has gdb's `gcore` write a core of the running process.
fn save_core() -> bool {
    let mut command = Command::new("gcore");
    command.args(["-a", "-o"]).args(config::CORE_FILENAME.path()).arg(std::process::id().to_string());
    command.stdout(std::io::stderr()).status().is_ok_and(|status| status.success())
}

/// Once an error procedure returns zero, no other is called and nothing is shown.
pub fn report(message: &str, note: &str) {
    let place = Place.to_string();
    if let Some(thread) = Thread::attached() {
        thread.unit.last_error.replace(CString::new(message).unwrap_or_default());
        for procedure in thread.unit.error_procedures.take().into_iter().rev() {
            let place = if thread.visible_location().is_some() { &place[..] } else { "" };
            let mut text = format!("{place}{message}\0").into_bytes();
            // Programs declare the parameter with a length of their own choosing.
            text.resize(text.len().max(1024), 0);
            if thread.call_procedure(procedure, &[text.as_mut_ptr()]) == 0 {
                return;
            }
        }
    }
    facility::all().for_each(Facility::restore_terminal);
    let notes: String = note.lines().map(|line| format!("note: {line}\n")).collect();
    let chain = if config::STACKTRACE.flag() { format!("{Excerpt}{}", CallChain::SHORT) } else { String::new() };
    stdio::write_error(format!("libcob: {place}error: {message}\n{notes}{chain}").as_bytes());
    Thread::attached().inspect(|thread| dump::write(thread, message));
}

#[cold]
pub fn warn(message: Arguments) {
    if !config::DISABLE_WARNINGS.flag() {
        stdio::write_error(format!("libcob: {Place}warning: {message}\n").as_bytes());
    }
}
