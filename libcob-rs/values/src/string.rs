//! STRING: finding where a sending item ends.

/// The number of characters before the first occurrence of a delimiter, or all of them.
#[inline]
pub fn delimited(text: &[u8], delimiter: &[u8]) -> usize {
    find(text, delimiter).unwrap_or(text.len())
}

/// Where a pattern first occurs. An empty one never does.
///
/// Items are short and mostly padding, so this has no set-up, and looks for the pattern's first character that is not
/// a space.
#[inline]
pub(crate) fn find(text: &[u8], pattern: &[u8]) -> Option<usize> {
    if let [only] = pattern {
        return memchr::memchr(*only, text);
    }
    let anchor = pattern.iter().position(|&byte| byte != b' ').unwrap_or(0);
    let starts = text.len().checked_sub(pattern.len())? + 1;
    memchr::memchr_iter(*pattern.get(anchor)?, &text[anchor..anchor + starts]).find(|&at| begins(&text[at..], pattern))
}

/// `starts_with`, without the call to `memcmp` that would cost more than comparing a few characters does.
#[inline]
pub(crate) fn begins(text: &[u8], pattern: &[u8]) -> bool {
    text.len() >= pattern.len() && text.iter().zip(pattern).all(|(one, other)| one == other)
}
