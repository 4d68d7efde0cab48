//! The last exception condition of a thread.

use ferrocob_abi::exception::Exception;

use crate::raised::{Condition, Raised};
use crate::thread::Thread;

pub fn raise(exception: Exception) {
    raise_condition(Condition::Known(exception), Vec::new());
}

pub fn raise_condition(condition: Condition, file: Vec<u8>) {
    let thread = Thread::current();
    let location = thread.visible_location().map_or(std::ptr::null(), std::ptr::from_ref);
    thread.exception.replace(Some(Raised { condition, program: thread.program(), location, remembered: None, file }));
    thread.watcher.get().inspect(|watcher| watcher(thread));
}

pub fn clear(thread: &Thread) {
    thread.exception.take();
    thread.watcher.get().inspect(|watcher| watcher(thread));
}

/// Zero if there is no last exception.
pub fn code(thread: &Thread) -> u16 {
    thread.exception.borrow().as_ref().map_or(0, Raised::code)
}
