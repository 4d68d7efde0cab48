//! The functions of `libcob/file.h` as file statements.

use std::ffi::c_void;

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_abi::file::{self as abi, Advancing, Close, Lock, OpenMode, Organization, Outcome, Read, Sharing, Start};
use ferrocob_files::FileStatus;
use ferrocob_os::exclusive::Exclusive;
use ferrocob_os::raw::slice;
use ferrocob_os::stdio;
use ferrocob_state::operand::Operand;

use super::description::{connect, disconnect};
use crate::execute;
use crate::file::{File, digits};
use crate::view::layout::{CLOSED, CobFile, LOCKED, lock, read, write};

/// Utilities in C give each of their threads a file, and all those threads are in the run unit of the process.
static ONE_AT_A_TIME: Exclusive<()> = Exclusive::new(());

/// A statement, with the numbers and fields that C has given for it.
#[derive(Clone, Copy)]
pub enum Request {
    Open { mode: i32, sharing: i32 },
    Close { how: i32 },
    Read { key: *const Descriptor, options: i32 },
    Write { record: *const Descriptor, options: i32 },
    Rewrite { record: *const Descriptor, options: i32 },
    Delete,
    Start { relation: i32, key: *const Descriptor, length: *const Descriptor },
    Unlock,
    DeleteFile,
}

/// Gives the file status, which it also stores in the file. `handler` counts if the file is not open yet.
///
/// # Safety
/// Each pointer in the file and the request is null or as `libcob/file.h` says.
pub unsafe fn carry_out(file: &mut CobFile, handler: *const c_void, request: Request) -> [u8; 2] {
    let _turn = ONE_AT_A_TIME.enter();
    // SAFETY: the caller's promise.
    unsafe {
        let status = if file.file.is_null() && !connect(file, handler) {
            digits(FileStatus::ConflictingAttributes.code())
        } else {
            perform(file, request)
        };
        if file.open_mode == CLOSED {
            disconnect(file);
        }
        if !file.file_status.is_null() {
            file.file_status.cast::<[u8; 2]>().write(status);
        }
        status
    }
}

/// The number of the key that starts where a field does.
///
/// # Safety
/// As for [`carry_out`].
pub unsafe fn find_key(file: &CobFile, field: &Descriptor) -> Option<usize> {
    // SAFETY: the caller's promise.
    unsafe {
        let starts_there = |other: *const Descriptor| other.as_ref().is_some_and(|other| other.data == field.data);
        let keys = slice(file.keys, file.nkeys);
        let split = || keys.iter().position(|key| key.count_components > 1 && starts_there(key.component[0]));
        keys.iter().position(|key| starts_there(key.field)).or_else(split)
    }
}

/// # Safety
/// As for [`carry_out`], and the file is connected. That holds for every function from here on.
unsafe fn perform(file: &mut CobFile, request: Request) -> [u8; 2] {
    unsafe {
        let shared = file.file;
        (*shared).record = (*file.record).data;
        (*shared).relative_key = relative_key(file).map_or(0, Operand::integer);
        if let Some(linage) = file.linage.as_ref() {
            let fields = [linage.lines, linage.footing, linage.top, linage.bottom];
            (*shared).linage = fields.map(|field| operand(field).map_or(0, Operand::integer));
        }
        let outcome = execute_request(file, request).unwrap_or_else(|status| File::at(shared).conclude(status.code()));
        file.flag_end_of_file = (outcome == Outcome::AtEnd).into();
        if outcome == Outcome::Success {
            note_success(file, request);
        }
        if (*(*shared).definition).device == abi::Device::Display {
            stdio::flush();
        }
        (*shared).status
    }
}

/// The error is the status of a request that is no statement.
unsafe fn execute_request(file: &CobFile, request: Request) -> Result<Outcome, FileStatus> {
    const OPEN_MODES: [OpenMode; 4] = [OpenMode::Input, OpenMode::Output, OpenMode::InputOutput, OpenMode::Extend];
    const WAYS_TO_CLOSE: [Close; 5] = [Close::Plain, Close::Lock, Close::NoRewind, Close::Unit, Close::UnitRemoval];
    let shared = file.file;
    Ok(unsafe {
        match request {
            Request::Open { mode, sharing } => {
                let mode = *OPEN_MODES.iter().find(|&&known| known as i32 == mode).ok_or(FileStatus::PermanentError)?;
                let is_exclusive = sharing as u8 & (lock::EXCLUSIVE | lock::OPEN_EXCLUSIVE) != 0;
                execute::open(
                    shared,
                    mode,
                    if is_exclusive { Sharing::NoOther } else { Sharing::Unspecified },
                    file.assign,
                )
            }
            Request::Close { how } => {
                execute::close(shared, *WAYS_TO_CLOSE.get(how as usize).ok_or(FileStatus::PermanentError)?)
            }
            Request::Read { key, options } if key.is_null() => read_next(shared, options),
            Request::Read { key, options } => {
                execute::read(shared, Read::ByKey, select_key(file, key)?, read_lock(options))
            }
            Request::Write { record, options } => {
                (*shared).length = outgoing_length(file, record);
                execute::write(shared, advancing(options), (options & write::COUNT).into(), write_lock(options))
            }
            Request::Rewrite { record, options } => {
                (*shared).length = outgoing_length(file, record);
                execute::rewrite(shared, write_lock(options))
            }
            Request::Delete => execute::delete(shared),
            Request::Start { relation, key, length } => {
                let relation = start_relation(relation)?;
                let whole = operand(key).map_or(0, |key| key.length() as i64);
                let number = if key.is_null() { 0 } else { select_key(file, key)? };
                execute::start(shared, relation, number, operand(length).map_or(whole, Operand::integer))
            }
            Request::Unlock => execute::unlock(shared),
            Request::DeleteFile => execute::delete_file(shared, file.assign),
        }
    })
}

