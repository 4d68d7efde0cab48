//! Operations on a `cob_field`.

use std::ffi::c_char;

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_os::raw::c_bytes;
use ferrocob_screen::takes_number;
use ferrocob_state::operand::Operand;
use ferrocob_state::program::Program;
use ferrocob_state::thread::Thread;
use ferrocob_values::display::display;
use ferrocob_values::intrinsic::numval::{self, Notation};

use crate::c_api::string::to_c_string;
use crate::data::{ferrocob_compare, ferrocob_move};

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_move(source: *const Descriptor, target: *const Descriptor) {
    unsafe { ferrocob_move(source, target) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_cmp(left: *const Descriptor, right: *const Descriptor) -> i32 {
    unsafe { ferrocob_compare(left, right) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_int(field: *const Descriptor) -> i32 {
    unsafe { cob_get_llint(field) as i32 }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_llint(field: *const Descriptor) -> i64 {
    unsafe { Operand::at(field) }.integer()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_set_int(field: *const Descriptor, value: i32) {
    unsafe { Operand::at(field) }.store_integer(value.into());
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_set_llint(field: *const Descriptor, value: i64) {
    unsafe { Operand::at(field) }.store_integer(value);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_field_str(field: *const Descriptor, buffer: *mut u8, size: usize) -> *const c_char {
    let mut text = Vec::new();
    if !field.is_null() {
        display(unsafe { Operand::at(field).view() }, Thread::current().display_style(), &mut text);
    }
    unsafe { to_c_string(&text, buffer, size) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_put_field_str(field: *const Descriptor, string: *const c_char) -> i32 {
    if field.is_null() || string.is_null() {
        libc::EINVAL
    } else {
        unsafe { store_string(Operand::at(field), &c_bytes(string).to_owned()) }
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
