//! The standard streams. They are C's own, so what COBOL and C write comes out in order.
//!
//! Output that comes a little at a time is flushed at once, so that a log or a prompt is never late. Only a flood is
//! left to the buffer, which is flushed before anything else could be seen: an error, a read, a pause, another process.

use std::io;
use std::sync::atomic::{AtomicI64, Ordering};

use crate::error;

/// The lines in a row that are flushed one by one, and the milliseconds in which one more is earned.
const BURST: i64 = 256;
const MILLISECONDS_PER_FLUSH: i64 = 4;

/// The time up to which flushes have been spent, in milliseconds.
static SPENT_UNTIL: AtomicI64 = AtomicI64::new(i64::MIN);

unsafe extern "C" {
    static stdin: *mut libc::FILE;
    static stdout: *mut libc::FILE;
    static stderr: *mut libc::FILE;
    fn getc(stream: *mut libc::FILE) -> i32;
}

pub fn write_output(bytes: &[u8]) {
    let mut now = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the stream is open for as long as the process lives, and the other pointers are valid.
    unsafe {
        libc::fwrite(bytes.as_ptr().cast(), 1, bytes.len(), stdout);
        libc::clock_gettime(libc::CLOCK_MONOTONIC_COARSE, &mut now);
    }
    let now = now.tv_sec * 1000 + now.tv_nsec / 1_000_000;
    let spent = SPENT_UNTIL.load(Ordering::Relaxed).max(now - BURST * MILLISECONDS_PER_FLUSH) + MILLISECONDS_PER_FLUSH;
    if spent <= now {
        SPENT_UNTIL.store(spent, Ordering::Relaxed);
        flush();
    }
}

pub fn write_error(bytes: &[u8]) {
    flush();
    // SAFETY: the stream is open for as long as the process lives.
    unsafe { libc::fwrite(bytes.as_ptr().cast(), 1, bytes.len(), stderr) };
}

pub fn flush() {
    // SAFETY: the stream is open for as long as the process lives.
    unsafe { libc::fflush(stdout) };
}

/// Flushes at the end of a run. False, after a message, if output was lost for lack of space.
pub fn finish() -> bool {
    // SAFETY: the stream is open for as long as the process lives.
    let is_full = unsafe {
        flush();
        let has_failed = libc::ferror(stdout) != 0;
        libc::clearerr(stdout);
        has_failed
            && libc::fcntl(libc::STDOUT_FILENO, libc::F_GETFD) >= 0
            && io::Error::last_os_error().kind() != io::ErrorKind::BrokenPipe
    };
    if is_full {
        write_error(format!("libcob: {}error: standard output could not be written\n", error::place()).as_bytes());
    }
    !is_full
}

/// The next byte of standard input.
pub fn read_byte() -> Option<u8> {
    // SAFETY: the stream is open for as long as the process lives.
    u8::try_from(unsafe { getc(stdin) }).ok()
}

/// A line of standard input without its end, or nothing at the end of the file.
pub fn read_line() -> Option<Vec<u8>> {
    flush();
    let first = read_byte()?;
    let mut line: Vec<u8> =
        std::iter::once(first).chain(std::iter::from_fn(read_byte)).take_while(|&byte| byte != b'\n').collect();
    line.pop_if(|last| *last == b'\r');
    Some(line)
}

/// What ASSIGN TO KEYBOARD reads and ASSIGN TO DISPLAY writes.
pub struct StandardStreams;

impl io::Read for StandardStreams {
    /// Gives no more than a line, so that ACCEPT can have the next.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        flush();
        for (count, place) in buffer.iter_mut().enumerate() {
            let Some(byte) = read_byte() else { return Ok(count) };
            *place = byte;
            if byte == b'\n' {
                return Ok(count + 1);
            }
        }
        Ok(buffer.len())
    }
}

impl io::Write for StandardStreams {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        write_output(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        flush();
        Ok(())
    }
}
