//! MOVE, INITIALIZE, ALLOCATE and FREE.

use crate::ast::{Allocate, Category, Initialize, StatementKind};
use crate::expression::{expression, identifier, operand};
use crate::parser::{Rule, flag, one_of, seq, words};

pub(super) fn move_statement() -> Rule<StatementKind> {
    seq((flag("CORRESPONDING"), operand(), "TO" >> operand().some()))
        .map(|(is_corresponding, source, targets)| StatementKind::Move { source, targets, is_corresponding })
}

pub(super) fn initialize() -> Rule<StatementKind> {
    let category = one_of(&[
        ("ALPHABETIC", Category::Alphabetic),
        ("ALPHANUMERIC", Category::Alphanumeric),
        ("ALPHANUMERIC-EDITED", Category::AlphanumericEdited),
        ("NATIONAL", Category::National),
        ("NATIONAL-EDITED", Category::NationalEdited),
        ("NUMERIC", Category::Numeric),
        ("NUMERIC-EDITED", Category::NumericEdited),
        ("DATA-POINTER", Category::Pointer),
        ("PROGRAM-POINTER|FUNCTION-POINTER", Category::ProgramPointer),
    ]);
    let to_value = (words("ALL").to(None) | category.clone().map(Some)) << "TO? VALUE";
    let replacing = "THEN? REPLACING" >> seq((category, "DATA? BY" >> operand())).some();
    seq((operand().some(), flag("WITH? FILLER"), to_value.opt(), replacing.or_default(), flag("THEN? TO? DEFAULT")))
        .map(|(targets, with_filler, to_value, replacing, to_default)| {
            StatementKind::Initialize(Initialize { targets, with_filler, to_value, replacing, to_default })
        })
}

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
