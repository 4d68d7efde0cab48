//! A thread that sends a file's waiting changes, however long the program takes to make the next.
//!
//! A signal handler may not call libpq. It can wait for this thread, though, and so no accepted record is lost to a signal.

use std::sync::{Arc, Weak};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::session::Session;

const PERIOD: Duration = Duration::from_millis(100);
const PATIENCE: Duration = Duration::from_secs(5);

pub(crate) struct WriteBehind {
    /// The thread ends when this is gone.
    alive: Option<Arc<()>>,
    thread: Option<JoinHandle<()>>,
    process: u32,
}

impl WriteBehind {
    pub fn start(session: &Arc<Session>) -> Option<WriteBehind> {
        let alive = Arc::new(());
        let (watched, session) = (Arc::downgrade(&alive), Arc::downgrade(session));
        let send = move || {
            thread::park_timeout(PERIOD);
            // A failure is kept by the session, for the next statement.
            while watched.strong_count() > 0 && Weak::upgrade(&session).is_some_and(|session| session.flush().is_ok()) {
                thread::park_timeout(PERIOD);
            }
        };
        let thread = without_signals(|| thread::Builder::new().spawn(send)).ok()?;
        Some(WriteBehind { alive: Some(alive), thread: Some(thread), process: std::process::id() })
    }

    /// Whether the server has every change. It does not allocate.
    pub fn wait(session: &Session) -> bool {
        let start = Instant::now();
        while session.waiting_bytes() > 0 && start.elapsed() < PATIENCE {
            thread::sleep(PERIOD / 20);
        }
        session.waiting_bytes() == 0
    }
}

impl Drop for WriteBehind {
    /// The thread must not be the last to hold the session, whose locks are to go at once. A forked child has no thread.
    fn drop(&mut self) {
        self.alive = None;
        match self.thread.take() {
            Some(thread) if self.process == std::process::id() => {
                thread.thread().unpark();
                _ = thread.join();
            }
            other => std::mem::forget(other),
        }
    }
}

/// A thread inherits the mask of the one that starts it.
fn without_signals<T>(action: impl FnOnce() -> T) -> T {
    // SAFETY: zeros are a valid signal set, and each pointer is good for its call.
    unsafe {
        let (mut all, mut before) = (std::mem::zeroed(), std::mem::zeroed());
        libc::sigfillset(&mut all);
        libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut before);
        let result = action();
        libc::pthread_sigmask(libc::SIG_SETMASK, &before, std::ptr::null_mut());
        result
    }
}
