//! The routines that change text in place.

use ferrocob_values::intrinsic::text::{trim_end, trim_start};

use crate::system::call::Call;

/// Text, length.
pub fn translate(call: Call, change: impl Fn(&u8) -> u8 + Sync) -> i64 {
    call.storage(0, call.integer(1)).write(|text| text.iter_mut().for_each(|byte| *byte = change(byte)));
    0
}

/// Text, and what stands for a character that cannot be printed.
pub fn printable(call: Call) -> i64 {
    let replacement = call.region(1).first().unwrap_or(b'.');
    call.region(0).write(|text| {
        text.iter_mut().for_each(|byte| *byte = if (b' '..=b'~').contains(byte) { *byte } else { replacement })
    });
    0
}

/// Text, and `L`, `C` or by default right.
pub fn justify(call: Call) -> i64 {
    let side = call.region(1).first();
    call.region(0).write(|item| {
        let end = trim_end(item).len();
        let length = trim_start(&item[..end]).len();
        let start = match side {
            Some(b'L') => 0,
            Some(b'C') => (item.len() - length) / 2,
            _ => item.len() - length,
        };
        item.copy_within(end - length..end, start);
        item[..start].fill(b' ');
        item[start + length..].fill(b' ');
    });
    0
}
