//! Signals that end the run. What was written and displayed is handed to the system first, exactly once.
//!
//! A file statement or a DISPLAY that is under way is allowed to finish, so the handler finds every buffer whole. It
//! allocates nothing, and calls only what POSIX lets a handler call.

use std::ffi::{c_int, c_void};
use std::sync::atomic::{AtomicI32, AtomicUsize, Ordering};
use std::sync::{Once, OnceLock};

use crate::exclusive::this_thread;

/// The usual ways to end a run from outside.
const REQUESTS: [c_int; 7] =
    [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGPIPE, libc::SIGXCPU, libc::SIGABRT];
/// Returning from the handler of one of these, if the program itself caused it, would not get any further.
const FAULTS: [c_int; 6] = [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL, libc::SIGTRAP, libc::SIGSYS];
/// With the real-time signals, all the rest whose default is to end the process.
const OTHERS: [c_int; 8] = [
    libc::SIGUSR1,
    libc::SIGUSR2,
    libc::SIGALRM,
    libc::SIGVTALRM,
    libc::SIGPROF,
    libc::SIGIO,
    libc::SIGPWR,
    libc::SIGSTKFLT,
];
const HANDLER_STACK: usize = 256 * 1024;
/// The seconds that are given to a statement, and then to the last output, since either may be waiting for a reader.
pub const GRACE: u32 = 2;
/// The seconds after which the process ends even if completing its files has not.
const LAST_RESORT: u32 = 60;

/// The signal that is to end the run, or zero.
static PENDING: AtomicI32 = AtomicI32::new(0);
/// The thread that is ending it, or zero.
static ENDER: AtomicUsize = AtomicUsize::new(0);

type Handler = extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);

static ENDING: OnceLock<&'static dyn Ending> = OnceLock::new();

/// What the floors above have to do before the process ends. A handler calls each method, so none may allocate, take a
/// lock or read the environment.
pub trait Ending: Sync {
    /// Whether any thread is in work that the signal must wait for. That work calls [`deliver_pending`] at its end.
    fn is_busy(&self) -> bool;
    /// Whether the running thread's own run unit is in a file statement.
    fn is_in_statement(&self) -> bool;
    /// Whether work that has outlasted [`GRACE`] will end by itself, and is worth waiting for.
    fn is_saving(&self) -> bool;
    /// Hands what was written to the disk.
    fn save(&self);
    /// Writes what may have to wait for a reader. `address` is that of the access which failed, if one did.
    fn write_last_output(&self, signal: c_int, address: usize);
}

/// Handles each of the usual signals whose action is still the default.
pub fn install(ending: &'static dyn Ending, catches_faults: bool) {
    ENDING.get_or_init(|| ending);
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

    let faults = if catches_faults { &FAULTS[..] } else { &[] };
    REQUESTS.iter().chain(faults).for_each(|&signal| catch(signal, handle));
    // A write past the limit on file size then fails, and the program gets a status.
    catch(libc::SIGXFSZ, ignore);
}

/// Handles the rare signals too, now that there is something to lose.
pub fn catch_every_ending() {
    static CAUGHT: Once = Once::new();
    let real_time = libc::SIGRTMIN()..=libc::SIGRTMAX();
    CAUGHT.call_once(|| OTHERS.into_iter().chain(real_time).for_each(|signal| catch(signal, handle)));
}

/// Leaves alone a signal that is ignored or has a handler.
fn catch(signal: c_int, handler: Handler) {
    // SAFETY: the structure is plain data, which the call fills in.
    let is_default = unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_DFL
    };
    if is_default {
        set_action(signal, Some(handler));
    }
}

fn set_action(signal: c_int, handler: Option<Handler>) {
    // SAFETY: the structure is plain data, and the handler has the signature that the flags call for.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = handler.map_or(libc::SIG_DFL, |handler| handler as usize);
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_RESTART;
        libc::sigfillset(&mut action.sa_mask);
        libc::sigaction(signal, &action, std::ptr::null_mut());
    }
}

