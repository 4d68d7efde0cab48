//! IF, EVALUATE and SEARCH.

use super::block::{AT_END, block, starts_statement, statements};
use crate::ast::*;
use crate::condition::condition;
use crate::expression::{expression, identifier};
use crate::parser::{Rule, State, flag, one_of, position, seq, skip_until, words};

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

pub(super) fn if_statement() -> Rule<StatementKind> {
    seq((recovering_condition(), block(), ("ELSE" >> block()).or_default() << "END-IF?"))
        .map(|(condition, then, otherwise)| StatementKind::If { condition, then, otherwise })
}

pub(super) fn evaluate() -> Rule<StatementKind> {
    let selection =
        one_of(&[("ANY", Selection::Any), ("TRUE", Selection::Truth(true)), ("FALSE", Selection::Truth(false))])
            | seq((condition(), ("THRU" >> expression()).opt()))
                .map(|(terms, through)| Selection::Terms { terms, through });
    let selections =
        seq((selection.clone().spanned(), ("ALSO" >> selection.spanned()).many())).map(|(first, mut rest)| {
            rest.insert(0, first);
            rest
        });
    // The phrases just before WHEN OTHER need no statement.
    let body = crate::parser::lookahead(|state, at| state.keyword(at) == "WHEN") >> statements() | block();
    let when = seq((("WHEN" >> selections.clone()).spanned().some() << "THEN?", body))
        .map(|(alternatives, body)| When { alternatives, body });
    let other = "WHEN OTHER THEN?" >> block();
    let branches = seq((when.some(), other.clone().opt())) | other.map(|other| (Vec::new(), Some(other)));
    seq((selections, branches << "END-EVALUATE?")).map(|(subjects, (mut branches, other))| {
        branches.pop_if(|last| last.body.is_empty() && other.is_some());
        StatementKind::Evaluate(Evaluate { subjects, branches, other })
    })
}

pub(super) fn search() -> Rule<StatementKind> {
    let branch = seq(("WHEN" >> condition(), block()));
    seq((
        flag("ALL"),
        identifier(),
        ("VARYING" >> identifier()).opt(),
        (words(AT_END) >> block()).opt(),
        branch.some() << "END-SEARCH?",
    ))
    .map(|(is_all, table, varying, at_end, branches)| {
        StatementKind::Search(Search { is_all, table, varying, at_end, branches })
    })
}
