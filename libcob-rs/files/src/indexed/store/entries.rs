//! The keys and values of one node, in order.
//!
//! On the disk they follow the extent's preamble, each as a checksum (4 bytes), the lengths of its key (2) and its
//! value (4), the key and the value. In memory they have the same form but lie in any order, among the remains of those
//! that were removed, and a list of slots gives the order.

use std::cmp::Ordering;

use super::extent::{CHECKSUM, PAGE, PREAMBLE, Stamp};
use crate::cache::prefetch;

/// The bytes of an entry besides its key and value.
pub const OVERHEAD: usize = CHECKSUM + 6;
/// The search for whole entries in a damaged node gives up when it has hashed this many times the node's length.
const SEARCH_EFFORT: usize = 64;

#[derive(Default)]
pub struct Entries {
    bytes: Vec<u8>,
    slots: Vec<Slot>,
    /// The bytes that they take on the disk.
    size: usize,
    /// The length of a prefix that all the keys have.
    shared: usize,
}

#[derive(Clone, Copy)]
struct Slot {
    /// The four bytes of the key that follow the shared prefix. Most searches need look at nothing else.
    head: u32,
    offset: u32,
}

#[inline]
fn head_of(key: &[u8], shared: usize) -> u32 {
    let rest = key.get(shared..).unwrap_or_default();
    match rest.first_chunk() {
        Some(&head) => u32::from_be_bytes(head),
        None => rest.iter().zip([24, 16, 8]).fold(0, |head, (&byte, shift)| head | u32::from(byte) << shift),
    }
}

