//! EVALUATE.

use super::block::{block, statements};
use crate::ast::*;
use crate::condition::condition;
use crate::expression::expression;
use crate::parser::{Rule, one_of, seq};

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
