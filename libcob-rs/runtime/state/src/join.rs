//! How a thread that C has started comes to be part of a run unit.

use crate::thread::Thread;
use crate::{error, lifecycle, scheduler};

impl Thread {
    /// The thread that is running. A C thread that has no run unit of its own joins that of the process.
    #[inline]
    pub fn current() -> &'static Thread {
        Self::attached().unwrap_or_else(Self::join_process)
    }

    #[cold]
    fn join_process() -> &'static Thread {
        match lifecycle::main_unit() {
            Some(unit) => Thread::start(unit, scheduler::FIRST),
            None => error::fatal(format_args!("cob_init() has not been called")),
        }
    }
}
