//! A file connector: the open mode of a file, and which statement may follow which.

mod company;
mod fork;
mod on_server;
mod open;
mod sharing;

use std::os::fd::RawFd;
use std::time::Duration;

pub use open::{Target, delete_file};

use crate::definition::{Access, Definition, OpenMode, Organization, Settings};
use crate::lock::{LockRequest, Locks};
use crate::organization::{Delivered, Direction, Locator, Records, Relation, Written};
use crate::printing::{Advancing, PageLayout};
use crate::status::{FileStatus, Outcome};
use company::Member;
use sharing::Origin;

/// How often a statement that waits for a record tries again.
const LOCK_POLL: Duration = Duration::from_millis(2);

#[derive(Default)]
pub struct Connector {
    open: Option<OpenFile>,
    is_closed_with_lock: bool,
    /// What the user should know about the last failure, beyond its status.
    explanation: Option<String>,
}

struct OpenFile {
    /// Absent for an OPTIONAL input file that does not exist.
    records: Option<Box<dyn Records>>,
    locks: Locks,
    /// Present if other connectors of the process may have the file open without locks of their own.
    member: Option<Member>,
    /// Absent for a device and for a concatenation.
    origin: Option<Origin>,
    is_device: bool,
    /// The parent process opened it, and this one has not used it yet.
    is_inherited: bool,
    mode: OpenMode,
    access: Access,
    lengths: std::ops::RangeInclusive<usize>,
    after_change: AfterChange,
    /// Whether there has been a READ or a START.
    is_positioned: bool,
    /// Whether the last statement was a successful READ.
    has_just_read: bool,
    exhausted: Exhausted,
}

/// Where accepted records wait, which decides what the end of the process has to do for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holding {
    /// In a buffer for a file on disk.
    Buffer,
    /// In a buffer for a device, which may never take them.
    DeviceBuffer,
    /// In an indexed file's store.
    Store,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum AfterChange {
    Buffer,
    Flush,
    Sync,
}

/// The directions in which a sequential READ has no record to go on from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Exhausted {
    Neither,
    One(Direction),
    Both,
    /// A START on this key has failed. As in GnuCOBOL, READ PREVIOUS then begins at the end of the file.
    Start(Locator),
}

impl Connector {
    /// `layout` has the current values of the LINAGE clause, if there is one.
    pub fn open(
        &mut self,
        target: Target,
        definition: &Definition,
        mode: OpenMode,
        layout: Option<PageLayout>,
        settings: &Settings,
    ) -> FileStatus {
        if self.open.is_some() {
            return FileStatus::AlreadyOpen;
        }
        if self.is_closed_with_lock {
            return FileStatus::ClosedWithLock;
        }
        match open::open(target, definition, mode, layout, settings) {
            Ok((file, status)) => {
                self.open = Some(file);
                status
            }
            Err(refusal) => {
                self.explanation = refusal.explanation;
                refusal.status
            }
        }
    }

    pub fn mode(&self) -> Option<OpenMode> {
        self.open.as_ref().map(|file| file.mode)
    }

    pub fn is_closed_with_lock(&self) -> bool {
        self.is_closed_with_lock
    }

    /// The operating system's descriptor for a file that is open on disk.
    pub fn descriptor(&self) -> Option<RawFd> {
        self.open.as_ref()?.locks.descriptor()
    }

    pub fn take_explanation(&mut self) -> Option<String> {
        self.explanation.take().or_else(|| self.records()?.take_explanation())
    }

    pub fn close(&mut self, with_lock: bool) -> Outcome<()> {
        let mut file = self.open.take().ok_or(FileStatus::NotOpen)?;
        self.is_closed_with_lock = with_lock;
        let Some(records) = file.records.take() else { return Ok(()) };
        let writes = file.mode != OpenMode::Input;
        if file.locks.is_shared && writes {
            file.locks.begin_statement(true, LockRequest::Ignore)?;
        }
        if writes && file.is_indexed() {
            file.origin.iter_mut().for_each(Origin::sync_name);
        }
        records.close().and(file.locks.leave_if_last())
    }

