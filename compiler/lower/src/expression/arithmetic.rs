//! An expression as a number: inline, or on the runtime's stack.

use ferrocob_ir::{self as ir, BlockId, Bound, Operation, Runtime, Value};
use ferrocob_sema::model::{Bitwise, Expression, Function, Literal, Operator, Reference};
use ferrocob_values::{Rounding, Scale};

use super::evaluator::Evaluator;
use crate::number::{
    Exact, Number, SizeErrors, align, apply, constant_number, expansion, is_plain, literal_value, load, operate,
    pop_integer, pop_store, push_number, push_operand, reciprocal, round, shape_of, small_exponent, store_number,
    truncate_top, without_denominator,
};
use crate::query::{is_numeric, variable_table};

impl Evaluator<'_, '_> {
    /// The integer part of any expression: a subscript, a count or a length.
    pub fn integer(&mut self, expression: &Expression) -> Value {
        if shape_of(self, expression).is_none() {
            return self.integer_from_stack(expression);
        }
        let exact = self.exact(expression);
        round(self, &exact, Scale::ZERO, Rounding::Truncation, &|this| this.push(expression)).integer
    }

    pub fn plain_number(&mut self, expression: &Expression) -> Option<Number> {
        is_plain(self, expression).then(|| self.exact(expression).numerator)
    }

    /// For an expression that has a shape.
    pub fn exact(&mut self, expression: &Expression) -> Exact {
        self.exact_on_guess(expression, None)
    }

    /// With `wrong_guess`, the guess is [`crate::number::Guess::Everyday`], and control goes there if it is wrong.
    pub fn exact_on_guess(&mut self, expression: &Expression, wrong_guess: Option<BlockId>) -> Exact {
        let number = match expression {
            Expression::Data(reference) => {
                let operand = self.locate(reference);
                self.check_numeric(reference.item, &operand);
                load(self, &operand).expect("an item that has a shape is a fixed-point number")
            }
            Expression::Literal(Literal::Number { value, .. }) => constant_number(self, value),
            Expression::Literal(_) => Number::whole(self.builder.integer(0)),
            Expression::Function(call) if let Some(expanded) = expansion(self.unit, call) => {
                return self.exact_on_guess(&expanded, wrong_guess);
            }
            Expression::Function(call) => self.function_number(call, wrong_guess),
            Expression::Length(inner) => Number::whole(self.measured(inner)),
            Expression::FileHandle(file) => {
                let file = self.file_address(*file);
                Number::whole(self.runtime(Runtime::FileHandle, &[file]))
            }
            Expression::Address(_) | Expression::ProgramAddress(_) | Expression::FileControl { .. } => {
                let pointer = self.pointer(expression);
                Number::whole(self.builder.emit(Operation::PointerToInteger(pointer)))
            }
            Expression::Bitwise(how, left, right) => {
                let left = self.integer(left);
                let right = self.integer(right);
                Number::whole(self.builder.emit(Operation::Bitwise(bitwise(*how), left, right)))
            }
            Expression::Negate(inner) => {
                let mut exact = self.exact_on_guess(inner, wrong_guess);
                exact.numerator.integer = self.builder.negate(exact.numerator.integer);
                return exact;
            }
            Expression::Truncate(inner, scale) => {
                let exact = self.exact_on_guess(inner, wrong_guess);
                let integer = round(self, &exact, *scale, Rounding::Truncation, &|this| this.push(inner)).integer;
                return Exact {
                    undefined: exact.undefined,
                    ..without_denominator(self, Number { integer, scale: *scale })
                };
            }
            Expression::Binary(Operator::Power, base, exponent)
                if let (None, Some(wrong_guess)) = (small_exponent(exponent), wrong_guess) =>
            {
                let [base, exponent] = [base, exponent].map(|part| self.integer(part));
                let arguments = [base, exponent].map(|part| self.word_or_else(part, wrong_guess));
                let power = self.runtime(Runtime::WholePower, &arguments);
                Number::whole(self.word_or_else(power, wrong_guess))
            }
            Expression::Binary(Operator::Power, base, exponent) => {
                let base = self.exact_on_guess(base, wrong_guess).numerator;
                let exponent = small_exponent(exponent).unwrap_or(1);
                let integer = (1..exponent).fold(base.integer, |power, _| self.builder.multiply(power, base.integer));
                Number { integer, scale: base.scale.of_power(exponent) }
            }
            Expression::Binary(operator, left, right) => {
                let left = self.exact_on_guess(left, wrong_guess);
                if let Some(factor) =
                    literal_value(right).and_then(reciprocal).filter(|_| *operator == Operator::Divide)
                {
                    let factor = constant_number(self, &factor);
                    let factor = without_denominator(self, factor);
                    return apply(self, Operator::Multiply, left, factor);
                }
                let right = self.exact_on_guess(right, wrong_guess);
                return apply(self, *operator, left, right);
            }
        };
        without_denominator(self, number)
    }

