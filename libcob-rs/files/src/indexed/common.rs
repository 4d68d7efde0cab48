//! One indexed file that several connectors of a thread have open.
//!
//! As in GnuCOBOL, programs that say nothing about sharing may each open the same file. They
//! use one [`Indexed`] in turn, each with its own [`Cursor`], and to other processes they are a single connector.

use std::cell::RefCell;
use std::fs::{File, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use super::open::declared_layout;
use super::remote::Remote;
use super::store::{Store, Use};
use super::{Cursor, Indexed};
use crate::definition::{Definition, OpenMode, Sharing};
use crate::lock::Locks;
use crate::organization::{Delivered, Direction, Locator, Records, Relation, Written};
use crate::printing::Advancing;
use crate::server::Session;
use crate::status::{FileStatus, Outcome, Refusal};

thread_local! {
    static OPEN: RefCell<Vec<Weak<Common>>> = const { RefCell::new(Vec::new()) };
}

pub(crate) struct Common {
    identity: Identity,
    state: Mutex<State>,
}

#[derive(PartialEq)]
enum Identity {
    Disk { device: u64, inode: u64 },
    Server(PathBuf),
}

/// What holds the locks.
pub(crate) enum Holder {
    Disk(Arc<File>),
    Server { url: PathBuf, session: Arc<Session> },
}

impl Identity {
    fn of(file: &Metadata) -> Identity {
        Identity::Disk { device: file.dev(), inode: file.ino() }
    }
}

struct State {
    file: Indexed,
    holder: Holder,
}

pub(crate) struct Member {
    common: Arc<Common>,
    cursor: Cursor,
    writes: bool,
}

impl Common {
    /// Lets later connectors join the one that has opened `file`.
    pub fn begin(mut file: Indexed, holder: Holder) -> Outcome<Member> {
        let identity = match &holder {
            Holder::Disk(disk) => Identity::of(&disk.metadata()?),
            Holder::Server { url, .. } => Identity::Server(url.clone()),
        };
        let cursor = std::mem::take(&mut file.cursor);
        let writes = file.store.is_writable();
        let state = Mutex::new(State { file, holder });
        let common = Arc::new(Common { identity, state });
        // A thread that is ending has no list, and its file is simply not joined.
        _ = OPEN.try_with(|open| {
            open.borrow_mut().retain(|other| other.strong_count() > 0);
            open.borrow_mut().push(Arc::downgrade(&common));
        });
        Ok(Member { common, cursor, writes })
    }

    pub fn find(file: &Metadata) -> Option<Arc<Common>> {
        Self::with_identity(&Identity::of(file))
    }

    pub fn find_on_server(url: &Path) -> Option<Arc<Common>> {
        Self::with_identity(&Identity::Server(url.to_owned()))
    }

    fn with_identity(identity: &Identity) -> Option<Arc<Common>> {
        let is_sought = |common: &Arc<Common>| common.identity == *identity;
        OPEN.try_with(|open| open.borrow().iter().filter_map(Weak::upgrade).find(is_sought)).ok()?
    }

    /// For the first writer among readers of a file on disk, `lock_for_writing` gives a descriptor to take the place of theirs.
    pub fn join(
        self: Arc<Self>,
        path: &Path,
        definition: &Definition,
        mode: OpenMode,
        lock_for_writing: impl FnOnce(&Arc<File>) -> Outcome<Arc<File>>,
    ) -> Result<Member, Refusal> {
        let declared = declared_layout(path, definition)?;
        let mut state = self.state();
        if mode != OpenMode::Input && !state.file.store.is_writable() {
            state.file = match &mut state.holder {
                Holder::Disk(disk) => {
                    *disk = lock_for_writing(disk)?;
                    // Another process may have had the file while the lock changed hands.
                    Indexed::new(path, Store::open(path, disk, Use::WritingAlone)?.ok_or(FileStatus::PermanentError)?)?
                }
                Holder::Server { session, .. } => {
                    Locks::none_in(session).admit(mode, Sharing::NoOther, None)?;
                    Indexed::new(path, Remote::open(session, Use::WritingAlone)?)?
                }
            };
        }
        let cursor = state.file.admit_program(path, &declared, mode)?;
        drop(state);
        Ok(Member { common: self, cursor, writes: mode != OpenMode::Input })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Member {
    #[inline]
    fn in_turn<T>(&mut self, statement: impl FnOnce(&mut Indexed) -> Outcome<T>) -> Outcome<T> {
        let file = &mut self.common.state().file;
        std::mem::swap(&mut file.cursor, &mut self.cursor);
        let outcome = statement(file);
        std::mem::swap(&mut file.cursor, &mut self.cursor);
        outcome
    }
}

impl Records for Member {
    fn read_next(&mut self, direction: Direction, area: &mut [u8], locks: &mut Locks) -> Outcome<Delivered> {
        self.in_turn(|file| file.read_next(direction, area, locks))
    }

    fn read(&mut self, locator: Locator, area: &mut [u8], locks: &mut Locks) -> Outcome<Delivered> {
        self.in_turn(|file| file.read(locator, area, locks))
    }

    fn start(&mut self, relation: Relation, locator: Locator, area: &[u8]) -> Outcome<u64> {
        self.in_turn(|file| file.start(relation, locator, area))
    }

    fn write(&mut self, locator: Locator, record: &[u8], _: Option<Advancing>, locks: &mut Locks) -> Outcome<Written> {
        self.in_turn(|file| file.write(locator, record, None, locks))
    }

    fn rewrite(&mut self, locator: Locator, record: &[u8], locks: &mut Locks) -> Outcome<FileStatus> {
        self.in_turn(|file| file.rewrite(locator, record, locks))
    }

    fn delete(&mut self, locator: Locator, area: &[u8], locks: &mut Locks) -> Outcome<()> {
        self.in_turn(|file| file.delete(locator, area, locks))
    }

    fn flush(&mut self) -> Outcome<()> {
        self.in_turn(Indexed::flush)
    }

    fn release(&mut self) -> Outcome<()> {
        self.in_turn(Indexed::release)
    }

    fn sync(&mut self) -> Outcome<()> {
        self.in_turn(Indexed::sync)
    }

    fn finish_in_handler(&mut self) -> Outcome<()> {
        // The lock is held only by a statement that the signal has cut short.
        self.common.state.try_lock().map_or(Ok(()), |mut state| state.file.finish_in_handler())
    }

    fn take_explanation(&mut self) -> Option<String> {
        self.common.state().file.take_explanation()
    }

    fn close(mut self: Box<Self>) -> Outcome<()> {
        if self.writes { self.in_turn(|file| file.store.finish()) } else { Ok(()) }
    }
}
