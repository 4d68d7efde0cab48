//! Starting the runtime, and what it asks the C library to call at `exit` and `fork`.

use std::sync::atomic::{AtomicU32, Ordering};

use ferrocob_os::{signal, stdio};

use crate::facility::Facility;
use crate::run_unit::RunUnit;
use crate::thread::Thread;
use crate::{config, facility, lifecycle, signal_ending};

/// The process whose files these are. A child that was made without the handlers of `fork` must leave them alone.
static PROCESS: AtomicU32 = AtomicU32::new(0);

/// Starts the run unit of the process, with the words of its command line. After `cob_tidy` it keeps those that it had.
pub fn start(words: Vec<Vec<u8>>) -> &'static Thread {
    lifecycle::begin(|| {
        stdio::occupy_closed_streams();
        if !config::load() {
            std::process::exit(1);
        }
        signal_ending::install();
        PROCESS.store(std::process::id(), Ordering::Relaxed);
        // SAFETY: the library is never unloaded.
        unsafe {
            libc::atexit(close_files_at_exit);
            libc::pthread_atfork(Some(prepare_fork), None, Some(begin_child));
        }
        RunUnit::new(words)
    });
    Thread::current()
}

/// Without a system call.
pub fn process_id() -> u32 {
    PROCESS.load(Ordering::Relaxed)
}

/// Flushes before a fork, since the parent may then end without closing anything, as one that starts a daemon does.
extern "C" fn prepare_fork() {
    Thread::attached().inspect(|thread| lifecycle::flush(thread.unit));
}

extern "C" fn begin_child() {
    PROCESS.store(std::process::id(), Ordering::Relaxed);
    signal::forget_pending();
    // SAFETY: `fork` calls this in the child.
    unsafe {
        stdio::disown();
        facility::all().for_each(|facility| facility.disown());
    }
}

/// For a C program that ends without `cob_tidy`.
extern "C" fn close_files_at_exit() {
    facility::all().for_each(Facility::restore_terminal);
    stdio::flush();
    if let Some(unit) = lifecycle::main_unit()
        && PROCESS.load(Ordering::Relaxed) == std::process::id()
        && !facility::close(unit)
    {
        stdio::flush();
        // SAFETY: ending the process is always sound.
        unsafe { libc::_exit(1) };
    }
}
