//! From a fraction to an integer at the receiver's scale.

use ferrocob_ir::{Bitwise, Bound, Operation, Predicate, Type, Value};
use ferrocob_sema::model::Expression;
use ferrocob_values::Rounding;

use super::exact::{Cut, Exact};
use crate::procedure::Procedure;

#[derive(Clone, Copy)]
pub struct Rounded {
    pub integer: Value,
    /// Whether there was a division by zero.
    pub undefined: Value,
    /// Whether rounding was needed and prohibited.
    pub inexact: Value,
}

/// Pushes on the runtime's stack the value that a fraction stands for.
pub type Fallback<'a, 'l, 'u> = &'a dyn Fn(&mut Procedure<'l, 'u>);

impl<'l, 'u> Procedure<'l, 'u> {
    /// The integer part of any expression: a subscript, a count or a length.
    pub fn integer(&mut self, expression: &Expression) -> Value {
        if self.shape(expression).is_none() {
            return self.generic_integer(expression);
        }
        let exact = self.exact(expression);
        self.round(&exact, 0, Rounding::Truncation, &|p| p.push(expression)).integer
    }

    pub fn round(&mut self, exact: &Exact, scale: i32, mode: Rounding, fallback: Fallback<'_, 'l, 'u>) -> Rounded {
        let own = exact.numerator.scale;
        let (no, undefined) = (self.b.truth(false), exact.undefined);
        let dividend = self.rescale(exact.numerator, scale.max(own));
        let unit = self.b.power_of_ten((own - scale).max(0) as u32);
        let divisor = exact.denominator.map_or(unit, |denominator| self.b.multiply(denominator, unit));
        if self.b.constant_of(divisor) == Some(1) && exact.cut == Cut::None {
            return Rounded { integer: dividend, undefined, inexact: no };
        }

        // The cut value is nearer to the fraction than the fraction can be to a boundary that it is not on.
        let separated = exact.cut.error() * 10f64.powi(scale) * self.greatest(divisor) * 4.0 < 1.0;
        let same_everywhere = match exact.cut {
            Cut::None => true,
            Cut::Quotient(places) if matches!(mode, Rounding::Truncation | Rounding::NearestAwayFromZero) => {
                scale < places
            }
            Cut::Quotient(places) | Cut::Sum(places) => scale < places && separated,
            Cut::Within(_) => false,
        };
        if same_everywhere && let Some(integer) = self.round_simply(dividend, divisor, mode) {
            return Rounded { integer, undefined, inexact: no };
        }
        let (integer, inexact, gap) = self.round_by_remainder(dividend, divisor, mode);
        if same_everywhere {
            return Rounded { integer, undefined, inexact };
        }

        let reach = (exact.cut.error() * 10f64.powi(scale) * 4.0).log2();
        let doubtful = if separated {
            self.b.is_zero(gap)
        } else if reach < -1.0 {
            let (factor, limit) = (self.b.integer(1i64 << (-reach as u32).min(30)), self.b.absolute(divisor));
            let magnified = self.b.multiply(gap, factor);
            self.b.compare(Predicate::NotGreater, magnified, limit)
        } else {
            self.b.truth(true)
        };
        // The runtime's result may be further off than one unit only if the error is as large as that.
        let slack = Bound::of_bits((exact.cut.error() * 10f64.powi(scale)).log2().max(0.0) as u32 + 2);
        let bound = self.b.bound(integer).sum(slack);
        let (result, failed) = (self.b.variable(Type::Integer(bound), integer), self.b.variable(Type::Truth, inexact));
        self.rarely(doubtful, |p| {
            fallback(p);
            let (integer, failure) = p.pop_integer(bound, scale, mode);
            p.b.set(result, integer);
            p.b.set(failed, failure);
        });
        let inexact = if mode == Rounding::Prohibited { self.b.get(failed) } else { no };
        Rounded { integer: self.b.get(result), undefined, inexact }
    }

    /// The everyday cases, which need no remainder.
    fn round_simply(&mut self, dividend: Value, divisor: Value, mode: Rounding) -> Option<Value> {
        match (mode, self.b.constant_of(divisor)) {
            (Rounding::Truncation, _) => Some(self.b.quotient(dividend, divisor)),
            (Rounding::NearestAwayFromZero, Some(constant @ 1..)) => {
                let negative = self.b.compare_with(Predicate::Less, dividend, 0);
                let half = self.b.select_constant(negative, -(constant / 2), constant / 2);
                let moved = self.b.add(dividend, half);
                Some(self.b.quotient(moved, divisor))
            }
            _ => None,
        }
    }

    /// The rounded quotient, whether rounding was needed and prohibited, and a gap. The exact quotient is at least half
    /// of `gap / divisor` from any value at which this mode changes its result, and on one if that is zero.
    fn round_by_remainder(&mut self, dividend: Value, divisor: Value, mode: Rounding) -> (Value, Value, Value) {
        let b = &mut self.b;
        let (quotient, remainder) = b.quotient_and_remainder(dividend, divisor);
        let (divisor_size, rest) = (b.absolute(divisor), b.absolute(remainder));
        let missing = b.subtract(divisor_size, rest);
        let (exact, tie) = (b.is_zero(remainder), b.compare(Predicate::Equal, rest, missing));
        let (inexact, past_half) = (b.not(exact), b.compare(Predicate::Greater, rest, missing));
        let (below, flipped) =
            (b.compare_with(Predicate::Less, dividend, 0), b.compare_with(Predicate::Less, divisor, 0));
        let above = b.not(below);
        let negative = b.select(flipped, above, below);
        let away = match mode {
            Rounding::Truncation | Rounding::Prohibited => b.truth(false),
            Rounding::AwayFromZero => inexact,
            Rounding::NearestAwayFromZero => b.compare(Predicate::NotLess, rest, missing),
            Rounding::NearestTowardZero => past_half,
            Rounding::NearestEven => {
                let one = b.integer(1);
                let low_bit = b.emit(Operation::Bitwise(Bitwise::And, quotient, one));
                let odd = b.is_not_zero(low_bit);
                let odd_tie = b.and(tie, odd);
                b.or(past_half, odd_tie)
            }
            Rounding::TowardLesser => b.and(inexact, negative),
            Rounding::TowardGreater => {
                let positive = b.not(negative);
                b.and(inexact, positive)
            }
        };
        let (unit, zero) = (b.select_constant(negative, -1, 1), b.integer(0));
        let step = b.select(away, unit, zero);
        let nearest =
            matches!(mode, Rounding::NearestAwayFromZero | Rounding::NearestEven | Rounding::NearestTowardZero);
        let refused = if mode == Rounding::Prohibited { inexact } else { b.truth(false) };
        let gap = if nearest {
            let difference = b.subtract(rest, missing);
            b.absolute(difference)
        } else {
            b.select(past_half, missing, rest)
        };
        (b.add(quotient, step), refused, gap)
    }
}
