//! How a signal ends a run. The message about it is written piece by piece, since a handler may not allocate.

use std::ffi::{CStr, c_int};
use std::fmt::{self, Display, Formatter, Write};
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering};

use ferrocob_abi::program::flag;
use ferrocob_os::raw::Shown;
use ferrocob_os::stdio::StandardError;
use ferrocob_os::{signal, stdio};

use crate::facility::Facility;
use crate::place::{CallChain, Excerpt, Place};
use crate::thread::Thread;
use crate::{config, dump, facility};

/// Linux's, from signal 1 on.
const NAMES: &[u8] = b"SIGHUP\0SIGINT\0SIGQUIT\0SIGILL\0SIGTRAP\0SIGABRT\0SIGBUS\0SIGFPE\0SIGKILL\0SIGUSR1\0SIGSEGV\0\
    SIGUSR2\0SIGPIPE\0SIGALRM\0SIGTERM\0SIGSTKFLT\0SIGCHLD\0SIGCONT\0SIGSTOP\0SIGTSTP\0SIGTTIN\0SIGTTOU\0SIGURG\0\
    SIGXCPU\0SIGXFSZ\0SIGVTALRM\0SIGPROF\0SIGWINCH\0SIGIO\0SIGPWR\0SIGSYS\0";

static SHOWS_CALL_CHAIN: AtomicBool = AtomicBool::new(true);
/// What `cob_reg_sighnd` has registered, or null.
static LAST_HANDLER: AtomicPtr<()> = AtomicPtr::new(std::ptr::null_mut());

pub fn name(signal: c_int) -> Option<&'static CStr> {
    let name = NAMES.split_inclusive(|&byte| byte == 0).nth(usize::try_from(signal).ok()?.checked_sub(1)?)?;
    CStr::from_bytes_with_nul(name).ok()
}

pub fn description(signal: c_int) -> Option<&'static CStr> {
    Some(match signal {
        libc::SIGHUP => c"hangup",
        libc::SIGINT => c"interrupt from keyboard",
        libc::SIGQUIT => c"quit",
        libc::SIGILL => c"illegal instruction",
        libc::SIGABRT => c"abort",
        libc::SIGBUS => c"bus error",
        libc::SIGFPE => c"fatal arithmetic error",
        libc::SIGKILL => c"process killed",
        libc::SIGSEGV => c"attempt to reference invalid memory address",
        libc::SIGPIPE => c"broken pipe",
        libc::SIGALRM => c"alarm signal",
        libc::SIGTERM => c"termination",
        _ => return None,
    })
}

pub fn set_last_handler(handler: Option<extern "C" fn(c_int)>) {
    LAST_HANDLER.store(handler.map_or(std::ptr::null_mut(), |handler| handler as *mut ()), Ordering::Relaxed);
}

pub(crate) fn install() {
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
        // These two may allocate. The files are safe by now, and a timer ends the process if either hangs.
        if matches!(signal, libc::SIGSEGV | libc::SIGBUS | libc::SIGFPE | libc::SIGILL | libc::SIGABRT) {
            Thread::attached().inspect(|thread| dump::write(thread, "signal"));
        }
        // SAFETY: it is null or came from a function of this type.
        let handler: Option<extern "C" fn(c_int)> =
            unsafe { std::mem::transmute(LAST_HANDLER.load(Ordering::Relaxed)) };
        handler.inspect(|handler| handler(signal));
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
        _ = write!(StandardError, "{Excerpt}{}", CallChain::SHORT);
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
        match name(self.signal) {
            Some(name) => write!(out, " (signal {})", Shown(name.to_bytes())),
            None => write!(out, " (signal {})", self.signal),
        }
    }
}
