//! Arithmetic on literals.

use ferrocob_source::Number;
use ferrocob_values::{Decimal, Scale};

use crate::model::{Bitwise, Expression, Literal, Operator};

/// No constant needs more digits than this, and more would cost time without bound.
pub const MOST_DIGITS: usize = 400;

/// The value of arithmetic on literals. As in a level 78 entry, a quotient loses its fraction.
pub fn fold(expression: &Expression) -> Option<Decimal> {
    let value = match expression {
        Expression::Literal(Literal::Number { value, .. }) => value.clone(),
        Expression::Literal(Literal::Zero) => Decimal::ZERO,
        Expression::Negate(inner) => -&fold(inner)?,
        Expression::Binary(operator, left, right) => {
            let left = fold(left)?;
            let right = fold(right)?;
            match operator {
                Operator::Add => &left + &right,
                Operator::Subtract => &left - &right,
                Operator::Multiply => &left * &right,
                Operator::Divide => left.divide(&right)?.truncate(Scale::ZERO),
                Operator::Power => left.raise(u8::try_from(right.to_i64()).ok()?.into()),
            }
        }
        Expression::Bitwise(operator, left, right) => {
            let left = fold(left)?.to_i64() as u64;
            let right = fold(right)?.to_i64() as u64;
            let bits = match operator {
                Bitwise::And => left & right,
                Bitwise::Or => left | right,
                Bitwise::Xor => left ^ right,
                Bitwise::ShiftLeft => left.checked_shl(right.try_into().ok()?)?,
                Bitwise::ShiftRight => left.checked_shr(right.try_into().ok()?)?,
            };
            Decimal::new(bits.into(), Scale::ZERO)
        }
        _ => return None,
    };
    (value.digits().len() <= MOST_DIGITS && value.scale() <= MOST_DIGITS as i32).then_some(value)
}

/// The value of an integer literal, or of sums and products of them.
pub fn known_integer(expression: &Expression) -> Option<i64> {
    fn is_exact(expression: &Expression) -> bool {
        match expression {
            Expression::Binary(Operator::Divide | Operator::Power, ..) => false,
            Expression::Binary(_, left, right) => is_exact(left) && is_exact(right),
            Expression::Negate(inner) => is_exact(inner),
            _ => true,
        }
    }
    let value = fold(expression).filter(|value| value.is_integer() && is_exact(expression))?;
    value.truncate(Scale::ZERO).small_coefficient()?.try_into().ok()
}

pub fn number(number: &Number) -> Literal {
    let value = Decimal::from_digits(number.digits.as_bytes(), number.is_negative(), Scale(number.scale));
    let value = if number.scale < 0 { value.truncate(Scale::ZERO) } else { value };
    let digits = number.digits.len().max(value.digits().len()).max(value.scale().places() as usize);
    Literal::Number { value, digits: digits as u16, signed: number.sign.is_some() }
}

pub fn computed(value: Decimal) -> Literal {
    let value = if value.scale() < 0 { value.truncate(Scale::ZERO) } else { value };
    let digits = value.digits().len().max(value.scale().places() as usize) as u16;
    Literal::Number { signed: value.is_negative(), value, digits }
}
