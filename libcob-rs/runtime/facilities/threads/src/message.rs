//! SEND, RECEIVE and WAIT.

use std::time::Duration;

use ferrocob_abi::operands::{Receive, Wait};
use ferrocob_state::multitask;
use ferrocob_state::operand::Operand;
use ferrocob_state::scheduler::{Handle, TaskState};
use ferrocob_state::thread::Thread;

/// Whom a statement is about.
#[derive(Clone, Copy)]
pub enum Source {
    Any,
    Last,
    Thread(Handle),
}

/// The values of STATUS IN.
const SUCCESS: &[u8] = b"00";
const TRUNCATED: &[u8] = b"04";
const NO_THREAD: &[u8] = b"10";
const TIMED_OUT: &[u8] = b"99";

impl Source {
    /// The thread with the handle, if the statement gives one.
    pub fn unless_named(self, handle: Operand) -> Source {
        handle.present().map_or(self, |handle| Source::Thread(handle.integer()))
    }

    fn handle(self, thread: &Thread) -> Option<Handle> {
        match self {
            Source::Any => None,
            Source::Last => thread.unit.scheduler.with_task(thread.handle, |task| task.last),
            Source::Thread(handle) => Some(handle),
        }
    }
}

/// A message for any thread goes to every other one.
pub fn send(thread: &Thread, message: Operand, destination: Source) {
    let scheduler = &thread.unit.scheduler;
    let destination = destination.handle(thread);
    scheduler.with_task(thread.handle, |_| ());
    for task in scheduler.tasks.borrow_mut().iter_mut() {
        if destination.map_or(task.handle != thread.handle, |handle| handle == task.handle) {
            task.mailbox.push_back((thread.handle, message.region().to_vec()));
        }
    }
    scheduler.turns.announce();
}

enum Event {
    /// A message from this thread is at this place in the mailbox.
    Message(Handle, usize),
    /// The thread has ended, or never was.
    Gone(Handle),
}

/// With `heeds_any_end`, waiting for any thread is over when one of them ends, and not only when all have.
fn next_event(thread: &'static Thread, source: Source, timeout: Option<Operand>, heeds_any_end: bool) -> Option<Event> {
    let scheduler = &thread.unit.scheduler;
    let wanted = source.handle(thread);
    let is_alive = |handle| scheduler.any_task(|task| task.handle == handle && task.state != TaskState::Ended);
    let others = scheduler
        .tasks
        .borrow()
        .iter()
        .map(|task| task.handle)
        .filter(|&handle| handle != thread.handle && is_alive(handle))
        .collect();
    let watched: Vec<Handle> = wanted.map_or(others, |handle| vec![handle]);
    let poll = || {
        let message = scheduler.with_task(thread.handle, |task| {
            let mut senders = task.mailbox.iter().map(|&(sender, _)| sender).enumerate();
            senders.find(|&(_, sender)| wanted.is_none_or(|wanted| wanted == sender))
        });
        let ended = watched.iter().copied().find(|&handle| !is_alive(handle));
        let is_alone = !scheduler.any_task(|task| task.handle != thread.handle && task.state != TaskState::Ended);
        match message.flatten() {
            Some((index, sender)) => Some(Event::Message(sender, index)),
            None if is_alone || (ended.is_some() && (heeds_any_end || wanted.is_some())) => {
                Some(Event::Gone(ended.unwrap_or(0)))
            }
            None => None,
        }
    };
    let event = multitask::wait_until(
        thread,
        timeout.map(|hundredths| Duration::from_millis(10 * hundredths.integer().clamp(0, 1 << 40) as u64)),
        poll,
    )?;
    let (Event::Message(handle, _) | Event::Gone(handle)) = event;
    scheduler.with_task(thread.handle, |task| task.last = handle);
    Some(event)
}

/// WAIT.  Returns whether a message is there.
pub fn wait_for(thread: &'static Thread, source: Source, operands: Wait<Operand>) -> bool {
    let Wait { handle, timeout, thread_in, status_in } = operands;
    let event = next_event(thread, source.unless_named(handle), timeout.present(), true);
    report(event.as_ref(), SUCCESS, thread_in.present(), status_in.present())
}

/// RECEIVE.  Returns whether a message came.
pub fn receive(thread: &'static Thread, source: Source, operands: Receive<Operand>) -> bool {
    let Receive { receiver, handle, timeout, thread_in, size_in, status_in } = operands;
    let event = next_event(thread, source.unless_named(handle), timeout.present(), false);
    let mut success = SUCCESS;
    if let Some(Event::Message(_, index)) = event
        && let Some((_, message)) =
            thread.unit.scheduler.with_task(thread.handle, |task| task.mailbox.remove(index)).flatten()
    {
        receiver.store_bytes(&message);
        size_in.present().inspect(|size| size.store_integer(message.len() as i64));
        if message.len() > receiver.length() {
            success = TRUNCATED;
        }
    }
    report(event.as_ref(), success, thread_in.present(), status_in.present())
}

fn report(event: Option<&Event>, success: &[u8], handle: Option<Operand>, status: Option<Operand>) -> bool {
    if let (Some(&(Event::Message(sender, _) | Event::Gone(sender))), Some(handle)) = (event, handle) {
        handle.store_integer(sender);
    }
    let code = match event {
        Some(Event::Message(..)) => success,
        Some(Event::Gone(_)) => NO_THREAD,
        None => TIMED_OUT,
    };
    status.inspect(|status| status.store_text(code));
    code == success
}
