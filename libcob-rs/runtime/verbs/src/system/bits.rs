//! The logical routines.

use crate::system::call::Call;

/// Source, target, length.
pub fn combine(call: Call, operation: impl Fn(u8, u8) -> u8 + Sync) -> i64 {
    let length = call.integer(2);
    call.storage(1, length).write_from(call.storage(0, length), |source, target| {
        target.iter_mut().zip(source).for_each(|(target, &source)| *target = operation(source, *target));
    });
    0
}

/// A byte, and the eight bytes whose low bits make it.
pub fn pack(call: Call) -> i64 {
    let byte = call.storage(1, 8).read(|bits| bits.iter().fold(0, |byte, bit| byte << 1 | bit & 1));
    call.storage(0, 1).overwrite(&[byte]);
    0
}

pub fn unpack(call: Call) -> i64 {
    let byte = call.storage(0, 1).first().unwrap_or(0);
    call.storage(1, 8).overwrite(&[7, 6, 5, 4, 3, 2, 1, 0].map(|place| byte >> place & 1));
    0
}
