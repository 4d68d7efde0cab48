//! Run-time errors and warnings.

use std::ffi::CString;
use std::fmt::{Arguments, Write};

use ferrocob_abi::program::Frame;

use crate::operand::{c_text, lossy};
use crate::thread::Thread;
use crate::{config, lifecycle, screen, stdio};

/// The deepest call chain that is shown in full.
const SHOWN_ACTIVATIONS: usize = 24;

/// Reports an error to the installed error procedures and the user, and ends the run.
#[cold]
pub fn fatal(message: Arguments) -> ! {
    fatal_with_note(message, format_args!(""))
}

/// The note is for the user alone.
#[cold]
pub fn fatal_with_note(message: Arguments, note: Arguments) -> ! {
    report(&message.to_string(), &note.to_string());
    end_run()
}

/// Ends the run after an error that has been reported.
pub fn end_run() -> ! {
    if config::CORE_ON_ERROR.integer() >= 2 {
        Thread::attached().map(lifecycle::wind_up);
        crate::signal::die_of(libc::SIGABRT);
    }
    match Thread::attached() {
        Some(thread) if !thread.unit.scheduler.catches_errors() => {
            lifecycle::wind_up(thread);
            lifecycle::exit(1)
        }
        None => lifecycle::exit(1),
        Some(_) => lifecycle::stop_run(crate::multitask::ERROR_STATUS),
    }
}

/// An error procedure that returns zero has the last word: no other is called, and nothing is shown.
pub fn report(message: &str, note: &str) {
    let place = place();
    if let Some(thread) = Thread::attached() {
        thread.unit.last_error.replace(CString::new(message).unwrap_or_default());
        for procedure in thread.unit.error_procedures.take().into_iter().rev() {
            let place = if thread.visible_location().is_some() { &place[..] } else { "" };
            let mut text = format!("{place}{message}\0").into_bytes();
            // Programs declare the parameter with a length of their own choosing.
            text.resize(text.len().max(1024), 0);
            if thread.unit.call_procedure(thread, procedure, &[text.as_mut_ptr()]) == 0 {
                return;
            }
        }
    }
    screen::terminal::leave();
    let notes: String = note.lines().map(|line| format!("note: {line}\n")).collect();
    stdio::write_error(format!("libcob: {place}error: {message}\n{notes}{}", call_chain()).as_bytes());
    Thread::attached().into_iter().for_each(crate::dump::write);
}

#[cold]
pub fn warn(message: Arguments) {
    if !config::DISABLE_WARNINGS.flag() {
        stdio::write_error(format!("libcob: {}warning: {message}\n", place()).as_bytes());
    }
}

/// `file:line: `, if the running program records that.
pub fn place() -> String {
    let location = Thread::attached().and_then(Thread::location);
    // SAFETY: a location's strings are constants of an active program.
    location.map_or_else(String::new, |location| format!("{}:{}: ", unsafe { c_text(location.file) }, location.line))
}

/// The source line that is running, then the active programs from the innermost out.
pub fn call_chain() -> String {
    let Some(thread) = Thread::attached().filter(|_| config::STACKTRACE.flag()) else { return String::new() };
    let mut chain = source_line(thread).unwrap_or_default();
    for (program, frame) in thread.activations().take(SHOWN_ACTIVATIONS) {
        // Writing to a string cannot fail.
        _ = writeln!(chain, "  in program {}{}", lossy(program.name()), statement(frame));
    }
    if let hidden @ 1.. = thread.activations().skip(SHOWN_ACTIVATIONS).count() {
        _ = writeln!(chain, "  and {hidden} more");
    }
    chain
}

fn source_line(thread: &Thread) -> Option<String> {
    let location = thread.location()?;
    // SAFETY: a location's strings are constants of an active program.
    let path = unsafe { c_text(location.file) };
    let source =
        std::fs::metadata(&path).ok().filter(|found| found.is_file()).and_then(|_| std::fs::read(path).ok())?;
    let line = source.split(|&byte| byte == b'\n').nth(location.line.checked_sub(1)?)?;
    Some(format!("{:>6} | {}\n", location.line, lossy(line).trim_end()))
}

fn statement(frame: &Frame) -> String {
    // SAFETY: a location and its strings are constants of an active program.
    unsafe {
        let Some(location) = frame.location.as_ref() else { return String::new() };
        let names = [location.section, location.paragraph].map(|name| c_text(name));
        let procedure: String = names.iter().filter(|name| !name.is_empty()).map(|name| format!(", {name}")).collect();
        format!("{procedure}, at {}:{}", c_text(location.file), location.line)
    }
}
