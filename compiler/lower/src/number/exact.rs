//! Exact numbers and fractions in machine integers.

use ferrocob_abi::exception::Exception;
use ferrocob_ir::{Cell, Predicate, Value};
use ferrocob_sema::model::Operator;
use ferrocob_values::decimal::QUOTIENT_PLACES;
use ferrocob_values::{Decimal, Format, Scale};

use crate::emitter::{Emitter, Emitting, Operand};

/// An exact decimal in a machine integer: its value is `integer / 10^scale`. The IR has the integer's bound.
#[derive(Clone, Copy, Debug)]
pub struct Number {
    pub integer: Value,
    pub scale: Scale,
}

impl Number {
    pub fn whole(integer: Value) -> Number {
        Number { integer, scale: Scale::ZERO }
    }
}

/// The value of an expression as a fraction.
#[derive(Clone, Copy, Debug)]
pub struct Exact {
    pub numerator: Number,
    /// Not zero.
    pub denominator: Option<Value>,
    /// Whether there was a division by zero.
    pub undefined: Value,
    pub cut: Cut,
}

/// How the value with its quotients cut short relates to the fraction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cut {
    /// There is no quotient.
    None,
    /// It is one quotient, cut toward zero after this many places.
    Quotient(i32),
    /// It is such a quotient plus numbers of fewer places.
    Sum(i32),
    /// It differs by less than this.
    Within(f64),
}

impl Cut {
    pub fn error(self) -> f64 {
        match self {
            Cut::None => 0.0,
            Cut::Quotient(places) | Cut::Sum(places) => 10f64.powi(-places),
            Cut::Within(error) => error,
        }
    }
}

pub fn without_denominator(emitter: &mut Emitter, numerator: Number) -> Exact {
    Exact { numerator, denominator: None, undefined: emitter.builder.truth(false), cut: Cut::None }
}

pub fn constant_number(emitter: &mut Emitter, value: &Decimal) -> Number {
    Number { integer: emitter.builder.big(&value.coefficient()), scale: value.scale() }
}

/// The value of a located item, if it is a fixed-point number or a pointer.
pub fn load(emitter: &mut Emitter, operand: &Operand) -> Option<Number> {
    match (operand.format()?, emitter.builder.size_of(operand.length)?) {
        (Format::Numeric(numeric), length) if numeric.digits <= 38 => Some(Number {
            integer: emitter.builder.load(operand.place, Cell::Number(numeric, length)),
            scale: numeric.scale.into(),
        }),
        (Format::Pointer, _) => Some(Number::whole(emitter.builder.load(operand.place, Cell::integer(8, false)))),
        _ => None,
    }
}

/// The integer for a number at a scale that is no less than its own.
pub fn rescale(emitter: &mut Emitter, number: Number, scale: Scale) -> Value {
    let factor = emitter.builder.power_of_ten(scale.distance(number.scale));
    emitter.builder.multiply(number.integer, factor)
}

/// The integers for two numbers at one scale, and that scale.
pub fn align(emitter: &mut Emitter, left: Number, right: Number) -> (Value, Value, Scale) {
    let scale = left.scale.max(right.scale);
    (rescale(emitter, left, scale), rescale(emitter, right, scale), scale)
}

fn times(emitter: &mut Emitter, number: Number, factor: Option<Value>) -> Number {
    Number {
        integer: factor.map_or(number.integer, |factor| emitter.builder.multiply(number.integer, factor)),
        ..number
    }
}

/// The greatest magnitude of an integer.
pub fn greatest_magnitude(emitter: &Emitter, integer: Value) -> f64 {
    let bound = emitter.builder.bound(integer);
    bound.magnitude().map_or(2f64.powi(bound.bits() as i32), |magnitude| magnitude as f64)
}

/// The least magnitude of an integer that is not zero.
fn least_magnitude(emitter: &Emitter, integer: Value) -> f64 {
    emitter.builder.bound(integer).absolute().range().map_or(1.0, |(least, _)| least.max(1) as f64)
}

