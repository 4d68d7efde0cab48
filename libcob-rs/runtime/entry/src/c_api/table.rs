//! Tables, and the collating sequences by which they may be sorted.

use std::cell::RefCell;
use std::ffi::c_char;

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_abi::file::SortKey;
use ferrocob_open_files::sort;
use ferrocob_os::raw::c_text;
use ferrocob_state::error;
use ferrocob_values::compare::Collation;

use super::given::Given;
use super::global;
use crate::data::ferrocob_replicate;

/// The SORT that is being described.
#[derive(Default)]
struct Pending {
    keys: Vec<PendingKey>,
    collation: *const Collation,
}

struct PendingKey {
    field: Given,
    offset: usize,
    is_descending: bool,
}

thread_local!(static PENDING: RefCell<Pending> = RefCell::default());

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_init_table(table: *mut u8, length: usize, count: usize) {
    unsafe { ferrocob_replicate(table, length, length * count) };
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_table_sort_init(_: usize, collation: *const Collation) {
    PENDING.set(Pending { keys: Vec::new(), collation });
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_table_sort_init_key(field: *const Descriptor, direction: i32, offset: u32) {
    let key = PendingKey { field: unsafe { Given::at(field) }, offset: offset as usize, is_descending: direction != 0 };
    PENDING.with_borrow_mut(|pending| pending.keys.push(key));
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_table_sort(first: &Descriptor, count: i32) {
    let pending = PENDING.take();
    let described = |key: &PendingKey| {
        let Descriptor { length, attribute, .. } = key.field.descriptor();
        if key.offset + length > first.length {
            error::fatal(format_args!("cob_table_sort: a key lies outside the element"));
        }
        SortKey { offset: key.offset, length, attribute, descending: key.is_descending.into() }
    };
    let keys: Vec<_> = pending.keys.iter().map(described).collect();
    let collation = unsafe { pending.collation.as_ref() }.or_else(global::collation);
    let collation = collation.map_or(std::ptr::null(), std::ptr::from_ref);
    unsafe { sort::table(first.data, count.max(0) as usize, first.length, keys.as_ptr(), keys.len(), collation) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_load_collation(
    name: *const c_char,
    to_native: Option<&mut [u8; 256]>,
    to_ebcdic: Option<&mut [u8; 256]>,
) -> i32 {
    let name = unsafe { c_text(name) };
    let Ok(codes) = ferrocob_ebcdic::codes(&name) else {
        error::warn(format_args!("there is no translation table named '{name}'"));
        return -1;
    };
    to_ebcdic.into_iter().for_each(|table| *table = codes);
    to_native.into_iter().for_each(|table| *table = ferrocob_ebcdic::inverse(&codes));
    0
}
