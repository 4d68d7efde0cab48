//! `cob-config`: the flags with which a C compiler uses the runtime.

use std::path::{Path, PathBuf};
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
    /// The directory that has the runtime's `include` and `lib`
    #[arg(long, visible_alias = "exec-prefix")]
    prefix: bool,
    /// The directory of the commands
    #[arg(long)]
    bindir: bool,
    /// The directory of the libraries
    #[arg(long)]
    libdir: bool,
    /// The directory that has `gnucobol/copy`, with the standard copybooks
    #[arg(long, visible_alias = "datarootdir")]
    datadir: bool,
    /// The directory of libcob.h
    #[arg(long)]
    includedir: bool,
    /// The directory of the manual pages
    #[arg(long)]
    mandir: bool,
    /// Write the libraries, the headers and the copybooks to a directory, as a package needs them in lib/ferrocob
    #[arg(long, value_name = "DIRECTORY")]
    unpack: Option<PathBuf>,
}

pub fn main() -> ExitCode {
    failure::conclude("cob-config", run(&Arguments::parse()))
}

fn run(arguments: &Arguments) -> Result<ExitCode> {
    if let Some(directory) = &arguments.unpack {
        return installation::unpack(directory, Path::new("../../bin"))
            .map(|()| ExitCode::SUCCESS)
            .map_err(Failure::at(directory));
    }
    let installation = Installation::find()?;
    let commands = installation::commands().map_err(Failure::new)?;
    let shown = |path: &Path| path.display().to_string();
    let libraries = shown(&installation.library_directory());
    let headers = shown(&installation.include_directory());
    let run_path = installation.run_path().map(|path| format!(" -Wl,-rpath,{}", path.display()));
    if arguments.libs && run_path.is_none() {
        eprintln!(
            "cob-config: warning: the runtime is in a temporary directory, which no program will search; set XDG_DATA_HOME"
        );
    }
    let answers = [
        (arguments.version, GNUCOBOL_LEVEL.to_owned()),
        (arguments.prefix, shown(&installation.prefix)),
        (arguments.bindir, shown(&commands)),
        (arguments.libdir, libraries.clone()),
        (arguments.datadir, shown(&installation.prefix.join("share"))),
        (arguments.includedir, headers.clone()),
        (arguments.mandir, shown(&commands.with_file_name("share/man"))),
        (arguments.cflags, format!("-I{headers}")),
        (arguments.libs, format!("-L{libraries}{} -Wl,--export-dynamic -lferrocob", run_path.unwrap_or_default())),
    ];
    output::print(
        answers.into_iter().filter(|(is_asked, _)| *is_asked).map(|(_, answer)| answer + "\n").collect::<String>(),
    )?;
    Ok(ExitCode::SUCCESS)
}
