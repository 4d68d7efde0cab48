//! The file statements: from a program's `File` to a connector, and from a status back to the program.

mod assign;
pub mod entry;
mod extfh;
pub mod open_files;
pub mod retry;
pub mod sort;
mod statement;
mod view;

use std::path::PathBuf;
use std::ptr::null_mut;

use ferrocob_abi::exception::Exception;
use ferrocob_abi::file::{self as abi, Outcome, flag};
use ferrocob_abi::program::Instance;
use ferrocob_files::Connector;
use ferrocob_files::sort::Sorter;

pub use assign::path;
pub use open_files::OpenFiles;

use crate::exception::{self, Condition};
use crate::operand::{c_bytes, slice_mut};
use crate::thread::Thread;

/// What the runtime keeps for a file that has been used.
pub struct State {
    connector: Connector,
    control: Option<Box<extfh::Control>>,
    view: Option<Box<view::CobFile>>,
    sorter: Option<Sorter>,
    /// Whether a SORT has lost records.
    has_sort_failed: bool,
    /// The program's own, which may be gone by the end of the process. Null for a file that only EXTFH knows.
    file: *mut abi::File,
    files: &'static OpenFiles,
    /// The instance whose CANCEL closes the file, or null.
    owner: *mut Instance,
    /// The name after SELECT, and the one that was assigned.
    name: Vec<u8>,
    assigned: Vec<u8>,
    /// What that stood for at the latest OPEN.
    path: Option<PathBuf>,
    failed_verb: &'static str,
    retry: Option<retry::Retry>,
}

/// A program's file, for the length of a statement.
pub struct File<'a> {
    shared: &'a mut abi::File,
    definition: &'a abi::Definition,
    state: &'a mut State,
}

impl File<'_> {
    /// # Safety
    /// The file has been initialized by its program, and no other statement is using it.
    #[inline]
    pub unsafe fn at<'a>(file: *mut abi::File) -> File<'a> {
        // SAFETY: the caller's promise. `connector` is null or comes from `introduce`.
        unsafe {
            if (*file).connector.is_null() {
                (*file).connector = introduce(file, &*(*file).definition).cast();
            }
            File { definition: &*(*file).definition, state: &mut *(*file).connector.cast(), shared: &mut *file }
        }
    }

    #[inline]
    fn area<'a>(&self) -> &'a mut [u8] {
        // SAFETY: the record area is as long as the longest record.
        unsafe { slice_mut(self.shared.record, self.definition.greatest_length) }
    }

    fn has(&self, flag: u32) -> bool {
        self.definition.flags & flag != 0
    }

    /// Ends a statement with a status from 0 to 99.
    #[inline]
    fn conclude(&mut self, code: u8) -> Outcome {
        self.conclude_as(digits(code))
    }

    /// A file handler may give any two bytes.
    #[inline]
    fn conclude_as(&mut self, status: [u8; 2]) -> Outcome {
        self.shared.status = status;
        if status[0] == b'0' { Outcome::Success } else { self.fail() }
    }

    /// Whether its statements go through an FCD.
    #[inline]
    fn is_delegated(&self) -> bool {
        !self.definition.handler.is_null() || self.state.control.is_some()
    }

    #[cold]
    fn fail(&mut self) -> Outcome {
        if let Some(explanation) = self.state.connector.take_explanation() {
            crate::error::warn(format_args!("{explanation}"));
        }
        let (exception, outcome) = match self.shared.status[0] {
            b'1' => (Exception::IoAtEnd, Outcome::AtEnd),
            b'2' => (Exception::IoInvalidKey, Outcome::InvalidKey),
            b'3' => (Exception::IoPermanentError, Outcome::Failure),
            b'4' => (Exception::IoLogicError, Outcome::Failure),
            b'5' => (Exception::IoRecordOperation, Outcome::Failure),
            b'6' => (Exception::IoFileSharing, Outcome::Failure),
            b'7' => (Exception::IoRecordContent, Outcome::Failure),
            _ => (Exception::IoImp, Outcome::Failure),
        };
        exception::raise_condition(Condition::Known(exception), [&self.shared.status[..], &self.state.name].concat());
        outcome
    }
}

/// A status from 0 to 99 as FILE STATUS has it.
#[inline]
fn digits(code: u8) -> [u8; 2] {
    [b'0' + code / 10, b'0' + code % 10]
}

#[cold]
fn introduce(file: *mut abi::File, definition: &abi::Definition) -> *mut State {
    let thread = Thread::current();
    let mut activations = thread.activations();
    let owner = match definition.flags {
        flags if flags & flag::EXTERNAL != 0 => None,
        flags if flags & flag::GLOBAL != 0 => activations.find(|(program, _)| program.parent().is_none()),
        _ => activations.next(),
    };
    // SAFETY: it is a constant of the running program.
    let state = State::new(&thread.unit.files, unsafe { c_bytes(definition.name) });
    thread.unit.files.add(State { file, owner: owner.map_or(null_mut(), |(_, frame)| frame.instance), ..state })
}

impl State {
    fn new(files: &'static OpenFiles, name: &[u8]) -> State {
        State {
            connector: Connector::default(),
            control: None,
            sorter: None,
            has_sort_failed: false,
            file: null_mut(),
            files,
            owner: null_mut(),
            name: name.to_vec(),
            assigned: Vec::new(),
            path: None,
            failed_verb: "SORT",
            retry: None,
            view: None,
        }
    }
}
