//! Syntax tree to a checked program.
//!
//! [`check`] resolves every name, lays out every record and reports every mistake that the parser could not see. A
//! function that gives `None` has reported why, and checking goes on with the next entry or statement. The [`model`]
//! that comes out is fit to compile only if no diagnostic is an error.

mod category;
mod checker;
mod checks;
mod condition;
mod constant;
mod data;
mod debugging;
mod dump;
mod environment;
mod expression;
mod function;
mod intermediate;
mod lint;
mod message;
pub mod model;
mod name;
mod procedure;
mod program;
mod reference;
mod report;
mod rewrite;
mod screen;
mod signature;
mod statement;

use ferrocob_source::{Diagnostic, Source};
use ferrocob_syntax::ast;

pub use data::Section;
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
    let mut checker = checker::Checker::new(source, options);
    checker.source_file(programs);
    (checker.unit, checker.diagnostics)
}
