//! The value of a function, and the temporary item that holds it.

use std::f64::consts::LOG10_2;

use crate::format::{BinaryKind, ByteOrder, Encoding, Float, Numeric, Overpunch};
use crate::{Decimal, Field, Format, Scale, numeric};

#[derive(Clone, Debug)]
pub enum Value<'a> {
    Number(Decimal),
    /// An unsigned integer with exactly this many digits.
    Digits(i64, u16),
    Float(f64),
    /// An argument, or a part of one.
    Field(Field<'a>),
    /// The bytes that the function put in its buffer.
    Buffered(Format<'a>),
}

impl<'a> Value<'a> {
    pub const TEXT: Value<'static> = Value::Buffered(Format::TEXT);

    pub fn integer(integer: i64) -> Self {
        Value::Number(integer.into())
    }

    /// Leaves the value's bytes in the function's buffer, and returns their format. DISPLAY shows a number in the
    /// format that GnuCOBOL would choose for it.
    #[inline(always)]
    pub fn into_buffer(self, buffer: &mut Vec<u8>) -> Format<'a> {
        if !matches!(self, Value::Buffered(_)) {
            buffer.clear();
        }
        match self {
            Value::Buffered(format) => format,
            Value::Field(field) => {
                buffer.extend_from_slice(field.bytes);
                field.format
            }
            Value::Float(float) => {
                buffer.extend(float.to_le_bytes());
                Format::Float(Float::Double)
            }
            Value::Digits(integer, digits) => {
                buffer.resize(digits.into(), b'0');
                numeric::write_digits(integer.unsigned_abs().into(), buffer);
                Format::Numeric(Numeric::zoned(digits, 0, false))
            }
            Value::Number(number) => Format::Numeric(write_number(&number, buffer)),
        }
    }
}

fn write_number(number: &Decimal, buffer: &mut Vec<u8>) -> Numeric {
    let number = match number.scale().places() {
        ..0 => &number.truncate(Scale::ZERO),
        0 => number,
        1.. => &number.trim_zeros(),
    };
    let scale = number.scale().min(i16::MAX.into()).places() as i16;
    let signed = number.is_negative();
    let encoding = Encoding::Binary { order: ByteOrder::Little, kind: BinaryKind::CompX };
    match number.small_coefficient() {
        Some(small) if (-i128::from(i32::MAX)..=u32::MAX.into()).contains(&small) && scale < 10 => {
            buffer.extend((small as u32).to_le_bytes());
            // GnuCOBOL always has nine digits here, and so drops the first digit of a number that has ten.
            Numeric { encoding, digits: if small.abs() < 1_000_000_000 { 9 } else { 10 }, scale, signed }
        }
        Some(small) if i64::try_from(small.unsigned_abs()).is_ok() && scale < 19 => {
            buffer.extend((small as i64).to_le_bytes());
            Numeric { encoding, digits: 20, scale, signed }
        }
        _ => {
            let digits = number.digits();
            let digits = &digits.as_bytes()[digits.len().saturating_sub(u16::MAX.into())..];
            // The item is as long as the largest number of as many bits needs, which may be one digit more.
            let length = (number.coefficient().bits() as f64 * LOG10_2) as usize + 1;
            buffer.resize(length.max(scale as usize).min(u16::MAX.into()).saturating_sub(digits.len()), b'0');
            buffer.extend_from_slice(digits);
            if let Some(last) = buffer.last_mut() {
                *last = numeric::add_overpunch(*last, signed, Overpunch::Ascii);
            }
            Numeric::zoned(buffer.len() as u16, scale, signed)
        }
    }
}
