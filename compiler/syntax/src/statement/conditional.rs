//! IF.

use super::block::block;
use crate::ast::*;
use crate::condition::condition;
use crate::parser::{Rule, State, position, seq, skip_until, starts_statement};

pub(super) fn if_statement() -> Rule<StatementKind> {
    seq((recovering_condition(), block(), ("ELSE" >> block()).or_default() << "END-IF?"))
        .map(|(condition, then, otherwise)| StatementKind::If { condition, then, otherwise })
}

/// A condition with a mistake is reported and gives `None`, so that its ELSE and END-IF still find their IF.
fn recovering_condition() -> Rule<Option<Condition>> {
    let condition = condition() << "THEN?";
    Rule::procedure(move |input| {
        let ends = |state: &State, at: usize| {
            starts_statement(state, at)
                || matches!(state.keyword(at), "." | "ELSE" | "END-IF")
                || state.token(at).is_none()
        };
        let terms = condition.attempt(input);
        let at = position(input);
        if terms.is_some() && ends(input.state(), at) {
            return Some(terms);
        }
        input.state().report(at, "the condition of IF");
        skip_until(input, ends);
        Some(None)
    })
}
