//! Roots, powers, logarithms and trigonometry, to the 96 significant digits that GnuCOBOL gives.
//!
//! The series run in binary fixed point with some twenty guard digits, so a result that is exact comes out exact.

use std::sync::LazyLock;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::decimal::power_of_ten;
use crate::{Decimal, Rounding, Scale};

const SIGNIFICANT_DIGITS: i32 = 96;
/// A `Fixed` is its value times two to this power.
const BITS: u64 = 448;
/// The decimal places that a `Fixed` is good for.
const PLACES: i32 = 120;
/// Beyond `e` to this power no item can hold a result.
const LARGEST_EXPONENT: i64 = 25_000;

type Fixed = BigInt;

static LN_2: LazyLock<Fixed> = LazyLock::new(|| odd_series(&(one() / 3), false) * 2);
static LN_10: LazyLock<Fixed> = LazyLock::new(|| &*LN_2 * 3 + odd_series(&(one() / 9), false) * 2);
static PI: LazyLock<Fixed> =
    LazyLock::new(|| odd_series(&(one() / 5), true) * 16 - odd_series(&(one() / 239), true) * 4);

pub fn pi() -> Decimal {
    static DIGITS: LazyLock<Decimal> = LazyLock::new(|| to_decimal(&PI, 0));
    DIGITS.clone()
}

pub fn e() -> Decimal {
    static DIGITS: LazyLock<Decimal> = LazyLock::new(|| exp(&Decimal::ONE).unwrap_or(Decimal::ZERO));
    DIGITS.clone()
}

/// `None` for a negative number.
pub fn square_root(value: &Decimal) -> Option<Decimal> {
    if value.is_negative() {
        return None;
    }
    let even = value.truncate(value.scale().max(Scale::ZERO) + (value.scale().places().max(0) & 1));
    if let Some(square) = even.small_coefficient()
        && square.isqrt().pow(2) == square
    {
        return Some(Decimal::new(square.isqrt(), Scale(even.scale().places() / 2)).trim_zeros());
    }
    let places = SIGNIFICANT_DIGITS + 2 + value.scale().places().max(0) / 2;
    Some(significant(&Decimal::from_big(value.truncate(Scale(2 * places)).coefficient().sqrt(), Scale(places))))
}

/// `base ** exponent`. `None` where that has no value, or one too large for any item.
pub fn power(base: &Decimal, exponent: &Decimal) -> Option<Decimal> {
    let base = base.trim_zeros();
    let exponent = exponent.trim_zeros();
    if exponent.is_zero() {
        return (!base.is_zero()).then_some(Decimal::ONE);
    }
    if base.is_zero() {
        return Some(Decimal::ZERO);
    }
    let size = exponent
        .abs()
        .to_i64()
        .saturating_mul(base.coefficient().bits() as i64 + i64::from(base.scale().places().abs()));
    if exponent.is_integer() && size < 1 << 20 {
        let power = base.raise(exponent.abs().to_i64() as u32);
        return if exponent.is_negative() { Some(Decimal::ONE.divide(&power)?.trim_zeros()) } else { Some(power) };
    }
    if exponent == Decimal::new(5, Scale(1)) {
        return square_root(&base);
    }
    if base.is_negative() && !exponent.is_integer() {
        return None;
    }
    let magnitude = fixed_exp(&multiply(&fixed_ln(&base.abs())?, &from_decimal(&exponent)))?;
    Some(if base.is_negative() && exponent.truncate(Scale::ZERO).coefficient().is_odd() {
        -&magnitude
    } else {
        magnitude
    })
}

pub fn exp(value: &Decimal) -> Option<Decimal> {
    fixed_exp(&from_decimal(value))
}

pub fn ln(value: &Decimal) -> Option<Decimal> {
    Some(to_decimal(&fixed_ln(value)?, 0))
}

pub fn log10(value: &Decimal) -> Option<Decimal> {
    Some(to_decimal(&divide(&fixed_ln(value)?, &LN_10), 0))
}

pub fn sin(angle: &Decimal) -> Decimal {
    to_decimal(&fixed_sin(&from_decimal(angle)), 0)
}

pub fn cos(angle: &Decimal) -> Decimal {
    to_decimal(&fixed_sin(&(from_decimal(angle) + &*PI / 2)), 0)
}

pub fn tan(angle: &Decimal) -> Option<Decimal> {
    let angle = from_decimal(angle);
    let cosine = fixed_sin(&(&angle + &*PI / 2));
    (!cosine.is_zero()).then(|| to_decimal(&divide(&fixed_sin(&angle), &cosine), 0))
}

pub fn atan(value: &Decimal) -> Decimal {
    to_decimal(&fixed_atan(from_decimal(value)), 0)
}

pub fn asin(value: &Decimal) -> Option<Decimal> {
    Some(to_decimal(&fixed_asin(value)?, 0))
}

pub fn acos(value: &Decimal) -> Option<Decimal> {
    Some(to_decimal(&(&*PI / 2 - fixed_asin(value)?), 0))
}