    /// A record needs no address to have a length, unless that depends on an item of its own.
    fn measured(&mut self, operand: &Expression) -> Value {
        let checks = self.checks;
        if let Expression::Data(record) = operand
            && let Some(table) = variable_table(self.unit, record.item)
            && let Some(count) = self.unit.items[table].occurs.as_ref().and_then(|occurs| occurs.depending.as_ref())
        {
            self.checks.linkage &= self.unit.items[*count].area == self.unit.items[record.item].area;
        }
        let length = self.borrowed(operand).length;
        self.checks = checks;
        length
    }

    /// An integer whose magnitude a word holds. With any other, which `i64::MIN` is too, control goes to `otherwise`.
    pub fn word_or_else(&mut self, integer: Value, otherwise: BlockId) -> Value {
        let limit = self.builder.integer(i64::MAX);
        let is_wide = self.builder.outside(integer, -i64::MAX, limit);
        self.builder.jump_if(is_wide, otherwise);
        self.builder.assume(integer, Bound::Range((-i64::MAX).into(), i64::MAX.into()))
    }

    pub fn push(&mut self, expression: &Expression) {
        // The scale of one quotient decides how many places the next keeps, so no division is done inline here.
        if let Some(number) = self.plain_number(expression) {
            return push_number(self, number);
        }
        match expression {
            Expression::Negate(inner) => {
                self.push(&Expression::Literal(Literal::Zero));
                self.push(inner);
                operate(self, Operator::Subtract);
            }
            Expression::Truncate(inner, scale) => {
                self.push(inner);
                truncate_top(self, *scale);
            }
            Expression::Binary(operator, left, right) => {
                self.push(left);
                self.push(right);
                operate(self, *operator);
            }
            Expression::Function(call)
                if is_numeric(self.unit, expression) && matches!(call.function, Function::Intrinsic(..)) =>
            {
                let Function::Intrinsic(function, arguments) = &call.function else { return };
                let (number, fields, count) = self.intrinsic_arguments(*function, arguments);
                self.runtime(Runtime::PushIntrinsic, &[number, fields, count]);
            }
            _ => {
                let operand = self.operand(expression);
                if let Expression::Data(reference) = expression {
                    self.check_numeric(reference.item, &operand);
                }
                push_operand(self, &operand);
            }
        }
    }

    fn integer_from_stack(&mut self, expression: &Expression) -> Value {
        self.push(expression);
        pop_integer(self, Bound::I64, Scale::ZERO, Rounding::Truncation).0
    }

    pub fn store_integer(&mut self, integer: Value, target: &Reference) {
        let target = self.locate(target);
        store_number(self, Number::whole(integer), &target);
    }

    /// Adds to a counter, as TALLYING and SEARCH do.
    pub fn add_to(&mut self, target: &Reference, amount: Value) {
        let target = self.locate(target);
        let Some(current) = load(self, &target) else {
            push_operand(self, &target);
            push_number(self, Number::whole(amount));
            operate(self, ferrocob_sema::model::Operator::Add);
            return pop_store(self, &target, Rounding::Truncation, SizeErrors::IGNORED);
        };
        let (current, amount, scale) = align(self, current, Number::whole(amount));
        let integer = self.builder.add(current, amount);
        store_number(self, Number { integer, scale }, &target);
    }
}

fn bitwise(how: Bitwise) -> ir::Bitwise {
    match how {
        Bitwise::And => ir::Bitwise::And,
        Bitwise::Or => ir::Bitwise::Or,
        Bitwise::Xor => ir::Bitwise::Xor,
        Bitwise::ShiftLeft => ir::Bitwise::ShiftLeft,
        Bitwise::ShiftRight => ir::Bitwise::ShiftRight,
    }
}
