//! From a program's `File` to a connector, and from a status back to the program.

use std::ptr::null_mut;

use ferrocob_abi::exception::Exception;
use ferrocob_abi::file::{self as abi, Outcome, flag};
use ferrocob_os::raw::{c_bytes, slice_mut};
use ferrocob_state::raised::Condition;
use ferrocob_state::thread::Thread;
use ferrocob_state::{error, exception};

use crate::open_files::{OpenFiles, State};

/// A program's file, for the length of a statement.
pub struct File<'a> {
    pub(crate) shared: &'a mut abi::File,
    pub(crate) definition: &'a abi::Definition,
    pub(crate) state: &'a mut State,
}

impl File<'_> {
    /// # Safety
    /// The file has been initialized by its program, and nothing else uses it or its record area while the result lives.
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

    /// The record area, with the state that is to fill or store it.
    #[inline]
    pub(crate) fn area_and_state(&mut self) -> (&mut [u8], &mut State) {
        // SAFETY: the record area is as long as the longest record, and only this file is using it.
        (unsafe { slice_mut(self.shared.record, self.definition.greatest_length) }, self.state)
    }

    pub(crate) fn has(&self, flag: u32) -> bool {
        self.definition.flags & flag != 0
    }

    /// Ends a statement with a status from 0 to 99.
    #[inline]
    pub(crate) fn conclude(&mut self, code: u8) -> Outcome {
        self.conclude_as(digits(code))
    }

    /// A file handler may give any two bytes.
    #[inline]
    pub(crate) fn conclude_as(&mut self, status: [u8; 2]) -> Outcome {
        self.shared.status = status;
        if status[0] == b'0' { Outcome::Success } else { self.fail() }
    }

    /// Whether its statements go through an FCD.
    #[inline]
    pub(crate) fn is_delegated(&self) -> bool {
        !self.definition.handler.is_null() || self.state.control.is_some()
    }

    #[cold]
    fn fail(&mut self) -> Outcome {
        if let Some(explanation) = self.state.connector.take_explanation() {
            error::warn(format_args!("{explanation}"));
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
pub(crate) fn digits(code: u8) -> [u8; 2] {
    [b'0' + code / 10, b'0' + code % 10]
}

#[cold]
fn introduce(file: *mut abi::File, definition: &abi::Definition) -> *mut State {
    let thread = Thread::current();
    let mut activations = thread.activations();
    let owner = match definition.flags {
        flags if flags & (flag::EXTERNAL | flag::DESCRIBED_BY_C) != 0 => None,
        flags if flags & flag::GLOBAL != 0 => activations.find(|(program, _)| program.parent().is_none()),
        _ => activations.next(),
    };
    // SAFETY: it is a constant of the running program.
    let state = State::new(OpenFiles::of(thread.unit), unsafe { c_bytes(definition.name) });
    OpenFiles::of(thread.unit).add(State {
        file,
        owner: owner.map_or(null_mut(), |(_, frame)| frame.instance),
        ..state
    })
}
