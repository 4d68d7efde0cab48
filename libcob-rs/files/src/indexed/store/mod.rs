//! An ordered map in a file, which takes a statement's changes together and survives a power loss.
//!
//! The file is a copy-on-write B+tree ([`tree`]) under a [`header`], followed by a [`log`] of later changes. It is read
//! and written with `pread` and `pwrite` and never mapped, so nothing that happens to it can cause a signal, and every
//! entry that is read has passed its checksum. Changes reach the file in two ways:
//!
//! | | When | They survive |
//! |---|---|---|
//! | Added to the log | UNLOCK, and each statement on a shared file | The death of the process |
//! | Published under a new header | COMMIT and CLOSE, and when the log would be long | A power loss |

mod changes;
mod entries;
mod extent;
mod fault;
mod format1;
mod header;
mod log;
mod memory;
mod node;
mod space;
mod state;
pub mod survey;
mod tree;
mod writer;

use std::fs::File;
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use changes::Changes;
pub use fault::Fault;
pub use writer::is_saving;

use crate::organization::Direction;
use crate::status::{FileStatus, Outcome, Refusal};
use extent::PAGE;
use header::Copies;
use memory::Share;
use state::State;
use writer::Writer;

/// Whoever reads the log has to keep the nodes that it changes in memory, so it ends when they are this many pages.
const LOGGED_PAGES: usize = (24 << 20) / PAGE;

pub type Entry<'a> = (&'a [u8], &'a [u8]);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Reading,
    /// Nobody else has the file open.
    WritingAlone,
    /// Each statement is made while others are locked out, and they see it at once.
    WritingInTurn,
}

pub struct Store {
    path: PathBuf,
    file: Arc<File>,
    usage: Use,
    state: State,
    /// Made for the first change to a header's state.
    writer: Option<Writer>,
    memory: Share,
    /// Whether a statement has been accepted that is neither in the log nor published.
    has_unsaved_changes: bool,
    freshness: Freshness,
    /// Why accepted statements were lost. Nothing can be read or stored after that.
    loss: Option<Fault>,
    /// Why the last statement failed.
    fault: Option<Fault>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Freshness {
    Current,
    /// Another process may have changed the file.
    Unknown,
    /// The state in memory is of no use.
    Spoilt,
}

impl Store {
    /// None if the file's creation was interrupted, so that it never held a record.
    pub fn open(path: &Path, file: &Arc<File>, usage: Use) -> Result<Option<Self>, Refusal> {
        let state = State::read(file).map_err(|fault| fault.refusal(path))?;
        Ok(state.map(|state| Self::new(path, file, usage, state, None)))
    }

    /// Empties the file, whatever it holds.
    pub fn create(path: &Path, file: &Arc<File>, usage: Use, description: &[u8]) -> Result<Self, Refusal> {
        let (writer, state) = Writer::create(file, description).map_err(|fault| fault.refusal(path))?;
        Ok(Self::new(path, file, usage, state, Some(writer)))
    }

    fn new(path: &Path, file: &Arc<File>, usage: Use, state: State, writer: Option<Writer>) -> Self {
        Self {
            path: path.to_owned(),
            file: Arc::clone(file),
            usage,
            state,
            writer,
            memory: Share::default(),
            has_unsaved_changes: false,
            freshness: Freshness::Current,
            loss: None,
            fault: None,
        }
    }

    pub fn is_writable(&self) -> bool {
        self.usage != Use::Reading
    }

    pub fn format(&self) -> u32 {
        if self.state.is_format1() { 1 } else { 2 }
    }

    /// What the file says of itself, which means nothing to the store.
    pub fn description(&self) -> &[u8] {
        &self.state.description
    }

    pub fn describe(&mut self, description: Vec<u8>) -> Outcome<()> {
        self.saving(|writer, state| {
            state.description = description;
            writer.forget_description(state);
            writer.publish(state)
        })
    }

    /// The status of the last statement, with the reason if the file is at fault.
    pub fn refusal(&mut self, status: FileStatus) -> Refusal {
        self.fault.take().map_or(status.into(), |fault| fault.refusal(&self.path))
    }

    /// Comes first in each statement.
    #[inline]
    pub fn begin(&mut self) -> Outcome<()> {
        self.fault = None;
        if self.freshness != Freshness::Current {
            let refreshed = self.refresh();
            noting(&mut self.fault, refreshed)?;
        }
        if self.memory.is_exceeded(self.state.tree.loaded_pages()) { self.free_memory() } else { Ok(()) }
    }

    #[cold]
    fn refresh(&mut self) -> Result<(), Fault> {
        self.loss.map_or(Ok(()), Err)?;
        let is_usable = std::mem::replace(&mut self.freshness, Freshness::Spoilt) != Freshness::Spoilt;
        let copies = Copies::read(&self.file)?;
        if !is_usable || !copies.have_same_headers(&self.state.copies) {
            self.writer = None;
            self.state = State::read(&self.file)?.ok_or(Fault::NotIndexed)?;
            self.memory.count(0);
        } else if copies != self.state.copies {
            self.writer.iter_mut().for_each(Writer::forget_reserve);
            self.state.copies = copies;
            self.state.read_log()?;
        }
        self.freshness = Freshness::Current;
        Ok(())
    }

    #[cold]
    fn free_memory(&mut self) -> Outcome<()> {
        if self.usage == Use::WritingAlone && self.has_unsaved_changes {
            self.saving(|writer, state| writer.save_nodes(state).map(drop))?;
        }
        self.state.tree.shrink();
        self.memory.count(self.state.tree.loaded_pages());
        Ok(())
    }

    /// Ends a statement after which another process may change the file.
    pub fn release(&mut self) {
        if self.freshness == Freshness::Current {
            self.freshness = Freshness::Unknown;
        }
    }

