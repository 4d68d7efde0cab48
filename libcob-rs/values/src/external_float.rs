//! Items with a floating-point PICTURE, such as `+9.9(4)E+99`.

use crate::format::Edited;
use crate::numeric::{Overflow, SizeError};
use crate::{Decimal, Rounding, Scale};

/// `E`, a sign and two digits.
const EXPONENT_LENGTH: usize = 4;

pub fn load(picture: Edited, bytes: &[u8]) -> Decimal {
    let (mantissa, exponent) = bytes.split_at(bytes.len().saturating_sub(EXPONENT_LENGTH));
    let digits = mantissa.iter().zip(picture.mask).filter(|pair| *pair.1 == b'9').map(|pair| b'0' | (pair.0 & 15));
    let power = exponent.iter().skip(2).fold(0, |sum, digit| sum * 10 + i32::from(digit & 15));
    let scale = i32::from(picture.scale) + if exponent.get(1) == Some(&b'-') { power } else { -power };
    Decimal::from_digits(&digits.collect::<Vec<_>>(), mantissa.starts_with(b"-"), Scale(scale))
}

/// The mantissa is rounded, and starts with a digit that is not zero. A number that is too small becomes zero.
pub fn store(value: &Decimal, picture: Edited, bytes: &mut [u8], overflow: Overflow) -> Result<(), SizeError> {
    let count = usize::from(picture.digits);
    let surplus = |value: &Decimal| value.digits().len() as i32 - count as i32;
    let kept = Scale(value.scale().places() - surplus(value));
    let rounded = value.round(kept, Rounding::NearestAwayFromZero).ok_or(SizeError::Inexact)?;
    let exponent = i32::from(picture.scale) + surplus(&rounded) - rounded.scale().places();
    let is_zero = rounded.is_zero() || exponent < -99;
    let (digits, exponent, outcome) = match exponent {
        _ if is_zero => (String::new(), 0, Ok(())),
        100.. if overflow == Overflow::Keep => return Err(SizeError::Overflow),
        100.. => ("9".repeat(count), 99, Err(SizeError::Overflow)),
        _ => (rounded.digits(), exponent, Ok(())),
    };
    let mut digits = format!("{digits:0<count$.count$}{:02}", exponent.abs()).into_bytes().into_iter();
    for (at, (byte, &symbol)) in bytes.iter_mut().zip(picture.mask).enumerate() {
        let is_negative = if at == 0 { value.is_negative() && !is_zero } else { exponent < 0 };
        *byte = match symbol {
            b'9' => digits.next().unwrap_or(b'0'),
            b'.' => picture.symbols.decimal_point,
            b'+' | b'-' if is_negative => b'-',
            b'-' => b' ',
            other => other,
        };
    }
    outcome
}
