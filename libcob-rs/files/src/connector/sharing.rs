//! How a connector has its file open, wherever that is kept.

use std::fs::{File, Metadata};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use crate::definition::{Definition, LockMode, OpenMode, Sharing};

pub(super) fn sharing(definition: &Definition, mode: OpenMode) -> Sharing {
    let stated = definition.sharing.or(definition.lock_mode.map(|lock_mode| match lock_mode {
        LockMode::Exclusive => Sharing::NoOther,
        LockMode::Automatic { .. } | LockMode::Manual { .. } => Sharing::All,
    }));
    match mode {
        OpenMode::Output => Sharing::NoOther,
        OpenMode::Input => stated.unwrap_or(Sharing::ReadOnly),
        OpenMode::InputOutput | OpenMode::Extend => stated.unwrap_or(Sharing::NoOther),
    }
}

pub(super) fn is_silent(definition: &Definition) -> bool {
    definition.sharing.is_none() && definition.lock_mode.is_none()
}

/// Where a file was opened, and how.
pub(super) struct Origin {
    pub path: PathBuf,
    pub identity: (u64, u64),
    pub definition: Definition,
    /// Whether the disk may lack the file's name.
    is_new: bool,
}

impl Origin {
    /// No file on disk is that one, so a forked child cannot take it over.
    pub fn on_server(name: &Path, definition: &Definition) -> Self {
        Self { path: name.to_owned(), identity: (0, 0), definition: definition.clone(), is_new: false }
    }

    pub fn new(path: &Path, found: &Metadata, definition: &Definition, is_new: bool) -> io::Result<Self> {
        let identity = (found.dev(), found.ino());
        Ok(Self { path: std::path::absolute(path)?, identity, definition: definition.clone(), is_new })
    }

    /// Waits until the disk has the name of a file that OPEN made. Not every directory lets itself be asked.
    pub fn sync_name(&mut self) {
        if let Some(directory) = self.path.parent().filter(|_| std::mem::take(&mut self.is_new)) {
            _ = File::open(directory).and_then(|directory| directory.sync_all());
        }
    }
}
