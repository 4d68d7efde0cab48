//! The kinds of warning, which `-W` options turn on and off.

/// The least that a user must ask for to be shown a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WarningLevel {
    Default,
    /// `-Wall`.
    All,
    /// `-Wextra`.
    Extra,
}

macro_rules! warnings {
    ($($variant:ident $name:literal $level:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Warning {
            $($variant,)*
        }

        impl Warning {
            pub const ALL: &[Warning] = &[$(Warning::$variant,)*];

            /// What follows `-W`.
            pub fn name(self) -> &'static str {
                [$($name,)*][self as usize]
            }

            pub fn level(self) -> WarningLevel {
                [$(WarningLevel::$level,)*][self as usize]
            }
        }
    };
}

warnings! {
    Others "others" Default,
    Dialect "dialect" Default,
    Pending "pending" Default,
    Unfinished "unfinished" Default,
    IgnoredError "ignored-error" Default,
    Corresponding "corresponding" Default,
    GoToSection "goto-section" Default,
    SuspiciousPerformThru "suspicious-perform-thru" Default,
    Unsupported "unsupported" Default,
    CallMismatch "call-mismatch" Default,
    Additional "additional" All,
    Archaic "archaic" All,
    Obsolete "obsolete" All,
    Redefinition "redefinition" All,
    Truncate "truncate" All,
    Overlap "overlap" All,
    Parentheses "parentheses" All,
    Typing "typing" All,
    InitialValue "initial-value" All,
    Prototypes "prototypes" All,
    ConstantExpression "constant-expression" All,
    GoToDifferentSection "goto-different-section" All,
    DanglingText "dangling-text" Extra,
    PossibleTruncate "possible-truncate" Extra,
    PossibleOverlap "possible-overlap" Extra,
    StrictTyping "strict-typing" Extra,
    Unreachable "unreachable" Extra,
    Linkage "linkage" Extra,
    ImplicitDefine "implicit-define" Extra,
    CallParams "call-params" Extra,
    LargerRecordRedefines "larger-01-redefines" Extra,
}