fn magnitude(emitter: &Emitter, exact: &Exact) -> f64 {
    greatest_magnitude(emitter, exact.numerator.integer) * 10f64.powi(-exact.numerator.scale.places())
        / exact.denominator.map_or(1.0, |denominator| least_magnitude(emitter, denominator))
}

/// Any operator but power. A divisor has no denominator.
pub fn apply(emitter: &mut Emitter, operator: Operator, left: Exact, right: Exact) -> Exact {
    let mut undefined = emitter.builder.or(left.undefined, right.undefined);
    let product = |emitter: &mut Emitter, one: Option<Value>, other: Option<Value>| match one.zip(other) {
        Some((one, other)) => Some(emitter.builder.multiply(one, other)),
        None => one.or(other),
    };
    let mut denominator = product(emitter, left.denominator, right.denominator);
    let one = left.numerator;
    let other = right.numerator;
    let left_error = left.cut.error();
    let right_error = right.cut.error();
    let (numerator, cut) = match operator {
        Operator::Add | Operator::Subtract => {
            let wide_one = times(emitter, one, right.denominator);
            let wide_other = times(emitter, other, left.denominator);
            let (first, second, scale) = align(emitter, wide_one, wide_other);
            let integer = if operator == Operator::Add {
                emitter.builder.add(first, second)
            } else {
                emitter.builder.subtract(first, second)
            };
            let cut = match (left.cut, right.cut) {
                (Cut::None, Cut::None) => Cut::None,
                (Cut::Quotient(places) | Cut::Sum(places), Cut::None) if other.scale <= places => Cut::Sum(places),
                (Cut::None, Cut::Quotient(places) | Cut::Sum(places)) if one.scale <= places => Cut::Sum(places),
                _ => Cut::Within(left_error + right_error),
            };
            (Number { integer, scale }, cut)
        }
        Operator::Divide => {
            let zero = emitter.builder.is_zero(other.integer);
            undefined = emitter.builder.or(undefined, zero);
            let unit = emitter.builder.integer(1);
            let divisor = emitter.builder.select(zero, unit, other.integer);
            denominator = product(emitter, denominator, Some(divisor));
            let cut = match left.cut {
                Cut::None => Cut::Quotient(QUOTIENT_PLACES),
                _ => Cut::Within(
                    left_error * 10f64.powi(other.scale.places()) / least_magnitude(emitter, divisor)
                        + 10f64.powi(-QUOTIENT_PLACES),
                ),
            };
            (Number { scale: one.scale - other.scale.places(), ..one }, cut)
        }
        Operator::Multiply | Operator::Power => {
            let error = left_error * magnitude(emitter, &right)
                + right_error * magnitude(emitter, &left)
                + left_error * right_error;
            let cut = if denominator.is_some() { Cut::Within(error) } else { Cut::None };
            (
                Number {
                    integer: emitter.builder.multiply(one.integer, other.integer),
                    scale: one.scale.of_product(other.scale),
                },
                cut,
            )
        }
    };
    Exact { numerator, denominator, undefined, cut }
}

/// The remainder has the sign of the divisor if `floored`, and otherwise of the dividend. By zero it is zero.
pub fn remainder_or_zero(emitter: &mut Emitter, dividend: Value, divisor: Value, floored: bool) -> Value {
    let by_zero = emitter.builder.is_zero(divisor);
    let one = emitter.builder.integer(1);
    emitter.rarely(by_zero, |emitter| emitter.raise(Exception::ArgumentFunction));
    let builder = &mut emitter.builder;
    let divisor = builder.select(by_zero, one, divisor);
    let (_, rest) = builder.quotient_and_remainder(dividend, divisor);
    if !floored {
        return rest;
    }
    let below = builder.compare_with(Predicate::Less, rest, 0);
    let above = builder.compare_with(Predicate::Greater, rest, 0);
    let flipped = builder.compare_with(Predicate::Less, divisor, 0);
    let opposed = builder.select(flipped, above, below);
    let moved = builder.add(rest, divisor);
    let result = builder.select(opposed, moved, rest);
    let bound = builder.bound(divisor).remainder(builder.bound(divisor));
    builder.assume(result, bound)
}