/// Unlike `SIG_IGN`, this is not inherited by other programs.
extern "C" fn ignore(_: c_int, _: *mut libc::siginfo_t, _: *mut c_void) {}

extern "C" fn handle(signal: c_int, information: *mut libc::siginfo_t, _: *mut c_void) {
    // SAFETY: the kernel passes the information to a handler with SA_SIGINFO.
    let is_sent = unsafe { (*information).si_code == libc::SI_USER };
    let address = unsafe { (*information).si_addr().addr() };
    let is_first = PENDING.compare_exchange(0, signal, Ordering::SeqCst, Ordering::SeqCst).is_ok();
    if !is_sent && (signal == libc::SIGABRT || FAULTS.contains(&signal)) {
        end_run(signal, address);
    }
    if is_first && !ENDING.get().is_some_and(|ending| ending.is_busy()) {
        end_run(signal, 0);
    }
    if is_first {
        after(GRACE, stop_waiting);
    }
}

fn after(seconds: u32, handler: Handler) {
    set_action(libc::SIGALRM, Some(handler));
    // SAFETY: it only sets a timer.
    unsafe { libc::alarm(seconds) };
}

extern "C" fn stop_waiting(_: c_int, _: *mut libc::siginfo_t, _: *mut c_void) {
    if ENDING.get().is_some_and(|ending| ending.is_saving()) {
        after(GRACE, stop_waiting);
    } else {
        end_run(PENDING.load(Ordering::Relaxed), 0);
    }
}

extern "C" fn give_up(_: c_int, _: *mut libc::siginfo_t, _: *mut c_void) {
    die_of(PENDING.load(Ordering::Relaxed));
}

#[inline]
pub fn is_pending() -> bool {
    PENDING.load(Ordering::Relaxed) != 0
}

/// Whether this is a signal's handler, or may be.
#[inline]
pub fn is_ending() -> bool {
    ENDER.load(Ordering::Relaxed) != 0
}

/// Ends the run if a signal is waiting for that, and not for a file statement of this run unit.
#[inline]
pub fn deliver_pending() {
    if is_pending() {
        deliver();
    }
}

#[cold]
fn deliver() {
    let is_in_statement = ENDING.get().is_some_and(|ending| ending.is_in_statement());
    if !is_in_statement && ENDER.load(Ordering::Relaxed) != this_thread() {
        end_run(PENDING.load(Ordering::Relaxed), 0);
    }
}

/// In a forked child, which is not to die of a signal that was meant for its parent.
pub fn forget_pending() {
    PENDING.store(0, Ordering::Relaxed);
    ENDER.store(0, Ordering::Relaxed);
}

#[cold]
fn end_run(signal: c_int, address: usize) -> ! {
    block_all_but(None);
    match ENDER.compare_exchange(0, this_thread(), Ordering::SeqCst, Ordering::SeqCst) {
        Ok(_) => {}
        Err(ender) if ender == this_thread() => die_of(signal),
        Err(_) => loop {
            pause(1000);
        },
    }
    after(LAST_RESORT, give_up);
    block_all_but(Some(libc::SIGALRM));
    if let Some(ending) = ENDING.get() {
        ending.save();
        after(GRACE, give_up);
        ending.write_last_output(signal, address);
    }
    die_of(signal)
}

pub fn pause(milliseconds: c_int) {
    // SAFETY: there is nothing to fill in.
    unsafe { libc::poll(std::ptr::null_mut(), 0, milliseconds) };
}

fn block_all_but(signal: Option<c_int>) {
    // SAFETY: the set is plain data.
    unsafe {
        let mut set = std::mem::zeroed();
        libc::sigfillset(&mut set);
        signal.inspect(|&signal| _ = libc::sigdelset(&mut set, signal));
        libc::pthread_sigmask(libc::SIG_SETMASK, &set, std::ptr::null_mut());
    }
}

/// Ends the process so that its parent sees the signal.
pub fn die_of(signal: c_int) -> ! {
    set_action(signal, None);
    block_all_but(Some(signal));
    // SAFETY: ending the process is always sound.
    unsafe {
        libc::raise(signal);
        libc::_exit(signal)
    }
}
