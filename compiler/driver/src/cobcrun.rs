//! `cobcrun`: runs a module as the main program.

use std::env;
use std::ffi::{CString, OsStr, OsString, c_char};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::process::ExitCode;

use clap::Parser;
use libloading::os::unix::{Library, RTLD_GLOBAL, RTLD_LAZY};

use crate::failure::{self, Failure, Result};
use crate::installation::{Installation, SHARED_LIBRARY};
use crate::options::spelling;
use crate::{information, output};

/// Runs a COBOL module.
#[derive(Parser)]
#[command(name = "cobcrun", args_override_self = true)]
struct Arguments {
    /// Show the version
    #[arg(short = 'V', long)]
    version: bool,
    /// Show only the level of GnuCOBOL that is matched
    #[arg(long)]
    dumpversion: bool,
    /// Show the version and where the runtime is
    #[arg(short, long)]
    info: bool,
    #[arg(short, long, hide = true)]
    verbose: bool,
    #[arg(short = 'q', long, hide = true)]
    brief: bool,
    /// Read the run-time configuration from a file
    #[arg(short, long, value_name = "FILE")]
    config: Option<OsString>,
    /// Show each run-time setting and where it comes from
    #[arg(short, long, alias = "runtime-conf", alias = "runtime-env")]
    runtime_config: bool,
    /// Search a directory first, and load a module before the program: DIRECTORY/, MODULE or DIRECTORY/MODULE
    #[arg(short = 'M', long)]
    module: Vec<OsString>,
    /// The program, then its arguments
    #[arg(trailing_var_arg = true, value_name = "PROGRAM")]
    words: Vec<OsString>,
}

pub fn main() -> ExitCode {
    failure::conclude("cobcrun", spelling::parse(env::args_os(), true).and_then(run))
}

fn run(arguments: Arguments) -> Result<ExitCode> {
    if arguments.dumpversion {
        return output::print(format!("{}\n", information::GNUCOBOL_LEVEL)).map(|()| ExitCode::SUCCESS);
    }
    if arguments.version || arguments.info {
        output::print(
            information::version("cobcrun") + &if arguments.info { information::build()? } else { String::new() },
        )?;
        return Ok(ExitCode::SUCCESS);
    }
    if let Some(file) = &arguments.config {
        set_variable("COB_RUNTIME_CONFIG", file);
    }
    for module in arguments.module.iter().map(|module| module.as_bytes()) {
        if module.is_empty() {
            eprintln!("invalid module argument ''");
            return Err(Failure::Reported);
        }
        let (directory, name) =
            module.split_at(module.iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1));
        prepend("COB_LIBRARY_PATH", directory);
        prepend("COB_PRE_LOAD", name);
    }
    let path = Installation::find()?.library_directory().join(SHARED_LIBRARY);
    let words: Vec<_> = arguments.words.into_iter().filter_map(|word| CString::new(word.into_vec()).ok()).collect();
    let argv: Vec<_> = words.iter().map(|word| word.as_ptr()).chain([std::ptr::null()]).collect();
    // SAFETY: the library is our runtime, which defines these two functions so.
    unsafe {
        let runtime = Library::open(Some(&path), RTLD_LAZY | RTLD_GLOBAL).map_err(Failure::at(&path))?;
        if arguments.runtime_config {
            runtime.get::<extern "C" fn()>("ferrocob_show_configuration").map_err(Failure::at(&path))?();
        }
        if words.is_empty() {
            let missing = || Failure::new("missing PROGRAM name; try 'cobcrun --help'");
            return arguments.runtime_config.then_some(ExitCode::SUCCESS).ok_or_else(missing);
        }
        // Rust's start-up has claimed these, and the runtime leaves a claimed signal alone.
        for signal in [libc::SIGPIPE, libc::SIGSEGV, libc::SIGBUS] {
            libc::signal(signal, libc::SIG_DFL);
        }
        let run = runtime.get::<extern "C" fn(i32, *const *const c_char) -> !>("ferrocob_run_module");
        run.map_err(Failure::at(&path))?(words.len() as i32, argv.as_ptr())
    }
}

fn prepend(variable: &str, entry: &[u8]) {
    if !entry.is_empty() {
        let entries: Vec<_> =
            [entry.to_vec()].into_iter().chain(env::var_os(variable).map(OsString::into_vec)).collect();
        set_variable(variable, OsStr::from_bytes(&entries.join(&b':')));
    }
}

fn set_variable(name: &str, value: &OsStr) {
    // SAFETY: the process has no other thread yet.
    unsafe { env::set_var(name, value) };
}
