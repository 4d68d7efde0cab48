//! Each file statement, by the quickest way that its file allows.

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_abi::file::{self as abi, Advancing, Close, Lock, OpenMode, Outcome, Read, Sharing, Start, View};
use ferrocob_abi::program::FIRST_VERSION_WITH_GNUCOBOL_LAYOUTS;
use ferrocob_files::{Connector, FileStatus, name};
use ferrocob_os::raw::lossy;
use ferrocob_state::error;
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;

use crate::file::File;
use crate::retry;
use crate::statement::Statement;
use crate::view;
use crate::view::first::FirstView;

/// # Safety
/// As for [`File::at`].
#[inline(always)]
unsafe fn execute(file: *mut abi::File, statement: Statement) -> Outcome {
    // SAFETY: the caller's promise.
    let mut file = unsafe { File::at(file) };
    if file.is_delegated() || file.state.retry.is_some() {
        // SAFETY: the same.
        return unsafe { retry::persist(file.shared, statement) };
    }
    let status = file.carry_out(statement);
    file.conclude(status.code())
}

/// Moves a record between its area and the buffer of a file, if that is all that a statement takes. `transfer` gives
/// the length of the record if it is.
///
/// # Safety
/// As for [`File::at`].
#[inline(always)]
unsafe fn transfer_buffered(
    file: *mut abi::File,
    transfer: impl FnOnce(&mut Connector, &mut [u8]) -> Option<usize>,
    length: usize,
) -> bool {
    // SAFETY: the caller's promise.
    let mut file = unsafe { File::at(file) };
    let is_plain =
        matches!(file.definition.organization, abi::Organization::Sequential | abi::Organization::LineSequential)
            && !file.is_delegated()
            && file.state.retry.is_none();
    let (area, state) = file.area_and_state();
    let Some(record) = area.get_mut(..length).filter(|_| is_plain) else { return false };
    let Some(length) = state.files.guard(state, || transfer(&mut state.connector, record)) else { return false };
    file.shared.length = length as i64;
    file.shared.status = *b"00";
    true
}

/// # Safety
/// The descriptor is null or valid.
unsafe fn assigned(name: *const Descriptor) -> Vec<u8> {
    // SAFETY: the caller's promise.
    if name.is_null() { Vec::new() } else { name::trim(&unsafe { Operand::at(name) }.name()).to_vec() }
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_open`.
#[inline]
pub unsafe fn open(file: *mut abi::File, mode: OpenMode, sharing: Sharing, name: *const Descriptor) -> Outcome {
    unsafe {
        let is_open = File::at(file).state.connector.mode().is_some();
        if !is_open {
            (*file).open_mode = if mode == OpenMode::Reversed { OpenMode::Input } else { mode } as u32;
        }
        execute(file, Statement::Open { mode, sharing, name: &assigned(name) })
    }
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_close`.
#[inline]
pub unsafe fn close(file: *mut abi::File, how: Close) -> Outcome {
    unsafe { execute(file, Statement::Close(how)) }
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_read`.
#[inline]
pub unsafe fn read(file: *mut abi::File, how: Read, key: u32, lock: Lock) -> Outcome {
    unsafe {
        if how == Read::Next && transfer_buffered(file, Connector::read_buffered, (*(*file).definition).greatest_length)
        {
            return Outcome::Success;
        }
        read_generally(file, how, key, lock)
    }
}

#[inline(never)]
unsafe fn read_generally(file: *mut abi::File, how: Read, key: u32, lock: Lock) -> Outcome {
    unsafe { execute(file, Statement::Read { how, key: key as usize, lock }) }
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_write`.
#[inline]
pub unsafe fn write(file: *mut abi::File, advancing: Advancing, lines: i64, lock: Lock) -> Outcome {
    unsafe {
        let write =
            |connector: &mut Connector, record: &mut [u8]| connector.write_buffered(record).then_some(record.len());
        if advancing == Advancing::Default && transfer_buffered(file, write, (*file).length as usize) {
            return Outcome::Success;
        }
        write_generally(file, advancing, lines, lock)
    }
}

#[inline(never)]
unsafe fn write_generally(file: *mut abi::File, advancing: Advancing, lines: i64, lock: Lock) -> Outcome {
    unsafe { execute(file, Statement::Write { advancing, lines, lock }) }
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_rewrite`.
#[inline]
pub unsafe fn rewrite(file: *mut abi::File, lock: Lock) -> Outcome {
    unsafe { execute(file, Statement::Rewrite(lock)) }
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_delete`.
#[inline]
pub unsafe fn delete(file: *mut abi::File) -> Outcome {
    unsafe { execute(file, Statement::Delete) }
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_start`.
#[inline]
pub unsafe fn start(file: *mut abi::File, relation: Start, key: u32, length: i64) -> Outcome {
    let length = if length > 0 { length as usize } else { usize::MAX };
    unsafe { execute(file, Statement::Start { relation, key: key as usize, length }) }
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_unlock`.
#[inline]
pub unsafe fn unlock(file: *mut abi::File) -> Outcome {
    unsafe { execute(file, Statement::Unlock) }
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_delete_file`.
#[inline]
pub unsafe fn delete_file(file: *mut abi::File, name: *const Descriptor) -> Outcome {
    unsafe { execute(file, Statement::DeleteFile { name: &assigned(name) }) }
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_file_failure`.
#[inline]
pub unsafe fn failure(file: *mut abi::File) {
    let File { shared, state, .. } = unsafe { File::at(file) };
    let status = lossy(&shared.status);
    let reason = FileStatus::describe(status.parse().unwrap_or(0));
    let name = lossy(&state.name);
    let assigned = state.shown_assignment();
    let verb = state.failed_verb;
    let path = state
        .path
        .as_ref()
        .map(|path| ferrocob_files::shown_name(path).display().to_string())
        .filter(|path| *path != assigned);
    let path = path.map(|path| format!(" => {path}")).unwrap_or_default();
    error::fatal(format_args!("{reason} (status = {status}) for file {name} ('{assigned}'{path}) on {verb}"));
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_file_handle`.
#[inline]
pub unsafe fn handle(file: *mut abi::File) -> i32 {
    unsafe { File::at(file) }.state.connector.descriptor().unwrap_or(-1)
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_file_control`.
#[inline]
pub unsafe fn control(file: *mut abi::File, name: *const Descriptor, view: View) -> *mut u8 {
    unsafe {
        match view {
            View::Connector
                if Thread::current().program().is_some_and(|it| it.version < FIRST_VERSION_WITH_GNUCOBOL_LAYOUTS) =>
            {
                let File { shared, definition, state } = File::at(file);
                let descriptor = state.connector.descriptor().unwrap_or(-1);
                FirstView::refresh(&mut state.first_view, shared, definition, *name, descriptor).cast()
            }
            View::Connector => {
                let File { shared, definition, state } = File::at(file);
                let view = state.view.get_or_insert_with(|| view::View::new(shared, definition));
                view.refresh(shared, definition, &state.connector, *name).cast()
            }
            _ => {
                let name = assigned(name);
                (*File::at(file).control(Some(&name))).address(view == View::Keys)
            }
        }
    }
}
