//! STRING and UNSTRING.

use super::block::handlers;
use crate::ast::{StatementKind, StringStatement, Unstring, UnstringTarget};
use crate::expression::{identifier, operand};
use crate::parser::{Rule, flag, seq, words};

pub(super) fn string() -> Rule<StatementKind> {
    let delimiter = "DELIMITED BY?" >> (words("SIZE").to(None) | operand().map(Some));
    seq((
        seq((operand().some(), delimiter.or_default())).some(),
        "INTO" >> operand(),
        ("WITH? POINTER IS?" >> identifier()).opt(),
        handlers("ON? OVERFLOW") << "END-STRING?",
    ))
    .map(|(sources, target, pointer, overflow)| {
        StatementKind::String(StringStatement { sources, target, pointer, overflow })
    })
}

pub(super) fn unstring() -> Rule<StatementKind> {
    let delimiter = seq(("OR?" >> flag("ALL"), operand()));
    let target = seq((identifier(), ("DELIMITER IN?" >> identifier()).opt(), ("COUNT IN?" >> identifier()).opt()))
        .map(|(target, delimiter, count)| UnstringTarget { target, delimiter, count });
    seq((
        operand(),
        ("DELIMITED BY?" >> delimiter.some()).or_default(),
        "INTO" >> target.some(),
        ("WITH? POINTER IS?" >> identifier()).opt(),
        ("TALLYING IN?" >> identifier()).opt(),
        handlers("ON? OVERFLOW") << "END-UNSTRING?",
    ))
    .map(|(source, delimiters, targets, pointer, tallying, overflow)| {
        StatementKind::Unstring(Unstring { source, delimiters, targets, pointer, tallying, overflow })
    })
}
