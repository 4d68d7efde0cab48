//! SORT, MERGE, RELEASE and RETURN.

use super::block::{AT_END, handlers};
use super::perform::procedure_range;
use crate::ast::{Handlers, Read, Sort, SortData, StatementKind, Write, WriteTarget};
use crate::data::sort_keys;
use crate::expression::{identifier, operand};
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

pub(super) fn release() -> Rule<StatementKind> {
    seq((identifier(), ("FROM" >> operand()).opt())).map(|(record, from)| {
        let end_of_page = Handlers::default();
        let invalid_key = Handlers::default();
        let target = WriteTarget::Record(record);
        StatementKind::Release(Box::new(Write {
            target,
            from,
            advancing: None,
            lock: None,
            retry: None,
            end_of_page,
            invalid_key,
        }))
    })
}

pub(super) fn return_statement() -> Rule<StatementKind> {
    seq((name() << "RECORD?", ("INTO" >> operand()).opt(), handlers(AT_END) << "END-RETURN?")).map(
        |(file, into, at_end)| {
            let invalid_key = Handlers::default();
            StatementKind::Return(Box::new(Read {
                retry: None,
                file,
                direction: None,
                into,
                lock: None,
                key: None,
                at_end,
                invalid_key,
            }))
        },
    )
}