#[inline]
pub fn shared_length(one: &[u8], other: &[u8]) -> usize {
    let mut length = 0;
    for (&one, &other) in one.as_chunks().0.iter().zip(other.as_chunks().0) {
        let difference = u64::from_le_bytes(one) ^ u64::from_le_bytes(other);
        if difference != 0 {
            return length + difference.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    length + one[length..].iter().zip(&other[length..]).take_while(|(one, other)| one == other).count()
}

/// The lengths of the key and the value of the entry that starts these bytes.
#[inline]
fn lengths(entry: &[u8]) -> Option<(usize, usize)> {
    let &[_, _, _, _, key0, key1, value @ ..] = entry.first_chunk::<OVERHEAD>()?;
    Some((u16::from_le_bytes([key0, key1]).into(), u32::from_le_bytes(value) as usize))
}

impl Entries {
    /// Finds the entries in an extent whose checksums hold.
    pub fn decode(bytes: Vec<u8>, stamp: Stamp) -> Self {
        let mut entries = Self { slots: Vec::with_capacity(64), ..Self::default() };
        let mut offset = PREAMBLE;
        let mut effort = SEARCH_EFFORT * bytes.len();
        while let Some((key, value)) = bytes.get(offset..).and_then(lengths) {
            let entry = bytes[offset..].get(..OVERHEAD + key + value).filter(|_| key > 0).unwrap_or_default();
            if entry.split_first_chunk().is_some_and(|(checksum, rest)| *checksum == stamp.checksum(rest)) {
                entries.slots.push(Slot { head: 0, offset: offset as u32 });
                entries.size += entry.len();
                offset += entry.len();
            } else if entry.len() <= effort {
                effort -= entry.len();
                offset += 1;
            } else {
                break;
            }
        }
        entries.bytes = bytes;
        entries.find_heads();
        entries
    }

    /// Of entries that were decoded and not changed: whether unreadable bytes precede this one, or the end.
    pub fn has_gap_before(&self, index: usize) -> bool {
        let start = self.slots.get(index).map_or(self.bytes.len(), |slot| slot.offset as usize);
        let previous = index.checked_sub(1).map(|index| self.slots[index]);
        start != previous.map_or(PREAMBLE, |slot| slot.offset as usize + self.whole(slot).len())
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.slots.len()
    }

    /// The length of their extent.
    #[inline]
    pub fn extent_length(&self) -> usize {
        PREAMBLE + self.size
    }

    #[inline]
    fn whole(&self, slot: Slot) -> &[u8] {
        let rest = &self.bytes[slot.offset as usize..];
        let (key, value) = lengths(rest).unwrap_or_default();
        &rest[..OVERHEAD + key + value]
    }

    #[inline]
    fn at(&self, slot: Slot) -> (&[u8], &[u8]) {
        let rest = &self.bytes[slot.offset as usize..];
        let (key, value) = lengths(rest).unwrap_or_default();
        rest[OVERHEAD..][..key + value].split_at(key)
    }

    /// A key and its value.
    #[inline]
    pub fn get(&self, index: usize) -> (&[u8], &[u8]) {
        self.at(self.slots[index])
    }

    #[inline]
    pub fn key(&self, index: usize) -> &[u8] {
        self.get(index).0
    }

    /// Each entry as the disk has it, without its checksum.
    pub fn pieces(&self) -> impl Iterator<Item = &[u8]> {
        self.slots.iter().map(|&slot| &self.whole(slot)[CHECKSUM..])
    }

    /// Where the key is, or else where it belongs.
    #[inline]
    pub fn search(&self, key: &[u8]) -> Result<usize, usize> {
        let head = head_of(key, self.shared);
        // All the slots are fetched from memory at once, so that no step of the bisection waits for its own.
        self.slots.chunks(8).for_each(prefetch);
        let low = self.slots.partition_point(|slot| slot.head < head);
        let Some(&nearest) = self.slots.get(low).or(self.slots.last()) else { return Err(0) };
        let nearest_key = self.at(nearest).0;
        let alike = shared_length(key, nearest_key);
        let order = key.get(alike).cmp(&nearest_key.get(alike));
        if order == Ordering::Equal {
            return Ok(low);
        }
        if alike < self.shared {
            return Err(if order == Ordering::Less { 0 } else { self.len() });
        }
        if order == Ordering::Less || low == self.len() {
            return Err(low);
        }
        let rest = &self.slots[low + 1..];
        let alike = &rest[..rest.iter().take_while(|slot| slot.head == head).count()];
        let found = alike.binary_search_by(|&slot| self.at(slot).0.cmp(key));
        found.map(|index| low + 1 + index).map_err(|index| low + 1 + index)
    }

    pub fn insert(&mut self, index: usize, key: &[u8], value: &[u8]) {
        let length = OVERHEAD + key.len() + value.len();
        if self.bytes.capacity() - self.bytes.len() < length {
            self.bytes = Self::pack(&mut self.slots, &self.bytes, self.size + length);
        }
        self.slots.insert(index, Slot { head: head_of(key, self.shared), offset: self.bytes.len() as u32 });
        self.size += length;
        self.bytes.extend([0; CHECKSUM]);
        self.bytes.extend((key.len() as u16).to_le_bytes());
        self.bytes.extend((value.len() as u32).to_le_bytes());
        self.bytes.extend_from_slice(key);
        self.bytes.extend_from_slice(value);
        let is_outermost = index == 0 || index + 1 == self.len();
        if is_outermost && self.shared != self.shared_by_all() {
            self.find_heads();
        }
    }

    pub fn remove(&mut self, index: usize) {
        let slot = self.slots.remove(index);
        self.size -= self.whole(slot).len();
    }

    /// Replaces the value of an entry with one of the same length.
    pub fn overwrite(&mut self, index: usize, value: &[u8]) {
        let end = self.slots[index].offset as usize + self.whole(self.slots[index]).len();
        self.bytes[end - value.len()..end].copy_from_slice(value);
    }

    /// Moves the entries from `index` on to a node of their own.
    pub fn split_off(&mut self, index: usize) -> Self {
        let mut slots = Vec::with_capacity(self.slots.len());
        slots.extend(self.slots.drain(index..));
        let size = slots.iter().map(|&slot| self.whole(slot).len()).sum();
        let bytes = Self::pack(&mut slots, &self.bytes, size);
        let mut upper = Self { bytes, slots, size, shared: 0 };
        self.size -= size;
        upper.find_heads();
        self.find_heads();
        upper
    }

    /// Copies entries into a buffer with room for `size` bytes, and a little to spare for one that overfills a page.
    fn pack(slots: &mut [Slot], bytes: &[u8], size: usize) -> Vec<u8> {
        let mut packed = Vec::with_capacity(size.max(PAGE) + size.max(PAGE) / 16);
        for slot in slots {
            let entry = &bytes[slot.offset as usize..];
            let (key, value) = lengths(entry).unwrap_or_default();
            slot.offset = packed.len() as u32;
            packed.extend_from_slice(&entry[..OVERHEAD + key + value]);
        }
        packed
    }

    fn shared_by_all(&self) -> usize {
        self.len().checked_sub(1).map_or(0, |last| shared_length(self.key(0), self.key(last)))
    }

    fn find_heads(&mut self) {
        self.shared = self.shared_by_all();
        for index in 0..self.len() {
            self.slots[index].head = head_of(self.key(index), self.shared);
        }
    }
}
