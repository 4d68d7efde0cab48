//! Indexed files. Each is one ordered [`map`], in a [`store`] on disk or on a server, which has the [`Layout`] as its description.
//!
//! | Key of the entry | Value |
//! |---|---|
//! | 0, prime key | for each alternate key with duplicates its serial, then the record: see [`value`] |
//! | index, alternate key | prime key |
//! | index, alternate key, serial | prime key |
//!
//! A serial is four bytes, big-endian. It orders the records that share a key value by when they were given it.
//! A statement's entries are stored together, so the indexes always agree.

pub mod berkeley;
mod bulk;
mod check;
mod common;
mod layout;
mod map;
mod notation;
mod open;
mod remote;
mod retrieve;
mod salvage;
mod store;
mod update;
mod value;

pub use bulk::{Loader, Overview, copy, scan};
pub use check::{Summary, check};
pub use layout::Layout;
pub use open::describe;
pub use salvage::{Salvage, Stretch, salvage};
pub use store::is_saving;

use crate::definition::Key;
use crate::lock::Locks;
use crate::organization::{Delivered, Direction, Locator, Records, Relation, Written};
use crate::printing::Advancing;
use crate::status::{FileStatus, Outcome};
pub(crate) use common::{Common, Holder};
use map::OrderedMap;
use store::Changes;

const SERIAL: usize = size_of::<u32>();

pub(crate) struct Indexed {
    store: Box<dyn OrderedMap>,
    layout: Layout,
    /// The bytes before each record in its value.
    header: usize,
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
    changes: Changes,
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
        self.store.begin()?;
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
        self.store.flush()
    }

    fn release(&mut self) -> Outcome<()> {
        self.scratch.fetched.clear();
        self.store.release();
        Ok(())
    }

    fn can_read_unlocked(&mut self) -> bool {
        self.store.can_read_unlocked()
    }

    fn sync(&mut self) -> Outcome<()> {
        self.store.sync()
    }

    fn finish_in_handler(&mut self) -> Outcome<()> {
        self.store.finish_in_handler()
    }

    fn take_explanation(&mut self) -> Option<String> {
        self.store.refusal(FileStatus::PermanentError).explanation
    }

    fn close(mut self: Box<Self>) -> Outcome<()> {
        self.store.finish()
    }
}

/// Sets `entry` to an index's number and the value of its key in `record`. False if that value is suppressed.
fn entry_key(entry: &mut Vec<u8>, keys: &[Key], index: usize, record: &[u8]) -> bool {
    entry.clear();
    entry.push(index as u8);
    let key = &keys[index];
    key.extract(record, entry);
    if key.collation.is_some() {
        entry[1..].iter_mut().for_each(|byte| *byte = key.rank(*byte));
    }
    index == 0 || key.suppress.is_none_or(|suppressed| entry[1..].iter().any(|&rank| rank != key.rank(suppressed)))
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
