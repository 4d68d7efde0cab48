//! The value under a prime key: a header, then the record without its trailing spaces.
//!
//! The header has the serials, and ends with the number of those spaces. Most records end in padding, and a key that
//! reaches into it is padded again as it is extracted.

use super::SERIAL;
use crate::definition::Key;
use crate::line_sequential::without_trailing_spaces;

const SPACES: usize = size_of::<u16>();

pub(super) fn header_length(keys: &[Key]) -> usize {
    SERIAL * keys[1..].iter().filter(|key| key.duplicates).count() + SPACES
}

/// Puts a record after a header.
pub(super) fn append_record(header: &mut Vec<u8>, record: &[u8]) {
    let spaces = u16::try_from(record.len() - without_trailing_spaces(record).len()).unwrap_or(u16::MAX);
    header.truncate(header.len() - SPACES);
    header.extend(spaces.to_be_bytes());
    header.extend_from_slice(&record[..record.len() - usize::from(spaces)]);
}

/// What is stored of a record, and its whole length. `None` if the value is cut short.
pub(super) fn record_in(value: &[u8], header_length: usize) -> Option<(&[u8], usize)> {
    let (header, stored) = value.split_at_checked(header_length)?;
    Some((stored, stored.len() + usize::from(u16::from_be_bytes(*header.last_chunk()?))))
}
