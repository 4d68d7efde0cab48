//! The external file handler interface, in both directions: `EXTFH` carries out what an FCD asks, and under `-fcallfh`
//! each file statement becomes an FCD and a call of the user's handler.

mod operation;

use std::ffi::c_void;
use std::ptr::null_mut;

use ferrocob_abi::file::{self as abi, Close, Read, Start};
use ferrocob_files::{FileStatus, Key, indexed};
use ferrocob_os::stdio;
use ferrocob_state::thread::Thread;

use crate::assign::DeclaredKeys;
use crate::fcd::{Control, Fcd, NOT_OPEN};
use crate::file::{File, digits};
use crate::open_files::{OpenFiles, State};
use crate::statement::Statement;
use crate::{assign, fcd};

impl File<'_> {
    /// Once a file has an FCD, every statement goes through it.
    pub(super) fn control(&mut self, name: Option<&[u8]>) -> *mut Control {
        let definition = self.definition;
        let state = &raw mut *self.state;
        let control = self.state.control.get_or_insert_with(|| {
            let mut control = Box::new(Control {
                fcd: Fcd::describing(definition),
                keys: fcd::key_block(&assign::keys(definition)),
                name: Vec::new(),
            });
            control.fcd.record = self.shared.record;
            control.fcd.handle = state.cast();
            control.fcd.keys = if definition.key_count > 0 { control.keys.as_mut_ptr() } else { null_mut() };
            control.fcd.open_mode = self.state.connector.mode().map_or(NOT_OPEN, |mode| mode as u8);
            control
        });
        if let Some(name) = name.filter(|&name| name != control.name || control.fcd.name.is_null()) {
            // Handlers in C take the name for a string.
            control.name = [name, b"\0"].concat();
            control.name.pop();
            control.fcd.name = control.name.as_ptr();
            control.fcd.name_length.set(name.len() as u64);
        }
        &raw mut **control
    }
}

/// Has the file's handler carry out a statement, and gives its status.
///
/// # Safety
/// As for [`File::at`].
#[cold]
pub unsafe fn delegate(shared: *mut abi::File, statement: Statement) -> [u8; 2] {
    // SAFETY: the caller's promise. No reference to the file or its FCD is kept across the call of the handler.
    unsafe {
        let mut file = File::at(shared);
        let name = if let Statement::Open { name, .. } | Statement::DeleteFile { name } = statement {
            Some(name)
        } else {
            None
        };
        name.inspect(|name| (*name).clone_into(&mut file.state.assigned));
        let fcd = &raw mut (*file.control(name)).fcd;
        let handler = file.definition.handler;
        let mut code = operation::encode(statement, &mut *fcd).to_be_bytes();
        if matches!(statement, Statement::Write { .. } | Statement::Rewrite(_)) {
            (*fcd).record_length.set(file.shared.length as u64);
        }
        if let Statement::Read { how: Read::ByKey, key, .. } | Statement::Start { key, length: usize::MAX, .. } =
            statement
        {
            (*fcd).key_length.set(assign::keys(file.definition).get(key).map_or(0, Key::length) as u64);
        }
        (*fcd).relative_key.set(file.shared.relative_key as u64);
        (*fcd).end_of_page.set(0);
        (*fcd).status = *b"00";
        let handler = if handler.is_null() { handle as *const c_void } else { handler };
        Thread::current().call_plainly(handler, &[code.as_mut_ptr(), fcd.cast()]);
        let file = File::at(shared);
        let fcd = &*fcd;
        file.shared.length = fcd.record_length.get().min(file.definition.greatest_length as u64) as i64;
        file.shared.relative_key = fcd.relative_key.get() as i64;
        file.shared.end_of_page = (fcd.end_of_page.get() != 0).into();
        if fcd.status == [0, 0] { *b"00" } else { fcd.status }
    }
}

