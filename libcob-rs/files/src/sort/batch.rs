//! The records that are in memory, and their order.

use std::io::{self, Write};

use super::SortKey;
use crate::cache::prefetch;

/// The bytes of key in an entry. The other four number the record, which makes equal keys keep their order.
const PREFIX: usize = 12;
const LENGTH: usize = size_of::<u32>();
/// With fewer records than this, a second thread costs more than it saves.
const LARGE: usize = 1 << 16;
/// The bytes whose pages are mapped at a time.
const STEP: usize = 2 << 20;

pub(super) struct Batch {
    entries: Vec<u128>,
    /// For each record: the rest of its key, its length, and room for the longest record.
    slots: Vec<u8>,
    slot_size: usize,
    key_width: usize,
    /// The key that is being made, padded to at least a whole entry.
    key: Vec<u8>,
    capacity: usize,
    /// The length of the slots at which more pages are asked for.
    mapped: usize,
}

impl Batch {
    pub fn new(key_width: usize, max_length: usize, memory_limit: usize) -> Self {
        let slot_size = key_width.saturating_sub(PREFIX) + LENGTH + max_length;
        // An eighth of the limit is left for the buffers of the temporary file and the program's own.
        let capacity = (memory_limit / 8 * 7 / (slot_size + size_of::<u128>())).clamp(2, u32::MAX as usize);
        let key = vec![0; key_width.max(size_of::<u128>())];
        Self { entries: Vec::new(), slots: Vec::new(), slot_size, key_width, key, capacity, mapped: STEP }
    }

    /// Promises that there will be no more than `count` records.
    pub fn limit(&mut self, count: usize) {
        self.capacity = count;
    }

    /// Sorts a table that is not large and whose keys fit in the entries, which then need no slots. False, with nothing
    /// done, for any other.
    pub fn sort_by_entries(&mut self, keys: &[SortKey], table: &mut [u8], element_length: usize) -> bool {
        if self.key_width > PREFIX || table.len() / element_length >= LARGE {
            return false;
        }
        let unsorted = table.to_vec();
        let elements = unsorted.chunks_exact(element_length).enumerate();
        let mut entries: Vec<u128> =
            elements.map(|(number, area)| self.normalize(keys, area) | number as u128).collect();
        entries.sort_unstable();
        for (element, entry) in table.chunks_exact_mut(element_length).zip(entries) {
            element.copy_from_slice(&unsorted[entry as u32 as usize * element_length..][..element_length]);
        }
        true
    }

    pub fn is_full(&self) -> bool {
        self.entries.len() == self.capacity
    }

    fn tail_width(&self) -> usize {
        self.key_width.saturating_sub(PREFIX)
    }

    /// Adds the first `length` bytes of an area that holds every key.
    #[inline]
    pub fn push(&mut self, keys: &[SortKey], area: &[u8], length: usize) {
        if self.slots.len() >= self.mapped {
            self.map_ahead();
        }
        let prefix = self.normalize(keys, area);
        self.entries.push(prefix | self.entries.len() as u128);
        let end = self.slots.len() + self.slot_size;
        if self.key_width > PREFIX {
            self.slots.extend_from_slice(&self.key[PREFIX..self.key_width]);
        }
        self.slots.extend((length as u32).to_ne_bytes());
        self.slots.extend_from_slice(&area[..length]);
        self.slots.resize(end, 0);
    }

    /// Gives an entry without its number, and leaves the tail of the key in `self.key`.
    #[inline]
    fn normalize(&mut self, keys: &[SortKey], area: &[u8]) -> u128 {
        let append = |all: u128, key: &SortKey| Some(u128::from(key.as_number(area)?) | all << (8 * key.length));
        if (1..=PREFIX).contains(&self.key_width)
            && let Some(number) = keys.iter().try_fold(0, append)
        {
            return number << (128 - 8 * self.key_width);
        }
        let mut rest = &mut self.key[..];
        for key in keys {
            let place;
            (place, rest) = rest.split_at_mut(key.width());
            key.normalize(area, place);
        }
        entry(&self.key, 0)
    }

    /// Has another thread take the page faults of the step after this one, which cost more than the sort does. Huge
    /// pages would be quicker on bare hardware, but take several times as long in a virtual machine that gives its free
    /// memory back.
    #[cold]
    fn map_ahead(&mut self) {
        const PAGE: usize = 4096;
        self.mapped = self.slots.len() + STEP;
        // Under a limit on memory, the batch makes do with less and more of the records go to the file.
        while !self.reserve() && self.capacity > self.entries.len() + 1 {
            self.capacity = (self.capacity / 2).max(self.entries.len() + 1);
        }
        if self.mapped + STEP <= self.slots.capacity() {
            let start = (self.slots.as_ptr().addr() + self.mapped) / PAGE * PAGE;
            // SAFETY: the advice changes no contents, so it is harmless even if the vector has gone by then.
            let map = move || unsafe { libc::madvise(start as *mut libc::c_void, STEP, libc::MADV_POPULATE_WRITE) };
            _ = std::thread::Builder::new().stack_size(64 * 1024).spawn(map);
        }
    }

