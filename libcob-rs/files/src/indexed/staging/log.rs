//! The values of the staged records, end to end in the order of their writing.

use std::io;
use std::path::Path;

use super::region::Region;
use crate::cache::prefetch;

const LENGTH: usize = size_of::<u32>();
const FIRST_SIZE: usize = 64 * 1024;

pub(super) struct Log {
    /// Each value follows its length.
    bytes: Region,
    end: usize,
    count: usize,
}

/// Where a value lies. Later values have higher places.
pub(super) type Place = u32;

impl Log {
    pub fn new() -> io::Result<Self> {
        Ok(Self { bytes: Region::in_memory(FIRST_SIZE)?, end: 0, count: 0 })
    }

    pub fn size(&self) -> usize {
        self.end
    }

    pub fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn make_room(&mut self, length: usize, directory: &Path) -> io::Result<()> {
        let end = self.end + LENGTH + length;
        if end <= self.bytes.len() { Ok(()) } else { self.bytes.grow(end.next_power_of_two(), directory) }
    }

    /// There must be room.
    #[inline]
    pub fn push(&mut self, value: &[u8]) {
        let (length, rest) = self.bytes[self.end..].split_at_mut(LENGTH);
        length.copy_from_slice(&(value.len() as u32).to_ne_bytes());
        rest[..value.len()].copy_from_slice(value);
        self.end += LENGTH + value.len();
        self.count += 1;
    }

    #[inline]
    pub fn value(&self, place: Place) -> &[u8] {
        let found = self.bytes[place as usize..].split_first_chunk();
        found.map_or(&[], |(&length, rest)| &rest[..u32::from_ne_bytes(length) as usize])
    }

    #[inline]
    pub fn prefetch(&self, place: Place) {
        self.bytes[place as usize..].chunks(64).take(3).for_each(prefetch);
    }

    pub fn places(&self) -> impl Iterator<Item = Place> {
        let next = |&place: &Place| Some(place + (LENGTH + self.value(place).len()) as Place);
        let within = |place: &Place| (*place as usize) < self.end;
        std::iter::successors(Some(0).filter(within), move |place| next(place).filter(within))
    }
}
