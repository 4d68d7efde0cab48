//! Memory.

use std::ffi::{c_char, c_void};
use std::ptr::null_mut;

use ferrocob_os::raw::c_bytes;
use ferrocob_state::error;
use ferrocob_state::storage::{self, allocate_or_stop};
use ferrocob_state::thread::Thread;

use super::global;
use super::string::to_c_string;

#[unsafe(no_mangle)]
pub extern "C" fn cob_malloc(size: usize) -> *mut u8 {
    allocate_or_stop(size)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_free(memory: *mut c_void) {
    unsafe { libc::free(memory) };
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_fast_malloc(size: usize) -> *mut u8 {
    allocate_or_stop(size)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_realloc(memory: *mut u8, old_size: usize, size: usize) -> *mut u8 {
    let moved = allocate_or_stop(size);
    if !memory.is_null() {
        unsafe {
            std::ptr::copy_nonoverlapping(memory, moved, old_size.min(size));
            cob_free(memory.cast());
        }
    }
    moved
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_strdup(string: *const c_char) -> *mut c_char {
    unsafe { to_c_string(c_bytes(string), null_mut(), 0) }
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_cache_malloc(size: usize) -> *mut u8 {
    let memory = Thread::current().unit.allocate(size.max(1));
    if memory.is_null() {
        error::fatal(format_args!("unable to allocate {size} bytes of memory"));
    }
    memory
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_cache_realloc(memory: *mut u8, size: usize) -> *mut u8 {
    let moved = cob_cache_malloc(size);
    let old_size = Thread::current().unit.allocated_size(memory).unwrap_or(0);
    if old_size > 0 {
        unsafe { std::ptr::copy_nonoverlapping(memory, moved, old_size.min(size)) };
    }
    cob_cache_free(memory);
    moved
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_cache_free(memory: *mut u8) {
    Thread::current().unit.deallocate(memory);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_external_addr(name: *const c_char, size: i32) -> *mut u8 {
    let (address, is_first_use) = storage::external(unsafe { c_bytes(name) }, size.max(0) as usize);
    global::update(|global| global.cob_initial_external = is_first_use.unwrap_or(false).into());
    address
}