unsafe fn read_next(shared: *mut abi::File, options: i32) -> Outcome {
    unsafe {
        if options & (read::FIRST | read::LAST) != 0 {
            execute::start(shared, if options & read::FIRST != 0 { Start::First } else { Start::Last }, 0, 0);
        }
        let how = if options & read::PREVIOUS != 0 { Read::Previous } else { Read::Next };
        execute::read(shared, how, 0, read_lock(options))
    }
}

unsafe fn note_success(file: &mut CobFile, request: Request) {
    unsafe {
        let shared = file.file;
        match request {
            Request::Open { .. } => {
                file.open_mode = (*shared).open_mode as u8;
                file.last_open_mode = file.open_mode;
                file.fd = execute::handle(shared);
            }
            Request::Close { how } if how <= Close::NoRewind as i32 => {
                file.open_mode = if how == Close::Lock as i32 { LOCKED } else { CLOSED };
                file.fd = -1;
            }
            Request::Read { .. } => {
                (*file.record).length = (*shared).length as usize;
                operand(file.variable_record).inspect(|length| length.store_integer((*shared).length));
            }
            _ => {}
        }
        if matches!(request, Request::Read { .. } | Request::Write { .. }) {
            relative_key(file).inspect(|key| key.store_integer((*shared).relative_key));
        }
        let counter = file.linage.as_ref().and_then(|linage| operand(linage.counter));
        counter.inspect(|counter| counter.store_integer((*shared).linage_counter.into()));
    }
}

unsafe fn operand<'a>(field: *const Descriptor) -> Option<Operand<'a>> {
    (!field.is_null()).then(|| unsafe { Operand::at(field) }).and_then(Operand::present)
}

unsafe fn is_relative(file: &CobFile) -> bool {
    unsafe { (*(*file.file).definition).organization == Organization::Relative }
}

unsafe fn relative_key<'a>(file: &CobFile) -> Option<Operand<'a>> {
    unsafe { operand(file.keys.as_ref().filter(|_| is_relative(file))?.field) }
}

/// The number of the key that a field names. Its value goes to where the statement will look for it.
unsafe fn select_key(file: &CobFile, field: *const Descriptor) -> Result<u32, FileStatus> {
    unsafe {
        let key = Operand::at(field);
        if is_relative(file) {
            (*file.file).relative_key = key.integer();
            return Ok(0);
        }
        find_key(file, &*field).map(|number| number as u32).ok_or(FileStatus::NotFound)
    }
}

unsafe fn outgoing_length(file: &CobFile, record: *const Descriptor) -> i64 {
    unsafe {
        let size = record.as_ref().unwrap_or(&*file.record).length as i64;
        operand(file.variable_record).map_or(size, |length| length.integer().clamp(0, size))
    }
}

fn advancing(options: i32) -> Advancing {
    match (options & (write::BEFORE | write::AFTER), options & write::PAGE) {
        (0, _) => Advancing::Default,
        (write::BEFORE, 0) => Advancing::BeforeLines,
        (write::BEFORE, _) => Advancing::BeforePage,
        (_, 0) => Advancing::AfterLines,
        _ => Advancing::AfterPage,
    }
}

fn start_relation(number: i32) -> Result<Start, FileStatus> {
    Ok(match number {
        1 => Start::Equal,
        2 => Start::Less,
        3 => Start::NotGreater,
        4 => Start::Greater,
        5 => Start::NotLess,
        7 => Start::First,
        8 => Start::Last,
        _ => return Err(FileStatus::NotFound),
    })
}

fn read_lock(options: i32) -> Lock {
    let phrases = [
        (read::IGNORE_LOCK, Lock::Ignore),
        (read::WAIT_LOCK, Lock::Wait),
        (read::KEPT_LOCK, Lock::Kept),
        (read::NO_LOCK, Lock::NoLock),
        (read::LOCK, Lock::Lock),
    ];
    first_lock(&phrases, options)
}

fn write_lock(options: i32) -> Lock {
    first_lock(&[(write::NO_LOCK, Lock::NoLock), (write::LOCK, Lock::Lock)], options)
}

fn first_lock(phrases: &[(i32, Lock)], options: i32) -> Lock {
    phrases.iter().find(|(bit, _)| options & bit != 0).map_or(Lock::Unspecified, |&(_, lock)| lock)
}
