//! Expressions whose receivers have too many digits for a floating-point estimate, or are floating-point
//! themselves, tried with 128 bits.

use ferrocob_ir::{BlockId, Bound, Cell, Place, Runtime, Value};
use ferrocob_sema::model::{Expression, Literal, Operator, Reference};
use ferrocob_values::estimate::FineEstimate;
use ferrocob_values::format::{Float, Numeric};
use ferrocob_values::{Format, Rounding, float};

use super::is_repeatable;
use crate::operand::Operand;
use crate::procedure::Procedure;

/// A floating-point estimate nearly always decides a receiver of this many digits.
const MOST_DIGITS_WITHOUT: u16 = 12;
const COEFFICIENT: Cell = Cell::Bounded(Bound::Range(-i128::MAX, i128::MAX));

impl Procedure<'_, '_> {
    pub fn is_worth_estimating_widely(&self, expression: &Expression, receiver: Numeric) -> bool {
        receiver.digits > MOST_DIGITS_WITHOUT && self.has_wide_estimate(expression)
    }

    pub fn has_wide_estimate(&self, expression: &Expression) -> bool {
        !self.is_generic() && is_repeatable(expression) && self.can_estimate_widely(expression)
    }

    fn can_estimate_widely(&self, expression: &Expression) -> bool {
        match expression {
            Expression::Negate(inner) => self.can_estimate_widely(inner),
            Expression::Binary(Operator::Power, base, exponent) => {
                self.can_estimate_widely(base) && self.is_plain(exponent)
            }
            Expression::Binary(_, left, right) => self.can_estimate_widely(left) && self.can_estimate_widely(right),
            _ => self.is_plain(expression) || self.is_binary_float(expression),
        }
    }

    /// As [`Self::estimate_rounded`].
    pub fn estimate_widely(
        &mut self,
        expression: &Expression,
        scale: i32,
        rounding: Rounding,
        doubt: BlockId,
    ) -> Value {
        let estimate = self.wide_estimate(expression, doubt);
        let result = self.builder.slot(COEFFICIENT.length());
        let arguments = [
            self.escape(estimate),
            self.builder.integer(scale),
            self.builder.integer(rounding as u32),
            self.escape(result),
        ];
        let is_doubtful = self.runtime_test(Runtime::FineRounded, &arguments);
        self.builder.jump_if(is_doubtful, doubt);
        self.builder.load(result, COEFFICIENT)
    }

    /// Control goes to `doubt`, with nothing stored, if the estimate does not show the value.
    pub fn store_float_widely(&mut self, expression: &Expression, target: &Reference, doubt: BlockId) {
        let estimate = self.wide_estimate(expression, doubt);
        let target = self.locate(target);
        let arguments = [self.escape(estimate), self.write(&target), target.length];
        let is_doubtful = self.runtime_test(Runtime::FineStore, &arguments);
        self.builder.jump_if(is_doubtful, doubt);
    }

    fn wide_float(&mut self, float: &Operand) -> Place {
        let result = self.builder.slot(size_of::<FineEstimate>());
        let arguments = [self.escape(result), self.read(float), float.length];
        self.runtime(Runtime::FineFloat, &arguments);
        result
    }

    fn wide_estimate(&mut self, expression: &Expression, doubt: BlockId) -> Place {
        let fits = self.shape(expression).is_some_and(|shape| !shape.divides && shape.digits <= 38);
        let (operator, left, right) = match expression {
            Expression::Binary(Operator::Power, base, exponent) if !fits => {
                let base = self.wide_estimate(base, doubt);
                let exponent = self.exact(exponent);
                let exponent = self.round(&exponent, 0, Rounding::Prohibited, &|_| {});
                self.builder.jump_if(exponent.inexact, doubt);
                let arguments =
                    [self.escape(base), self.builder.clamp(exponent.integer, i32::MIN.into(), i32::MAX.into())];
                self.runtime(Runtime::FinePower, &arguments);
                return base;
            }
            Expression::Binary(operator, left, right) if !fits => (*operator, &**left, &**right),
            Expression::Negate(inner) if !fits => (Operator::Subtract, &Expression::Literal(Literal::Zero), &**inner),
            // An exact result can be told from one just below it only if no operand is rounded.
            Expression::Literal(Literal::Number { value, .. }) if float::from_f64(float::to_f64(value)) == *value => {
                let bytes = float::to_f64(value).to_le_bytes().to_vec();
                let constant = self.constant_operand(Format::Float(Float::Double), bytes);
                return self.wide_float(&constant);
            }
            _ if self.is_binary_float(expression) => {
                let item = self.operand(expression);
                return self.wide_float(&item);
            }
            _ => {
                let number = self.exact(expression).numerator;
                let limit = self.builder.integer(i128::MAX);
                let is_wide = self.builder.outside(number.integer, -i128::MAX, limit);
                self.builder.jump_if(is_wide, doubt);
                let result = self.builder.slot(size_of::<FineEstimate>());
                let coefficient = self.builder.slot(COEFFICIENT.length());
                let integer = self.builder.assume(number.integer, Bound::of_bits(127));
                self.builder.store(coefficient, COEFFICIENT, integer);
                let arguments = [self.escape(result), self.escape(coefficient), self.builder.integer(number.scale)];
                self.runtime(Runtime::FineInteger, &arguments);
                return result;
            }
        };
        let left = self.wide_estimate(left, doubt);
        let right = self.wide_estimate(right, doubt);
        let arguments = [self.escape(left), self.escape(right), self.builder.integer(operator as u32)];
        self.runtime(Runtime::FineOperation, &arguments);
        left
    }
}
