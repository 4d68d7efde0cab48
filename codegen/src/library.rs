//! Loading LLVM when code is first generated.
//!
//! Linked in the usual way, a missing library would stop `cobc` before it could say which package has it, and a mere
//! check of syntax would wait for it to load. So each function of the C API is a stub that jumps through a table.

use std::ffi::c_void;
use std::sync::atomic::{AtomicPtr, Ordering};

use libloading::Library;

const FUNCTIONS: usize = match usize::from_str_radix(env!("LLVM_FUNCTIONS"), 10) {
    Ok(count) => count,
    Err(_) => panic!("the build script gives a number"),
};
/// In the order of the table, each with a NUL after it.
const NAMES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/names"));

static ADDRESSES: [AtomicPtr<c_void>; FUNCTIONS] = [const { AtomicPtr::new(std::ptr::null_mut()) }; FUNCTIONS];

std::arch::global_asm!(include_str!(concat!(env!("OUT_DIR"), "/stubs.s")), addresses = sym ADDRESSES);

/// Nothing of LLVM's may be called until this has succeeded.
pub fn load() -> Result<(), String> {
    let missing = |_| format!("{} cannot be loaded; install the package libllvm22", env!("LLVM_LIBRARY"));
    // SAFETY: LLVM's initializers touch only its own state, and it is never unloaded.
    let library = Box::leak(Box::new(unsafe { Library::new(env!("LLVM_LIBRARY")) }.map_err(missing)?));
    for (name, address) in NAMES.split_inclusive(|&byte| byte == 0).zip(&ADDRESSES) {
        // Another build of the same release may lack some targets.
        // SAFETY: the symbol is taken only as an address.
        if let Ok(function) = unsafe { library.get::<*mut c_void>(name) } {
            address.store(*function, Ordering::Relaxed);
        }
    }
    Ok(())
}
