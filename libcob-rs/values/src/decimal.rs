//! Exact decimal arithmetic: the intermediate results of COBOL expressions.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::OnceLock;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::{Scale, word};

/// How many more decimal places a quotient keeps than its operands call for. The rest is cut off, so `1 / 3 * 3` is
/// just below one.
pub const QUOTIENT_PLACES: i32 = 38;

/// The number `coefficient / 10^scale`. Equality and order go by value.
#[derive(Clone, Debug)]
pub struct Decimal {
    coefficient: Coefficient,
    scale: Scale,
}

/// `Big` only when `Small` cannot hold the value, so everyday numbers need no allocation.
#[derive(Clone, Debug)]
enum Coefficient {
    Small(i128),
    Big(BigInt),
}

/// The ROUNDED MODE phrase. Plain ROUNDED is `NearestAwayFromZero`, and its absence is `Truncation`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum Rounding {
    Truncation,
    AwayFromZero,
    NearestAwayFromZero,
    NearestEven,
    NearestTowardZero,
    TowardGreater,
    TowardLesser,
    /// An inexact result is a size error.
    Prohibited,
}

impl Rounding {
    /// Whether an inexact result, cut toward zero, is to grow by one unit. `half` compares what was cut with a half.
    pub(crate) fn rounds_away(self, negative: bool, odd: bool, half: Ordering) -> Option<bool> {
        Some(match self {
            Rounding::Truncation => false,
            Rounding::AwayFromZero => true,
            Rounding::NearestAwayFromZero => half.is_ge(),
            Rounding::NearestEven => half.is_gt() || (half.is_eq() && odd),
            Rounding::NearestTowardZero => half.is_gt(),
            Rounding::TowardGreater => !negative,
            Rounding::TowardLesser => negative,
            Rounding::Prohibited => return None,
        })
    }
}

/// The powers of ten that an `i128` holds.
pub const POWERS_OF_TEN: [i128; 39] = {
    let mut powers = [1; 39];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

/// Any power of ten. Those that business arithmetic meets are computed once.
pub fn power_of_ten(exponent: u32) -> Cow<'static, BigInt> {
    static KEPT: [OnceLock<BigInt>; 512] = [const { OnceLock::new() }; 512];
    let compute = || BigInt::from(10).pow(exponent);
    KEPT.get(exponent as usize).map_or_else(|| Cow::Owned(compute()), |kept| Cow::Borrowed(kept.get_or_init(compute)))
}

impl Decimal {
    pub const ZERO: Decimal = Decimal::new(0, Scale::ZERO);
    pub const ONE: Decimal = Decimal::new(1, Scale::ZERO);

    pub const fn new(coefficient: i128, scale: Scale) -> Decimal {
        Decimal { coefficient: Coefficient::Small(coefficient), scale }
    }

    pub fn from_big(coefficient: BigInt, scale: Scale) -> Decimal {
        match coefficient.to_i128() {
            Some(small) => Decimal::new(small, scale),
            None => Decimal { coefficient: Coefficient::Big(coefficient), scale },
        }
    }

    /// The number with these digits, most significant first, of which the low four bits count.
    pub fn from_digits(digits: &[u8], negative: bool, scale: Scale) -> Decimal {
        let sign = if negative { -1 } else { 1 };
        if digits.len() <= word::DIGITS {
            return Decimal::new((word::zoned_magnitude(digits) * sign).into(), scale);
        }
        if digits.len() <= 2 * word::DIGITS {
            let (high, low) = digits.split_at(digits.len() - word::DIGITS);
            let [high, low] = [high, low].map(|part| i128::from(word::zoned_magnitude(part) * sign));
            return Decimal::new(high * POWERS_OF_TEN[word::DIGITS] + low, scale);
        }
        let group = |digits: &[u8]| Decimal::from(word::zoned_magnitude(digits));
        let magnitude = digits.chunks(18).map(|chunk| (group(chunk), chunk.len())).reduce(|(high, _), (low, count)| {
            (&(&high * &Decimal::new(POWERS_OF_TEN[count], Scale::ZERO)) + &low, count)
        });
        let magnitude = magnitude.map_or(Decimal::ZERO, |(magnitude, _)| magnitude).with_scale(scale);
        if negative { -&magnitude } else { magnitude }
    }

    pub fn scale(&self) -> Scale {
        self.scale
    }

    /// The same coefficient at another scale, which is another value.
    pub fn with_scale(self, scale: Scale) -> Decimal {
        Decimal { scale, ..self }
    }

    pub fn small_coefficient(&self) -> Option<i128> {
        match self.coefficient {
            Coefficient::Small(small) => Some(small),
            Coefficient::Big(_) => None,
        }
    }

    #[inline]
    pub fn word_coefficient(&self) -> Option<i64> {
        self.small_coefficient()?.try_into().ok()
    }

