//! Rules that take one token.

use std::rc::Rc;

use ferrocob_source::{Token, TokenKind, Word, WordClass};

use super::boundary::ends_operands;
use super::rule::{Rule, position};
use super::state::{Expected, State};
use crate::ast::{Name, Spanned};

/// Words that some dialects reserve, and that name data all the same. One that ends in a hyphen is a prefix.
const REGISTERS: &[&str] = &[
    "SHIFT-IN",
    "SHIFT-OUT",
    "SORT-CONTROL",
    "SORT-CORE-SIZE",
    "SORT-FILE-SIZE",
    "SORT-MESSAGE",
    "SORT-MODE-SIZE",
    "LINAGE-COUNTER",
    "LINE-COUNTER",
    "PAGE-COUNTER",
    "RETURN-",
    "DEBUG-",
    "SORT-RETURN",
    "TALLY",
    "WHEN-COMPILED",
    "XML-",
    "JSON-",
];

/// `take` gives a value and the number of tokens that it stands for.
pub(super) fn primitive<T: 'static>(take: impl Fn(&mut State, usize) -> Option<(T, usize)> + 'static) -> Rule<T> {
    Rule::procedure(move |input| {
        let at = position(input);
        let (value, length) = take(input.state(), at)?;
        (0..length).for_each(|_| input.skip());
        Some(value)
    })
}

/// `what` names the token in messages.
pub(crate) fn terminal<T: 'static>(what: impl Into<Expected>, take: impl Fn(&Token) -> Option<T> + 'static) -> Rule<T> {
    let what = what.into();
    primitive(move |state, at| {
        let value = state.token(at).and_then(&take);
        if value.is_none() {
            state.expect(at, what);
        }
        Some((value?, 1))
    })
}

/// Takes nothing, and fails unless the test holds at this place.
pub(crate) fn lookahead(test: fn(&State, usize) -> bool) -> Rule<()> {
    primitive(move |state, at| test(state, at).then_some(((), 0)))
}

fn as_name(token: &Token) -> Option<Name> {
    let TokenKind::Word(word) = &token.kind else { return None };
    let is_register =
        |known: &&str| if known.ends_with('-') { word.upper.starts_with(known) } else { *word.upper == **known };
    let is_name = word.class != WordClass::Reserved || REGISTERS.iter().any(is_register);
    is_name.then(|| Name { word: word.clone(), span: token.span })
}

/// A user-defined word.
pub(crate) fn name() -> Rule<Name> {
    primitive(|state, at| {
        let name = state.token(at).and_then(as_name).filter(|_| !ends_operands(state, at));
        if name.is_none() {
            state.expect(at, Expected::Name("a name"));
        }
        Some((name?, 1))
    })
}

/// A word that may be reserved: the name of a device or of a function.
pub(crate) fn any_word() -> Rule<Name> {
    terminal(Expected::Name("a name"), |token| match &token.kind {
        TokenKind::Word(word) => Some(Name { word: word.clone(), span: token.span }),
        _ => None,
    })
}

/// The name of a paragraph or section may be all digits.
pub(crate) fn procedure_word() -> Rule<Name> {
    terminal(Expected::Name("a paragraph or section name"), |token| match &token.kind {
        TokenKind::Number(number) if number.sign.is_none() && number.scale == 0 => {
            Some(Name { word: Rc::new(Word::user(&number.digits)), span: token.span })
        }
        _ => as_name(token),
    })
}

pub(crate) fn integer() -> Rule<Spanned<u64>> {
    terminal("an unsigned integer", |token| match &token.kind {
        TokenKind::Number(number) if number.sign.is_none() => {
            Some(Spanned { value: number.to_integer()?.try_into().ok()?, span: token.span })
        }
        _ => None,
    })
}

pub(crate) fn picture() -> Rule<Spanned<Rc<str>>> {
    terminal("a PICTURE string", |token| match &token.kind {
        TokenKind::Picture(picture) => Some(Spanned { value: picture.clone(), span: token.span }),
        _ => None,
    })
}
