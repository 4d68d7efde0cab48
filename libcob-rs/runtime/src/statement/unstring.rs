//! UNSTRING with any delimiters.

use ferrocob_abi::text::{Delimiter, Piece};
use ferrocob_values::unstring;

use super::inspect::bytes;
use crate::operand::slice;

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