    /// Takes the address space for a full batch, if as much again would be left to the program.
    fn reserve(&mut self) -> bool {
        let size = self.capacity * self.slot_size;
        self.slots.capacity() >= size && self.entries.capacity() >= self.capacity
            || Vec::<u8>::new().try_reserve_exact(2 * self.capacity * (self.slot_size + size_of::<u128>())).is_ok()
                && self.slots.try_reserve_exact(size - self.slots.len()).is_ok()
                && self.entries.try_reserve_exact(self.capacity - self.entries.len()).is_ok()
    }

    pub fn sort(&mut self) {
        let tails = Tails { slots: &self.slots, slot_size: self.slot_size, width: self.tail_width() };
        let entries = &mut self.entries[..];
        in_halves(
            entries,
            |entries| entries.sort_unstable(),
            |entries| {
                let middle = entries.len() / 2;
                entries.select_nth_unstable(middle);
                middle
            },
        );
        if tails.width > 0 {
            in_halves(
                entries,
                |entries| tails.break_ties(entries, 0),
                |entries| {
                    let middle = entries[entries.len() / 2] >> 32;
                    entries.partition_point(|entry| entry >> 32 < middle)
                },
            );
        }
    }

    /// The record with this rank, once sorted.
    #[inline]
    pub fn record(&self, rank: usize) -> Option<&[u8]> {
        if let Some(&coming) = self.entries.get(rank + 16) {
            self.slot(coming).chunks(64).take(4).for_each(prefetch);
        }
        let (length, record) = self.slot(*self.entries.get(rank)?)[self.tail_width()..].split_first_chunk()?;
        Some(&record[..u32::from_ne_bytes(*length) as usize])
    }

    /// Writes the normalized key of the record with this rank.
    pub fn write_key(&self, rank: usize, out: &mut impl Write) -> io::Result<()> {
        let entry = self.entries[rank];
        out.write_all(&entry.to_be_bytes()[..self.key_width.min(PREFIX)])?;
        out.write_all(&self.slot(entry)[..self.tail_width()])
    }

    #[inline]
    fn slot(&self, entry: u128) -> &[u8] {
        &self.slots[entry as u32 as usize * self.slot_size..][..self.slot_size]
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.slots.clear();
    }

    pub fn free(&mut self) {
        (self.entries, self.slots) = (Vec::new(), Vec::new());
    }
}

/// The parts of the keys that did not fit in the entries.
struct Tails<'a> {
    slots: &'a [u8],
    slot_size: usize,
    width: usize,
}

impl Tails<'_> {
    /// Orders each run of entries with equal prefixes by the key's bytes from `offset` on.
    fn break_ties(&self, entries: &mut [u128], offset: usize) {
        for run in entries.chunk_by_mut(|a, b| a >> 32 == b >> 32).filter(|run| run.len() > 1) {
            let prefix = run[0] >> 32 << 32;
            let tail = |entry: u128| &self.slots[entry as u32 as usize * self.slot_size..][offset..self.width];
            // Comparing whole tails suits short runs, and bounds the depth of recursion for very long keys.
            if run.len() < 8 || offset >= 32 * PREFIX {
                run.sort_unstable_by(|&a, &b| tail(a).cmp(tail(b)).then(a.cmp(&b)));
                continue;
            }
            for place in run.iter_mut() {
                let (mut next, tail) = ([0; size_of::<u128>()], tail(*place));
                let length = tail.len().min(PREFIX);
                next[..length].copy_from_slice(&tail[..length]);
                *place = entry(&next, *place as u32);
            }
            run.sort_unstable();
            if offset + PREFIX < self.width {
                self.break_ties(run, offset + PREFIX);
            }
            run.iter_mut().for_each(|entry| *entry = prefix | u128::from(*entry as u32));
        }
    }
}

#[inline]
fn entry(key: &[u8], number: u32) -> u128 {
    key.first_chunk().map_or(0, |&prefix| u128::from_be_bytes(prefix)) >> 32 << 32 | u128::from(number)
}

/// Does `work` on all the entries: on two threads, either side of where `split` says, if they are many.
fn in_halves(entries: &mut [u128], work: impl Fn(&mut [u128]) + Sync, split: impl FnOnce(&mut [u128]) -> usize) {
    if entries.len() < LARGE {
        return work(entries);
    }
    let middle = split(entries);
    let (low, high) = entries.split_at_mut(middle);
    let is_done = std::thread::scope(|scope| {
        let spawned = std::thread::Builder::new().spawn_scoped(scope, || work(low));
        work(high);
        spawned.is_ok()
    });
    if !is_done {
        work(low);
    }
}
