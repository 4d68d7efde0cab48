//! The routines that change text in place.

use ferrocob_values::intrinsic::text::{trim_end, trim_start};

use crate::system::call::Call;

/// Text, length.
pub fn translate(call: Call, change: fn(&u8) -> u8) -> i64 {
    call.storage(0, call.integer(1)).write(|text| text.iter_mut().for_each(|byte| *byte = change(byte)));
    0
}

/// Text, and what stands for a character that cannot be printed.
pub fn printable(call: Call) -> i64 {
    let replacement = call.region(1).first().unwrap_or(b'.');
    call.region(0).write(|text| {
        text.iter_mut().filter(|byte| !(b' '..=b'~').contains(byte)).for_each(|byte| *byte = replacement)
    });
    0
}

/// Text, and `L`, `C` or by default right.
pub fn justify(call: Call) -> i64 {
    let side = call.region(1).first();
    call.region(0).write(|item| {
        let text = trim_start(trim_end(item)).to_vec();
        let start = match side {
            Some(b'L') => 0,
            Some(b'C') => (item.len() - text.len()) / 2,
            _ => item.len() - text.len(),
        };
        item.fill(b' ');
        item[start..][..text.len()].copy_from_slice(&text);
    });
    0
}
