//! The files that a forked child finds open.
//!
//! The child lets go of the parent's descriptors and buffers at once. If it goes on to use a file, it opens that again
//! and asks for locks of its own, like any other process.

use std::io;
use std::os::unix::fs::MetadataExt;

use super::open::{self, Target};
use super::{Connector, Exhausted, OpenFile};
use crate::backing::Backing;
use crate::definition::OpenMode;
use crate::lock::Locks;
use crate::status::{FileStatus, Outcome};

impl Connector {
    /// To be called in a child, right after `fork`.
    pub fn disown(&mut self) {
        let Some(file) = &mut self.open else { return };
        let Some(records) = &mut file.records else { return };
        match records.stream() {
            Some(stream) => {
                stream.disown();
                if file.origin.is_some() {
                    stream.attach(Backing::Device(Box::new(io::empty())));
                }
            }
            None => {
                (file.records, file.has_just_read) = (None, false);
                file.exhausted = if file.is_positioned { Exhausted::Both } else { Exhausted::Neither };
            }
        }
        (file.locks, file.member, file.is_inherited) = (Locks::none(), None, true);
    }

    /// Whether it is open only because the parent process had it open.
    pub fn is_inherited(&self) -> bool {
        self.open.as_ref().is_some_and(|file| file.is_inherited)
    }
}

impl OpenFile {
    /// Makes an inherited file the process's own.
    #[cold]
    pub(super) fn take_over(&mut self) -> Outcome<()> {
        if let Some(origin) = &self.origin {
            let found = std::fs::metadata(&origin.path).ok();
            if found.is_none_or(|found| (found.dev(), found.ino()) != origin.identity) {
                return Err(FileStatus::PermanentError);
            }
            let (path, definition) = (&origin.path, &origin.definition);
            if let Some(stream) = self.records.as_mut().and_then(|records| records.stream()) {
                let disk = open::open_disk(path, definition, self.mode)?;
                match open::admit(&disk, definition, self.mode) {
                    Ok(admitted) => (self.locks, self.member) = (admitted.locks, admitted.member),
                    // What parent and child append cannot collide.
                    Err(FileStatus::SharingConflict) if open::appends(definition, self.mode) => {}
                    Err(status) => return Err(status),
                }
                stream.attach(open::backing(disk, definition, self.mode));
            } else {
                let mode = if self.mode == OpenMode::Output { OpenMode::Extend } else { self.mode };
                let opened = open::open(Target::Path(path.clone()), definition, mode, None, &Default::default());
                let (file, _) = opened.map_err(|refusal| refusal.status)?;
                (self.records, self.locks) = (file.records, file.locks);
            }
        }
        self.is_inherited = false;
        Ok(())
    }
}
