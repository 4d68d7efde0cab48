//! The mapping of an LMDB file, which the connectors of a process that have the file open must share.
//!
//! LMDB's own lock file is not used: the locks of [`crate::lock`] keep a writer apart from every other transaction.
//! Writers change the file through the mapping, so its space is allocated before it is mapped. A full disk is then an
//! error from `posix_fallocate` and never a fault.

use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use heed::types::Bytes;
use heed::{Database, Env, EnvFlags, EnvOpenOptions, MdbError, WithoutTls};

use super::order::ByteOrder;
use crate::organization::Outcome;
use crate::status::FileStatus;

/// File sizes are multiples of this, which is a multiple of every page size.
pub(super) const GRAIN: u64 = 64 * 1024;

static OPEN: Mutex<Vec<Weak<Environment>>> = Mutex::new(Vec::new());

pub(super) struct Environment {
    pub env: Env<WithoutTls>,
    pub database: Database<Bytes, Bytes, ByteOrder>,
    file: File,
    identity: (u64, u64),
    pub is_writable: bool,
    pub page_size: u64,
    /// Keeps two readers from following the file's growth at once.
    remapping: Mutex<()>,
}

impl Environment {
    pub fn open(path: &Path, file: &File, is_writable: bool) -> Outcome<Arc<Self>> {
        let metadata = file.metadata()?;
        let identity = (metadata.dev(), metadata.ino());
        let mut open = OPEN.lock().unwrap_or_else(PoisonError::into_inner);
        open.retain(|environment| environment.strong_count() > 0);
        if let Some(found) = open.iter().filter_map(Weak::upgrade).find(|found| found.identity == identity) {
            return Ok(found);
        }
        let mut options = EnvOpenOptions::new().read_txn_without_tls();
        let access = if is_writable { EnvFlags::WRITE_MAP } else { EnvFlags::READ_ONLY };
        let size = metadata.len().max(1).next_multiple_of(GRAIN);
        // SAFETY: the caller's locks exclude any other writer, and the file was examined.
        let env = unsafe {
            options.flags(EnvFlags::NO_SUB_DIR | EnvFlags::NO_LOCK | EnvFlags::NO_SYNC | access);
            options.map_size(size as usize).open(path)
        }
        .map_err(status_of)?;
        let database = {
            let transaction = env.read_txn().map_err(status_of)?;
            let options = env.database_options().types().key_comparator();
            options.open(&transaction).map_err(status_of)?.ok_or(FileStatus::PermanentError)?
        };
        let file = env.try_clone_inner_file().map_err(status_of)?;
        if is_writable {
            allocate(&file, metadata.len(), size)?;
        }
        let page_size = env.stat().page_size.into();
        let remapping = Mutex::new(());
        let environment = Arc::new(Self { env, database, file, identity, is_writable, page_size, remapping });
        open.push(Arc::downgrade(&environment));
        Ok(environment)
    }

    /// The bytes of the file that the last committed transaction uses.
    pub fn used(&self) -> u64 {
        (self.env.info().last_page_number as u64 + 1) * self.page_size
    }

    pub fn mapped(&self) -> u64 {
        self.env.info().map_size as u64
    }

    /// Begins a transaction, after mapping whatever another process has added to the file.
    pub fn begin<T>(&self, begin: impl Fn() -> heed::Result<T>) -> Outcome<T> {
        let _guard = self.remapping.lock().unwrap_or_else(PoisonError::into_inner);
        match begin() {
            Err(heed::Error::Mdb(MdbError::MapResized)) => {
                self.map(self.file.metadata()?.len())?;
                begin().map_err(status_of)
            }
            begun => begun.map_err(status_of),
        }
    }

    /// Enlarges the mapping by `wanted` bytes, or by as much of that as the disk allows, and the file by `margin` more.
    /// No transaction may be open.
    pub fn grow(&self, mut wanted: u64, margin: u64) -> Outcome<()> {
        let least = self.file.metadata()?.len().saturating_sub(margin);
        loop {
            let size = (self.mapped() + wanted).next_multiple_of(GRAIN).max(least);
            match self.extend(size + margin) {
                // LMDB cuts the file to the size of the mapping.
                Ok(()) => return self.map(size).inspect(|()| _ = self.hold(margin)),
                Err(error) if wanted <= GRAIN => return Err(error.into()),
                Err(_) => wanted /= 4,
            }
        }
    }

    /// Whether the file has, or can be given, this many bytes beyond the mapping.
    pub fn hold(&self, margin: u64) -> bool {
        margin == 0 || self.extend(self.mapped() + margin).is_ok()
    }

    fn extend(&self, size: u64) -> io::Result<()> {
        let length = self.file.metadata()?.len();
        allocate(&self.file, length, size).or_else(|error| self.file.set_len(length).and(Err(error)))
    }

    fn map(&self, size: u64) -> Outcome<()> {
        // SAFETY: a writer has no transaction open here, and no other connector has one while there is a writer.
        // A reader gets here only when the mapping is too small for any transaction to have begun.
        unsafe { self.env.resize(size.next_multiple_of(GRAIN) as usize) }.map_err(status_of)
    }

    /// Gives back the space that was allocated ahead. The mapping must not be used afterwards.
    pub fn trim(&self) -> Outcome<()> {
        Ok(self.file.set_len(self.used().next_multiple_of(GRAIN))?)
    }
}

pub(super) fn allocate(file: &File, from: u64, to: u64) -> io::Result<()> {
    if from >= to {
        return Ok(());
    }
    // SAFETY: the descriptor is open, and no memory is passed.
    match unsafe { libc::posix_fallocate(file.as_raw_fd(), from as i64, (to - from) as i64) } {
        0 => Ok(()),
        code => Err(io::Error::from_raw_os_error(code)),
    }
}

pub(super) fn status_of(error: heed::Error) -> FileStatus {
    match error {
        heed::Error::Io(error) => error.into(),
        heed::Error::Mdb(MdbError::MapFull) => FileStatus::Boundary,
        heed::Error::Mdb(MdbError::Invalid | MdbError::VersionMismatch) => FileStatus::ConflictingAttributes,
        heed::Error::EnvAlreadyOpened => FileStatus::SharingConflict,
        _ => FileStatus::PermanentError,
    }
}
