//! Which run-time checks and directives apply to each statement.

use ferrocob_source::{CallRules, Dialect, Span, SubscriptCheck, SwitchKind};

use crate::Options;
use crate::checker::Checker;
use crate::model::Checks;

pub struct Directives {
    pub checks: Checks,
    pub static_calls: bool,
    /// How many of the source's switches have been passed.
    passed: usize,
}

impl Directives {
    pub fn new(dialect: &Dialect, options: &Options) -> Directives {
        let checks = Checks {
            subscripts_follow_depending: dialect.subscript_check == SubscriptCheck::Full,
            zero_length_allowed: dialect.ref_mod_zero_length,
            ..Checks::default()
        };
        let mut directives = Directives { checks, static_calls: false, passed: 0 };
        directives.turn("EC-ALL", options.debug);
        // ACUCOBOL always checks the arguments of a CALL.
        directives.checks.linkage |= dialect.call_rules == CallRules::Acu;
        options.exception_checks.iter().for_each(|(name, on)| directives.turn(name, *on));
        directives.checks.numeric &= !dialect.space_is_zero;
        directives
    }

    fn turn(&mut self, family: &str, on: bool) {
        let Checks { subscripts, modification, depending, numeric, linkage, .. } = &mut self.checks;
        let members: [(&mut bool, &[&str]); 5] = [
            (subscripts, &["EC-BOUND-SUBSCRIPT"]),
            (modification, &["EC-BOUND-REF-MOD"]),
            (depending, &["EC-BOUND-ODO"]),
            (numeric, &["EC-DATA-INCOMPATIBLE"]),
            (linkage, &["EC-DATA-PTR-NULL", "EC-PROGRAM-ARG-OMITTED", "EC-PROGRAM-ARG-MISMATCH"]),
        ];
        for (check, names) in members {
            if family == "EC-ALL" || names.iter().any(|name| name.starts_with(family)) {
                *check = on;
            }
        }
    }
}

impl Checker<'_> {
    /// Obeys the directives that come before a statement.
    pub fn advance_to(&mut self, span: Span) {
        let source = self.source;
        let directives = &mut self.directives;
        while let Some(switch) = source.switches.get(directives.passed)
            && source.map.precedes(switch.span, span)
        {
            match &switch.kind {
                SwitchKind::Checking { exception, on } => directives.turn(exception, *on),
                SwitchKind::StaticCalls(on) => directives.static_calls = *on,
                SwitchKind::ZeroLengthReferences(on) => directives.checks.zero_length_allowed = *on,
            }
            directives.passed += 1;
        }
    }
}
