//! SET.

use super::block::{ON_EXCEPTION, handlers, refused};
use crate::ast::{ExpressionKind, Set, StatementKind};
use crate::data::screen_flag;
use crate::expression::{expression, identifier, operand};
use crate::message::Unsupported;
use crate::parser::{Rule, one_of, seq, words};

#[derive(Clone)]
enum Change {
    To(crate::ast::Expression),
    Step(bool, crate::ast::Expression),
    Truth(bool),
    Switch(bool),
}

pub(super) fn set() -> Rule<StatementKind> {
    let entry = ("ENTRY" >> operand()).map(|name| ExpressionKind::AddressOfProgram(Box::new(name)));
    let size = ("SIZE OF?" >> operand()).map(|item| ExpressionKind::LengthOf(Box::new(item)));
    let change = one_of(&[
        ("TO TRUE", Change::Truth(true)),
        ("TO FALSE", Change::Truth(false)),
        ("TO ON", Change::Switch(true)),
        ("TO OFF", Change::Switch(false)),
    ]) | ("TO" >> ((entry | size).spanned() | expression())).map(Change::To)
        | seq((one_of(&[("UP BY", false), ("DOWN BY", true)]), expression()))
            .map(|(is_down, amount)| Change::Step(is_down, amount));
    let plain = seq((operand().some(), change)).map(|(targets, change)| match change {
        Change::To(value) => Set::To { targets, value },
        Change::Step(is_down, amount) => Set::Step { targets, is_down, amount },
        Change::Truth(value) => Set::Truth { targets, value },
        Change::Switch(is_on) => Set::Switches { targets, is_on },
    });
    let variable = seq((operand(), "TO" >> operand(), handlers(ON_EXCEPTION)))
        .map(|(name, value, exception)| Set::Environment { name, value, exception });
    let attributes =
        seq((identifier() << "ATTRIBUTE", seq((screen_flag(), one_of(&[("ON", true), ("OFF", false)]))).some()))
            .map(|(target, changes)| vec![Set::Attributes { target, changes }]);
    let sets = "ENVIRONMENT|CONFIGURATION" >> variable.some()
        | words("LAST EXCEPTION TO OFF").to(vec![Set::LastExceptionOff])
        | attributes
        | plain.some();
    (sets << "END-SET?").map(StatementKind::Set)
        | "THREAD" >> refused(Unsupported::SetThread)
        | "LOCALE" >> refused(Unsupported::SetLocale)
}
