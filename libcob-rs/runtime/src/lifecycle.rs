//! Starting the runtime, and ending a run.

use std::ffi::{c_char, c_void};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use crate::file::open_files;
use crate::operand::{c_bytes, slice};
use crate::program::{self, Successor, loader};
use crate::run_unit::RunUnit;
use crate::thread::Thread;
use crate::{config, multitask, screen, signal, stdio};

static MAIN_UNIT: OnceLock<&'static RunUnit> = OnceLock::new();
/// False before `cob_init` and after `cob_tidy`.
static IS_STARTED: AtomicBool = AtomicBool::new(false);
/// The process whose files these are. A child that was made without the handlers of `fork` must leave them alone.
static PROCESS: AtomicU32 = AtomicU32::new(0);

/// The run unit of the process, once the runtime is started.
pub fn main_unit() -> Option<&'static RunUnit> {
    MAIN_UNIT.get().copied().filter(|_| IS_STARTED.load(Ordering::Acquire))
}

/// Starts the runtime, unless it is running.
///
/// # Safety
/// `argv` is null, or has `argc` strings.
pub unsafe fn start(argc: i32, argv: *const *const c_char) -> &'static Thread {
    if main_unit().is_some() {
        return Thread::current();
    }
    // SAFETY: the caller's promise.
    let arguments = unsafe { slice(argv, argc.max(0) as usize).iter().map(|&argument| c_bytes(argument).to_vec()) };
    MAIN_UNIT.get_or_init(|| {
        crate::text::detect_processor();
        stdio::occupy_closed_streams();
        config::load();
        signal::install();
        PROCESS.store(std::process::id(), Ordering::Relaxed);
        // SAFETY: the library is never unloaded.
        unsafe {
            libc::atexit(close_files_at_exit);
            libc::pthread_atfork(Some(prepare_fork), None, Some(begin_child));
        }
        RunUnit::new(arguments.collect())
    });
    IS_STARTED.store(true, Ordering::Release);
    let thread = Thread::current();
    loader::preload();
    thread
}

/// The parent may end without closing anything, as one that starts a daemon does.
extern "C" fn prepare_fork() {
    Thread::attached().inspect(|thread| thread.unit.files.flush());
}

extern "C" fn begin_child() {
    PROCESS.store(std::process::id(), Ordering::Relaxed);
    signal::forget_pending();
    // SAFETY: `fork` calls this in the child.
    unsafe {
        stdio::disown();
        open_files::disown_all();
    }
}

/// For a C program that ends without `cob_tidy`.
extern "C" fn close_files_at_exit() {
    screen::terminal::leave();
    stdio::flush();
    if let Some(unit) = main_unit()
        && PROCESS.load(Ordering::Relaxed) == std::process::id()
        && !unit.files.close_all()
    {
        stdio::flush();
        // SAFETY: ending the process is always sound.
        unsafe { libc::_exit(1) };
    }
}

/// Runs the exit procedures and closes the files. Returns whether everything that was written has been stored.
pub fn wind_up(thread: &Thread) -> bool {
    // A procedure may ask about itself and the others, and remove them.
    let next = || {
        let mut procedures = thread.unit.exit_procedures.borrow_mut();
        let procedure = procedures.iter_mut().rfind(|procedure| !procedure.has_run)?;
        procedure.has_run = true;
        Some(procedure.function)
    };
    while let Some(function) = next() {
        thread.unit.call_procedure(thread, function, &[]);
    }
    thread.unit.exit_procedures.take();
    thread.unit.files.close_all() & stdio::finish()
}

/// `cob_tidy`: ends the run unit of the process, but not the process.
pub fn tidy(thread: &'static Thread) -> bool {
    let is_complete = wind_up(thread);
    if thread.top().is_null() {
        multitask::end_other_threads(thread);
        thread.unit.clear(thread);
        if main_unit().is_some_and(|main| std::ptr::eq(main, thread.unit)) {
            screen::finish();
            IS_STARTED.store(false, Ordering::Release);
        }
        // SAFETY: no program is active, so nothing refers to the thread.
        unsafe { thread.finish(None) };
    }
    is_complete
}

/// STOP RUN.
pub fn stop_run(status: i32) -> ! {
    let Some(thread) = Thread::attached() else { exit(status) };
    let status = if wind_up(thread) || status != 0 { status } else { 1 };
    if thread.unit.scheduler.is_enclosed() {
        program::leave(thread, Successor::Stop(status));
    }
    exit(status)
}

/// Ends the process, with the files of every run unit on this thread closed.
pub fn exit(status: i32) -> ! {
    screen::finish();
    let is_complete = multitask::close_enclosing_units() & main_unit().is_none_or(|unit| unit.files.close_all());
    // SAFETY: ending the process is always sound.
    unsafe { libc::exit(if is_complete || status != 0 { status } else { 1 }) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_main(argc: i32, argv: *const *const c_char, entry: *const c_void) {
    stop_run(unsafe { start(argc, argv).call_described(entry, &[]) });
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_stop_run(status: i32) {
    stop_run(status);
}
