//! READ and START on an indexed file.

use std::ops::Bound::{Excluded, Included};

use super::store::Entry;
use super::value::record_in;
use super::{Indexed, SERIAL, Scratch, entry_key, identity};
use crate::lock::Locks;
use crate::organization::{Delivered, Direction, Locator, Relation};
use crate::status::{FileStatus, Outcome};

impl Indexed {
    pub(super) fn read_adjacent(
        &mut self,
        direction: Direction,
        area: &mut [u8],
        locks: &mut Locks,
    ) -> Outcome<Delivered> {
        self.store.begin()?;
        let index = self.cursor.position[0];
        let may_change = self.store.is_writable();
        let bound = if self.cursor.is_pending {
            Included(&self.cursor.position[..])
        } else {
            Excluded(&self.cursor.position[..])
        };
        let Some(entry) = self.store.seek(direction, bound)?.filter(|(key, _)| key[0] == index) else {
            // The position goes just outside the index, so that a READ the other way finds the record at that end.
            self.cursor.position.truncate(1);
            if direction == Direction::Next {
                self.cursor.position.resize(self.layout.keys[usize::from(index)].length() + SERIAL + 2, u8::MAX);
            }
            self.cursor.is_pending = false;
            return Err(FileStatus::EndOfFile);
        };
        self.scratch.note(entry);
        if index != 0 {
            return self.deliver(area, locks);
        }
        locks.claim(|| identity(entry.0))?;
        let delivered = copy_record(entry.1, self.header, area)?;
        if may_change {
            self.scratch.keep_fetched(entry.1);
        }
        self.advance();
        Ok(delivered)
    }

    pub(super) fn read_by_key(&mut self, locator: Locator, area: &mut [u8], locks: &mut Locks) -> Outcome<Delivered> {
        self.store.begin()?;
        match locator {
            Locator::Key { index: 1.., .. } => self.locate(Relation::Equal, locator, area)?,
            _ => {
                entry_key(&mut self.scratch.prime, &self.layout.keys, 0, area);
                self.scratch.entry.clone_from(&self.scratch.prime);
            }
        }
        self.deliver(area, locks)
    }

    /// Reads the record whose entry is noted in the scratch buffers.
    fn deliver(&mut self, area: &mut [u8], locks: &mut Locks) -> Outcome<Delivered> {
        let missing = if self.scratch.entry[0] == 0 { FileStatus::NotFound } else { FileStatus::PermanentError };
        let may_change = self.store.is_writable();
        let value = self.store.get(&self.scratch.prime)?.ok_or(missing)?;
        locks.claim(|| identity(&self.scratch.prime))?;
        let delivered = copy_record(value, self.header, area)?;
        if may_change {
            self.scratch.keep_fetched(value);
        }
        self.advance();
        Ok(delivered)
    }

    fn advance(&mut self) {
        std::mem::swap(&mut self.cursor.position, &mut self.scratch.entry);
        std::mem::swap(&mut self.cursor.last_read, &mut self.scratch.prime);
        self.cursor.is_pending = false;
    }

    /// Notes in the scratch buffers the entry that stands in the relation to the key in the record area.
    pub(super) fn locate(&mut self, relation: Relation, locator: Locator, area: &[u8]) -> Outcome<()> {
        let (number, length) =
            if let Locator::Key { index, length } = locator { (index, length) } else { (0, usize::MAX) };
        let index = *self.cursor.indexes.get(number).ok_or(FileStatus::NotFound)?;
        let probe = &mut self.scratch.old_entry;
        entry_key(probe, &self.layout.keys, index, area);
        let past_any_entry = probe.len() + SERIAL + 1;
        probe.truncate(if matches!(relation, Relation::First | Relation::Last) { 1 } else { length.saturating_add(1) });
        let relation = match relation {
            Relation::NotEqual => match self.store.seek(Direction::Next, Included(&probe[..1]))? {
                Some((first, _)) if first.starts_with(probe) => Relation::Greater,
                _ => return self.locate(Relation::First, locator, area),
            },
            relation => relation,
        };
        if matches!(relation, Relation::Greater | Relation::LessOrEqual | Relation::Last) {
            probe.resize(past_any_entry, u8::MAX);
        }
        let found = match relation {
            Relation::Less | Relation::LessOrEqual | Relation::Last => {
                self.store.seek(Direction::Previous, Excluded(probe))?
            }
            _ => self.store.seek(Direction::Next, Included(probe))?,
        };
        let required = if relation == Relation::Equal { &probe[..] } else { &probe[..1] };
        let entry = found.filter(|(key, _)| key.starts_with(required)).ok_or(FileStatus::NotFound)?;
        self.scratch.note(entry);
        Ok(())
    }
}

impl Scratch {
    /// Spares a REWRITE or DELETE that follows a second search for the record.
    fn keep_fetched(&mut self, value: &[u8]) {
        value.clone_into(&mut self.old_value);
        self.fetched.clone_from(&self.prime);
    }

    /// Keeps the key of an entry, and that of the record which it leads to.
    fn note(&mut self, (key, value): Entry) {
        key.clone_into(&mut self.entry);
        self.prime.clear();
        self.prime.push(0);
        self.prime.extend_from_slice(if key[0] == 0 { &key[1..] } else { value });
    }
}

fn copy_record(value: &[u8], header: usize, area: &mut [u8]) -> Outcome<Delivered> {
    let (stored, whole) = record_in(value, header).ok_or(FileStatus::PermanentError)?;
    let (count, length) = (stored.len().min(area.len()), whole.min(area.len()));
    area[..count].copy_from_slice(&stored[..count]);
    area[count..length].fill(b' ');
    let status = if length == whole { FileStatus::Success } else { FileStatus::LengthMismatch };
    Ok(Delivered { status, length, number: 0 })
}
