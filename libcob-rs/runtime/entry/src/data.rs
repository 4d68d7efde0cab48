//! MOVE, comparison and class tests over descriptors and plain text.

use ferrocob_abi::field::{Attribute, Field as Descriptor};
use ferrocob_abi::program::flag;
use ferrocob_os::raw::{slice, slice_mut};
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;
use ferrocob_values::compare::{self, Collation};
use ferrocob_values::format::Float;
use ferrocob_values::{Format, Scale, float, numeric, word};

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_move(source: *const Descriptor, target: *const Descriptor) {
    unsafe { Operand::at(target).move_from(Operand::at(source)) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_compare(left: *const Descriptor, right: *const Descriptor) -> i32 {
    let collation = Thread::current().program().and_then(|program| program.collation());
    unsafe { compare::compare(Operand::at(left).view(), Operand::at(right).view(), collation) as i32 }
}

fn is_numeric(operand: Operand) -> bool {
    let has_host_sign = Thread::current().program().is_some_and(|program| program.has(flag::HOST_SIGN));
    operand.read(|field| numeric::is_valid(field, has_host_sign))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_is_numeric(field: *const Descriptor) -> u32 {
    is_numeric(unsafe { Operand::at(field) }).into()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_integer(field: *const Descriptor) -> i64 {
    unsafe { Operand::at(field) }.integer()
}

pub fn double(operand: Operand) -> f64 {
    match operand.format() {
        Format::Float(kind @ (Float::Single | Float::Double)) => {
            operand.region().read(|bytes| float::binary(kind, bytes))
        }
        _ => float::to_f64(&operand.number()),
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_double(field: *const Descriptor) -> f64 {
    double(unsafe { Operand::at(field) })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_scaled(field: *const Descriptor, scale: Scale) -> i64 {
    unsafe { Operand::at(field) }.read(|field| word::scaled(field, scale)).unwrap_or(i64::MIN)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_moved_word(source: *const Descriptor, target: *const Attribute) -> i64 {
    unsafe { Operand::at(source).moved_word(&*target) }.unwrap_or(i64::MIN)
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_double_of_word(coefficient: i64, scale: Scale) -> f64 {
    float::of_word(coefficient, scale).unwrap_or(f64::NAN)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_replicate(bytes: *mut u8, mut filled: usize, length: usize) {
    let bytes = unsafe { slice_mut(bytes, length) };
    while (1..length).contains(&filled) {
        let count = filled.min(length - filled);
        bytes.copy_within(..count, filled);
        filled += count;
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_compare_text(
    left: *const u8,
    left_length: usize,
    right: *const u8,
    right_length: usize,
    collation: *const Collation,
) -> i32 {
    unsafe { compare::compare_text(slice(left, left_length), slice(right, right_length), collation.as_ref()) as i32 }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_compare_repeated(
    text: *const u8,
    length: usize,
    pattern: *const u8,
    pattern_length: usize,
    collation: *const Collation,
) -> i32 {
    unsafe { compare::compare_repeated(slice(text, length), slice(pattern, pattern_length), collation.as_ref()) as i32 }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_in_class(text: *const u8, length: usize, members: *const [u8; 256]) -> u32 {
    let text = unsafe { slice(text, length) };
    let members = unsafe { &*members };
    text.iter().all(|&byte| members[usize::from(byte)] != 0).into()
}
