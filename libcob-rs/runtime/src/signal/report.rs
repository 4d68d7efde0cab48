//! The message about the signal that ends a run. It is written piece by piece, since a handler may not allocate.

use std::ffi::c_int;
use std::fmt::{self, Display, Formatter, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use ferrocob_abi::program::flag;

use crate::config;
use crate::error::{CallChain, Place, Shown};
use crate::stdio::StandardError;
use crate::thread::Thread;

/// Linux's, from signal 1 on.
const NAMES: &str = "HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD CONT STOP TSTP TTIN \
                     TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS";

static SHOWS_CALL_CHAIN: AtomicBool = AtomicBool::new(true);

/// A handler may not read the environment.
pub fn read_settings() {
    SHOWS_CALL_CHAIN.store(config::STACKTRACE.flag(), Ordering::Relaxed);
}

/// `address` is that of the access which failed, if one did.
pub fn write(signal: c_int, address: usize) {
    _ = writeln!(StandardError, "\nlibcob: {Place}error: {}", Cause { signal, address });
    if SHOWS_CALL_CHAIN.load(Ordering::Relaxed) {
        _ = write!(StandardError, "{CallChain}");
    }
}

struct Cause {
    signal: c_int,
    address: usize,
}

impl Display for Cause {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let thread = Thread::attached();
        let is_access = matches!(self.signal, libc::SIGSEGV | libc::SIGBUS);
        if let Some(program) = thread.and_then(Thread::program).filter(|program| program.has(flag::MICRO_FOCUS_CALLS)) {
            let error = if is_access {
                "114, attempt to access item beyond bounds of memory"
            } else {
                "115, unexpected signal"
            };
            write!(out, "run-time system error {error}, in {}: ", Shown(program.name()))?;
        }
        out.write_str(match self.signal {
            libc::SIGSEGV if thread.is_some_and(|thread| thread.is_near_stack_bottom(self.address)) => {
                "stack overflow, perhaps from runaway recursion"
            }
            _ if is_access => "attempt to reference invalid memory address",
            libc::SIGFPE => "fatal arithmetic error",
            _ => "caught signal",
        })?;
        match NAMES.split(' ').nth(self.signal as usize - 1) {
            Some(name) => write!(out, " (signal SIG{name})"),
            None => write!(out, " (signal {})", self.signal),
        }
    }
}
