//! UNSTRING with any delimiters.

use ferrocob_abi::text::{Delimiter, Piece};
use ferrocob_os::raw::slice;
use ferrocob_values::unstring;

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_next_piece(
    text: *const u8,
    length: usize,
    delimiters: *const Delimiter,
    count: usize,
    piece: *mut Piece,
) {
    let text = unsafe { slice(text, length) };
    let delimiters = unsafe { slice(delimiters, count) };
    let delimiters = delimiters.iter().map(|each| unstring::Delimiter {
        text: unsafe { slice(each.text.data, each.text.length) },
        all: each.all != 0,
    });
    let unstring::Piece { length, delimiter_length, consumed } = unstring::next_piece(text, delimiters);
    unsafe { piece.write(Piece { length, delimiter_length, consumed }) };
}
