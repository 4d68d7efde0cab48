//! Why a command could not do its work.

use std::fmt::Display;
use std::path::Path;
use std::process::ExitCode;

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    Message(String),
    /// The user has been told already, by diagnostics or by another program.
    Reported,
    /// The same, and `-fmax-errors` has cut the diagnostics short.
    TooManyErrors,
}

impl Failure {
    pub fn new(message: impl Display) -> Self {
        Self::Message(message.to_string())
    }

    /// For `map_err`: an error about a file.
    pub fn at<E: Display>(path: &Path) -> impl FnOnce(E) -> Self {
        move |error| Self::Message(format!("{}: {error}", ferrocob_files::shown_name(path).display()))
    }

    pub fn report(&self, command: &str) {
        if let Self::Message(message) = self {
            eprintln!("{command}: error: {message}");
        }
    }
}

/// The exit status of a command.
pub fn conclude(command: &str, result: Result<ExitCode>) -> ExitCode {
    result.unwrap_or_else(|failure| {
        failure.report(command);
        // GnuCOBOL's status for a compilation that it gives up.
        if let Failure::TooManyErrors = failure { ExitCode::from(97) } else { ExitCode::FAILURE }
    })
}
