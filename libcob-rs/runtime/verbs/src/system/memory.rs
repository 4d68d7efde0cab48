//! Micro Focus's routines for memory, which lasts until it is freed or the run unit ends.

use crate::system::call::Call;

const NO_MEMORY: i64 = 157;
const BAD_PARAMETER: i64 = 181;

/// Pointer, size, flags.
pub fn allocate(call: Call) -> i64 {
    let (Some(pointer), size @ 1..) = (call.get(0), call.integer(1)) else { return BAD_PARAMETER };
    let storage = call.thread.unit.allocate(size as usize);
    pointer.store_pointer(storage);
    if storage.is_null() { NO_MEMORY } else { 0 }
}

pub fn free(call: Call) -> i64 {
    if call.get(0).is_some_and(|pointer| call.thread.unit.deallocate(pointer.pointer())) { 0 } else { BAD_PARAMETER }
}
