//! A program's storage, in which any two operands may overlap.
//!
//! Rust lets nothing else touch the bytes of a `&mut [u8]`, nor change those of a `&[u8]`. So a region is a slice of
//! cells, and lends its bytes as a plain slice only for the length of a closure. That closure has to be `Send`, which no
//! region or operand is, so it cannot reach another one that overlaps:
//!
//! ```compile_fail,E0277
//! fn swap_first(left: ferrocob_state::region::Region, right: ferrocob_state::region::Region) {
//!     left.write(|left| right.write(|right| std::mem::swap(&mut left[0], &mut right[0])));
//! }
//! ```
//!
//! For the same reason a region comes only from `unsafe` code or from another region, and is never kept in a static.

use std::cell::Cell;
use std::ops::Range;

use ferrocob_os::raw::{slice, slice_mut};

#[derive(Clone, Copy, Default)]
pub struct Region<'a>(&'a [Cell<u8>]);

impl<'a> Region<'a> {
    /// A null pointer gives an empty region.
    ///
    /// # Safety
    /// Any other pointer is to `length` bytes that stay in place for `'a`. Meanwhile the runtime reaches them only through
    /// regions, and not while one is lending them.
    #[inline]
    pub unsafe fn new(data: *mut u8, length: usize) -> Self {
        // SAFETY: the caller's promise, and a cell is laid out as its value is.
        Region(unsafe { slice(data.cast(), length) })
    }

    #[inline]
    pub fn len(self) -> usize {
        self.0.len()
    }

    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    /// For changing bytes one by one.
    pub fn cells(self) -> &'a [Cell<u8>] {
        self.0
    }

    pub fn first(self) -> Option<u8> {
        self.0.first().map(Cell::get)
    }

    pub fn to_vec(self) -> Vec<u8> {
        self.read(<[u8]>::to_vec)
    }

    #[inline]
    pub fn addresses(self) -> Range<*const u8> {
        let Range { start, end } = self.0.as_ptr_range();
        start.cast()..end.cast()
    }

    #[inline]
    pub fn overlaps(self, other: Region) -> bool {
        self.addresses().start < other.addresses().end && other.addresses().start < self.addresses().end
    }

    /// For reading several regions at once.
    ///
    /// # Safety
    /// Nothing is stored in any region that overlaps this one while the result is in use.
    #[inline]
    pub unsafe fn view(self) -> &'a [u8] {
        // SAFETY: the caller's promise.
        unsafe { std::slice::from_raw_parts(self.addresses().start, self.len()) }
    }

    #[inline]
    pub fn read<T>(self, action: impl FnOnce(&[u8]) -> T + Send) -> T {
        // SAFETY: the action can reach no region.
        action(unsafe { self.view() })
    }

    #[inline]
    pub fn write<T>(self, action: impl FnOnce(&mut [u8]) -> T + Send) -> T {
        // SAFETY: the bytes are in cells, and the action can reach no region.
        action(unsafe { slice_mut(self.addresses().start.cast_mut(), self.len()) })
    }

    /// Lends the source as it is before any store, which takes a copy only if the two overlap.
    #[inline]
    pub fn write_from<T>(self, source: Region, action: impl FnOnce(&[u8], &mut [u8]) -> T + Send) -> T {
        let copy = self.overlaps(source).then(|| source.to_vec());
        // SAFETY: the action can store only in this region, from which the source is apart unless it has been copied.
        let source = copy.as_deref().unwrap_or_else(|| unsafe { source.view() });
        self.write(|target| action(source, target))
    }

    /// Stores as many of the bytes as fit, and leaves the rest of the region as it is.
    pub fn overwrite(self, bytes: &[u8]) {
        self.0.iter().zip(bytes).for_each(|(cell, &byte)| cell.set(byte));
    }
}

#[cfg(test)]
mod tests {
    use super::Region;

    #[test]
    fn a_source_is_read_as_it_was_and_copied_only_if_it_overlaps() {
        for (source_start, expected, is_copied) in
            [(0, b"ababcfgh", true), (3, b"abdeffgh", true), (5, b"abfghfgh", false)]
        {
            let mut record = *b"abcdefgh";
            let start = record.as_mut_ptr();
            let [source, target] = [source_start, 2].map(|offset| unsafe { Region::new(start.add(offset), 3) });
            let read_at = target.write_from(source, |source, target| {
                target.iter_mut().zip(source).for_each(|(to, from)| *to = *from);
                source.as_ptr().addr()
            });
            assert_eq!(read_at != source.addresses().start.addr(), is_copied);
            assert_eq!(&record, expected);
        }
    }
}
