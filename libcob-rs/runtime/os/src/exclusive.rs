//! A lock for what a signal handler, a forked child, or C's own handler calling `exit`, has to reach too.

use std::cell::UnsafeCell;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

const FREE: usize = 0;

/// Unlike a mutex, it knows the thread that has it, and is nothing but one atomic word.
pub struct Exclusive<T> {
    owner: AtomicUsize,
    value: UnsafeCell<T>,
}

// SAFETY: only the thread named in `owner` reaches the value.
unsafe impl<T: Send> Sync for Exclusive<T> {}

pub struct Guard<'a, T>(&'a Exclusive<T>);

/// Tells the running thread from every other. It is never zero.
pub fn this_thread() -> usize {
    // SAFETY: it has no preconditions.
    unsafe { libc::pthread_self() as usize }
}

impl<T> Exclusive<T> {
    pub const fn new(value: T) -> Self {
        Self { owner: AtomicUsize::new(FREE), value: UnsafeCell::new(value) }
    }

    /// Waits for other threads. Nothing if this thread has it already, in code that a signal has interrupted.
    #[inline]
    pub fn enter(&self) -> Option<Guard<'_, T>> {
        loop {
            match self.try_enter() {
                None if self.owner.load(Ordering::Relaxed) != this_thread() => {
                    std::thread::sleep(Duration::from_micros(50));
                }
                guard => return guard,
            }
        }
    }

    #[inline]
    pub fn try_enter(&self) -> Option<Guard<'_, T>> {
        let taken = self.owner.compare_exchange(FREE, this_thread(), Ordering::Acquire, Ordering::Relaxed);
        taken.ok().map(|_| Guard(self))
    }

    pub fn is_taken_by_another(&self) -> bool {
        ![FREE, this_thread()].contains(&self.owner.load(Ordering::Acquire))
    }

    /// # Safety
    /// This is the only thread, as in a child of `fork`.
    pub unsafe fn take_from_others(&self) -> Option<Guard<'_, T>> {
        if self.owner.load(Ordering::Relaxed) != this_thread() {
            self.owner.store(FREE, Ordering::Relaxed);
        }
        self.try_enter()
    }
}

impl<T> Deref for Guard<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: there is one guard at a time.
        unsafe { &*self.0.value.get() }
    }
}

impl<T> DerefMut for Guard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: there is one guard at a time.
        unsafe { &mut *self.0.value.get() }
    }
}

impl<T> Drop for Guard<'_, T> {
    #[inline]
    fn drop(&mut self) {
        self.0.owner.store(FREE, Ordering::Release);
    }
}
