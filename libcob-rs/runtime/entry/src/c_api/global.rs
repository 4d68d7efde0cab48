//! `cob_global`, which C may read and store into at any time once it has asked for it.
//!
//! From then on generated code tells the runtime of each call and return that may cross into C, and the structure is
//! brought up to date there. A thread whose C never asks pays nothing.

use std::cell::{Cell, RefCell, UnsafeCell};
use std::ffi::{CString, c_char};
use std::ptr::{null, null_mut};

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_abi::program::{Frame, flag};
use ferrocob_open_files::c_file::CobFile;
use ferrocob_os::raw::{c_bytes, slice};
use ferrocob_programs::cancel;
use ferrocob_state::thread::Thread;
use ferrocob_state::{exception, lifecycle};
use ferrocob_values::compare::Collation;

use super::module::{Mirror, Module};
use crate::start;

#[derive(Default)]
#[repr(C)]
pub struct Global {
    pub cob_error_file: *mut CobFile,
    cob_current_module: *mut Module,
    _last_exception_statement: u32,
    last_exception_id: *const c_char,
    _last_exception_place: [usize; 2],
    cob_main_argv0: *const c_char,
    _locales: [usize; 8],
    pub cob_exception_code: i32,
    cob_call_params: i32,
    pub cob_initial_external: i32,
    last_exception_line: u32,
    cob_got_exception: u32,
    _screen_and_settings: [u32; 11],
}

const _: () = assert!(size_of::<Global>() == 184);

#[derive(Default)]
struct Shared {
    global: UnsafeCell<Global>,
    /// By depth, from the outermost activation. C may keep their addresses.
    #[expect(clippy::vec_box)]
    mirrors: RefCell<Vec<Box<Mirror>>>,
    /// The modules that C has entered, each with the frame that was the innermost then.
    entered: RefCell<Vec<(*mut Module, *mut Frame)>>,
    /// The counts with which C has called programs, each with the frame that called that C.
    counts: RefCell<Vec<(*mut Frame, i32)>>,
    /// What the runtime last stored in `cob_call_params`.
    published_count: Cell<i32>,
    command: RefCell<CString>,
}

impl Shared {
    #[inline]
    fn find() -> Option<(&'static Thread, &'static Shared)> {
        let thread = Thread::attached()?;
        Some((thread, thread.attachments.find()?))
    }

    fn with<T>(&self, action: impl FnOnce(&mut Global) -> T) -> T {
        // SAFETY: no C runs on this thread meanwhile, and no action comes here again.
        action(unsafe { &mut *self.global.get() })
    }

    /// Chains the modules of the active programs and of C, from the outermost in.
    fn publish(&self, thread: &Thread) {
        let mut mirrors = self.mirrors.borrow_mut();
        let entered = self.entered.borrow();
        let mut current = null_mut();
        // SAFETY: a module is a mirror's, or one that C has entered and not freed.
        let mut push = |module: *mut Module| unsafe { (*module).next = std::mem::replace(&mut current, module) };
        let entered_at =
            |top: *const Frame| entered.iter().filter(move |own| own.1.cast_const() == top).map(|own| own.0);
        entered_at(null()).for_each(&mut push);
        let activations: Vec<_> = thread.activations().collect();
        for (depth, &(program, frame)) in activations.iter().rev().enumerate() {
            if depth == mirrors.len() {
                mirrors.push(Box::default());
            }
            mirrors[depth].refresh(program, frame);
            push(&raw mut mirrors[depth].module);
            entered_at(frame).for_each(&mut push);
        }
        self.with(|global| global.cob_current_module = current);
    }

    fn publish_count(&self, thread: &Thread) {
        let stored = self.counts.borrow().iter().find(|&&(frame, _)| frame == thread.top()).map(|&(_, count)| count);
        let count = stored.unwrap_or_else(|| thread.frames().next().map_or(0, |frame| frame.argument_count as i32));
        self.published_count.set(count);
        self.with(|global| global.cob_call_params = count);
    }

    fn module(&self) -> Option<&'static Module> {
        // SAFETY: it is a mirror's, or one that C has entered and not freed.
        unsafe { self.with(|global| global.cob_current_module).as_ref() }
    }
}

/// What `libcob.h` calls `cob_get_global_ptr`.
#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_global() -> *mut Global {
    if let Some((_, shared)) = Shared::find() {
        return shared.global.get();
    }
    let thread = Thread::current();
    let shared: &Shared = thread.attachments.get();
    let command = thread.unit.command_line.borrow().words.first().cloned().unwrap_or_default();
    shared.command.replace(CString::new(command).unwrap_or_default());
    shared.with(|global| global.cob_main_argv0 = shared.command.borrow().as_ptr());
    shared.publish(thread);
    shared.publish_count(thread);
    note_exception(thread);
    thread.watch(note_exception);
    shared.global.get()
}

/// Changes the structure, if C has asked for it.
pub fn update(change: impl FnOnce(&mut Global)) {
    if let Some((_, shared)) = Shared::find() {
        shared.with(change);
    }
}

