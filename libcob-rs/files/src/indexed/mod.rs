//! Indexed files, each one LMDB database in one file.
//!
//! | Key of the entry | Value |
//! |---|---|
//! | 0, prime key | for each alternate key with duplicates its serial, then the record: see [`value`] |
//! | index, alternate key | prime key |
//! | index, alternate key, serial | prime key |
//! | 255, `ferrocob` | the [`Layout`] |
//!
//! A serial is four bytes, big-endian. It orders the records that share a key value by when they were given it.
//! A statement's entries are committed together, so the indexes always agree.

pub mod berkeley;
mod bulk;
mod check;
mod common;
mod environment;
mod journal;
mod layout;
mod notation;
mod open;
mod order;
mod pages;
mod retrieve;
mod room;
mod scout;
mod staging;
mod store;
mod tree;
mod update;
mod value;
mod walk;

pub use bulk::{Loader, scan};
pub use check::{Summary, check};
pub use layout::{FORMAT_VERSION, Layout};
pub use open::describe;
pub use staging::is_building;

use crate::definition::Key;
use crate::lock::Locks;
use crate::organization::{Delivered, Direction, Locator, Outcome, Records, Relation, Written};
use crate::printing::Advancing;
use crate::status::FileStatus;
pub(crate) use common::Common;
use staging::Staging;
use store::Store;

const SERIAL: usize = size_of::<u32>();

pub(crate) struct Indexed {
    store: Store,
    keys: Vec<Key>,
    /// The bytes before each record in its value.
    header: usize,
    /// The records of a file that is open for output, until they are needed in the store.
    staging: Option<Staging>,
    cursor: Cursor,
    scratch: Scratch,
}

/// What belongs to one connector.
#[derive(Default)]
struct Cursor {
    /// For each of the program's keys, its index among those of the file.
    indexes: Vec<usize>,
    /// The file position indicator: the key of an entry of the index of reference.
    position: Vec<u8>,
    /// Whether the entry at `position` is still to be read.
    is_pending: bool,
    /// How many records were read in sequence since the position was last set, and the time before.
    streak: usize,
    last_streak: usize,
    /// The entry keys of the record last read, and of the one last written in sequence.
    last_read: Vec<u8>,
    last_written: Vec<u8>,
}

/// Buffers that are kept from one statement to the next.
#[derive(Default)]
struct Scratch {
    prime: Vec<u8>,
    entry: Vec<u8>,
    value: Vec<u8>,
    old_value: Vec<u8>,
    old_entry: Vec<u8>,
    /// The entry key of the record in `old_value`, if a READ has left it there and nobody can have changed it since.
    fetched: Vec<u8>,
}

impl Records for Indexed {
    fn read_next(&mut self, direction: Direction, area: &mut [u8], locks: &mut Locks) -> Outcome<Delivered> {
        self.read_adjacent(direction, area, locks)
    }

    fn read(&mut self, locator: Locator, area: &mut [u8], locks: &mut Locks) -> Outcome<Delivered> {
        self.read_by_key(locator, area, locks)
    }

    fn start(&mut self, relation: Relation, locator: Locator, area: &[u8]) -> Outcome<u64> {
        self.locate(relation, locator, area)?;
        std::mem::swap(&mut self.cursor.position, &mut self.scratch.entry);
        self.cursor.is_pending = true;
        Ok(0)
    }

    fn write(&mut self, locator: Locator, record: &[u8], _: Option<Advancing>, locks: &mut Locks) -> Outcome<Written> {
        let status = self.add(locator == Locator::Current, record, locks)?;
        Ok(Written { status, ..Written::PLAINLY })
    }

    fn rewrite(&mut self, locator: Locator, record: &[u8], locks: &mut Locks) -> Outcome<FileStatus> {
        self.replace(locator == Locator::Current, record, locks)
    }

    fn delete(&mut self, locator: Locator, area: &[u8], locks: &mut Locks) -> Outcome<()> {
        self.remove(locator == Locator::Current, area, locks)
    }

    fn flush(&mut self) -> Outcome<()> {
        self.end_staging()?;
        self.store.commit()
    }

    fn release(&mut self) -> Outcome<()> {
        self.scratch.fetched.clear();
        self.flush()
    }

    fn sync(&mut self) -> Outcome<()> {
        self.end_staging()?;
        self.store.sync()
    }

    fn close(self: Box<Self>, alone: bool) -> Outcome<()> {
        self.finish(alone)
    }
}

impl Indexed {
    fn end_staging(&mut self) -> Outcome<()> {
        self.staging.take().map_or(Ok(()), |staging| staging.build(&mut self.store))
    }

    fn finish(mut self, alone: bool) -> Outcome<()> {
        self.end_staging().and(self.store.close(alone))
    }
}

/// Sets `entry` to an index's number and the value of its key in `record`. False if that value is suppressed.
fn entry_key(entry: &mut Vec<u8>, keys: &[Key], index: usize, record: &[u8]) -> bool {
    entry.clear();
    entry.push(index as u8);
    keys[index].extract(record, entry);
    index == 0 || keys[index].suppress.is_none_or(|suppressed| entry[1..].iter().any(|&byte| byte != suppressed))
}

/// Where in a record's value the serial for an index lies, if that allows duplicates.
fn serial_place(keys: &[Key], index: usize) -> Option<std::ops::Range<usize>> {
    let start = SERIAL * keys[1..index].iter().filter(|key| key.duplicates).count();
    keys[index].duplicates.then_some(start..start + SERIAL)
}

/// The number that stands for a record in its lock: FNV-1a of its prime key.
fn identity(prime: &[u8]) -> u64 {
    prime.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}
