//! Whether an expression can be inline arithmetic.

use ferrocob_sema::model::{Expression, Function, FunctionArgument, FunctionCall, Literal, Operator, Unit};
use ferrocob_values::decimal::POWERS_OF_TEN;
use ferrocob_values::intrinsic::{Intrinsic, Returns};
use ferrocob_values::{Decimal, Format, Scale};

use super::expansion::expansion;
use crate::emitter::Emitter;
use crate::query::{is_repeatable, is_single_byte, literal_bytes, single_arguments};

/// An expression whose operands have more digits than this between them is left to the runtime.
const MOST_DIGITS: u32 = 150;

const GREATEST_EXPONENT: i64 = 12;

/// What decides whether an expression can be inline.
#[derive(Clone, Copy, Default)]
pub struct Shape {
    pub digits: u32,
    /// It has a quotient that may not end.
    pub fraction: bool,
    pub divides: bool,
}

impl Shape {
    pub fn of_digits(digits: u32) -> Shape {
        Shape { digits, ..Shape::default() }
    }
}

/// What is taken for granted of values that have no useful bound.
#[derive(Clone, Copy, PartialEq)]
pub enum Guess {
    None,
    /// A NUMVAL has at most 12 whole digits and 6 places, and a power of whole numbers is one that a word holds. The
    /// code that relies on this tests it.
    Everyday,
}

/// `None` for an expression that only the runtime can evaluate.
pub fn shape_of(emitter: &Emitter, expression: &Expression) -> Option<Shape> {
    shape_assuming(emitter, expression, Guess::None)
}

pub fn shape_assuming(emitter: &Emitter, expression: &Expression, guess: Guess) -> Option<Shape> {
    let shape = shape_of_parts(emitter, expression, guess).filter(|shape| shape.digits <= MOST_DIGITS)?;
    (!shape.fraction || is_repeatable(expression)).then_some(shape)
}

fn shape_of_parts(emitter: &Emitter, expression: &Expression, guess: Guess) -> Option<Shape> {
    let digits = match expression {
        Expression::Length(_) | Expression::FileHandle(_) => 10,
        Expression::Address(_)
        | Expression::ProgramAddress(_)
        | Expression::FileControl { .. }
        | Expression::Bitwise(..) => 20,
        Expression::Literal(Literal::Zero | Literal::Null) => 1,
        Expression::Literal(Literal::Number { digits, .. }) => (*digits).into(),
        Expression::Literal(_) => return None,
        _ if emitter.is_generic() => return None,
        Expression::Data(reference) => {
            let item = &emitter.unit.items[reference.item];
            match item.format {
                _ if reference.modification.is_some() || item.any.is_some() => return None,
                Format::Numeric(numeric) => u32::from(numeric.digits) + u32::from(numeric.scale.unsigned_abs()) / 2 + 1,
                Format::Pointer => 20,
                _ => return None,
            }
        }
        Expression::Function(call) if let Some(expanded) = expansion(emitter.unit, call) => {
            return shape_of_parts(emitter, &expanded, guess);
        }
        Expression::Function(call) => return function_shape(emitter, call, guess),
        Expression::Negate(inner) => return shape_of_parts(emitter, inner, guess),
        Expression::Truncate(inner, scale) => {
            let digits = shape_assuming(emitter, inner, guess)?.digits + scale.distance(Scale::ZERO);
            return Some(Shape { digits, fraction: false, divides: true });
        }
        Expression::Binary(Operator::Power, base, exponent) if small_exponent(exponent).is_none() => {
            let is_whole = |part| is_whole(emitter.unit, part) && is_plain(emitter, part);
            (guess == Guess::Everyday && is_whole(base) && is_whole(exponent)).then_some(19)?
        }
        Expression::Binary(Operator::Power, base, exponent) => {
            let base = shape_of_parts(emitter, base, guess).filter(|base| !base.divides)?;
            base.digits * small_exponent(exponent)?
        }
        Expression::Binary(operator, left, right) => {
            let one = shape_of_parts(emitter, left, guess)?;
            let other = shape_of_parts(emitter, right, guess)?;
            let divides = *operator == Operator::Divide;
            let fraction = one.fraction || other.fraction;
            let adds = matches!(operator, Operator::Add | Operator::Subtract) && !fraction;
            return (!divides || !other.fraction).then(|| Shape {
                digits: if adds { one.digits.max(other.digits) + 1 } else { one.digits + other.digits },
                fraction: fraction || (divides && literal_value(right).and_then(reciprocal).is_none()),
                divides: divides || one.divides || other.divides,
            });
        }
    };
    Some(Shape::of_digits(digits))
}

