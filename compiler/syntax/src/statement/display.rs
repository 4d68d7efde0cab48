//! DISPLAY and EXHIBIT.

use ferrocob_source::TokenKind;

use super::accept::{field_attribute, leading_position};
use super::block::{ON_EXCEPTION, graphical, handlers};
use crate::ast::*;
use crate::expression::operand;
use crate::message::StatementMessage;
use crate::parser::{Rule, State, any_word, flag, lookahead, seq, starts_screen_attribute, words};

enum Phrase {
    Upon(Name),
    NoAdvancing,
    Attribute(Spanned<ScreenAttribute>),
}

/// A contextual word such as UPPER or FULL is a data item until a phrase has been seen.
fn is_surely_attribute(state: &State, at: usize) -> bool {
    match state.keyword(at) {
        "ERASE" | "FOREGROUND-COLOR" | "BACKGROUND-COLOR" | "REVERSE-VIDEO" => true,
        "COL" if state.dialect.words.has_register("COL") => false,
        "POS" => matches!(state.kind(at + 1), Some(TokenKind::Number(_))),
        _ => starts_screen_attribute(state, at) && state.is_reserved(at),
    }
}

pub(super) fn display() -> Rule<StatementKind> {
    let item = lookahead(|state, at| !is_surely_attribute(state, at)) >> operand();
    let phrase = ("UPON" >> any_word()).map(Phrase::Upon)
        | words("WITH? NO ADVANCING").map(|()| Phrase::NoAdvancing)
        | field_attribute().map(Phrase::Attribute);
    let only_erases = lookahead(|state, at| state.keyword(at) == "ERASE");
    // Numbers are always converted.
    let items =
        words("WITH CONVERSION").or_default() >> (item.some() | (words("OMITTED") | only_erases).map(|()| Vec::new()));
    let group = seq((leading_position().or_default(), items, phrase.spanned().many()));
    let group = group.validate(|(attributes, items, phrases), _, state| {
        let mut group = DisplayGroup { items, upon: None, no_advancing: false, attributes };
        for phrase in phrases {
            let is_repeated = match phrase.value {
                Phrase::Upon(device) => group.upon.replace(device).is_some(),
                Phrase::NoAdvancing => std::mem::replace(&mut group.no_advancing, true),
                Phrase::Attribute(attribute) => {
                    group.attributes.push(attribute);
                    false
                }
            };
            if is_repeated {
                state.tolerate(phrase.span, StatementMessage::RepeatedPhrase);
            }
        }
        group
    });
    let yielding = crate::parser::lookahead(|state, at| state.is_in_document_phrase && state.keyword(at) == "NOT")
        >> (handlers(ON_EXCEPTION) << "END-DISPLAY").or_default();
    let is_graphical = |state: &State, at: usize| match state.keyword(at) {
        "WINDOW" | "SUBWINDOW" | "FLOATING" | "INITIAL" | "STANDARD" | "MESSAGE" | "LABEL" | "OBJECT" => {
            state.is_reserved(at)
        }
        "INDEPENDENT" | "GRAPHICAL" => matches!(state.keyword(at + 1), "WINDOW" | "GRAPHICAL"),
        _ => false,
    };
    lookahead(is_graphical) >> graphical()
        | seq((group.some(), yielding | handlers(ON_EXCEPTION) << "END-DISPLAY?"))
            .map(|(groups, exception)| StatementKind::Display { groups, exception })
}

pub(super) fn exhibit() -> Rule<StatementKind> {
    seq((flag("CHANGED"), flag("NAMED"), operand().some()))
        .map(|(is_changed, is_named, items)| StatementKind::Exhibit { is_changed, is_named, items })
}
