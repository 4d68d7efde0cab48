//! The values that directives work with.

use std::cmp::Ordering;

use crate::Number;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Number(Number),
    Text(Vec<u8>),
}

impl Value {
    /// A value from the command line or the environment.
    pub(super) fn given(text: &str) -> Value {
        number(text).map_or_else(|| Value::Text(text.trim_matches(['"', '\'']).into()), Value::Number)
    }

    /// `None` if a number meets a text.
    pub(super) fn compare(&self, other: &Value) -> Option<Ordering> {
        match (self, other) {
            (Value::Text(left), Value::Text(right)) => Some(left.cmp(right)),
            (Value::Number(left), Value::Number(right)) => {
                let [left, right] = [left, right].map(|number| {
                    let (whole, fraction) = number.digits.split_at(number.digits.len() - number.scale as usize);
                    let whole = whole.trim_start_matches('0');
                    let fraction = fraction.trim_end_matches('0');
                    let is_negative = number.is_negative() && (whole, fraction) != ("", "");
                    (is_negative, (whole.len(), whole, fraction))
                });
                Some(if left.0 && right.0 { right.1.cmp(&left.1) } else { (right.0, left.1).cmp(&(left.0, right.1)) })
            }
            _ => None,
        }
    }

    pub(super) fn integer(&self) -> Option<i128> {
        match self {
            Value::Number(number) => number.to_integer(),
            Value::Text(_) => None,
        }
    }
}

pub(super) fn number(text: &str) -> Option<Number> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    let sign = text.chars().next().filter(|_| unsigned.len() < text.len());
    (!digits.is_empty() && digits.len() <= 38 && digits.bytes().all(|byte| byte.is_ascii_digit())).then(|| Number {
        sign,
        digits: digits.into(),
        scale: fraction.len() as i32,
    })
}
