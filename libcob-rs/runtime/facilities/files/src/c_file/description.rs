//! From what C has put in a `cob_file` to the structures that a program would have.

use std::ffi::c_void;
use std::ptr::{null, null_mut};

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_abi::file::{self as abi, flag};
use ferrocob_files::{Key, KeyPart};
use ferrocob_os::raw::slice;
use ferrocob_state::thread::Thread;

use crate::assign::{DeclaredKeys, declared_parts};
use crate::open_files::OpenFiles;
use crate::view::layout::{ACCESS_MODES, CobFile, CobKey, ORGANIZATIONS, lock, select};

#[repr(C)]
struct Described {
    shared: abi::File,
    definition: abi::Definition,
    _keys: DeclaredKeys,
    _coded_parts: Vec<abi::KeyPart>,
}

/// Gives the file its `file` member. False if the description is not that of a file.
///
/// # Safety
/// Each pointer in the file is null or as `libcob/file.h` says.
pub unsafe fn connect(file: &mut CobFile, handler: *const c_void) -> bool {
    // SAFETY: here and below, the caller's promise.
    let record = unsafe { file.record.as_ref() }.filter(|record| !record.data.is_null());
    let Some((record, &organization)) = record.zip(ORGANIZATIONS.get(usize::from(file.organization))) else {
        return false;
    };
    let declared = unsafe { slice(file.keys, if organization == abi::Organization::Indexed { file.nkeys } else { 0 }) };
    let keys: Option<Vec<Key>> = declared.iter().map(|declared| unsafe { key(file, declared) }).collect();
    let coded = unsafe { slice(file.convert_field, file.nconvert_fields) };
    let coded: Option<Vec<KeyPart>> = coded.iter().map(|field| unsafe { part(file, field, None) }).collect();
    let Some((keys, coded)) = keys.zip(coded) else { return false };
    let lacks_keys = organization == abi::Organization::Indexed && keys.is_empty();
    if lacks_keys || file.record_max == 0 || file.record_min > file.record_max {
        return false;
    }
    let keys = DeclaredKeys::new(&keys);
    let coded = declared_parts(&coded);
    let bit = |is_set: bool, flag: u32| if is_set { flag } else { 0 };
    let definition = abi::Definition {
        name: file.select_name,
        organization,
        access: *ACCESS_MODES.get(usize::from(file.access_mode).wrapping_sub(1)).unwrap_or(&abi::Access::Sequential),
        sharing: abi::Sharing::Unspecified,
        lock_mode: match file.lock_mode {
            mode if mode & (lock::EXCLUSIVE | lock::OPEN_EXCLUSIVE) != 0 => abi::LockMode::Exclusive,
            mode if mode & lock::MANUAL != 0 => abi::LockMode::Manual,
            mode if mode & lock::AUTOMATIC != 0 => abi::LockMode::Automatic,
            _ => abi::LockMode::Unspecified,
        },
        device: match file.flag_select_features {
            features if features & select::STDIN != 0 => abi::Device::Keyboard,
            features if features & select::STDOUT != 0 => abi::Device::Display,
            _ => abi::Device::Disk,
        },
        flags: flag::DESCRIBED_BY_C
            | bit(file.flag_optional != 0, flag::OPTIONAL)
            | bit(file.flag_select_features & select::LINAGE != 0 && !file.linage.is_null(), flag::LINAGE)
            | bit(file.flag_line_adv != 0, flag::PRINT)
            | bit(file.lock_mode & lock::MULTIPLE != 0, flag::MULTIPLE_LOCKS),
        least_length: file.record_min,
        greatest_length: file.record_max,
        greatest_relative_key: u64::MAX,
        keys: keys.list.as_ptr(),
        key_count: keys.list.len(),
        handler,
        code_set: file.code_set_read,
        coded_parts: coded.as_ptr(),
        coded_part_count: coded.len(),
        collation: null(),
    };
    let shared = abi::File { record: record.data, ..abi::File::default() };
    let described = Box::into_raw(Box::new(Described { shared, definition, _keys: keys, _coded_parts: coded }));
    // SAFETY: the box is new.
    unsafe { (*described).shared.definition = &raw const (*described).definition };
    file.file = described.cast();
    true
}

/// Closes a file that C has described, and frees what [`connect`] made. A program's file is left alone.
///
/// # Safety
/// The `file` member is null, or as the runtime left it.
pub unsafe fn disconnect(file: &mut CobFile) {
    let shared = file.file;
    // SAFETY: the caller's promise.
    if shared.is_null() || unsafe { (*(*shared).definition).flags } & flag::DESCRIBED_BY_C == 0 {
        return;
    }
    // SAFETY: the same. After `cob_tidy` there is no connector, and there may be no run unit.
    if !unsafe { (*shared).connector }.is_null() {
        OpenFiles::of(Thread::current().unit).forget(|state| state.file == shared);
    }
    // SAFETY: the flag says that `connect` made it.
    drop(unsafe { Box::from_raw(shared.cast::<Described>()) });
    file.file = null_mut();
}

/// # Safety
/// As for [`connect`], and the file has a record.
unsafe fn key(file: &CobFile, declared: &CobKey) -> Option<Key> {
    // SAFETY: here and below, the caller's promise.
    let parts = match usize::try_from(declared.count_components) {
        Ok(count @ 2..) => {
            let components = declared.component.get(..count)?.iter();
            components.map(|&field| unsafe { part(file, field.as_ref()?, None) }).collect::<Option<_>>()?
        }
        _ => vec![unsafe { part(file, declared.field.as_ref()?, Some(declared.offset as usize)) }?],
    };
    let suppress = (declared.tf_suppress != 0).then_some(declared.char_suppress as u8);
    Some(Key { parts, duplicates: declared.tf_duplicates != 0, suppress, collation: None })
}

/// Where a field lies in the record. `stated` is the offset for one whose data is elsewhere.
///
/// # Safety
/// The file has a record.
unsafe fn part(file: &CobFile, field: &Descriptor, stated: Option<usize>) -> Option<KeyPart> {
    // SAFETY: the caller's promise.
    let distance = field.data.addr().checked_sub(unsafe { (*file.record).data }.addr());
    let offset = distance.filter(|&offset| offset < file.record_max).or(stated)?;
    (field.length > 0 && offset + field.length <= file.record_max).then_some(KeyPart { offset, length: field.length })
}
