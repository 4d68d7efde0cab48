//! Arithmetic in binary floating point, with a bound on its error.
//!
//! A power or a root has hundreds of digits, of which a receiver keeps a few. An estimate nearly always shows what they
//! are. When it cannot, because the result is too near a rounding boundary or an operand too near a singularity,
//! [`Estimate::round`] says so and the exact arithmetic decides.
//!
//! # Why no digit changes
//!
//! The value of the exact arithmetic, with the places that it cuts off, lies within every estimate's error:
//!
//! - Each step adds its own rounding, that cut, and the most that its operands' errors can move it. The one outside fact
//!   is that the C library's `exp`, `log`, `sin`, `cos` and `atan` are right to four units in the last place.
//! - A step for which no such bound is known, or at which the exact arithmetic might report an error, gives NaN. That
//!   spreads to the result, and decides nothing.
//! - A result is given only if every value within the error rounds to it.
//!
//! Lowering estimates only expressions that can be evaluated twice, and stores nothing until an estimate has decided.

mod wide;

use std::f64::consts::{LN_10, LOG10_E};

pub use wide::WideEstimate;

use crate::intrinsic::Intrinsic;
use crate::{Rounding, Scale};

/// Four units in the last place, which covers each operation here and the C library's functions.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// More than the exact arithmetic cuts off a quotient or the value of a function.
const CUT: f64 = 1e-36;
/// Beyond this, the exact arithmetic may refuse what floating point does not.
const HUGE: f64 = 1e60;
/// The powers of ten up to here are exact.
pub const MOST_PLACES: i32 = 22;

/// The exact arithmetic's value differs from `value` by no more than `error`. A NaN in either means that nothing is known.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Estimate {
    value: f64,
    error: f64,
}

fn power_of_ten(exponent: i32) -> f64 {
    const EXACT: [f64; 23] = [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22,
    ];
    EXACT.get(exponent.unsigned_abs() as usize).copied().unwrap_or(f64::NAN)
}

fn scaled(value: f64, exponent: i32) -> f64 {
    if exponent < 0 { value / power_of_ten(exponent) } else { value * power_of_ten(exponent) }
}

impl Estimate {
    const UNKNOWN: Estimate = Estimate { value: f64::NAN, error: f64::NAN };

    pub fn exactly(value: f64) -> Estimate {
        Estimate { value, error: 0.0 }
    }

    /// Of `coefficient / 10^scale`.
    pub fn of(coefficient: i64, scale: Scale) -> Estimate {
        if scale == 0 && coefficient.unsigned_abs() >> f64::MANTISSA_DIGITS == 0 {
            return Estimate::exactly(coefficient as f64);
        }
        Estimate::near(scaled(coefficient as f64, -scale.places()), 0.0)
    }

    /// A computed value, whose operands' errors could move it by `spread`.
    fn near(value: f64, spread: f64) -> Estimate {
        let error = (spread + value.abs() * ROUNDING + CUT) * (1.0 + 4.0 * ROUNDING);
        if value.abs() < HUGE { Estimate { value, error } } else { Estimate::UNKNOWN }
    }

    /// The error as a fraction of the value, if that is so small that twice a first derivative bounds its effect.
    fn slight_error(self) -> f64 {
        Some(self.error / self.value.abs()).filter(|&fraction| fraction < 1e-6).unwrap_or(f64::NAN)
    }

    pub fn plus(self, other: Estimate) -> Estimate {
        Estimate::near(self.value + other.value, self.error + other.error)
    }

    pub fn minus(self, other: Estimate) -> Estimate {
        Estimate::near(self.value - other.value, self.error + other.error)
    }

    pub fn times(self, other: Estimate) -> Estimate {
        let spread = self.error * other.value.abs() + other.error * self.value.abs() + self.error * other.error;
        Estimate::near(self.value * other.value, spread)
    }

    pub fn over(self, divisor: Estimate) -> Estimate {
        let quotient = self.value / divisor.value;
        Estimate::near(quotient, 2.0 * (self.error / divisor.value.abs() + quotient.abs() * divisor.slight_error()))
    }

    pub fn power(self, exponent: Estimate) -> Estimate {
        let is_square = exponent.value == 2.0 && exponent.error == 0.0;
        if is_square { self.times(self) } else { self.logarithm().times(exponent).exponential() }
    }

    fn logarithm(self) -> Estimate {
        Estimate::near(self.value.ln(), 2.0 * self.slight_error())
    }

