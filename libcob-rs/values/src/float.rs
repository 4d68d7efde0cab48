//! Floating-point items. They take part in arithmetic as the exact decimals that they hold.

use num_bigint::BigInt;
use num_traits::{Float as _, ToPrimitive};

use crate::decimal::power_of_ten;
use crate::format::Float;
use crate::numeric::{Overflow, SizeError};
use crate::{Decimal, Scale, word};

/// The value of an item. Spaces, infinities and NaNs are zero.
pub fn load(kind: Float, bytes: &[u8]) -> Decimal {
    match DecimalLayout::of(kind) {
        Some(layout) => layout.decode(raw(bytes)).unwrap_or(Decimal::ZERO),
        None if kind == Float::Extended => decode_extended(raw(bytes)).unwrap_or(Decimal::ZERO),
        None => from_f64(value(kind, bytes)),
    }
}

/// What [`load`] gives for a COMP-1 or COMP-2 item.
#[inline]
pub fn value(kind: Float, bytes: &[u8]) -> f64 {
    Some(binary(kind, bytes))
        .filter(|value| value.is_normal() || value.is_subnormal())
        .filter(|_| bytes.iter().any(|&byte| byte != b' '))
        .unwrap_or(0.0)
}

pub fn store(value: &Decimal, kind: Float, bytes: &mut [u8], overflow: Overflow) -> Result<(), SizeError> {
    let image = match DecimalLayout::of(kind) {
        Some(layout) => layout.encode(value),
        None if kind == Float::Extended => encode_extended(value),
        None => return store_binary(to_f64(value), kind, bytes, overflow),
    };
    bytes.iter_mut().zip(image.ok_or(SizeError::Overflow)?.to_le_bytes()).for_each(|(byte, new)| *byte = new);
    Ok(())
}

/// Stores in a COMP-1 or COMP-2 item.
#[inline]
pub fn store_binary(value: f64, kind: Float, bytes: &mut [u8], overflow: Overflow) -> Result<(), SizeError> {
    let (bits, finite) = match kind {
        Float::Single => ((value as f32).to_bits().into(), (value as f32).is_finite()),
        _ => (value.to_bits(), value.is_finite()),
    };
    if finite || overflow != Overflow::Keep {
        bytes.iter_mut().zip(bits.to_le_bytes()).for_each(|(byte, new)| *byte = new);
    }
    if finite { Ok(()) } else { Err(SizeError::Overflow) }
}

pub fn is_finite(kind: Float, bytes: &[u8]) -> bool {
    match DecimalLayout::of(kind) {
        Some(layout) => layout.decode(raw(bytes)).is_some(),
        None if kind == Float::Extended => decode_extended(raw(bytes)).is_some(),
        None => binary(kind, bytes).is_finite(),
    }
}

/// The value of a COMP-1 or COMP-2 item.
#[inline]
pub fn binary(kind: Float, bytes: &[u8]) -> f64 {
    match (kind, bytes.first_chunk(), bytes.first_chunk()) {
        (Float::Single, Some(&single), _) => f32::from_le_bytes(single).into(),
        (_, _, Some(&double)) => f64::from_le_bytes(double),
        _ => 0.0,
    }
}

fn raw(bytes: &[u8]) -> u128 {
    bytes.iter().rev().fold(0, |bits, byte| bits << 8 | u128::from(*byte))
}

/// The exact value of a finite number, and zero for any other.
pub fn from_f64(value: f64) -> Decimal {
    if value == 0.0 || !value.is_finite() {
        return Decimal::ZERO;
    }
    let (mantissa, exponent, sign) = value.integer_decode();
    exact(sign < 0, mantissa, exponent.into())
}

/// `mantissa * 2^exponent`, for a mantissa that is not zero.
fn exact(is_negative: bool, mantissa: u64, exponent: i32) -> Decimal {
    let zeros = mantissa.trailing_zeros();
    let odd = Decimal::new(i128::from(mantissa >> zeros) * if is_negative { -1 } else { 1 }, Scale::ZERO);
    match exponent + zeros as i32 {
        exponent @ 0.. => &odd * &Decimal::from(2).raise(exponent as u32),
        exponent => &odd * &Decimal::new(5, Scale(1)).raise(exponent.unsigned_abs()),
    }
}

