//! Literals in quotes.

use std::rc::Rc;

use super::number::from_radix;
use crate::message::TokenMessage;
use crate::{Diagnostic, Dialect, Feature, Message, Span, Text, TextKind, TokenKind, Warning};

/// Takes a literal with its prefix and both quotes.
pub(crate) fn decode(written: &[u8], span: Span, dialect: &Dialect, errors: &mut Vec<Diagnostic>) -> TokenKind {
    let opening = written.iter().position(|byte| matches!(byte, b'"' | b'\'')).unwrap_or(0);
    let prefix = written[..opening].to_ascii_uppercase();
    let content = written.get(opening + 1..written.len() - 1).unwrap_or_default();
    let mut bytes = if dialect.ebcdic_symbolic_characters {
        with_ordinals(content, written[opening], dialect).unwrap_or_else(|message| {
            errors.push(Diagnostic::error(span, message));
            content.to_vec()
        })
    } else {
        undouble(content, written[opening])
    };
    let feature = match prefix.as_slice() {
        b"B" => Some(Feature::NumericBoolean),
        b"BX" => Some(Feature::HexadecimalBoolean),
        b"N" | b"G" => Some(Feature::NationalLiterals),
        b"NX" => Some(Feature::HexadecimalNationalLiterals),
        b"NC" => Some(Feature::NationalCharacterLiterals),
        _ => None,
    };
    errors.extend(feature.and_then(|feature| dialect.remark(feature, span)));
    if bytes.len() > dialect.literal_length as usize * if prefix.ends_with(b"X") { 2 } else { 1 } {
        let message = TokenMessage::LiteralTooLong { length: bytes.len(), limit: dialect.literal_length.to_string() };
        errors.push(Diagnostic::error(span, message));
    }
    if bytes.is_empty() {
        errors.push(match (prefix.as_slice(), dialect.remark(Feature::ZeroLengthLiterals, span)) {
            (b"Z" | b"L" | b"H", _) => Diagnostic::error(span, TokenMessage::EmptyLiteralNotAllowed),
            (_, Some(remark)) => remark,
            (_, None) => Diagnostic::warning(Warning::Additional, span, TokenMessage::EmptyLiteral),
        });
        bytes = match prefix.as_slice() {
            b"X" => b"00".to_vec(),
            b"NX" => b"0000".to_vec(),
            b"B" | b"BX" | b"H" => Vec::new(),
            _ => b" ".to_vec(),
        };
    }
    let (kind, bytes) = match prefix.as_slice() {
        b"B" => return TokenKind::Number(Rc::new(from_radix(&bytes, 2, span, errors))),
        b"BX" | b"H" => return TokenKind::Number(Rc::new(from_radix(&bytes, 16, span, errors))),
        b"U" => (TextKind::Alphanumeric, unescape(&bytes)),
        b"X" | b"UX" => (TextKind::Alphanumeric, from_hexadecimal(&bytes, 2, span, errors)),
        b"NX" => (TextKind::National, from_hexadecimal(&bytes, 4, span, errors)),
        b"N" | b"NC" | b"G" => (TextKind::National, to_utf16(&bytes)),
        b"Z" | b"L" => (TextKind::Alphanumeric, [&bytes[..], &[0]].concat()),
        _ => (TextKind::Alphanumeric, bytes),
    };
    TokenKind::Text(Rc::new(Text { kind, bytes: bytes.into() }))
}

fn undouble(content: &[u8], quote: u8) -> Vec<u8> {
    let mut is_second = false;
    let keep = |&byte: &u8| {
        is_second = byte == quote && !is_second;
        byte != quote || is_second
    };
    content.iter().copied().filter(keep).collect()
}

/// The characters of a literal in which lists of EBCDIC ordinals stand between quotes.
fn with_ordinals(content: &[u8], quote: u8, dialect: &Dialect) -> Result<Vec<u8>, Message> {
    let mut bytes = Vec::new();
    for (position, part) in content.split(|&byte| byte == quote).enumerate() {
        if position % 2 == 0 || part.is_empty() {
            bytes.extend(if position % 2 == 0 { part } else { std::slice::from_ref(&quote) });
            continue;
        }
        let codes = dialect.ebcdic_codes()?;
        for ordinal in String::from_utf8_lossy(part).replace(", ", ",").split([',', ' ']) {
            let native = ordinal
                .parse()
                .ok()
                .and_then(|wanted: usize| codes.iter().position(|&code| usize::from(code) + 1 == wanted));
            bytes.push(native.ok_or_else(|| TokenMessage::InvalidOrdinal { ordinal: ordinal.to_string() })? as u8);
        }
    }
    Ok(bytes)
}

fn from_hexadecimal(digits: &[u8], group: usize, span: Span, errors: &mut Vec<Diagnostic>) -> Vec<u8> {
    if let Some(digit) = digits.iter().find(|digit| !digit.is_ascii_hexdigit()) {
        errors.push(Diagnostic::error(
            span,
            TokenMessage::InvalidHexadecimalDigit { digit: digit.escape_ascii().to_string() },
        ));
    } else if !digits.len().is_multiple_of(group) {
        errors.push(Diagnostic::error(span, TokenMessage::IncompleteHexadecimal { group }));
    }
    let value = |digit: &u8| char::from(*digit).to_digit(16).unwrap_or(0) as u8;
    digits.chunks(2).map(|pair| pair.iter().fold(0, |byte, digit| byte << 4 | value(digit))).collect()
}

/// In a UTF-8 literal, `\uhhhh` and `\Uhhhhhhhh` are characters, and `\\` is a backslash.
fn unescape(mut rest: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    while let [first, tail @ ..] = rest {
        let coded = |count| char::from_u32(u32::from_str_radix(str::from_utf8(tail.get(1..=count)?).ok()?, 16).ok()?);
        let escape = match (first, tail.first()) {
            (b'\\', Some(b'u')) => coded(4).zip(Some(5)),
            (b'\\', Some(b'U')) => coded(8).zip(Some(9)),
            (b'\\', Some(b'\\')) => Some(('\\', 1)),
            _ => None,
        };
        bytes.extend(escape.map_or(vec![*first], |(character, _)| character.to_string().into()));
        rest = &tail[escape.map_or(0, |(_, length)| length)..];
    }
    bytes
}

/// Source text that is not UTF-8 is taken as Latin-1.
fn to_utf16(bytes: &[u8]) -> Vec<u8> {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        Err(_) => bytes.iter().flat_map(|&byte| [0, byte]).collect(),
    }
}
