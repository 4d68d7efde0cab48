//! The limit on the size of a source.

use std::io::{self, Read};

/// The most source that one compilation takes, counting each inclusion of a copybook.
pub(super) const SOURCE_SIZE_LIMIT: usize = 256 << 20;

/// Reads a source or a copybook, but only so far as to show that it is past the limit.
pub fn read_bounded(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(SOURCE_SIZE_LIMIT as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
