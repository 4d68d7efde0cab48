//! Starting a thread, and its end.

use std::ffi::c_void;
use std::ptr::null_mut;

use ferrocob_abi::field::flag;
use ferrocob_abi::program::Frame;
use ferrocob_state::operand::Operand;
use ferrocob_state::scheduler::{Handle, Task, TaskState};
use ferrocob_state::temporary::Arguments;
use ferrocob_state::thread::Thread;
use ferrocob_state::{error, lifecycle, multitask};

const STACK_SIZE: usize = 8 << 20;

/// HANDLE IN: gives the handle that the next thread will have.
pub fn reserve(parent: &Thread) -> Handle {
    let scheduler = &parent.unit.scheduler;
    scheduler.is_reserved.set(false);
    scheduler.reserve()
}

/// CALL IN THREAD, with the arguments of the current frame.
///
/// # Safety
/// The function is a program that takes those.
pub unsafe fn call_in_thread(parent: &'static Thread, function: *const c_void) {
    let is_transient =
        |operand: Operand| operand.attribute().flags & (flag::CONTENT | flag::VALUE | flag::CONSTANT) != 0;
    // SAFETY: they are copied at once.
    let arguments = Arguments::copy(unsafe { parent.arguments() }, is_transient);
    // SAFETY: the function is a program that was called with these arguments.
    spawn(
        parent,
        None,
        Box::new(move |thread| _ = unsafe { thread.call_described(function, arguments.descriptors()) }),
    );
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_perform_thread`.
#[inline]
pub unsafe fn perform_thread(body: *const c_void, block: *mut u8) {
    let parent = Thread::current();
    let body: unsafe extern "C" fn(*mut u8) = unsafe { std::mem::transmute(body) };
    let mut frame = Frame { parent: null_mut(), local_storage: null_mut(), ..unsafe { parent.top().read() } };
    // The copy of the frame counts as an activation. `abandon_frames` subtracts it when the new thread ends.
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
    let unit = parent.unit;
    let scheduler = &parent.unit.scheduler;
    let work = Work(work);
    let handle = scheduler.reserve();
    scheduler.is_reserved.set(false);
    scheduler.with_task(parent.handle, |task| task.last = handle);
    scheduler.tasks.borrow_mut().push(Task { handle, lender, last: parent.handle, ..Task::default() });
    let ticket = scheduler.turns.ticket();
    let turns = scheduler.turns.clone();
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
    let scheduler = &thread.unit.scheduler;
    let handle = thread.handle;
    thread.enclose(&mut || {
        multitask::resume(thread);
        work.0(thread);
    });
    scheduler.locks.set(0);
    scheduler.with_task(handle, |task| task.state = TaskState::Ended);
    scheduler.turns.announce();
    thread.abandon_frames(null_mut());
    scheduler.wait_out(|| !scheduler.any_task(|task| task.lender == Some(handle)));
    // SAFETY: its programs have ended, and so have the threads that used their data.
    unsafe { lifecycle::end_thread(thread, None) };
    scheduler.tasks.borrow_mut().retain(|task| task.handle != handle);
}
