//! Signals that end the run. The files are closed first, so that no record which was written is lost.

use std::ffi::{c_int, c_void};
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering};

use ferrocob_abi::program::flag;

use crate::operand::lossy;
use crate::thread::Thread;
use crate::{config, error, lifecycle, multitask, screen, stdio};

const REQUESTS: [(c_int, &str); 7] = [
    (libc::SIGHUP, "SIGHUP"),
    (libc::SIGINT, "SIGINT"),
    (libc::SIGQUIT, "SIGQUIT"),
    (libc::SIGTERM, "SIGTERM"),
    (libc::SIGPIPE, "SIGPIPE"),
    (libc::SIGXCPU, "SIGXCPU"),
    (libc::SIGABRT, "SIGABRT"),
];
const FAULTS: [(c_int, &str); 4] =
    [(libc::SIGSEGV, "SIGSEGV"), (libc::SIGBUS, "SIGBUS"), (libc::SIGFPE, "SIGFPE"), (libc::SIGILL, "SIGILL")];
const HANDLER_STACK: usize = 256 * 1024;
/// The seconds that a file statement is given to finish, since it may be waiting for something.
const GRACE: u32 = 2;
/// The seconds after which the process ends even if closing its files has not.
const LAST_RESORT: u32 = 60;

/// A signal that arrived in the middle of a file statement.
static PENDING: AtomicI32 = AtomicI32::new(0);
static IS_ENDING: AtomicBool = AtomicBool::new(false);

/// Handles each signal whose action is still the default.
pub fn install() {
    // SAFETY: the structures are plain data, and the new stack is never unmapped.
    unsafe {
        let protection = libc::PROT_READ | libc::PROT_WRITE;
        let stack =
            libc::mmap(std::ptr::null_mut(), HANDLER_STACK, protection, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS, -1, 0);
        if stack != libc::MAP_FAILED {
            libc::sigaltstack(
                &libc::stack_t { ss_sp: stack, ss_flags: 0, ss_size: HANDLER_STACK },
                std::ptr::null_mut(),
            );
        }
    }
    let faults = if config::CORE_ON_ERROR.integer() == 0 { &FAULTS[..] } else { &[] };
    for &(signal, _) in REQUESTS.iter().chain(faults) {
        set_action(signal, handle as *const () as usize, true);
    }
    // A write past the limit on file size then fails, and the program gets a status.
    set_action(libc::SIGXFSZ, ignore as *const () as usize, true);
}

fn set_action(signal: c_int, handler: libc::sighandler_t, defers_to_others: bool) {
    // SAFETY: the structures are plain data, and the handler has the signature that the flags call for.
    unsafe {
        let (mut new, mut old): (libc::sigaction, libc::sigaction) = std::mem::zeroed();
        new.sa_sigaction = handler;
        new.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_RESTART;
        libc::sigaction(signal, &new, &mut old);
        if defers_to_others && old.sa_sigaction != libc::SIG_DFL {
            libc::sigaction(signal, &old, std::ptr::null_mut());
        }
    }
}

/// Unlike `SIG_IGN`, this is not inherited by other programs.
extern "C" fn ignore(_: c_int, _: *mut libc::siginfo_t, _: *mut c_void) {}

extern "C" fn handle(signal: c_int, information: *mut libc::siginfo_t, _: *mut c_void) {
    let unit = Thread::attached().map(|thread| thread.unit).or_else(lifecycle::main_unit);
    let can_wait = signal != libc::SIGABRT && REQUESTS.iter().any(|&(request, _)| request == signal);
    if can_wait && IS_ENDING.load(Ordering::Relaxed) {
        return;
    }
    if can_wait && unit.is_some_and(|unit| unit.files.is_busy()) {
        if PENDING.swap(signal, Ordering::Relaxed) == 0 {
            set_action(libc::SIGALRM, stop_waiting as *const () as usize, false);
            // SAFETY: it only sets a timer.
            unsafe { libc::alarm(GRACE) };
        }
        return;
    }
    // SAFETY: the kernel passes the information to a handler with SA_SIGINFO.
    end_run(signal, unsafe { (*information).si_addr() }.addr());
}

extern "C" fn stop_waiting(_: c_int, _: *mut libc::siginfo_t, _: *mut c_void) {
    if ferrocob_files::indexed::is_building() {
        // SAFETY: it only sets a timer.
        unsafe { libc::alarm(GRACE) };
    } else {
        deliver_pending();
    }
}

/// Ends the run if a signal is waiting for that.
#[inline]
pub fn deliver_pending() {
    if let signal @ 1.. = PENDING.load(Ordering::Relaxed) {
        end_run(signal, 0);
    }
}

#[cold]
fn end_run(signal: c_int, address: usize) -> ! {
    if !IS_ENDING.swap(true, Ordering::Relaxed) {
        PENDING.store(0, Ordering::Relaxed);
        set_action(libc::SIGALRM, libc::SIG_DFL, false);
        // SAFETY: it only sets a timer.
        unsafe { libc::alarm(LAST_RESORT) };
        let units = [Thread::attached().map(|thread| thread.unit), lifecycle::main_unit()];
        units.into_iter().flatten().for_each(|unit| _ = unit.files.close_all());
        multitask::close_enclosing_units();
        screen::terminal::leave();
        stdio::finish();
        if signal != libc::SIGPIPE {
            let message =
                format!("\nlibcob: {}error: {}\n{}", error::place(), describe(signal, address), error::call_chain());
            stdio::write_error(message.as_bytes());
        }
    }
    die_of(signal)
}

fn describe(signal: c_int, address: usize) -> String {
    let name = REQUESTS.iter().chain(&FAULTS).find(|&&(known, _)| known == signal).map_or("", |(_, name)| name);
    let thread = Thread::attached();
    let is_access = matches!(signal, libc::SIGSEGV | libc::SIGBUS);
    let cause = match signal {
        libc::SIGSEGV if thread.is_some_and(|thread| thread.is_near_stack_bottom(address)) => {
            "stack overflow, perhaps from runaway recursion"
        }
        _ if is_access => "attempt to reference invalid memory address",
        libc::SIGFPE => "fatal arithmetic error",
        _ => "caught signal",
    };
    match thread.and_then(Thread::program).filter(|program| program.has(flag::MICRO_FOCUS_CALLS)) {
        Some(program) => {
            let error = if is_access {
                "114, attempt to access item beyond bounds of memory"
            } else {
                "115, unexpected signal"
            };
            format!("run-time system error {error}, in {}: {cause} (signal {name})", lossy(program.name()))
        }
        None => format!("{cause} (signal {name})"),
    }
}

/// Ends the process so that its parent sees the signal.
pub fn die_of(signal: c_int) -> ! {
    set_action(signal, libc::SIG_DFL, false);
    // SAFETY: the set is plain data, and ending the process is always sound.
    unsafe {
        let mut set = std::mem::zeroed();
        libc::sigaddset(&mut set, signal);
        libc::pthread_sigmask(libc::SIG_UNBLOCK, &set, std::ptr::null_mut());
        libc::raise(signal);
        libc::_exit(signal)
    }
}
