//! From a fraction to an integer at the receiver's scale.

use ferrocob_ir::{Bitwise, Bound, Operation, Predicate, Type, Value};
use ferrocob_values::{Rounding, Scale};

use super::exact::{Cut, Exact, greatest_magnitude, rescale};
use super::stack::pop_integer;
use crate::emitter::{Emitter, Emitting};

#[derive(Clone, Copy)]
pub struct Rounded {
    pub integer: Value,
    /// Whether there was a division by zero.
    pub undefined: Value,
    /// Whether rounding was needed and prohibited.
    pub inexact: Value,
}

/// `fallback` pushes on the runtime's stack the value that the fraction stands for.
pub fn round<'l, 'u: 'l, E: Emitting<'l, 'u>>(
    layer: &mut E,
    exact: &Exact,
    scale: Scale,
    mode: Rounding,
    fallback: &dyn Fn(&mut E),
) -> Rounded {
    let emitter = layer.emitter();
    let own = exact.numerator.scale;
    let no = emitter.builder.truth(false);
    let undefined = exact.undefined;
    let dividend = rescale(emitter, exact.numerator, scale.max(own));
    let unit = emitter.builder.power_of_ten(own.max(scale).distance(scale));
    let divisor = exact.denominator.map_or(unit, |denominator| emitter.builder.multiply(denominator, unit));
    if emitter.builder.constant_of(divisor) == Some(1) && exact.cut == Cut::None {
        return Rounded { integer: dividend, undefined, inexact: no };
    }

    // If this holds, cutting the quotients moves the value by less than the distance from the fraction to any
    // rounding boundary. The two then round alike, unless the fraction is exactly on a boundary.
    let separated = exact.cut.error() * 10f64.powi(scale.places()) * greatest_magnitude(emitter, divisor) * 4.0 < 1.0;
    let same_everywhere = match exact.cut {
        Cut::None => true,
        Cut::Quotient(places) if matches!(mode, Rounding::Truncation | Rounding::NearestAwayFromZero) => scale < places,
        Cut::Quotient(places) | Cut::Sum(places) => scale < places && separated,
        Cut::Within(_) => false,
    };
    if same_everywhere && let Some(integer) = round_simply(emitter, dividend, divisor, mode) {
        return Rounded { integer, undefined, inexact: no };
    }
    let (integer, inexact, gap) = round_by_remainder(emitter, dividend, divisor, mode);
    if same_everywhere {
        return Rounded { integer, undefined, inexact };
    }

    let reach = (exact.cut.error() * 10f64.powi(scale.places()) * 4.0).log2();
    let doubtful = if separated {
        emitter.builder.is_zero(gap)
    } else if reach < -1.0 {
        let factor = emitter.builder.integer(1i64 << (-reach as u32).min(30));
        let limit = emitter.builder.absolute(divisor);
        let magnified = emitter.builder.multiply(gap, factor);
        emitter.builder.compare(Predicate::NotGreater, magnified, limit)
    } else {
        emitter.builder.truth(true)
    };
    // The runtime's result differs from the inline one by a unit or by the error of the cut, whichever is greater.
    let slack = Bound::of_bits((exact.cut.error() * 10f64.powi(scale.places())).log2().max(0.0) as u32 + 2);
    let bound = emitter.builder.bound(integer).sum(slack);
    let result = emitter.builder.variable(Type::Integer(bound), integer);
    let failed = emitter.builder.variable(Type::Truth, inexact);
    layer.rarely(doubtful, |layer| {
        fallback(layer);
        let emitter = layer.emitter();
        let (integer, failure) = pop_integer(emitter, bound, scale, mode);
        emitter.builder.set(result, integer);
        emitter.builder.set(failed, failure);
    });
    let emitter = layer.emitter();
    let inexact = if mode == Rounding::Prohibited { emitter.builder.get(failed) } else { no };
    Rounded { integer: emitter.builder.get(result), undefined, inexact }
}

/// The everyday cases, which need no remainder.
fn round_simply(emitter: &mut Emitter, dividend: Value, divisor: Value, mode: Rounding) -> Option<Value> {
    match (mode, emitter.builder.constant_of(divisor)) {
        (Rounding::Truncation, _) => Some(emitter.builder.quotient(dividend, divisor)),
        (Rounding::NearestAwayFromZero, Some(constant @ 1..)) => {
            let negative = emitter.builder.compare_with(Predicate::Less, dividend, 0);
            let half = emitter.builder.select_constant(negative, -(constant / 2), constant / 2);
            let moved = emitter.builder.add(dividend, half);
            Some(emitter.builder.quotient(moved, divisor))
        }
        _ => None,
    }
}

/// The rounded quotient, whether rounding was needed and prohibited, and a gap. The exact quotient is at least half
/// of `gap / divisor` from any value at which this mode changes its result, and on one if that is zero.
fn round_by_remainder(emitter: &mut Emitter, dividend: Value, divisor: Value, mode: Rounding) -> (Value, Value, Value) {
    let builder = &mut emitter.builder;
    let (quotient, remainder) = builder.quotient_and_remainder(dividend, divisor);
    let divisor_size = builder.absolute(divisor);
    let rest = builder.absolute(remainder);
    let missing = builder.subtract(divisor_size, rest);
    let exact = builder.is_zero(remainder);
    let tie = builder.compare(Predicate::Equal, rest, missing);
    let inexact = builder.not(exact);
    let past_half = builder.compare(Predicate::Greater, rest, missing);
    let below = builder.compare_with(Predicate::Less, dividend, 0);
    let flipped = builder.compare_with(Predicate::Less, divisor, 0);
    let above = builder.not(below);
    let negative = builder.select(flipped, above, below);
    let away = match mode {
        Rounding::Truncation | Rounding::Prohibited => builder.truth(false),
        Rounding::AwayFromZero => inexact,
        Rounding::NearestAwayFromZero => builder.compare(Predicate::NotLess, rest, missing),
        Rounding::NearestTowardZero => past_half,
        Rounding::NearestEven => {
            let one = builder.integer(1);
            let low_bit = builder.emit(Operation::Bitwise(Bitwise::And, quotient, one));
            let odd = builder.is_not_zero(low_bit);
            let odd_tie = builder.and(tie, odd);
            builder.or(past_half, odd_tie)
        }
        Rounding::TowardLesser => builder.and(inexact, negative),
        Rounding::TowardGreater => {
            let positive = builder.not(negative);
            builder.and(inexact, positive)
        }
    };
    let unit = builder.select_constant(negative, -1, 1);
    let zero = builder.integer(0);
    let step = builder.select(away, unit, zero);
    let nearest = matches!(mode, Rounding::NearestAwayFromZero | Rounding::NearestEven | Rounding::NearestTowardZero);
    let refused = if mode == Rounding::Prohibited { inexact } else { builder.truth(false) };
    let gap = if nearest {
        let difference = builder.subtract(rest, missing);
        builder.absolute(difference)
    } else {
        builder.select(past_half, missing, rest)
    };
    (builder.add(quotient, step), refused, gap)
}
