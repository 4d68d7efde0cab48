//! Asking the processor for memory before it is needed.

/// Starts to fetch the first of these values.
#[inline]
pub(crate) fn prefetch<T>(values: &[T]) {
    // SAFETY: SSE is part of x86-64, and a prefetch has no effect but on speed.
    unsafe {
        std::arch::x86_64::_mm_prefetch(values.as_ptr().cast(), std::arch::x86_64::_MM_HINT_T0);
    }
}
