//! Alphabets, and the classes and symbolic characters that are drawn from them.

use std::rc::Rc;

use ferrocob_source::Span;
use ferrocob_syntax::ast::{self, Name};

use crate::context::{Alphabet, Checking, Context, known_integer};
use crate::message::{ConfigurationMessage, Unsupported};
use crate::model::{Expression, Literal};
use crate::name::{Resolver, Symbol};
use crate::operand::OperandChecker;

pub fn resolve_alphabet(resolver: &mut Resolver, name: &Name) -> Option<Rc<Alphabet>> {
    let qualified = name.clone().into();
    match name.text() {
        "NATIVE" | "ASCII" | "STANDARD-1" | "STANDARD-2" if resolver.peek(&qualified).is_none() => {
            Some(Rc::new(Alphabet::native()))
        }
        "EBCDIC" if resolver.peek(&qualified).is_none() => ebcdic(resolver, name.span).map(Rc::new),
        _ => resolver.resolve_as(&qualified, "an alphabet", |symbol| match symbol {
            Symbol::Alphabet(alphabet) => Some(alphabet.clone()),
            _ => None,
        }),
    }
}

pub fn ebcdic(context: &Context, span: Span) -> Option<Alphabet> {
    match context.dialect.ebcdic_codes() {
        Ok(weights) => Some(Alphabet { weights, ..Alphabet::native() }),
        Err(message) => context.fail(span, message),
    }
}

pub fn alphabet(checker: &mut OperandChecker, name: &Name, written: &ast::Alphabet) -> Option<Alphabet> {
    let entries = match written {
        ast::Alphabet::Native | ast::Alphabet::Ascii => return Some(Alphabet::native()),
        ast::Alphabet::Ebcdic => return ebcdic(checker, name.span),
        ast::Alphabet::Listed(entries) => entries,
    };
    // The characters that share each position.
    let mut positions: Vec<Vec<u8>> = Vec::new();
    for entry in entries {
        let characters = range_characters(checker, &entry.range, None, false)?;
        if entry.also.is_empty() {
            positions.extend(characters.into_iter().map(|character| vec![character]));
        } else {
            let others = checker.each(&entry.also, |checker, other| character(checker, other, None))?;
            positions.push([characters, others].concat());
        }
    }
    let mut is_listed = [false; 256];
    for &character in positions.iter().flatten() {
        if std::mem::replace(&mut is_listed[usize::from(character)], true) {
            return checker.fail(
                name.span,
                ConfigurationMessage::CharacterTwiceInAlphabet {
                    name: name.to_string(),
                    character: character.escape_ascii().to_string(),
                },
            );
        }
    }
    positions.extend((0..=u8::MAX).filter(|&byte| !is_listed[usize::from(byte)]).map(|byte| vec![byte]));
    let mut weights = [0; 256];
    for (position, characters) in positions.iter().enumerate() {
        characters.iter().for_each(|&character| weights[usize::from(character)] = position as u8);
    }
    Some(Alphabet { weights, lowest: *positions.first()?.first()?, highest: *positions.last()?.last()? })
}

pub fn class(
    checker: &mut OperandChecker,
    ranges: &[ast::ValueRange],
    alphabet: Option<&Alphabet>,
) -> Option<[bool; 256]> {
    let mut members = [false; 256];
    for characters in checker.each(ranges, |checker, range| range_characters(checker, range, alphabet, true))? {
        characters.into_iter().for_each(|character| members[usize::from(character)] = true);
    }
    Some(members)
}

/// A range may run downward.
fn range_characters(
    checker: &mut OperandChecker,
    range: &ast::ValueRange,
    alphabet: Option<&Alphabet>,
    by_position: bool,
) -> Option<Vec<u8>> {
    let Some(high) = &range.high else { return characters(checker, &range.low, alphabet) };
    let low = character(checker, &range.low, alphabet)?;
    let high = character(checker, high, alphabet)?;
    if let Some(alphabet) = alphabet.filter(|_| by_position) {
        let low = alphabet.weights[usize::from(low)];
        let high = alphabet.weights[usize::from(high)];
        let is_within = |&byte: &u8| (low.min(high)..=low.max(high)).contains(&alphabet.weights[usize::from(byte)]);
        return Some((0..=u8::MAX).filter(is_within).collect());
    }
    Some(if low <= high { (low..=high).collect() } else { (high..=low).rev().collect() })
}

/// A literal, or a position counted from 1.
fn characters(checker: &mut OperandChecker, written: &ast::Expression, alphabet: Option<&Alphabet>) -> Option<Vec<u8>> {
    let number = match checker.constant(written)? {
        number @ Literal::Number { .. } => number,
        Literal::National(_) => {
            return checker.unsupported(written.span, Unsupported::NationalInAlphabet);
        }
        _ => return checker.text_constant(written),
    };
    match known_integer(&Expression::Literal(number)).and_then(|ordinal| u8::try_from(ordinal - 1).ok()) {
        Some(position) => {
            Some(vec![alphabet.map_or(position, |alphabet| alphabet.characters()[usize::from(position)])])
        }
        None => checker.fail(written.span, ConfigurationMessage::OrdinalOutOfRange),
    }
}

pub fn character(checker: &mut OperandChecker, written: &ast::Expression, alphabet: Option<&Alphabet>) -> Option<u8> {
    match characters(checker, written, alphabet)?[..] {
        [character] => Some(character),
        _ => checker.fail(written.span, ConfigurationMessage::NotOneCharacter),
    }
}
