//! STRING.

use super::block::handlers;
use crate::ast::{StatementKind, StringStatement};
use crate::expression::{identifier, operand};
use crate::parser::{Rule, seq, words};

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
