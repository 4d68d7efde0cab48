//! Alphabets, and the classes and symbolic characters that are drawn from them.

use std::rc::Rc;

use ferrocob_source::Span;
use ferrocob_syntax::ast::{self, Name};
use ferrocob_values::compare::Collation;

use crate::checker::Checker;
use crate::constant::known_integer;
use crate::message::{ConfigurationMessage, Unsupported};
use crate::model::{Expression, Literal};
use crate::name::Symbol;

#[derive(Debug)]
pub struct Alphabet {
    /// The position of each character.
    pub weights: Collation,
    /// LOW-VALUE and HIGH-VALUE where this is the program's collating sequence.
    pub lowest: u8,
    pub highest: u8,
}

impl Alphabet {
    fn native() -> Alphabet {
        Alphabet { weights: std::array::from_fn(|byte| byte as u8), lowest: 0, highest: u8::MAX }
    }

    /// `None` for the native order.
    pub fn collation(&self) -> Option<Rc<Collation>> {
        (self.weights != Alphabet::native().weights).then(|| Rc::new(self.weights))
    }

    /// The character at each position.
    pub fn characters(&self) -> [u8; 256] {
        let mut characters = [0; 256];
        (0..=u8::MAX).rev().for_each(|byte| characters[usize::from(self.weights[usize::from(byte)])] = byte);
        characters
    }
}

impl Checker<'_> {
    pub fn resolve_alphabet(&mut self, name: &Name) -> Option<Rc<Alphabet>> {
        let qualified = name.clone().into();
        match name.text() {
            "NATIVE" | "ASCII" | "STANDARD-1" | "STANDARD-2" if self.peek(&qualified).is_none() => {
                Some(Rc::new(Alphabet::native()))
            }
            "EBCDIC" if self.peek(&qualified).is_none() => self.ebcdic(name.span).map(Rc::new),
            _ => self.resolve_as(&qualified, "an alphabet", |symbol| match symbol {
                Symbol::Alphabet(alphabet) => Some(alphabet.clone()),
                _ => None,
            }),
        }
    }

    pub(super) fn ebcdic(&mut self, span: Span) -> Option<Alphabet> {
        match self.dialect.ebcdic_codes() {
            Ok(weights) => Some(Alphabet { weights, ..Alphabet::native() }),
            Err(message) => self.fail(span, message),
        }
    }

    pub(super) fn alphabet(&mut self, name: &Name, written: &ast::Alphabet) -> Option<Alphabet> {
        let entries = match written {
            ast::Alphabet::Native | ast::Alphabet::Ascii => return Some(Alphabet::native()),
            ast::Alphabet::Ebcdic => return self.ebcdic(name.span),
            ast::Alphabet::Listed(entries) => entries,
        };
        // The characters that share each position.
        let mut positions: Vec<Vec<u8>> = Vec::new();
        for entry in entries {
            let characters = self.range_characters(&entry.range, None, false)?;
            if entry.also.is_empty() {
                positions.extend(characters.into_iter().map(|character| vec![character]));
            } else {
                let others = self.each(&entry.also, |this, other| this.character(other, None))?;
                positions.push([characters, others].concat());
            }
        }
        let mut is_listed = [false; 256];
        for &character in positions.iter().flatten() {
            if std::mem::replace(&mut is_listed[usize::from(character)], true) {
                return self.fail(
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

    pub(super) fn class(&mut self, ranges: &[ast::ValueRange], alphabet: Option<&Alphabet>) -> Option<[bool; 256]> {
        let mut members = [false; 256];
        for characters in self.each(ranges, |this, range| this.range_characters(range, alphabet, true))? {
            characters.into_iter().for_each(|character| members[usize::from(character)] = true);
        }
        Some(members)
    }

    /// A range may run downward.
    fn range_characters(
        &mut self,
        range: &ast::ValueRange,
        alphabet: Option<&Alphabet>,
        by_position: bool,
    ) -> Option<Vec<u8>> {
        let Some(high) = &range.high else { return self.characters(&range.low, alphabet) };
        let low = self.character(&range.low, alphabet)?;
        let high = self.character(high, alphabet)?;
        if let Some(alphabet) = alphabet.filter(|_| by_position) {
            let low = alphabet.weights[usize::from(low)];
            let high = alphabet.weights[usize::from(high)];
            let is_within = |&byte: &u8| (low.min(high)..=low.max(high)).contains(&alphabet.weights[usize::from(byte)]);
            return Some((0..=u8::MAX).filter(is_within).collect());
        }
        Some(if low <= high { (low..=high).collect() } else { (high..=low).rev().collect() })
    }

    /// A literal, or a position counted from 1.
    fn characters(&mut self, written: &ast::Expression, alphabet: Option<&Alphabet>) -> Option<Vec<u8>> {
        let number = match self.constant(written)? {
            number @ Literal::Number { .. } => number,
            Literal::National(_) => {
                return self.unsupported(written.span, Unsupported::NationalInAlphabet);
            }
            _ => return self.text_constant(written),
        };
        match known_integer(&Expression::Literal(number)).and_then(|ordinal| u8::try_from(ordinal - 1).ok()) {
            Some(position) => {
                Some(vec![alphabet.map_or(position, |alphabet| alphabet.characters()[usize::from(position)])])
            }
            None => self.fail(written.span, ConfigurationMessage::OrdinalOutOfRange),
        }
    }

    pub(super) fn character(&mut self, written: &ast::Expression, alphabet: Option<&Alphabet>) -> Option<u8> {
        match self.characters(written, alphabet)?[..] {
            [character] => Some(character),
            _ => self.fail(written.span, ConfigurationMessage::NotOneCharacter),
        }
    }
}
