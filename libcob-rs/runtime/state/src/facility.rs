//! What the facilities above have registered, through which a run ends without this floor knowing them.

use std::sync::OnceLock;

use ferrocob_abi::program::Instance;

use crate::run_unit::RunUnit;
use crate::thread::Thread;

static REGISTERED: OnceLock<&'static [&'static dyn Facility]> = OnceLock::new();

/// What a dump says of a file.
pub struct FileCondition {
    pub is_open: bool,
    pub status: [u8; 2],
}

/// The events in the life of a run. A facility implements those that concern it.
pub trait Facility: Sync {
    /// Before another process or run unit starts, which may read what was written.
    fn flush(&self, _: &RunUnit) {}

    /// The run unit is about to be closed because of an error.
    fn fail(&self, _: &RunUnit) {}

    /// The run unit is ending. False, after a message, if data was lost.
    fn close(&self, _: &RunUnit) -> bool {
        true
    }

    /// An instance of a program is being cancelled.
    fn cancel(&self, _: &RunUnit, _: *mut Instance) {}

    /// None of the thread's programs is active, and their data is to be freed.
    fn end_thread(&self, _: &Thread) {}

    /// The thread's run unit goes back to its initial state.
    fn clear(&self, _: &Thread) {}

    /// The last chance to ask the user for anything.
    fn end_process(&self) {}

    /// Nothing if no file with this name after SELECT has been used.
    fn file_condition(&self, _: &RunUnit, _name: &[u8]) -> Option<FileCondition> {
        None
    }

    /// Lets go of what belongs to the parent.
    ///
    /// # Safety
    /// This is a child that has just been forked.
    unsafe fn disown(&self) {}

    // A signal handler calls the methods from here on, so they may not allocate, take a lock or read the environment.

    /// Whether the run unit is in a statement that a signal has to wait for.
    fn is_busy(&self, _: &RunUnit) -> bool {
        false
    }

    /// The same for every run unit but one.
    fn is_any_busy(&self, _except: Option<&RunUnit>) -> bool {
        false
    }

    /// Whether such a statement is only waiting for the disk.
    fn is_saving(&self) -> bool {
        false
    }

    /// Hands what every run unit has written to the disk.
    fn save_in_handler(&self) {}

    /// The same for pipes and devices, which may never take it.
    fn write_devices_in_handler(&self) {}

    /// Before a message, or the end of the process.
    fn restore_terminal(&self) {}
}

/// They learn of each event in this order. Only the first call counts.
pub fn register(facilities: &'static [&'static dyn Facility]) {
    REGISTERED.get_or_init(|| facilities);
}

#[inline]
pub fn all() -> impl Iterator<Item = &'static dyn Facility> {
    REGISTERED.get().copied().unwrap_or_default().iter().copied()
}

/// Closes the files of a run unit. False, after a message, if data was lost.
pub fn close(unit: &RunUnit) -> bool {
    all().filter(|facility| !facility.close(unit)).count() == 0
}
