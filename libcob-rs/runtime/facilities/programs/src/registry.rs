//! The programs that a run unit knows, and their instances.

use std::cell::RefCell;
use std::ffi::c_void;
use std::ptr::{null, null_mut};

use ferrocob_abi::program::Instance;
use ferrocob_state::facility;
use ferrocob_state::program::{Known, Program};
use ferrocob_state::run_unit::RunUnit;
use ferrocob_state::thread::Thread;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Registry {
    /// What CANCEL calls for each module that C has registered.
    pub(crate) cancellers: RefCell<FxHashMap<Vec<u8>, *const c_void>>,
    pub(crate) known: RefCell<FxHashMap<Vec<u8>, Known>>,
    /// Each comes from a box, and is the `state` of its instance.
    pub(crate) instances: RefCell<Vec<*mut Activated>>,
}

/// The runtime's record of an instance that has been entered.
pub struct Activated {
    pub instance: *mut Instance,
    pub program: Program,
    /// The instance of the outermost program.
    pub family: *mut Instance,
    pub unit: *const RunUnit,
    /// The thread that has this copy of a reentrant program. Any other program belongs to its whole run unit.
    pub owner: Option<*const Thread>,
}

impl Registry {
    pub(crate) fn of(unit: &RunUnit) -> &Registry {
        unit.attachments.get()
    }

    pub(crate) fn any(&self, predicate: impl Fn(&Activated) -> bool) -> bool {
        // SAFETY: the registry owns its records.
        self.instances.borrow().iter().any(|&activated| predicate(unsafe { &*activated }))
    }

    /// Cancels some instances and drops their records, after which another run unit may have them.
    pub(super) fn forget(&self, thread: &Thread, is_meant: impl Fn(&Activated) -> bool) {
        reset(thread, &is_meant);
        // SAFETY: each record comes from a box, and its instance outlives it.
        unsafe {
            for activated in self.instances.borrow_mut().extract_if(.., |activated| is_meant(&**activated)) {
                let instance = Box::from_raw(activated).instance;
                instance.write(Instance { ready: null(), initialized: 0, depth: 0, state: null_mut() });
            }
        }
    }

    /// Cancels every program. The names stay known, as the modules stay loaded.
    pub fn clear(&self, thread: &Thread) {
        self.forget(thread, |_| true);
    }
}

/// Closes the files of some instances, and has their next call put them in their initial state.
pub fn reset(thread: &Thread, is_meant: impl Fn(&Activated) -> bool) {
    for &activated in Registry::of(thread.unit).instances.borrow().iter() {
        // SAFETY: the registry owns its records, and an instance outlives its record.
        unsafe {
            let instance = (*activated).instance;
            if (*instance).initialized != 0 && is_meant(&*activated) {
                facility::all().for_each(|facility| facility.cancel(thread.unit, instance));
                (*instance).initialized = 0;
                (*instance).ready = null();
            }
        }
    }
}
