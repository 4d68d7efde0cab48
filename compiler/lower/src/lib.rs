//! A checked program to IR. This is the last stage that knows COBOL's verbs.
//!
//! Each operation has two forms that give the same bytes: inline code for the formats that are known here, and a call
//! that hands descriptors to the runtime. Nothing in this crate can fail.

mod allocation;
mod arithmetic;
mod check;
mod condition;
mod constant;
mod entry;
mod function;
mod operand;
mod outline;
mod procedure;
mod range;
mod reference;
mod region;
mod statement;
mod text;
mod unit;

use ferrocob_ir::Module;
use ferrocob_sema::model::Unit;
use ferrocob_source::SourceMap;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `-x`: the module gets a `main` that runs its first program.
    pub main: bool,
    /// `--generic-ops`: arithmetic, comparison and MOVE all go through the runtime.
    pub generic_ops: bool,
    /// `-freentrant`. Programs that follow ACUCOBOL's calling rules always are.
    pub reentrant: bool,
    /// `-fstatic-call`.
    pub static_call: bool,
    /// The names given with `-K`.
    pub static_names: Vec<String>,
    pub implicit_init: bool,
    /// `-debug` and `-fsource-location`: run-time errors and exceptions know their statement.
    pub locations: bool,
    /// `-g`: each paragraph is a function, and the module describes its data.
    pub debug_info: bool,
    pub trace: Trace,
    /// As FUNCTION WHEN-COMPILED gives it: 21 characters.
    pub compiled: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trace {
    #[default]
    Nothing,
    /// `-ftrace`.
    Procedures,
    /// `-ftraceall`.
    Statements,
}

pub fn lower(unit: &Unit, sources: &SourceMap, options: &Options) -> Module {
    // Noting a size error that no phrase handles slows every store, so it is done only where the program can tell.
    let lowered = unit::Lowering::run(unit, sources, options, options.locations);
    if lowered.asks_for_exceptions && !options.locations {
        return unit::Lowering::run(unit, sources, options, true).module;
    }
    lowered.module
}
