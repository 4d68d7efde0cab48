//! Where a run is, for a message. A signal handler shows this, so none of it allocates.

use std::fmt::{self, Display, Formatter};
use std::fs::File;
use std::os::fd::FromRawFd;
use std::os::unix::fs::FileExt;

use ferrocob_abi::program::{Frame, Location, flag};
use ferrocob_os::raw::{Shown, c_bytes};

use crate::performs;
use crate::program::Program;
use crate::thread::Thread;

/// The longest source line that is shown in full.
const SHOWN_COLUMNS: usize = 512;

/// `file:line: `, if the running program records that.
pub struct Place;

impl Display for Place {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Some(location) = Thread::attached().and_then(Thread::location) else { return Ok(()) };
        // SAFETY: a location's strings are constants of an active program.
        write!(out, "{}:{}: ", Shown(unsafe { c_bytes(location.file) }), location.line)
    }
}

/// The source line that is running.
pub struct Excerpt;

impl Display for Excerpt {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let mut space = [0; SHOWN_COLUMNS];
        let Some(location) = Thread::attached().and_then(Thread::location) else { return Ok(()) };
        let Some(line) = source_line(location, &mut space) else { return Ok(()) };
        writeln!(out, "{:>6} | {}", location.line, Shown(line.trim_ascii_end()))
    }
}

/// The active programs from the innermost out, in GnuCOBOL's layout.
pub struct CallChain {
    pub skipped: usize,
    pub most: usize,
}

impl CallChain {
    pub const WHOLE: CallChain = CallChain { skipped: 0, most: usize::MAX };
    /// For a message, which runaway recursion must not bury.
    pub const SHORT: CallChain = CallChain { skipped: 0, most: 24 };
}

impl Display for CallChain {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Some(thread) = Thread::attached().filter(|thread| thread.program().is_some()) else { return Ok(()) };
        writeln!(out)?;
        for (program, frame) in thread.activations().skip(self.skipped).take(self.most) {
            write_activation(out, thread, program, frame)?;
        }
        if let hidden @ 1.. = thread.activations().skip(self.skipped.saturating_add(self.most)).count() {
            return writeln!(out, " and {hidden} more");
        }
        let Ok(command_line) = thread.unit.command_line.try_borrow() else { return Ok(()) };
        let mut leads = std::iter::once(" Started by ").chain(std::iter::repeat("\t"));
        command_line.words.iter().zip(&mut leads).try_for_each(|(word, lead)| writeln!(out, "{lead}{}", Shown(word)))
    }
}

fn write_activation(out: &mut Formatter, thread: &Thread, program: Program, frame: &Frame) -> fmt::Result {
    let kind = if program.has(flag::FUNCTION) { "FUNCTION " } else { "" };
    write!(out, " Last statement of {kind}\"{}\" ", Shown(program.name()))?;
    // SAFETY: a location and its strings are constants of an active program, and so is its parent's frame active.
    let Some(location) = (unsafe { frame.location.as_ref() }) else { return writeln!(out, "unknown") };
    let target = unsafe { frame.parent.as_ref() }.map(|parent| parent.target);
    match unsafe { c_bytes(location.verb) } {
        [] => write!(out, "unknown")?,
        verb => write!(out, "was {}", Shown(verb))?,
    }
    if location.paragraph.is_null() && location.section.is_null() {
        writeln!(out, " at line {} of {}", location.line, Shown(unsafe { c_bytes(location.file) }))?;
    } else {
        writeln!(out)?;
        write_procedure(out, location)?;
    }
    performs::show_each(thread, frame, |perform| write_procedure(out, perform))?;
    let number = program.entries().position(|(_, entry)| Some(entry.function) == target).unwrap_or(0);
    match program.entries().nth(number).zip(program.entry_line(number)).filter(|_| program.has(flag::CHECKED)) {
        Some(((name, _), line)) => writeln!(out, "\tENTRY {} at {}:{line}", Shown(name), Shown(program.source())),
        None => Ok(()),
    }
}

fn write_procedure(out: &mut Formatter, location: &Location) -> fmt::Result {
    // SAFETY: a location's strings are constants of an active program.
    let names = [location.paragraph, location.section, location.file].map(|name| unsafe { c_bytes(name) });
    let [paragraph, section, file] = names.map(Shown);
    match names {
        [[], [], _] => write!(out, "\tPROCEDURE DIVISION")?,
        [[], ..] | [_, [], _] => write!(out, "\t{paragraph}{section}")?,
        _ => write!(out, "\t{paragraph} OF {section}")?,
    }
    writeln!(out, " at {file}:{}", location.line)
}

/// As much of the line as fits in `space`, if the source is there to be read.
fn source_line<'a>(location: &Location, space: &'a mut [u8]) -> Option<&'a [u8]> {
    // SAFETY: the name is a constant of an active program, and the descriptor is new.
    let source = match unsafe { libc::open(location.file, libc::O_RDONLY | libc::O_CLOEXEC | libc::O_NONBLOCK) } {
        ..0 => return None,
        descriptor => unsafe { File::from_raw_fd(descriptor) },
    };
    let size = source.metadata().ok().filter(|found| found.is_file())?.len();
    let mut start = 0;
    let mut line = 1;
    while line < location.line && start < size {
        let count = source.read_at(space, start).ok().filter(|&count| count > 0)?;
        let end = space[..count].iter().position(|&byte| byte == b'\n');
        start += end.map_or(count, |end| end + 1) as u64;
        line += usize::from(end.is_some());
    }
    let count = source.read_at(space, start).ok().filter(|_| line == location.line)?;
    space[..count].split(|&byte| byte == b'\n').next()
}
