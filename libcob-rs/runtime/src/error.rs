//! Run-time errors and warnings.

use std::ffi::CString;
use std::fmt::{self, Arguments, Display, Formatter};
use std::fs::File;
use std::os::fd::FromRawFd;
use std::os::unix::fs::FileExt;

use ferrocob_abi::program::Location;

use crate::operand::c_bytes;
use crate::thread::Thread;
use crate::{config, lifecycle, screen, stdio};

/// The deepest call chain that is shown in full.
const SHOWN_ACTIVATIONS: usize = 24;
/// The longest source line that is shown in full.
const SHOWN_COLUMNS: usize = 512;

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
    let place = Place.to_string();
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
    let chain = if config::STACKTRACE.flag() { CallChain.to_string() } else { String::new() };
    stdio::write_error(format!("libcob: {place}error: {message}\n{notes}{chain}").as_bytes());
    Thread::attached().into_iter().for_each(crate::dump::write);
}

#[cold]
pub fn warn(message: Arguments) {
    if !config::DISABLE_WARNINGS.flag() {
        stdio::write_error(format!("libcob: {Place}warning: {message}\n").as_bytes());
    }
}

// A signal handler shows what follows, so none of it allocates.

/// Bytes as text.
pub struct Shown<'a>(pub &'a [u8]);

impl Display for Shown<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.0.utf8_chunks().try_for_each(|chunk| {
            write!(out, "{}{}", chunk.valid(), if chunk.invalid().is_empty() { "" } else { "\u{fffd}" })
        })
    }
}

/// `file:line: `, if the running program records that.
pub struct Place;

impl Display for Place {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Some(location) = Thread::attached().and_then(Thread::location) else { return Ok(()) };
        // SAFETY: a location's strings are constants of an active program.
        write!(out, "{}:{}: ", Shown(unsafe { c_bytes(location.file) }), location.line)
    }
}

/// The source line that is running, then the active programs from the innermost out.
pub struct CallChain;

impl Display for CallChain {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Some(thread) = Thread::attached() else { return Ok(()) };
        let mut space = [0; SHOWN_COLUMNS];
        if let Some(location) = thread.location()
            && let Some(line) = source_line(location, &mut space)
        {
            writeln!(out, "{:>6} | {}", location.line, Shown(line.trim_ascii_end()))?;
        }
        for (program, frame) in thread.activations().take(SHOWN_ACTIVATIONS) {
            write!(out, "  in program {}", Shown(program.name()))?;
            // SAFETY: a location and its strings are constants of an active program.
            if let Some(location) = unsafe { frame.location.as_ref() } {
                let [section, paragraph, file] =
                    [location.section, location.paragraph, location.file].map(|name| unsafe { c_bytes(name) });
                for name in [section, paragraph].into_iter().filter(|name| !name.is_empty()) {
                    write!(out, ", {}", Shown(name))?;
                }
                write!(out, ", at {}:{}", Shown(file), location.line)?;
            }
            writeln!(out)?;
        }
        match thread.activations().skip(SHOWN_ACTIVATIONS).count() {
            0 => Ok(()),
            hidden => writeln!(out, "  and {hidden} more"),
        }
    }
}

/// As much of the line as fits in `space`, if the source is there to be read.
fn source_line<'a>(location: &Location, space: &'a mut [u8]) -> Option<&'a [u8]> {
    // SAFETY: the name is a constant of an active program, and the descriptor is new.
    let source = match unsafe { libc::open(location.file, libc::O_RDONLY | libc::O_CLOEXEC | libc::O_NONBLOCK) } {
        ..0 => return None,
        descriptor => unsafe { File::from_raw_fd(descriptor) },
    };
    let size = source.metadata().ok().filter(|found| found.is_file())?.len();
    let (mut start, mut line) = (0, 1);
    while line < location.line && start < size {
        let count = source.read_at(space, start).ok().filter(|&count| count > 0)?;
        let end = space[..count].iter().position(|&byte| byte == b'\n');
        (start, line) = (start + end.map_or(count, |end| end + 1) as u64, line + usize::from(end.is_some()));
    }
    let count = source.read_at(space, start).ok().filter(|_| line == location.line)?;
    space[..count].split(|&byte| byte == b'\n').next()
}
