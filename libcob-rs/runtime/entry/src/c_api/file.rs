//! Files.

use std::ffi::c_void;
use std::ptr::{null, null_mut};

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_open_files::c_file::{self, CobFile, CobKey, Linage, Request};
use ferrocob_open_files::extfh;
use ferrocob_state::storage::allocate_or_stop;

use super::given::Given;
use super::global;

type Field = *const Descriptor;

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_file_malloc(file: *mut *mut CobFile, keys: *mut *mut CobKey, count: i32, has_linage: i32) {
    let address = allocate_or_stop(size_of::<CobFile>()).cast::<CobFile>();
    let new = unsafe { &mut *address };
    new.file_version = CobFile::VERSION;
    new.nkeys = count.max(0) as usize;
    if new.nkeys > 0 && !keys.is_null() {
        new.keys = allocate_or_stop(new.nkeys * size_of::<CobKey>()).cast();
        unsafe { *keys = new.keys };
    }
    if has_linage > 0 {
        new.linage = allocate_or_stop(size_of::<Linage>()).cast();
    }
    unsafe { *file = address };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_file_free(file: *mut *mut CobFile, keys: *mut *mut CobKey) {
    // The pointer to the keys may be a member of the file.
    unsafe {
        if !keys.is_null() {
            libc::free(keys.replace(null_mut()).cast());
        }
        if !file.is_null() && !(*file).is_null() {
            let freed = file.replace(null_mut());
            c_file::disconnect(&mut *freed);
            libc::free((*freed).linage.cast());
            libc::free(freed.cast());
        }
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_findkey(
    file: &CobFile,
    field: &Descriptor,
    whole_length: *mut i32,
    length: *mut i32,
) -> i32 {
    unsafe {
        let found = c_file::find_key(file, field);
        *whole_length = found.map_or(0, |number| {
            let key = &*file.keys.add(number);
            let parts = key.component.get(..key.count_components as usize).filter(|parts| parts.len() > 1);
            parts.unwrap_or(&[key.field]).iter().map(|&part| (*part).length as i32).sum()
        });
        *length = found.map_or(0, |_| field.length as i32);
        found.map_or(-1, |number| number as i32)
    }
}

/// # Safety
/// As for [`c_file::carry_out`], and `status` is null or valid.
unsafe fn carry_out(handler: *const c_void, file: *mut CobFile, status: Field, request: Request) {
    let outcome = unsafe { c_file::carry_out(&mut *file, handler, request) };
    unsafe { Given::at(status) }.operand().region().overwrite(&outcome);
    match outcome {
        [b'0', _] => global::update(|global| global.cob_exception_code = 0),
        _ => global::update(|global| global.cob_error_file = file),
    }
}

/// Most statements have two functions, of which the second takes a file handler first.
macro_rules! statements {
    ($($function:ident $delegating:ident ($($name:ident: $type:ty),*) => $status:ident, $request:expr;)*) => {$(
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $function(file: *mut CobFile, $($name: $type),*) {
            unsafe { carry_out(null(), file, $status, $request) }
        }

        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $delegating(handler: *const c_void, file: *mut CobFile, $($name: $type),*) {
            unsafe { carry_out(handler, file, $status, $request) }
        }
    )*};
}

statements! {
    cob_open cob_extfh_open (mode: i32, sharing: i32, status: Field) => status, Request::Open { mode, sharing };
    cob_close cob_extfh_close (status: Field, how: i32) => status, Request::Close { how };
    cob_read cob_extfh_read (key: Field, status: Field, options: i32) => status, Request::Read { key, options };
    cob_read_next cob_extfh_read_next (status: Field, options: i32) => status, Request::Read { key: null(), options };
    cob_write cob_extfh_write (record: Field, options: i32, status: Field) => status, Request::Write { record, options };
    cob_rewrite cob_extfh_rewrite (record: Field, options: i32, status: Field)
        => status, Request::Rewrite { record, options };
    cob_delete cob_extfh_delete (status: Field) => status, Request::Delete;
    cob_start cob_extfh_start (relation: i32, key: Field, length: Field, status: Field)
        => status, Request::Start { relation, key, length };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_unlock_file(file: *mut CobFile, status: Field) {
    unsafe { carry_out(null(), file, status, Request::Unlock) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_delete_file(file: *mut CobFile, status: Field) {
    unsafe { carry_out(null(), file, status, Request::DeleteFile) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_sys_extfh(operation: *const [u8; 2], fcd: *mut c_void) -> i32 {
    unsafe { extfh::handle(operation, fcd) }
}
