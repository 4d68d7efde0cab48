//! The comparison of keys, which is where a search spends its time.

use std::cmp::Ordering;

use heed::Comparator;

/// LMDB's own order of keys, without a call of `memcmp` for each comparison.
pub(super) enum ByteOrder {}

impl Comparator for ByteOrder {
    #[inline]
    fn compare(left: &[u8], right: &[u8]) -> Ordering {
        let (Some(&one), Some(&other)) = (left.first_chunk(), right.first_chunk()) else {
            return left.iter().cmp(right);
        };
        #[cfg(target_arch = "x86_64")]
        prefetch_neighbours(right);
        if one != other {
            return u64::from_be_bytes(one).cmp(&u64::from_be_bytes(other));
        }
        let word = |key: &[u8], at: usize| key[at..].first_chunk().map_or(0, |&bytes| u64::from_be_bytes(bytes));
        let (mut at, last) = (8, left.len().min(right.len()) - 8);
        while at < last && word(left, at) == word(right, at) {
            at += 8;
        }
        // The last word may overlap bytes that are known to be equal.
        (word(left, at.min(last)), left.len()).cmp(&(word(right, at.min(last)), right.len()))
    }
}

/// A binary search of a leaf misses the cache at each step, one after the other. So the first comparison
/// in a leaf asks for the keys of the next four steps at once.
#[cfg(target_arch = "x86_64")]
#[inline]
fn prefetch_neighbours(stored_key: &[u8]) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    const PAGE: usize = 4096;
    /// In 16-bit words: where a page has its flags, says how far its offsets of entries reach, and has those.
    const FLAGS: usize = 5;
    const REACH: usize = 6;
    const OFFSETS: usize = 8;
    const LEAF: u16 = 2;
    const KEYS: usize = 32;
    static LATEST: AtomicUsize = AtomicUsize::new(0);

    let page = stored_key.as_ptr().addr() & !(PAGE - 1);
    if LATEST.load(Relaxed) == page {
        return;
    }
    LATEST.store(page, Relaxed);
    let words = std::ptr::with_exposed_provenance::<u16>(page);
    // SAFETY: the key is in a page of LMDB's mapping, which nobody writes during a search, and so are these words.
    unsafe {
        if words.add(FLAGS).read() & LEAF != 0 {
            let count = (usize::from(words.add(REACH).read()) % PAGE / 2).saturating_sub(OFFSETS);
            for step in 1..KEYS {
                let offset = words.add(OFFSETS + (step * count).saturating_sub(1) / KEYS).read();
                _mm_prefetch::<_MM_HINT_T0>(words.byte_add(usize::from(offset) % PAGE).cast());
            }
        }
    }
}