    pub fn coefficient(&self) -> Cow<'_, BigInt> {
        match &self.coefficient {
            Coefficient::Small(small) => Cow::Owned(BigInt::from(*small)),
            Coefficient::Big(big) => Cow::Borrowed(big),
        }
    }

    /// The digits of the coefficient's magnitude.
    pub fn digits(&self) -> String {
        match &self.coefficient {
            Coefficient::Small(small) if let Ok(word) = u64::try_from(small.unsigned_abs()) => word.to_string(),
            Coefficient::Small(small) => small.unsigned_abs().to_string(),
            Coefficient::Big(big) => big.magnitude().to_string(),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self.coefficient, Coefficient::Small(0))
    }

    pub fn is_negative(&self) -> bool {
        match &self.coefficient {
            Coefficient::Small(small) => *small < 0,
            Coefficient::Big(big) => big.is_negative(),
        }
    }

    pub fn is_integer(&self) -> bool {
        self.scale <= 0 || self.round(Scale::ZERO, Rounding::Prohibited).is_some()
    }

    pub fn abs(&self) -> Decimal {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The integer part, or the nearest `i64` to it.
    #[inline]
    pub fn to_i64(&self) -> i64 {
        if let Some(integer) = self.word_coefficient().and_then(|word| word::rescale(word, self.scale, Scale::ZERO)) {
            return integer;
        }
        let limit = if self.is_negative() { i64::MIN } else { i64::MAX };
        self.truncate(Scale::ZERO).small_coefficient().and_then(|small| small.try_into().ok()).unwrap_or(limit)
    }

    /// The value with exactly `scale` places, cut toward zero.
    pub fn truncate(&self, scale: Scale) -> Decimal {
        self.round(scale, Rounding::Truncation).unwrap_or(Decimal::ZERO)
    }

    /// The value with exactly `scale` places. `None` if rounding is needed and prohibited.
    #[inline]
    pub fn round(&self, scale: Scale, mode: Rounding) -> Option<Decimal> {
        if scale >= self.scale { Some(self.widen(scale).into_owned()) } else { self.shorten(scale, mode) }
    }

    fn shorten(&self, scale: Scale, mode: Rounding) -> Option<Decimal> {
        let places = self.scale.distance(scale);
        let negative = self.is_negative();
        let unit = if negative { -1 } else { 1 };
        if let (Coefficient::Small(small), Some(&divisor)) = (&self.coefficient, POWERS_OF_TEN.get(places as usize)) {
            let quotient = match (i64::try_from(*small), i64::try_from(divisor)) {
                (Ok(small), Ok(divisor)) => i128::from(small / divisor),
                _ => small / divisor,
            };
            let rest = (small - quotient * divisor).abs();
            let away = rest != 0 && mode.rounds_away(negative, quotient & 1 == 1, rest.cmp(&(divisor / 2)))?;
            return Some(Decimal::new(if away { quotient + unit } else { quotient }, scale));
        }
        let divisor = power_of_ten(places);
        let (quotient, rest) = self.coefficient().div_rem(&divisor);
        let away = mode != Rounding::Truncation
            && !rest.is_zero()
            && mode.rounds_away(negative, quotient.is_odd(), (rest << 1u8).magnitude().cmp(divisor.magnitude()))?;
        Some(Decimal::from_big(if away { quotient + unit } else { quotient }, scale))
    }

    /// The same value without the zeros at the end of its fraction.
    pub fn trim_zeros(&self) -> Decimal {
        if self.is_zero() {
            return Decimal::ZERO;
        }
        if let Some(mut word) = self.word_coefficient() {
            let mut scale = self.scale;
            while scale > 0 && word % 10 == 0 {
                word /= 10;
                scale = scale - 1;
            }
            return Decimal::new(word.into(), scale);
        }
        if matches!(&self.coefficient, Coefficient::Big(big) if big.is_odd()) {
            return self.clone();
        }
        let mut value = self.clone();
        for step in [16, 4, 1] {
            while value.scale >= step
                && let Some(shorter) = value.round(value.scale - step, Rounding::Prohibited)
            {
                value = shorter;
            }
        }
        value
    }

    /// The quotient with [`QUOTIENT_PLACES`] further places. `None` for a divisor of zero.
    pub fn divide(&self, divisor: &Decimal) -> Option<Decimal> {
        if divisor.is_zero() {
            return None;
        }
        if self.is_zero() {
            return Some(Decimal::ZERO);
        }
        let scale = (self.scale - divisor.scale.places()).max(Scale::ZERO) + QUOTIENT_PLACES;
        let dividend = self.widen(scale + divisor.scale.places());
        Some(Decimal::from_big(dividend.coefficient().as_ref() / divisor.coefficient().as_ref(), scale))
    }

    /// The exact power.
    pub fn raise(&self, exponent: u32) -> Decimal {
        let scale = self.scale.of_power(exponent);
        match self.small_coefficient().and_then(|small| small.checked_pow(exponent)) {
            Some(power) => Decimal::new(power, scale),
            None => Decimal::from_big(self.coefficient().pow(exponent), scale),
        }
    }

    /// The same value with `scale` places, which is no fewer than it has.
    #[inline]
    fn widen(&self, scale: Scale) -> Cow<'_, Decimal> {
        let places = scale.distance(self.scale);
        match self.word_coefficient().zip(word::POWERS_OF_TEN.get(places as usize)) {
            Some((word, &power)) => Cow::Owned(Decimal::new(i128::from(word) * i128::from(power), scale)),
            None if places == 0 => Cow::Borrowed(self),
            None => self.widen_beyond_words(scale),
        }
    }

    fn widen_beyond_words(&self, scale: Scale) -> Cow<'_, Decimal> {
        let places = scale.distance(self.scale);
        let small = self.small_coefficient().zip(POWERS_OF_TEN.get(places as usize));
        Cow::Owned(match small.and_then(|(small, power)| small.checked_mul(*power)) {
            Some(small) => Decimal::new(small, scale),
            None => Decimal::from_big(self.coefficient().as_ref() * power_of_ten(places).as_ref(), scale),
        })
    }

    fn combine(
        &self,
        other: &Decimal,
        scale: Scale,
        small: impl Fn(i128, i128) -> Option<i128>,
        big: impl Fn(&BigInt, &BigInt) -> BigInt,
    ) -> Decimal {
        match self.small_coefficient().zip(other.small_coefficient()).and_then(|(left, right)| small(left, right)) {
            Some(result) => Decimal::new(result, scale),
            None => Decimal::from_big(big(&self.coefficient(), &other.coefficient()), scale),
        }
    }
}

