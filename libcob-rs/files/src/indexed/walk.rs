//! A cursor that is kept from one statement to the next, so that reading on or rewriting needs no search.
//!
//! LMDB keeps a cursor in its place while other keys are stored.

use std::mem::transmute;
use std::ops::Bound;

use heed::types::Bytes;
use heed::{Database, RoRange, RwRange};

use super::order::ByteOrder;
use super::store::{Entry, Transaction};

type Reading<'t> = RoRange<'t, Bytes, Bytes, ByteOrder>;
type Writing<'t> = RwRange<'t, Bytes, Bytes, ByteOrder>;

#[derive(Default)]
pub(super) struct Walk {
    cursor: Cursor,
    /// The key at which it stands, and the length of that key's value.
    key: Vec<u8>,
    length: usize,
}

#[derive(Default)]
enum Cursor {
    #[default]
    None,
    Read(Reading<'static>),
    Write(Writing<'static>),
}

// SAFETY: it goes to another thread only together with its transaction.
unsafe impl Send for Cursor {}

impl Walk {
    /// The next step gives the first entry above the bound.
    ///
    /// # Safety
    /// The walk is stopped before the transaction ends or deletes anything.
    pub unsafe fn start(
        &mut self,
        database: Database<Bytes, Bytes, ByteOrder>,
        transaction: &mut Transaction,
        bound: Bound<&[u8]>,
    ) -> heed::Result<()> {
        self.stop();
        let range = (bound, Bound::Unbounded);
        // SAFETY: the caller's promise.
        self.cursor = unsafe {
            match transaction {
                Transaction::None => Cursor::None,
                Transaction::Read(view) => Cursor::Read(transmute::<Reading, Reading>(database.range(view, &range)?)),
                Transaction::Write(batch) => {
                    Cursor::Write(transmute::<Writing, Writing>(database.range_mut(batch, &range)?))
                }
            }
        };
        Ok(())
    }

    pub fn stop(&mut self) {
        self.cursor = Cursor::None;
    }

    pub fn goes_on_from(&self, bound: Bound<&[u8]>) -> bool {
        !matches!(self.cursor, Cursor::None) && bound == Bound::Excluded(&self.key[..])
    }

    pub fn step(&mut self) -> heed::Result<Option<Entry<'_>>> {
        let entry = match &mut self.cursor {
            Cursor::None => None,
            Cursor::Read(entries) => entries.next(),
            Cursor::Write(entries) => entries.next(),
        };
        match entry {
            Some(Ok((key, value))) => {
                key.clone_into(&mut self.key);
                self.length = value.len();
            }
            _ => self.stop(),
        }
        entry.transpose()
    }

    /// Overwrites the value of the entry at which the walk stands. False if this is another key or another length.
    pub fn replace(&mut self, key: &[u8], value: &[u8]) -> heed::Result<bool> {
        match &mut self.cursor {
            // SAFETY: neither argument lies in the database, and no entry is on loan.
            Cursor::Write(entries) if self.key == key && self.length == value.len() => unsafe {
                entries.put_current(key, value)
            },
            _ => Ok(false),
        }
    }
}