/// The nearest number toward zero, which is how GnuCOBOL converts.
pub fn to_f64(value: &Decimal) -> f64 {
    if value.is_zero() {
        return 0.0;
    }
    if let Some(float) = value.word_coefficient().and_then(|word| of_word(word, value.scale())) {
        return float;
    }
    let (mantissa, exponent) = leading_bits(value, f64::MANTISSA_DIGITS);
    assemble(value.is_negative(), mantissa, exponent)
}

/// As [`to_f64`], for a scale from 0 to 18.
#[inline]
pub fn of_word(coefficient: i64, scale: Scale) -> Option<f64> {
    let magnitude = coefficient.unsigned_abs();
    if magnitude == 0 || (scale == 0 && magnitude >> f64::MANTISSA_DIGITS == 0) {
        return Some(coefficient as f64);
    }
    let unit = *word::POWERS_OF_TEN.get(usize::try_from(scale.places()).ok()?)? as u64;
    if magnitude >> f64::MANTISSA_DIGITS == 0 {
        // Both operands are exact, so the quotient is the nearest number. It is one too great if it was rounded up.
        let nearest = magnitude as f64 / unit as f64;
        let (mantissa, exponent, _) = nearest.integer_decode();
        let is_above = u128::from(mantissa) * u128::from(unit) > u128::from(magnitude) << exponent.unsigned_abs();
        return Some(f64::from_bits(nearest.to_bits() - u64::from(is_above)).copysign(coefficient as f64));
    }
    // With the top bits of both set, the quotient has 63 or 64 bits.
    let dividend = u128::from(magnitude << magnitude.leading_zeros()) << 63;
    let quotient = (dividend / u128::from(unit << unit.leading_zeros())) as u64;
    let excess = u64::BITS - quotient.leading_zeros() - f64::MANTISSA_DIGITS;
    let exponent = i64::from(excess + unit.leading_zeros()) - i64::from(63 + magnitude.leading_zeros());
    Some(assemble(coefficient < 0, quotient >> excess, exponent))
}

/// The coefficient of a finite number that is cut to a scale from 0 to 18.
#[inline]
pub fn cut_to_word(value: f64, scale: Scale) -> Option<i64> {
    let unit = *word::POWERS_OF_TEN.get(usize::try_from(scale.places()).ok()?)?;
    let (mantissa, exponent, sign) = value.integer_decode();
    let product = u128::from(mantissa) * u128::from(unit as u64);
    let magnitude = i64::try_from(product.unbounded_shr(u32::try_from(-exponent).ok()?)).ok()?;
    Some(magnitude * i64::from(sign))
}

/// The first `count` bits of a number that is not zero, and the power of two that they are a multiple of.
fn leading_bits(value: &Decimal, count: u32) -> (u64, i64) {
    let value = value.truncate(value.scale().max(Scale::ZERO));
    let numerator = value.abs().coefficient().into_owned();
    let denominator = power_of_ten(value.scale().places() as u32);
    let shift = 70 + denominator.bits() as i64 - numerator.bits() as i64;
    let scaled: BigInt = if shift >= 0 { numerator << shift } else { numerator >> -shift };
    let quotient = (scaled / denominator.as_ref()).to_u128().unwrap_or(0);
    let excess = (128 - quotient.leading_zeros()).saturating_sub(count);
    ((quotient >> excess) as u64, i64::from(excess) - shift)
}

/// What is added to the exponent of an x87 number whose mantissa is taken as an integer.
const EXTENDED_BIAS: i64 = 16383 + 63;
const EXTENDED_INFINITY: u16 = 0x7FFF;

fn decode_extended(raw: u128) -> Option<Decimal> {
    let mantissa = raw as u64;
    let exponent = (raw >> 64) as u16 & EXTENDED_INFINITY;
    match (mantissa, exponent) {
        (_, EXTENDED_INFINITY) => None,
        (0, _) => Some(Decimal::ZERO),
        _ => Some(exact(raw >> 79 & 1 == 1, mantissa, i32::from(exponent.max(1)) - EXTENDED_BIAS as i32)),
    }
}

fn encode_extended(value: &Decimal) -> Option<u128> {
    if value.is_zero() {
        return Some(0);
    }
    let (mantissa, exponent) = leading_bits(value, u64::BITS);
    match exponent + EXTENDED_BIAS {
        ..=0 => Some(0),
        biased if biased >= EXTENDED_INFINITY.into() => None,
        biased => Some(u128::from(value.is_negative()) << 79 | (biased as u128) << 64 | u128::from(mantissa)),
    }
}

