//! Expressions on the runtime's stack of decimals.

use ferrocob_ir::{Bound, Cell, Runtime, Value};
use ferrocob_sema::model::{Expression, Function, Literal, Operator};
use ferrocob_values::Rounding;

use super::Number;
use crate::operand::Operand;
use crate::procedure::Procedure;

impl Procedure<'_, '_> {
    pub fn push(&mut self, expression: &Expression) {
        // No guess can be taken back once part of an expression is on the stack.
        let wrong_guess = self.wrong_guess.take();
        self.push_exactly(expression);
        self.wrong_guess = wrong_guess;
    }

    fn push_exactly(&mut self, expression: &Expression) {
        // The scale of a quotient decides the places of the next, so every division is the runtime's.
        if let Some(number) = self.plain_number(expression) {
            return self.push_number(number);
        }
        match expression {
            Expression::Negate(inner) => {
                self.push(&Expression::Literal(Literal::Zero));
                self.push(inner);
                self.operate(Operator::Subtract);
            }
            Expression::Truncate(inner, scale) => {
                self.push(inner);
                self.truncate_top(*scale);
            }
            Expression::Binary(operator, left, right) => {
                self.push(left);
                self.push(right);
                self.operate(*operator);
            }
            Expression::Function(call)
                if self.is_numeric(expression) && matches!(call.function, Function::Intrinsic(..)) =>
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
                self.push_operand(&operand);
            }
        }
    }

    pub fn push_operand(&mut self, operand: &Operand) {
        if let Some(number) = (!self.is_generic()).then(|| self.load(operand)).flatten() {
            return self.push_number(number);
        }
        let field = self.describe(&[*operand]);
        self.runtime(Runtime::Push, &[field]);
    }

    pub fn push_number(&mut self, number: Number) {
        let bound = self.builder.bound(number.integer);
        let cell = Cell::Bounded(bound);
        let slot = self.builder.slot(cell.length());
        self.builder.store(slot, cell, number.integer);
        let arguments = [self.escape(slot), self.builder.size(cell.length() / 8), self.builder.integer(number.scale)];
        self.runtime(Runtime::PushInteger, &arguments);
    }

    pub fn operate(&mut self, operator: Operator) {
        let operator = self.builder.integer(operator as u32);
        self.runtime(Runtime::Operate, &[operator]);
    }

    pub fn truncate_top(&mut self, scale: i32) {
        let scale = self.builder.integer(scale);
        self.runtime(Runtime::Truncate, &[scale]);
    }

    /// Pops a value whose rounded coefficient is within `bound`. Also gives whether that failed.
    pub fn pop_integer(&mut self, bound: Bound, scale: i32, rounding: Rounding) -> (Value, Value) {
        let cell = Cell::Bounded(bound);
        let slot = self.builder.slot(cell.length());
        let arguments = [
            self.escape(slot),
            self.builder.size(cell.length() / 8),
            self.builder.integer(scale),
            self.builder.integer(rounding as u32),
        ];
        let failed = self.runtime_test(Runtime::PopInteger, &arguments);
        (self.builder.load(slot, cell), failed)
    }

    pub fn generic_integer(&mut self, expression: &Expression) -> Value {
        self.push(expression);
        self.pop_integer(Bound::I64, 0, Rounding::Truncation).0
    }
}
