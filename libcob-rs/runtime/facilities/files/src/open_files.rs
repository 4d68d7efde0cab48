//! The files of a run unit, and what becomes of those that are open when it ends, forks or gets a signal.

use std::cell::{Cell, RefCell};
use std::fmt::Write;
use std::path::PathBuf;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering, compiler_fence};
use std::time::Duration;

use ferrocob_abi::file as abi;
use ferrocob_abi::program::Instance;
use ferrocob_files::sort::Sorter;
use ferrocob_files::{Connector, FileStatus, Holding};
use ferrocob_os::exclusive::Exclusive;
use ferrocob_os::raw::{Shown, lossy};
use ferrocob_os::{signal, stdio};
use ferrocob_state::error;
use ferrocob_state::run_unit::RunUnit;

use crate::fcd::Control;
use crate::view::View;
use crate::view::first::FirstView;

/// The files of each run unit that has used any.
static LISTED: Exclusive<Vec<Listed>> = Exclusive::new(Vec::new());

struct Listed(&'static OpenFiles);

// SAFETY: another thread looks only at `busy`, until a signal has stopped the run unit or a fork has left it behind.
unsafe impl Send for Listed {}

#[derive(Default)]
pub struct OpenFiles {
    /// Each comes from a box, and is the `connector` of its file.
    states: RefCell<Vec<*mut State>>,
    /// The file that is in the middle of a statement, which a signal must not interrupt.
    busy: AtomicPtr<State>,
    is_listed: Cell<bool>,
}

/// What the runtime keeps for a file that has been used.
pub struct State {
    pub(crate) connector: Connector,
    pub(crate) control: Option<Box<Control>>,
    pub(crate) view: Option<Box<View>>,
    pub(crate) first_view: Option<Box<FirstView>>,
    pub(crate) sorter: Option<Sorter>,
    /// Whether a SORT has lost records.
    pub(crate) has_sort_failed: bool,
    /// The program's own, which may be gone by the end of the process. Null for a file that only EXTFH knows.
    pub(crate) file: *mut abi::File,
    pub(crate) files: &'static OpenFiles,
    /// The instance whose CANCEL closes the file, or null.
    pub(crate) owner: *mut Instance,
    /// The name after SELECT, and the one that was assigned.
    pub(crate) name: Vec<u8>,
    pub(crate) assigned: Vec<u8>,
    /// What that stood for at the latest OPEN.
    pub(crate) path: Option<PathBuf>,
    pub(crate) failed_verb: &'static str,
    pub(crate) retry: Option<Retry>,
}

impl State {
    /// The name in the ASSIGN clause, without the password of a URL.
    pub(crate) fn shown_assignment(&self) -> String {
        ferrocob_files::shown_name(lossy(&self.assigned).as_ref()).display().to_string()
    }

    pub(crate) fn new(files: &'static OpenFiles, name: &[u8]) -> State {
        State {
            connector: Connector::default(),
            control: None,
            sorter: None,
            has_sort_failed: false,
            file: null_mut(),
            files,
            owner: null_mut(),
            name: name.to_vec(),
            assigned: Vec::new(),
            path: None,
            failed_verb: "SORT",
            retry: None,
            view: None,
            first_view: None,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Retry {
    Times(u64),
    For(Duration),
}

/// Whether a run unit, `except` that one, is in the middle of a file statement.
pub fn is_any_busy(except: Option<&OpenFiles>) -> bool {
    let is_busy = |Listed(files): &Listed| files.is_busy() && except.is_none_or(|own| !std::ptr::eq(own, *files));
    LISTED.try_enter().is_none_or(|listed| listed.iter().any(is_busy))
}

/// For a signal that ends the run: completes the files of every run unit that hold records in this way.
pub fn complete_all(holding: Holding) {
    for Listed(files) in LISTED.enter().iter().flat_map(|listed| listed.iter()) {
        for (state, is_interrupted) in files.abandoned() {
            let outcome = match state.connector.holding() {
                found if found != Some(holding) => continue,
                Some(Holding::Store) if is_interrupted => continue,
                _ => state.connector.finish_in_handler(),
            };
            outcome.unwrap_or_else(|status| report_loss(state, status));
        }
    }
}

/// Lets go of the parent's files.
///
/// # Safety
/// This is a child that has just been forked.
pub unsafe fn disown_all() {
    // SAFETY: the caller's promise.
    for Listed(files) in unsafe { LISTED.take_from_others() }.iter().flat_map(|listed| listed.iter()) {
        for (state, is_interrupted) in files.abandoned() {
            if is_interrupted {
                std::mem::forget(std::mem::take(&mut state.connector));
            } else {
                state.connector.disown();
            }
            // The temporary file is the parent's, so the sort fails in a child that goes on with it.
            if state.sorter.take_if(|sorter| sorter.is_spilling()).is_some() {
                state.has_sort_failed = true;
            }
        }
        files.busy.store(null_mut(), Ordering::Relaxed);
    }
}

impl OpenFiles {
    pub fn of(unit: &RunUnit) -> &OpenFiles {
        unit.attachments.get()
    }

    pub(super) fn add(&'static self, state: State) -> *mut State {
        let state = Box::into_raw(Box::new(state));
        if !self.is_listed.replace(true) {
            LISTED.enter().iter_mut().for_each(|listed| listed.push(Listed(self)));
        }
        self.guard(state, || self.states.borrow_mut().push(state));
        state
    }

    pub(super) fn find(&self, is_meant: impl Fn(&State) -> bool) -> Option<*mut State> {
        // SAFETY: the list owns its states.
        self.states.borrow().iter().copied().find(|&state| is_meant(unsafe { &*state }))
    }

    /// Each file of a run unit that will not run again, and whether it was in the middle of a statement.
    fn abandoned(&self) -> impl Iterator<Item = (&mut State, bool)> {
        // SAFETY: the list owns its states, and whatever was using them is not resumed.
        let states = unsafe { self.states.try_borrow_unguarded() }.into_iter().flatten();
        states.map(|&state| (unsafe { &mut *state }, state == self.busy.load(Ordering::Relaxed)))
    }

    pub fn is_busy(&self) -> bool {
        !self.busy.load(Ordering::Acquire).is_null()
    }

    /// Holds back the signals that end the run until `work` on a file is done.
    #[inline(always)]
    pub(super) fn guard<T>(&self, state: *mut State, work: impl FnOnce() -> T) -> T {
        self.busy.store(state, Ordering::Relaxed);
        compiler_fence(Ordering::SeqCst);
        // A handler on another thread may have found this one idle and be saving the files, so no work may begin.
        if signal::is_pending() {
            self.let_signal_in();
        }
        let result = work();
        self.let_signal_in();
        result
    }

    #[inline(always)]
    fn let_signal_in(&self) {
        self.busy.store(null_mut(), Ordering::Release);
        compiler_fence(Ordering::SeqCst);
        signal::deliver_pending();
    }

    /// Does something to each file but one that a signal has interrupted. False, after a message, if any lost data.
    fn for_each(&self, action: impl Fn(&mut State) -> Result<(), FileStatus>) -> bool {
        let interrupted = self.busy.load(Ordering::Relaxed);
        let Ok(states) = self.states.try_borrow() else { return false };
        let fails = |&&state: &&*mut State| {
            // SAFETY: the list owns its states, and no statement is using this one.
            let outcome = self.guard(state, || action(unsafe { &mut *state }));
            outcome.inspect_err(|&status| report_loss(unsafe { &*state }, status)).is_err()
        };
        let failures = states.iter().filter(|&&state| state != interrupted).filter(fails).count();
        self.busy.store(interrupted, Ordering::Relaxed);
        failures == 0
    }

    /// At the end of a run. False, after a message, if a file could not be completed.
    pub fn close_all(&self) -> bool {
        // A handler in C may be ending the run in the middle of a statement.
        // SAFETY: the list owns the state, and that statement is not resumed.
        let interrupted = unsafe { self.busy.load(Ordering::Relaxed).as_mut() };
        let interrupted = interrupted.map(|state| &mut state.connector);
        let is_finished =
            |file: &mut Connector| file.holding() == Some(Holding::Store) || file.finish_in_handler().is_ok();
        interrupted.is_none_or(is_finished) & self.for_each(close_implicitly)
    }

    /// Before another process is started, which may read the files. A failure is left for the next statement to report.
    pub fn flush(&self) {
        stdio::flush();
        self.for_each(|state| state.connector.flush().or(Ok(())));
    }

    /// Before a wait, and before an OPEN, which may be of a file that another connector is writing.
    pub fn flush_buffers(&self) {
        stdio::flush();
        self.for_each(|state| match state.connector.holding() {
            Some(Holding::Buffer) => state.connector.flush().or(Ok(())),
            _ => Ok(()),
        });
    }

    /// COMMIT has no status to give, so a failure ends the run.
    pub fn commit(&self) {
        stdio::flush();
        if !self.for_each(|state| state.connector.commit()) {
            error::fatal(format_args!("COMMIT failed"));
        }
    }

    /// It undoes nothing, and releases the record locks.
    pub fn roll_back(&self) {
        if !self.for_each(|state| state.connector.unlock()) {
            error::fatal(format_args!("ROLLBACK failed"));
        }
    }

    /// CANCEL.
    #[inline]
    pub fn forget_those_of(&self, owner: *mut Instance) {
        self.forget(|state| state.owner == owner);
    }

    pub fn forget_all(&self) {
        self.forget(|_| true);
    }

    /// Closes some files, and leaves them as if they had never been used.
    pub(super) fn forget(&self, is_meant: impl Fn(&State) -> bool) {
        let Some(first) = self.find(&is_meant) else { return };
        let is_complete = self.for_each(|state| if is_meant(state) { close_implicitly(state) } else { Ok(()) });
        // SAFETY: each state comes from a box, and its file is still there.
        self.guard(first, || unsafe {
            for state in self.states.borrow_mut().extract_if(.., |state| is_meant(&**state)) {
                if let Some(file) = Box::from_raw(state).file.as_mut() {
                    file.connector = null_mut();
                }
            }
        });
        if !is_complete {
            stdio::flush();
            // Neither CANCEL nor the end of a thread has a status to give.
            self.close_all();
            std::process::exit(1);
        }
    }
}

impl Drop for OpenFiles {
    fn drop(&mut self) {
        let is_other = |Listed(files): &Listed| !std::ptr::eq(*files, self);
        LISTED.enter().iter_mut().for_each(|listed| listed.retain(is_other));
        signal::deliver_pending();
    }
}

fn close_implicitly(state: &mut State) -> Result<(), FileStatus> {
    state.sorter = None;
    if state.connector.mode().is_none() {
        return Ok(());
    }
    let is_own = !state.connector.is_inherited();
    let closed = state.connector.close(false);
    if is_own {
        error::warn(format_args!("implicit CLOSE of {} ('{}')", lossy(&state.name), state.shown_assignment()));
    }
    closed
}

fn report_loss(state: &State, status: FileStatus) {
    if !signal::is_ending() {
        stdio::flush();
    }
    let name = Shown(&state.name);
    let assigned = Shown(&state.assigned);
    _ = writeln!(stdio::StandardError, "libcob: error: records written to {name} ('{assigned}') were lost: {status}");
}
