//! INITIALIZE.

use crate::ast::{Category, Initialize, StatementKind};
use crate::expression::operand;
use crate::parser::{Rule, flag, one_of, seq, words};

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
