//! NUMVAL, NUMVAL-C and NUMVAL-F, and the functions that test their arguments.

use super::text::{trim_end, trim_start};
use crate::format::Symbols;
use crate::picture::MAX_DIGITS;
use crate::{Decimal, Scale, scan, word};

const MAX_EXPONENT_DIGITS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation<'a> {
    Plain,
    /// With separators, and with this currency string or else the program's own sign.
    Currency(Option<&'a [u8]>),
    Floating,
}

/// The number in a text. Whatever does not belong in one is passed over.
pub fn value(text: &[u8], notation: Notation, symbols: Symbols) -> Decimal {
    let text = trim_end(text);
    let currency = if let Notation::Currency(Some(currency)) = notation { trim_start(trim_end(currency)) } else { b"" };
    let mut coefficient = 0i128;
    let mut digits = 0;
    let mut scale = 0;
    let mut has_sign = false;
    let mut is_negative = false;
    let mut is_past_point = false;
    let mut rest = text;
    while let Some((&byte, after)) = rest.split_first() {
        match byte {
            b'0'..=b'9' if digits < MAX_DIGITS => {
                coefficient = coefficient * 10 + i128::from(byte - b'0');
                digits += usize::from(coefficient != 0 || is_past_point);
                scale += i32::from(is_past_point);
            }
            _ if !currency.is_empty() && rest.starts_with(currency) => {
                rest = &rest[currency.len()..];
                continue;
            }
            b'+' | b'-' if !has_sign => (has_sign, is_negative) = (true, byte == b'-'),
            _ if byte == symbols.decimal_point => is_past_point = true,
            b'E' | b'e' if notation == Notation::Floating => {
                let digits = after.iter().filter(|byte| byte.is_ascii_digit()).take(MAX_EXPONENT_DIGITS);
                let exponent = digits.fold(0, |sum, digit| sum * 10 + i32::from(digit - b'0'));
                scale += if after.contains(&b'-') { exponent } else { -exponent };
                break;
            }
            _ if notation != Notation::Floating && starts_with_credit_mark(rest) => {
                is_negative = true;
                break;
            }
            _ => {}
        }
        rest = after;
    }
    Decimal::new(if is_negative { -coefficient } else { coefficient }, Scale(scale))
}

/// The [`value`] of an everyday argument of NUMVAL or NUMVAL-C, in millionths. `None` for a number that has more places
/// or more than 12 whole digits, and for text that is long or has a letter.
#[inline]
pub fn millionths(text: &[u8], decimal_point: u8) -> Option<i64> {
    let text = if text.len() <= 32 { text } else { trim_start(trim_end(text)) };
    let short = scan::Short::new(text).filter(|short| short.each(scan::within(b'A', u8::MAX)) == 0)?;
    let digits = short.each(scan::within(b'0', b'9'));
    let places = scan::after_first(digits, short.each(scan::equal_to(decimal_point))).count_ones() as usize;
    let millionths = scan::number_of(text, digits)?.checked_mul(word::POWERS_OF_TEN[6usize.checked_sub(places)?])?;
    let first = |sign| short.each(scan::equal_to(sign)).trailing_zeros();
    let is_negative = first(b'-') < first(b'+');
    (millionths < 1_000_000_000_000_000_000).then_some(if is_negative { -millionths } else { millionths })
}

/// Zero for a good argument, and otherwise the position of the first character in error. That is one past the end if
/// the text is incomplete.
pub fn test(text: &[u8], notation: Notation, symbols: Symbols) -> usize {
    let mut scanner = Scanner { rest: text };
    if scanner.number(notation, symbols) && scanner.rest.is_empty() { 0 } else { text.len() - scanner.rest.len() + 1 }
}

struct Scanner<'a> {
    rest: &'a [u8],
}

impl Scanner<'_> {
    fn number(&mut self, notation: Notation, symbols: Symbols) -> bool {
        self.rest = trim_start(self.rest);
        let mut has_sign = self.sign();
        if let Notation::Currency(currency) = notation {
            let own = [symbols.currency];
            let currency = trim_start(trim_end(currency.unwrap_or(&own)));
            let is_reserved = |byte: &u8| byte.is_ascii_digit() || b"+-.,*".contains(byte);
            if currency.is_empty() || currency.iter().any(is_reserved) {
                return false;
            }
            // As in GnuCOBOL, the sign may be repeated, and one that ends the text is itself the error.
            while self.rest.len() > currency.len() && self.word(currency) {
                has_sign = has_sign || self.sign();
            }
        }
        let separator = matches!(notation, Notation::Currency(_)).then(|| symbols.separator());
        if !self.mantissa(symbols.decimal_point, separator) {
            return false;
        }
        self.rest = trim_start(self.rest);
        if notation == Notation::Floating && (self.word(b"E") || self.word(b"e")) {
            let is_complete = self.sign() && self.digits(MAX_EXPONENT_DIGITS) > 0;
            if is_complete {
                self.rest = trim_start(self.rest);
            }
            return is_complete;
        }
        if has_sign || self.sign() || notation == Notation::Floating {
            return true;
        }
        match self.rest {
            [_, _, rest @ ..] if starts_with_credit_mark(self.rest) => self.rest = trim_start(rest),
            [b'C' | b'D', rest @ ..] => {
                self.rest = rest;
                return false;
            }
            _ => {}
        }
        true
    }

    fn mantissa(&mut self, point: u8, separator: Option<u8>) -> bool {
        let mut count = 0;
        while let [b'0', rest @ ..] = self.rest {
            self.rest = rest;
            count = 1;
        }
        let mut significant = self.digits(MAX_DIGITS);
        while count + significant > 0
            && let [mark, rest @ ..] = self.rest
            && Some(*mark) == separator
        {
            self.rest = rest;
            if matches!(rest, [b'.' | b',', ..]) {
                return false;
            }
            significant += self.digits(MAX_DIGITS - significant);
        }
        if let Some(rest) = self.rest.strip_prefix(&[point]) {
            self.rest = rest;
            significant += self.digits(MAX_DIGITS - significant);
        }
        count + significant > 0
    }

    fn digits(&mut self, most: usize) -> usize {
        let count = self.rest.iter().take(most).take_while(|byte| byte.is_ascii_digit()).count();
        self.rest = &self.rest[count..];
        count
    }

    fn sign(&mut self) -> bool {
        self.word(b"+") || self.word(b"-")
    }

    /// Takes a word, if it is next, and the spaces after it.
    #[inline]
    fn word(&mut self, word: &[u8]) -> bool {
        let is_next = self.rest.first() == word.first() && crate::scan::begins(self.rest, word);
        if is_next {
            self.rest = trim_start(&self.rest[word.len()..]);
        }
        is_next
    }
}

fn starts_with_credit_mark(text: &[u8]) -> bool {
    matches!(text, [b'C' | b'c', b'R' | b'r', ..] | [b'D' | b'd', b'B' | b'b', ..])
}
