//! The cells in which a program keeps the result of each function call site.

use ferrocob_abi::field::{Field as Descriptor, Temporary};
use ferrocob_programs::blocks::Blocks;
use ferrocob_state::operand::Operand;
use ferrocob_state::temporary::Kept;
use ferrocob_state::thread::Thread;

/// # Safety
/// The cell is null, or was set by this function and not released.
#[inline]
pub unsafe fn at<'a>(cell: *mut Temporary) -> &'a mut Kept {
    // SAFETY: the caller's promise.
    unsafe {
        if (*cell).is_null() {
            *cell = Box::into_raw(Box::<Kept>::default()).cast();
            Blocks::of(Thread::current()).adopt(cell, ferrocob_release);
        }
        &mut *(*cell).cast()
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_keep(
    field: *const Descriptor,
    flags: u32,
    temporary: *mut Temporary,
) -> *const Descriptor {
    unsafe { at(temporary).copy(Operand::at(field), flags as u16) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_release(temporary: *mut Temporary) {
    let kept = unsafe { temporary.replace(std::ptr::null_mut()) };
    if !kept.is_null() {
        drop(unsafe { Box::from_raw(kept.cast::<Kept>()) });
    }
}
