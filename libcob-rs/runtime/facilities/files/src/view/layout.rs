//! The structures and numbers of `libcob/file.h`, where each is documented.

use std::ffi::{c_char, c_void};

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_abi::file::{self as abi, Access, Organization};

#[derive(Default)]
#[repr(C)]
pub struct CobFile {
    pub select_name: *const c_char,
    pub file_status: *mut u8,
    pub assign: *const Descriptor,
    pub record: *mut Descriptor,
    pub variable_record: *const Descriptor,
    pub keys: *mut CobKey,
    pub file: *mut abi::File,
    pub linage: *mut Linage,
    _collation_and_handler: [usize; 2],
    pub record_min: usize,
    pub record_max: usize,
    pub nkeys: usize,
    pub fd: i32,
    pub organization: u8,
    pub access_mode: u8,
    pub lock_mode: u8,
    pub open_mode: u8,
    pub flag_optional: u8,
    pub last_open_mode: u8,
    _operation_and_nonexistent: [u8; 2],
    pub flag_end_of_file: u8,
    _position: [u8; 3],
    pub flag_select_features: u8,
    _printing: [u8; 2],
    pub file_version: u8,
    pub flag_line_adv: u8,
    _current_keys: [i16; 2],
    _control_offset_and_names: [*mut c_void; 4],
    _is_concatenated: u32,
    pub code_set_read: *const [u8; 256],
    pub nconvert_fields: usize,
    pub convert_field: *const Descriptor,
}

#[derive(Default)]
#[repr(C)]
pub struct CobKey {
    pub field: *const Descriptor,
    _direction: i32,
    pub tf_duplicates: i32,
    _is_ascending: i32,
    pub tf_suppress: i32,
    pub char_suppress: i32,
    pub offset: u32,
    pub count_components: i32,
    pub component: [*const Descriptor; 8],
}

#[repr(C)]
pub struct Linage {
    pub lines: *const Descriptor,
    pub counter: *const Descriptor,
    pub footing: *const Descriptor,
    pub top: *const Descriptor,
    pub bottom: *const Descriptor,
    _values: [i32; 4],
}

impl CobFile {
    pub const VERSION: u8 = 1;
}

/// Each at the index that is its number.
pub const ORGANIZATIONS: [Organization; 4] =
    [Organization::Sequential, Organization::LineSequential, Organization::Relative, Organization::Indexed];
/// The same, from 1.
pub const ACCESS_MODES: [Access; 3] = [Access::Sequential, Access::Dynamic, Access::Random];

/// The open modes besides those of [`abi::OpenMode`].
pub const CLOSED: u8 = 0;
pub const LOCKED: u8 = 5;

pub mod select {
    pub const LINAGE: u8 = 1 << 2;
    pub const STDIN: u8 = 1 << 4;
    pub const STDOUT: u8 = 1 << 5;
}

pub mod lock {
    pub const EXCLUSIVE: u8 = 1 << 0;
    pub const MANUAL: u8 = 1 << 1;
    pub const AUTOMATIC: u8 = 1 << 2;
    pub const MULTIPLE: u8 = 1 << 3;
    pub const OPEN_EXCLUSIVE: u8 = 1 << 4;
}

pub mod read {
    pub const PREVIOUS: i32 = 1 << 1;
    pub const FIRST: i32 = 1 << 2;
    pub const LAST: i32 = 1 << 3;
    pub const LOCK: i32 = 1 << 4;
    pub const NO_LOCK: i32 = 1 << 5;
    pub const KEPT_LOCK: i32 = 1 << 6;
    pub const WAIT_LOCK: i32 = 1 << 7;
    pub const IGNORE_LOCK: i32 = 1 << 8;
}

pub mod write {
    pub const COUNT: i32 = 0xFFFF;
    pub const PAGE: i32 = 0x02_0000;
    pub const AFTER: i32 = 0x10_0000;
    pub const BEFORE: i32 = 0x20_0000;
    pub const LOCK: i32 = 0x80_0000;
    pub const NO_LOCK: i32 = 0x100_0000;
}

const _: () = assert!(size_of::<CobFile>() == 200 && size_of::<CobKey>() == 104);
