//! Where the runtime library, its headers and the standard copybooks are: a prefix of their own, with `lib`, `include`
//! and `share` in it, so that its `libcob.so` hides no other.
//!
//! A package installs it as `lib/ferrocob` beside `bin`. Otherwise the copies that the commands carry are unpacked, under
//! a name that only this build of the runtime has, so that what was linked with it keeps finding it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use crate::failure::{Failure, Result};

pub const SHARED_LIBRARY: &str = env!("RUNTIME_SONAME");
pub const STATIC_LIBRARY: &str = "libferrocob.a";
pub const SHARED_SQL_LIBRARY: &str = ferrocob_abi::sql::LIBRARY;
pub const STATIC_SQL_LIBRARY: &str = "libferrocob-sql.a";
pub const COPYBOOKS: &[(&str, &str)] = &include!(concat!(env!("OUT_DIR"), "/copybooks.rs"));
const HEADERS: &[(&str, &str)] = &include!(concat!(env!("OUT_DIR"), "/headers.rs"));
const LIBRARIES: [(&str, &[u8]); 4] = [
    (SHARED_SQL_LIBRARY, include_bytes!(concat!(env!("OUT_DIR"), "/libferrocob-sql.so.1"))),
    (STATIC_SQL_LIBRARY, include_bytes!(concat!(env!("OUT_DIR"), "/libferrocob-sql.a"))),
    (SHARED_LIBRARY, include_bytes!(concat!(env!("OUT_DIR"), "/", env!("RUNTIME_SONAME")))),
    (STATIC_LIBRARY, include_bytes!(concat!(env!("OUT_DIR"), "/libferrocob.a"))),
];

const PACKAGED: &str = "lib/ferrocob";
const COPY_DIRECTORY: &str = "share/gnucobol/copy";
const CONFIG_DIRECTORY: &str = "share/gnucobol/config";
/// The other names of the libraries, for makefiles that say `-lcob` and hosts that open `libcob.so.4`.
const LIBRARY_NAMES: [(&str, &str); 4] = [
    ("libferrocob.so", SHARED_LIBRARY),
    ("libcob.so", SHARED_LIBRARY),
    ("libcob.so.4", SHARED_LIBRARY),
    ("libcob.a", STATIC_LIBRARY),
];
/// What was linked with release 0.1 looks for these in the prefix itself.
const EARLIER_NAMES: [&str; 4] = [SHARED_LIBRARY, STATIC_LIBRARY, "libferrocob.so", "libcob.so"];
/// Scripts for that release look for the copybooks in what `--libdir` and `--datadir` give.
const EARLIER_COPY_DIRECTORIES: [(&str, &str); 3] =
    [("copy", COPY_DIRECTORY), ("lib/copy", "../copy"), ("share/copy", "../copy")];

pub struct Installation {
    pub prefix: PathBuf,
    pub tenure: Tenure,
}

/// How far what is built may rely on the installation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tenure {
    /// A package that is there for every user.
    System,
    /// It lasts, but perhaps only its owner can read it. An executable carries the runtime instead.
    Personal,
    /// It may vanish, and then anyone could make it anew. Nothing records its path.
    Temporary,
}

impl Installation {
    pub fn find() -> Result<Installation> {
        let commands = commands().map_err(Failure::new)?;
        let packaged = commands.with_file_name(PACKAGED);
        if is_complete(&packaged) {
            let is_personal = [absolute("HOME"), Some(env::temp_dir()), Some("/tmp".into()), Some("/home".into())]
                .into_iter()
                .flatten()
                .any(|place| place.parent().is_some() && packaged.starts_with(place));
            return Ok(Installation {
                prefix: packaged,
                tenure: if is_personal { Tenure::Personal } else { Tenure::System },
            });
        }
        let mut hasher = DefaultHasher::new();
        (env!("RUNTIME_FINGERPRINT"), &commands).hash(&mut hasher);
        let name = format!("{}-{:016x}", env!("CARGO_PKG_VERSION"), hasher.finish());
        let lasting = [
            absolute("XDG_DATA_HOME").map(|data| data.join("ferrocob")),
            Some(packaged),
            absolute("HOME").map(|home| home.join(".local/share/ferrocob")),
        ];
        let temporary =
            std::iter::once_with(private_temporary_directory).flatten().map(|parent| (parent, Tenure::Temporary));
        let mut reasons = Vec::new();
        for (parent, tenure) in lasting.into_iter().flatten().map(|parent| (parent, Tenure::Personal)).chain(temporary)
        {
            let prefix = parent.join(&name);
            match if is_complete(&prefix) { Ok(()) } else { unpack_whole(&parent, &prefix, &commands) } {
                Ok(()) => return Ok(Installation { prefix, tenure }),
                Err(error) => reasons.push(format!("{}: {error}", parent.display())),
            }
        }
        Err(Failure::new(format_args!("no place for the runtime library; set XDG_DATA_HOME ({})", reasons.join("; "))))
    }

