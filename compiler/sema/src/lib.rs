//! Syntax tree to a checked program.
//!
//! [`check`] resolves every name, lays out every record and reports every mistake that the parser could not see. A
//! function that gives `None` has reported why, and checking goes on with the next entry or statement. The [`model`]
//! that comes out is fit to compile only if no diagnostic is an error.
//!
//! The state of checking comes in layers. Each owns one part and dereferences to the layer below, as in rustc's type
//! checker. A check is a function that takes the lowest layer it needs, so its signature bounds what it can touch.
//!
//! | Layer | Adds |
//! |---|---|
//! | `Context` | The dialect, the unit that is being built, and diagnostics. A shared reference can read and report. |
//! | `Resolver` | The names of data, files, procedures and prototypes |
//! | `OperandChecker` | Identifiers, expressions and conditions, which may contain each other |
//! | `DataChecker` | The declaration and layout of records |
//! | `Emitter` | The statements made so far |
//! | `StatementChecker` | Nested statements and their exits; and the reports, screens and alterations, which it lends to their own modules |

mod context;
mod data;
mod debugging;
mod dump;
mod emitter;
mod environment;
mod lint;
mod message;
pub mod model;
mod name;
mod operand;
mod program;
mod report;
mod screen;
mod statement;

use ferrocob_source::{Diagnostic, Source};
use ferrocob_syntax::ast;

pub use context::Section;
pub use message::MESSAGES;

/// What the command line says to this stage, beyond the dialect.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `-debug`: every run-time check is on.
    pub debug: bool,
    /// `-fec` and `-fno-ec`, in order.
    pub exception_checks: Vec<(String, bool)>,
    /// `-fdump`: the sections whose data a run-time error shows.
    pub dumped: Vec<Section>,
    /// The first program is that of an executable.
    pub main: bool,
    /// The name of a program that has no PROGRAM-ID.
    pub file_stem: String,
    /// As FUNCTION WHEN-COMPILED gives it.
    pub compiled: String,
}

pub fn check(programs: Vec<ast::Program>, source: &Source, options: &Options) -> (model::Unit, Vec<Diagnostic>) {
    let mut checker = statement::StatementChecker::new(source, options);
    program::source_file(&mut checker, programs);
    (std::mem::take(&mut checker.unit), checker.diagnostics.take())
}
