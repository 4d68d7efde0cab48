//! What the command line says to this stage.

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
    /// The module may be optimized together with others, whose programs it could then call directly.
    pub may_be_merged: bool,
    pub implicit_init: bool,
    /// `-debug` and `-fsource-location`: run-time errors and exceptions know their statement.
    pub locations: bool,
    /// `-g`: each paragraph is a function, and the module describes its data.
    pub debug_info: bool,
    /// `-ftrace`: entries, exits, sections and paragraphs.
    pub traces_procedures: bool,
    /// As FUNCTION WHEN-COMPILED gives it: 21 characters.
    pub compiled: String,
}
