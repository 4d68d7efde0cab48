//! The files for traces and dumps.

use std::fs::File;

use ferrocob_os::raw::path_of;

/// The file is appended to if its name starts with `+`.
pub fn open(name: &[u8]) -> Option<File> {
    let appended = name.strip_prefix(b"+");
    let mut options = File::options();
    options.create(true).write(true).append(appended.is_some()).truncate(appended.is_none());
    options.open(path_of(appended.unwrap_or(name))).ok()
}
