//! The records of a new file, set aside so that each index can be built in order.
//!
//! Entries that are stored as they come each wait for memory several times, and leave pages a third empty. Here a WRITE
//! gets its status from hash tables, and the first CLOSE or COMMIT stores everything in one transaction. The file has
//! the room for that before a record is accepted. If anything runs short, what is staged is stored, and later records go
//! straight to the file.

mod build;
mod log;
mod region;
mod tally;

use std::io;
use std::path::{Path, PathBuf};

pub use build::is_building;

use super::room::appended_size;
use super::store::Store;
use super::{SERIAL, entry_key, serial_place};
use crate::definition::Key;
use crate::organization::Outcome;
use crate::status::FileStatus;
use log::Log;
use tally::{Slot, Tally};

/// The bytes of working space at which staging ends. It bounds the time that CLOSE takes.
const LIMIT: usize = 512 << 20;
/// A file with one key, whose records have come in order for this many bytes, gains nothing from staging.
const TRIAL: usize = 32 * 1024;

pub(super) struct Staging {
    keys: Vec<Key>,
    header: usize,
    directory: PathBuf,
    log: Log,
    indexes: Vec<Index>,
    /// The highest entry of the prime key, while those have come in order. Until then they need no tally.
    highest: Option<Vec<u8>>,
    /// The most bytes of the file that the records can take, and how many it has for them.
    needed: u64,
    reserved: u64,
}

struct Index {
    tally: Tally,
    /// For the record at hand: the key of its entry, and the slot of that unless it is left out of the tally.
    entry: Vec<u8>,
    slot: Option<Slot>,
}

impl Staging {
    /// Working space is taken in `directory`.
    pub fn new(keys: &[Key], header: usize, directory: &Path) -> io::Result<Self> {
        let index = |key: &Key| Ok(Index { tally: Tally::new(key.length())?, entry: Vec::new(), slot: None });
        Ok(Self {
            keys: keys.to_vec(),
            header,
            directory: directory.to_owned(),
            log: Log::new()?,
            indexes: keys.iter().map(index).collect::<io::Result<_>>()?,
            highest: Some(Vec::new()),
            needed: 0,
            reserved: 0,
        })
    }

    /// Takes the value of a record, and fills in its serials. `None` if staging has to end, without this record.
    pub fn add(&mut self, value: &mut [u8], store: &mut Store) -> Option<Outcome<FileStatus>> {
        let (header, record) = value.split_at_mut(self.header);
        let mut size = 0;
        for (number, Index { tally, entry, slot }) in self.indexes.iter_mut().enumerate() {
            tally.make_room(&self.directory).ok()?;
            *slot = entry_key(entry, &self.keys, number, record).then(|| tally.home(&entry[1..]));
            let rest = if number == 0 { header.len() + record.len() } else { SERIAL + self.keys[0].length() };
            size += appended_size(entry.len() + rest);
        }
        self.make_room(header.len() + record.len(), size, store)?;
        match &self.highest {
            Some(highest) if self.indexes[0].entry > *highest => self.indexes[0].slot = None,
            Some(_) => self.tally_prime_keys().ok()?,
            None => {}
        }
        let mut status = FileStatus::Success;
        for (number, Index { tally, entry, slot }) in self.indexes.iter_mut().enumerate() {
            let Some(slot) = slot else { continue };
            let count;
            (*slot, count) = tally.find(*slot, &entry[1..]);
            if count > 0 {
                if !self.keys[number].duplicates {
                    return Some(Err(FileStatus::DuplicateKey));
                }
                status = FileStatus::SuccessDuplicate;
                header[serial_place(&self.keys, number)?].copy_from_slice(&count.to_be_bytes());
            }
        }
        for Index { tally, entry, slot } in &mut self.indexes {
            slot.inspect(|&slot| tally.add(slot, &entry[1..]));
        }
        if let Some(highest) = &mut self.highest {
            highest.clone_from(&self.indexes[0].entry);
        }
        self.log.push(value);
        self.needed += size;
        Some(Ok(status))
    }

    fn make_room(&mut self, value_length: usize, size_in_file: u64, store: &mut Store) -> Option<()> {
        let is_plain = self.keys.len() == 1 && self.highest.is_some();
        let tallies: usize = self.indexes.iter().map(|index| index.tally.size()).sum();
        if self.log.size() + value_length + tallies > LIMIT || is_plain && self.log.size() > TRIAL {
            return None;
        }
        self.log.make_room(value_length, &self.directory).ok()?;
        let needed = self.needed + size_in_file;
        if needed > self.reserved {
            self.reserved = store.reserve(needed + needed / 4).ok()?;
        }
        (needed <= self.reserved).then_some(())
    }

    /// Catches up, at the first prime key that is out of order.
    #[cold]
    fn tally_prime_keys(&mut self) -> io::Result<()> {
        let (Index { tally, entry, slot }, mut key) = (&mut self.indexes[0], Vec::new());
        for place in self.log.places() {
            key.clear();
            self.keys[0].extract(&self.log.value(place)[self.header..], &mut key);
            tally.add(tally.find(tally.home(&key), &key).0, &key);
            tally.make_room(&self.directory)?;
        }
        (*slot, self.highest) = (Some(tally.home(&entry[1..])), None);
        Ok(())
    }
}
