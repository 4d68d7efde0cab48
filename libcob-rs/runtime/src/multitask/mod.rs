//! ACUCOBOL threads. Each is a thread of the operating system, but those of a run unit take turns: one runs until it
//! waits for something or reaches a loop's back edge.

mod message;
mod turn;

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::ffi::c_void;
use std::ptr::null_mut;
use std::time::{Duration, Instant};

use ferrocob_abi::field::{Field as Descriptor, flag};
use ferrocob_abi::program::Frame;

pub use message::{Source, receive, send, wait_for};

use crate::operand::Operand;
use crate::program::{self, Successor};
use crate::run_unit::RunUnit;
use crate::temporary::Arguments;
use crate::thread::Thread;
use crate::{error, lifecycle, stdio};
use turn::Turns;

/// What HANDLE IN receives.
pub type Handle = i64;

/// The thread with which a run unit starts.
pub const FIRST: Handle = 1;
/// The status with which a run-time error ends a run whose errors C catches.
pub const ERROR_STATUS: i32 = -1;
const STACK_SIZE: usize = 8 << 20;

#[derive(Default)]
pub struct Scheduler {
    turns: Turns,
    /// Empty until a second thread starts.
    tasks: RefCell<Vec<Task>>,
    /// How many handles have been given out after the first thread's.
    issued: Cell<Handle>,
    is_reserved: Cell<bool>,
    /// The depth of LOCK THREAD.
    locks: Cell<u32>,
    /// The run unit whose CALL RUN started this one.
    outer: Cell<Option<&'static RunUnit>>,
    catches_errors: Cell<bool>,
}

#[derive(Default)]
struct Task {
    handle: Handle,
    /// The thread whose programs' data it uses, after PERFORM THREAD.
    lender: Option<Handle>,
    state: State,
    mailbox: VecDeque<(Handle, Vec<u8>)>,
    /// LAST THREAD: the latest that it started or heard from.
    last: Handle,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Running,
    /// It is to end at its next turn.
    Stopped,
    Ended,
}

impl Scheduler {
    /// Makes STOP RUN return to the CALL RUN in `outer`.
    pub fn enclose(&self, outer: &'static RunUnit) {
        self.outer.set(Some(outer));
    }

    /// Makes STOP RUN and run-time errors return to the thread's base during `work`.
    pub fn catching(&self, work: impl FnOnce()) {
        let before = self.catches_errors.replace(true);
        work();
        self.catches_errors.set(before);
    }

    pub fn is_enclosed(&self) -> bool {
        self.outer.get().is_some() || self.catches_errors()
    }

    pub fn catches_errors(&self) -> bool {
        self.catches_errors.get()
    }

    pub fn is_only_thread(&self) -> bool {
        self.tasks.borrow().len() <= 1
    }

    pub fn lock(&self, is_locking: bool) {
        self.locks.set(self.locks.get().saturating_add_signed(if is_locking { 1 } else { -1 }));
    }

    pub fn stop_all(&self) {
        self.stop_where(|_| true);
    }

    fn stop_where(&self, is_meant: impl Fn(Handle) -> bool) {
        for task in
            self.tasks.borrow_mut().iter_mut().filter(|task| task.state == State::Running && is_meant(task.handle))
        {
            task.state = State::Stopped;
        }
        self.turns.announce();
    }

    fn with_task<T>(&self, handle: Handle, action: impl FnOnce(&mut Task) -> T) -> Option<T> {
        let mut tasks = self.tasks.borrow_mut();
        if tasks.is_empty() {
            tasks.push(Task { handle: FIRST, ..Task::default() });
        }
        tasks.iter_mut().find(|task| task.handle == handle).map(action)
    }

    fn any_task(&self, predicate: impl Fn(&Task) -> bool) -> bool {
        self.tasks.borrow().iter().any(predicate)
    }

    fn reserve(&self) -> Handle {
        if !self.is_reserved.replace(true) {
            self.issued.set(self.issued.get() + 1);
        }
        FIRST + self.issued.get()
    }

    /// Gives up the turn until `is_over`, without heeding STOP THREAD.
    fn wait_out(&self, is_over: impl Fn() -> bool) {
        while !is_over() {
            self.turns.await_news(None);
        }
    }
}

/// Closes the files of the run units that are waiting in CALL RUN. False if that lost anything.
pub fn close_enclosing_units() -> bool {
    let units = std::iter::successors(Thread::attached().map(|thread| thread.unit), |unit| unit.scheduler.outer.get());
    units.filter(|unit| !unit.files.close_all()).count() == 0
}

/// Stops every other thread of the run unit, and waits until they are gone.
pub fn end_other_threads(thread: &Thread) {
    let scheduler = &thread.unit.scheduler;
    scheduler.stop_where(|handle| handle != thread.handle);
    scheduler.with_task(thread.handle, |task| *task = Task { handle: task.handle, ..Task::default() });
    scheduler.wait_out(|| scheduler.is_only_thread());
}

