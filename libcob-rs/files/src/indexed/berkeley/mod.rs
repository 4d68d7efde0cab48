//! The Berkeley DB files in which GnuCOBOL keeps indexed records.

mod convert;
mod inference;
mod tree;

use std::fs::File;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

pub use convert::convert;

const BTREE_MAGIC: u32 = 0x0005_3162;

/// Whether the file is a Berkeley DB B-tree, in either byte order.
pub fn recognize(file: &File) -> bool {
    let mut magic = [0; 4];
    file.read_exact_at(&mut magic, 12).is_ok()
        && (magic == BTREE_MAGIC.to_le_bytes() || magic == BTREE_MAGIC.to_be_bytes())
}

/// The files `name.1`, `name.2` and so on, in which GnuCOBOL keeps the alternate indexes of `name`.
pub fn alternate_indexes(path: &Path) -> impl Iterator<Item = PathBuf> {
    let paths = (1..).map(|index: u32| path.with_added_extension(index.to_string()));
    paths.take_while(|path| File::open(path).is_ok_and(|file| recognize(&file)))
}
