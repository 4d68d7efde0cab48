//! How a signal ends a run. The message about it is written piece by piece, since a handler may not allocate.

use std::ffi::c_int;
use std::fmt::{self, Display, Formatter, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use ferrocob_abi::program::flag;
use ferrocob_os::raw::Shown;
use ferrocob_os::stdio::StandardError;
use ferrocob_os::{signal, stdio};

use crate::facility::Facility;
use crate::place::{CallChain, Place};
use crate::thread::Thread;
use crate::{config, facility};

/// Linux's, from signal 1 on.
const NAMES: &str = "HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD CONT STOP TSTP TTIN \
                     TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS";

static SHOWS_CALL_CHAIN: AtomicBool = AtomicBool::new(true);

pub fn install() {
    // A handler may not read the environment.
    SHOWS_CALL_CHAIN.store(config::STACKTRACE.flag(), Ordering::Relaxed);
    signal::install(&Run, config::CORE_ON_ERROR.integer() == 0);
}

struct Run;

impl signal::Ending for Run {
    fn is_busy(&self) -> bool {
        facility::all().any(|facility| facility.is_any_busy(None)) || stdio::is_busy()
    }

    fn is_in_statement(&self) -> bool {
        Thread::attached().is_some_and(|thread| facility::all().any(|facility| facility.is_busy(thread.unit)))
    }

    fn is_saving(&self) -> bool {
        facility::all().any(Facility::is_saving)
    }

    fn save(&self) {
        wait_for_other_threads();
        facility::all().for_each(Facility::save_in_handler);
    }

    fn write_last_output(&self, signal: c_int, address: usize) {
        facility::all().for_each(Facility::write_devices_in_handler);
        if !stdio::is_busy() {
            facility::all().for_each(Facility::restore_terminal);
        }
        stdio::flush_unless_stalled();
        if signal != libc::SIGPIPE {
            report(signal, address);
        }
    }
}

/// Other threads stop before their next file statement or DISPLAY. One that has only just begun such a statement may
/// not look busy from this processor yet, so the loop pauses before it looks. That spares each statement a memory fence.
fn wait_for_other_threads() {
    let own = Thread::attached().map(|thread| thread.unit);
    for _ in 0..signal::GRACE * 1000 {
        signal::pause(1);
        if !facility::all().any(|facility| facility.is_any_busy(own)) && !stdio::is_busy_elsewhere() {
            break;
        }
    }
}

/// `address` is that of the access which failed, if one did.
fn report(signal: c_int, address: usize) {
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
