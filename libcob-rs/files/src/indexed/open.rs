//! Opening an indexed file: making sure that it is one, and that its keys are the program's.

use std::fs::File;
use std::ops::Bound;
use std::path::Path;
use std::sync::Arc;

use super::environment::Environment;
use super::layout::{LAYOUT_KEY, Layout};
use super::pages::{self, Contents, Header};
use super::staging::Staging;
use super::store::Store;
use super::{Cursor, Indexed, Scratch, berkeley};
use crate::definition::{Definition, OpenMode, Sharing};
use crate::lock::{LockRequest, Locks};
use crate::status::{FileStatus, Refusal};

/// The longest key value: what LMDB allows in a page of 4 KiB, less our own additions.
const LONGEST_KEY: usize = 1900;

impl Indexed {
    /// Nothing, for input from a file whose creation was interrupted: it has no records.
    pub fn open(
        path: &Path,
        file: &File,
        definition: &Definition,
        mode: OpenMode,
        sharing: Sharing,
    ) -> Result<Option<Self>, Refusal> {
        let declared = declared_layout(path, definition)?;
        refuse_berkeley(path, file)?;
        let is_new = mode == OpenMode::Output || database_in(path, file)?.is_none();
        if is_new && mode == OpenMode::Input {
            return Ok(None);
        }
        if is_new && file.metadata()?.len() > 0 {
            file.set_len(0)?;
            // After a truncation, ext4 writes the file out at the next close. Let that be now, while it is empty.
            drop(File::open(path));
        }
        let environment = match (mode, sharing) {
            // A writer in this process may come to share the mapping.
            (OpenMode::Input, Sharing::All) => {
                Environment::open(path, file, true).or_else(|_| Environment::open(path, file, false))?
            }
            _ => Environment::open(path, file, mode != OpenMode::Input)?,
        };
        let mut store = Store::new(environment, sharing != Sharing::NoOther);
        if is_new {
            store.begin_statement(0)?;
            store.put(LAYOUT_KEY, &declared.encode())?;
            store.commit()?;
        }
        let mut indexed = Self::of_store(path, store)?;
        indexed.cursor = indexed.admit_program(path, &declared, mode)?;
        if mode == OpenMode::Output {
            indexed.staging = Staging::new(&indexed.keys, indexed.header, indexed.store.directory()).ok();
        }
        Ok(Some(indexed))
    }

    pub(super) fn of_store(path: &Path, mut store: Store) -> Result<Self, Refusal> {
        let layout = stored_layout(path, &mut store)?;
        Ok(Self::new(store, layout))
    }

    /// Checks a program's description against the file, and gives its place at the start.
    pub(super) fn admit_program(&mut self, path: &Path, declared: &Layout, mode: OpenMode) -> Result<Cursor, Refusal> {
        let layout = stored_layout(path, &mut self.store)?;
        let indexes = layout.indexes_for(&declared.keys).map_err(|fault| mismatch(path, &fault))?;
        // REWRITE would cut the longer records short.
        if mode == OpenMode::InputOutput && layout.max_length > declared.max_length {
            let fault = format!("has records of up to {} bytes, more than the program declares", layout.max_length);
            return Err(mismatch(path, &fault));
        }
        if mode != OpenMode::Input {
            self.keys = adapt(path, &mut self.store, layout, declared, &indexes)?.keys;
        }
        let mut cursor = Cursor { indexes, position: vec![0], ..Cursor::default() };
        if mode == OpenMode::Extend {
            let highest = self.store.below(Bound::Excluded(&[1]))?;
            cursor.last_written = highest.map(|(key, _)| key.to_vec()).unwrap_or_default();
        }
        Ok(cursor)
    }

    pub(super) fn new(store: Store, layout: Layout) -> Self {
        Self {
            store,
            header: super::value::header_length(&layout.keys),
            keys: layout.keys,
            staging: None,
            cursor: Cursor::default(),
            scratch: Scratch::default(),
        }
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

/// Takes over from a program that writes what the data of a converted file could not show: that records may be longer,
/// or that a key value which no record has is suppressed.
fn adapt(
    path: &Path,
    store: &mut Store,
    stored: Layout,
    declared: &Layout,
    indexes: &[usize],
) -> Result<Layout, Refusal> {
    let mut layout = Layout { max_length: stored.max_length.max(declared.max_length), ..stored.clone() };
    for (number, (key, &index)) in declared.keys.iter().zip(indexes).enumerate() {
        let Some(byte) = key.suppress.filter(|_| key.suppress != stored.keys[index].suppress) else { continue };
        let entry = [vec![index as u8], vec![byte; key.length()]].concat();
        let is_indexed = store.above(Bound::Included(&entry))?.is_some_and(|(found, _)| found.starts_with(&entry));
        if is_indexed || stored.keys[index].suppress.is_some() {
            return Err(mismatch(
                path,
                &format!("does not suppress what the program's ALTERNATE RECORD KEY number {number} does"),
            ));
        }
        layout.keys[index].suppress = Some(byte);
    }
    if layout != stored {
        store.begin_statement(0)?;
        store.put(LAYOUT_KEY, &layout.encode())?;
        store.end_statement()?;
    }
    Ok(layout)
}

/// The record sizes and keys of an existing file.
pub fn describe(path: &Path) -> Result<Layout, Refusal> {
    inspect(path, |_, layout| Ok(layout))
}

/// Runs `action` on a file that no program describes, while nobody changes it.
pub(super) fn inspect<T>(path: &Path, action: impl FnOnce(Store, Layout) -> Result<T, Refusal>) -> Result<T, Refusal> {
    let file = Arc::new(File::open(path)?);
    let mut locks = Locks::join(&file, OpenMode::Input, Sharing::All, None)?;
    locks.begin_statement(false, LockRequest::Ignore)?;
    refuse_berkeley(path, &file)?;
    let header = database_in(path, &file)?.ok_or_else(|| mismatch(path, "is empty: nothing was ever stored in it"))?;
    if let Some(page) = pages::first_damaged(&file, &header) {
        let explanation = format!("{} is damaged at page {page}", path.display());
        return Err(Refusal::explained(FileStatus::PermanentError, explanation));
    }
    let mut store = Store::new(Environment::open(path, &file, false)?, true);
    let layout = stored_layout(path, &mut store)?;
    action(store, layout)
}

fn refuse_berkeley(path: &Path, file: &File) -> Result<(), Refusal> {
    if berkeley::recognize(file) {
        return Err(mismatch(path, "is a Berkeley DB file of GnuCOBOL's; convert it with `cobfile convert`"));
    }
    Ok(())
}

fn database_in(path: &Path, file: &File) -> Result<Option<Header>, Refusal> {
    match pages::examine(file)? {
        Contents::Database(header) => Ok(Some(header)),
        Contents::Blank => Ok(None),
        Contents::Foreign => Err(mismatch(path, "is not an indexed file")),
        Contents::Truncated => {
            Err(Refusal::explained(FileStatus::PermanentError, format!("{} is truncated", path.display())))
        }
    }
}

fn stored_layout(path: &Path, store: &mut Store) -> Result<Layout, Refusal> {
    let bytes = store.get(LAYOUT_KEY)?.ok_or_else(|| mismatch(path, "is an LMDB database, but not an indexed file"))?;
    Layout::decode(bytes).map_err(|fault| mismatch(path, &fault))
}

fn mismatch(path: &Path, fault: &str) -> Refusal {
    Refusal::explained(FileStatus::ConflictingAttributes, format!("{} {fault}", path.display()))
}
