//! Numeric literals.

use crate::message::TokenMessage;
use crate::{Diagnostic, Dialect, Feature, Number, Span};

const SIGNIFICAND_LIMIT: usize = 36;
const EXPONENT_RANGE: std::ops::RangeInclusive<i32> = -6143..=6144;

/// The number at the start of `bytes` and its length, unless a word such as `100-START` is there.
pub(super) fn scan(
    bytes: &[u8],
    decimal_point: u8,
    span: Span,
    dialect: &Dialect,
    errors: &mut Vec<Diagnostic>,
) -> Option<(Number, usize)> {
    if let Some(found) = in_other_base(bytes, span, dialect, errors) {
        return Some(found);
    }
    let digits_from = |at: usize| &bytes[at..at + bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count()];
    let sign = matches!(bytes[0], b'+' | b'-').then(|| char::from(bytes[0]));
    let whole = digits_from(usize::from(sign.is_some()));
    let mut end = usize::from(sign.is_some()) + whole.len();
    let mut fraction: &[u8] = &[];
    let mut exponent = None;
    if bytes.get(end) == Some(&decimal_point) {
        fraction = digits_from(end + 1);
        let after = end + 1 + fraction.len();
        if let [b'E' | b'e', rest @ ..] = &bytes[after..] {
            let start = after + 1 + usize::from(matches!(rest.first(), Some(b'+' | b'-')));
            let length = digits_from(start).len();
            exponent = (length > 0).then(|| &bytes[after + 1..start + length]);
        }
        end = exponent.map_or(if fraction.is_empty() { end } else { after }, |digits| after + 1 + digits.len());
    }
    let goes_on = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | 0x80..);
    let is_word =
        sign.is_none() && end == whole.len() && bytes[end..].iter().find(|&&byte| byte != b'-').is_some_and(goes_on);
    if is_word || (whole.is_empty() && fraction.is_empty()) {
        return None;
    }
    let digits = String::from_utf8_lossy(&[whole, fraction].concat()).into_owned();
    let scale = fraction.len() as i32;
    let span = Span { start: span.start, end: span.end.max(span.start + end as u32) };
    // An unsigned integer may be the name of a paragraph, so the parser holds it to the limit.
    if sign.is_none() && end == whole.len() {
        return Some((Number { sign, digits: digits.into(), scale }, end));
    }
    let limit = if exponent.is_some() { SIGNIFICAND_LIMIT } else { dialect.numeric_literal_length as usize };
    let written = Number { sign, digits: digits.into(), scale };
    let number = written.limited(limit, span, errors);
    let mut digits = String::from(number.digits);
    let mut scale = number.scale;
    if let Some(exponent) = exponent {
        let value = String::from_utf8_lossy(exponent).parse().ok().filter(|value| EXPONENT_RANGE.contains(value));
        let is_too_long = exponent.iter().filter(|byte| byte.is_ascii_digit()).count() > 4;
        let is_zero = digits.bytes().all(|digit| digit == b'0');
        match value.filter(|_| !is_too_long) {
            None => errors.push(Diagnostic::error(span, TokenMessage::ExponentOutOfRange)),
            Some(value) if is_zero && (value != 0 || sign == Some('-') || exponent[0] == b'-') => {
                errors.push(Diagnostic::error(span, TokenMessage::MalformedFloatingZero));
            }
            Some(value) => (digits, scale) = normalized(digits, scale - value),
        }
    }
    Some((Number { sign, digits: digits.into(), scale }, end))
}

/// A floating-point literal in its shortest fixed-point form, where it has one.
fn normalized(mut digits: String, mut scale: i32) -> (String, i32) {
    while scale > 0 && digits.len() > 1 && digits.ends_with('0') {
        digits.pop();
        scale -= 1;
    }
    while scale < 0 && digits.len() as i32 - scale <= 38 {
        digits.push('0');
        scale += 1;
    }
    if scale <= 38 {
        digits.insert_str(0, &"0".repeat((scale.max(0) as usize).saturating_sub(digits.len())));
    }
    (digits, scale)
}

/// ACUCOBOL's `B#101`, `O#17`, `H#FF` and `X#FF`, and HP's `%17`.
fn in_other_base(bytes: &[u8], span: Span, dialect: &Dialect, errors: &mut Vec<Diagnostic>) -> Option<(Number, usize)> {
    let (radix, start, feature) = match bytes {
        [b'B' | b'b', b'#', ..] => (2, 2, Feature::AcuLiterals),
        [b'O' | b'o', b'#', ..] => (8, 2, Feature::AcuLiterals),
        [b'H' | b'h' | b'X' | b'x', b'#', ..] => (16, 2, Feature::AcuLiterals),
        [b'%', b'0'..=b'9', ..] => (8, 1, Feature::HpOctalLiterals),
        _ => return None,
    };
    let end = start + bytes[start..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    errors.extend(dialect.remark(feature, span));
    let number = from_radix(&bytes[start..end], radix, span, errors);
    if number.to_integer().is_some_and(|value| value >> dialect.radix_literal_bits.min(64) != 0) {
        errors
            .push(Diagnostic::error(span, TokenMessage::TooManyBits { limit: dialect.radix_literal_bits.to_string() }));
    }
    Some((number, end))
}

pub(super) fn from_radix(digits: &[u8], radix: u32, span: Span, errors: &mut Vec<Diagnostic>) -> Number {
    let width = radix.ilog2() as usize;
    let value = match digits.iter().find(|&&digit| !char::from(digit).is_digit(radix)) {
        Some(digit) => Err(TokenMessage::InvalidDigit { digit: digit.escape_ascii().to_string(), radix }),
        None if digits.is_empty() => Ok(0),
        None => u64::from_str_radix(&String::from_utf8_lossy(digits), radix)
            .ok()
            .filter(|_| digits.len() <= 64usize.div_ceil(width))
            .ok_or(TokenMessage::MoreThan64Bits),
    };
    let value = value.unwrap_or_else(|message| {
        errors.push(Diagnostic::error(span, message));
        0
    });
    Number::integer(value.into())
}
