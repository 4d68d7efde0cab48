//! WRITE, REWRITE and DELETE on an indexed file. Each checks every key before it changes anything.

use std::ops::Bound;

use super::value::append_record;
use super::{Indexed, SERIAL, Scratch, entry_key, identity, serial_place};
use crate::lock::Locks;
use crate::organization::Outcome;
use crate::status::FileStatus;

impl Indexed {
    pub(super) fn add(&mut self, in_sequence: bool, record: &[u8], locks: &mut Locks) -> Outcome<FileStatus> {
        let Scratch { prime, value, .. } = &mut self.scratch;
        entry_key(prime, &self.keys, 0, record);
        if in_sequence && *prime <= self.cursor.last_written {
            return Err(FileStatus::KeyOutOfSequence);
        }
        value.clear();
        value.resize(self.header, 0);
        append_record(value, record);
        let status = match self.staging.as_mut().and_then(|staging| staging.add(value, &mut self.store)) {
            Some(staged) => staged?,
            None => self.store_new(record.len(), locks)?,
        };
        if in_sequence {
            self.cursor.last_written.clone_from(&self.scratch.prime);
        }
        Ok(status)
    }

    fn store_new(&mut self, record_length: usize, locks: &mut Locks) -> Outcome<FileStatus> {
        self.end_staging()?;
        self.store.begin_statement(record_length)?;
        self.approach_entries();
        let mut status = FileStatus::Success;
        for index in 1..self.keys.len() {
            self.admit(index, &mut status)?;
        }
        locks.claim(|| identity(&self.scratch.prime)).map_err(|_| FileStatus::DuplicateKey)?;
        if !self.store.insert(&self.scratch.prime, &self.scratch.value)? {
            return Err(FileStatus::DuplicateKey);
        }
        for index in 1..self.keys.len() {
            self.link(index)?;
        }
        self.store.end_statement().and(Ok(status))
    }

    /// Has the pages of a new record's entries fetched together.
    fn approach_entries(&mut self) {
        let Scratch { entry, value, .. } = &mut self.scratch;
        for index in 0..if self.store.is_appending() { 0 } else { self.keys.len() } {
            if entry_key(entry, &self.keys, index, &value[self.header..]) {
                entry.extend([u8::MAX; SERIAL]);
                self.store.approach(entry);
            }
        }
    }

    pub(super) fn replace(&mut self, in_sequence: bool, record: &[u8], locks: &mut Locks) -> Outcome<FileStatus> {
        entry_key(&mut self.scratch.prime, &self.keys, 0, record);
        if in_sequence && self.scratch.prime != self.cursor.last_read {
            return Err(FileStatus::KeyOutOfSequence);
        }
        self.fetch_old(record.len(), locks)?;
        let Scratch { value, old_value, .. } = &mut self.scratch;
        old_value[..self.header].clone_into(value);
        append_record(value, record);
        let changed: Vec<usize> = (1..self.keys.len()).filter(|&index| self.is_changed(index)).collect();
        let mut status = FileStatus::Success;
        for &index in &changed {
            self.admit(index, &mut status)?;
        }
        self.store.put(&self.scratch.prime, &self.scratch.value)?;
        for index in changed {
            self.unlink(index)?;
            self.link(index)?;
        }
        self.store.end_statement().and(Ok(status))
    }

    pub(super) fn remove(&mut self, in_sequence: bool, area: &[u8], locks: &mut Locks) -> Outcome<()> {
        if in_sequence {
            self.scratch.prime.clone_from(&self.cursor.last_read);
        } else {
            entry_key(&mut self.scratch.prime, &self.keys, 0, area);
        }
        self.fetch_old(0, locks)?;
        self.store.delete(&self.scratch.prime)?;
        (1..self.keys.len()).try_for_each(|index| self.unlink(index))?;
        self.store.end_statement()
    }

    /// Gives a record the next serial for an alternate key, as if it had just been given that key's value.
    pub(super) fn put_last(
        &mut self,
        index: usize,
        prime: &[u8],
        record_length: usize,
        locks: &mut Locks,
    ) -> Outcome<()> {
        self.end_staging()?;
        self.scratch.prime = [&[0], prime].concat();
        self.fetch_old(record_length, locks)?;
        self.scratch.value.clone_from(&self.scratch.old_value);
        self.admit(index, &mut FileStatus::Success)?;
        self.store.put(&self.scratch.prime, &self.scratch.value)?;
        self.unlink(index)?;
        self.link(index)?;
        self.store.end_statement()
    }

    /// Begins a statement on an existing record.
    fn fetch_old(&mut self, new_length: usize, locks: &mut Locks) -> Outcome<()> {
        self.store.begin_statement(new_length)?;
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
        entry_key(entry, &self.keys, index, &value[self.header..]);
        entry_key(old_entry, &self.keys, index, &old_value[self.header..]);
        entry != old_entry
    }

    /// Makes sure that the new record may have its value of an alternate key, and gives it the next serial.
    fn admit(&mut self, index: usize, status: &mut FileStatus) -> Outcome<()> {
        let Scratch { entry, value, .. } = &mut self.scratch;
        if !entry_key(entry, &self.keys, index, &value[self.header..]) {
            return Ok(());
        }
        let Some(place) = serial_place(&self.keys, index) else {
            return if self.store.get(entry)?.is_some() { Err(FileStatus::DuplicateKey) } else { Ok(()) };
        };
        let length = entry.len();
        entry.extend([u8::MAX; SERIAL]);
        let latest = self.store.below(Bound::Included(entry))?.and_then(|(key, _)| key.strip_prefix(&entry[..length]));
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

    fn link(&mut self, index: usize) -> Outcome<()> {
        let Scratch { prime, entry, value, .. } = &mut self.scratch;
        if !entry_key(entry, &self.keys, index, &value[self.header..]) {
            return Ok(());
        }
        entry.extend_from_slice(&value[serial_place(&self.keys, index).unwrap_or_default()]);
        self.store.put(entry, &prime[1..])
    }

    fn unlink(&mut self, index: usize) -> Outcome<()> {
        let Scratch { entry, old_value, .. } = &mut self.scratch;
        if !entry_key(entry, &self.keys, index, &old_value[self.header..]) {
            return Ok(());
        }
        entry.extend_from_slice(&old_value[serial_place(&self.keys, index).unwrap_or_default()]);
        self.store.delete(entry)
    }
}
