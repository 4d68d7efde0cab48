//! The types of the services' arguments. A numeric item has its value, whatever its USAGE.

use ferrocob_values::{Decimal, Scale, float};

use crate::system::call::Call;

/// An INT4 or an INT2, which is big-endian if the program has passed a group.
pub fn integer(call: Call, index: usize) -> i64 {
    match call.get(index) {
        Some(operand) if operand.format().is_numeric() => operand.integer().clamp(i32::MIN.into(), i32::MAX.into()),
        _ => call.region(index).cells().iter().take(4).fold(0, |sum, byte| sum << 8 | i32::from(byte.get())).into(),
    }
}

pub fn store_integer(call: Call, index: usize, value: i64) {
    call.store_unsigned(index, value as u64);
}

/// A FLOAT8 number of seconds, in milliseconds.
pub fn milliseconds(call: Call, index: usize) -> i64 {
    (call.get(index).map_or(0.0, |operand| float::to_f64(&operand.number())) * 1000.0).round() as i64
}

pub fn store_milliseconds(call: Call, index: usize, value: i64) {
    call.get(index).inspect(|operand| operand.store_number(&Decimal::new(value.into(), Scale(3))));
}

/// A VSTRING: text after a halfword with its length. That is COMP, or COMP-5 if it would otherwise be too long.
pub fn text(call: Call, index: usize) -> Vec<u8> {
    let bytes = call.region(index).to_vec();
    let Some((&halfword, rest)) = bytes.split_first_chunk() else { return Vec::new() };
    let lengths = [u16::from_be_bytes(halfword), u16::from_le_bytes(halfword)];
    lengths.into_iter().find_map(|length| rest.get(..length.into())).unwrap_or(rest).to_vec()
}

/// A CHAR80 or the like, of which no more is stored than the item has.
pub fn store_text(call: Call, index: usize, length: usize, text: &[u8]) {
    let mut padded = text.to_vec();
    padded.resize(length, b' ');
    call.region(index).overwrite(&padded);
}
