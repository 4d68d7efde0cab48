//! The run unit of the process, and how a run ends or gives way to its successor.

use std::ptr::null_mut;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use ferrocob_os::stdio;

use crate::command_line::CommandLine;
use crate::facility::Facility;
use crate::place::Place;
use crate::run_unit::{RunUnit, Successor};
use crate::thread::Thread;
use crate::{facility, scheduler};

static MAIN_UNIT: OnceLock<&'static RunUnit> = OnceLock::new();
/// False before `cob_init` and after `cob_tidy`.
static IS_STARTED: AtomicBool = AtomicBool::new(false);

/// The run unit of the process, once the runtime is started.
pub fn main_unit() -> Option<&'static RunUnit> {
    MAIN_UNIT.get().copied().filter(|_| IS_STARTED.load(Ordering::Acquire))
}

pub(crate) fn begin(first_time: impl FnOnce() -> &'static RunUnit) {
    MAIN_UNIT.get_or_init(first_time);
    IS_STARTED.store(true, Ordering::Release);
}

/// Before another process or run unit starts, which may read what was written.
pub fn flush(unit: &RunUnit) {
    stdio::flush();
    facility::all().for_each(|facility| facility.flush(unit));
}

/// Closes the files of the thread's run unit, cancels its programs and frees its storage. No program is active.
pub fn clear(thread: &Thread) {
    facility::all().for_each(|facility| facility.end_thread(thread));
    facility::all().for_each(|facility| facility.clear(thread));
    thread.unit.clear();
}

/// Frees the thread and its programs' data, and goes back to being `outer`.
///
/// # Safety
/// No reference to the thread is used again.
pub unsafe fn end_thread(thread: &'static Thread, outer: Option<&'static Thread>) {
    thread.abandon_frames(null_mut());
    facility::all().for_each(|facility| facility.end_thread(thread));
    // SAFETY: the caller's promise.
    unsafe { thread.free(outer) };
}

/// Closes the files of this run unit and of those that are waiting for it in CALL RUN. False if that lost anything.
fn close_enclosing_units() -> bool {
    let units = std::iter::successors(Thread::attached().map(|thread| thread.unit), |unit| unit.outer.get());
    units.filter(|unit| !facility::close(unit)).count() == 0
}

/// Tells the facilities of each run unit that an error is about to end.
pub fn announce_failure() {
    let unit = Thread::attached().map(|thread| thread.unit);
    let ends_all = unit.is_none_or(|unit| !unit.catches_errors());
    let enclosing = std::iter::successors(unit, |unit| unit.outer.get().filter(|_| ends_all));
    for unit in enclosing.chain(main_unit().filter(|_| ends_all)) {
        facility::all().for_each(|facility| facility.fail(unit));
    }
}

fn finish_output() -> bool {
    let is_complete = stdio::finish();
    if !is_complete {
        stdio::write_error(format!("libcob: {Place}error: standard output could not be written\n").as_bytes());
    }
    is_complete
}

/// Runs the exit procedures and closes the files. Returns whether everything that was written has been stored.
pub fn wind_up(thread: &Thread) -> bool {
    // The list is searched afresh each time, since a running procedure may query it and remove any entry.
    let next = || {
        let mut procedures = thread.unit.exit_procedures.borrow_mut();
        let procedure = procedures.iter_mut().rfind(|procedure| !procedure.has_run)?;
        procedure.has_run = true;
        Some(procedure.function)
    };
    while let Some(function) = next() {
        thread.call_procedure(function, &[]);
    }
    thread.unit.exit_procedures.take();
    facility::close(thread.unit) & finish_output()
}

/// `cob_tidy`: ends the run unit of the process, but not the process.
pub fn tidy(thread: &'static Thread) -> bool {
    let is_complete = wind_up(thread);
    if thread.top().is_null() {
        thread.unit.scheduler.end_others(thread.handle);
        clear(thread);
        if main_unit().is_some_and(|main| std::ptr::eq(main, thread.unit)) {
            facility::all().for_each(Facility::end_process);
            IS_STARTED.store(false, Ordering::Release);
        }
        // SAFETY: no program is active, so nothing refers to the thread.
        unsafe { end_thread(thread, None) };
    }
    is_complete
}

/// STOP RUN.
pub fn stop_run(status: i32) -> ! {
    let Some(thread) = Thread::attached() else { exit(status) };
    let status = if wind_up(thread) || status != 0 { status } else { 1 };
    if thread.unit.is_enclosed() {
        leave(thread, Successor::Stop(status));
    }
    exit(status)
}

/// Ends the process, with the files of every run unit on this thread closed.
pub fn exit(status: i32) -> ! {
    facility::all().for_each(Facility::end_process);
    let is_complete = close_enclosing_units() & main_unit().is_none_or(facility::close);
    // SAFETY: ending the process is always sound.
    unsafe { libc::exit(if is_complete || status != 0 { status } else { 1 }) }
}

/// Abandons every active program of the run unit, which has been wound up.
pub fn leave(thread: &'static Thread, successor: Successor) -> ! {
    thread.unit.successor.replace(Some(successor));
    if thread.handle != scheduler::FIRST {
        thread.unit.scheduler.stop_all();
    }
    if thread.is_enclosed() {
        // SAFETY: between here and the base lie only programs, and runtime functions that have let go of what they had.
        unsafe { thread.escape() }
    }
    // The abandoned programs' native frames stay on the stack. That happens only once, since `run_successors` encloses
    // each program that it starts, and later calls of this function escape to there.
    exit(run_successors(thread))
}

/// Runs main programs for as long as each names another, and gives the status of the last.
pub fn run_successors(thread: &'static Thread) -> i32 {
    let unit = thread.unit;
    loop {
        let successor = unit.successor.take();
        thread.unit.scheduler.end_others(thread.handle);
        thread.abandon_frames(null_mut());
        let program = match successor {
            Some(Successor::Start(program)) => program,
            Some(Successor::Stop(status)) => return status,
            None => return 0,
        };
        clear(thread);
        unit.switches.set(program.switches);
        if let Some(words) = program.command_line {
            unit.command_line.replace(CommandLine::new(words));
        }
        // SAFETY: the function is a program that was called with these arguments.
        thread.enclose(&mut || {
            stop_run(unsafe { thread.call_described(program.function, program.arguments.descriptors()) })
        });
    }
}
