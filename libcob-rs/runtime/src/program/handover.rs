//! Control passing to C, which must find all that was displayed already out.
//!
//! Generated code comes here only while DISPLAY is holding output back.

use std::ffi::c_void;

use crate::thread::Thread;
use crate::{stdio, system};

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_hand_over(target: *const c_void) {
    let thread = Thread::current();
    let is_ours = thread.unit.programs.known.borrow().iter().any(|(name, known)| {
        known.function == target && (known.program.is_some() || system::find(name) == Some(target))
    });
    pass(thread, is_ours);
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_hand_back(function: *const c_void) {
    let thread = Thread::current();
    pass(thread, thread.frames().next().is_some_and(|caller| !caller.program.is_null() && caller.target == function));
}

fn pass(thread: &Thread, stays_in_cobol: bool) {
    if !thread.may_hold_output_on(stays_in_cobol) {
        stdio::flush();
    }
}
