//! Alphabets, and the classes and symbolic characters that are drawn from them.

use std::rc::Rc;

use ferrocob_source::Span;
use ferrocob_syntax::ast::{self, Name};
use ferrocob_values::compare::Collation;

use crate::checker::Checker;
use crate::constant::known_integer;
use crate::model::{Expression, Literal};
use crate::name::Symbol;

/// The EBCDIC code of each native character, as Micro Focus and GnuCOBOL's default table have it.
const EBCDIC: &[u8; 256] = b"\
    \x00\x01\x02\x03\x37\x2d\x2e\x2f\x16\x05\x25\x0b\x0c\x0d\x0e\x0f\
    \x10\x11\x12\x13\x3c\x3d\x32\x26\x18\x19\x3f\x27\x1c\x1d\x1e\x1f\
    \x40\x5a\x7f\x7b\x5b\x6c\x50\x7d\x4d\x5d\x5c\x4e\x6b\x60\x4b\x61\
    \xf0\xf1\xf2\xf3\xf4\xf5\xf6\xf7\xf8\xf9\x7a\x5e\x4c\x7e\x6e\x6f\
    \x7c\xc1\xc2\xc3\xc4\xc5\xc6\xc7\xc8\xc9\xd1\xd2\xd3\xd4\xd5\xd6\
    \xd7\xd8\xd9\xe2\xe3\xe4\xe5\xe6\xe7\xe8\xe9\xad\xe0\xbd\x5f\x6d\
    \x79\x81\x82\x83\x84\x85\x86\x87\x88\x89\x91\x92\x93\x94\x95\x96\
    \x97\x98\x99\xa2\xa3\xa4\xa5\xa6\xa7\xa8\xa9\xc0\x6a\xd0\xa1\x07\
    \x68\xdc\x51\x42\x43\x44\x47\x48\x52\x53\x54\x57\x56\x58\x63\x67\
    \x71\x9c\x9e\xcb\xcc\xcd\xdb\xdd\xdf\xec\xfc\xb0\xb1\xb2\x3e\xb4\
    \x45\x55\xce\xde\x49\x69\x9a\x9b\xab\x9f\xba\xb8\xb7\xaa\x8a\x8b\
    \xb6\xb5\x62\x4f\x64\x65\x66\x20\x21\x22\x70\x23\x72\x73\x74\xbe\
    \x76\x77\x78\x80\x24\x15\x8c\x8d\x8e\x41\x06\x17\x28\x29\x9d\x2a\
    \x2b\x2c\x09\x0a\xac\x4a\xae\xaf\x1b\x30\x31\xfa\x1a\x33\x34\x35\
    \x36\x59\x08\x38\xbc\x39\xa0\xbf\xca\x3a\xfe\x3b\x04\xcf\xda\x14\
    \xe1\x8f\x46\x75\xfd\xeb\xee\xed\x90\xef\xb3\xfb\xb9\xea\xbb\xff";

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
        match self.dialect.ebcdic_table.as_str() {
            "" | "default" | "DEFAULT" => Some(Alphabet { weights: *EBCDIC, ..Alphabet::native() }),
            other => self.unsupported(span, &format!("the EBCDIC table {other}")),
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
                let others = self.each(&entry.also, |c, other| c.character(other, None))?;
                positions.push([characters, others].concat());
            }
        }
        let mut is_listed = [false; 256];
        for &character in positions.iter().flatten() {
            if std::mem::replace(&mut is_listed[usize::from(character)], true) {
                return self.fail(name.span, format!("the alphabet {name} has '{}' twice", character.escape_ascii()));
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
        for characters in self.each(ranges, |c, range| c.range_characters(range, alphabet, true))? {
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
        let (low, high) = (self.character(&range.low, alphabet)?, self.character(high, alphabet)?);
        if let Some(alphabet) = alphabet.filter(|_| by_position) {
            let (low, high) = (alphabet.weights[usize::from(low)], alphabet.weights[usize::from(high)]);
            let is_within = |&byte: &u8| (low.min(high)..=low.max(high)).contains(&alphabet.weights[usize::from(byte)]);
            return Some((0..=u8::MAX).filter(is_within).collect());
        }
        Some(if low <= high { (low..=high).collect() } else { (high..=low).rev().collect() })
    }

    /// A literal, or a position counted from 1.
    fn characters(&mut self, written: &ast::Expression, alphabet: Option<&Alphabet>) -> Option<Vec<u8>> {
        let number @ Literal::Number { .. } = self.constant(written)? else { return self.text_constant(written) };
        match known_integer(&Expression::Literal(number)).and_then(|ordinal| u8::try_from(ordinal - 1).ok()) {
            Some(position) => {
                Some(vec![alphabet.map_or(position, |alphabet| alphabet.characters()[usize::from(position)])])
            }
            None => self.fail(written.span, "the position of a character is from 1 to 256"),
        }
    }

    pub(super) fn character(&mut self, written: &ast::Expression, alphabet: Option<&Alphabet>) -> Option<u8> {
        match self.characters(written, alphabet)?[..] {
            [character] => Some(character),
            _ => self.fail(written.span, "a single character is needed here"),
        }
    }
}
