//! EXEC SQL at run time: Db2's behaviour on SQLite and PostgreSQL.
//!
//! This is a shared library of its own, which the runtime loads for a run's first SQL statement. From the top:
//!
//! - `session` takes a statement apart (`host`), finds its connection and cursor, and fills the SQLCA (`status`).
//! - `connection` holds a unit of work, and `cursor` a position in a result.
//! - `translate` rewrites Db2's SQL for an engine. It knows the type of each expression, and so where the engine would
//!   round, pad or compare otherwise than Db2.
//! - `engine` runs the result.
//!
//! A host value is always bound, never written into a statement. A decimal never passes through a float.

mod address;
mod connection;
mod cursor;
mod datetime;
mod engine;
mod error;
mod host;
mod session;
mod status;
mod translate;
mod types;
mod value;

use std::ffi::c_void;

use ferrocob_abi::field::Field;
use ferrocob_abi::sql::{Library, Settings};

use crate::host::Item;
use crate::session::Session;

#[unsafe(export_name = "ferrocob_sql_library")]
pub static LIBRARY: Library = Library { begin, execute, end, message };

extern "C" fn begin() -> *mut c_void {
    Box::into_raw(Box::<Session>::default()).cast()
}

unsafe extern "C" fn execute(session: *mut c_void, settings: &Settings, operands: *const Field, count: usize) {
    // SAFETY: the runtime passes what `begin` gave, from one thread at a time, with descriptors that are good for the call.
    let (session, operands) = unsafe { (&mut *session.cast::<Session>(), Item::list(operands, count)) };
    session.serve(settings, operands);
}

unsafe extern "C" fn end(session: *mut c_void, commits: bool) -> bool {
    // SAFETY: as in `execute`.
    unsafe { &mut *session.cast::<Session>() }.end(commits)
}

unsafe extern "C" fn message(session: *mut c_void, length: &mut usize) -> *const u8 {
    // SAFETY: as in `execute`.
    let message = &unsafe { &*session.cast::<Session>() }.message;
    *length = message.len();
    message.as_ptr()
}
