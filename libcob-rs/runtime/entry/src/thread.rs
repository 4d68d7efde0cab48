//! ACUCOBOL threads.

use std::ffi::c_void;

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_state::multitask;
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;
use ferrocob_threads::spawn;

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_yield() {
    multitask::without_turn(Thread::current(), || ());
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_reserve_thread(handle: *const Descriptor) {
    unsafe { Operand::at(handle) }.store_integer(spawn::reserve(Thread::current()));
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_perform_thread(body: *const c_void, block: *mut u8) {
    unsafe { spawn::perform_thread(body, block) }
}
