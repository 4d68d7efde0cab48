//! Numeric and alphanumeric editing, and de-editing.

use crate::format::Edited;
use crate::numeric::write_digits;
use crate::picture::{MAX_DIGITS, floating_symbol};
use crate::{Decimal, Scale, junk, scan};

/// Writes the number `integer / 10^scale`, which the PICTURE can hold.
pub fn edit(edited: Edited, integer: i128, output: &mut [u8]) {
    let mut digits = [0; MAX_DIGITS];
    let digits = &mut digits[..usize::from(edited.digits).min(MAX_DIGITS)];
    write_digits(integer.unsigned_abs(), digits);
    edit_characters(edited, digits, integer < 0, output);
}

/// Writes one character for each digit of the PICTURE. Any but a zero ends the suppression of zeros.
pub fn edit_characters(edited: Edited, digits: &[u8], is_negative: bool, output: &mut [u8]) {
    let Edited { mask, symbols, .. } = edited;
    let is_zero = digits.iter().all(|&digit| digit == b'0');
    let negative = is_negative && !is_zero;
    let fill = if mask.contains(&b'*') { b'*' } else { b' ' };
    if is_zero && (edited.blank_when_zero || !mask.contains(&b'9')) {
        let keeps_point = fill == b'*' && !edited.blank_when_zero;
        for (byte, &symbol) in output.iter_mut().zip(mask) {
            *byte = if !keeps_point {
                b' '
            } else if symbol == b'.' {
                symbols.decimal_point
            } else {
                fill
            };
        }
        return;
    }
    let whole_digits = i32::from(edited.digits) - i32::from(edited.scale);
    let inserted = |symbol| match symbol {
        b'$' => symbols.currency,
        b'+' if !negative => b'+',
        b'+' | b'-' if negative => b'-',
        b'c' | b'r' | b'd' | b'b' if negative => symbol.to_ascii_uppercase(),
        b'.' => symbols.decimal_point,
        b',' => symbols.separator(),
        b'0' | b'/' => symbol,
        _ => b' ',
    };

    let floating = floating_symbol(mask);
    let mut digits = digits.iter().zip(0..);
    let mut suppressing = true;
    // Where the floating symbol goes: the last position that has been suppressed, or has a space for its digit.
    let mut landing = None;
    for (at, (byte, &symbol)) in output.iter_mut().zip(mask).enumerate() {
        let floats = Some(symbol) == floating;
        let shown = if floats && landing.is_none() {
            landing = Some(at);
            None
        } else if floats || b"9Z*".contains(&symbol) {
            let (&digit, index) = digits.next().unwrap_or((&b'0', 0));
            suppressing &= symbol != b'9' && digit == b'0' && index < whole_digits;
            if digit == b' ' && index < whole_digits && landing.is_some() {
                landing = Some(at);
            }
            (!suppressing).then(|| if index < whole_digits { digit } else { junk::in_fraction(digit) })
        } else {
            suppressing &= symbol != b'.';
            let is_fixed = symbol == b'B'
                && !mask[..at].iter().any(|earlier| b"9Z*".contains(earlier) || Some(*earlier) == floating);
            (!suppressing || is_fixed || !b",B".contains(&symbol)).then(|| inserted(symbol))
        };
        *byte = shown.unwrap_or(fill);
        if shown.is_none() && landing.is_some() {
            landing = Some(at);
        }
    }
    if let Some((symbol, at)) = floating.zip(landing) {
        output[at] = inserted(symbol);
    }
}

/// The number that an edited item shows.
pub fn de_edit(edited: Edited, bytes: &[u8]) -> Decimal {
    if let Some((coefficient, scale)) = de_edit_word(edited, bytes) {
        return Decimal::new(coefficient.into(), scale);
    }
    de_edit_any(edited, bytes)
}

