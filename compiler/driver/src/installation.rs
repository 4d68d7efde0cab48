//! Where the runtime library and its header are.
//!
//! A package installs them in `lib/ferrocob` beside `bin`. Otherwise the copies that the commands carry are put in the
//! user's data directory, under a name that only this build of the runtime has: programs keep finding theirs there.

use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use crate::failure::{Failure, Result};

pub const SHARED_LIBRARY: &str = env!("RUNTIME_SONAME");
pub const STATIC_LIBRARY: &str = "libferrocob.a";
pub const COPYBOOKS: &[(&str, &str)] = &include!(concat!(env!("OUT_DIR"), "/copybooks.rs"));

const FILES: [(&str, &[u8]); 3] = [
    (SHARED_LIBRARY, include_bytes!(concat!(env!("OUT_DIR"), "/", env!("RUNTIME_SONAME")))),
    (STATIC_LIBRARY, include_bytes!(concat!(env!("OUT_DIR"), "/libferrocob.a"))),
    ("include/libcob.h", include_bytes!(env!("RUNTIME_HEADER"))),
];
/// The second is for makefiles that say `-lcob`.
const LINKER_NAMES: [&str; 2] = ["libferrocob.so", "libcob.so"];

pub struct Installation {
    /// It has the libraries, `include` and `copy`.
    pub directory: PathBuf,
}

impl Installation {
    pub fn find() -> Result<Installation> {
        let packaged = prefix().map(|prefix| prefix.join("lib/ferrocob"));
        if let Some(directory) = packaged.filter(|directory| directory.join(SHARED_LIBRARY).exists()) {
            return Ok(Installation { directory });
        }
        let mut reasons = Vec::new();
        for parent in [data_directory, private_temporary_directory].iter().filter_map(|parent| parent()) {
            let directory = parent.join(concat!(env!("CARGO_PKG_VERSION"), "-", env!("RUNTIME_FINGERPRINT")));
            match if directory.join(SHARED_LIBRARY).exists() { Ok(()) } else { unpack_whole(&parent, &directory) } {
                Ok(()) => return Ok(Installation { directory }),
                Err(error) => reasons.push(format!("{}: {error}", parent.display())),
            }
        }
        Err(Failure::new(format_args!("no place for the runtime library; set XDG_DATA_HOME ({})", reasons.join("; "))))
    }

    pub fn include_directory(&self) -> PathBuf {
        self.directory.join("include")
    }
}

/// The directory above that of the running command.
pub fn prefix() -> Option<PathBuf> {
    Some(env::current_exe().ok()?.parent()?.parent()?.to_owned())
}

fn data_directory() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let data = variable("XDG_DATA_HOME").or_else(|| Some(variable("HOME")?.join(".local/share")))?;
    Some(data.join("ferrocob"))
}

/// Code is loaded from it, so it must be one that no other user can have written to.
fn private_temporary_directory() -> Option<PathBuf> {
    // SAFETY: it has no preconditions.
    let user = unsafe { libc::geteuid() };
    let directory = env::temp_dir().join(format!("ferrocob-{user}"));
    fs::DirBuilder::new().mode(0o755).create(&directory).ok();
    let found = fs::symlink_metadata(&directory).ok()?;
    (found.is_dir() && found.uid() == user && found.mode() & 0o022 == 0).then_some(directory)
}

/// Other compilers may be doing the same, so the directory appears complete or not at all.
fn unpack_whole(parent: &Path, directory: &Path) -> io::Result<()> {
    fs::create_dir_all(parent)?;
    let staging = tempfile::Builder::new().permissions(fs::Permissions::from_mode(0o755)).tempdir_in(parent)?;
    unpack(staging.path())?;
    fs::rename(staging.path(), directory)
        .or_else(|error| if directory.join(SHARED_LIBRARY).exists() { Ok(()) } else { Err(error) })
}

/// Writes the libraries, the header and the copybooks.
pub fn unpack(directory: &Path) -> io::Result<()> {
    for folder in ["include", "copy"] {
        fs::create_dir_all(directory.join(folder))?;
    }
    for (name, contents) in FILES {
        fs::remove_file(directory.join(name)).ok();
        fs::write(directory.join(name), contents)?;
    }
    for (name, text) in COPYBOOKS {
        fs::write(directory.join("copy").join(name), text)?;
    }
    LINKER_NAMES
        .iter()
        .filter(|name| !directory.join(name).exists())
        .try_for_each(|name| symlink(SHARED_LIBRARY, directory.join(name)))
}
