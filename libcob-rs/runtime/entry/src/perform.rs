//! The return points of PERFORMs that take no native frame.

use ferrocob_abi::program::PerformStack;
use ferrocob_programs::blocks::Blocks;
use ferrocob_state::thread::Thread;

/// A loop that leaves its PERFORM by GO TO each time never returns from any of them. Only the latest this many are kept.
const REMEMBERED: usize = 1 << 20;

struct ReturnPoint {
    region: u32,
    resume: u32,
}

type Stack = Vec<ReturnPoint>;

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_perform_push(stack: *mut PerformStack, region: u32, resume: u32, osvs: u32) {
    let stack = unsafe {
        if (*stack).is_null() {
            *stack = Box::into_raw(Box::<Stack>::default()).cast();
            Blocks::of(Thread::current()).adopt(stack, ferrocob_perform_release);
        }
        &mut *(*stack).cast::<Stack>()
    };
    if osvs != 0
        && let Some(index) = stack.iter().position(|point| point.resume == resume)
    {
        stack.truncate(index);
    }
    if stack.len() == 2 * REMEMBERED {
        // The oldest belong to the PERFORMs that enclose the loop, so the middle goes.
        stack.drain(REMEMBERED / 2..REMEMBERED / 2 * 3);
    }
    stack.push(ReturnPoint { region, resume });
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_perform_return(stack: *mut PerformStack, region: u32, osvs: u32) -> u32 {
    let Some(stack) = (unsafe { (*stack).cast::<Stack>().as_mut() }) else { return 0 };
    if osvs != 0
        && let Some(index) = stack.iter().rposition(|point| point.region == region)
    {
        stack.truncate(index + 1);
    }
    stack.pop_if(|point| point.region == region).map_or(0, |point| point.resume)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_perform_release(stack: *mut PerformStack) {
    let stack = unsafe { stack.replace(std::ptr::null_mut()) };
    if !stack.is_null() {
        drop(unsafe { Box::from_raw(stack.cast::<Stack>()) });
    }
}
