//! File sharing and record locks.
//!
//! Every lock is an `fcntl` lock on a byte far past any data, so the kernel drops it when its process dies and no
//! lock file is left behind. It belongs to its descriptor, so closing another one of the same file does not drop it.
//! A connector announces what it does and what it forbids by holding those bytes shared,
//! then looks whether anyone else holds the byte that contradicts it. For a file on a server, the same numbers are
//! advisory locks there.

use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, RawFd};
use std::sync::Arc;

use crate::definition::{LockMode, OpenMode, Sharing};
use crate::server::{Hold, Session};
use crate::status::{FileStatus, Outcome};

/// Held by every connector: exclusively by one that shares with no other.
const PRESENT: i64 = 1 << 61;
const WRITING: i64 = PRESENT + 2;
const FORBIDS_WRITING: i64 = PRESENT + 4;
/// Held for the length of a statement on a shared file.
const STATEMENT: i64 = PRESENT + 6;
/// The first of the bytes that stand for records.
const RECORDS: i64 = 1 << 62;

/// The lock phrase of a statement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LockRequest {
    /// Whatever LOCK MODE implies.
    #[default]
    Unstated,
    Lock,
    /// WITH LOCK, waiting for the record if another connector has it.
    Wait,
    NoLock,
    /// IGNORING LOCK: the record is read even if another connector has it.
    Ignore,
    /// ADVANCING ON LOCK: a sequential READ passes over the records that other connectors have.
    Skip,
}

/// What to do about the record that the current statement touches.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Claim {
    Disregard,
    Respect,
    Take,
}

/// The locks of one connector.
pub(crate) struct Locks {
    /// Absent for a device, which is never locked.
    file: Option<Arc<File>>,
    /// It takes the place of the file.
    server: Option<Arc<Session>>,
    /// Whether other connectors may have the file open while one of them or this one changes it.
    pub is_shared: bool,
    may_take: bool,
    is_automatic: bool,
    is_multiple: bool,
    claim: Claim,
    holds_records: bool,
    /// The record that the current statement locked.
    taken: Option<i64>,
}

impl Locks {
    pub fn none() -> Self {
        Self {
            file: None,
            server: None,
            is_shared: false,
            may_take: false,
            is_automatic: false,
            is_multiple: false,
            claim: Claim::Disregard,
            holds_records: false,
            taken: None,
        }
    }

    /// For a connector whose locks another descriptor holds.
    pub fn none_on(file: &Arc<File>) -> Self {
        Self { file: Some(Arc::clone(file)), ..Self::none() }
    }

    pub fn none_in(session: &Arc<Session>) -> Self {
        Self { server: Some(Arc::clone(session)), ..Self::none() }
    }

    /// Joins the connectors that have `file` open, unless their sharing modes or this one's forbid it.
    pub fn join(file: &Arc<File>, mode: OpenMode, sharing: Sharing, lock_mode: Option<LockMode>) -> Outcome<Self> {
        Self::none_on(file).admit(mode, sharing, lock_mode)
    }

    /// The same for the file or the session that it is on.
    pub fn admit(self, mode: OpenMode, sharing: Sharing, lock_mode: Option<LockMode>) -> Outcome<Self> {
        let writes = mode != OpenMode::Input;
        let locks = Self {
            is_shared: sharing == Sharing::All || (sharing == Sharing::ReadOnly && writes),
            may_take: mode == OpenMode::InputOutput,
            is_automatic: matches!(lock_mode, Some(LockMode::Automatic { .. })),
            is_multiple: matches!(
                lock_mode,
                Some(LockMode::Automatic { multiple: true } | LockMode::Manual { multiple: true })
            ),
            ..self
        };
        let presence = if sharing == Sharing::NoOther { Hold::Exclusive } else { Hold::Shared };
        let announce = |own, other| Ok::<_, io::Error>(locks.set(own, 1, Hold::Shared)? && !locks.is_held(other)?);
        if !locks.set(PRESENT, 1, presence)? {
            return Err(FileStatus::SharingConflict);
        }
        let is_admitted = (sharing == Sharing::NoOther || !writes || announce(WRITING, FORBIDS_WRITING)?)
            && (sharing != Sharing::ReadOnly || announce(FORBIDS_WRITING, WRITING)?);
        if !is_admitted {
            locks.set(PRESENT, 0, Hold::Nothing)?;
            return Err(FileStatus::SharingConflict);
        }
        Ok(locks)
    }

    /// Gives up all that `file` holds as a connector.
    pub fn leave(file: &Arc<File>) -> Outcome<()> {
        Self::none_on(file).set(PRESENT, 0, Hold::Nothing)?;
        Ok(())
    }

    /// Closing the descriptor would not be enough while a child that was just forked has a copy of it.
    pub fn leave_if_last(self) -> Outcome<()> {
        self.file.filter(|file| Arc::strong_count(file) == 1).map_or(Ok(()), |file| Self::leave(&file))
    }

    pub fn descriptor(&self) -> Option<RawFd> {
        self.file.as_ref().map(|file| file.as_raw_fd())
    }

