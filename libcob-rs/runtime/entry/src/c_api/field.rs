//! Describing, moving and comparing a `cob_field`.

use std::ffi::{CStr, c_char};

use ferrocob_abi::field::{Field as Descriptor, flag, kind};
use ferrocob_os::raw::c_bytes;
use ferrocob_screen::takes_number;
use ferrocob_state::operand::Operand;
use ferrocob_state::program::Program;
use ferrocob_state::thread::Thread;
use ferrocob_values::display::display;
use ferrocob_values::intrinsic::numval::{self, Notation};
use ferrocob_values::{Decimal, compare};

use super::given::{CobAttribute, Given};
use super::global;
use super::string::{buffered, to_c_string};
use crate::data::ferrocob_is_numeric;

/// # Safety
/// The field is null or valid.
unsafe fn property(field: *const Descriptor, of: impl FnOnce(Operand) -> i32) -> i32 {
    if field.is_null() { -1 } else { of(unsafe { Given::at(field) }.operand()) }
}

pub fn type_of(operand: Operand) -> i32 {
    match operand.attribute() {
        attribute if attribute.kind == kind::BINARY && attribute.flags & flag::COMP_5 != 0 => kind::COMP_5.into(),
        attribute => attribute.kind.into(),
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_field_type(field: *const Descriptor) -> i32 {
    unsafe { property(field, type_of) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_field_size(field: *const Descriptor) -> i32 {
    unsafe { field.as_ref() }.map_or(-1, |field| field.length as i32)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_field_digits(field: *const Descriptor) -> i32 {
    unsafe { property(field, |operand| operand.attribute().digits.into()) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_field_scale(field: *const Descriptor) -> i32 {
    unsafe { property(field, |operand| operand.attribute().scale.into()) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_field_sign(field: *const Descriptor) -> i32 {
    unsafe { property(field, |operand| (operand.attribute().flags & flag::SIGNED != 0).into()) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_field_constant(field: *const Descriptor) -> i32 {
    unsafe { property(field, |operand| operand.is_constant().into()) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn explain_field_type(field: *const Descriptor) -> *const c_char {
    let attribute = unsafe { *Given::at(field).operand().attribute() };
    let name: &CStr = match attribute.kind {
        kind::GROUP => c"GROUP",
        kind::ZONED => c"NUMERIC DISPLAY",
        kind::BINARY => c"BINARY",
        kind::PACKED if attribute.flags & flag::NO_SIGN_NIBBLE != 0 => c"COMP-6",
        kind::PACKED if attribute.flags & flag::SIGNED == 0 => c"PACKED-DECIMAL (unsigned)",
        kind::PACKED => c"PACKED-DECIMAL",
        kind::SINGLE => c"FLOAT",
        kind::DOUBLE => c"DOUBLE",
        kind::EXTENDED => c"LONG DOUBLE",
        kind::DECIMAL_64 => c"FP DECIMAL 64",
        kind::DECIMAL_128 => c"FP DECIMAL 128",
        kind::COMP_5 => c"COMP-5",
        kind::ALPHANUMERIC => c"ALPHANUMERIC",
        kind::REPEATED => c"ALPHANUMERIC ALL",
        kind::ALPHANUMERIC_EDITED => c"ALPHANUMERIC EDITED",
        kind::NUMERIC_EDITED => c"NUMERIC EDITED",
        kind::NATIONAL | kind::NATIONAL_NUMERIC => c"NATIONAL",
        _ => c"UNKNOWN",
    };
    name.as_ptr()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_field_constant(
    field: *const Descriptor,
    copy: *mut Descriptor,
    attribute: *mut CobAttribute,
    data: *mut u8,
) {
    unsafe {
        let original = *field;
        std::ptr::copy(original.data, data, original.length);
        attribute.write(original.attribute.cast::<CobAttribute>().read());
        (*attribute).flags |= flag::CONSTANT;
        copy.write(Descriptor { length: original.length, data, attribute: attribute.cast() });
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_move(source: *const Descriptor, target: *const Descriptor) {
    unsafe { Given::at(target).operand().move_from(Given::at(source).operand()) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_move_bcd(source: *const Descriptor, target: *const Descriptor) {
    unsafe { cob_move(source, target) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_move_ibm(target: *mut u8, source: *const u8, length: i32) {
    (0..length.max(0) as usize).for_each(|index| unsafe { *target.add(index) = *source.add(index) });
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_int(field: *const Descriptor) -> i32 {
    unsafe { cob_get_llint(field) as i32 }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_llint(field: *const Descriptor) -> i64 {
    unsafe { Given::at(field) }.operand().integer()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_set_int(field: *const Descriptor, value: i32) {
    unsafe { cob_set_llint(field, value.into()) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_set_llint(field: *const Descriptor, value: i64) {
    unsafe { Given::at(field) }.operand().store_integer(value);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_set_packed_int(field: *const Descriptor, value: i32) {
    unsafe { cob_set_int(field, value) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_set_packed_zero(field: *const Descriptor) {
    unsafe { cob_set_int(field, 0) };
}

pub fn shown(operand: Operand) -> Vec<u8> {
    let style = Thread::current().display_style();
    let mut text = Vec::new();
    operand.read(|field| display(field, style, &mut text));
    text
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_field_str(field: *const Descriptor, buffer: *mut u8, size: usize) -> *const c_char {
    unsafe { to_c_string(&shown(Given::at(field).operand()), buffer, size) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_field_str_buffered(field: *const Descriptor) -> *const c_char {
    if field.is_null() { c"NULL field".as_ptr() } else { buffered(shown(unsafe { Given::at(field) }.operand())) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_put_field_str(field: *const Descriptor, string: *const c_char) -> i32 {
    if field.is_null() || string.is_null() {
        libc::EINVAL
    } else {
        let copy = unsafe { c_bytes(string) }.to_vec();
        store_string(unsafe { Given::at(field) }.operand(), &copy)
    }
}

/// Zero, or `EINVAL` for a constant or for a number that is not one. The string that C passes may lie in the
/// item, so the text has to be a copy of it.
pub fn store_string(receiver: Operand, text: &[u8]) -> i32 {
    match takes_number(receiver.format()) {
        _ if receiver.is_constant() => return libc::EINVAL,
        true if numval::test(text, Notation::Plain, Program::running_symbols()) != 0 => return libc::EINVAL,
        true => receiver.store_number(&numval::value(text, Notation::Plain, Program::running_symbols())),
        false => receiver.store_text(text),
    }
    0
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_cmp(left: *const Descriptor, right: *const Descriptor) -> i32 {
    unsafe {
        compare::compare(Given::at(left).operand().view(), Given::at(right).operand().view(), global::collation())
            as i32
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_numeric_cmp(left: *const Descriptor, right: *const Descriptor) -> i32 {
    let [left, right] = [left, right].map(|field| unsafe { Given::at(field) });
    if left.operand().format().is_numeric() && right.operand().format().is_numeric() {
        return unsafe { compare::compare(left.operand().view(), right.operand().view(), None) as i32 };
    }
    left.operand().number().cmp(&right.operand().number()) as i32
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_bcd_cmp(left: *const Descriptor, right: *const Descriptor) -> i32 {
    unsafe { cob_numeric_cmp(left, right) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_cmp_float(left: *const Descriptor, right: *const Descriptor) -> i32 {
    unsafe { cob_numeric_cmp(left, right) }
}

macro_rules! comparisons_with_integers {
    ($($function:ident $integer:ty),*) => {$(
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $function(left: *const Descriptor, right: $integer) -> i32 {
            unsafe { Given::at(left) }.operand().number().cmp(&Decimal::from(i64::from(right))) as i32
        }
    )*};
}

comparisons_with_integers!(cob_cmp_int i32, cob_cmp_uint u32, cob_cmp_llint i64, cob_cmp_packed i64);

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_is_omitted(field: *const Descriptor) -> i32 {
    unsafe { Given::at(field) }.operand().present().is_none().into()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_is_numeric(field: *const Descriptor) -> i32 {
    unsafe { ferrocob_is_numeric(&Given::at(field).descriptor()) as i32 }
}

macro_rules! classes_of_letters {
    ($($function:ident $test:ident),*) => {$(
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $function(field: *const Descriptor) -> i32 {
            let is_in_class = |text: &[u8]| text.iter().all(|&byte| byte == b' ' || byte.$test());
            unsafe { Given::at(field) }.operand().region().read(is_in_class).into()
        }
    )*};
}

classes_of_letters!(cob_is_alpha is_ascii_alphabetic, cob_is_upper is_ascii_uppercase, cob_is_lower is_ascii_lowercase);
