//! The I-O status that every file statement ends with.

use std::{fmt, io};

pub(crate) type Outcome<T> = Result<T, FileStatus>;

/// The value of FILE STATUS. The discriminant is its two digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum FileStatus {
    Success = 0,
    SuccessDuplicate = 2,
    LengthMismatch = 4,
    OptionalAbsent = 5,
    LineSplit = 6,
    NoReel = 7,
    BadCharacterRead = 9,
    EndOfFile = 10,
    KeyTooLarge = 14,
    KeyOutOfSequence = 21,
    DuplicateKey = 22,
    NotFound = 23,
    KeyBoundary = 24,
    PermanentError = 30,
    BadName = 31,
    Boundary = 34,
    Missing = 35,
    PermissionDenied = 37,
    ClosedWithLock = 38,
    ConflictingAttributes = 39,
    AlreadyOpen = 41,
    NotOpen = 42,
    NoPriorRead = 43,
    RecordSize = 44,
    NoNextRecord = 46,
    InputDenied = 47,
    OutputDenied = 48,
    UpdateDenied = 49,
    RecordLocked = 51,
    BadLinage = 57,
    SharingConflict = 61,
    BadCharacterWritten = 71,
    NotAvailable = 91,
}

impl FileStatus {
    /// The status as a number from 0 to 99.
    #[inline]
    pub fn code(self) -> u8 {
        self as u8
    }

    /// Whether the statement did its work.
    pub fn is_success(self) -> bool {
        self.code() < 10
    }

    /// What went wrong, for the message that ends a program which does not handle the status.
    pub fn describe(code: u8) -> &'static str {
        match code {
            10 => "end of file",
            14 => "key out of range",
            21 => "key order not ascending",
            22 => "record key already exists",
            23 => "record key does not exist",
            24 => "key boundary violation",
            30 => "permanent file error",
            31 => "inconsistent file name",
            34 => "boundary violation",
            35 => "file does not exist",
            37 => "permission denied",
            38 => "file was closed with lock",
            39 => "conflicting file attributes",
            41 => "file already open",
            42 => "file not open",
            43 => "READ must be executed first",
            44 => "record overflow",
            46 => "READ after unsuccessful READ/START",
            47 => "READ/START not allowed, file not open for input",
            48 => "WRITE not allowed, file not open for output",
            49 => "DELETE/REWRITE not allowed, file not open for I-O",
            51 => "record locked by another file connector",
            57 => "LINAGE values invalid",
            61 => "file sharing conflict",
            71 => "invalid data in LINE SEQUENTIAL file",
            91 => "runtime library is not configured for this operation",
            _ => "unknown file error",
        }
    }
}

impl fmt::Display for FileStatus {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} (status = {:02})", Self::describe(self.code()), self.code())
    }
}

impl From<io::Error> for FileStatus {
    fn from(error: io::Error) -> Self {
        match error.raw_os_error() {
            Some(libc::ENOSPC | libc::EDQUOT | libc::EFBIG) => Self::Boundary,
            Some(libc::EACCES | libc::EPERM | libc::EISDIR | libc::EROFS) => Self::PermissionDenied,
            Some(libc::ENOENT) => Self::Missing,
            _ => Self::PermanentError,
        }
    }
}

/// Why a file cannot be opened.
#[derive(Clone, Debug)]
pub struct Refusal {
    pub status: FileStatus,
    /// What the user should know beyond the status.
    pub explanation: Option<String>,
}

impl Refusal {
    pub(crate) fn explained(status: FileStatus, explanation: String) -> Self {
        Self { status, explanation: Some(explanation) }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.explanation {
            Some(explanation) => out.write_str(explanation),
            None => self.status.fmt(out),
        }
    }
}

impl<T: Into<FileStatus>> From<T> for Refusal {
    fn from(cause: T) -> Self {
        Self { status: cause.into(), explanation: None }
    }
}
