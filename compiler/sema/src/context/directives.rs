//! Which run-time checks and directives apply to each statement.

use ferrocob_source::{Dialect, Source, Span, SubscriptCheck, SwitchKind};

use crate::model::Checks;
use crate::options::Options;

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
        directives.checks.linkage |= dialect.call_rules.always_checks_arguments();
        options.exception_checks.iter().for_each(|(name, on)| directives.turn(name, *on));
        directives.checks.numeric &= !dialect.space_is_zero;
        directives
    }

    pub fn advance_to(&mut self, source: &Source, span: Span) {
        while let Some(switch) = source.switches.get(self.passed)
            && source.map.precedes(switch.span, span)
        {
            match &switch.kind {
                SwitchKind::Checking { exception, on } => self.turn(exception, *on),
                SwitchKind::StaticCalls(on) => self.static_calls = *on,
                SwitchKind::ZeroLengthReferences(on) => self.checks.zero_length_allowed = *on,
            }
            self.passed += 1;
        }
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
