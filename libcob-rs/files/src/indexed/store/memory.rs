//! How much of their files the stores of a process keep in memory.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::extent::PAGE;

/// Growth is looked into after so many pages.
const STEP: usize = 256;
const MOST_BYTES: usize = 1 << 30;

/// The pages of all stores together.
static TOTAL: AtomicUsize = AtomicUsize::new(0);

/// The pages that they may have: an eighth of the machine's memory, or of the container's.
static LIMIT: LazyLock<usize> = LazyLock::new(|| {
    // SAFETY: it only asks for numbers.
    let machine = unsafe { libc::sysconf(libc::_SC_PHYS_PAGES) * libc::sysconf(libc::_SC_PAGESIZE) } as usize;
    let files = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"];
    let container = files.iter().filter_map(|file| std::fs::read_to_string(file).ok()?.trim().parse().ok());
    (container.fold(machine, usize::min) / 8).min(MOST_BYTES) / PAGE
});

/// One store's part of the total.
#[derive(Default)]
pub struct Share {
    counted: usize,
}

impl Share {
    /// Whether a store that has come to hold this many pages has to give some up.
    #[inline]
    pub fn is_exceeded(&mut self, pages: usize) -> bool {
        pages >= self.counted + STEP && self.count(pages)
    }

    #[cold]
    pub fn count(&mut self, pages: usize) -> bool {
        let growth = pages.wrapping_sub(std::mem::replace(&mut self.counted, pages));
        let total = TOTAL.fetch_add(growth, Ordering::Relaxed).wrapping_add(growth);
        pages >= STEP && (total > *LIMIT && pages > *LIMIT / 8 || !is_to_be_had(4 * (pages + 2 * STEP) * PAGE))
    }
}

/// Under `ulimit -v` or `-d`, most of what is left is for the program.
fn is_to_be_had(bytes: usize) -> bool {
    let protection = libc::PROT_READ | libc::PROT_WRITE;
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
    // SAFETY: the mapping is new, and is given back untouched.
    unsafe {
        let probe = libc::mmap(std::ptr::null_mut(), bytes, protection, flags, -1, 0);
        probe != libc::MAP_FAILED && libc::munmap(probe, bytes) == 0
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        TOTAL.fetch_sub(self.counted, Ordering::Relaxed);
    }
}