/// # Safety
/// The arguments are as `libcob.h` says for `EXTFH`.
#[inline]
pub unsafe extern "C" fn handle(operation: *const [u8; 2], fcd: *mut c_void) -> i32 {
    let (Some(&code), Some(fcd)) = (unsafe { (operation.as_ref(), fcd.cast::<Fcd>().as_mut()) }) else {
        return FileStatus::PermanentError.code().into();
    };
    let name = if fcd.is_current_version() { unsafe { fcd.name() } } else { &[] };
    let status = match u16::from_be_bytes(code) {
        _ if !fcd.is_current_version() => FileStatus::NotAvailable,
        operation::COMMIT => {
            OpenFiles::of(Thread::current().unit).commit();
            FileStatus::Success
        }
        operation::ROLLBACK => {
            OpenFiles::of(Thread::current().unit).roll_back();
            FileStatus::Success
        }
        operation::GETINFO => describe(fcd, name),
        code => match (operation::meaning(&operation::STEP_FIRST, code), operation::decode(code, fcd, name)) {
            (Some(lock), _) => {
                perform(fcd, Statement::Start { relation: Start::First, key: 0, length: usize::MAX });
                perform(fcd, Statement::Read { how: Read::Next, key: 0, lock })
            }
            (None, Some(statement)) => perform(fcd, statement),
            (None, None) => FileStatus::NotAvailable,
        },
    };
    // A file may be assigned to standard output, and the caller may be C.
    stdio::flush();
    fcd.status = digits(status.code());
    if status.is_success() { 0 } else { status.code().into() }
}

/// Fills in the attributes of the indexed file that the FCD names.
fn describe(fcd: &mut Fcd, name: &[u8]) -> FileStatus {
    match indexed::describe(&assign::path(name)) {
        Ok(layout) => {
            fcd.set_indexed(layout.min_length, layout.max_length);
            fcd.set_keys(&layout.keys);
            FileStatus::Success
        }
        Err(refusal) => refusal.status,
    }
}

fn perform(fcd: &mut Fcd, statement: Statement) -> FileStatus {
    let files = OpenFiles::of(Thread::current().unit);
    let is_its = |state: &State| {
        state.control.as_ref().is_some_and(|control| std::ptr::eq(&control.fcd, fcd))
            || std::ptr::eq(state, fcd.handle.cast())
    };
    let state = files.find(is_its).unwrap_or_else(|| files.add(State::new(files, b"EXTFH")));
    // SAFETY: the run unit owns the state. If that is of a program's file, the program has initialized the file.
    let own = unsafe { (*state).file.as_mut() };
    let state = unsafe { &mut *state };
    let Some(mut definition) = fcd.definition(own.as_ref().map(|own| unsafe { &*own.definition })) else {
        return FileStatus::ConflictingAttributes;
    };
    let keys = if matches!(statement, Statement::Open { .. }) { fcd.keys() } else { Vec::new() };
    let keys = DeclaredKeys::new(&keys);
    definition.keys = keys.list.as_ptr();
    definition.key_count = keys.list.len();
    let is_fixed = definition.least_length == definition.greatest_length
        && definition.organization != abi::Organization::LineSequential;
    let mut shared = abi::File {
        definition: &definition,
        record: fcd.record,
        connector: null_mut(),
        length: if is_fixed { definition.greatest_length as u64 } else { fcd.record_length.get() } as i64,
        relative_key: fcd.relative_key.get() as i64,
        linage: own.as_ref().map_or([0; 4], |own| own.linage),
        linage_counter: own.as_ref().map_or(0, |own| own.linage_counter),
        end_of_page: 0,
        open_mode: 0,
        status: [0; 2],
    };
    let status = File { shared: &mut shared, definition: &definition, state }.carry_out(statement);
    if status.is_success()
        && matches!(statement, Statement::Read { .. } | Statement::Write { .. } | Statement::Start { .. })
    {
        fcd.record_length.set(shared.length as u64);
        fcd.relative_key.set(shared.relative_key as u64);
        fcd.end_of_page.set(shared.end_of_page.into());
    }
    fcd.open_mode = state.connector.mode().map_or(NOT_OPEN, |mode| mode as u8);
    fcd.handle = (&raw mut *state).cast();
    let is_kept = fcd.open_mode != NOT_OPEN
        || status == FileStatus::ClosedWithLock
        || matches!(statement, Statement::Close(Close::Lock));
    match own {
        Some(own) => own.linage_counter = shared.linage_counter,
        None if is_kept => {}
        None => {
            let handle = fcd.handle;
            files.forget(|state| std::ptr::eq(state, handle.cast()));
            fcd.handle = null_mut();
        }
    }
    status
}
