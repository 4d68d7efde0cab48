//! Reading and storing numbers in each USAGE.
//!
//! Junk has a value too. A zoned byte counts as its low four bits, so a space is zero, and a nibble above nine counts
//! as that number.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use crate::decimal::{POWERS_OF_TEN, power_of_ten};
use crate::format::{ByteOrder, Encoding, Numeric, Overpunch, SignPosition};
use crate::{Decimal, Field, Format, Rounding, edit, external_float, float, moves, word};

/// The digits of [`Overpunch::Ebcdic`], positive and negative.
pub const EBCDIC_OVERPUNCH: [&[u8; 10]; 2] = [b"{ABCDEFGHI", b"}JKLMNOPQR"];

/// The value of any field. Edited items are de-edited, and text is read as MOVE reads it.
pub fn load(field: Field) -> Decimal {
    match field.format {
        Format::Numeric(numeric) => decode(numeric, field.bytes),
        Format::ExternalFloat(picture) => external_float::load(picture, field.bytes),
        Format::Pointer => decode(Numeric::native(18, 0, false), field.bytes),
        Format::Float(kind) => float::load(kind, field.bytes),
        Format::NumericEdited(edited) => edit::de_edit(edited, field.bytes),
        format if format.is_national() => {
            load(Field::new(format.as_display().unwrap_or(Format::TEXT), &moves::narrow(field.bytes)))
        }
        _ => moves::text_value(field.bytes, b'.', None),
    }
}

/// The integer part of any field, or the nearest `i64` to it.
#[inline(always)]
pub fn integer(field: Field) -> i64 {
    match field.format {
        Format::Numeric(numeric @ Numeric { scale: 0, .. }) if let Some(word) = word::decode(numeric, field.bytes) => {
            word
        }
        _ => load(field).to_i64(),
    }
}

/// What a store does with a value that its receiver cannot hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum Overflow {
    /// The high-order digits or bytes are lost.
    Truncate,
    /// The same, and an unsigned item that is limited by its storage takes a negative value in two's complement.
    /// Otherwise an unsigned item takes the absolute value.
    Wrap,
    /// The receiver keeps its value: ON SIZE ERROR.
    Keep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SizeError {
    Overflow,
    /// ROUNDED MODE PROHIBITED met an inexact result. The receiver keeps its value.
    Inexact,
}

/// Stores an arithmetic result in a numeric or numeric-edited item. Any other item takes it as an unsigned integer.
pub fn store(
    value: &Decimal,
    format: Format,
    bytes: &mut [u8],
    rounding: Rounding,
    overflow: Overflow,
) -> Result<(), SizeError> {
    let numeric = match format {
        Format::Numeric(numeric) => numeric,
        Format::NumericEdited(edited) => edited.unedited(),
        Format::ExternalFloat(picture) => return external_float::store(value, picture, bytes, overflow),
        _ if let Some(narrow) = format.as_display() => {
            let mut zoned = moves::narrow(bytes);
            let result = store(value, narrow, &mut zoned, rounding, overflow);
            moves::move_text(&moves::widen(&zoned), bytes, false);
            return result;
        }
        Format::Float(kind) => return float::store(value, kind, bytes, overflow),
        Format::Pointer => Numeric::native(18, 0, false),
        _ => Numeric::zoned(bytes.len().min(u16::MAX.into()) as u16, 0, false),
    };
    let rounded = value.round(numeric.scale.into(), rounding).ok_or(SizeError::Inexact)?;
    let (integer, fits) = fit(&rounded, numeric, bytes.len(), overflow);
    if fits || overflow != Overflow::Keep {
        match format {
            Format::NumericEdited(edited) => edit::edit(edited, integer, bytes),
            _ => encode(numeric, integer, bytes),
        }
    }
    if fits { Ok(()) } else { Err(SizeError::Overflow) }
}

/// MOVE of a coefficient that is at the item's scale.
#[inline]
pub fn move_word(coefficient: i64, numeric: Numeric, bytes: &mut [u8]) {
    let kept = match word::POWERS_OF_TEN.get(usize::from(numeric.digits)) {
        Some(&limit) if coefficient.unsigned_abs() >= limit as u64 && !numeric.is_limited_by_storage() => {
            coefficient % limit
        }
        _ => coefficient,
    };
    encode(numeric, if numeric.signed { kept.into() } else { kept.unsigned_abs().into() }, bytes);
}