fn fixed_exp(exponent: &Fixed) -> Option<Decimal> {
    const HALVINGS: u64 = 12;
    if exponent.abs() > one() * LARGEST_EXPONENT {
        return exponent.is_negative().then_some(Decimal::ZERO);
    }
    let (tens, rest) = exponent.div_mod_floor(&LN_10);
    let small = rest >> HALVINGS;
    let mut sum = one();
    let mut term = one();
    for index in 1u32.. {
        term = multiply(&term, &small) / index;
        if term.is_zero() {
            break;
        }
        sum += &term;
    }
    Some(to_decimal(&(0..HALVINGS).fold(sum, |root, _| multiply(&root, &root)), tens.to_i32()?))
}

fn fixed_ln(value: &Decimal) -> Option<Fixed> {
    if value.is_negative() || value.is_zero() {
        return None;
    }
    // The coefficient is a power of two times a number from 3/4 to 3/2.
    let coefficient = value.coefficient();
    let twos = (coefficient.as_ref() * 4u8 / 3u8).bits() - 1;
    let near_one = (coefficient.as_ref() << BITS) >> twos;
    let logarithm = odd_series(&divide(&(&near_one - one()), &(&near_one + one())), false) * 2;
    Some(logarithm + &*LN_2 * twos - &*LN_10 * value.scale().places())
}

fn fixed_sin(angle: &Fixed) -> Fixed {
    let (half_turns, angle) = angle.div_mod_floor(&PI);
    let square = multiply(&angle, &angle);
    let mut sum = Fixed::zero();
    let mut term = angle;
    for index in (2u32..).step_by(2) {
        if term.is_zero() {
            break;
        }
        sum += &term;
        term = -multiply(&term, &square) / (index * (index + 1));
    }
    if half_turns.is_odd() { -sum } else { sum }
}

fn fixed_atan(tangent: Fixed) -> Fixed {
    const HALVINGS: u32 = 4;
    let halve = |tangent: Fixed, _| divide(&tangent, &(one() + (&tangent * &tangent + (one() << BITS)).sqrt()));
    odd_series(&(0..HALVINGS).fold(tangent, halve), true) << HALVINGS
}

fn fixed_asin(sine: &Decimal) -> Option<Fixed> {
    if sine.abs() > Decimal::ONE {
        return None;
    }
    let sine = from_decimal(sine);
    let cosine = ((one() << BITS) - &sine * &sine).sqrt();
    Some(fixed_atan(divide(&sine, &(one() + cosine))) * 2)
}

/// The sum of `x^n / n` over odd `n`: the arc tangent if the signs alternate, and otherwise the hyperbolic one.
fn odd_series(x: &Fixed, alternates: bool) -> Fixed {
    let square = if alternates { -multiply(x, x) } else { multiply(x, x) };
    let mut sum = Fixed::zero();
    let mut power = x.clone();
    for index in (1u32..).step_by(2) {
        let term = &power / index;
        if term.is_zero() {
            break;
        }
        sum += term;
        power = multiply(&power, &square);
    }
    sum
}

fn one() -> Fixed {
    Fixed::from(1) << BITS
}

fn multiply(left: &Fixed, right: &Fixed) -> Fixed {
    (left * right) >> BITS
}

fn divide(dividend: &Fixed, divisor: &Fixed) -> Fixed {
    (dividend << BITS) / divisor
}

fn from_decimal(value: &Decimal) -> Fixed {
    let shifted = value.coefficient().as_ref() << BITS;
    let power = power_of_ten(value.scale().places().unsigned_abs());
    if value.scale() < 0 { shifted * power.as_ref() } else { shifted / power.as_ref() }
}

/// The value times ten to the power `tens`.
fn to_decimal(value: &Fixed, tens: i32) -> Decimal {
    let coefficient = (value * power_of_ten(PLACES as u32).as_ref() + (one() >> 1)) >> BITS;
    significant(&Decimal::from_big(coefficient, Scale(PLACES - tens)))
}

fn significant(value: &Decimal) -> Decimal {
    let coefficient = value.coefficient();
    let at_least = (coefficient.bits().saturating_sub(1) as f64 * std::f64::consts::LOG10_2) as u32 + 1;
    let digits = at_least + u32::from(coefficient.magnitude() >= power_of_ten(at_least).magnitude());
    let excess = (digits as i32 - SIGNIFICANT_DIGITS).max(0);
    value.round(value.scale() - excess, Rounding::NearestAwayFromZero).unwrap_or(Decimal::ZERO).trim_zeros()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_results_are_exact() {
        let number = Decimal::from;
        assert_eq!(log10(&number(1000)), Some(number(3)));
        assert_eq!(ln(&number(1)), Some(number(0)));
        assert_eq!(cos(&number(0)), number(1));
        assert_eq!(acos(&number(1)), Some(number(0)));
        assert_eq!(power(&number(16), &Decimal::new(25, Scale(2))), Some(number(2)));
        assert_eq!(power(&number(-2), &number(-3)), Some(Decimal::new(-125, Scale(3))));
    }

    #[test]
    fn the_last_digits_are_right() {
        assert!(pi().to_string().ends_with("803482534212"));
        assert!(exp(&Decimal::ONE).unwrap().to_string().ends_with("138217852517"));
        assert!(sin(&Decimal::ONE).to_string().ends_with("639743543053"));
        assert!(ln(&Decimal::from(2)).unwrap().to_string().ends_with("863326996419"));
    }
}