    /// Waits for the statements of other connectors on a shared file to end.
    pub fn begin_statement(&mut self, changes_file: bool, request: LockRequest) -> Outcome<()> {
        self.note_request(changes_file, request);
        let hold = if changes_file { Hold::Exclusive } else { Hold::Shared };
        match &self.server {
            Some(session) => _ = session.lock(STATEMENT, hold, true).map_err(|refusal| refusal.status)?,
            None => _ = self.control(libc::F_OFD_SETLKW, STATEMENT, 1, hold)?,
        }
        Ok(())
    }

    /// Begins a READ or a START that does not wait for others. False if it has to, because it locks a record or frees one.
    pub fn begin_unlocked_statement(&mut self, request: LockRequest) -> bool {
        self.note_request(false, request);
        self.claim != Claim::Take && (self.is_multiple || !self.holds_records)
    }

    fn note_request(&mut self, changes_file: bool, request: LockRequest) {
        let takes = match request {
            LockRequest::Lock | LockRequest::Wait => true,
            LockRequest::Unstated | LockRequest::Skip => self.is_automatic && !changes_file,
            LockRequest::NoLock | LockRequest::Ignore => false,
        };
        self.claim = match request {
            LockRequest::Ignore => Claim::Disregard,
            _ if takes && self.may_take => Claim::Take,
            _ => Claim::Respect,
        };
        self.taken = None;
    }

    /// Under single-record locking, a statement releases every record but the one it locked itself.
    pub fn end_statement(&mut self) -> Outcome<()> {
        if self.holds_records && !self.is_multiple {
            match self.taken {
                None => self.release_records()?,
                Some(byte) => {
                    self.set(RECORDS - 1, byte - (RECORDS - 1), Hold::Nothing)?;
                    self.set(byte + 1, 0, Hold::Nothing)?;
                }
            }
        }
        self.set(STATEMENT, 1, Hold::Nothing)?;
        Ok(())
    }

    /// Locks the record with this identity or makes sure that no other connector has, as the statement requires.
    #[inline]
    pub fn claim(&mut self, identity: impl FnOnce() -> u64) -> Outcome<()> {
        if self.claim == Claim::Disregard { Ok(()) } else { self.claim_byte(RECORDS + (identity() % (1 << 61)) as i64) }
    }

    #[cold]
    fn claim_byte(&mut self, byte: i64) -> Outcome<()> {
        if self.claim == Claim::Respect {
            return if self.is_held(byte)? { Err(FileStatus::RecordLocked) } else { Ok(()) };
        }
        if !self.set(byte, 1, Hold::Exclusive)? {
            return Err(FileStatus::RecordLocked);
        }
        (self.holds_records, self.taken) = (true, Some(byte));
        Ok(())
    }

    pub fn release_records(&mut self) -> Outcome<()> {
        if std::mem::take(&mut self.holds_records) {
            self.set(RECORDS, 0, Hold::Nothing)?;
        }
        Ok(())
    }

    /// Changes the hold on `length` bytes (zero: all that follow). False if another owner is in the way.
    fn set(&self, start: i64, length: i64, hold: Hold) -> io::Result<bool> {
        if let Some(session) = &self.server {
            let end = if length == 0 { i64::MAX } else { start + length };
            let outcome = if hold == Hold::Nothing {
                session.unlock(start..end).and(Ok(true))
            } else {
                session.lock(start, hold, false)
            };
            return outcome.map_err(|_| io::ErrorKind::NotConnected.into());
        }
        match self.control(libc::F_OFD_SETLK, start, length, hold) {
            Ok(_) => Ok(true),
            Err(error) if matches!(error.raw_os_error(), Some(libc::EAGAIN | libc::EACCES)) => Ok(false),
            // A descriptor that the file's permissions limit to one direction cannot take every kind of lock.
            Err(error) if error.raw_os_error() == Some(libc::EBADF) => Ok(true),
            Err(error) => Err(error),
        }
    }

    /// Whether another owner holds the byte. The whole-file lock of a GnuCOBOL reader does not make it a writer.
    fn is_held(&self, byte: i64) -> io::Result<bool> {
        if let Some(session) = &self.server {
            return session.is_held(byte).map_err(|_| io::ErrorKind::NotConnected.into());
        }
        let found = self.control(libc::F_OFD_GETLK, byte, 1, Hold::Exclusive)?;
        let is_foreign_reader = i32::from(found.l_type) == libc::F_RDLCK && found.l_len == 0;
        Ok(i32::from(found.l_type) != libc::F_UNLCK && (!is_foreign_reader || byte == FORBIDS_WRITING))
    }

    fn control(&self, command: i32, start: i64, length: i64, hold: Hold) -> io::Result<libc::flock> {
        let kind = match hold {
            Hold::Shared => libc::F_RDLCK,
            Hold::Exclusive => libc::F_WRLCK,
            Hold::Nothing => libc::F_UNLCK,
        };
        let mut lock = libc::flock { l_type: kind as _, l_whence: 0, l_start: start, l_len: length, l_pid: 0 };
        let Some(file) = &self.file else { return Ok(lock) };
        // SAFETY: the descriptor is open, and each of the commands used here takes a pointer to a `flock`.
        while unsafe { libc::fcntl(file.as_raw_fd(), command, &raw mut lock) } != 0 {
            let error = io::Error::last_os_error();
            if error.kind() != io::ErrorKind::Interrupted {
                return Err(error);
            }
        }
        Ok(lock)
    }
}
