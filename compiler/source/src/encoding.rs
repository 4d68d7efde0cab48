//! What editors and file transfers add to a text.

use crate::message::TextMessage;

const END_OF_FILE_MARK: u8 = 0x1A;

/// Removes a byte-order mark and a closing Ctrl-Z, and converts UTF-16 to UTF-8. Any other text is kept as saved.
pub(crate) fn decode(path: String, bytes: Vec<u8>) -> Result<Vec<u8>, TextMessage> {
    let invalid = || TextMessage::InvalidUtf16 { path: path.clone() };
    let mut text = match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err(TextMessage::Utf32 { path }),
        [0xEF, 0xBB, 0xBF, rest @ ..] => rest.to_vec(),
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes).ok_or_else(invalid)?,
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes).ok_or_else(invalid)?,
        [1..=0x7F, 0, 1..=0x7F, 0, ..] => from_utf16(&bytes, u16::from_le_bytes).ok_or_else(invalid)?,
        [0, 1..=0x7F, 0, 1..=0x7F, ..] => from_utf16(&bytes, u16::from_be_bytes).ok_or_else(invalid)?,
        _ => bytes,
    };
    let content = text.trim_ascii_end().len();
    if content > 0 && text[content - 1] == END_OF_FILE_MARK {
        text.truncate(content - 1);
    }
    let start = &text[..text.len().min(160)];
    let count = |wanted: fn(&u8) -> bool| start.iter().filter(|byte| wanted(byte)).count();
    if count(|&byte| byte == 0x40 || byte > 0x80) > 40 && count(|&byte| byte == b' ' || byte == b'\n') == 0 {
        return Err(TextMessage::Ebcdic { path });
    }
    if count(|&byte| byte == 0) > 8 {
        return Err(TextMessage::NotText { path });
    }
    if memchr::memchr(b'\n', &text).is_none() {
        text.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    Ok(text)
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<Vec<u8>> {
    let (pairs, rest) = bytes.as_chunks::<2>();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().map(|pair| unit(*pair))).collect();
    text.ok().filter(|_| rest.is_empty()).map(String::into_bytes)
}
