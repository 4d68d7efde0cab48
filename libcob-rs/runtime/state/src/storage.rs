//! Storage that a run cannot do without.

use ferrocob_os::raw::lossy;

use crate::error;
use crate::thread::Thread;

/// Zeroed storage that is aligned to 16, for `free` to release.
pub fn allocate_or_stop(size: usize) -> *mut u8 {
    // SAFETY: any size may be asked for.
    let storage = unsafe { libc::calloc(1, size.max(16)) };
    if storage.is_null() {
        error::fatal(format_args!("unable to allocate {size} bytes of memory"));
    }
    storage.cast()
}

/// The storage of an EXTERNAL item, and whether this is its first use in the run unit. C's `errno` has no first use.
pub fn external(name: &[u8], size: usize) -> (*mut u8, Option<bool>) {
    if name.eq_ignore_ascii_case(b"errno") && size == size_of::<i32>() {
        // SAFETY: it has no preconditions.
        return (unsafe { libc::__errno_location() }.cast(), None);
    }
    let externals = &Thread::current().unit.externals;
    let found = externals.borrow().get(name).copied();
    let (storage, allocated) = found.unwrap_or_else(|| (allocate_or_stop(size), size));
    if size != allocated {
        let name = lossy(name);
        let complaint =
            format_args!("EXTERNAL item '{name}' previously allocated with size {allocated}, requested size is {size}");
        if size > allocated { error::fatal(complaint) } else { error::warn(complaint) }
    }
    externals.borrow_mut().insert(name.to_vec(), (storage, allocated));
    (storage, Some(found.is_none()))
}
