//! A stable sorter of records.
//!
//! Each record's keys are normalized once, to bytes that compare as the keys do. Records stay where they were put;
//! what is sorted is a list of 128-bit integers, each the start of a key above the record's number. Past the memory
//! limit, sorted runs go to a temporary file and are merged from there.

mod batch;
mod key;
mod merge;
mod table;

use std::io;
use std::path::PathBuf;

pub use key::{Encoding, SortKey, ZonedSign};
pub use table::sort_table;

use batch::Batch;
use merge::{Merge, Runs};

pub struct Sorter {
    keys: Vec<SortKey>,
    batch: Batch,
    runs: Runs,
    phase: Phase,
}

enum Phase {
    Collecting,
    /// Everything fitted in memory, and this many records have been returned.
    Returning(usize),
    Merging(Merge),
}

impl Sorter {
    /// Records have at most `max_length` bytes. The temporary file, if one is needed, is made in `directory`.
    pub fn new(keys: Vec<SortKey>, max_length: usize, memory_limit: usize, directory: PathBuf) -> Self {
        let key_width = keys.iter().map(SortKey::width).sum();
        let batch = Batch::new(key_width, max_length, memory_limit);
        Self { keys, batch, runs: Runs::new(directory, key_width, memory_limit), phase: Phase::Collecting }
    }

    /// Whether RELEASE is still allowed.
    pub fn is_collecting(&self) -> bool {
        matches!(self.phase, Phase::Collecting)
    }

    /// Whether it has a temporary file and will write more to that.
    pub fn is_spilling(&self) -> bool {
        self.is_collecting() && !self.runs.is_empty()
    }

    /// Adds the first `length` bytes of the record area, which holds every key.
    #[inline]
    pub fn release(&mut self, area: &[u8], length: usize) -> io::Result<()> {
        if self.batch.is_full() {
            self.runs.spill(&mut self.batch)?;
        }
        self.batch.push(&self.keys, area, length);
        Ok(())
    }

    /// The next record in order. The first call ends the input.
    #[inline]
    pub fn next_record(&mut self) -> io::Result<Option<&[u8]>> {
        if self.is_collecting() {
            self.finish()?;
        }
        match &mut self.phase {
            Phase::Collecting => Ok(None),
            Phase::Returning(count) => {
                *count += 1;
                Ok(self.batch.record(*count - 1))
            }
            Phase::Merging(merge) => merge.next_record(),
        }
    }

    /// Ends the input and sorts it. Nothing is written to the temporary file after this.
    #[cold]
    pub fn finish(&mut self) -> io::Result<()> {
        if !self.is_collecting() {
            return Ok(());
        }
        self.phase = if self.runs.is_empty() {
            self.batch.sort();
            Phase::Returning(0)
        } else {
            self.runs.spill(&mut self.batch)?;
            self.batch.free();
            Phase::Merging(self.runs.merge()?)
        };
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn order_is_stable_in_memory_and_through_runs() {
        let record = |n: u64| format!("{:012}{:018}{n:06}", n * n % 211, n * n % 97 * 1_000_003).into_bytes();
        let records: Vec<Vec<u8>> = (0..70_000).map(record).collect();
        let mut expected = records.clone();
        expected.sort_by(|a, b| b[..30].cmp(&a[..30]));
        for memory_limit in [1 << 30, 2_000_000, 100_000] {
            let key = SortKey { offset: 0, length: 30, encoding: Encoding::Text(None), descending: true };
            let mut sorter = Sorter::new(vec![key], 36, memory_limit, std::env::temp_dir());
            records.iter().for_each(|record| sorter.release(record, record.len()).unwrap());
            let sorted: Vec<_> = std::iter::from_fn(|| sorter.next_record().unwrap().map(<[u8]>::to_vec)).collect();
            assert!(sorted == expected, "with {memory_limit} bytes");
        }
    }
}
