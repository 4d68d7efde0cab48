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

impl Warning {
    /// A plain `-Werror` leaves these as warnings: GnuCOBOL 3.2 does not give them where they are given here, or
    /// release 0.1 did not, and builds that pass with either must go on passing.
    pub fn is_advice(self) -> bool {
        use Warning::*;
        matches!(self, CallMismatch | Parentheses | Linkage | MissingNewline | Terminator)
    }

    /// The warning whose option controls this one too.
    pub fn group(self) -> Warning {
        if self == Warning::ConstantNumericLiterals { Warning::ConstantExpression } else { self }
    }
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
    MissingNewline "missing-newline" Default,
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
    ConstantNumericLiterals "constant-numlit-expression" All,
    GoToDifferentSection "goto-different-section" All,
    DanglingText "dangling-text" Extra,
    Terminator "terminator" Extra,
    PossibleTruncate "possible-truncate" Extra,
    PossibleOverlap "possible-overlap" Extra,
    StrictTyping "strict-typing" Extra,
    Unreachable "unreachable" Extra,
    Linkage "linkage" Extra,
    ImplicitDefine "implicit-define" Extra,
    CallParams "call-params" Extra,
    LargerRecordRedefines "larger-01-redefines" Extra,
}
