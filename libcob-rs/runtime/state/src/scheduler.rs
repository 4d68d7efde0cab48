//! ACUCOBOL threads. Each is a thread of the operating system, but those of a run unit take turns: one runs until it
//! waits for something or reaches a loop's back edge.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use crate::turn::Turns;

/// What HANDLE IN receives.
pub type Handle = i64;

/// The thread with which a run unit starts.
pub const FIRST: Handle = 1;

#[derive(Default)]
pub struct Scheduler {
    pub turns: Turns,
    /// Empty until a second thread starts.
    pub tasks: RefCell<Vec<Task>>,
    /// How many handles have been given out after the first thread's.
    issued: Cell<Handle>,
    pub is_reserved: Cell<bool>,
    /// The depth of LOCK THREAD.
    pub locks: Cell<u32>,
}

#[derive(Default)]
pub struct Task {
    pub handle: Handle,
    /// After PERFORM THREAD, the thread that started it. That one's data has to outlive this task.
    pub lender: Option<Handle>,
    pub state: TaskState,
    pub mailbox: VecDeque<(Handle, Vec<u8>)>,
    /// LAST THREAD: the latest that it started or heard from.
    pub last: Handle,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum TaskState {
    #[default]
    Running,
    /// It is to end at its next turn.
    Stopped,
    Ended,
}

impl Scheduler {
    pub fn is_only_thread(&self) -> bool {
        self.tasks.borrow().len() <= 1
    }

    pub fn lock(&self, is_locking: bool) {
        self.locks.set(self.locks.get().saturating_add_signed(if is_locking { 1 } else { -1 }));
    }

    /// Stops every thread but the running one, and waits until they are gone.
    pub fn end_others(&self, own: Handle) {
        self.stop_where(|handle| handle != own);
        self.with_task(own, |task| *task = Task { handle: task.handle, ..Task::default() });
        self.wait_out(|| self.is_only_thread());
    }

    pub fn stop_all(&self) {
        self.stop_where(|_| true);
    }

    pub fn stop_where(&self, is_meant: impl Fn(Handle) -> bool) {
        for task in
            self.tasks.borrow_mut().iter_mut().filter(|task| task.state == TaskState::Running && is_meant(task.handle))
        {
            task.state = TaskState::Stopped;
        }
        self.turns.announce();
    }

    pub fn with_task<T>(&self, handle: Handle, action: impl FnOnce(&mut Task) -> T) -> Option<T> {
        let mut tasks = self.tasks.borrow_mut();
        if tasks.is_empty() {
            tasks.push(Task { handle: FIRST, ..Task::default() });
        }
        tasks.iter_mut().find(|task| task.handle == handle).map(action)
    }

    pub fn any_task(&self, predicate: impl Fn(&Task) -> bool) -> bool {
        self.tasks.borrow().iter().any(predicate)
    }

    pub fn reserve(&self) -> Handle {
        if !self.is_reserved.replace(true) {
            self.issued.set(self.issued.get() + 1);
        }
        FIRST + self.issued.get()
    }

    /// Gives up the turn until `is_over`, without heeding STOP THREAD.
    pub fn wait_out(&self, is_over: impl Fn() -> bool) {
        while !is_over() {
            self.turns.await_news(None);
        }
    }
}
