//! CANCEL.

use std::ptr::{null, null_mut};

use ferrocob_abi::program::{Instance, flag};

use super::activation::Activated;
use super::resolve::{find_known, spelling};
use super::{Program, Registry, loader, search};
use crate::operand::lossy;
use crate::thread::Thread;
use crate::{config, error};

/// A name that is not that of a COBOL program which has run is passed over.
pub fn cancel(thread: &Thread, name: &[u8]) {
    let name = spelling(thread, name);
    let found = find_known(thread, &name).or_else(|| find_known(thread, search::program_name(&name)));
    let Some(program) = found.and_then(|known| known.program).filter(|program| !program.has(flag::RESIDENT)) else {
        return;
    };
    let caller_has = |flags| thread.program().is_some_and(|caller| caller.has(flags));
    if is_active(thread, program) {
        if !caller_has(flag::MICRO_FOCUS_CALLS | flag::ACUCOBOL_CALLS) {
            error::fatal(format_args!("attempt to CANCEL active program '{}'", lossy(program.name())));
        }
        return;
    }
    reset(thread, |activated| {
        is_ours(thread, activated) && activated.program.lineage().any(|member| member == program)
    });
    if program.parent().is_none()
        && (config::PHYSICAL_CANCEL.flag() || caller_has(flag::MICRO_FOCUS_CALLS) && search::has_switch("-l0"))
    {
        unload(thread, program);
    }
}

pub fn cancel_all(thread: &Thread) {
    let is_spared = |program: Program| program.has(flag::RESIDENT) || is_active(thread, program);
    reset(thread, |activated| is_ours(thread, activated) && !activated.program.lineage().any(is_spared));
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_cancel_instance(instance: *mut Instance) {
    let Some(&Activated { program, family, .. }) = (unsafe { (*instance).state.cast::<Activated>().as_ref() }) else {
        return;
    };
    reset(Thread::current(), |other| other.family == family && other.program.lineage().any(|member| member == program));
}

fn is_ours(thread: &Thread, activated: &Activated) -> bool {
    activated.owner.is_none_or(|owner| std::ptr::eq(owner, thread))
}

fn is_active(thread: &Thread, program: Program) -> bool {
    // SAFETY: an instance outlives its record.
    let is_running = |activated: &Activated| unsafe { (*activated.instance).depth } > 0;
    thread
        .unit
        .programs
        .any(|activated| activated.program == program && is_ours(thread, activated) && is_running(activated))
}

/// Closes the files of some instances, and has their next call put them in their initial state.
fn reset(thread: &Thread, is_meant: impl Fn(&Activated) -> bool) {
    for &activated in thread.unit.programs.instances.borrow().iter() {
        // SAFETY: the registry owns its records, and an instance outlives its record.
        unsafe {
            let instance = (*activated).instance;
            if (*instance).initialized != 0 && is_meant(&*activated) {
                thread.unit.files.forget_those_of(instance);
                ((*instance).initialized, (*instance).ready) = (0, null());
            }
        }
    }
}

/// Unloads a cancelled program's module, unless another program in it has state to lose.
fn unload(thread: &Thread, program: Program) {
    let registry = &thread.unit.programs;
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
    thread.blocks.free(is_inside);
    thread.unit.error_procedures.borrow_mut().retain(|&procedure| loader::base_of(procedure) != module);
    thread.unit.exit_procedures.borrow_mut().retain(|procedure| loader::base_of(procedure.function) != module);
    thread.exception.borrow_mut().iter_mut().for_each(|raised| raised.forget_place());
    loader::unload(module);
    thread.refresh_epoch();
}

impl Registry {
    fn any(&self, predicate: impl Fn(&Activated) -> bool) -> bool {
        // SAFETY: the registry owns its records.
        self.instances.borrow().iter().any(|&activated| predicate(unsafe { &*activated }))
    }

    /// Cancels some instances and drops their records, after which another run unit may have them.
    pub(super) fn forget(&self, thread: &Thread, is_meant: impl Fn(&Activated) -> bool) {
        reset(thread, &is_meant);
        // SAFETY: each record comes from a box, and its instance outlives it.
        unsafe {
            for activated in self.instances.borrow_mut().extract_if(.., |activated| is_meant(&**activated)) {
                let instance = Box::from_raw(activated).instance;
                instance.write(Instance { ready: null(), initialized: 0, depth: 0, state: null_mut() });
            }
        }
    }

    /// Cancels every program. The names stay known, as the modules stay loaded.
    pub fn clear(&self, thread: &Thread) {
        self.forget(thread, |_| true);
    }
}
