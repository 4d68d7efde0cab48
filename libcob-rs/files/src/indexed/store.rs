//! An ordered map in a file, whose changes are committed in batches of whole statements.
//!
//! LMDB abandons a transaction that outgrows the mapping, so a long batch begins by reserving the most that it can need.
//! The changes of any other are also kept in a journal in memory, from which they are made again once the file has grown.

use std::ops::Bound;
use std::path::Path;
use std::sync::Arc;

use heed::{MdbError, PutFlags, RoTxn, RwTxn, WithoutTls};

use super::environment::{Environment, status_of};
use super::journal::Journal;
use super::layout::LAYOUT_KEY;
use super::room::{self, Batch, ENTRY_OVERHEAD, Room};
use super::scout::{Reach, Scout};
use super::walk::Walk;
use crate::organization::Outcome;
use crate::status::FileStatus;

pub(super) type Entry<'a> = (&'a [u8], &'a [u8]);

pub(super) struct Store {
    /// Borrows from `transaction` as that does from `environment`, so the three are declared in this order.
    walk: Walk,
    transaction: Transaction,
    environment: Arc<Environment>,
    scout: Scout,
    /// Kept unless the room is certain.
    journal: Journal,
    room: Room,
    /// The bytes that the batch has changed.
    batch_size: usize,
    /// Whether the last batch ended because it was full. Only then is the next a long one.
    is_busy: bool,
    /// Whether each new key so far was the highest.
    may_append: bool,
    /// The entry of the layout, which is out of the way of appended keys until the batch ends.
    lifted_layout: Option<Vec<u8>>,
    /// Whether statements are committed one by one.
    is_shared: bool,
    /// Why a batch was lost. Nothing may be stored after the gap.
    failure: Option<FileStatus>,
}

pub(super) enum Transaction {
    None,
    Read(RoTxn<'static, WithoutTls>),
    Write(RwTxn<'static>),
}

impl Store {
    pub fn new(environment: Arc<Environment>, is_shared: bool) -> Self {
        Self {
            walk: Walk::default(),
            transaction: Transaction::None,
            environment,
            scout: Scout::default(),
            journal: Journal::default(),
            room: Room::default(),
            batch_size: 0,
            is_busy: false,
            may_append: true,
            lifted_layout: None,
            is_shared,
            failure: None,
        }
    }

    pub fn is_writable(&self) -> bool {
        self.environment.is_writable
    }

    pub fn is_appending(&self) -> bool {
        self.may_append && self.room.is_certain
    }

    pub fn directory(&self) -> &Path {
        self.environment.env.path().parent().unwrap_or(Path::new("."))
    }

    fn unbound_environment(&self) -> &'static Environment {
        // SAFETY: the reference is only kept by `self.transaction`, which is dropped before `self.environment`, and
        // whatever is read through that transaction is lent out for no longer than `self` is borrowed.
        unsafe { &*Arc::as_ptr(&self.environment) }
    }

    fn view(&mut self) -> Outcome<&RoTxn<'_, WithoutTls>> {
        if let Transaction::None = self.transaction {
            let environment = self.unbound_environment();
            self.transaction = Transaction::Read(environment.begin(|| environment.env.read_txn())?);
        }
        match &self.transaction {
            Transaction::Read(transaction) => Ok(transaction),
            Transaction::Write(transaction) => Ok(transaction),
            Transaction::None => Err(FileStatus::PermanentError),
        }
    }

    fn scout(&mut self) -> &mut Scout {
        let transaction: &RoTxn<_> = match &self.transaction {
            Transaction::Read(transaction) => transaction,
            Transaction::Write(transaction) => transaction,
            Transaction::None => return &mut self.scout,
        };
        // SAFETY: `end_transaction` and `apply` tell the scout, and values are lent only while `self` is borrowed.
        unsafe { self.scout.prepare(&self.environment, transaction) };
        &mut self.scout
    }

    /// Says that a search for this key is coming.
    pub fn approach(&mut self, key: &[u8]) {
        self.scout().stop_looking_ahead();
        self.scout.approach(key);
    }

    /// Says that the records of an alternate index are wanted from this entry on.
    pub fn look_ahead(&mut self, entry: &[u8], reach: Reach) {
        self.scout().look_ahead(entry, reach);
    }

