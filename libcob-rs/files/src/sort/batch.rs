//! The records that are in memory, and their order.

use std::io::{self, Write};

use super::memory::{map_ahead, reserve_huge};

/// The bytes of key in an entry. The other four number the record, which makes equal keys keep their order.
const PREFIX: usize = 12;
const LENGTH: usize = size_of::<u32>();
/// With fewer records than this, a second thread or huge pages cost more than they save.
const LARGE: usize = 1 << 14;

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
        Self { entries: Vec::new(), slots: Vec::new(), slot_size, key_width, key, capacity, mapped: LARGE * slot_size }
    }

    /// Promises that there will be no more than `count` records.
    pub fn limit(&mut self, count: usize) {
        self.capacity = count;
    }

    pub fn is_full(&self) -> bool {
        self.entries.len() == self.capacity
    }

    fn tail_width(&self) -> usize {
        self.key_width.saturating_sub(PREFIX)
    }

    #[inline]
    pub fn push(&mut self, record: &[u8], normalize: impl FnOnce(&mut [u8])) {
        if self.entries.len() == LARGE {
            reserve_huge(&mut self.entries, self.capacity);
            reserve_huge(&mut self.slots, self.capacity * self.slot_size);
        }
        if self.slots.len() >= self.mapped {
            self.mapped = map_ahead(&self.slots);
        }
        normalize(&mut self.key[..self.key_width]);
        self.entries.push(entry(&self.key, self.entries.len() as u32));
        let end = self.slots.len() + self.slot_size;
        if self.key_width > PREFIX {
            self.slots.extend_from_slice(&self.key[PREFIX..self.key_width]);
        }
        self.slots.extend((record.len() as u32).to_ne_bytes());
        self.slots.extend_from_slice(record);
        self.slots.resize(end, 0);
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
        if let Some(&coming) = self.entries.get(rank + 8) {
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
    if entries.len() < 4 * LARGE {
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

#[inline]
fn prefetch(bytes: &[u8]) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64, and a prefetch has no effect but on speed.
    unsafe {
        std::arch::x86_64::_mm_prefetch(bytes.as_ptr().cast(), std::arch::x86_64::_MM_HINT_T0);
    }
    #[cfg(not(target_arch = "x86_64"))]
    std::hint::black_box(bytes.first().copied());
}
