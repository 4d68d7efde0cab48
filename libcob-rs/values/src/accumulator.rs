//! The arithmetic of [`Decimal`] in place. An accumulator keeps its memory from one statement to the next, so numbers
//! of any size cost no allocation.

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::Float as _;

use crate::decimal::QUOTIENT_PLACES;
use crate::{Decimal, Rounding, Scale, wide};

/// A power whose exact value has more bits than this is left to [`crate::real::power`].
const MOST_BITS_OF_A_POWER: u64 = 1 << 14;

/// The number `magnitude / 10^scale` with a sign.
#[derive(Debug, Default)]
pub struct Accumulator {
    /// Without leading zeros, so zero is empty.
    magnitude: Vec<u64>,
    is_negative: bool,
    scale: Scale,
    spare: Vec<u64>,
}

impl Accumulator {
    pub fn set(&mut self, value: &Decimal) {
        match value.small_coefficient() {
            Some(small) => self.set_limbs(&[small as u64, (small >> 64) as u64], value.scale()),
            None => {
                self.magnitude.clear();
                self.magnitude.extend(value.coefficient().iter_u64_digits());
                self.is_negative = value.is_negative();
                self.scale = value.scale();
            }
        }
    }

    /// From an integer in two's complement.
    #[inline]
    pub fn set_limbs(&mut self, limbs: &[u64], scale: Scale) {
        self.magnitude.clear();
        limbs.iter().for_each(|&limb| self.magnitude.push(limb));
        self.is_negative = limbs.last().is_some_and(|top| top >> 63 == 1);
        self.scale = scale;
        if self.is_negative {
            wide::negate(&mut self.magnitude);
        }
        wide::trim(&mut self.magnitude);
    }

    /// As [`crate::float::from_f64`].
    pub fn set_float(&mut self, value: f64) {
        if value == 0.0 || !value.is_finite() {
            return self.set_limbs(&[], Scale::ZERO);
        }
        let (mantissa, exponent, sign) = value.integer_decode();
        let exponent = i32::from(exponent) + mantissa.trailing_zeros() as i32;
        self.set_limbs(&[mantissa >> mantissa.trailing_zeros()], Scale((-exponent).max(0)));
        self.is_negative = sign < 0;
        let (base, most) = if exponent < 0 { (5u64, 27) } else { (2, 63) };
        let mut left = exponent.unsigned_abs();
        while left > 0 {
            wide::scale_by(&mut self.magnitude, base.pow(left.min(most)));
            left -= left.min(most);
        }
    }

    pub fn copy_from(&mut self, other: &Accumulator) {
        self.magnitude.clone_from(&other.magnitude);
        self.is_negative = other.is_negative;
        self.scale = other.scale;
    }

