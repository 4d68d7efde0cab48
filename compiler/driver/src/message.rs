//! The text of the messages about what is linked.

use ferrocob_source::{Template, messages};

/// Every message about a COBOL source that `cobc` can give, with the labels and help that go with them.
pub fn templates() -> impl Iterator<Item = &'static Template> {
    let stages =
        [ferrocob_source::MESSAGES, ferrocob_syntax::MESSAGES, ferrocob_sema::MESSAGES, &[LinkMessage::TEMPLATES]];
    stages.into_iter().flatten().copied().flatten()
}

messages! {
    /// A CALL that does not match the entry point that it is linked with.
    pub enum LinkMessage {
        MissingArgument { number: usize, callee: String } => "argument {number} of CALL \"{callee}\" is missing",
        OmittedNotOptional { number: usize, callee: String, parameter: String } =>
            "argument {number} of CALL \"{callee}\" is OMITTED, but {parameter} is not OPTIONAL",
        ShortArgument { number: usize, callee: String, name: String, given: usize, parameter: String, wanted: usize } =>
            "argument {number} of CALL \"{callee}\", {name}, has {given} bytes, but {parameter} has {wanted}",
        WrongPassing { number: usize, callee: String, name: String, given: Mode, parameter: String, taken: Mode } =>
            "argument {number} of CALL \"{callee}\", {name}, is passed {given}, but {parameter} is taken {taken}",
        ParameterHere { callee: String, parameter: String } => "{callee} takes {parameter} here",
    }
}

/// Such as `BY REFERENCE`.
type Mode = &'static str;
