//! The comparison of keys, which is where a search spends its time.

use std::cmp::Ordering;

use heed::Comparator;

/// LMDB's own order of keys, without a call of `memcmp` for each comparison.
pub(super) enum ByteOrder {}

impl Comparator for ByteOrder {
    #[inline]
    fn compare(left: &[u8], right: &[u8]) -> Ordering {
        #[cfg(target_arch = "x86_64")]
        prefetch_neighbours(right);
        let common = left.len().min(right.len());
        let word = |key: &[u8], at: usize| key[at..].first_chunk().map_or(0, |&bytes| u64::from_be_bytes(bytes));
        let Some(last) = common.checked_sub(8) else { return left.iter().cmp(right) };
        let mut at = 0;
        while at < last && word(left, at) == word(right, at) {
            at += 8;
        }
        // The last word may overlap bytes that are known to be equal.
        (word(left, at.min(last)), left.len()).cmp(&(word(right, at.min(last)), right.len()))
    }
}

/// A binary search of a page of records misses the cache at each step, one after the other. So the first comparison in
/// such a page asks for all its keys at once.
#[cfg(target_arch = "x86_64")]
#[inline]
fn prefetch_neighbours(stored_key: &[u8]) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    const PAGE: usize = 4096;
    /// In 16-bit words: where a page says how far its offsets of entries reach, and where those begin.
    const REACH: usize = 6;
    const OFFSETS: usize = 8;
    /// A page with more entries is an index or a branch, which is small and in the cache.
    const MOST_ENTRIES: usize = 64;
    static LATEST: AtomicUsize = AtomicUsize::new(0);

    let page = stored_key.as_ptr().addr() & !(PAGE - 1);
    if stored_key.is_empty() || LATEST.load(Relaxed) == page {
        return;
    }
    LATEST.store(page, Relaxed);
    let words = std::ptr::with_exposed_provenance::<u16>(page);
    // SAFETY: the key is in a page of LMDB's mapping, which nobody writes during a search, and so are these words.
    unsafe {
        let end = usize::from(words.add(REACH).read()) / 2;
        if end <= OFFSETS + MOST_ENTRIES {
            (OFFSETS..end).for_each(|at| {
                _mm_prefetch::<_MM_HINT_T0>(words.byte_add(usize::from(words.add(at).read()) % PAGE).cast())
            });
        }
    }
}