/// The least and the greatest integer that a store can leave in an item of `length` bytes.
#[inline]
pub fn capacity(numeric: Numeric, length: usize) -> (i128, i128) {
    let by_picture = POWERS_OF_TEN[usize::from(numeric.digits).min(38)] - 1;
    let by_picture = (if numeric.signed { -by_picture } else { 0 }, by_picture);
    let Encoding::Binary { .. } = numeric.encoding else { return by_picture };
    let span = 1i128 << (8 * length.clamp(1, 8));
    let by_storage = if numeric.signed { (-span / 2, span / 2 - 1) } else { (0, span - 1) };
    if numeric.is_limited_by_storage() {
        by_storage
    } else {
        (by_storage.0.max(by_picture.0), by_storage.1.min(by_picture.1))
    }
}

/// What is left of a value's coefficient in an item, and whether that is all of it.
fn fit(value: &Decimal, numeric: Numeric, length: usize, overflow: Overflow) -> (i128, bool) {
    let by_storage = numeric.is_limited_by_storage();
    let keeps_sign = numeric.signed || (by_storage && overflow == Overflow::Wrap);
    let (least, greatest) = capacity(numeric, length);
    let digits = numeric.digits.min(38);
    if let Some(small) = value.small_coefficient().filter(|&small| small != i128::MIN) {
        let integer = if keeps_sign { small } else { small.abs() };
        let fits = (least..=greatest).contains(&integer);
        return (if fits || by_storage { integer } else { integer % POWERS_OF_TEN[usize::from(digits)] }, fits);
    }
    let big = if keeps_sign { value.coefficient().into_owned() } else { value.coefficient().abs() };
    let low = if by_storage { big & BigInt::from(u64::MAX) } else { big % power_of_ten(digits.into()).as_ref() };
    (low.to_i128().unwrap_or(0), false)
}

/// The value of 1 to 18 digits with nothing among them.
#[inline]
pub fn plain_digits(text: &[u8]) -> Option<i64> {
    let append = |sum: i64, byte: &u8| byte.is_ascii_digit().then(|| sum * 10 + i64::from(byte - b'0'));
    (1..=18).contains(&text.len()).then(|| text.iter().try_fold(0, append))?
}

/// The value of a fixed-point item.
#[inline]
pub fn decode(numeric: Numeric, bytes: &[u8]) -> Decimal {
    let scale = numeric.scale.into();
    match numeric.encoding {
        _ if let Some(coefficient) = word::decode(numeric, bytes) => Decimal::new(coefficient.into(), scale),
        Encoding::Binary { order, .. } => Decimal::new(decode_binary(bytes, order, numeric.signed), scale),
        _ => with_digits(numeric, bytes, |digits, negative| Decimal::from_digits(digits, negative, scale)),
    }
}

/// For what [`word::decode`] cannot hold.
fn decode_binary(bytes: &[u8], order: ByteOrder, signed: bool) -> i128 {
    let append = |sum: u128, byte: &u8| sum << 8 | u128::from(*byte);
    let raw = match order {
        ByteOrder::Big => bytes.iter().fold(0, append),
        ByteOrder::Little => bytes.iter().rev().fold(0, append),
    };
    let spare = 128 - 8 * bytes.len().clamp(1, 16);
    if signed { (raw << spare) as i128 >> spare } else { raw as i128 }
}

