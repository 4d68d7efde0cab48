//! Making and reading a whole indexed file that no program describes.

use std::fs::File;
use std::ops::Bound;
use std::path::Path;
use std::sync::Arc;

use super::open::with_undescribed;
use super::value::record_in;
use super::{Indexed, Layout};
use crate::definition::{Definition, OpenMode, Organization, Sharing};
use crate::lock::Locks;
use crate::organization::Direction;
use crate::server::{Session, is_on_server};
use crate::status::{FileStatus, Outcome, Refusal};

/// Fills a file that nobody else knows of yet. On a server it must be new, and appears only when it is finished. An error is a message for the user.
pub struct Loader {
    pub(super) file: Indexed,
    locks: Locks,
    server: Option<Arc<Session>>,
}

impl Loader {
    pub fn create(path: &Path, layout: &Layout) -> Result<Loader, String> {
        let Layout { min_length, max_length, keys } = layout.clone();
        let definition = Definition { min_length, keys, ..Definition::new(Organization::Indexed, max_length) };
        if is_on_server(path) {
            return Self::create_on_server(path, &definition).map_err(|refusal| refusal.to_string());
        }
        let create = || {
            let disk = Arc::new(File::options().read(true).write(true).create(true).truncate(true).open(path)?);
            Indexed::open(path, &disk, &definition, OpenMode::Output, false)?.ok_or(FileStatus::PermanentError.into())
        };
        let file = create().map_err(|refusal: Refusal| refusal.to_string())?;
        Ok(Loader { file, locks: Locks::none(), server: None })
    }

    fn create_on_server(url: &Path, definition: &Definition) -> Result<Loader, Refusal> {
        let session = Session::connect(url)?;
        let locks = Locks::none_in(&session).admit(OpenMode::Output, Sharing::NoOther, None)?;
        if session.exists()? {
            let explanation = format!("{}: exists already, and is left as it is", session.name.display());
            return Err(Refusal::explained(FileStatus::PermissionDenied, explanation));
        }
        session.begin()?;
        let file = Indexed::open_on_server(&session, definition, OpenMode::Output, false, true)?;
        Ok(Loader { file, locks, server: Some(session) })
    }

    pub fn add(&mut self, record: &[u8]) -> Result<(), String> {
        let fits = record.len() <= self.file.layout.max_length;
        let added = if fits { self.file.add(false, record, &mut self.locks) } else { Err(FileStatus::RecordSize) };
        added
            .map(drop)
            .map_err(|status| format!("cannot store \"{}\": {status}", record[..record.len().min(60)].escape_ascii()))
    }

    /// Moves a record behind the others that have its value of an alternate key. A record that is not there is no error.
    pub fn put_last(&mut self, index: usize, prime: &[u8]) -> Result<(), String> {
        match self.file.put_last(index, prime, &mut self.locks) {
            Ok(()) | Err(FileStatus::NotFound) => Ok(()),
            Err(status) => Err(status.to_string()),
        }
    }

    /// Returns once the disk has it all.
    pub fn finish(mut self) -> Result<(), String> {
        self.file.store.finish().map_err(|status| self.file.store.refusal(status).to_string())?;
        self.server.map_or(Ok(()), |session| session.commit()).map_err(|refusal| refusal.to_string())
    }
}

/// Makes a new file with the records of another, and with its order of duplicates. Gives the number of records.
pub fn copy(old: &Path, new: &Path) -> Result<u64, Refusal> {
    let failure = |explanation| Refusal::explained(FileStatus::PermanentError, explanation);
    with_undescribed(old, |mut source| {
        let mut loader = Loader::create(new, &source.layout).map_err(failure)?;
        let mut position = vec![0];
        let mut count = 0;
        loop {
            let next =
                source.store.begin().and_then(|()| source.store.seek(Direction::Next, Bound::Excluded(&position)));
            match next {
                Ok(Some(([0, ..], value))) if value.len() < source.header => {
                    return Err(FileStatus::PermanentError.into());
                }
                Ok(Some((key @ [0, ..], value))) => {
                    loader.file.restore(value).map_err(|status| loader.file.store.refusal(status))?;
                    key.clone_into(&mut position);
                    count += 1;
                }
                Ok(_) => return loader.finish().map(|()| count).map_err(failure),
                Err(status) => return Err(source.store.refusal(status)),
            }
        }
    })
}

/// What is known of a file before its records are visited.
pub struct Overview<'a> {
    pub format: u32,
    pub layout: &'a Layout,
    pub records: u64,
}

/// Visits each record in the order of the prime key, for as long as `visit` returns true.
pub fn scan(path: &Path, begin: impl FnOnce(Overview), mut visit: impl FnMut(&[u8]) -> bool) -> Result<(), Refusal> {
    with_undescribed(path, |mut file| {
        let mut records = 0;
        let counted = file.each_record(&mut |_| {
            records += 1;
            true
        });
        let visited = counted.and_then(|()| {
            begin(Overview { format: file.store.format(), layout: &file.layout, records });
            file.each_record(&mut visit)
        });
        visited.map_err(|status| file.store.refusal(status))
    })
}

impl Indexed {
    fn each_record(&mut self, visit: &mut dyn FnMut(&[u8]) -> bool) -> Outcome<()> {
        let mut position = vec![0];
        let mut record = Vec::new();
        while let Some((key @ [0, ..], value)) = self.store.seek(Direction::Next, Bound::Excluded(&position))? {
            let (stored, length) = record_in(value, self.header).ok_or(FileStatus::PermanentError)?;
            stored.clone_into(&mut record);
            record.resize(length, b' ');
            if !visit(&record) {
                break;
            }
            key.clone_into(&mut position);
            self.store.begin()?;
        }
        Ok(())
    }
}
