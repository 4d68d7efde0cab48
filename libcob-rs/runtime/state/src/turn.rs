//! Taking turns, first come first served.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

/// A ticket lock, which the thread that makes it holds at first. A thread that is ending keeps a clone, as its run unit may be gone.
#[derive(Clone, Default)]
pub struct Turns(Arc<Shared>);

#[derive(Default)]
struct Shared {
    counters: Mutex<Counters>,
    changed: Condvar,
}

#[derive(Default)]
struct Counters {
    issued: u64,
    serving: u64,
    /// Counts the events that a thread may be waiting for.
    news: u64,
}

impl Turns {
    fn counters(&self) -> MutexGuard<'_, Counters> {
        self.0.counters.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A place in the queue.
    pub fn ticket(&self) -> u64 {
        let mut counters = self.counters();
        counters.issued += 1;
        counters.issued
    }

    pub fn acquire(&self, ticket: u64) {
        drop(self.0.changed.wait_while(self.counters(), |counters| counters.serving != ticket));
    }

    pub fn release(&self) {
        self.counters().serving += 1;
        self.0.changed.notify_all();
    }

    /// Has the waiting threads look again, once this turn is over.
    pub fn announce(&self) {
        self.counters().news += 1;
    }

    /// Gives up the turn until there is news or the deadline passes, and takes another.
    pub fn await_news(&self, deadline: Option<Instant>) {
        let known = self.counters().news;
        self.release();
        let is_quiet = |counters: &mut Counters| counters.news == known;
        match deadline.map(|deadline| deadline.saturating_duration_since(Instant::now())) {
            Some(timeout) => drop(self.0.changed.wait_timeout_while(self.counters(), timeout, is_quiet)),
            None => drop(self.0.changed.wait_while(self.counters(), is_quiet)),
        }
        self.acquire(self.ticket());
    }
}