/// Calls `consume` with an item's digits as the characters that a MOVE to text gives, and with whether it is negative.
pub fn with_digits<T>(numeric: Numeric, bytes: &[u8], consume: impl FnOnce(&[u8], bool) -> T) -> T {
    let count = usize::from(numeric.digits);
    let mut small = [b'0'; 48];
    let mut large = Vec::new();
    let has_sign_nibble = numeric.encoding == Encoding::Packed;
    let is_negative_packed = has_sign_nibble && numeric.signed && bytes.last().is_some_and(|last| last & 15 == 0x0D);
    if let Encoding::Packed | Encoding::UnsignedPacked = numeric.encoding
        && count < 2 * bytes.len() + usize::from(!has_sign_nibble)
        && let Some(nibbles) = small.get_mut(..2 * bytes.len())
    {
        for (pair, byte) in nibbles.as_chunks_mut().0.iter_mut().zip(bytes) {
            *pair = [b'0' + (byte >> 4), b'0' + (byte & 15)];
        }
        let end = nibbles.len() - usize::from(has_sign_nibble);
        return consume(&nibbles[end - count..end], is_negative_packed);
    }
    let digits = if count <= small.len() {
        &mut small[..count]
    } else {
        large.resize(count, b'0');
        &mut large[..]
    };
    let negative = match numeric.encoding {
        Encoding::Zoned { sign, overpunch } => unzone(bytes, numeric.signed.then_some(sign), overpunch, digits),
        Encoding::Packed | Encoding::UnsignedPacked => {
            let nibbles = bytes.iter().rev().flat_map(|byte| [byte & 15, byte >> 4]).skip(has_sign_nibble.into());
            digits.iter_mut().rev().zip(nibbles).for_each(|(digit, nibble)| *digit = b'0' + nibble);
            is_negative_packed
        }
        Encoding::Binary { order, .. } => {
            let integer = decode_binary(bytes, order, numeric.signed);
            write_digits(integer.unsigned_abs(), digits);
            integer < 0
        }
    };
    consume(digits, negative)
}

fn unzone(bytes: &[u8], sign: Option<SignPosition>, overpunch: Overpunch, digits: &mut [u8]) -> bool {
    let (body, separate) = match (sign, bytes) {
        (Some(SignPosition::LeadingSeparate), [sign, body @ ..]) => (body, Some(*sign)),
        (Some(SignPosition::TrailingSeparate), [body @ .., sign]) => (body, Some(*sign)),
        _ => (bytes, None),
    };
    let count = digits.len().min(body.len());
    let start = digits.len() - count;
    digits[start..].copy_from_slice(&body[body.len() - count..]);
    let punched = match sign {
        Some(SignPosition::Leading) => digits.first_mut(),
        Some(SignPosition::Trailing) => digits.last_mut(),
        _ => None,
    };
    let Some(punched) = punched else { return separate == Some(b'-') };
    let negative;
    (*punched, negative) = remove_overpunch(*punched, overpunch);
    negative
}

/// The digit in a byte that also holds the sign, and whether the sign is minus.
pub fn remove_overpunch(byte: u8, overpunch: Overpunch) -> (u8, bool) {
    match (overpunch, byte) {
        // Release 0.1 wrote ASCII signs under `$SET SIGN"EBCDIC"`, and those numbers keep their value.
        (Overpunch::Ascii, 0x70..=0x7F) | (Overpunch::Ebcdic, b'p'..=b'y') => (byte - 0x40, true),
        (Overpunch::Ebcdic, b'{' | b'}') => (b'0', byte == b'}'),
        (Overpunch::Ebcdic, b'A'..=b'I') => (byte - b'A' + b'1', false),
        (Overpunch::Ebcdic, b'J'..=b'R') => (byte - b'J' + b'1', true),
        _ => (byte, false),
    }
}

/// The byte that holds both a digit and a sign.
pub fn add_overpunch(digit: u8, negative: bool, overpunch: Overpunch) -> u8 {
    match overpunch {
        Overpunch::Ascii if negative => digit | 0x40,
        Overpunch::Ascii => digit,
        Overpunch::Ebcdic => *EBCDIC_OVERPUNCH[usize::from(negative)].get(usize::from(digit & 15)).unwrap_or(&digit),
    }
}

/// Writes the low-order digits of a number, with leading zeros.
#[inline(always)]
pub fn write_digits(magnitude: u128, digits: &mut [u8]) {
    match magnitude.try_into() {
        Ok(magnitude) => word::write_digits(magnitude, digits),
        Err(_) => write_many_digits(magnitude, digits),
    }
}

fn write_many_digits(magnitude: u128, digits: &mut [u8]) {
    const GROUP: u128 = 10_000_000_000_000_000_000;
    let mut high = magnitude;
    for group in digits.rchunks_mut(19) {
        word::write_digits((high % GROUP) as u64, group);
        high /= GROUP;
    }
}

