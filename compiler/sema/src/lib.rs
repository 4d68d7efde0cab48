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
mod dynamic;
mod emitter;
mod environment;
mod file_operation;
mod lint;
mod message;
pub mod model;
mod name;
mod operand;
mod options;
mod program;
mod report;
mod screen;
mod statement;
mod trace;

use ferrocob_source::{Diagnostic, Source};
use ferrocob_syntax::ast;

pub use message::MESSAGES;
pub use options::{Options, Section};

pub fn check(programs: Vec<ast::Program>, source: &Source, options: &Options) -> (model::Unit, Vec<Diagnostic>) {
    let mut checker = statement::StatementChecker::new(source, options);
    program::source_file(&mut checker, programs);
    (std::mem::take(&mut checker.unit), checker.diagnostics.take())
}
