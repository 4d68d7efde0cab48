//! Control passing to C, which must find all that was displayed already out.
//!
//! Generated code comes here only while DISPLAY is holding output back.

use std::ffi::c_void;

use ferrocob_os::stdio;
use ferrocob_state::thread::Thread;

use crate::registry::Registry;
use crate::resolve;

#[inline]
pub fn hand_over(target: *const c_void) {
    let thread = Thread::current();
    let is_ours = Registry::of(thread.unit).known.borrow().iter().any(|(name, known)| {
        known.function == target && (known.program.is_some() || resolve::built_in(name) == Some(target))
    });
    stdio::note_transfer(is_ours);
}

#[inline]
pub fn hand_back(function: *const c_void) {
    let thread = Thread::current();
    stdio::note_transfer(
        thread.frames().next().is_some_and(|caller| !caller.program.is_null() && caller.target == function),
    );
}