/// Writes an integer that the item can hold, or for a binary item the low-order bytes of any.
pub fn encode(numeric: Numeric, integer: i128, bytes: &mut [u8]) {
    let negative = integer < 0;
    match numeric.encoding {
        Encoding::Zoned { sign, overpunch } => {
            let (mark, digits) = match (numeric.signed.then_some(sign), bytes) {
                (Some(SignPosition::LeadingSeparate), [mark, digits @ ..])
                | (Some(SignPosition::TrailingSeparate), [digits @ .., mark]) => (Some(mark), digits),
                (_, digits) => (None, digits),
            };
            write_digits(integer.unsigned_abs(), digits);
            let punched = if sign.is_leading() { digits.first_mut() } else { digits.last_mut() };
            match (mark, punched) {
                (Some(mark), _) => *mark = if negative { b'-' } else { b'+' },
                (None, Some(punched)) if numeric.signed => *punched = add_overpunch(*punched, negative, overpunch),
                _ => {}
            }
        }
        Encoding::Packed | Encoding::UnsignedPacked => {
            let sign = [[0x0F, 0x0F], [0x0C, 0x0D]][usize::from(numeric.signed)][usize::from(negative)];
            pack(integer.unsigned_abs(), (numeric.encoding == Encoding::Packed).then_some(sign), bytes);
        }
        Encoding::Binary { order, .. } if let Ok(four) = <&mut [u8; 4]>::try_from(&mut *bytes) => {
            *four =
                if order == ByteOrder::Big { (integer as u32).to_be_bytes() } else { (integer as u32).to_le_bytes() };
        }
        Encoding::Binary { order, .. } => {
            bytes.iter_mut().zip(integer.to_le_bytes()).for_each(|(byte, low)| *byte = low);
            if order == ByteOrder::Big {
                bytes.reverse();
            }
        }
    }
}

#[inline]
fn pack(magnitude: u128, sign: Option<u8>, bytes: &mut [u8]) {
    if let Ok(magnitude) = magnitude.try_into() {
        let digits = word::nibbles(magnitude);
        let mut rest = sign.map_or(digits, |sign| digits << 4 | u128::from(sign));
        for byte in bytes.iter_mut().rev() {
            *byte = rest as u8;
            rest >>= 8;
        }
        return;
    }
    let mut nibbles = [sign.unwrap_or(0); 40];
    let count = nibbles.len() - usize::from(sign.is_some());
    write_many_digits(magnitude, &mut nibbles[..count]);
    bytes.iter_mut().rev().zip(nibbles.rchunks(2)).for_each(|(byte, pair)| *byte = pair[0] << 4 | pair[1] & 15);
}

/// The NUMERIC class test. With `host_sign`, a signed packed item may also have the sign `F`.
pub fn is_valid(field: Field, host_sign: bool) -> bool {
    let all_digits = |digits: &[u8]| digits.iter().all(u8::is_ascii_digit);
    let numeric = match field.format {
        Format::Numeric(numeric) if let Some(is_valid) = word::is_valid(numeric, field.bytes, host_sign) => {
            return is_valid;
        }
        Format::Numeric(numeric) => numeric,
        Format::Float(kind) => return float::is_finite(kind, field.bytes),
        format if format.is_national() => {
            let narrow = format.as_display().unwrap_or(Format::TEXT);
            return is_valid(Field::new(narrow, &moves::narrow(field.bytes)), host_sign);
        }
        Format::ExternalFloat(picture) => {
            return field.bytes.iter().zip(picture.mask).all(|(byte, &symbol)| symbol != b'9' || byte.is_ascii_digit());
        }
        Format::Pointer => return true,
        _ => return all_digits(field.bytes),
    };
    let sign_is_valid = match numeric.encoding {
        Encoding::Binary { .. } => return true,
        Encoding::Zoned { sign, .. } if numeric.signed && sign.is_separate() => {
            matches!(if sign.is_leading() { field.bytes.first() } else { field.bytes.last() }, Some(b'+' | b'-'))
        }
        Encoding::Zoned { overpunch: Overpunch::Ebcdic, .. } => !field.bytes.iter().any(u8::is_ascii_lowercase),
        Encoding::Zoned { .. } | Encoding::UnsignedPacked => true,
        Encoding::Packed => match field.bytes.last().map(|last| last & 15) {
            Some(0x0C | 0x0D) => numeric.signed,
            Some(0x0F) => !numeric.signed || host_sign,
            _ => false,
        },
    };
    sign_is_valid && with_digits(numeric, field.bytes, |digits, _| all_digits(digits))
}
