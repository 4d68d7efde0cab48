//! UNSTRING: finding where each piece ends.

use crate::scan::{begins, find};

#[derive(Clone, Copy, Debug)]
pub struct Delimiter<'a> {
    pub text: &'a [u8],
    /// DELIMITED BY ALL: a run of occurrences counts as one.
    pub all: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    /// The characters before the delimiter, or all of them.
    pub length: usize,
    /// One occurrence of the delimiter, or zero if none was found.
    pub delimiter_length: usize,
    /// The piece and all that its delimiter took.
    pub consumed: usize,
}

/// The first piece of `text`. Of the delimiters that match at one place, the first one listed counts.
#[inline]
pub fn next_piece<'a>(text: &[u8], delimiters: impl Iterator<Item = Delimiter<'a>>) -> Piece {
    let mut piece = Piece { length: text.len(), delimiter_length: 0, consumed: text.len() };
    for Delimiter { text: delimiter, all } in delimiters {
        let reach = (piece.length + delimiter.len()).saturating_sub(1).min(text.len());
        let Some(length) = find(&text[..reach], delimiter) else { continue };
        let mut consumed = length + delimiter.len();
        while all && begins(&text[consumed..], delimiter) {
            consumed += delimiter.len();
        }
        piece = Piece { length, delimiter_length: delimiter.len(), consumed };
    }
    piece
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_earliest_delimiter_ends_the_piece() {
        let delimiters = [(&b";"[..], false), (b", ", true), (b",", false)].map(|(text, all)| Delimiter { text, all });
        let piece = next_piece(b"ab, , c;d", delimiters.into_iter());
        assert_eq!(piece, Piece { length: 2, delimiter_length: 2, consumed: 6 });
    }
}
