//! The logical routines.

use crate::system::call::Call;

/// Source, target, length.
pub fn combine(call: Call, operation: fn(u8, u8) -> u8) -> i64 {
    let source = call.storage(0, call.integer(2)).to_vec();
    call.storage(1, call.integer(2))
        .iter_mut()
        .zip(source)
        .for_each(|(target, source)| *target = operation(source, *target));
    0
}

/// A byte, and the eight bytes whose low bits make it.
pub fn pack(call: Call) -> i64 {
    let byte = call.storage(1, 8).iter().fold(0, |byte, bit| byte << 1 | bit & 1);
    call.storage(0, 1).fill(byte);
    0
}

pub fn unpack(call: Call) -> i64 {
    let byte = call.storage(0, 1).first().copied().unwrap_or(0);
    call.storage(1, 8).iter_mut().zip((0..8).rev()).for_each(|(bit, place)| *bit = byte >> place & 1);
    0
}
