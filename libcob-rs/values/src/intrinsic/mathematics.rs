//! The arithmetic and financial functions.

use super::Value;
use crate::decimal::POWERS_OF_TEN;
use crate::{Decimal, Field, Format, Rounding, Scale, moves, numeric, real};

/// The largest argument of FACTORIAL whose result has no more digits than GnuCOBOL allows.
const LARGEST_FACTORIAL: i64 = 33;

/// ABS keeps the format of its argument.
pub fn absolute<'a>(argument: Field<'a>, buffer: &mut Vec<u8>) -> Value<'a> {
    let magnitude = numeric::load(argument).abs();
    buffer.resize(argument.bytes.len(), 0);
    moves::move_number(&magnitude, argument.format, buffer);
    let fits = argument.format.is_numeric() && numeric::load(Field::new(argument.format, buffer)) == magnitude;
    if fits { Value::Buffered(argument.format) } else { Value::Number(magnitude) }
}

/// MOD rounds the quotient toward lesser, and REM truncates it.
pub fn remainder(dividend: &Decimal, divisor: &Decimal, rounding: Rounding) -> Option<Decimal> {
    let scale = dividend.scale().max(divisor.scale());
    let dividend = dividend.truncate(scale);
    let divisor = divisor.truncate(scale);
    if divisor.is_zero() {
        return None;
    }
    let rest = match dividend.small_coefficient().zip(divisor.small_coefficient()) {
        Some((dividend, divisor)) => Decimal::new(dividend.wrapping_rem(divisor), scale),
        None => Decimal::from_big(dividend.coefficient().as_ref() % divisor.coefficient().as_ref(), scale),
    };
    let takes_divisors_sign = rounding == Rounding::TowardLesser && rest.is_negative() != divisor.is_negative();
    Some(if takes_divisors_sign && !rest.is_zero() { &rest + &divisor } else { rest })
}

pub fn factorial(count: i64) -> Option<Decimal> {
    (0..=LARGEST_FACTORIAL).contains(&count).then(|| Decimal::new((1..=i128::from(count)).product(), Scale::ZERO))
}

pub fn annuity(rate: &Decimal, periods: &Decimal) -> Option<Decimal> {
    if rate.is_negative() || periods.is_negative() || !periods.is_integer() {
        return None;
    }
    if rate.is_zero() {
        return Decimal::ONE.divide(periods);
    }
    let discount = real::power(&(rate + &Decimal::ONE), &-periods)?;
    rate.divide(&(&Decimal::ONE - &discount))
}

/// The first argument is the rate, and the others are the amounts of successive periods.
pub fn present_value(arguments: &[Decimal]) -> Option<Decimal> {
    let (rate, amounts) = arguments.split_first()?;
    let growth = (rate + &Decimal::ONE).trim_zeros();
    amounts
        .iter()
        .zip(1..)
        .try_fold(Decimal::ZERO, |sum, (amount, period)| Some(&sum + &amount.divide(&growth.raise(period))?))
}

/// LOWEST-ALGEBRAIC and HIGHEST-ALGEBRAIC.
pub fn algebraic_limits(item: Field) -> Option<(Decimal, Decimal)> {
    let numeric = match item.format {
        Format::Numeric(numeric) => numeric,
        Format::NumericEdited(edited) => edited.unedited(),
        Format::Float(_) | Format::Pointer => return None,
        _ => return Some((Decimal::ZERO, Decimal::new(POWERS_OF_TEN.get(item.bytes.len())? - 1, Scale::ZERO))),
    };
    let (least, greatest) = numeric::capacity(numeric, item.bytes.len());
    Some((Decimal::new(least, numeric.scale.into()), Decimal::new(greatest, numeric.scale.into())))
}
