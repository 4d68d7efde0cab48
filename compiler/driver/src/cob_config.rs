//! `cob-config`: the flags with which a C compiler uses the runtime.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use crate::failure::{self, Failure, Result};
use crate::information::GNUCOBOL_LEVEL;
use crate::installation::{self, Installation};
use crate::output;

/// Prints what a C compiler needs to build against the COBOL runtime.
#[derive(Parser)]
#[command(name = "cob-config", arg_required_else_help = true)]
struct Arguments {
    /// The flags for compiling with libcob.h
    #[arg(long)]
    cflags: bool,
    /// The flags for linking with the runtime
    #[arg(long)]
    libs: bool,
    /// The level of GnuCOBOL that is matched
    #[arg(long)]
    version: bool,
    /// The directory above that of the commands
    #[arg(long, visible_alias = "exec-prefix")]
    prefix: bool,
    /// The directory of the commands
    #[arg(long)]
    bindir: bool,
    /// The directory of the libraries, and of `copy` with the standard copybooks
    #[arg(long, visible_alias = "datadir")]
    libdir: bool,
    /// The directory of libcob.h
    #[arg(long)]
    includedir: bool,
    /// The directory of the manual pages
    #[arg(long)]
    mandir: bool,
    /// Write the libraries, the header and the copybooks to a directory, as a package needs them in lib/ferrocob
    #[arg(long, value_name = "DIRECTORY")]
    unpack: Option<PathBuf>,
}

pub fn main() -> ExitCode {
    failure::conclude("cob-config", run(&Arguments::parse()))
}

fn run(arguments: &Arguments) -> Result<ExitCode> {
    if let Some(directory) = &arguments.unpack {
        return installation::unpack(directory).map(|()| ExitCode::SUCCESS).map_err(Failure::at(directory));
    }
    let installation = Installation::find()?;
    let prefix = installation::prefix().unwrap_or_default();
    let libraries = installation.directory.display();
    let headers = installation.include_directory();
    let commands = std::env::current_exe().map_err(Failure::new)?.with_file_name("");
    let answers = [
        (arguments.version, GNUCOBOL_LEVEL.to_owned()),
        (arguments.prefix, prefix.display().to_string()),
        (arguments.bindir, commands.components().as_path().display().to_string()),
        (arguments.libdir, libraries.to_string()),
        (arguments.includedir, headers.display().to_string()),
        (arguments.mandir, prefix.join("share/man").display().to_string()),
        (arguments.cflags, format!("-I{}", headers.display())),
        (arguments.libs, format!("-L{libraries} -Wl,-rpath,{libraries} -Wl,--export-dynamic -lferrocob")),
    ];
    output::print(
        answers.into_iter().filter(|(is_asked, _)| *is_asked).map(|(_, answer)| answer + "\n").collect::<String>(),
    )?;
    Ok(ExitCode::SUCCESS)
}
