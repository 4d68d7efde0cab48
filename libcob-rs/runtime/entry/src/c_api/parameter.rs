//! The arguments of the latest CALL.

use std::ffi::c_char;
use std::ptr::{null, null_mut};

use ferrocob_abi::field::{Field as Descriptor, flag};
use ferrocob_os::raw::{c_bytes, slice};
use ferrocob_state::error;
use ferrocob_state::operand::Operand;
use ferrocob_state::storage::allocate_or_stop;
use ferrocob_state::thread::Thread;
use ferrocob_values::format::Float;
use ferrocob_values::intrinsic::text::trim_end;
use ferrocob_values::{Decimal, Field, Format, Scale, moves};

use crate::c_api::field::{cob_get_field_str, shown, store_string, type_of};
use crate::c_api::string::{buffered, to_c_string};
use crate::data;

/// Warns in the name of `function` if there is no such argument.
fn argument(function: &str, number: i32) -> Option<&'static Operand<'static>> {
    // SAFETY: C calls each function here from within the CALL, and none keeps an argument.
    let arguments = unsafe { Thread::current().arguments() };
    let found = usize::try_from(number).ok().and_then(|number| arguments.get(number.checked_sub(1)?));
    match found {
        None => error::warn(format_args!("{function}: parameter {number} is not within range of {}", arguments.len())),
        Some(operand) if operand.present().is_none() => {
            error::warn(format_args!("{function}: parameter {number} is NULL"))
        }
        Some(_) => return found,
    }
    None
}

fn receiver(function: &str, number: i32) -> Option<Operand<'static>> {
    let operand = *argument(function, number)?;
    if operand.is_constant() {
        error::warn(format_args!("{function}: attempt to over-write constant parameter {number}"));
    }
    Some(operand).filter(|operand| !operand.is_constant())
}

fn property(function: &str, number: i32, of: impl FnOnce(Operand) -> i32) -> i32 {
    argument(function, number).map_or(-1, |&operand| of(operand))
}

/// The places by which the item's integer differs from its value.
fn scale(operand: Operand) -> Scale {
    match operand.format() {
        Format::Numeric(numeric) => numeric.scale.into(),
        Format::NumericEdited(edited) => edited.scale.into(),
        _ => Scale::ZERO,
    }
}

fn integer(operand: Operand) -> i128 {
    operand.number().truncate(scale(operand)).small_coefficient().unwrap_or(0)
}

