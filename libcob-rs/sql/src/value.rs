//! One SQL value, and Db2's rules for assigning it to a type.

use ferrocob_values::{Decimal, Scale};

use crate::datetime::Moment;
use crate::error::{self, Result};
use crate::types::{Size, Type};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Null,
    Integer(i64),
    Decimal(Decimal),
    Float(f64),
    /// Dates and times too, as Db2 writes them. It need not be UTF-8.
    Text(Vec<u8>),
    Binary(Vec<u8>),
}

/// The places that a decimal quotient keeps. The rest are cut.
pub const QUOTIENT_SCALE: i32 = 31;

impl Value {
    /// A float counts as the shortest decimal that reads back as it.
    pub fn decimal(&self) -> Result<Decimal> {
        let parsed = match self {
            Value::Integer(integer) => Some((*integer).into()),
            Value::Decimal(decimal) => Some(decimal.clone()),
            Value::Float(float) => parse_decimal(float.to_string().as_bytes()),
            Value::Text(text) => parse_decimal(text),
            Value::Null | Value::Binary(_) => None,
        };
        parsed.ok_or_else(|| error::NOT_A_NUMBER.error("a string that should be a number is not one"))
    }

    pub fn float(&self) -> Result<f64> {
        match self {
            Value::Float(float) => Ok(*float),
            other => Ok(other.decimal()?.to_string().parse().unwrap_or(f64::NAN)),
        }
    }

    pub fn into_bytes(self) -> Vec<u8> {
        match self {
            Value::Null => Vec::new(),
            Value::Integer(integer) => integer.to_string().into(),
            Value::Decimal(decimal) => decimal.to_string().into(),
            Value::Float(float) => format!("{float:E}").into(),
            Value::Text(bytes) | Value::Binary(bytes) => bytes,
        }
    }

    /// Extra decimal places are cut, and extra trailing spaces. The loss of anything else is an error.
    pub fn assign(self, to: Type) -> Result<Value> {
        let too_large = || error::NUMBER_TOO_LARGE.error("a number is too large for its column or type");
        Ok(match (to, self) {
            (Type::Unknown, value) | (_, value @ Value::Null) => value,
            (Type::Integer { bytes }, value) => {
                let limit = 1i128 << (bytes * 8 - 1);
                let whole = value.decimal()?.truncate(Scale::ZERO).small_coefficient();
                Value::Integer(whole.filter(|whole| (-limit..limit).contains(whole)).ok_or_else(too_large)? as i64)
            }
            (Type::Decimal(None), value) => Value::Decimal(value.decimal()?),
            (Type::Decimal(Some(Size { precision, scale })), value) => {
                let cut = value.decimal()?.truncate(Scale(scale.into()));
                Value::Decimal(Some(cut).filter(|cut| cut.digits().len() <= precision.into()).ok_or_else(too_large)?)
            }
            (Type::Float, value) => {
                Value::Float(Some(value.float()?).filter(|it| it.is_finite()).ok_or_else(too_large)?)
            }
            (Type::Char(length), value) => Value::Text(padded(fitted(value.into_bytes(), length)?, length)),
            (Type::Varchar(length), value) => Value::Text(fitted(value.into_bytes(), length.unwrap_or(u32::MAX))?),
            (Type::Binary, value) => Value::Binary(value.into_bytes()),
            (Type::Date | Type::Time | Type::Timestamp, value) => {
                Value::Text(Moment::parse(&value.into_bytes(), to)?.text(to).into())
            }
        })
    }
}

/// In characters if the text is UTF-8, and else in bytes.
fn length(text: &[u8]) -> usize {
    std::str::from_utf8(text).map_or(text.len(), |text| text.chars().count())
}

fn fitted(mut text: Vec<u8>, most: u32) -> Result<Vec<u8>> {
    let excess = length(&text).saturating_sub(most as usize);
    if text.len() - without_padding(&text).len() < excess {
        return error::STRING_TOO_LONG.fail(format!("a string is too long for a column of {most} characters"));
    }
    text.truncate(text.len() - excess);
    Ok(text)
}

pub fn padded(mut text: Vec<u8>, to: u32) -> Vec<u8> {
    text.resize(text.len() + (to as usize).saturating_sub(length(&text)), b' ');
    text
}

pub fn without_padding(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1)]
}

pub fn parse_decimal(text: &[u8]) -> Option<Decimal> {
    let text = std::str::from_utf8(text).ok()?.trim();
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    let scale = i32::from(i16::try_from(fraction.len()).ok()?) - i32::from(exponent.parse::<i16>().ok()?);
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| Decimal::from_digits(digits.as_bytes(), mantissa.starts_with('-'), Scale(scale)))
}
