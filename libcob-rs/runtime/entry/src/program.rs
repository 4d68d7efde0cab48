//! Entering, finding and cancelling programs, and their storage.

use std::ffi::{CStr, c_char, c_void};

use ferrocob_abi::program::{self as abi, CallSite, Instance, Launch, Lookup, flag};
use ferrocob_os::raw::{c_bytes, slice};
use ferrocob_programs::{activation, blocks, cancel, handover, loader, resolve};
use ferrocob_state::program::Program;
use ferrocob_state::storage;
use ferrocob_state::storage::allocate_or_stop;
use ferrocob_state::thread::Thread;
use ferrocob_verbs::statement::launch;

use crate::c_api::global;
use crate::start;

/// The running thread, for a program that may be the first to run on it.
fn thread_for(program: Program) -> &'static Thread {
    match Thread::attached() {
        Some(thread) => thread,
        // SAFETY: there are no arguments.
        None if program.has(flag::IMPLICIT_INIT) => unsafe { start::start(0, std::ptr::null()) },
        None => Thread::current(),
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_resolve(
    name: *const u8,
    length: usize,
    lookup: Lookup,
    site: *mut CallSite,
) -> *const c_void {
    let thread = Thread::current();
    match resolve::resolve(thread, unsafe { slice(name, length) }, lookup) {
        Ok(target) => {
            if let Some(site) = unsafe { site.as_mut() } {
                *site = CallSite { target, epoch: unsafe { (*thread.head()).epoch } };
            }
            target
        }
        Err(_) if lookup == Lookup::Optional => std::ptr::null(),
        Err(unresolved) => unresolved.stop(),
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_activate(
    program: *const abi::Program,
    instance: *mut Instance,
    may_reenter: u32,
) -> *mut abi::Thread {
    let program = unsafe { Program::at(program).unwrap_unchecked() };
    let thread = thread_for(program);
    unsafe { activation::activate(thread, program, instance, may_reenter != 0) };
    thread.head()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_instance(program: *const abi::Program, size: usize) -> *mut Instance {
    let program = unsafe { Program::at(program).unwrap_unchecked() };
    blocks::instance(thread_for(program), program, size)
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_check_stack(_: *mut abi::Thread) {
    activation::check_stack(Thread::current());
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_launch(how: Launch, name: *const u8, length: usize, lookup: Lookup) -> u32 {
    launch::launch(Thread::current(), how, unsafe { slice(name, length) }, lookup)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_external(name: *const c_char, size: usize, is_new: *mut u32) -> *mut u8 {
    let (address, is_first_use) = storage::external(unsafe { c_bytes(name) }, size);
    is_first_use.inspect(|&is_first_use| unsafe { *is_new = is_first_use.into() });
    address
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_allocate_local(size: usize) -> *mut u8 {
    allocate_or_stop(size)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_free_local(storage: *mut u8) {
    unsafe { libc::free(storage.cast()) };
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_callable(target: *const c_void) -> *const c_void {
    activation::callable(target)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_cancel_instance(instance: *mut Instance) {
    unsafe { cancel::cancel_instance(instance) }
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_hand_over(target: *const c_void) {
    handover::hand_over(target);
    global::begin_call();
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_hand_back(function: *const c_void) {
    handover::hand_back(function);
    global::end_call();
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_argument_count(declared: usize) -> usize {
    global::stated_count().unwrap_or(declared)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_linked(stub: *const c_void, symbol: *const c_char) -> *const c_void {
    loader::behind_stub(stub, unsafe { CStr::from_ptr(symbol) })
}
