//! Getting a state into the file.
//!
//! Nothing here allocates once [`Writer::reserve`] has succeeded, so a signal handler may complete a file.

use std::fs::File;
use std::io;
use std::ops::Bound;
use std::os::fd::AsRawFd;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::changes::Change;
use super::extent::{Kind, Link, Output, PAGE, blob_extent, offset_of};
use super::fault::Fault;
use super::format1::DESCRIPTION_KEY;
use super::header::{Copies, FIRST_PAGE, Header};
use super::node::{Node, Source};
use super::space::{PageMap, Space};
use super::state::State;
use super::tree::Tree;
use crate::organization::Direction;
use crate::status::FileStatus;

/// The pages that the copying of a file of format 1 holds in memory.
const COPIED_PAGES: usize = 1024;

/// The number of writers that are saving nodes or waiting for the disk.
static SAVING: AtomicUsize = AtomicUsize::new(0);

/// Whether some statement on an indexed file is taking long for a good reason.
pub fn is_saving() -> bool {
    SAVING.load(Ordering::Relaxed) > 0
}

fn while_saving<T>(work: impl FnOnce() -> T) -> T {
    SAVING.fetch_add(1, Ordering::Relaxed);
    let result = work();
    SAVING.fetch_sub(1, Ordering::Relaxed);
    result
}

pub struct Writer {
    file: Arc<File>,
    space: Space,
    output: Output,
    /// That of the extents that are written now.
    sequence: u64,
    /// The pages that the file is known to have.
    reserved: u32,
}

impl Writer {
    fn new(file: &Arc<File>, used: PageMap, sequence: u64) -> Self {
        Self { file: Arc::clone(file), space: Space::new(used), output: Output::new(), sequence, reserved: 0 }
    }

    /// Empties a file. The disk has its new headers before it loses what the old ones named.
    pub fn create(file: &Arc<File>, description: &[u8]) -> Result<(Self, State), Fault> {
        let sequence = Copies::read(file)?.latest().map_or(0, |header| header.sequence) + 1;
        let mut writer = Self::new(file, PageMap::default(), sequence);
        let link = writer.place(blob_extent(description.len()))?;
        let descriptions = [link, Link::default()];
        let header = Header { page_count: link.pages().end, sequence, descriptions, ..Header::default() };
        let mut copies = Copies::ZERO;
        copies.write(file, 0, &header)?;
        copies.write(file, 1, &header)?;
        while_saving(|| file.sync_data().and_then(|()| file.set_len(offset_of(FIRST_PAGE))))?;
        writer.output.write(file, link, Kind::Description, [description])?;
        writer.output.flush(file)?;
        writer.space.advance();
        writer.space.cover(link.pages().end + 64);
        Ok((writer, State::new(copies, header, description.to_vec(), Self::empty_tree(file)?)))
    }

    fn empty_tree(file: &Arc<File>) -> Result<Tree, Fault> {
        Tree::open(Source { file: Arc::clone(file), format1: None }, Link::default(), 0)
    }

    /// Makes a file fit to be changed: it is of format 2, and the disk has its header twice.
    pub fn resume(file: &Arc<File>, state: &mut State) -> Result<Self, Fault> {
        let header = state.header;
        let used = header.page_map.read_blob(file, Kind::PageMap).map(PageMap).unwrap_or_else(|_| {
            let mut all = PageMap::default();
            all.insert(0..header.page_count);
            all
        });
        let mut writer = Self::new(file, used, header.sequence);
        if state.is_format1() {
            while_saving(|| writer.upgrade(state))?;
        } else if let Some(page) = (0..2).find(|&page| state.copies.header(page) != Ok(header)) {
            file.sync_data()?;
            state.copies.write(file, page, &header)?;
            file.sync_data()?;
        }
        Ok(writer)
    }

    /// Copies the entries of a file of format 1 to new pages at its end. The old ones are free once a header names these.
    fn upgrade(&mut self, old: &mut State) -> Result<(), Fault> {
        self.space.release(FIRST_PAGE..old.header.page_count);
        let header = Header { page_count: old.header.page_count, ..Header::default() };
        let mut new = State::new(Copies::ZERO, header, old.description.clone(), Self::empty_tree(&self.file)?);
        let mut position = Vec::new();
        while let Some((key, value)) = old.tree.seek(Direction::Next, Bound::Excluded(&position))? {
            if key != DESCRIPTION_KEY {
                new.tree.change(Change { key, value: Some(value) })?;
            }
            key.clone_into(&mut position);
            if new.tree.changed_pages() > COPIED_PAGES {
                self.save_nodes(&mut new)?;
                new.tree.shrink();
                old.tree.shrink();
            }
        }
        self.publish(&mut new)?;
        *old = new;
        Ok(())
    }

