//! Getting fresh memory, which costs more than sorting what is put in it.

const PAGE: usize = 4096;
const HUGE_PAGE: usize = 2 << 20;

/// Reserves address space for `capacity` items, and asks for huge pages.
#[cold]
pub(super) fn reserve_huge<T>(items: &mut Vec<T>, capacity: usize) {
    if items.capacity() < capacity && items.try_reserve_exact(capacity - items.len()).is_ok() {
        let start = items.as_ptr().addr().next_multiple_of(PAGE);
        let length = (items.capacity() * size_of::<T>()).saturating_sub(PAGE) / PAGE * PAGE;
        // SAFETY: the range lies within the allocation, and the advice does not change its contents.
        unsafe { libc::madvise(items.as_mut_ptr().with_addr(start).cast(), length, libc::MADV_HUGEPAGE) };
    }
}

/// Has another thread map two huge pages, while this one maps and fills the two before them. Gives the length at which
/// all four are full.
#[cold]
pub(super) fn map_ahead(bytes: &Vec<u8>) -> usize {
    let base = bytes.as_ptr().addr();
    let start = (base + bytes.len()) / HUGE_PAGE * HUGE_PAGE + 2 * HUGE_PAGE;
    let end = start + 2 * HUGE_PAGE - base;
    if end <= bytes.capacity() {
        // SAFETY: the advice changes no contents, so it is harmless even if the vector has gone by then.
        let map =
            move || unsafe { libc::madvise(start as *mut libc::c_void, 2 * HUGE_PAGE, libc::MADV_POPULATE_WRITE) };
        _ = std::thread::Builder::new().stack_size(64 * 1024).spawn(map);
    }
    end
}
