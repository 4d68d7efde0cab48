//! The programs that a run unit knows, and their instances.

use std::cell::RefCell;
use std::ffi::c_void;
use std::ptr::{null, null_mut};

use ferrocob_abi::program::{self as abi, Instance};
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
    instances: RefCell<Vec<*mut Activated>>,
    /// For each program, the records of its instances and those of the programs that it contains.
    by_program: RefCell<FxHashMap<*const abi::Program, Vec<*mut Activated>>>,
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

    /// # Safety
    /// The record comes from a box, which the registry now owns.
    pub(crate) unsafe fn add(&self, activated: *mut Activated) {
        self.instances.borrow_mut().push(activated);
        // SAFETY: the caller's promise.
        for member in unsafe { (*activated).program }.lineage() {
            self.by_program.borrow_mut().entry(member.address()).or_default().push(activated);
        }
    }

    /// Visits the instances of a program and of those that it contains, however many others the run unit has.
    #[inline]
    pub(crate) fn within(&self, program: Program, mut visit: impl FnMut(&Activated)) {
        if let Some(records) = self.by_program.borrow().get(&program.address()) {
            // SAFETY: the registry owns its records.
            records.iter().for_each(|&activated| visit(unsafe { &*activated }));
        }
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
            self.by_program.borrow_mut().retain(|_, records| {
                records.retain(|&activated| !is_meant(&*activated));
                !records.is_empty()
            });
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

impl Activated {
    /// Closes the instance's files, and has its next call put it in its initial state.
    #[inline]
    pub fn reset(&self, thread: &Thread) {
        // SAFETY: an instance outlives its record.
        unsafe {
            if (*self.instance).initialized != 0 {
                facility::all().for_each(|facility| facility.cancel(thread.unit, self.instance));
                (*self.instance).initialized = 0;
                (*self.instance).ready = null();
            }
        }
    }
}

pub fn reset(thread: &Thread, is_meant: impl Fn(&Activated) -> bool) {
    // SAFETY: the registry owns its records.
    let record = |&activated: &*mut Activated| unsafe { &*activated };
    let instances = Registry::of(thread.unit).instances.borrow();
    instances.iter().map(record).filter(|activated| is_meant(activated)).for_each(|activated| activated.reset(thread));
}
