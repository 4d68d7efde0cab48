//! How many records have each value of a key: a hash table with the values in its slots, so that a search waits for
//! memory once.

use std::hash::Hasher;
use std::io;
use std::path::Path;

use rustc_hash::FxHasher;

use super::region::Region;
use crate::cache::prefetch;

const COUNT: usize = size_of::<u32>();
const FEWEST_SLOTS: usize = 256;

pub(super) struct Tally {
    /// In each, a count and a value. A count of zero marks a free slot.
    slots: Region,
    slot_size: usize,
    /// A power of two.
    capacity: usize,
    values: usize,
}

/// A place in the table, which holds until that changes.
#[derive(Clone, Copy, Default)]
pub(super) struct Slot(usize);

impl Tally {
    pub fn new(value_length: usize) -> io::Result<Self> {
        let slot_size = COUNT + value_length;
        Ok(Self { slots: Region::in_memory(FEWEST_SLOTS * slot_size)?, slot_size, capacity: FEWEST_SLOTS, values: 0 })
    }

    pub fn size(&self) -> usize {
        self.slots.len()
    }

    /// Sees that one more value fits.
    #[inline]
    pub fn make_room(&mut self, directory: &Path) -> io::Result<()> {
        if self.values < self.capacity / 8 * 5 { Ok(()) } else { self.double(directory) }
    }

    #[cold]
    fn double(&mut self, directory: &Path) -> io::Result<()> {
        let slots = Region::new(2 * self.slots.len(), directory)?.populated();
        let old = std::mem::replace(&mut self.slots, slots);
        self.capacity *= 2;
        for slot in old.chunks_exact(self.slot_size).filter(|slot| count_in(slot) > 0) {
            let (place, _) = self.find(self.home(&slot[COUNT..]), &slot[COUNT..]);
            self.slot_mut(place).copy_from_slice(slot);
        }
        Ok(())
    }

    /// Where the search for a value begins. The processor starts to fetch that slot.
    #[inline]
    pub fn home(&self, value: &[u8]) -> Slot {
        let mut hasher = FxHasher::default();
        hasher.write(value);
        // By the high bits, values keep their order when the table doubles.
        let home = hasher.finish().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - self.capacity.ilog2());
        self.slots[home as usize * self.slot_size..].chunks(64).take(2).for_each(prefetch);
        Slot(home as usize)
    }

    /// The slot that has the value or would take it, and its count.
    #[inline]
    pub fn find(&self, Slot(mut at): Slot, value: &[u8]) -> (Slot, u32) {
        loop {
            let slot = &self.slots[at * self.slot_size..][..self.slot_size];
            if count_in(slot) == 0 || slot[COUNT..] == *value {
                return (Slot(at), count_in(slot));
            }
            at = (at + 1) & (self.capacity - 1);
        }
    }

    /// Counts a value in the slot that was found for it.
    #[inline]
    pub fn add(&mut self, place: Slot, value: &[u8]) {
        let slot = self.slot_mut(place);
        let count = count_in(slot);
        slot[..COUNT].copy_from_slice(&(count + 1).to_ne_bytes());
        slot[COUNT..].copy_from_slice(value);
        self.values += usize::from(count == 0);
    }

    fn slot_mut(&mut self, Slot(at): Slot) -> &mut [u8] {
        &mut self.slots[at * self.slot_size..][..self.slot_size]
    }
}

fn count_in(slot: &[u8]) -> u32 {
    slot.first_chunk().map_or(0, |&count| u32::from_ne_bytes(count))
}
