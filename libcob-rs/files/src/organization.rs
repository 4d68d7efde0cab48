//! What a connector asks of an organization, once it has found the statement to be allowed.

use crate::lock::Locks;
use crate::printing::{Advancing, Page};
use crate::status::{FileStatus, Outcome};
use crate::stream::Stream;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Next,
    Previous,
}

/// The KEY phrase of START.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Greater,
    GreaterOrEqual,
    Less,
    LessOrEqual,
    First,
    Last,
}

/// Which record a statement means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locator {
    /// The record that was read last or, for WRITE, the place after the one that was written last.
    Current,
    /// A relative record number.
    Number(u64),
    /// The first `length` bytes of a key, whose value is in the record area.
    Key { index: usize, length: usize },
}

impl Locator {
    /// The whole of the key with this index.
    pub fn key(index: usize) -> Self {
        Self::Key { index, length: usize::MAX }
    }
}

/// A successful READ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delivered {
    pub status: FileStatus,
    pub length: usize,
    /// The record's number, in a relative file.
    pub number: u64,
}

/// A successful WRITE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Written {
    pub status: FileStatus,
    /// The record's number, in a relative file.
    pub number: u64,
    pub end_of_page: bool,
}

impl Written {
    pub(crate) const PLAINLY: Self = Self { status: FileStatus::Success, number: 0, end_of_page: false };
}

/// An open file of one organization. A statement that the organization lacks keeps its default, an error.
///
/// Dropping it must leave the file as it is: that is how a forked child lets go of its parent's.
pub(crate) trait Records: Send {
    fn read_next(&mut self, direction: Direction, area: &mut [u8], locks: &mut Locks) -> Outcome<Delivered>;

    /// READ NEXT of a whole record that is already in memory, which gives its length. Nothing is done in any other case.
    fn read_buffered(&mut self, _area: &mut [u8]) -> Option<usize> {
        None
    }

    /// WRITE without ADVANCING, where there is room in memory. False, with nothing done, in any other case.
    fn write_buffered(&mut self, _record: &[u8]) -> bool {
        false
    }

    fn read(&mut self, _locator: Locator, _area: &mut [u8], _locks: &mut Locks) -> Outcome<Delivered> {
        Err(FileStatus::InputDenied)
    }

    fn start(&mut self, _relation: Relation, _locator: Locator, _area: &[u8]) -> Outcome<u64> {
        Err(FileStatus::InputDenied)
    }

    fn write(
        &mut self,
        locator: Locator,
        record: &[u8],
        advancing: Option<Advancing>,
        locks: &mut Locks,
    ) -> Outcome<Written>;

    fn rewrite(&mut self, locator: Locator, record: &[u8], locks: &mut Locks) -> Outcome<FileStatus>;

    fn delete(&mut self, _locator: Locator, _area: &[u8], _locks: &mut Locks) -> Outcome<()> {
        Err(FileStatus::UpdateDenied)
    }

    /// The logical page of a file with a LINAGE clause.
    fn page(&mut self) -> Option<&mut Page> {
        None
    }

    /// The stream that it reads and writes through. An organization with none supplies the methods below itself.
    fn stream(&mut self) -> Option<&mut Stream> {
        None
    }

    /// Hands every change to the operating system, after which the death of the process cannot lose it.
    fn flush(&mut self) -> Outcome<()> {
        Ok(self.stream().map_or(Ok(()), Stream::flush)?)
    }

    /// Flushes, and forgets whatever another process may change before the next statement.
    fn release(&mut self) -> Outcome<()> {
        Ok(self.stream().map_or(Ok(()), Stream::release)?)
    }

    /// Flushes, and waits until the disk has it all.
    fn sync(&mut self) -> Outcome<()> {
        Ok(self.stream().map_or(Ok(()), Stream::sync)?)
    }

    /// Whether a statement on a shared file may read it now without the statement lock. It then either gives what it
    /// would have with the lock, or has no effect and gives [`FileStatus::PermanentError`].
    fn can_read_unlocked(&mut self) -> bool {
        false
    }

    /// Keeps the accepted records of a process that is about to end, with only what a signal handler may call.
    fn finish_in_handler(&mut self) -> Outcome<()> {
        Ok(self.stream().map_or(Ok(()), Stream::finish)?)
    }

    /// What the user should know about the last statement's failure, beyond its status.
    fn take_explanation(&mut self) -> Option<String> {
        None
    }

    /// Completes the file.
    fn close(mut self: Box<Self>) -> Outcome<()> {
        Ok(self.stream().map_or(Ok(()), Stream::finish)?)
    }
}
