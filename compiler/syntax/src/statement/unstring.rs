//! UNSTRING.

use super::block::handlers;
use crate::ast::{StatementKind, Unstring, UnstringTarget};
use crate::expression::{identifier, operand};
use crate::parser::{Rule, flag, seq};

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
