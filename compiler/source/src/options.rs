use std::path::PathBuf;

use crate::Dialect;

/// What the command line and the environment say about reading source.
#[derive(Clone, Debug, Default)]
pub struct SourceOptions {
    pub dialect: Dialect,
    /// Where to look for copybooks after the current directory: `-I`, then `COB_COPY_DIR` and `COBCPY`.
    pub copy_paths: Vec<PathBuf>,
    /// The values of `-ext`, without a dot. They are tried before the usual extensions.
    pub copy_extensions: Vec<String>,
    /// The values of `-D`: `NAME` or `NAME=value`.
    pub defines: Vec<String>,
    /// The values of `--copy`, which are read before the source.
    pub first_copybooks: Vec<String>,
    /// `-MG`: a copybook that cannot be found is taken as empty.
    pub allows_missing_copybooks: bool,
    /// Copybooks that come with the compiler, by file name. They are tried last.
    pub built_in_copybooks: &'static [(&'static str, &'static str)],
    /// Whether the output is an executable, for `>>IF EXECUTABLE IS SET`.
    pub executable: bool,
    /// Whether run-time checks are on, for `>>IF DEBUG IS SET`.
    pub debug: bool,
    /// `-fec=NAME` and `-fno-ec=NAME` in order, which apply after `debug`: an upper-case name with its `EC-`.
    pub exception_checks: Vec<(String, bool)>,
}
