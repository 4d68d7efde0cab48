//! `-fstack-extended`: the PERFORM statements that are under way, for a stack trace.

use std::cell::RefCell;

use ferrocob_abi::program::{Frame, Location, Program};

use crate::thread::Thread;

/// From the outermost in. Those of a finished activation are dropped when its place is next used.
#[derive(Default)]
pub struct Performs(RefCell<Vec<Perform>>);

#[derive(PartialEq)]
struct Perform {
    frame: *const Frame,
    program: *const Program,
    location: *const Location,
}

impl Perform {
    fn running(thread: &Thread) -> Perform {
        Perform {
            frame: thread.top(),
            program: thread.program().map_or(std::ptr::null(), |program| program.address()),
            location: thread.location().map_or(std::ptr::null(), std::ptr::from_ref),
        }
    }
}

pub fn forget(thread: &Thread) {
    thread.attachments.get::<Performs>().0.borrow_mut().retain(|perform| perform.frame != thread.top());
}

/// A PERFORM that GO TO has left may come again any number of times, so it takes its own earlier place.
pub fn enter(thread: &Thread) {
    leave(thread);
    thread.attachments.get::<Performs>().0.borrow_mut().push(Perform::running(thread));
}

pub fn leave(thread: &Thread) {
    let mut performs = thread.attachments.get::<Performs>().0.borrow_mut();
    let running = Perform::running(thread);
    if let Some(index) = performs.iter().rposition(|perform| *perform == running) {
        performs.truncate(index);
    }
}

/// Shows each of an active frame's, from the innermost out. It allocates nothing.
pub(crate) fn show_each(
    thread: &Thread,
    frame: &Frame,
    show: impl FnMut(&Location) -> std::fmt::Result,
) -> std::fmt::Result {
    let Some(Ok(performs)) = thread.attachments.find::<Performs>().map(|performs| performs.0.try_borrow()) else {
        return Ok(());
    };
    let own =
        performs.iter().rev().filter(|perform| std::ptr::eq(perform.frame, frame) && perform.program == frame.program);
    // SAFETY: a location is a constant of that program, which is active.
    own.filter_map(|perform| unsafe { perform.location.as_ref() }).try_for_each(show)
}
