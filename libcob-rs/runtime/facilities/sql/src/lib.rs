//! A run unit's SQL session. The work is done by a library of its own, which the first statement loads.

mod library;

use std::cell::Cell;
use std::ffi::c_void;
use std::sync::atomic::{AtomicU32, Ordering};

use ferrocob_abi::sql::Settings;
use ferrocob_state::facility::Facility;
use ferrocob_state::operand::Operand;
use ferrocob_state::run_unit::RunUnit;
use ferrocob_state::{config, error};

/// How many forks lie between the first process and this one.
static FORKS: AtomicU32 = AtomicU32::new(0);

#[derive(Default)]
struct Session {
    handle: Cell<Option<*mut c_void>>,
    /// [`FORKS`] when it began. A forked child leaves its parent's transaction alone.
    owner: Cell<u32>,
    has_failed: Cell<bool>,
}

impl Session {
    fn handle(&self) -> Option<*mut c_void> {
        self.handle.get().filter(|_| self.owner.get() == FORKS.load(Ordering::Relaxed))
    }
}

pub fn execute(unit: &RunUnit, operands: &[Operand]) {
    let library = library::get();
    let session = unit.attachments.get::<Session>();
    let handle = session.handle().unwrap_or_else(|| (library.begin)());
    session.handle.set(Some(handle));
    session.owner.set(FORKS.load(Ordering::Relaxed));
    // SAFETY: the session is live, and an operand is a valid descriptor.
    unsafe { (library.execute)(handle, &Settings { url, timeout }, operands.as_ptr().cast(), operands.len()) };
}

/// The whole text of the last error or warning, of which an SQLCA holds only the start.
pub fn last_message(unit: &RunUnit) -> Vec<u8> {
    let Some(handle) = unit.attachments.find::<Session>().and_then(Session::handle) else { return Vec::new() };
    let mut length = 0;
    // SAFETY: the session is live, and the text is copied before it is used again.
    unsafe {
        let text = (library::get().message)(handle, &mut length);
        std::slice::from_raw_parts(text, length).to_vec()
    }
}

unsafe extern "C" fn url(buffer: *mut u8, capacity: usize) -> usize {
    let url = config::SQL_URL.text().unwrap_or_default();
    // SAFETY: the caller has room for `capacity` bytes.
    unsafe { buffer.copy_from(url.as_ptr(), url.len().min(capacity)) };
    url.len()
}

extern "C" fn timeout() -> u32 {
    config::SQL_TIMEOUT.integer() as u32
}

/// A signal needs nothing done: each engine undoes the open transaction of a process that has died.
pub struct Sql;

impl Facility for Sql {
    fn fail(&self, unit: &RunUnit) {
        unit.attachments.get::<Session>().has_failed.set(true);
    }

    fn close(&self, unit: &RunUnit) -> bool {
        let Some(session) = unit.attachments.find::<Session>() else { return true };
        let commits = !session.has_failed.take();
        let Some(handle) = session.handle() else { return true };
        // SAFETY: the session is live. It stays so, without connections, for the run unit's next program.
        let is_complete = unsafe { (library::get().end)(handle, commits) };
        if !is_complete {
            let reason = last_message(unit);
            error::warn(format_args!("the last SQL changes are not committed: {}", String::from_utf8_lossy(&reason)));
        }
        is_complete
    }

    unsafe fn disown(&self) {
        FORKS.fetch_add(1, Ordering::Relaxed);
    }
}