    /// Another process may have shortened the file.
    pub fn forget_reserve(&mut self) {
        self.reserved = 0;
    }

    /// Makes sure of the disk space to publish the state with `more` pages of changes. False if there is not so much.
    #[inline]
    pub fn reserve(&mut self, state: &State, more: usize) -> bool {
        let end = self.space.end().max(state.log.end_page()) as usize;
        let blobs = 4 + (2 * state.description.len() + state.log.waiting_bytes() + end / 4) / PAGE;
        let needed = end + state.tree.changed_pages() + more + blobs;
        needed <= self.reserved as usize || self.extend(needed + needed / 8 + 16) || self.extend(needed)
    }

    #[cold]
    fn extend(&mut self, page_count: usize) -> bool {
        let (Ok(page_count), Ok(found)) = (u32::try_from(page_count), self.file.metadata()) else { return false };
        let length = offset_of(page_count);
        let mut limit = libc::rlimit { rlim_cur: u64::MAX, rlim_max: u64::MAX };
        // SAFETY: the descriptor is open, and the structure is plain data.
        let has_room = length <= found.len()
            || unsafe {
                libc::getrlimit(libc::RLIMIT_FSIZE, &mut limit);
                let growth = length - found.len();
                length <= limit.rlim_cur
                    && libc::posix_fallocate(self.file.as_raw_fd(), found.len() as _, growth as _) == 0
            };
        if has_room {
            self.reserved = page_count;
            self.space.cover(page_count + page_count / 512 + 64);
        }
        has_room
    }

    /// Gives back the disk space after the last page. The log is empty.
    pub fn trim(&mut self, state: &mut State) -> io::Result<()> {
        let length = offset_of(state.header.page_count);
        if self.file.metadata()?.len() > length {
            self.reserved = 0;
            state.copies.announce_change(&self.file)?;
            self.file.set_len(length)?;
        }
        Ok(())
    }

    fn place(&mut self, length: usize) -> Result<Link, Fault> {
        let too_large = Fault::System(FileStatus::Boundary);
        let length = u32::try_from(length).or(Err(too_large))?;
        let page = self.space.take(length.div_ceil(PAGE as u32)).ok_or(too_large)?;
        Ok(Link { page, length, sequence: self.sequence })
    }

    /// Writes the changed nodes to free pages. The file's state stays what it was.
    pub fn save_nodes(&mut self, state: &mut State) -> Result<Link, Fault> {
        // These pages may lie where the log would go on.
        state.log.abandon();
        self.space.keep(state.header.page_count..state.log.end_page());
        self.sequence += 1;
        state.tree.take_superseded().for_each(|link| self.space.release(link.pages()));
        while_saving(|| {
            let root = state.tree.save(&mut |node: &Node| {
                let link = self.place(node.entries.extent_length())?;
                self.output.write(&self.file, link, Kind::Node { level: node.level }, node.entries.pieces())?;
                Ok(link)
            })?;
            self.output.flush(&self.file)?;
            Ok(root)
        })
    }

    /// Has the next header name a new first copy of the description.
    pub fn forget_description(&mut self, state: &mut State) {
        self.space.release(std::mem::take(&mut state.header.descriptions[0]).pages());
    }

    /// [`Self::publish`] for a signal handler.
    pub fn publish_in_handler(&mut self, state: &mut State) -> Result<(), Fault> {
        self.output.is_in_handler = true;
        self.publish(state)
    }

    /// Makes the state the file's, and returns when the disk has it.
    ///
    /// The pages reach the disk before the first header does, and that before the second is touched. So whatever a power
    /// loss leaves, a sound header names a whole state.
    pub fn publish(&mut self, state: &mut State) -> Result<(), Fault> {
        let root = self.save_nodes(state)?;
        let mut descriptions = state.header.descriptions;
        self.space.release(std::mem::take(&mut descriptions[1]).pages());
        self.space.release(state.header.page_map.pages());
        for link in descriptions.iter_mut().filter(|link| !link.exists()) {
            *link = self.place(blob_extent(state.description.len()))?;
            self.output.write(&self.file, *link, Kind::Description, [&state.description[..]])?;
        }
        let map_length = self.space.map_length();
        let page_map = self.place(blob_extent(map_length))?;
        self.output.write(&self.file, page_map, Kind::PageMap, [self.space.map(map_length)])?;
        let header = Header {
            page_count: self.space.next_page_count(),
            sequence: self.sequence,
            root,
            root_level: state.tree.root_level(),
            descriptions,
            page_map,
        };
        while_saving(|| {
            self.output.flush(&self.file)?;
            (0..2)
                .try_for_each(|page| self.file.sync_data().and_then(|()| state.copies.write(&self.file, page, &header)))
        })?;
        self.space.advance();
        state.header = header;
        state.log.restart(&header);
        Ok(())
    }
}
