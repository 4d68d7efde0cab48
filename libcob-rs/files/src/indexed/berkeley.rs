//! The Berkeley DB files in which GnuCOBOL keeps indexed records.

use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::path::Path;

const BTREE_MAGIC: u32 = 0x0005_3162;

/// Whether the file is a Berkeley DB B-tree, in either byte order.
pub fn recognize(file: &File) -> bool {
    let mut magic = [0; 4];
    file.read_exact_at(&mut magic, 12).is_ok()
        && (magic == BTREE_MAGIC.to_le_bytes() || magic == BTREE_MAGIC.to_be_bytes())
}

/// Removes the files `name.1`, `name.2` and so on, in which GnuCOBOL keeps the alternate indexes of `name`.
pub(crate) fn remove_alternate_indexes(path: &Path, key_count: usize) {
    for index in 1..key_count {
        let alternate = path.with_added_extension(index.to_string());
        if File::open(&alternate).is_ok_and(|file| recognize(&file)) {
            fs::remove_file(alternate).ok();
        }
    }
}