    /// CLOSE REEL, which leaves a file that has no reels open.
    pub fn close_reel(&mut self) -> Outcome<FileStatus> {
        self.open.as_mut().ok_or(FileStatus::NotOpen)?.has_just_read = false;
        self.flush().map(|()| FileStatus::NoReel)
    }

    /// Nothing for a file that is closed or only read.
    pub fn holding(&mut self) -> Option<Holding> {
        let file = self.open.as_mut().filter(|file| file.mode != OpenMode::Input)?;
        Some(match file.records.as_mut()?.stream() {
            Some(_) if file.is_device => Holding::DeviceBuffer,
            Some(_) => Holding::Buffer,
            None => Holding::Store,
        })
    }

    /// Keeps the accepted records of a process that is about to end. A signal handler may use it, and for a sequential or
    /// relative file even in the middle of a statement.
    pub fn finish_in_handler(&mut self) -> Outcome<()> {
        self.records().map_or(Ok(()), |records| records.finish_in_handler())
    }

    /// Whether a statement may have to wait for another process or for the user.
    #[inline]
    pub fn may_wait(&self) -> bool {
        self.open.as_ref().is_some_and(|file| file.is_device || file.locks.is_shared)
    }

    /// Whether it only reads a device, so that a statement has nothing to lose by being cut short.
    pub fn reads_device(&self) -> bool {
        self.open.as_ref().is_some_and(|file| file.is_device && file.mode == OpenMode::Input)
    }

    /// The everyday READ NEXT, of a whole record that is already in memory, which gives its length. Nothing is done for
    /// any other.
    #[inline]
    pub fn read_buffered(&mut self, area: &mut [u8]) -> Option<usize> {
        let is_plain = |file: &&mut OpenFile| {
            file.mode == OpenMode::Input && file.exhausted == Exhausted::Neither && file.is_undisturbed()
        };
        self.open
            .as_mut()
            .filter(is_plain)
            .and_then(|file| file.records.as_mut())
            .and_then(|records| records.read_buffered(area))
    }

    /// The everyday WRITE, which only adds to what is in memory. False, with nothing done, for any other.
    #[inline]
    pub fn write_buffered(&mut self, record: &[u8]) -> bool {
        let is_plain = |file: &&mut OpenFile| {
            matches!(file.mode, OpenMode::Output | OpenMode::Extend)
                && file.after_change == AfterChange::Buffer
                && file.is_undisturbed()
                && file.lengths.contains(&record.len())
        };
        self.open
            .as_mut()
            .filter(is_plain)
            .and_then(|file| file.records.as_mut())
            .is_some_and(|records| records.write_buffered(record))
    }

    #[inline]
    pub fn read_next(&mut self, direction: Direction, area: &mut [u8], lock: LockRequest) -> Outcome<Delivered> {
        let file = self.readable()?;
        match file.exhausted {
            Exhausted::Neither => {}
            Exhausted::One(other) if other != direction => {}
            Exhausted::Start(locator) if direction == Direction::Previous => file.start_at_end(locator, area)?,
            _ => return Err(FileStatus::NoNextRecord),
        }
        let mut read = |lock| {
            file.run(false, lock, FileStatus::EndOfFile, |records, locks| records.read_next(direction, area, locks))
        };
        let mut outcome = read(lock);
        while lock == LockRequest::Skip && outcome == Err(FileStatus::RecordLocked) {
            outcome = read(LockRequest::Ignore).and_then(|_| read(lock));
        }
        match outcome {
            Ok(_) => (file.has_just_read, file.exhausted) = (true, Exhausted::Neither),
            Err(FileStatus::EndOfFile) => file.exhausted = Exhausted::One(direction),
            Err(FileStatus::KeyTooLarge) => file.exhausted = Exhausted::Both,
            Err(FileStatus::PermanentError) if file.is_indexed() => file.exhausted = Exhausted::Both,
            Err(_) => {}
        }
        outcome
    }

    pub fn read(&mut self, locator: Locator, area: &mut [u8], lock: LockRequest) -> Outcome<Delivered> {
        let file = self.readable()?;
        let delivered =
            file.run(false, lock, FileStatus::NotFound, |records, locks| records.read(locator, area, locks))?;
        (file.has_just_read, file.exhausted) = (true, Exhausted::Neither);
        Ok(delivered)
    }