    /// Whether a statement may read without locking writers out. It sees the file as it is now, or else fails: a page
    /// that is given to another node meanwhile does not pass for the one that was there.
    pub fn can_read_unlocked(&mut self) -> bool {
        let is_current = self.freshness != Freshness::Spoilt && self.state.copies.are_current(&self.file);
        if is_current && !self.state.is_format1() {
            self.freshness = Freshness::Current;
        }
        self.freshness == Freshness::Current
    }

    #[inline]
    pub fn get(&mut self, key: &[u8]) -> Outcome<Option<&[u8]>> {
        noting(&mut self.fault, self.state.tree.get(key))
    }

    /// The nearest entry beyond a bound.
    #[inline]
    pub fn seek(&mut self, direction: Direction, bound: Bound<&[u8]>) -> Outcome<Option<Entry<'_>>> {
        noting(&mut self.fault, self.state.tree.seek(direction, bound))
    }

    /// Makes all of a statement's changes, or none.
    pub fn apply(&mut self, changes: &Changes) -> Outcome<()> {
        if self.writer.is_none() {
            self.saving(|_, _| Ok(()))?;
        }
        let prepared = changes::decode(&changes.0).try_for_each(|change| self.state.tree.prepare(change.key));
        noting(&mut self.fault, prepared)?;
        let has_room = self.reserve(changes) || self.sync().map(|()| self.reserve(changes))?;
        let made = changes::decode(&changes.0).try_for_each(|change| self.state.tree.change(change));
        noting(&mut self.fault, made)?;
        self.state.log.note(changes);
        match self.usage {
            // Free pages within the file may yet be enough, which only trying can tell.
            _ if !has_room => self.saving(Writer::publish),
            Use::WritingInTurn => self.save_changes(),
            _ => {
                self.has_unsaved_changes = true;
                Ok(())
            }
        }
    }

    /// Holds the disk space for every change so far and for these, so that no accepted statement is lost for lack of it.
    #[inline]
    fn reserve(&mut self, changes: &Changes) -> bool {
        // Each change may have a node copied and split at each level. Nodes grow by little more than what is put in.
        let levels = usize::from(self.state.tree.root_level()) + 2;
        let nodes = changes::decode(&changes.0).count() * levels * 2;
        let pages = nodes * self.state.tree.largest_node() + levels * changes.0.len() / PAGE;
        self.writer.as_mut().is_some_and(|writer| writer.reserve(&self.state, pages))
    }

    /// Does something to the file. If that fails, the state in memory is given up, with whatever only it had.
    fn saving(&mut self, save: impl FnOnce(&mut Writer, &mut State) -> Result<(), Fault>) -> Outcome<()> {
        if self.usage == Use::Reading {
            return Err(FileStatus::SharingConflict);
        }
        let saved = match &mut self.writer {
            Some(writer) => save(writer, &mut self.state),
            None => Writer::resume(&self.file, &mut self.state)
                .and_then(|writer| save(self.writer.insert(writer), &mut self.state)),
        };
        if let Err(fault) = saved {
            self.freshness = Freshness::Spoilt;
            self.loss = self.has_unsaved_changes.then_some(fault);
        }
        noting(&mut self.fault, saved)
    }

    fn save_changes(&mut self) -> Outcome<()> {
        if !self.state.log.has_all_changes() || self.state.tree.changed_pages() > LOGGED_PAGES {
            return self.saving(Writer::publish);
        }
        if self.state.log.waiting_bytes() == 0 {
            return Ok(());
        }
        // Others look only when they have the lock, so they can be told first. Then no kill leaves an addition untold.
        let file = Arc::clone(&self.file);
        self.saving(|_, state| Ok(state.copies.announce_change(&file).and_then(|()| state.log.write(&file))?))
    }

    /// After this, the death of the process loses nothing.
    pub fn flush(&mut self) -> Outcome<()> {
        noting(&mut self.fault, self.loss.map_or(Ok(()), Err))?;
        if self.has_unsaved_changes {
            self.save_changes()?;
            self.has_unsaved_changes = false;
        }
        Ok(())
    }

    /// After this, a power loss loses nothing.
    pub fn sync(&mut self) -> Outcome<()> {
        if self.usage == Use::Reading {
            return Ok(());
        }
        if self.freshness != Freshness::Current {
            self.begin()?;
        }
        let State { header, log, copies, .. } = &self.state;
        if self.has_unsaved_changes || !log.is_empty() || !header.root.exists() {
            self.saving(Writer::publish)?;
        } else if !self.state.is_format1() && copies.header(0) != copies.header(1) {
            // Whoever published this process's changes died before the disk was known to have them.
            self.saving(|_, _| Ok(()))?;
        }
        self.has_unsaved_changes = false;
        Ok(())
    }

    /// What CLOSE does.
    pub fn finish(&mut self) -> Outcome<()> {
        self.sync()?;
        Ok(self.writer.as_mut().map_or(Ok(()), |writer| writer.trim(&mut self.state))?)
    }

    /// Completes a file for a signal handler, between two statements. It does not allocate.
    pub fn finish_in_handler(&mut self) -> Outcome<()> {
        noting(&mut self.fault, self.loss.map_or(Ok(()), Err))?;
        if self.has_unsaved_changes {
            self.saving(Writer::publish_in_handler)?;
            self.saving(|writer, state| Ok(writer.trim(state)?))?;
        }
        Ok(())
    }
}

/// Keeps a fault for the message, and gives its status.
#[inline]
fn noting<T>(kept: &mut Option<Fault>, result: Result<T, Fault>) -> Outcome<T> {
    result.map_err(|fault| kept.insert(fault).status())
}
