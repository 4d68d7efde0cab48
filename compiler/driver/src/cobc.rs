//! `cobc`: the compiler.

use std::env;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, ExitCode};

use crate::failure::{self, Failure, Result};
use crate::options::{Goal, Options, help, spelling};
use crate::{build, information, lists, output, toolchain};

pub fn main() -> ExitCode {
    failure::conclude(
        "cobc",
        spelling::parse(env::args_os(), false).and_then(Options::new).and_then(|options| run(&options)),
    )
}

fn run(options: &Options) -> Result<ExitCode> {
    // A tool that asks for JSON reads standard error, and expects nothing else there.
    for option in options.warnings.unknown.iter().filter(|_| !options.flags.style.is_json) {
        eprintln!("cobc: warning: unknown warning option '-W{option}'");
    }
    if let Some(answer) = answer(options)? {
        return output::print(answer).map(|()| ExitCode::SUCCESS);
    }
    let arguments = &options.arguments;
    if arguments.inputs.is_empty() {
        return Err(Failure::new("no input files"));
    }
    let built = build::build(options)?;
    match built.filter(|_| (arguments.run || arguments.job.is_some()) && !arguments.dry_run) {
        Some(program) => run_job(&program, options),
        None => Ok(ExitCode::SUCCESS),
    }
}

/// What the options ask to be told, in place of compiling.
fn answer(options: &Options) -> Result<Option<String>> {
    let arguments = &options.arguments;
    let mut text = if arguments.help { help::text() } else { String::new() };
    if arguments.version || arguments.info || (arguments.verbose > 0 && arguments.inputs.is_empty()) {
        text += &information::version("cobc");
    }
    if arguments.info {
        text += &information::build()?;
    }
    if arguments.dumpversion {
        text += &format!("{}\n", information::GNUCOBOL_LEVEL);
    }
    text.extend(options.lists().map(|list| lists::list(list, &options.source.dialect)));
    Ok(Some(text).filter(|text| !text.is_empty()))
}

/// `-j`: runs what was built, and ends with its status.
fn run_job(built: &Path, options: &Options) -> Result<ExitCode> {
    let path = Path::new(".").join(built);
    let mut command = Command::new(&path);
    if options.goal != Goal::Executable {
        command = Command::new(env::current_exe().map_err(Failure::new)?.with_file_name("cobcrun"));
        command.arg(path.with_extension(""));
    }
    command.args(options.arguments.job.iter().flat_map(|job| toolchain::words(&job.to_string_lossy())));
    let status = command.status().map_err(Failure::at(&path))?;
    Ok(ExitCode::from(status.code().or(status.signal().map(|signal| 128 + signal)).unwrap_or(1) as u8))
}
