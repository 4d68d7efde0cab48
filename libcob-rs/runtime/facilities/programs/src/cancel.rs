//! CANCEL.

use std::ffi::c_void;

use ferrocob_abi::program::{Instance, flag};
use ferrocob_os::raw::lossy;
use ferrocob_os::{control, stdio};
use ferrocob_state::program::{Known, Program};
use ferrocob_state::thread::Thread;
use ferrocob_state::{config, error};

use crate::blocks::Blocks;
use crate::registry::{Activated, Registry, reset};
use crate::resolve::{find_known, spelling};
use crate::{loader, search};

/// A name that is not that of a COBOL program which has run is passed over.
pub fn cancel(thread: &Thread, name: &[u8]) {
    let name = spelling(thread, name);
    let canceller = Registry::of(thread.unit).cancellers.borrow().get(&name[..]).copied();
    if let Some(function) = canceller {
        // SAFETY: C has registered it for this.
        return unsafe { call_canceller(function) };
    }
    let found = find_known(thread, &name).or_else(|| find_known(thread, search::program_name(&name)));
    // A module that was called by its file's name has run under the name of its program.
    let by_function = |known: Known| {
        let names = Registry::of(thread.unit).known.borrow();
        names.values().filter(|other| other.function == known.function).find_map(|other| other.program)
    };
    let Some(program) = found
        .and_then(|known| known.program.or_else(|| by_function(known)))
        .filter(|program| !program.has(flag::RESIDENT))
    else {
        return;
    };
    let caller_has = |flags| thread.program().is_some_and(|caller| caller.has(flags));
    if is_active(thread, program) {
        if !caller_has(flag::MICRO_FOCUS_CALLS | flag::ACUCOBOL_CALLS) {
            error::fatal(format_args!("attempt to CANCEL active program '{}'", lossy(program.name())));
        }
        return;
    }
    Registry::of(thread.unit).within(program, |activated| {
        if is_ours(thread, activated) {
            activated.reset(thread);
        }
    });
    if program.parent().is_none()
        && loader::has_modules()
        && (config::PHYSICAL_CANCEL.flag() || caller_has(flag::MICRO_FOCUS_CALLS) && search::has_switch("-l0"))
    {
        unload(thread, program);
    }
}

pub fn cancel_all(thread: &Thread) {
    let is_spared = |program: Program| program.has(flag::RESIDENT) || is_active(thread, program);
    reset(thread, |activated| is_ours(thread, activated) && !activated.program.lineage().any(is_spared));
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_cancel_instance`.
#[inline]
pub unsafe fn cancel_instance(instance: *mut Instance) {
    let Some(&Activated { program, family, .. }) = (unsafe { (*instance).state.cast::<Activated>().as_ref() }) else {
        return;
    };
    let thread = Thread::current();
    Registry::of(thread.unit).within(program, |other| {
        if other.family == family {
            other.reset(thread);
        }
    });
}

/// Makes a module that is written in C known to CALL and CANCEL. Either function may be null.
pub fn register_c_module(thread: &Thread, name: &[u8], entry: *const c_void, canceller: *const c_void) {
    let registry = Registry::of(thread.unit);
    registry.cancellers.borrow_mut().insert(name.to_vec(), canceller);
    if !entry.is_null() {
        registry.known.borrow_mut().entry(name.to_vec()).or_insert(Known { function: entry, program: None });
    }
}

/// # Safety
/// The function is null, or takes an `int` and then only pointers.
pub unsafe fn call_canceller(function: *const c_void) {
    if !function.is_null() {
        stdio::flush();
        // SAFETY: the caller's promise.
        unsafe { control::call(function, [std::ptr::without_provenance_mut(usize::MAX)].into_iter()) };
    }
}

fn is_ours(thread: &Thread, activated: &Activated) -> bool {
    activated.owner.is_none_or(|owner| std::ptr::eq(owner, thread))
}

fn is_active(thread: &Thread, program: Program) -> bool {
    let mut is_active = false;
    Registry::of(thread.unit).within(program, |activated| {
        // SAFETY: an instance outlives its record.
        let is_running = unsafe { (*activated.instance).depth } > 0;
        is_active |= activated.program == program && is_ours(thread, activated) && is_running;
    });
    is_active
}

/// Unloads a cancelled program's module, unless another program in it has state to lose.
fn unload(thread: &Thread, program: Program) {
    let registry = Registry::of(thread.unit);
    let module = loader::base_of(program.address().cast());
    let is_inside = |program: Program| loader::base_of(program.address().cast()) == module;
    // SAFETY: an instance outlives its record.
    let is_needed =
        |activated: &Activated| unsafe { (*activated.instance).initialized } != 0 || !is_ours(thread, activated);
    if !thread.unit.scheduler.is_only_thread()
        || !loader::may_unload(module)
        || registry.any(|activated| is_inside(activated.program) && is_needed(activated))
    {
        return;
    }
    registry.forget(thread, |activated| is_inside(activated.program));
    registry.known.borrow_mut().retain(|_, known| loader::base_of(known.function) != module);
    registry.cancellers.borrow_mut().retain(|_, &mut function| loader::base_of(function) != module);
    Blocks::of(thread).free(is_inside);
    thread.unit.error_procedures.borrow_mut().retain(|&procedure| loader::base_of(procedure) != module);
    thread.unit.exit_procedures.borrow_mut().retain(|procedure| loader::base_of(procedure.function) != module);
    thread.exception.borrow_mut().iter_mut().for_each(|raised| raised.forget_place());
    loader::unload(module);
    thread.refresh_epoch();
}