    pub fn library_directory(&self) -> PathBuf {
        self.prefix.join("lib")
    }

    pub fn include_directory(&self) -> PathBuf {
        self.prefix.join("include")
    }

    pub fn copy_directory(&self) -> PathBuf {
        self.prefix.join(COPY_DIRECTORY)
    }

    /// It is empty, since the dialects are built in. Build scripts test that it exists.
    pub fn config_directory(&self) -> PathBuf {
        self.prefix.join(CONFIG_DIRECTORY)
    }

    /// Where what is linked with the shared library is to look for it.
    pub fn run_path(&self) -> Option<PathBuf> {
        (self.tenure != Tenure::Temporary).then(|| self.library_directory())
    }
}

/// The directory of the running command.
pub fn commands() -> io::Result<PathBuf> {
    let mut path = env::current_exe()?;
    path.pop();
    Ok(path)
}

fn is_complete(prefix: &Path) -> bool {
    prefix.join("lib").join(SHARED_LIBRARY).exists()
}

fn absolute(variable: &str) -> Option<PathBuf> {
    env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute())
}

/// Code is linked from it, so it must be one that no other user can have written to.
fn private_temporary_directory() -> Option<PathBuf> {
    // SAFETY: it has no preconditions.
    let user = unsafe { libc::geteuid() };
    let directory = env::temp_dir().join(format!("ferrocob-{user}"));
    fs::DirBuilder::new().mode(0o755).create(&directory).ok();
    let found = fs::symlink_metadata(&directory).ok()?;
    (found.is_dir() && found.uid() == user && found.mode() & 0o022 == 0).then_some(directory)
}

/// Other compilers may be doing the same, so the prefix appears complete or not at all.
fn unpack_whole(parent: &Path, prefix: &Path, commands: &Path) -> io::Result<()> {
    fs::create_dir_all(parent)?;
    let staging = tempfile::Builder::new().permissions(fs::Permissions::from_mode(0o755)).tempdir_in(parent)?;
    unpack(staging.path(), commands)?;
    fs::rename(staging.path(), prefix).or_else(|error| if is_complete(prefix) { Ok(()) } else { Err(error) })
}

/// Writes the libraries, the headers and the copybooks. `bin` becomes a link to `commands`.
pub fn unpack(prefix: &Path, commands: &Path) -> io::Result<()> {
    // A library that is in use is replaced, not overwritten.
    let place = |folder: &str, name: &str| {
        let path = prefix.join(folder).join(name);
        fs::create_dir_all(path.parent().unwrap_or(prefix))?;
        fs::remove_file(&path).ok();
        io::Result::Ok(path)
    };
    LIBRARIES.iter().try_for_each(|(name, contents)| fs::write(place("lib", name)?, contents))?;
    HEADERS.iter().try_for_each(|(name, text)| fs::write(place("include", name)?, text))?;
    COPYBOOKS.iter().try_for_each(|(name, text)| fs::write(place(COPY_DIRECTORY, name)?, text))?;
    fs::create_dir_all(prefix.join(CONFIG_DIRECTORY))?;
    LIBRARY_NAMES.iter().try_for_each(|(name, library)| symlink(library, place("lib", name)?))?;
    EARLIER_NAMES.iter().try_for_each(|name| symlink(Path::new("lib").join(name), place("", name)?))?;
    let folders = EARLIER_COPY_DIRECTORIES.map(|(name, target)| (name, Path::new(target)));
    let mut absent = folders.into_iter().chain([("bin", commands)]).filter(|(name, _)| !prefix.join(name).exists());
    absent.try_for_each(|(name, target)| symlink(target, place("", name)?))
}
