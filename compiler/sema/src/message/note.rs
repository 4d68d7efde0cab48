//! Labels and help.

use ferrocob_source::messages;

messages! {
    /// Labels and help that go with other messages.
    pub enum Note {
        InConstruct { what: &'static str } => "in this {what}",
        AlsoDefinedHere => "it is defined here too",
        ComplexOdoAllows => "-fcomplex-odo allows it",
        FunctionInDefaultDialect { dialect: String } => "-std={dialect} lacks it; -std=default has it",
        NameFunctionInRepository => "a function of your own must be named in the REPOSITORY paragraph",
        FirstDefinedAs { kind: &'static str } => "here it is {kind}",
        Candidate { name: String, path: String } => "it could be {name}{path}",
        Qualify => "qualify it with OF and the name of a group",
        NotWithinQualifier { word: String } => "there is a {word}, but not within that",
        NotGlobal => "a containing program defines it, but not as GLOBAL",
        IsProcedure => "this is the name of a procedure",
        PeriodBeforeParagraph => "if this starts a paragraph, the sentence before it needs a period",
        DidYouMean { name: String } => "did you mean {name}?",
        StartsHere => "it starts here",
        DefinedHere => "it is defined here",
        CandidateProcedure => "this is one",
        ProgramStartsHere { name: String } => "{name} starts here",
        ParameterHere => "the parameter is described here",
    }
}