    pub fn to_decimal(&self) -> Decimal {
        let mut limbs = [0; 2];
        if self.write_limbs(&mut limbs) {
            return Decimal::new(i128::from(limbs[1] as i64) << 64 | i128::from(limbs[0]), self.scale);
        }
        let halves = self.magnitude.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]);
        let sign = if self.is_negative { Sign::Minus } else { Sign::Plus };
        Decimal::from_big(BigInt::from_biguint(sign, BigUint::new(halves.collect())), self.scale)
    }

    /// Writes the low words of the coefficient in two's complement, and gives whether they hold all of it.
    #[inline]
    pub fn write_limbs(&self, limbs: &mut [u64]) -> bool {
        limbs.iter_mut().enumerate().for_each(|(at, limb)| *limb = self.magnitude.get(at).copied().unwrap_or(0));
        let fits = self.magnitude.len() <= limbs.len() && limbs.last().is_some_and(|top| top >> 63 == 0);
        if self.is_negative {
            wide::negate(limbs);
        }
        fits
    }

    /// As [`crate::float::to_f64`]. The value is lost.
    pub fn take_float(&mut self) -> f64 {
        if self.magnitude.is_empty() {
            return 0.0;
        }
        if let [only @ ..=0x7FFF_FFFF_FFFF_FFFF] = self.magnitude[..]
            && let Some(magnitude) = crate::float::of_word(only as i64, self.scale)
        {
            return if self.is_negative { -magnitude } else { magnitude };
        }
        self.widen(self.scale.max(Scale::ZERO));
        let denominator = wide::power_of_ten(self.scale.places() as u32);
        // Low words are added to the dividend or dropped from it, so that the quotient has two or three words.
        let words = denominator.len() as i32 + 2 - self.magnitude.len() as i32;
        self.magnitude.splice(..(-words).max(0) as usize, std::iter::repeat_n(0, words.max(0) as usize));
        wide::divide(&mut self.magnitude, &denominator, &mut self.spare);
        let [.., next, top] = self.spare[..] else { return 0.0 };
        let excess = 128 - top.leading_zeros() - f64::MANTISSA_DIGITS;
        let mantissa = ((u128::from(top) << 64 | u128::from(next)) >> excess) as u64;
        let exponent = excess as i64 + 64 * (self.spare.len() as i64 - 2 - i64::from(words));
        crate::float::assemble(self.is_negative, mantissa, exponent)
    }

    /// To a scale that is no less than its own.
    #[inline]
    fn widen(&mut self, scale: Scale) {
        match scale.distance(self.scale) {
            0 => {}
            places @ ..20 => wide::scale_by(&mut self.magnitude, 10u64.pow(places)),
            places => self.multiply_magnitude(&wide::power_of_ten(places)),
        }
        self.scale = scale;
    }

    fn multiply_magnitude(&mut self, factor: &[u64]) {
        wide::multiply(&self.magnitude, factor, &mut self.spare);
        std::mem::swap(&mut self.magnitude, &mut self.spare);
    }

    /// This and the operations after it use `other` as working storage, so its value is lost.
    pub fn add(&mut self, other: &mut Accumulator) {
        let scale = self.scale.max(other.scale);
        self.widen(scale);
        other.widen(scale);
        if wide::compare(&self.magnitude, &other.magnitude) == Ordering::Less {
            std::mem::swap(self, other);
        }
        if self.is_negative == other.is_negative {
            wide::add(&mut self.magnitude, &other.magnitude);
        } else {
            wide::subtract(&mut self.magnitude, &other.magnitude);
        }
    }

    pub fn subtract(&mut self, other: &mut Accumulator) {
        other.is_negative = !other.is_negative;
        self.add(other);
    }

    pub fn multiply(&mut self, other: &Accumulator) {
        self.multiply_magnitude(&other.magnitude);
        self.is_negative ^= other.is_negative;
        self.scale = self.scale.of_product(other.scale);
    }

    /// False for a divisor of zero.
    pub fn divide(&mut self, divisor: &Accumulator) -> bool {
        if divisor.magnitude.is_empty() || self.magnitude.is_empty() {
            self.scale = Scale::ZERO;
            return !divisor.magnitude.is_empty();
        }
        let scale = (self.scale - divisor.scale.places()).max(Scale::ZERO) + QUOTIENT_PLACES;
        self.widen(scale + divisor.scale.places());
        wide::divide(&mut self.magnitude, &divisor.magnitude, &mut self.spare);
        std::mem::swap(&mut self.magnitude, &mut self.spare);
        self.is_negative ^= divisor.is_negative;
        self.scale = scale;
        true
    }

    /// The everyday power, to a positive integer. False, with nothing changed, for any other.
    pub fn raise(&mut self, exponent: &mut Accumulator) -> bool {
        let (&[count], Scale::ZERO, false) = (&exponent.magnitude[..], exponent.scale, exponent.is_negative) else {
            return false;
        };
        let bits = 64 * self.magnitude.len() as u64 + u64::from(self.scale.places().unsigned_abs());
        if self.magnitude.is_empty() || count.saturating_mul(bits) > MOST_BITS_OF_A_POWER {
            return false;
        }
        let base = &mut exponent.magnitude;
        while self.scale > 0 && self.magnitude[0].is_multiple_of(2) {
            base.clone_from(&self.magnitude);
            wide::divide(base, &[10], &mut self.spare);
            if !base.is_empty() {
                break;
            }
            std::mem::swap(&mut self.magnitude, &mut self.spare);
            self.scale = self.scale - 1;
        }
        base.clone_from(&self.magnitude);
        for bit in (0..count.ilog2()).rev() {
            wide::multiply(&self.magnitude, &self.magnitude, &mut self.spare);
            std::mem::swap(&mut self.magnitude, &mut self.spare);
            match base[..] {
                _ if count >> bit & 1 == 0 => {}
                [only] => wide::scale_by(&mut self.magnitude, only),
                _ => self.multiply_magnitude(base),
            }
        }
        self.is_negative = self.is_negative && count % 2 == 1;
        self.scale = self.scale.of_power(count as u32);
        true
    }

    /// The order of the two. Both values are lost.
    pub fn take_order(&mut self, other: &mut Accumulator) -> Ordering {
        self.subtract(other);
        match self.is_negative {
            _ if self.magnitude.is_empty() => Ordering::Equal,
            true => Ordering::Less,
            false => Ordering::Greater,
        }
    }

    /// To exactly `scale` places. False, with the value lost, if rounding is needed and prohibited.
    pub fn round(&mut self, scale: Scale, mode: Rounding) -> bool {
        if scale >= self.scale {
            self.widen(scale);
            return true;
        }
        let unit = wide::power_of_ten(self.scale.distance(scale));
        wide::divide(&mut self.magnitude, &unit, &mut self.spare);
        let mut away = Some(false);
        if !self.magnitude.is_empty() && mode != Rounding::Truncation {
            wide::scale_by(&mut self.magnitude, 2);
            let is_odd = self.spare.first().is_some_and(|low| low & 1 == 1);
            away = mode.rounds_away(self.is_negative, is_odd, wide::compare(&self.magnitude, &unit));
        }
        std::mem::swap(&mut self.magnitude, &mut self.spare);
        self.scale = scale;
        if away == Some(true) {
            wide::add(&mut self.magnitude, &[1]);
        }
        away.is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{float, real};

    fn samples() -> Vec<Decimal> {
        let digits = ["0", "1", "5", "25", "1050", "18446744073709551615", "18446744073709551616", &"97531".repeat(13)];
        let signed = digits.iter().flat_map(|digits| [false, true].map(|negative| (digits, negative)));
        signed
            .flat_map(|(digits, negative)| {
                [-3, 0, 2, 45].map(|scale| Decimal::from_digits(digits.as_bytes(), negative, Scale(scale)))
            })
            .collect()
    }

    fn holding(value: &Decimal) -> Accumulator {
        let mut accumulator = Accumulator::default();
        accumulator.set(value);
        accumulator
    }

    /// The scale matters too: it decides the places of a later quotient.
    fn assert_same(accumulator: Option<&Accumulator>, expected: Option<Decimal>) {
        let with_scale = |value: Decimal| (value.scale(), value);
        assert_eq!(accumulator.map(Accumulator::to_decimal).map(with_scale), expected.map(with_scale));
    }

    #[test]
    fn operations_agree_with_decimals() {
        for (left, right) in samples().iter().flat_map(|left| samples().into_iter().map(move |right| (left, right))) {
            let apply = |operation: fn(&mut Accumulator, &mut Accumulator) -> bool| {
                let mut result = holding(left);
                operation(&mut result, &mut holding(&right)).then_some(result)
            };
            assert_same(apply(|one, other| (one.add(other), true).1).as_ref(), Some(left + &right));
            assert_same(apply(|one, other| (one.subtract(other), true).1).as_ref(), Some(left - &right));
            assert_same(apply(|one, other| (one.multiply(other), true).1).as_ref(), Some(left * &right));
            assert_same(apply(|one, other| one.divide(other)).as_ref(), left.divide(&right));
            if let Some(power) = apply(Accumulator::raise) {
                assert_same(Some(&power), real::power(left, &right));
            }
            assert_eq!(holding(left).take_order(&mut holding(&right)), left.cmp(&right));
        }
    }

    #[test]
    fn rounding_and_floats_agree_with_decimals() {
        use Rounding::*;
        for value in samples() {
            for mode in [Truncation, AwayFromZero, NearestAwayFromZero, NearestEven, TowardLesser, Prohibited] {
                for scale in [-1, 1, 44] {
                    let mut result = holding(&value);
                    assert_same(result.round(Scale(scale), mode).then_some(&result), value.round(Scale(scale), mode));
                }
            }
            let double = holding(&value).take_float();
            assert_eq!(double, float::to_f64(&value));
            let mut again = Accumulator::default();
            again.set_float(double);
            assert_same(Some(&again), Some(float::from_f64(double)));
        }
    }
}
