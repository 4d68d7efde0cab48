//! Opening an indexed file: making sure that it is one, and that its keys are the program's.

use std::fs::File;
use std::ops::Bound;
use std::path::Path;
use std::sync::Arc;

use super::layout::Layout;
use super::map::OrderedMap;
use super::remote::Remote;
use super::store::{Store, Use};
use super::{Cursor, Indexed, Scratch, berkeley};
use crate::definition::{Definition, OpenMode, Sharing};
use crate::lock::{LockRequest, Locks};
use crate::organization::Direction;
use crate::server::{Session, is_on_server};
use crate::status::{FileStatus, Refusal};

const LONGEST_KEY: usize = 1900;

impl Indexed {
    /// Nothing, for input from a file whose creation was interrupted: it has no records.
    pub fn open(
        path: &Path,
        file: &Arc<File>,
        definition: &Definition,
        mode: OpenMode,
        is_shared: bool,
    ) -> Result<Option<Self>, Refusal> {
        let declared = declared_layout(path, definition)?;
        refuse_berkeley(path, file)?;
        let usage = usage(mode, is_shared);
        let existing = if mode == OpenMode::Output { None } else { Store::open(path, file, usage)? };
        let store = match existing {
            Some(store) => store,
            None if mode == OpenMode::Input => return Ok(None),
            None => Store::create(path, file, usage, &declared.encode())?,
        };
        let mut indexed = Self::new(path, store)?;
        indexed.cursor = indexed.admit_program(path, &declared, mode)?;
        Ok(Some(indexed))
    }

    pub fn open_on_server(
        session: &Arc<Session>,
        definition: &Definition,
        mode: OpenMode,
        is_shared: bool,
        creates: bool,
    ) -> Result<Self, Refusal> {
        let declared = declared_layout(&session.name, definition)?;
        if creates {
            session.create(&declared.encode())?;
        }
        let mut indexed = Self::new(&session.name, Remote::open(session, usage(mode, is_shared))?)?;
        indexed.cursor = indexed.admit_program(&session.name, &declared, mode)?;
        Ok(indexed)
    }

    pub(super) fn new(path: &Path, store: impl OrderedMap + 'static) -> Result<Self, Refusal> {
        let layout = stored_layout(path, store.description())?;
        Ok(Self {
            store: Box::new(store),
            header: super::value::header_length(&layout.keys),
            layout,
            cursor: Cursor::default(),
            scratch: Scratch::default(),
        })
    }

    /// Checks a program's description against the file, and gives its place at the start.
    pub(super) fn admit_program(&mut self, path: &Path, declared: &Layout, mode: OpenMode) -> Result<Cursor, Refusal> {
        let indexes = self.layout.indexes_for(&declared.keys).map_err(|fault| mismatch(path, &fault))?;
        // REWRITE would cut the longer records short.
        if mode == OpenMode::InputOutput && self.layout.max_length > declared.max_length {
            let longest = self.layout.max_length;
            return Err(mismatch(
                path,
                &format!("has records of up to {longest} bytes, more than the program declares"),
            ));
        }
        if mode != OpenMode::Input {
            self.adapt(path, declared, &indexes)?;
        }
        let mut cursor = Cursor { indexes, position: vec![0], ..Cursor::default() };
        if mode == OpenMode::Extend {
            let highest = self.key_beyond(Direction::Previous, Bound::Excluded(&[1]))?;
            cursor.last_written = highest.unwrap_or_default();
        }
        Ok(cursor)
    }

    fn key_beyond(&mut self, direction: Direction, bound: Bound<&[u8]>) -> Result<Option<Vec<u8>>, Refusal> {
        let found = self.store.seek(direction, bound).map(|entry| entry.map(|(key, _)| key.to_vec()));
        found.map_err(|status| self.store.refusal(status))
    }

