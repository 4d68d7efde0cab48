//! UNSTRING: finding where each piece ends.

use crate::scan::{self, Lanes, begins};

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
pub fn next_piece<'a>(text: &[u8], delimiters: impl Iterator<Item = Delimiter<'a>> + Clone) -> Piece {
    let heads = || delimiters.clone().filter_map(|delimiter| delimiter.text.first().copied());
    let is_head = |lanes| heads().fold(Lanes::splat(0), |found, head| found | scan::equal_to(head)(lanes));
    let mut length = scan::until(text, is_head);
    while length < text.len() {
        let is_here = |delimiter: &Delimiter| !delimiter.text.is_empty() && begins(&text[length..], delimiter.text);
        if let Some(Delimiter { text: delimiter, all }) = delimiters.clone().find(is_here) {
            let mut consumed = length + delimiter.len();
            if let (true, &[only]) = (all, delimiter) {
                consumed += scan::leading(&text[consumed..], only);
            }
            while all && begins(&text[consumed..], delimiter) {
                consumed += delimiter.len();
            }
            return Piece { length, delimiter_length: delimiter.len(), consumed };
        }
        length += 1 + scan::until(&text[length + 1..], is_head);
    }
    Piece { length, delimiter_length: 0, consumed: length }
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
