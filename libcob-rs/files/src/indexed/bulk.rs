//! Making and reading a whole indexed file that no program describes.

use std::fs::File;
use std::ops::Bound;
use std::path::Path;

use super::open::inspect;
use super::value::record_in;
use super::{Indexed, Layout};
use crate::definition::{Definition, OpenMode, Organization, Sharing};
use crate::lock::Locks;
use crate::organization::Records;
use crate::status::{FileStatus, Refusal};

/// Fills a file that nobody else knows of yet. An error is a message for the user.
pub struct Loader {
    file: Indexed,
    layout: Layout,
    locks: Locks,
}

impl Loader {
    pub fn create(path: &Path, layout: &Layout) -> Result<Loader, String> {
        let Layout { min_length, max_length, keys } = layout.clone();
        let definition = Definition { min_length, keys, ..Definition::new(Organization::Indexed, max_length) };
        let create = || {
            let disk = File::options().read(true).write(true).create(true).truncate(true).open(path)?;
            Indexed::open(path, &disk, &definition, OpenMode::Output, Sharing::NoOther)?
                .ok_or(FileStatus::PermanentError.into())
        };
        let file = create().map_err(|refusal: Refusal| refusal.to_string())?;
        Ok(Loader { file, layout: layout.clone(), locks: Locks::none() })
    }

    pub fn add(&mut self, record: &[u8]) -> Result<(), String> {
        let fits = record.len() <= self.layout.max_length;
        let added = if fits { self.file.add(false, record, &mut self.locks) } else { Err(FileStatus::RecordSize) };
        added
            .map(drop)
            .map_err(|status| format!("cannot store \"{}\": {status}", record[..record.len().min(60)].escape_ascii()))
    }

    /// Moves a record behind the others that have its value of an alternate key. A record that is not there is no error.
    pub fn put_last(&mut self, index: usize, prime: &[u8]) -> Result<(), String> {
        match self.file.put_last(index, prime, self.layout.max_length, &mut self.locks) {
            Ok(()) | Err(FileStatus::NotFound) => Ok(()),
            Err(status) => Err(status.to_string()),
        }
    }

    /// Returns once the disk has it all.
    pub fn finish(mut self) -> Result<(), String> {
        self.file.sync().and_then(|()| self.file.finish(true)).map_err(|status| status.to_string())
    }
}

/// Gives `begin` the layout and the number of records, and `visit` each record in the order of the prime key, for as
/// long as that returns true.
pub fn scan(
    path: &Path,
    begin: impl FnOnce(&Layout, u64),
    mut visit: impl FnMut(&[u8]) -> bool,
) -> Result<(), Refusal> {
    inspect(path, |store, layout| {
        let mut file = Indexed::new(store, layout.clone());
        let mut count = 0;
        file.each_record(&mut |_| {
            count += 1;
            true
        })?;
        begin(&layout, count);
        Ok(file.each_record(&mut visit)?)
    })
}

impl Indexed {
    fn each_record(&mut self, visit: &mut dyn FnMut(&[u8]) -> bool) -> Result<(), FileStatus> {
        let (mut position, mut record) = (vec![0], Vec::new());
        while let Some((key @ [0, ..], value)) = self.store.above(Bound::Excluded(&position))? {
            let (stored, length) = record_in(value, self.header).ok_or(FileStatus::PermanentError)?;
            stored.clone_into(&mut record);
            record.resize(length, b' ');
            if !visit(&record) {
                break;
            }
            key.clone_into(&mut position);
        }
        Ok(())
    }
}
