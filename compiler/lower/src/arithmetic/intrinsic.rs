//! The numeric functions that are inline arithmetic.

use ferrocob_abi::exception::Exception;
use ferrocob_ir::{Bound, Cell, Predicate, Runtime, Value};
use ferrocob_sema::model::{Expression, Function, FunctionArgument, FunctionCall};
use ferrocob_values::Rounding;
use ferrocob_values::intrinsic::{Intrinsic, Returns, date};

use super::Number;
use super::exact::Shape;
use crate::procedure::Procedure;

/// The arguments, unless one has an ALL subscript.
pub fn single_arguments(arguments: &[FunctionArgument]) -> Option<Vec<&Expression>> {
    arguments.iter().map(|argument| if let FunctionArgument::One(one) = argument { Some(one) } else { None }).collect()
}

impl Procedure<'_, '_> {
    pub(super) fn function_shape(&self, call: &FunctionCall) -> Option<Shape> {
        let Function::Intrinsic(function, arguments) = &call.function else { return None };
        let small = function.signature().returns == Returns::Integer;
        let guessed = self.guessed_text(*function, arguments).map(|_| Shape::of_digits(19));
        let shape = self.inline_shape(*function, arguments).or(guessed).or(small.then_some(Shape::of_digits(10)));
        shape.filter(|_| call.modification.is_none())
    }

    /// The argument of a NUMVAL that may be taken to hold an everyday number.
    fn guessed_text<'a>(&self, function: Intrinsic, arguments: &'a [FunctionArgument]) -> Option<&'a Expression> {
        let (Intrinsic::Numval | Intrinsic::NumvalC, [FunctionArgument::One(text)]) = (function, arguments) else {
            return None;
        };
        (self.wrong_guess.is_some() && self.is_single_byte(text)).then_some(text)
    }

    fn inline_shape(&self, function: Intrinsic, arguments: &[FunctionArgument]) -> Option<Shape> {
        use Intrinsic::*;
        let shapes: Vec<Shape> =
            single_arguments(arguments)?.into_iter().map(|one| self.shape(one)).collect::<Option<_>>()?;
        let digits = Shape::of_digits(shapes.iter().map(|shape| shape.digits).max()? + 4);
        match function {
            Integer | IntegerPart => Some(digits),
            Abs | Max | Min | Mod | Rem | Sign | Sum => shapes.iter().all(|shape| !shape.fraction).then_some(digits),
            _ => None,
        }
    }

    pub(super) fn function_number(&mut self, call: &FunctionCall) -> Number {
        let Function::Intrinsic(function, arguments) = &call.function else {
            unreachable!("only an intrinsic has a shape")
        };
        let single = single_arguments(arguments).unwrap_or_default();
        if self.inline_shape(*function, arguments).is_some() {
            return self.inline_function(*function, &single);
        }
        if let (Intrinsic::Ord, [argument @ Expression::Data(_)], None) =
            (function, &single[..], &self.program.collation)
        {
            let character = self.characters(argument);
            let code = self.builder.load(character.place, Cell::BYTE);
            return Number::whole(self.builder.add_constant(code, 1));
        }
        if let Some((text, wrong_guess)) = self.guessed_text(*function, arguments).zip(self.wrong_guess) {
            let text = self.borrowed_characters(text);
            let arguments = [self.read(&text), text.length, self.builder.integer(self.program.symbols.decimal_point)];
            let millionths = self.runtime(Runtime::Millionths, &arguments);
            let unusual = self.builder.compare_with(Predicate::Equal, millionths, i64::MIN);
            self.builder.jump_if(unusual, wrong_guess);
            return Number { integer: self.builder.assume(millionths, Bound::of_bits(60)), scale: 6 };
        }
        match (function, &single[..]) {
            (Intrinsic::StoredCharLength, [text]) if self.is_single_byte(text) => {
                let text = self.borrowed_characters(text);
                let space = self.builder.integer(b' ');
                let padding = self.measure(Runtime::Trailing, &text, &[space]);
                return Number::whole(self.without_last(&text, padding).length);
            }
            (_, [argument]) if date::unary(*function).is_some() && self.shape(argument).is_some() => {
                let argument = self.integer(argument);
                let arguments =
                    [self.builder.integer(*function as u32), self.builder.clamp(argument, -1, i32::MAX.into())];
                let result = self.runtime(Runtime::DateFunction, &arguments);
                return Number::whole(self.builder.assume(result, Bound::Range(0, 99_991_231)));
            }
            _ => {}
        }
        let (number, fields, count) = self.intrinsic_arguments(*function, arguments);
        self.runtime(Runtime::PushIntrinsic, &[number, fields, count]);
        Number::whole(self.pop_integer(Bound::I32, 0, Rounding::Truncation).0)
    }

    fn inline_function(&mut self, function: Intrinsic, arguments: &[&Expression]) -> Number {
        if let (Intrinsic::Integer | Intrinsic::IntegerPart, [argument]) = (function, arguments) {
            let mode = if function == Intrinsic::Integer { Rounding::TowardLesser } else { Rounding::Truncation };
            let exact = self.exact(argument);
            let rounded = self.round(&exact, 0, mode, &|this| this.push(argument));
            let zero = self.builder.integer(0);
            return Number::whole(self.builder.select(rounded.undefined, zero, rounded.integer));
        }
        let mut result = self.exact(arguments[0]).numerator;
        for argument in &arguments[1..] {
            let next = self.exact(argument).numerator;
            let (left, right, scale) = self.align(result, next);
            let integer = match function {
                Intrinsic::Max => self.builder.maximum(left, right),
                Intrinsic::Min => self.builder.minimum(left, right),
                Intrinsic::Sum => self.builder.add(left, right),
                _ => self.remainder(left, right, function == Intrinsic::Mod),
            };
            result = Number { integer, scale };
        }
        match function {
            Intrinsic::Abs => Number { integer: self.builder.absolute(result.integer), ..result },
            Intrinsic::Sign => Number::whole(self.builder.clamp(result.integer, -1, 1)),
            _ => result,
        }
    }

    /// The remainder has the sign of the divisor if `floored`, and otherwise of the dividend. By zero it is zero.
    fn remainder(&mut self, dividend: Value, divisor: Value, floored: bool) -> Value {
        let by_zero = self.builder.is_zero(divisor);
        let one = self.builder.integer(1);
        self.rarely(by_zero, |this| this.raise(Exception::ArgumentFunction));
        let builder = &mut self.builder;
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
}