fn note_exception(thread: &Thread) {
    let code = exception::code(thread);
    update(|global| {
        global.cob_exception_code = code.into();
        global.cob_got_exception = (code != 0).into();
        global.last_exception_id = thread.program().filter(|_| code != 0).map_or(null(), |program| program.name);
        global.last_exception_line = thread.location().filter(|_| code != 0).map_or(0, |location| location.line as u32);
    });
}

/// The innermost frame is about to call what may be C.
#[inline]
pub fn begin_call() {
    if let Some((thread, shared)) = Shared::find() {
        shared.counts.borrow_mut().retain(|&(frame, _)| frame != thread.top());
        shared.entered.borrow_mut().retain(|&(_, frame)| frame != thread.top());
        shared.with(|global| global.cob_exception_code = 0);
        shared.publish(thread);
        shared.publish_count(thread);
    }
}

/// A program is returning to what may be C, which finds the structure as it left it.
#[inline]
pub fn end_call() {
    if let Some((thread, shared)) = Shared::find() {
        shared.publish(thread);
        shared.publish_count(thread);
    }
}

/// How many arguments C says that it has passed to the program that it has just entered.
pub fn stated_count() -> Option<usize> {
    let (thread, shared) = Shared::find()?;
    let caller = thread.frames().next()?.parent;
    let count = shared.with(|global| global.cob_call_params);
    let mut counts = shared.counts.borrow_mut();
    // As in GnuCOBOL, the count of the CALL that entered C holds until C stores another. A main function has had none.
    if caller.is_null() && count == shared.published_count.get() && counts.iter().all(|&(frame, _)| frame != caller) {
        return None;
    }
    counts.retain(|&(frame, _)| frame != caller);
    counts.push((caller, count));
    usize::try_from(count).ok()
}

pub fn is_in_c_module() -> bool {
    Shared::find().is_some_and(|(_, shared)| {
        let current = shared.with(|global| global.cob_current_module);
        shared.entered.borrow().iter().any(|&(module, _)| module == current)
    })
}

pub fn call_params() -> i32 {
    match Shared::find() {
        Some((_, shared)) => shared.with(|global| global.cob_call_params),
        None => Thread::current().frames().next().map_or(0, |frame| frame.argument_count as i32),
    }
}

/// The argument of the current module's latest CALL that has this address.
pub fn argument_at(data: *mut u8) -> Option<Descriptor> {
    // SAFETY: here and below, the arguments stay in place while the CALL lasts.
    let listed: Vec<Descriptor> = match Shared::find().and_then(|(_, shared)| shared.module()) {
        Some(module) => unsafe { slice(module.cob_procedure_params, call_params().max(0) as usize) }
            .iter()
            .filter_map(|&field| unsafe { field.as_ref() }.copied())
            .collect(),
        None => unsafe { Thread::attached()?.arguments() }.iter().map(|argument| argument.descriptor()).collect(),
    };
    listed.into_iter().find(|argument| argument.data == data)
}

#[inline]
pub fn has_ebcdic_signs() -> bool {
    match Shared::find().and_then(|(_, shared)| shared.module()) {
        Some(module) => module.ebcdic_sign != 0,
        None => Thread::attached().and_then(Thread::program).is_some_and(|program| program.has(flag::EBCDIC_SIGN)),
    }
}

#[inline]
pub fn collation() -> Option<&'static Collation> {
    match Shared::find().and_then(|(_, shared)| shared.module()) {
        // SAFETY: a module's sequence lasts as long as it is current.
        Some(module) => unsafe { module.collating_sequence.as_ref() },
        None => Thread::attached()?.program()?.collation(),
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_module_enter(module: *mut *mut Module, global: *mut *mut Global, starts_runtime: i32) {
    unsafe {
        if starts_runtime != 0 && lifecycle::main_unit().is_none() {
            start::start(0, null());
        }
        *global = ferrocob_global();
        if (*module).is_null() {
            *module = Box::into_raw(Box::default());
        }
        set_entered(*module, true);
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_module_global_enter(
    module: *mut *mut Module,
    global: *mut *mut Global,
    starts: i32,
) -> i32 {
    unsafe { cob_module_enter(module, global, starts) };
    0
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_module_leave(module: *mut Module) {
    set_entered(module, false);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_module_free(module: *mut *mut Module) {
    let freed = unsafe { module.replace(null_mut()) };
    if !freed.is_null() {
        set_entered(freed, false);
        drop(unsafe { Box::from_raw(freed) });
    }
}

fn set_entered(module: *mut Module, is_entered: bool) {
    let Some((thread, shared)) = Shared::find() else { return };
    let top = thread.activations().next().map_or(null(), |(_, frame)| frame).cast_mut();
    shared.entered.borrow_mut().retain(|&(other, _)| other != module);
    shared.entered.borrow_mut().extend(is_entered.then_some((module, top)));
    shared.publish(thread);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_set_cancel(module: &Module) {
    let name = unsafe { c_bytes(module.module_name) };
    cancel::register_c_module(Thread::current(), name, module.module_entry, module.module_cancel);
}
