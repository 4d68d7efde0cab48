//! SEARCH and SEARCH ALL.

use super::block::{AT_END, block};
use crate::ast::*;
use crate::condition::condition;
use crate::expression::identifier;
use crate::parser::{Rule, flag, seq, words};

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