/// Whether an expression that is inline has no decimal places.
fn is_whole(unit: &Unit, expression: &Expression) -> bool {
    match expression {
        Expression::Data(item) => {
            matches!(unit.items[item.item].format, Format::Numeric(numeric) if numeric.scale == 0)
        }
        Expression::Literal(Literal::Number { value, .. }) => value.scale() == 0,
        Expression::Length(_) | Expression::Bitwise(..) => true,
        Expression::Negate(inner) => is_whole(unit, inner),
        Expression::Binary(operator, left, right) => {
            *operator != Operator::Divide && is_whole(unit, left) && is_whole(unit, right)
        }
        Expression::Function(call) if let Function::Intrinsic(function, arguments) = &call.function => match function {
            Intrinsic::Integer | Intrinsic::IntegerPart => true,
            Intrinsic::Abs | Intrinsic::Max | Intrinsic::Min | Intrinsic::Mod | Intrinsic::Rem | Intrinsic::Sum => {
                single_arguments(arguments).is_some_and(|all| all.into_iter().all(|one| is_whole(unit, one)))
            }
            _ => function.signature().returns == Returns::Integer,
        },
        _ => false,
    }
}

/// Whether an expression is inline and has no division.
pub fn is_plain(emitter: &Emitter, expression: &Expression) -> bool {
    shape_of(emitter, expression).is_some_and(|shape| !shape.divides)
}

fn function_shape(emitter: &Emitter, call: &FunctionCall, guess: Guess) -> Option<Shape> {
    let Function::Intrinsic(function, arguments) = &call.function else { return None };
    let small = function.signature().returns == Returns::Integer;
    let guessed = guessed_text(emitter.unit, *function, arguments)
        .filter(|_| guess == Guess::Everyday)
        .map(|_| Shape::of_digits(19));
    let shape =
        inline_shape(emitter, *function, arguments, guess).or(guessed).or(small.then_some(Shape::of_digits(10)));
    shape.filter(|_| call.modification.is_none())
}

/// The argument of a NUMVAL that may be taken to hold an everyday number.
pub fn guessed_text<'a>(unit: &Unit, function: Intrinsic, arguments: &'a [FunctionArgument]) -> Option<&'a Expression> {
    // A currency string with a letter never comes into it, since no everyday number has one.
    let is_passed_over =
        |currency: &[u8]| currency.iter().all(|byte| !byte.is_ascii_digit() && !b"+-.,".contains(byte));
    let text = match (function, arguments) {
        (Intrinsic::Numval | Intrinsic::NumvalC | Intrinsic::NumvalF, [FunctionArgument::One(text)]) => text,
        (Intrinsic::NumvalC, [FunctionArgument::One(text), FunctionArgument::One(currency)])
            if literal_bytes(currency).is_some_and(is_passed_over) =>
        {
            text
        }
        _ => return None,
    };
    is_single_byte(unit, text).then_some(text)
}

pub fn inline_shape(
    emitter: &Emitter,
    function: Intrinsic,
    arguments: &[FunctionArgument],
    guess: Guess,
) -> Option<Shape> {
    use Intrinsic::*;
    let shapes: Vec<Shape> = single_arguments(arguments)?
        .into_iter()
        .map(|one| shape_assuming(emitter, one, guess))
        .collect::<Option<_>>()?;
    let digits = Shape::of_digits(shapes.iter().map(|shape| shape.digits).max()? + 4);
    match function {
        Integer | IntegerPart => Some(digits),
        Abs | Max | Min | Mod | Rem | Sign | Sum => shapes.iter().all(|shape| !shape.fraction).then_some(digits),
        _ => None,
    }
}

/// The exact reciprocal of a constant that has no prime factor but two and five.
pub fn reciprocal(divisor: &Decimal) -> Option<Decimal> {
    let coefficient = divisor.small_coefficient().filter(|&coefficient| coefficient != 0)?;
    let places = POWERS_OF_TEN[..=12].iter().position(|power| power % coefficient == 0)?;
    Some(Decimal::new(POWERS_OF_TEN[places] / coefficient, Scale(places as i32) - divisor.scale().places()))
}

pub fn literal_value(expression: &Expression) -> Option<&Decimal> {
    if let Expression::Literal(Literal::Number { value, .. }) = expression { Some(value) } else { None }
}

pub fn small_exponent(expression: &Expression) -> Option<u32> {
    let exponent = literal_value(expression).filter(|value| value.is_integer())?.to_i64();
    (1..=GREATEST_EXPONENT).contains(&exponent).then_some(exponent as u32)
}
