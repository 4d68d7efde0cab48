//! Sorting the staged records by each key in turn, and appending the entries to the file.
//!
//! What is sorted is a list of 128-bit integers, each some bytes of a key above the record's place in the log. So
//! duplicates stay in the order of their serials.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Staging;
use super::log::{Log, Place};
use super::region::Region;
use crate::definition::Key;
use crate::indexed::store::Store;
use crate::indexed::{entry_key, serial_place};
use crate::organization::Outcome;

/// The bytes of key in an integer.
const PART: usize = 12;
/// How many records ahead the log is fetched.
const AHEAD: usize = 12;

static BUILDING: AtomicUsize = AtomicUsize::new(0);

/// Whether a statement is storing the records of a new file. That can take seconds, and they are lost if it is cut short.
pub fn is_building() -> bool {
    BUILDING.load(Relaxed) > 0
}

impl Staging {
    pub fn build(self, store: &mut Store) -> Outcome<()> {
        if self.log.count() == 0 {
            return Ok(());
        }
        BUILDING.fetch_add(1, Relaxed);
        let built = store.fill(|store| self.append_to(store));
        BUILDING.fetch_sub(1, Relaxed);
        built
    }

    fn append_to(self, store: &mut Store) -> Outcome<()> {
        let Self { keys, header, directory, log, indexes, .. } = self;
        drop(indexes);
        let size = log.count() * size_of::<u128>();
        let mut ranks = Region::new(size, &directory).or_else(|_| Region::in_memory(size))?.populated();
        let (ranks, mut entry, mut prime) = (ranks.as_numbers(), Vec::new(), Vec::new());
        for (index, key) in keys.iter().enumerate() {
            ranks.iter_mut().zip(log.places()).for_each(|(rank, place)| *rank = place.into());
            Order { log: &log, header, key, scratch: &mut entry }.sort(ranks, 0);
            for (at, &rank) in ranks.iter().enumerate() {
                ranks.get(at + AHEAD).inspect(|&&coming| log.prefetch(coming as Place));
                let value = log.value(rank as Place);
                if !entry_key(&mut entry, &keys, index, &value[header..]) {
                    continue;
                }
                if index == 0 {
                    store.append(&entry, value)?;
                } else {
                    entry.extend_from_slice(&value[serial_place(&keys, index).unwrap_or_default()]);
                    prime.clear();
                    keys[0].extract(&value[header..], &mut prime);
                    store.append(&entry, &prime)?;
                }
            }
        }
        Ok(())
    }
}

struct Order<'a> {
    log: &'a Log,
    header: usize,
    key: &'a Key,
    scratch: &'a mut Vec<u8>,
}

impl Order<'_> {
    /// Orders records whose keys are equal before `offset`.
    fn sort(&mut self, ranks: &mut [u128], offset: usize) {
        let end = self.key.length().min(offset + PART);
        for at in 0..ranks.len() {
            ranks.get(at + AHEAD).inspect(|&&coming| self.log.prefetch(coming as Place));
            let (place, mut bytes) = (ranks[at] as Place, [0; size_of::<u128>()]);
            self.scratch.clear();
            self.key.extract(&self.log.value(place)[self.header..], self.scratch);
            bytes[..end - offset].copy_from_slice(&self.scratch[offset..end]);
            ranks[at] = u128::from_be_bytes(bytes) | u128::from(place);
        }
        ranks.sort_unstable();
        if end < self.key.length() {
            let runs = ranks.chunk_by_mut(|one, other| one >> Place::BITS == other >> Place::BITS);
            runs.filter(|run| run.len() > 1).for_each(|run| self.sort(run, end));
        }
    }
}