    fn exponential(self) -> Estimate {
        let value = self.value.exp();
        if self.error < 1e-6 && value > 1.0 / HUGE {
            Estimate::near(value, 2.0 * value * self.error)
        } else {
            Estimate::UNKNOWN
        }
    }

    /// Whether [`Self::apply`] knows a function.
    pub fn covers(function: Intrinsic) -> bool {
        use Intrinsic::*;
        matches!(function, Abs | Annuity | Atan | Cos | Exp | Exp10 | Log | Log10 | Sin | Sqrt)
    }

    /// `second` matters only to ANNUITY.
    pub fn apply(self, function: Intrinsic, second: Estimate) -> Estimate {
        let Estimate { value, error } = self;
        match function {
            Intrinsic::Abs => Estimate { value: value.abs(), error },
            Intrinsic::Sqrt => Estimate::near(value.sqrt(), value.sqrt() * self.slight_error()),
            Intrinsic::Log => self.logarithm(),
            Intrinsic::Log10 => self.logarithm().times(Estimate::near(LOG10_E, 0.0)),
            Intrinsic::Exp => self.exponential(),
            Intrinsic::Exp10 => self.times(Estimate::near(LN_10, 0.0)).exponential(),
            Intrinsic::Sin if value.abs() < 1e6 => Estimate::near(value.sin(), error + ROUNDING),
            Intrinsic::Cos if value.abs() < 1e6 => Estimate::near(value.cos(), error + ROUNDING),
            Intrinsic::Atan => Estimate::near(value.atan(), error),
            Intrinsic::Annuity
                if value > error && second.error == 0.0 && second.value >= 1.0 && second.value.fract() == 0.0 =>
            {
                let one = Estimate::exactly(1.0);
                self.over(one.minus(one.plus(self).power(Estimate::exactly(-second.value))))
            }
            _ => Estimate::UNKNOWN,
        }
    }

    /// The coefficient of the exact value rounded to `scale` places, if the estimate leaves no doubt of it.
    pub fn round(self, scale: Scale, mode: Rounding) -> Option<i64> {
        let Estimate { value, error } =
            Estimate::near(scaled(self.value, scale.places()), scaled(self.error, scale.places()));
        // Every mode changes its result only at whole numbers and halves.
        let [low, high] = [-2.0, 2.0].map(|side| 2.0 * (value.abs() + side * error));
        let halves = low as i64;
        if !(low > 0.0 && high < 1e15 && halves == high as i64 && halves as f64 != low) {
            return None;
        }
        let half = if halves % 2 == 0 { std::cmp::Ordering::Less } else { std::cmp::Ordering::Greater };
        let magnitude = halves / 2 + i64::from(mode.rounds_away(value < 0.0, false, half)?);
        Some(if value < 0.0 { -magnitude } else { magnitude })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Decimal, real};

    #[test]
    fn what_an_estimate_decides_is_what_exact_arithmetic_gives() {
        let mut decided = 0;
        for (rate, months) in (1..4000).step_by(37).flat_map(|rate| [-360, -7, 2, 12, 240].map(|months| (rate, months)))
        {
            let monthly = Decimal::new(rate.into(), Scale(2)).divide(&1200.into()).unwrap();
            let exact = real::power(&(&Decimal::ONE + &monthly), &months.into()).unwrap();
            let estimate = Estimate::of(1, Scale::ZERO)
                .plus(Estimate::of(rate, Scale(2)).over(Estimate::of(1200, Scale::ZERO)))
                .power(Estimate::of(months, Scale::ZERO));
            for (scale, mode) in [(2, Rounding::Truncation), (7, Rounding::NearestEven), (11, Rounding::TowardGreater)]
            {
                let Some(coefficient) = estimate.round(Scale(scale), mode) else { continue };
                assert_eq!(Some(Decimal::new(coefficient.into(), Scale(scale))), exact.round(Scale(scale), mode));
                decided += 1;
            }
        }
        assert!(decided > 1000);
    }

    #[test]
    fn boundaries_and_singularities_are_left_undecided() {
        let number = |value| Estimate::of(value, Scale::ZERO);
        let none = Estimate::exactly(0.0);
        let third = number(1).over(number(3));
        for doubtful in [
            third.times(number(3)),
            number(16).apply(Intrinsic::Sqrt, none),
            number(-2).apply(Intrinsic::Sqrt, none),
            number(0).apply(Intrinsic::Log, none),
            number(1).over(third.minus(third)),
            number(0).power(number(0)),
        ] {
            assert_eq!(doubtful.round(Scale(2), Rounding::Truncation), None);
        }
    }
}
