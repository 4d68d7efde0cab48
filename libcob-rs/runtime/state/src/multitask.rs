//! Waiting, during which the other threads of the run unit have their turns.

use std::time::{Duration, Instant};

use ferrocob_os::stdio;

use crate::lifecycle;
use crate::run_unit::Successor;
use crate::scheduler::{FIRST, Handle, TaskState};
use crate::thread::Thread;

/// Lets the other threads run during something slow that touches no state of the run unit.
pub fn without_turn<T>(thread: &'static Thread, slow: impl FnOnce() -> T) -> T {
    let scheduler = &thread.unit.scheduler;
    if scheduler.is_only_thread() || scheduler.locks.get() > 0 {
        return slow();
    }
    scheduler.turns.release();
    let result = slow();
    scheduler.turns.acquire(scheduler.turns.ticket());
    resume(thread);
    result
}

pub fn sleep(thread: &'static Thread, duration: Duration) {
    wait_until(thread, Some(duration), || None::<()>);
}

/// Waits for `poll` to give something, for no longer than the timeout.
pub fn wait_until<T>(thread: &'static Thread, timeout: Option<Duration>, poll: impl Fn() -> Option<T>) -> Option<T> {
    let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
    loop {
        if let Some(found) = poll() {
            return Some(found);
        }
        stdio::flush();
        thread.unit.scheduler.turns.await_news(deadline);
        resume(thread);
        if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return poll();
        }
    }
}

/// STOP THREAD.
pub fn stop(thread: &'static Thread, handle: Handle) {
    thread.unit.scheduler.with_task(thread.handle, |_| ());
    thread.unit.scheduler.stop_where(|other| other == handle);
    resume(thread);
}

/// Begins a turn, which is the thread's last if it has been stopped.
pub fn resume(thread: &'static Thread) {
    let scheduler = &thread.unit.scheduler;
    thread.refresh_epoch();
    if !scheduler.any_task(|task| task.handle == thread.handle && task.state == TaskState::Stopped) {
        return;
    }
    scheduler.locks.set(0);
    if thread.handle != FIRST {
        // SAFETY: between here and the base lie only programs, and runtime functions that hold nothing while they wait.
        unsafe { thread.escape() }
    }
    scheduler.with_task(FIRST, |task| task.state = TaskState::Ended);
    scheduler.turns.announce();
    scheduler.wait_out(|| scheduler.is_only_thread());
    let successor: Option<Successor> = thread.unit.successor.take();
    successor.map_or_else(|| lifecycle::stop_run(0), |successor| lifecycle::leave(thread, successor))
}
