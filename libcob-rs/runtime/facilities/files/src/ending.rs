//! The files' part in the end of a program, a run unit or the process.

use ferrocob_abi::program::Instance;
use ferrocob_files::Holding;
use ferrocob_state::facility::{Facility, FileCondition};
use ferrocob_state::run_unit::RunUnit;
use ferrocob_state::thread::Thread;

use crate::open_files;
use crate::open_files::{OpenFiles, State};

pub struct Files;

/// Nothing if the run unit has used no file. Unlike [`OpenFiles::of`], a signal handler may call this.
fn used(unit: &RunUnit) -> Option<&OpenFiles> {
    unit.attachments.find()
}

impl Facility for Files {
    fn flush(&self, unit: &RunUnit) {
        used(unit).into_iter().for_each(OpenFiles::flush);
    }

    fn close(&self, unit: &RunUnit) -> bool {
        used(unit).is_none_or(OpenFiles::close_all)
    }

    fn cancel(&self, unit: &RunUnit, instance: *mut Instance) {
        used(unit).inspect(|files| files.forget_those_of(instance));
    }

    fn clear(&self, thread: &Thread) {
        used(thread.unit).into_iter().for_each(OpenFiles::forget_all);
    }

    fn file_condition(&self, unit: &RunUnit, name: &[u8]) -> Option<FileCondition> {
        let files = used(unit)?;
        let named = |state: &State| state.name == name && !state.file.is_null();
        let state =
            files.find(|state| named(state) && state.connector.mode().is_some()).or_else(|| files.find(named))?;
        // SAFETY: the list owns the state, and a file is forgotten before its program's data goes.
        Some(unsafe { FileCondition { is_open: (*state).connector.mode().is_some(), status: (*(*state).file).status } })
    }

    unsafe fn disown(&self) {
        // SAFETY: the caller's promise.
        unsafe { open_files::disown_all() };
    }

    fn is_busy(&self, unit: &RunUnit) -> bool {
        used(unit).is_some_and(OpenFiles::is_busy)
    }

    fn is_any_busy(&self, except: Option<&RunUnit>) -> bool {
        open_files::is_any_busy(except.and_then(used))
    }

    fn is_saving(&self) -> bool {
        ferrocob_files::indexed::is_saving()
    }

    fn save_in_handler(&self) {
        open_files::complete_all(Holding::Buffer);
        open_files::complete_all(Holding::Store);
    }

    fn write_devices_in_handler(&self) {
        open_files::complete_all(Holding::DeviceBuffer);
    }
}
