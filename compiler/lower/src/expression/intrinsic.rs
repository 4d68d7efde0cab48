//! The numeric functions that are inline arithmetic.

use ferrocob_ir::{BlockId, Bound, Cell, Predicate, Runtime};
use ferrocob_sema::model::{Expression, Function, FunctionCall};
use ferrocob_values::intrinsic::{Intrinsic, date};
use ferrocob_values::{Rounding, Scale};

use super::evaluator::Evaluator;
use crate::number::{Guess, Number, align, guessed_text, inline_shape, remainder_or_zero, round, shape_of};
use crate::query::{is_single_byte, single_arguments};

impl Evaluator<'_, '_> {
    pub fn function_number(&mut self, call: &FunctionCall, wrong_guess: Option<BlockId>) -> Number {
        let Function::Intrinsic(function, arguments) = &call.function else {
            unreachable!("only an intrinsic has a shape")
        };
        let single = single_arguments(arguments).unwrap_or_default();
        let guess = if wrong_guess.is_some() { Guess::Everyday } else { Guess::None };
        if inline_shape(self, *function, arguments, guess).is_some() {
            return self.inline_function(*function, &single, wrong_guess);
        }
        if let (Intrinsic::Ord, [argument @ Expression::Data(_)], None) =
            (function, &single[..], &self.program.collation)
        {
            let character = self.characters(argument);
            let code = self.builder.load(character.place, Cell::BYTE);
            return Number::whole(self.builder.add_constant(code, 1));
        }
        if let Some((text, wrong_guess)) = guessed_text(self.unit, *function, arguments).zip(wrong_guess) {
            let text = self.borrowed_characters(text);
            let point = self.program.symbols.decimal_point;
            let arguments = [self.read(&text), text.length, self.builder.integer(point)];
            let millionths = self.runtime(Runtime::Millionths, &arguments);
            let unusual = self.builder.compare_with(Predicate::Equal, millionths, i64::MIN);
            self.builder.jump_if(unusual, wrong_guess);
            return Number { integer: self.builder.assume(millionths, Bound::of_bits(60)), scale: Scale(6) };
        }
        match (function, &single[..]) {
            (Intrinsic::StoredCharLength, [text]) if is_single_byte(self.unit, text) => {
                let text = self.borrowed_characters(text);
                let space = self.builder.integer(b' ');
                let padding = self.measure(Runtime::Trailing, &text, &[space]);
                return Number::whole(self.without_last(&text, padding).length);
            }
            (_, [argument]) if date::unary(*function).is_some() && shape_of(self, argument).is_some() => {
                let argument = self.integer(argument);
                let arguments =
                    [self.builder.integer(*function as u32), self.builder.clamp(argument, -1, i32::MAX.into())];
                let result = self.runtime(Runtime::DateFunction, &arguments);
                return Number::whole(self.builder.assume(result, Bound::Range(0, 99_991_231)));
            }
            _ => {}
        }
        let (number, fields, count) = self.intrinsic_arguments(*function, arguments);
        let integer = self.runtime(Runtime::IntegerFunction, &[number, fields, count]);
        Number::whole(self.builder.assume(integer, Bound::I32))
    }

    fn inline_function(
        &mut self,
        function: Intrinsic,
        arguments: &[&Expression],
        wrong_guess: Option<BlockId>,
    ) -> Number {
        if let (Intrinsic::Integer | Intrinsic::IntegerPart, [argument]) = (function, arguments) {
            let mode = if function == Intrinsic::Integer { Rounding::TowardLesser } else { Rounding::Truncation };
            let exact = self.exact_on_guess(argument, wrong_guess);
            let rounded = round(self, &exact, Scale::ZERO, mode, &|this| this.push(argument));
            let zero = self.builder.integer(0);
            return Number::whole(self.builder.select(rounded.undefined, zero, rounded.integer));
        }
        let mut result = self.exact_on_guess(arguments[0], wrong_guess).numerator;
        for argument in &arguments[1..] {
            let next = self.exact_on_guess(argument, wrong_guess).numerator;
            let (left, right, scale) = align(self, result, next);
            let integer = match function {
                Intrinsic::Max => self.builder.maximum(left, right),
                Intrinsic::Min => self.builder.minimum(left, right),
                Intrinsic::Sum => self.builder.add(left, right),
                _ => remainder_or_zero(self, left, right, function == Intrinsic::Mod),
            };
            result = Number { integer, scale };
        }
        match function {
            Intrinsic::Abs => Number { integer: self.builder.absolute(result.integer), ..result },
            Intrinsic::Sign => Number::whole(self.builder.clamp(result.integer, -1, 1)),
            _ => result,
        }
    }
}