fn store_integer(operand: Operand, integer: i128) {
    operand.store_number(&Decimal::new(integer, scale(operand)));
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_num_params() -> i32 {
    Thread::current().frames().next().map_or(0, |frame| frame.argument_count as i32)
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_param_type(number: i32) -> i32 {
    property("cob_get_param_type", number, type_of)
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_param_size(number: i32) -> i32 {
    property("cob_get_param_size", number, |operand| operand.length() as i32)
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_param_digits(number: i32) -> i32 {
    property("cob_get_param_digits", number, |operand| operand.attribute().digits.into())
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_param_scale(number: i32) -> i32 {
    property("cob_get_param_scale", number, |operand| operand.attribute().scale.into())
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_param_sign(number: i32) -> i32 {
    property("cob_get_param_sign", number, |operand| (operand.attribute().flags & flag::SIGNED != 0).into())
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_param_right(number: i32) -> i32 {
    property("cob_get_param_right", number, |operand| operand.format().is_justified().into())
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_param_constant(number: i32) -> i32 {
    property("cob_get_param_constant", number, |operand| match operand.attribute().flags {
        flags if flags & flag::VALUE != 0 => 2,
        _ if operand.is_constant() && operand.format().is_numeric() => 1,
        flags if flags & flag::CONTENT != 0 => 3,
        _ => operand.is_constant().into(),
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_param_data(number: i32) -> *mut u8 {
    argument("cob_get_param_data", number).map_or(null_mut(), |operand| operand.address())
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_param_field(number: i32, _: *const c_char) -> *const Descriptor {
    argument("cob_get_param_field", number).map_or(null(), |operand| std::ptr::from_ref(operand).cast())
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_s64_param(number: i32) -> i64 {
    argument("cob_get_s64_param", number).map_or(-1, |&operand| integer(operand) as i64)
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_u64_param(number: i32) -> u64 {
    argument("cob_get_u64_param", number).map_or(0, |&operand| integer(operand).unsigned_abs() as u64)
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_dbl_param(number: i32) -> f64 {
    argument("cob_get_dbl_param", number).map_or(-1.0, |&operand| data::double(operand))
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_put_s64_param(number: i32, value: i64) {
    receiver("cob_put_s64_param", number).inspect(|&operand| store_integer(operand, value.into()));
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_put_u64_param(number: i32, value: u64) {
    receiver("cob_put_u64_param", number).inspect(|&operand| store_integer(operand, value.into()));
}

/// A fixed-point item gets the shortest decimal that reads back as the value, so 0.29 does not become 0.28.
#[unsafe(no_mangle)]
pub extern "C" fn cob_put_dbl_param(number: i32, value: f64) {
    let Some(operand) = receiver("cob_put_dbl_param", number) else { return };
    match operand.format() {
        Format::Float(Float::Single) => operand.store_bytes(&(value as f32).to_ne_bytes()),
        Format::Float(_) => operand.store(Field::new(Format::Float(Float::Double), &value.to_ne_bytes())),
        _ => operand.store_number(&moves::text_value(value.to_string().as_bytes(), b'.', None)),
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_picx_param(number: i32, buffer: *mut u8, size: usize) -> *mut c_char {
    argument("cob_get_picx_param", number)
        .map_or(null_mut(), |operand| unsafe { to_c_string(trim_end(&operand.region().to_vec()), buffer, size) })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_put_picx_param(number: i32, string: *const c_char) {
    let text = unsafe { c_bytes(string) }.to_vec();
    receiver("cob_put_picx_param", number).inspect(|operand| operand.store_bytes(&text));
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_grp_param(number: i32, buffer: *mut u8, size: usize) -> *mut u8 {
    let Some(bytes) = argument("cob_get_grp_param", number).map(|operand| operand.region()) else { return null_mut() };
    let count = if buffer.is_null() || size == 0 { bytes.len() } else { size.min(bytes.len()) };
    let buffer = if buffer.is_null() { allocate_or_stop(size.max(count) + 1) } else { buffer };
    unsafe { std::ptr::copy(bytes.addresses().start, buffer, count) };
    buffer
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_put_grp_param(number: i32, bytes: *const u8, size: usize) {
    let Some(item) = receiver("cob_put_grp_param", number).map(Operand::region) else { return };
    let source = unsafe { slice(bytes, if size == 0 { item.len() } else { size.min(item.len()) }) }.to_vec();
    item.overwrite(&source);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_param_str(number: i32, buffer: *mut u8, size: usize) -> *const c_char {
    argument("cob_get_param_str", number)
        .map_or(null(), |operand| unsafe { cob_get_field_str(&operand.descriptor(), buffer, size) })
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_param_str_buffered(number: i32) -> *const c_char {
    argument("cob_get_param_str_buffered", number).map_or(null(), |&operand| buffered(shown(operand)))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_put_param_str(number: i32, string: *const c_char) -> i32 {
    let copy = unsafe { c_bytes(string) }.to_vec();
    receiver("cob_put_param_str", number).map_or(libc::EINVAL, |operand| store_string(operand, &copy))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_name_line(program: *mut u8, source: *mut u8) -> i32 {
    let thread = Thread::current();
    let running = Thread::current().program();
    let location = thread.location();
    let file = location.map(|location| unsafe { c_bytes(location.file) }).or(running.map(|running| running.source()));
    for (buffer, text) in [(program, running.map(|running| running.name())), (source, file)] {
        if !buffer.is_null() {
            let text = text.unwrap_or_default();
            unsafe { to_c_string(text, buffer, text.len() + 1) };
        }
    }
    location.map_or(0, |location| location.line as i32)
}