    /// Takes over from a program that writes what the data of a converted file could not show: that records may be
    /// longer, or that a key value which no record has is suppressed.
    fn adapt(&mut self, path: &Path, declared: &Layout, indexes: &[usize]) -> Result<(), Refusal> {
        let mut layout = Layout { max_length: self.layout.max_length.max(declared.max_length), ..self.layout.clone() };
        for (number, (key, &index)) in declared.keys.iter().zip(indexes).enumerate() {
            let stored = self.layout.keys[index].suppress;
            let Some(byte) = key.suppress.filter(|_| key.suppress != stored) else { continue };
            let entry = [vec![index as u8], vec![key.rank(byte); key.length()]].concat();
            let first = self.key_beyond(Direction::Next, Bound::Included(&entry))?;
            if first.is_some_and(|found| found.starts_with(&entry)) || stored.is_some() {
                let fault = format!("does not suppress what the program's ALTERNATE RECORD KEY number {number} does");
                return Err(mismatch(path, &fault));
            }
            layout.keys[index].suppress = Some(byte);
        }
        if layout != self.layout {
            self.store.describe(layout.encode()).map_err(|status| self.store.refusal(status))?;
            self.layout = layout;
        }
        Ok(())
    }
}

fn usage(mode: OpenMode, is_shared: bool) -> Use {
    match mode {
        OpenMode::Input => Use::Reading,
        _ if is_shared => Use::WritingInTurn,
        _ => Use::WritingAlone,
    }
}

pub(super) fn declared_layout(path: &Path, definition: &Definition) -> Result<Layout, Refusal> {
    let declared = Layout::of(definition);
    if !declared.is_valid() {
        return Err(mismatch(path, "is declared with keys that do not lie within its record"));
    }
    if declared.keys[0].duplicates || declared.keys.iter().any(|key| key.length() > LONGEST_KEY) {
        let explanation = format!("a RECORD KEY must be unique, and no key may exceed {LONGEST_KEY} bytes");
        return Err(Refusal::explained(FileStatus::NotAvailable, explanation));
    }
    Ok(declared)
}

/// The record sizes and keys of an existing file.
pub fn describe(path: &Path) -> Result<Layout, Refusal> {
    with_undescribed(path, |file| Ok(file.layout))
}

/// Runs `action` on a file on disk or on a server, while nobody changes it.
pub(super) fn with_undescribed<T>(
    path: &Path,
    action: impl FnOnce(Indexed) -> Result<T, Refusal>,
) -> Result<T, Refusal> {
    if !is_on_server(path) {
        return inspect(path, |file| action(open_undescribed(path, file)?));
    }
    let session = Session::connect(path)?;
    let mut locks = Locks::none_in(&session).admit(OpenMode::Input, Sharing::All, None)?;
    locks.begin_statement(false, LockRequest::Ignore)?;
    if !session.exists()? {
        return Err(FileStatus::Missing.into());
    }
    action(Indexed::new(&session.name, Remote::open(&session, Use::Reading)?)?)
}

/// Runs `action` on a file that no program describes, while nobody changes it.
pub(super) fn inspect<T>(path: &Path, action: impl FnOnce(&Arc<File>) -> Result<T, Refusal>) -> Result<T, Refusal> {
    let file = Arc::new(File::open(path)?);
    let mut locks = Locks::join(&file, OpenMode::Input, Sharing::All, None)?;
    locks.begin_statement(false, LockRequest::Ignore)?;
    refuse_berkeley(path, &file)?;
    action(&file)
}

fn open_undescribed(path: &Path, file: &Arc<File>) -> Result<Indexed, Refusal> {
    let store = Store::open(path, file, Use::Reading)?;
    Indexed::new(path, store.ok_or_else(|| mismatch(path, "is empty: nothing was ever stored in it"))?)
}

fn refuse_berkeley(path: &Path, file: &File) -> Result<(), Refusal> {
    if berkeley::recognize(file) {
        return Err(mismatch(path, "is a Berkeley DB file of GnuCOBOL's; convert it with `cobfile convert`"));
    }
    Ok(())
}

pub(super) fn stored_layout(path: &Path, description: &[u8]) -> Result<Layout, Refusal> {
    let layout = Layout::decode(description).filter(|layout| layout.keys.iter().all(|key| key.length() <= LONGEST_KEY));
    let explanation = || format!("{} has a damaged description of its keys", path.display());
    layout.ok_or_else(|| Refusal::explained(FileStatus::PermanentError, explanation()))
}

fn mismatch(path: &Path, fault: &str) -> Refusal {
    Refusal::explained(FileStatus::ConflictingAttributes, format!("{} {fault}", path.display()))
}
