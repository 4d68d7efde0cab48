//! Where on disk a called program is sought.

use std::path::PathBuf;

use ferrocob_abi::program::flag;
use ferrocob_files::name::verbatim;
use ferrocob_os::environment;
use ferrocob_os::raw::lossy;
use ferrocob_state::program::Program;
use ferrocob_state::thread::Thread;
use ferrocob_state::{config, error};

use crate::loader;

/// Micro Focus's kinds of executable file, in its order. Here each holds a native module.
const MICRO_FOCUS_EXTENSIONS: [&str; 5] = [".so", ".int", ".gnt", ".lbr", ""];
/// The order under the run-time switch `+I1`.
const INTERMEDIATE_FIRST: [&str; 5] = [".int", ".so", ".gnt", ".lbr", ""];

/// The files that may hold a program: each name in each directory, in order.
pub struct Search {
    directories: Vec<PathBuf>,
    names: Vec<Vec<u8>>,
}

impl Search {
    pub fn new(called: &[u8], caller: Option<Program>) -> Search {
        let micro_focus = caller.filter(|caller| caller.has(flag::MICRO_FOCUS_CALLS));
        let called = expand_variable(called);
        let (directory, name) = split_directory(&called);
        let directories = match (directory, micro_focus) {
            (Some(directory), _) => vec![verbatim(directory)],
            (None, Some(caller)) => micro_focus_directories(caller),
            (None, None) => library_path(),
        };
        let extensions: &[&str] = match micro_focus {
            _ if program_name(name) != name => &[""],
            Some(_) if has_switch("+I1") => &INTERMEDIATE_FIRST,
            Some(_) => &MICRO_FOCUS_EXTENSIONS,
            None => &[".so"],
        };
        Search {
            directories,
            names: extensions.iter().map(|extension| [name, extension.as_bytes()].concat()).collect(),
        }
    }

    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let paths =
            self.directories.iter().flat_map(|directory| self.names.iter().map(|name| directory.join(verbatim(name))));
        paths.filter(|path| path.is_file())
    }

    /// For a message.
    pub fn describe(&self) -> String {
        let names: Vec<_> = self.names.iter().map(|name| lossy(name)).collect();
        let directories: Vec<_> = self.directories.iter().map(|directory| directory.display().to_string()).collect();
        format!("looked for {} in {}", names.join(", "), directories.join(", "))
    }
}

/// The file for an entry of COB_PRE_LOAD.
fn preloaded(name: &[u8]) -> Option<PathBuf> {
    Search::new(name, None).files().next().or_else(|| Some(verbatim(name)).filter(|path| path.is_file()))
}

/// A called name without its directory and extension.
pub fn program_name(called: &[u8]) -> &[u8] {
    let name = split_directory(called).1;
    MICRO_FOCUS_EXTENSIONS.iter().find_map(|extension| name.strip_suffix(extension.as_bytes())).unwrap_or(name)
}

/// Whether COBSW has one of Micro Focus's run-time switches.
pub fn has_switch(switch: &str) -> bool {
    environment::get(b"COBSW").is_some_and(|switches| lossy(&switches).contains(switch))
}

fn split_directory(called: &[u8]) -> (Option<&[u8]>, &[u8]) {
    match called.iter().rposition(|byte| matches!(byte, b'/' | b'\\')) {
        Some(slash) => (Some(&called[..slash.max(1)]), &called[slash + 1..]),
        None => (None, called),
    }
}

/// Replaces `$NAME` at the start of a path.
fn expand_variable(called: &[u8]) -> Vec<u8> {
    let (first, rest) = called.split_at(called.iter().position(|&byte| byte == b'/').unwrap_or(called.len()));
    let value = first.strip_prefix(b"$").and_then(environment::get);
    [value.as_deref().unwrap_or(first), rest].concat()
}

/// COB_LIBRARY_PATH, after the current directory and that of the main program, unless it gives those a place.
fn library_path() -> Vec<PathBuf> {
    let setting = config::LIBRARY_PATH.text().unwrap_or_default();
    let listed: Vec<_> =
        setting.split(|&byte| byte == b':').filter(|directory| !directory.is_empty()).map(verbatim).collect();
    let current = std::env::current_dir().ok();
    let main = Thread::current().activations().last().and_then(|(program, _)| directory_of(program));
    let main = main.filter(|main| Some(main) != current.as_ref());
    let implied = [PathBuf::from(".")].into_iter().chain(main).filter(|directory| !listed.contains(directory));
    implied.chain(listed.iter().cloned()).collect()
}

fn directory_of(program: Program) -> Option<PathBuf> {
    Some(loader::file_of(program)?.parent()?.to_owned())
}

/// The caller's own directory, then COBDIR, in which an empty entry is the current directory.
fn micro_focus_directories(caller: Program) -> Vec<PathBuf> {
    let cobdir = environment::get(b"COBDIR");
    let entries = cobdir.iter().flat_map(|cobdir| cobdir.split(|&byte| byte == b':'));
    let listed = entries.map(|entry| verbatim(if entry.is_empty() { b"." } else { entry }));
    directory_of(caller).into_iter().chain(listed).chain(library_path()).collect()
}

/// Loads the modules of COB_PRE_LOAD.
pub fn preload() {
    let Some(names) = config::PRE_LOAD.text() else { return };
    for name in names.split(|&byte| byte == b':').filter(|name| !name.is_empty()) {
        let outcome =
            preloaded(name).ok_or_else(|| "it was not found".to_owned()).and_then(|path| loader::load(&path, &[]));
        if let Err(reason) = outcome {
            error::warn(format_args!("preloading of '{}' failed: {reason}", lossy(name)));
        }
    }
}
