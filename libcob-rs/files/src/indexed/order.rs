//! The comparison of keys, which is where a search spends its time.

use std::cell::Cell;
use std::cmp::Ordering;

use heed::Comparator;

/// A key that no entry has.
const PROBE: &[u8] = b"\xffroot";

thread_local! {
    static COMPARED: Cell<Option<usize>> = const { Cell::new(None) };
}

/// LMDB's own order of keys, without a call of `memcmp` for each comparison.
pub(super) enum ByteOrder {}

impl Comparator for ByteOrder {
    #[inline]
    fn compare(left: &[u8], right: &[u8]) -> Ordering {
        let (Some(&one), Some(&other)) = (left.first_chunk(), right.first_chunk()) else {
            if left == PROBE && COMPARED.get().is_none() {
                COMPARED.set(Some(right.as_ptr().expose_provenance()));
            }
            return left.iter().cmp(right);
        };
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

/// The address of the stored key with which `search` first compares the key that it is given. That lies in the root page,
/// which LMDB has no other way to tell.
pub(super) fn first_compared(search: impl FnOnce(&[u8])) -> Option<usize> {
    COMPARED.set(None);
    search(PROBE);
    COMPARED.get()
}