/// STOP THREAD.
pub fn stop(thread: &'static Thread, handle: Handle) {
    thread.unit.scheduler.with_task(thread.handle, |_| ());
    thread.unit.scheduler.stop_where(|other| other == handle);
    resume(thread);
}

/// Begins a turn, which is the thread's last if it has been stopped.
fn resume(thread: &'static Thread) {
    let scheduler = &thread.unit.scheduler;
    thread.refresh_epoch();
    if !scheduler.any_task(|task| task.handle == thread.handle && task.state == State::Stopped) {
        return;
    }
    scheduler.locks.set(0);
    if thread.handle != FIRST {
        // SAFETY: between here and the base lie only programs, and runtime functions that hold nothing while they wait.
        unsafe { thread.escape() }
    }
    scheduler.with_task(FIRST, |task| task.state = State::Ended);
    scheduler.turns.announce();
    scheduler.wait_out(|| scheduler.is_only_thread());
    let successor: Option<Successor> = thread.unit.successor.take();
    successor.map_or_else(|| lifecycle::stop_run(0), |successor| program::leave(thread, successor))
}

/// Lets the other threads run during something slow that touches no state of the run unit.
pub fn away<T>(thread: &'static Thread, slow: impl FnOnce() -> T) -> T {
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

/// Waits for `poll` to give something, for no longer than the timeout.
fn wait_until<T>(thread: &'static Thread, timeout: Option<Duration>, poll: impl Fn() -> Option<T>) -> Option<T> {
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

pub fn sleep(thread: &'static Thread, duration: Duration) {
    wait_until(thread, Some(duration), || None::<()>);
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_yield() {
    away(Thread::current(), || ());
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_reserve_thread(handle: *const Descriptor) {
    let scheduler = &Thread::current().unit.scheduler;
    scheduler.is_reserved.set(false);
    unsafe { Operand::at(handle) }.store_integer(scheduler.reserve());
}

/// CALL IN THREAD, with the arguments of the current frame.
pub fn call_in_thread(parent: &'static Thread, function: *const c_void) {
    let is_transient =
        |operand: Operand| operand.attribute().flags & (flag::CONTENT | flag::VALUE | flag::CONSTANT) != 0;
    let arguments = Arguments::copy(parent.arguments(), is_transient);
    // SAFETY: the function is a program that was called with these arguments.
    spawn(
        parent,
        None,
        Box::new(move |thread| _ = unsafe { thread.call_described(function, arguments.descriptors()) }),
    );
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_perform_thread(body: *const c_void, block: *mut u8) {
    let parent = Thread::current();
    let body: unsafe extern "C" fn(*mut u8) = unsafe { std::mem::transmute(body) };
    let mut frame = Frame { parent: null_mut(), local_storage: null_mut(), ..unsafe { parent.top().read() } };
    // The new thread's frame is abandoned when it ends, which takes this back.
    unsafe { (*frame.instance).depth += 1 };
    let run = move |thread: &Thread| {
        thread.set_top(&raw mut frame);
        unsafe { body(block) };
    };
    spawn(parent, Some(parent.handle), Box::new(run));
}

struct Work(Box<dyn FnMut(&Thread)>);

// SAFETY: the new thread touches it only when it has the turn.
unsafe impl Send for Work {}

fn spawn(parent: &'static Thread, lender: Option<Handle>, work: Box<dyn FnMut(&Thread)>) {
    let (unit, scheduler, work) = (parent.unit, &parent.unit.scheduler, Work(work));
    let handle = scheduler.reserve();
    scheduler.is_reserved.set(false);
    scheduler.with_task(parent.handle, |task| task.last = handle);
    scheduler.tasks.borrow_mut().push(Task { handle, lender, last: parent.handle, ..Task::default() });
    let (ticket, turns) = (scheduler.turns.ticket(), scheduler.turns.clone());
    let spawned = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(move || {
        turns.acquire(ticket);
        run(Thread::start(unit, handle), work);
        turns.announce();
        turns.release();
    });
    if let Err(reason) = spawned {
        error::fatal(format_args!("cannot start a thread: {reason}"));
    }
}

fn run(thread: &'static Thread, mut work: Work) {
    let (scheduler, handle) = (&thread.unit.scheduler, thread.handle);
    thread.enclose(&mut || {
        resume(thread);
        work.0(thread);
    });
    scheduler.locks.set(0);
    scheduler.with_task(handle, |task| task.state = State::Ended);
    scheduler.turns.announce();
    thread.abandon_frames(null_mut());
    scheduler.wait_out(|| !scheduler.any_task(|task| task.lender == Some(handle)));
    // SAFETY: its programs have ended, and so have the threads that used their data.
    unsafe { thread.finish(None) };
    scheduler.tasks.borrow_mut().retain(|task| task.handle != handle);
}
