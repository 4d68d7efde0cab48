//! WRITE, REWRITE and DELETE on an indexed file. Each checks every key, and then has the store make all its changes.

use std::ops::Bound;

use super::value::append_record;
use super::{Indexed, SERIAL, Scratch, entry_key, identity, serial_place};
use crate::lock::Locks;
use crate::organization::Direction;
use crate::status::{FileStatus, Outcome};

impl Indexed {
    pub(super) fn add(&mut self, in_sequence: bool, record: &[u8], locks: &mut Locks) -> Outcome<FileStatus> {
        self.store.begin()?;
        let Scratch { prime, value, .. } = &mut self.scratch;
        entry_key(prime, &self.layout.keys, 0, record);
        if in_sequence && *prime <= self.cursor.last_written {
            return Err(FileStatus::KeyOutOfSequence);
        }
        value.clear();
        value.resize(self.header, 0);
        append_record(value, record);
        let mut status = FileStatus::Success;
        for index in 1..self.layout.keys.len() {
            self.admit(index, &mut status)?;
        }
        locks.claim(|| identity(&self.scratch.prime)).map_err(|_| FileStatus::DuplicateKey)?;
        self.store_new()?;
        if in_sequence {
            self.cursor.last_written.clone_from(&self.scratch.prime);
        }
        Ok(status)
    }

    /// Adds the value that another file has under a prime key. It keeps its serials, and so its place among duplicates.
    pub(super) fn restore(&mut self, value: &[u8]) -> Outcome<()> {
        self.store.begin()?;
        value.clone_into(&mut self.scratch.value);
        entry_key(&mut self.scratch.prime, &self.layout.keys, 0, &value[self.header..]);
        for index in 1..self.layout.keys.len() {
            let Scratch { entry, value, .. } = &mut self.scratch;
            if self.layout.index_entry(entry, index, value) && self.store.get(entry)?.is_some() {
                self.admit(index, &mut FileStatus::Success)?;
            }
        }
        self.store_new()
    }

    fn store_new(&mut self) -> Outcome<()> {
        if self.store.get(&self.scratch.prime)?.is_some() {
            return Err(FileStatus::DuplicateKey);
        }
        self.begin_changes();
        (1..self.layout.keys.len()).for_each(|index| self.link(index));
        self.store.apply(&self.scratch.changes)
    }

    pub(super) fn replace(&mut self, in_sequence: bool, record: &[u8], locks: &mut Locks) -> Outcome<FileStatus> {
        entry_key(&mut self.scratch.prime, &self.layout.keys, 0, record);
        if in_sequence && self.scratch.prime != self.cursor.last_read {
            return Err(FileStatus::KeyOutOfSequence);
        }
        self.fetch_old(locks)?;
        let Scratch { value, old_value, .. } = &mut self.scratch;
        old_value[..self.header].clone_into(value);
        append_record(value, record);
        let changed: Vec<usize> = (1..self.layout.keys.len()).filter(|&index| self.is_changed(index)).collect();
        self.store_again(&changed)
    }

    /// Gives a record the next serial for an alternate key, as if it had just been given that key's value.
    pub(super) fn put_last(&mut self, index: usize, prime: &[u8], locks: &mut Locks) -> Outcome<()> {
        self.scratch.prime = [&[0], prime].concat();
        self.fetch_old(locks)?;
        self.scratch.value.clone_from(&self.scratch.old_value);
        self.store_again(&[index]).map(drop)
    }

    /// Replaces the old value, and its entries in these indexes.
    fn store_again(&mut self, indexes: &[usize]) -> Outcome<FileStatus> {
        let mut status = FileStatus::Success;
        indexes.iter().try_for_each(|&index| self.admit(index, &mut status))?;
        self.begin_changes();
        indexes.iter().for_each(|&index| self.link(index));
        indexes.iter().for_each(|&index| self.unlink(index));
        self.store.apply(&self.scratch.changes).and(Ok(status))
    }

    pub(super) fn remove(&mut self, in_sequence: bool, area: &[u8], locks: &mut Locks) -> Outcome<()> {
        if in_sequence {
            self.scratch.prime.clone_from(&self.cursor.last_read);
        } else {
            entry_key(&mut self.scratch.prime, &self.layout.keys, 0, area);
        }
        self.fetch_old(locks)?;
        self.scratch.changes.clear();
        self.scratch.changes.delete(&self.scratch.prime);
        (1..self.layout.keys.len()).for_each(|index| self.unlink(index));
        self.store.apply(&self.scratch.changes)
    }

    /// Begins a statement on an existing record.
    fn fetch_old(&mut self, locks: &mut Locks) -> Outcome<()> {
        self.store.begin()?;
        let Scratch { prime, old_value, fetched, .. } = &mut self.scratch;
        if prime != fetched {
            self.store.get(prime)?.ok_or(FileStatus::NotFound)?.clone_into(old_value);
        }
        fetched.clear();
        if old_value.len() < self.header {
            return Err(FileStatus::PermanentError);
        }
        locks.claim(|| identity(&self.scratch.prime))
    }

    fn is_changed(&mut self, index: usize) -> bool {
        let Scratch { entry, value, old_entry, old_value, .. } = &mut self.scratch;
        entry_key(entry, &self.layout.keys, index, &value[self.header..]);
        entry_key(old_entry, &self.layout.keys, index, &old_value[self.header..]);
        entry != old_entry
    }

    /// Makes sure that the new record may have its value of an alternate key, and gives it the next serial.
    fn admit(&mut self, index: usize, status: &mut FileStatus) -> Outcome<()> {
        let Scratch { entry, value, .. } = &mut self.scratch;
        if !entry_key(entry, &self.layout.keys, index, &value[self.header..]) {
            return Ok(());
        }
        let Some(place) = serial_place(&self.layout.keys, index) else {
            return if self.store.get(entry)?.is_some() { Err(FileStatus::DuplicateKey) } else { Ok(()) };
        };
        let length = entry.len();
        entry.extend([u8::MAX; SERIAL]);
        let below = self.store.seek(Direction::Previous, Bound::Included(entry))?;
        let latest = below.and_then(|(key, _)| key.strip_prefix(&entry[..length]));
        if latest.is_some() {
            *status = FileStatus::SuccessDuplicate;
        }
        // The record must also come after the file position, whose own entry may be gone.
        let current = self.cursor.position.strip_prefix(&entry[..length]);
        let taken = [latest, current].into_iter().filter_map(|serial| serial?.try_into().ok()).map(u32::from_be_bytes);
        let serial = taken.max().map_or(Some(0), |last| last.checked_add(1)).ok_or(FileStatus::KeyBoundary)?;
        value[place].copy_from_slice(&serial.to_be_bytes());
        Ok(())
    }

    /// The first change stores the new value.
    fn begin_changes(&mut self) {
        let Scratch { changes, prime, value, .. } = &mut self.scratch;
        changes.clear();
        changes.put(prime, value);
    }

    fn link(&mut self, index: usize) {
        let Scratch { changes, prime, entry, value, .. } = &mut self.scratch;
        if self.layout.index_entry(entry, index, value) {
            changes.put(entry, &prime[1..]);
        }
    }

    fn unlink(&mut self, index: usize) {
        let Scratch { changes, entry, old_value, .. } = &mut self.scratch;
        if self.layout.index_entry(entry, index, old_value) {
            changes.delete(entry);
        }
    }
}
