//! Going on after a mistake.

use ferrocob_source::{Diagnostic, Feature};

use super::rule::{Rule, position};
use super::state::{Input, State};
use crate::ast::{Clauses, Spanned};
use crate::message::Unsupported;

pub(crate) fn skip_until(input: &mut Input, stops: impl Fn(&State, usize) -> bool) {
    loop {
        let at = position(input);
        if input.state().token(at).is_none() || stops(input.state(), at) {
            return;
        }
        input.skip();
    }
}

/// Refuses a construct by name and passes over the rest of it.
pub(crate) fn unsupported_until(what: Unsupported, stops: fn(&State, usize) -> bool) -> Rule<()> {
    Rule::procedure(move |input| {
        let at = position(input);
        let span = input.state().span(at.saturating_sub(1));
        input.state().diagnostics.push(Diagnostic::unsupported(span, what.clone()));
        skip_until(input, stops);
        Some(())
    })
}

fn skip_periods(input: &mut Input) -> bool {
    let start = position(input);
    skip_until(input, |state, at| state.keyword(at) != ".");
    position(input) > start
}

/// The period after a header. It never fails: a missing one is reported.
pub(crate) fn period() -> Rule<()> {
    Rule::procedure(|input| {
        let at = position(input);
        if !skip_periods(input) {
            let span = input.state().span(at.saturating_sub(1));
            input.state().remark(Feature::MissingPeriod, span);
        }
        Some(())
    })
}

/// Clauses in any order up to a period. `starts_next` spots the next entry, in case the period is missing.
pub(crate) fn clauses<T: 'static>(
    context: &'static str,
    clause: Rule<T>,
    starts_next: fn(&State, usize) -> bool,
) -> Rule<Clauses<T>> {
    let clause: Rule<Spanned<T>> = clause.spanned();
    Rule::procedure(move |input| {
        let mut list = Vec::new();
        while !skip_periods(input) {
            if let Some(clause) = clause.attempt(input) {
                list.push(clause);
                continue;
            }
            let at = position(input);
            let state = input.state();
            if starts_next(state, at) {
                state.miss_period(at, state.span(at - 1));
                break;
            }
            state.expect(at, ".");
            state.report(at, context);
            skip_until(input, |state, at| state.keyword(at) == ".");
            skip_periods(input);
            return Some(Clauses { list, is_damaged: true });
        }
        Some(Clauses { list, is_damaged: false })
    })
}
