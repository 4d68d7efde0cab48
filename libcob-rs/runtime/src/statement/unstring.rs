//! The searches of STRING and UNSTRING.

use ferrocob_abi::text::{Delimiter, Piece};
use ferrocob_values::{string, unstring};

use super::inspect::bytes;
use crate::operand::slice;

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_delimited(
    text: *const u8,
    length: usize,
    delimiter: *const u8,
    delimiter_length: usize,
) -> usize {
    unsafe { string::delimited(slice(text, length), slice(delimiter, delimiter_length)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_next_piece(
    text: *const u8,
    length: usize,
    delimiters: *const Delimiter,
    count: usize,
    piece: *mut Piece,
) {
    let (text, delimiters) = unsafe { (slice(text, length), slice(delimiters, count)) };
    let delimiters = delimiters
        .iter()
        .map(|each| unstring::Delimiter { text: bytes(each.text).unwrap_or_default(), all: each.all != 0 });
    let unstring::Piece { length, delimiter_length, consumed } = unstring::next_piece(text, delimiters);
    unsafe { piece.write(Piece { length, delimiter_length, consumed }) };
}
