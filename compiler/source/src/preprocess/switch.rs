//! What directives tell the later stages.

use crate::Span;

/// A directive that changes how the statements after it are compiled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Switch {
    pub span: Span,
    pub kind: SwitchKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SwitchKind {
    /// `>>TURN`, for one exception name or family such as `EC-BOUND`.
    Checking { exception: String, on: bool },
    /// `>>CALL-CONVENTION`: whether literal CALLs are linked statically.
    StaticCalls(bool),
    /// `>>REF-MOD-ZERO-LENGTH`
    ZeroLengthReferences(bool),
}