/// `mantissa * 2^exponent`, for a mantissa of at most 53 bits.
pub(crate) fn assemble(is_negative: bool, mantissa: u64, exponent: i64) -> f64 {
    let power = |exponent: i64| f64::from_bits(((exponent + 1023) as u64) << 52);
    let exponent = exponent.clamp(-2000, 2000);
    // In two steps, since the whole power may be out of range where the result is not.
    let magnitude = mantissa as f64 * power(exponent / 2) * power(exponent - exponent / 2);
    if is_negative { -magnitude } else { magnitude }
}

#[cfg(test)]
#[test]
fn words_convert_as_decimals_do() {
    let magnitudes = (0..62).flat_map(|bits| [(1i64 << bits) - 1, (1 << bits) + 12_345, 0x2AAA_1234_5678_9ABC >> bits]);
    for (coefficient, places) in
        magnitudes.flat_map(|it| (0..=18).map(move |places| (it * (1 - places % 2 * 2), places)))
    {
        let exact = Decimal::new(coefficient.into(), Scale(places as i32));
        let float = of_word(coefficient, exact.scale()).unwrap();
        if coefficient != 0 {
            let (mantissa, exponent) = leading_bits(&exact, f64::MANTISSA_DIGITS);
            assert_eq!(float, assemble(coefficient < 0, mantissa, exponent), "{exact}");
        }
        if let Some(word) = cut_to_word(float, Scale(2)) {
            assert_eq!(Some(word), from_f64(float).truncate(Scale(2)).word_coefficient(), "{exact}");
        }
    }
}

/// An IEEE 754 decimal interchange format with a binary coefficient.
struct DecimalLayout {
    bits: u32,
    coefficient_bits: u32,
    digits: usize,
    bias: i32,
    greatest_exponent: i32,
}

impl DecimalLayout {
    fn of(kind: Float) -> Option<DecimalLayout> {
        match kind {
            Float::Decimal64 => {
                Some(Self { bits: 64, coefficient_bits: 53, digits: 16, bias: 398, greatest_exponent: 369 })
            }
            Float::Decimal128 => {
                Some(Self { bits: 128, coefficient_bits: 113, digits: 34, bias: 6176, greatest_exponent: 6111 })
            }
            Float::Single | Float::Double | Float::Extended => None,
        }
    }

    fn decode(&self, raw: u128) -> Option<Decimal> {
        let field = |low: u32, count: u32| (raw >> low) & ((1 << count) - 1);
        let exponent_bits = self.bits - 1 - self.coefficient_bits;
        let (exponent, coefficient) = match field(self.bits - 5, 4) {
            0b1111 => return None,
            0b1100.. => {
                let low = self.coefficient_bits - 2;
                (field(low, exponent_bits), 1 << self.coefficient_bits | field(0, low))
            }
            _ => (field(self.coefficient_bits, exponent_bits), field(0, self.coefficient_bits)),
        };
        let sign = if field(self.bits - 1, 1) == 1 { -1 } else { 1 };
        Some(if coefficient == 0 {
            Decimal::ZERO
        } else {
            Decimal::new(sign * coefficient as i128, Scale(self.bias - exponent as i32))
        })
    }

    fn encode(&self, value: &Decimal) -> Option<u128> {
        if value.is_zero() {
            return Some(0);
        }
        // As in GnuCOBOL, the coefficient never ends in zero, and an exponent out of range is a size error.
        let digits = value.digits();
        let kept = digits[..digits.len().min(self.digits)].trim_end_matches('0');
        let scale = value.scale().places() - (digits.len() - kept.len()) as i32;
        let coefficient: u128 = kept.parse().ok().filter(|_| (-self.greatest_exponent..=self.bias).contains(&scale))?;
        let exponent = (self.bias - scale) as u128;
        let magnitude = if coefficient >> self.coefficient_bits == 0 {
            exponent << self.coefficient_bits | coefficient
        } else {
            let low = self.coefficient_bits - 2;
            0b11 << (self.bits - 3) | exponent << low | coefficient & ((1 << low) - 1)
        };
        Some(u128::from(value.is_negative()) << (self.bits - 1) | magnitude)
    }
}
