//! ALLOCATE and FREE.

use crate::ast::{Allocate, StatementKind};
use crate::expression::{expression, identifier, operand};
use crate::parser::{Rule, flag, seq};

pub(super) fn allocate() -> Rule<StatementKind> {
    let initialized = "INITIALIZED" >> ("TO" >> operand()).opt();
    let location = || ("LOC" >> operand()).ignored().or_default();
    seq((expression(), flag("CHARACTERS"), initialized.opt() << location(), ("RETURNING" >> identifier()).opt())).map(
        |(what, is_characters, initialized, returning)| {
            let is_initialized = initialized.is_some();
            let initial_value = initialized.flatten();
            StatementKind::Allocate(Allocate { what, is_characters, is_initialized, initial_value, returning })
        },
    )
}

pub(super) fn free() -> Rule<StatementKind> {
    operand().some().map(StatementKind::Free)
}