    /// Returns the number of the record found, in a relative file.
    pub fn start(&mut self, relation: Relation, locator: Locator, area: &[u8]) -> Outcome<u64> {
        let file = self.readable()?;
        if file.access == Access::Random {
            return Err(FileStatus::InputDenied);
        }
        let outcome = file
            .run(false, LockRequest::Ignore, FileStatus::NotFound, |records, _| records.start(relation, locator, area));
        file.exhausted = if outcome.is_ok() { Exhausted::Neither } else { Exhausted::Start(locator) };
        outcome
    }

    /// Under sequential access the locator is disregarded, here and in REWRITE and DELETE.
    #[inline]
    pub fn write(
        &mut self,
        locator: Locator,
        record: &[u8],
        advancing: Option<Advancing>,
        lock: LockRequest,
    ) -> Outcome<Written> {
        let file = self.open.as_mut().ok_or(FileStatus::OutputDenied)?;
        file.has_just_read = false;
        let locator = match (file.access, file.mode) {
            (Access::Sequential, OpenMode::Output | OpenMode::Extend) => Locator::Current,
            (Access::Random | Access::Dynamic, OpenMode::Output | OpenMode::InputOutput) => locator,
            _ => return Err(FileStatus::OutputDenied),
        };
        if !file.lengths.contains(&record.len()) {
            return Err(FileStatus::RecordSize);
        }
        file.run(true, lock, FileStatus::OutputDenied, |records, locks| {
            records.write(locator, record, advancing, locks)
        })
    }

    pub fn rewrite(&mut self, locator: Locator, record: &[u8], lock: LockRequest) -> Outcome<FileStatus> {
        let (file, locator) = self.updatable(locator)?;
        if !file.lengths.contains(&record.len()) {
            return Err(FileStatus::RecordSize);
        }
        file.run(true, lock, FileStatus::NotFound, |records, locks| records.rewrite(locator, record, locks))
    }

    pub fn delete(&mut self, locator: Locator, area: &[u8]) -> Outcome<()> {
        let (file, locator) = self.updatable(locator)?;
        file.run(true, LockRequest::NoLock, FileStatus::NotFound, |records, locks| records.delete(locator, area, locks))
    }

    /// COMMIT: the disk has what was written, and the record locks go.
    pub fn commit(&mut self) -> Outcome<()> {
        if let Some(file) = self.open.as_mut().filter(|file| file.mode != OpenMode::Input && !file.is_inherited) {
            if let Some(records) = &mut file.records {
                let is_shared = file.locks.is_shared;
                if is_shared {
                    file.locks.begin_statement(true, LockRequest::Ignore)?;
                }
                let synced = records.sync();
                if is_shared {
                    records.release().and(file.locks.end_statement())?;
                }
                synced?;
            }
            file.origin.iter_mut().for_each(Origin::sync_name);
        }
        self.unlock()
    }

    /// UNLOCK and ROLLBACK: what was written now outlives the process, and the record locks go.
    pub fn unlock(&mut self) -> Outcome<()> {
        let Some(file) = &mut self.open else { return Ok(()) };
        file.records.as_mut().map_or(Ok(()), |records| records.flush())?;
        file.locks.release_records()
    }

    /// Hands buffered records to the operating system, so that another program can read and change them.
    pub fn flush(&mut self) -> Outcome<()> {
        let Some(records) = self.records() else { return Ok(()) };
        match records.stream() {
            Some(stream) => Ok(stream.release()?),
            None => records.flush(),
        }
    }

    /// Gives the current values of the LINAGE clause, which apply from the next page on.
    pub fn set_page_layout(&mut self, layout: PageLayout) {
        if let Some(page) = self.records().and_then(|records| records.page()) {
            page.next_layout = layout;
        }
    }

    pub fn linage_counter(&mut self) -> Option<i64> {
        Some(self.records()?.page()?.counter)
    }

    fn records(&mut self) -> Option<&mut Box<dyn Records>> {
        self.open.as_mut()?.records.as_mut()
    }

