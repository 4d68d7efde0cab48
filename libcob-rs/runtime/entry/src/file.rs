//! The file statements, SORT, and the file handler that C may call.

use std::ffi::c_void;

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_abi::file::{self as abi, Advancing, Close, Lock, OpenMode, Outcome, Read, Sharing, Start, View};
use ferrocob_open_files::{execute, extfh, retry, sort};
use ferrocob_values::compare::Collation;

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_open(
    file: *mut abi::File,
    mode: OpenMode,
    sharing: Sharing,
    name: *const Descriptor,
) -> Outcome {
    unsafe { execute::open(file, mode, sharing, name) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_close(file: *mut abi::File, how: Close) -> Outcome {
    unsafe { execute::close(file, how) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_read(file: *mut abi::File, how: Read, key: u32, lock: Lock) -> Outcome {
    unsafe { execute::read(file, how, key, lock) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_write(file: *mut abi::File, advancing: Advancing, lines: i64, lock: Lock) -> Outcome {
    unsafe { execute::write(file, advancing, lines, lock) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_rewrite(file: *mut abi::File, lock: Lock) -> Outcome {
    unsafe { execute::rewrite(file, lock) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_delete(file: *mut abi::File) -> Outcome {
    unsafe { execute::delete(file) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_start(file: *mut abi::File, relation: Start, key: u32, length: i64) -> Outcome {
    unsafe { execute::start(file, relation, key, length) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_unlock(file: *mut abi::File) -> Outcome {
    unsafe { execute::unlock(file) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_delete_file(file: *mut abi::File, name: *const Descriptor) -> Outcome {
    unsafe { execute::delete_file(file, name) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_file_failure(file: *mut abi::File) {
    unsafe { execute::failure(file) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_file_handle(file: *mut abi::File) -> i32 {
    unsafe { execute::handle(file) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_file_control(file: *mut abi::File, name: *const Descriptor, view: View) -> *mut u8 {
    unsafe { execute::control(file, name, view) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn EXTFH(operation: *const [u8; 2], fcd: *mut c_void) -> i32 {
    unsafe { extfh::handle(operation, fcd) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_retry(file: *mut abi::File, limit: *const Descriptor, is_time: u32) -> Outcome {
    unsafe { retry::retry(file, limit, is_time) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_sort_begin(
    file: *mut abi::File,
    keys: *const abi::SortKey,
    count: usize,
    collation: *const Collation,
) {
    unsafe { sort::begin(file, keys, count, collation) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_sort_release(file: *mut abi::File, record: *const u8, length: usize) -> Outcome {
    unsafe { sort::release(file, record, length) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_sort_records(file: *mut abi::File) -> u32 {
    unsafe { sort::finish_input(file) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_sort_return(file: *mut abi::File) -> Outcome {
    unsafe { sort::next_record(file) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_sort_end(file: *mut abi::File) -> i32 {
    unsafe { sort::end(file) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_sort_table(
    table: *mut u8,
    elements: usize,
    element_length: usize,
    keys: *const abi::SortKey,
    count: usize,
    collation: *const Collation,
) {
    unsafe { sort::table(table, elements, element_length, keys, count, collation) }
}
