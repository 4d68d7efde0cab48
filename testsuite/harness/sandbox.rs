//! A temporary directory in which commands find the compiler under test and none of the user's COBOL settings.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, io, iter};

use tempfile::TempDir;

/// Only there to end a test that hangs.
const TIME_LIMIT: &str = "300s";

/// A way to compile a program: a name, and the flags.
pub type Build = (&'static str, &'static [&'static str]);

/// All of these must give the same results.
pub const BUILDS: [Build; 3] = [("plain", &[]), ("optimized", &["-O2"]), ("generic", &["--generic-ops"])];

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> io::Result<Sandbox> {
        tempfile::tempdir().map(Sandbox)
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn command(&self, program: &str) -> Command {
        let commands = Path::new(env!("CARGO_BIN_EXE_cobc")).with_file_name("");
        let inherited = env::var_os("PATH").unwrap_or_default();
        let path = env::join_paths(iter::once(commands).chain(env::split_paths(&inherited)));
        let mut command = Command::new("timeout");
        command.args(["--kill-after=5s", TIME_LIMIT, program]).current_dir(self.path()).stdin(Stdio::null());
        for (name, _) in env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"COB")) {
            command.env_remove(name);
        }
        command.env("PATH", path.expect("the target directory has a colon in its name")).env("LC_ALL", "C");
        // A dump shows when its program was compiled.
        command.env("SOURCE_DATE_EPOCH", "1000000000");
        command.env("XDG_DATA_HOME", env!("CARGO_TARGET_TMPDIR"));
        command
    }
}