    #[inline]
    fn readable(&mut self) -> Outcome<&mut OpenFile> {
        let file = self.open.as_mut().ok_or(FileStatus::InputDenied)?;
        (file.has_just_read, file.is_positioned) = (false, true);
        if matches!(file.mode, OpenMode::Input | OpenMode::InputOutput) {
            Ok(file)
        } else {
            Err(FileStatus::InputDenied)
        }
    }

    fn updatable(&mut self, locator: Locator) -> Outcome<(&mut OpenFile, Locator)> {
        let file = self.open.as_mut().filter(|file| file.mode == OpenMode::InputOutput);
        let file = file.ok_or(FileStatus::UpdateDenied)?;
        match (file.access, std::mem::take(&mut file.has_just_read)) {
            (Access::Sequential, false) => Err(FileStatus::NoPriorRead),
            (Access::Sequential, true) => Ok((file, Locator::Current)),
            _ => Ok((file, locator)),
        }
    }
}

impl OpenFile {
    fn is_indexed(&self) -> bool {
        self.origin.as_ref().is_some_and(|origin| origin.definition.organization == Organization::Indexed)
    }

    #[cold]
    fn start_at_end(&mut self, locator: Locator, area: &[u8]) -> Outcome<()> {
        let start = |records: &mut dyn Records, _: &mut Locks| records.start(Relation::Last, locator, area);
        let outcome = self.run(false, LockRequest::Ignore, FileStatus::NotFound, start);
        self.exhausted = if outcome.is_ok() { Exhausted::Neither } else { Exhausted::Both };
        outcome.map(drop).map_err(|status| if status == FileStatus::NotFound { FileStatus::EndOfFile } else { status })
    }

    /// Runs one statement. It ends with the status `absent` if the file does not exist.
    #[inline]
    fn run<T>(
        &mut self,
        changes_file: bool,
        lock: LockRequest,
        absent: FileStatus,
        mut statement: impl FnMut(&mut dyn Records, &mut Locks) -> Outcome<T>,
    ) -> Outcome<T> {
        let after = if changes_file { self.after_change } else { AfterChange::Buffer };
        if self.is_undisturbed() && after == AfterChange::Buffer {
            return statement(self.records.as_deref_mut().ok_or(absent)?, &mut self.locks);
        }
        if self.is_inherited {
            self.take_over()?;
        }
        self.run_carefully(changes_file, lock, absent, after, &mut statement)
    }

    /// Whether what it has in memory is its own affair.
    #[inline]
    fn is_undisturbed(&self) -> bool {
        !self.locks.is_shared && !self.is_inherited && self.member.as_ref().is_none_or(Member::is_settled)
    }

    /// Runs a statement whose effect others must see, or the disk must have, when it ends.
    #[cold]
    fn run_carefully<T>(
        &mut self,
        changes_file: bool,
        lock: LockRequest,
        absent: FileStatus,
        after: AfterChange,
        statement: &mut dyn FnMut(&mut dyn Records, &mut Locks) -> Outcome<T>,
    ) -> Outcome<T> {
        let (records, locks) = (self.records.as_deref_mut().ok_or(absent)?, &mut self.locks);
        if let Some(member) = self.member.as_mut().filter(|member| !member.is_settled()) {
            member.settle();
            records.release()?;
        }
        if after == AfterChange::Sync {
            self.origin.iter_mut().for_each(Origin::sync_name);
        }
        if locks.is_shared && !changes_file && locks.begin_unlocked_statement(lock) && records.can_read_unlocked() {
            let outcome = statement(records, locks);
            records.release()?;
            if !matches!(outcome, Err(FileStatus::PermanentError | FileStatus::RecordLocked)) {
                return outcome;
            }
        }
        loop {
            if locks.is_shared {
                locks.begin_statement(changes_file, lock)?;
            }
            let outcome = statement(records, locks);
            let mut settled = if after == AfterChange::Sync { records.sync() } else { records.flush() };
            if locks.is_shared {
                settled = settled.and(records.release()).and(locks.end_statement());
            }
            settled?;
            match outcome {
                Err(FileStatus::RecordLocked) if lock == LockRequest::Wait => std::thread::sleep(LOCK_POLL),
                outcome => return outcome,
            }
        }
    }
}
