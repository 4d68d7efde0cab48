//! What editors and file transfers add to a text.

const END_OF_FILE_MARK: u8 = 0x1A;

/// Removes a byte-order mark and a closing Ctrl-Z, and converts UTF-16 to UTF-8. Any other text is kept as saved.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<Vec<u8>, &'static str> {
    let mut text = match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err("is saved as UTF-32; save it as UTF-8"),
        [0xEF, 0xBB, 0xBF, rest @ ..] => rest.to_vec(),
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes)?,
        [1..=0x7F, 0, 1..=0x7F, 0, ..] => from_utf16(&bytes, u16::from_le_bytes)?,
        [0, 1..=0x7F, 0, 1..=0x7F, ..] => from_utf16(&bytes, u16::from_be_bytes)?,
        _ => bytes,
    };
    let content = text.trim_ascii_end().len();
    if content > 0 && text[content - 1] == END_OF_FILE_MARK {
        text.truncate(content - 1);
    }
    let start = &text[..text.len().min(160)];
    let count = |wanted: fn(&u8) -> bool| start.iter().filter(|byte| wanted(byte)).count();
    if count(|&byte| byte == 0x40 || byte > 0x80) > 40 && count(|&byte| byte == b' ' || byte == b'\n') == 0 {
        return Err("looks like EBCDIC; convert it with `iconv -f IBM037 -t UTF-8`");
    }
    if count(|&byte| byte == 0) > 8 {
        return Err("is not a text file");
    }
    if memchr::memchr(b'\n', &text).is_none() {
        text.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    Ok(text)
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Vec<u8>, &'static str> {
    let (pairs, rest) = bytes.as_chunks::<2>();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().map(|pair| unit(*pair))).collect();
    text.ok().filter(|_| rest.is_empty()).map(String::into_bytes).ok_or("starts like UTF-16 but is not valid UTF-16")
}