/// The same, if the item is short and the coefficient fits a word.
#[inline(always)]
pub fn de_edit_word(edited: Edited, bytes: &[u8]) -> Option<(i64, Scale)> {
    let text = scan::Short::new(bytes).filter(|_| bytes.len() == edited.mask.len())?;
    let digits = text.each(scan::within(b'0', b'9')) & !scan::Short::new(edited.mask)?.each(scan::equal_to(b'0'));
    let points = text.each(scan::equal_to(edited.symbols.decimal_point));
    let is_minus = |lanes| {
        scan::equal_to(b'-')(lanes) | scan::within(b'C', b'D')(lanes) & !scan::equal_to(edited.symbols.currency)(lanes)
    };
    let magnitude = scan::number_of(bytes, digits)?;
    let places = (points != 0).then(|| scan::after_first(digits, points).count_ones() as usize);
    Some((if text.each(is_minus) == 0 { magnitude } else { -magnitude }, shown_scale(edited, places)))
}

fn de_edit_any(edited: Edited, bytes: &[u8]) -> Decimal {
    let mut digits = Vec::with_capacity(bytes.len());
    let mut is_negative = false;
    let mut before_point = None;
    for (&byte, &symbol) in bytes.iter().zip(edited.mask) {
        if byte.is_ascii_digit() && symbol != b'0' {
            digits.push(byte);
        } else if byte == edited.symbols.decimal_point {
            before_point = before_point.or(Some(digits.len()));
        } else {
            is_negative |= (byte == b'-') | (matches!(byte, b'C' | b'D') & (byte != edited.symbols.currency));
        }
    }
    let places = before_point.map(|whole_digits| digits.len() - whole_digits);
    Decimal::from_digits(&digits, is_negative, shown_scale(edited, places))
}

/// `places` counts the digits after the decimal point, if the item shows one.
#[inline(always)]
fn shown_scale(edited: Edited, places: Option<usize>) -> Scale {
    match places {
        Some(places) if i32::from(edited.scale) <= i32::from(edited.digits) => Scale(places as i32),
        None if edited.scale > 0 && edited.mask.contains(&b'.') => Scale::ZERO,
        _ => edited.scale.into(),
    }
}

/// Fills the data positions of an alphanumeric-edited item from `characters`, then with spaces.
pub fn edit_text(mask: &[u8], mut characters: impl Iterator<Item = u8>, output: &mut [u8]) {
    for (byte, &symbol) in output.iter_mut().zip(mask) {
        *byte = match symbol {
            b'X' => characters.next().unwrap_or(b' '),
            b'B' => b' ',
            inserted => inserted,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::Symbols;
    use crate::picture::Picture;

    #[test]
    fn editing_and_de_editing_agree() {
        for (text, integer, expected) in [
            ("$$,$$9.99", 12345, "  $123.45"),
            ("$$,$$9.99", 123456, "$1,234.56"),
            ("**,**9.99CR", -500, "*****5.00CR"),
            ("$**.**CR", 0, "***.****"),
            ("+++.++", -5, "  -.05"),
            ("ZZVZZ", 5, "  05"),
            ("ZZ.ZZ-", 0, "      "),
            ("99/99B0", 1231, "12/31 0"),
            ("-ZZPP", -7, "- 7"),
        ] {
            let Picture { mask, digits, scale, .. } = Picture::parse(text.as_bytes(), b'$', b'.').unwrap();
            let edited = Edited { mask: &mask, digits, scale, blank_when_zero: false, symbols: Symbols::DEFAULT };
            let mut output = vec![0; mask.len()];
            edit(edited, integer, &mut output);
            assert_eq!(String::from_utf8_lossy(&output), expected, "{text}");
            assert_eq!(de_edit(edited, &output), Decimal::new(integer, scale.into()), "{text}");
            for (at, junk) in (0..output.len()).flat_map(|at| b" 7.,-CD$x".map(|junk| (at, junk))) {
                let mut spoilt = output.clone();
                spoilt[at] = junk;
                assert_eq!(de_edit(edited, &spoilt), de_edit_any(edited, &spoilt), "{}", spoilt.escape_ascii());
            }
        }
    }
}
