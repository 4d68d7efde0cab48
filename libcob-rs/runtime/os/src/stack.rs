//! The extent of the stack.

use std::ptr::null_mut;

/// The lowest address of the running thread's stack.
pub fn bottom() -> usize {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    let mut address = null_mut();
    let mut size = 0;
    // SAFETY: each call fills in what it is given.
    unsafe {
        // For the first thread, asking for its attributes would read a file in /proc.
        if libc::gettid() == libc::getpid() {
            libc::getrlimit(libc::RLIMIT_STACK, &mut limit);
            let top = libc::getauxval(libc::AT_EXECFN) as usize;
            return top.saturating_sub(limit.rlim_cur.min(1 << 30) as usize);
        }
        let mut attributes = std::mem::zeroed();
        if libc::pthread_getattr_np(libc::pthread_self(), &mut attributes) == 0 {
            libc::pthread_attr_getstack(&attributes, &mut address, &mut size);
            libc::pthread_attr_destroy(&mut attributes);
        }
    }
    address.addr()
}