    pub fn get(&mut self, key: &[u8]) -> Outcome<Option<&[u8]>> {
        if let Some(value) = self.scout().find(key) {
            return Ok(Some(value));
        }
        let database = self.environment.database;
        database.get(self.view()?, key).map_err(status_of)
    }

    /// As [`Self::get`], for an entry that may be replaced next.
    pub fn get_for_update(&mut self, key: &[u8]) -> Outcome<Option<&[u8]>> {
        self.approach(key);
        Ok(self.above(Bound::Included(key))?.filter(|entry| entry.0 == key).map(|entry| entry.1))
    }

    /// The first entry above the bound.
    pub fn above(&mut self, bound: Bound<&[u8]>) -> Outcome<Option<Entry<'_>>> {
        if !self.walk.goes_on_from(bound) {
            self.view()?;
            // SAFETY: `end_transaction` stops the walk first, and entries are lent only while `self` is borrowed.
            unsafe { self.walk.start(self.environment.database, &mut self.transaction, bound) }.map_err(status_of)?;
        }
        self.walk.step().map_err(status_of)
    }

    fn end_transaction(&mut self) -> Transaction {
        self.walk.stop();
        self.scout.forget();
        std::mem::replace(&mut self.transaction, Transaction::None)
    }

    /// The last entry below the bound.
    pub fn below(&mut self, bound: Bound<&[u8]>) -> Outcome<Option<Entry<'_>>> {
        let (database, view) = (self.environment.database, self.view()?);
        match bound {
            Bound::Included(key) => database.get_lower_than_or_equal_to(view, key),
            Bound::Excluded(key) => database.get_lower_than(view, key),
            Bound::Unbounded => database.last(view),
        }
        .map_err(status_of)
    }

    /// Begins a statement that changes the file. If one of its changes fails, all of them are undone.
    pub fn begin_statement(&mut self, record_length: usize) -> Outcome<()> {
        if let Some(failure) = self.failure {
            return Err(failure);
        }
        if !self.environment.is_writable {
            return Err(FileStatus::SharingConflict);
        }
        if self.batch_size > 0 && self.batch_size + record_length > self.room.limit {
            self.commit()?;
            self.is_busy = true;
        }
        if !matches!(self.transaction, Transaction::Write(_)) {
            self.end_transaction();
            let batch = match (self.is_shared, self.is_busy) {
                (true, _) => Batch::Single,
                (false, false) => Batch::Short,
                (false, true) => Batch::Long,
            };
            (self.batch_size, self.room) = (0, room::for_batch(&self.environment, batch, record_length));
            self.begin_batch()?;
        }
        self.journal.begin_statement();
        Ok(())
    }

    /// Ends a statement that has made its changes.
    #[inline]
    pub fn end_statement(&mut self) -> Outcome<()> {
        if self.room.margin.is_some() { Ok(()) } else { self.commit() }
    }

    fn begin_batch(&mut self) -> Outcome<()> {
        let environment = self.unbound_environment();
        self.transaction = Transaction::Write(environment.begin(|| environment.env.write_txn())?);
        Ok(())
    }

    /// Enlarges the file for [`Self::fill`], as far as the disk allows. Gives the room that there is for entries.
    pub fn reserve(&mut self, wanted: u64) -> Outcome<u64> {
        self.commit()?;
        room::for_appending(&self.environment, wanted)
    }

    /// Commits what `append_all` appends, or none of it. The room has been reserved.
    pub fn fill(&mut self, append_all: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<()> {
        self.commit()?;
        self.room = Room { limit: usize::MAX, is_certain: true, margin: Some(0) };
        self.begin_batch().and_then(|()| append_all(self)).inspect_err(|&status| self.lose_batch(status))?;
        self.commit()
    }

    /// Stores a key that is higher than any but the layout's.
    pub fn append(&mut self, key: &[u8], value: &[u8]) -> Outcome<()> {
        if self.insert(key, value)? { Ok(()) } else { Err(FileStatus::PermanentError) }
    }

    /// Stores a new key. False if it is there already.
    pub fn insert(&mut self, key: &[u8], value: &[u8]) -> Outcome<bool> {
        // Appending fills each page, where inserting would leave it half empty.
        if self.is_appending() {
            if self.lifted_layout.is_none() {
                self.lifted_layout = self.get(LAYOUT_KEY)?.map(<[u8]>::to_vec);
                self.delete(LAYOUT_KEY)?;
            }
            self.may_append = self.change(key, Some(value), PutFlags::APPEND)?;
            if self.may_append {
                return Ok(true);
            }
        }
        self.change(key, Some(value), PutFlags::NO_OVERWRITE)
    }

    pub fn put(&mut self, key: &[u8], value: &[u8]) -> Outcome<()> {
        self.change(key, Some(value), PutFlags::empty()).map(drop)
    }

    pub fn delete(&mut self, key: &[u8]) -> Outcome<()> {
        self.change(key, None, PutFlags::empty()).map(drop)
    }

    fn change(&mut self, key: &[u8], value: Option<&[u8]>, flags: PutFlags) -> Outcome<bool> {
        self.batch_size += ENTRY_OVERHEAD + key.len() + value.map_or(0, <[u8]>::len);
        loop {
            match self.apply(key, value, flags) {
                Ok(()) => break,
                Err(heed::Error::Mdb(MdbError::KeyExist)) => return Ok(false),
                Err(error) => {
                    if let Err(status) = self.recover(error, self.room.margin) {
                        self.undo_statement(status);
                        return Err(status);
                    }
                }
            }
        }
        if !self.room.is_certain {
            self.journal.push(key, value);
        }
        Ok(true)
    }

    fn apply(&mut self, key: &[u8], value: Option<&[u8]>, flags: PutFlags) -> heed::Result<()> {
        let Transaction::Write(transaction) = &mut self.transaction else { return Err(MdbError::BadTxn.into()) };
        self.scout.note_change();
        match value {
            Some(value) if flags.is_empty() && self.walk.replace(key, value)? => Ok(()),
            Some(value) => self.environment.database.put_with_flags(transaction, flags, key, value),
            None => {
                self.walk.stop();
                self.environment.database.delete(transaction, key).map(drop)
            }
        }
    }

    /// After an error: if the batch ran out of room, makes it again in a larger file.
    #[cold]
    fn recover(&mut self, mut error: heed::Error, margin: Option<u64>) -> Outcome<()> {
        while !self.room.is_certain && matches!(error, heed::Error::Mdb(MdbError::MapFull)) {
            self.end_transaction();
            room::more(&self.environment, margin)?;
            self.begin_batch()?;
            match self.replay() {
                Ok(()) => return Ok(()),
                Err(next) => error = next,
            }
        }
        Err(status_of(error))
    }

    #[cold]
    fn undo_statement(&mut self, status: FileStatus) {
        if self.room.is_certain {
            return self.lose_batch(status);
        }
        self.end_transaction();
        self.journal.forget_statement();
        match self.begin_batch().and_then(|()| self.replay().map_err(status_of)) {
            // Otherwise each further statement that fails would make the whole batch again.
            Ok(()) => _ = self.commit(),
            Err(status) => self.lose_batch(status),
        }
    }

    fn lose_batch(&mut self, status: FileStatus) {
        self.end_transaction();
        self.journal.clear();
        self.lifted_layout = None;
        // A statement that is alone in its batch reports the failure itself.
        self.failure = self.room.margin.and(Some(status));
    }

    fn replay(&mut self) -> heed::Result<()> {
        let journal = std::mem::take(&mut self.journal);
        let result = journal.changes().try_for_each(|(key, value)| self.apply(key, value, PutFlags::empty()));
        self.journal = journal;
        result
    }

    /// Ends the transaction. What it changed now outlives the process.
    pub fn commit(&mut self) -> Outcome<()> {
        if let Some(layout) = self.lifted_layout.take() {
            self.put(LAYOUT_KEY, &layout)?;
        }
        (self.batch_size, self.is_busy) = (0, false);
        while let Transaction::Write(transaction) = self.end_transaction() {
            if let Err(status) = transaction.commit().or_else(|error| self.recover(error, None)) {
                self.lose_batch(status);
                return Err(status);
            }
        }
        self.journal.clear();
        self.failure.map_or(Ok(()), Err)
    }

    pub fn sync(&mut self) -> Outcome<()> {
        self.commit()?;
        self.environment.env.force_sync().map_err(status_of)
    }

    pub fn close(mut self, alone: bool) -> Outcome<()> {
        let committed = self.commit();
        let may_trim = alone && self.environment.is_writable && Arc::strong_count(&self.environment) == 1;
        committed.and(if may_trim { self.environment.trim() } else { Ok(()) })
    }
}
