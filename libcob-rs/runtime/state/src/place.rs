//! Where a run is, for a message. A signal handler shows this, so none of it allocates.

use std::fmt::{self, Display, Formatter};
use std::fs::File;
use std::os::fd::FromRawFd;
use std::os::unix::fs::FileExt;

use ferrocob_abi::program::Location;
use ferrocob_os::raw::{Shown, c_bytes};

use crate::thread::Thread;

/// The deepest call chain that is shown in full.
const SHOWN_ACTIVATIONS: usize = 24;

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
    let mut start = 0;
    let mut line = 1;
    while line < location.line && start < size {
        let count = source.read_at(space, start).ok().filter(|&count| count > 0)?;
        let end = space[..count].iter().position(|&byte| byte == b'\n');
        start = start + end.map_or(count, |end| end + 1) as u64;
        line += usize::from(end.is_some());
    }
    let count = source.read_at(space, start).ok().filter(|_| line == location.line)?;
    space[..count].split(|&byte| byte == b'\n').next()
}
