//! The files of a run unit, and the closing of those that programs leave open.

use std::cell::RefCell;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering, compiler_fence};

use ferrocob_abi::program::Instance;
use ferrocob_files::FileStatus;

use super::State;
use crate::operand::lossy;
use crate::{error, signal, stdio};

#[derive(Default)]
pub struct OpenFiles {
    /// Each comes from a box, and is the `connector` of its file.
    states: RefCell<Vec<*mut State>>,
    /// The file that is in the middle of a statement, which a signal must not interrupt.
    busy: AtomicPtr<State>,
}

impl OpenFiles {
    pub(super) fn add(&self, state: State) -> *mut State {
        let state = Box::into_raw(Box::new(state));
        self.guard(state, || self.states.borrow_mut().push(state));
        state
    }

    pub(super) fn find(&self, is_meant: impl Fn(&State) -> bool) -> Option<*mut State> {
        // SAFETY: the list owns its states.
        self.states.borrow().iter().copied().find(|&state| is_meant(unsafe { &*state }))
    }

    pub fn is_busy(&self) -> bool {
        !self.busy.load(Ordering::Relaxed).is_null()
    }

    /// Holds back the signals that end the run until `work` on a file is done.
    #[inline(always)]
    pub(super) fn guard<T>(&self, state: *mut State, work: impl FnOnce() -> T) -> T {
        self.busy.store(state, Ordering::Relaxed);
        compiler_fence(Ordering::SeqCst);
        let result = work();
        compiler_fence(Ordering::SeqCst);
        self.busy.store(null_mut(), Ordering::Relaxed);
        signal::deliver_pending();
        result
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
        self.for_each(close_implicitly)
    }

    /// Before another process is started, which may read the files. A failure is left for the next statement to report.
    pub fn flush(&self) {
        stdio::flush();
        self.for_each(|state| state.connector.flush().or(Ok(())));
    }

    /// COMMIT has no status to give, so a failure ends the run.
    pub fn commit(&self) {
        if !self.for_each(|state| state.connector.unlock()) {
            error::fatal(format_args!("COMMIT failed"));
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
        if self.find(&is_meant).is_none() {
            return;
        }
        let is_complete = self.for_each(|state| if is_meant(state) { close_implicitly(state) } else { Ok(()) });
        // SAFETY: each state comes from a box, and its file is still there.
        unsafe {
            for state in self.states.borrow_mut().extract_if(.., |state| is_meant(&**state)) {
                if let Some(file) = Box::from_raw(state).file.as_mut() {
                    file.connector = null_mut();
                }
            }
        }
        if !is_complete {
            stdio::flush();
            // Neither CANCEL nor the end of a thread has a status to give.
            self.close_all();
            std::process::exit(1);
        }
    }
}

fn close_implicitly(state: &mut State) -> Result<(), FileStatus> {
    state.sorter = None;
    if state.connector.mode().is_none() {
        return Ok(());
    }
    let closed = state.connector.close(false);
    error::warn(format_args!("implicit CLOSE of {} ('{}')", lossy(&state.name), lossy(&state.assigned)));
    closed
}

fn report_loss(state: &State, status: FileStatus) {
    let (name, assigned) = (lossy(&state.name), lossy(&state.assigned));
    let message = format!("libcob: error: records written to {name} ('{assigned}') were lost: {status}\n");
    stdio::write_error(message.as_bytes());
}
