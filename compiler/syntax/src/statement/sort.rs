//! SORT and MERGE.

use super::perform::procedure_range;
use crate::ast::{Sort, SortData, StatementKind};
use crate::data::sort_keys;
use crate::expression::identifier;
use crate::parser::{Rule, name, seq, words};

pub(super) fn sort() -> Rule<StatementKind> {
    body(false)
}

pub(super) fn merge() -> Rule<StatementKind> {
    body(true)
}

/// Every sort keeps equal records in order, so WITH DUPLICATES adds nothing.
fn body(is_merge: bool) -> Rule<StatementKind> {
    let data = |files: &'static str, procedure: &'static str| {
        ((files >> name().some()).map(SortData::Files) | (procedure >> procedure_range()).map(SortData::Procedure))
            .opt()
    };
    seq((
        identifier(),
        sort_keys().many() << words("WITH? DUPLICATES IN? ORDER?").or_default(),
        ("COLLATING? SEQUENCE IS?" >> name()).opt(),
        data("USING", "INPUT PROCEDURE IS?"),
        data("GIVING", "OUTPUT PROCEDURE IS?"),
    ))
    .map(move |(target, keys, alphabet, input, output)| {
        StatementKind::Sort(Sort { is_merge, target, keys, alphabet, input, output })
    })
}
