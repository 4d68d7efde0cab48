//! Entering a program for the first time, or when that may not be allowed.

use std::ffi::c_void;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering};

use ferrocob_abi::exception::Exception;
use ferrocob_abi::program::{self as abi, Instance, flag};
use ferrocob_os::raw::lossy;
use ferrocob_os::stdio;
use ferrocob_state::program::Program;
use ferrocob_state::thread::Thread;
use ferrocob_state::{config, error, exception};

use crate::registry::{Activated, Registry};

/// Ends the run if the program may not be entered.
///
/// # Safety
/// The instance is the program's.
#[inline]
pub unsafe fn activate(thread: &Thread, program: Program, instance: *mut Instance, may_reenter: bool) {
    let state = unsafe { AtomicPtr::from_ptr((&raw mut (*instance).state).cast::<*mut Activated>()) };
    if state.load(Ordering::Acquire).is_null() {
        introduce(thread, program, instance, state);
    }
    if !std::ptr::eq(unsafe { (*state.load(Ordering::Acquire)).unit }, thread.unit) {
        let note = format_args!("compile it with -freentrant, so that each run unit has its own copy of its data");
        error::fatal_with_note(format_args!("program '{}' is in use by another run unit", lossy(program.name())), note);
    }
    if unsafe { (*instance).depth } > 0 && !may_reenter && !may_recur(thread, program) {
        let caller = thread
            .program()
            .map_or_else(|| "another thread".to_owned(), |caller| format!("'{}'", lossy(caller.name())));
        exception::raise(Exception::ProgramRecursiveCall);
        error::fatal(format_args!(
            "recursive CALL from {caller} to '{}' which is NOT RECURSIVE",
            lossy(program.name())
        ));
    }
    if program.has(flag::ACUCOBOL_CALLS) || may_reenter {
        check_stack(thread);
    }
}

fn may_recur(thread: &Thread, program: Program) -> bool {
    program.has(flag::RECURSIVE)
        || (program.has(flag::ACUCOBOL_CALLS) && config::RECURSION.flag())
        || thread.unit.is_in_procedure.get()
}

#[inline]
pub fn callable(target: *const c_void) -> *const c_void {
    let thread = Thread::current();
    let is_target = |program: Program| program.entries().next().is_some_and(|(_, entry)| entry.function == target);
    if thread.activations().any(|(program, _)| is_target(program) && !may_recur(thread, program)) {
        exception::raise(Exception::ProgramRecursiveCall);
        return std::ptr::null();
    }
    target
}

#[cold]
fn introduce(thread: &Thread, program: Program, instance: *mut Instance, state: &AtomicPtr<Activated>) {
    if program.version > ferrocob_abi::VERSION {
        error::fatal(format_args!("program '{}' was compiled for a later release of Ferrocob", lossy(program.name())));
    }
    if program.version < abi::FIRST_VERSION_THAT_HANDS_OVER {
        stdio::never_hold_output();
    }
    let outermost = program.lineage().last().filter(|&outermost| outermost != program);
    let ancestor = outermost.and_then(|outermost| thread.activations().find(|&(active, _)| active == outermost));
    let activated = Box::into_raw(Box::new(Activated {
        instance,
        program,
        family: ancestor.map_or(instance, |(_, frame)| frame.instance),
        unit: thread.unit,
        owner: program.lineage().any(|member| member.has(flag::REENTRANT)).then_some(thread),
    }));
    // Two run units may be entering the program at once. The one that loses gets an error from `activate`.
    if state.compare_exchange(null_mut(), activated, Ordering::AcqRel, Ordering::Acquire).is_err() {
        // SAFETY: the box was not shared.
        return drop(unsafe { Box::from_raw(activated) });
    }
    let registry = Registry::of(thread.unit);
    // SAFETY: the record comes from a box.
    unsafe { registry.add(activated) };
    if outermost.is_none() {
        let mut names = registry.known.borrow_mut();
        for (name, entry) in program.entries() {
            names.entry(name.to_vec()).or_insert(entry);
        }
        // The program may have been called by the name of its file, or by a path.
        for known in
            names.values_mut().filter(|known| program.entries().any(|(_, entry)| entry.function == known.function))
        {
            known.program = Some(program);
        }
    }
}

/// Ends the run if the stack is nearly full.
pub fn check_stack(thread: &Thread) {
    let marker = 0u8;
    if thread.is_near_stack_bottom((&raw const marker).addr()) {
        let name = thread.program().map_or_else(String::new, |program| lossy(program.name()));
        let note = format_args!("if the recursion is meant to be this deep, raise the limit with `ulimit -s`");
        let depth = thread.activations().count();
        error::fatal_with_note(
            format_args!("runaway recursion in '{name}': the stack is full after {depth} calls"),
            note,
        );
    }
}