impl From<i64> for Decimal {
    fn from(integer: i64) -> Decimal {
        Decimal::new(integer.into(), Scale::ZERO)
    }
}

impl Add for &Decimal {
    type Output = Decimal;

    fn add(self, other: &Decimal) -> Decimal {
        let scale = self.scale.max(other.scale);
        self.widen(scale).combine(&other.widen(scale), scale, i128::checked_add, |left, right| left + right)
    }
}

impl Sub for &Decimal {
    type Output = Decimal;

    fn sub(self, other: &Decimal) -> Decimal {
        let scale = self.scale.max(other.scale);
        self.widen(scale).combine(&other.widen(scale), scale, i128::checked_sub, |left, right| left - right)
    }
}

impl Mul for &Decimal {
    type Output = Decimal;

    fn mul(self, other: &Decimal) -> Decimal {
        self.combine(other, self.scale.of_product(other.scale), i128::checked_mul, |left, right| left * right)
    }
}

impl Neg for &Decimal {
    type Output = Decimal;

    fn neg(self) -> Decimal {
        &Decimal::new(0, self.scale) - self
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Decimal) -> Ordering {
        let scale = self.scale.max(other.scale);
        let left = self.widen(scale);
        let right = other.widen(scale);
        match left.small_coefficient().zip(right.small_coefficient()) {
            Some((left, right)) => left.cmp(&right),
            None => left.coefficient().cmp(&right.coefficient()),
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Decimal) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Decimal) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

/// Plain notation with every place of the scale, such as `-0.50`.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.scale.max(Scale::ZERO).places() as usize;
        let digits = self.widen(Scale(places as i32)).digits();
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(places));
        f.write_str(if self.is_negative() { "-" } else { "" })?;
        f.write_str(if whole.is_empty() { "0" } else { whole })?;
        f.write_str(if places > 0 { "." } else { "" })?;
        (fraction.len()..places).try_for_each(|_| f.write_str("0"))?;
        f.write_str(fraction)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quotient_is_cut_after_its_extra_places() {
        let three = Decimal::from(3);
        let almost_one = &Decimal::ONE.divide(&three).unwrap() * &three;
        assert_eq!(almost_one.truncate(Scale(2)).to_string(), "0.99");
        assert_eq!(almost_one.round(Scale(2), Rounding::NearestEven).unwrap().to_string(), "1.00");
    }

    #[test]
    fn each_mode_settles_a_tie_its_own_way() {
        use Rounding::*;
        let modes = [Truncation, AwayFromZero, NearestAwayFromZero, NearestEven, NearestTowardZero, TowardGreater];
        for tie in [Decimal::new(-25, Scale(1)), Decimal::new(-25, Scale(1)).truncate(Scale(60))] {
            assert_eq!(modes.map(|mode| tie.round(Scale::ZERO, mode).unwrap().to_i64()), [-2, -3, -3, -2, -2, -2]);
            assert_eq!(tie.round(Scale::ZERO, Prohibited), None);
        }
    }
}
