//! Expressions that cannot be inline, tried in floating point first. See [`ferrocob_values::estimate`].

use ferrocob_ir::{BlockId, Bound, Place, Predicate, Runtime, Value};
use ferrocob_sema::model::{Expression, Function, FunctionArgument, Literal, Operator};
use ferrocob_values::estimate::{Estimate, MOST_PLACES};
use ferrocob_values::format::Float;
use ferrocob_values::{Format, Rounding};

use super::is_repeatable;
use crate::procedure::Procedure;

/// A receiver with more decimal places than this needs more digits than an estimate has.
const MOST_PLACES_OF_A_RECEIVER: i32 = 12;

impl Procedure<'_, '_> {
    pub fn is_worth_estimating(&self, expression: &Expression, scale: i32) -> bool {
        !self.is_generic()
            && scale.abs() <= MOST_PLACES_OF_A_RECEIVER
            && is_repeatable(expression)
            && self.can_estimate(expression)
    }

    /// Whether it is a COMP-1 or COMP-2 item.
    pub fn is_binary_float(&self, expression: &Expression) -> bool {
        let Expression::Data(reference) = expression else { return false };
        let item = &self.unit.items[reference.item];
        reference.modification.is_none()
            && item.any.is_none()
            && matches!(item.format, Format::Float(Float::Single | Float::Double))
    }

    fn can_estimate(&self, expression: &Expression) -> bool {
        match expression {
            _ if self.is_plain(expression) => true,
            Expression::Data(_) => self.is_binary_float(expression),
            Expression::Negate(inner) => self.can_estimate(inner),
            Expression::Binary(_, left, right) => self.can_estimate(left) && self.can_estimate(right),
            Expression::Function(call) => match &call.function {
                Function::Intrinsic(function, arguments) if Estimate::covers(*function) => arguments
                    .iter()
                    .all(|argument| matches!(argument, FunctionArgument::One(one) if self.can_estimate(one))),
                _ => false,
            },
            _ => false,
        }
    }

    /// The value rounded to a scale. Control goes to `doubt` if the estimate does not show it.
    pub fn estimate_rounded(
        &mut self,
        expression: &Expression,
        scale: i32,
        rounding: Rounding,
        doubt: BlockId,
    ) -> Value {
        let estimate = self.estimate(expression, doubt);
        let arguments = [self.escape(estimate), self.builder.integer(scale), self.builder.integer(rounding as u32)];
        let integer = self.runtime(Runtime::EstimateRounded, &arguments);
        let is_doubtful = self.builder.compare_with(Predicate::Equal, integer, i64::MIN);
        self.builder.jump_if(is_doubtful, doubt);
        self.builder.assume(integer, Bound::of_bits(50))
    }

    /// Gives the place of a new estimate.
    fn estimate(&mut self, expression: &Expression, doubt: BlockId) -> Place {
        let is_power = matches!(expression, Expression::Binary(Operator::Power, ..));
        if let Some(number) = (!is_power).then(|| self.plain_number(expression)).flatten() {
            let result = self.builder.slot(size_of::<Estimate>());
            let limit = self.builder.integer(i64::MAX);
            let is_wide = self.builder.outside(number.integer, -i64::MAX, limit);
            let is_hopeless = self.builder.truth(number.scale.abs() > MOST_PLACES);
            let is_unfit = self.builder.or(is_wide, is_hopeless);
            self.builder.jump_if(is_unfit, doubt);
            let arguments = [self.escape(result), number.integer, self.builder.integer(number.scale)];
            self.runtime(Runtime::EstimateInteger, &arguments);
            return result;
        }
        let (function, code, operands): (_, _, Vec<&Expression>) = match expression {
            Expression::Negate(inner) => (
                Runtime::EstimateOperation,
                Operator::Subtract as u32,
                vec![&Expression::Literal(Literal::Zero), inner],
            ),
            Expression::Binary(operator, left, right) => {
                (Runtime::EstimateOperation, *operator as u32, vec![left, right])
            }
            Expression::Function(call) if let Function::Intrinsic(function, arguments) = &call.function => (
                Runtime::EstimateFunction,
                *function as u32,
                super::intrinsic::single_arguments(arguments).unwrap_or_default(),
            ),
            _ => {
                let result = self.builder.slot(size_of::<Estimate>());
                let item = self.operand(expression);
                let arguments = [self.escape(result), self.read(&item), item.length];
                self.runtime(Runtime::EstimateFloat, &arguments);
                return result;
            }
        };
        let places: Vec<Place> = operands.into_iter().map(|operand| self.estimate(operand, doubt)).collect();
        let arguments = [self.escape(places[0]), self.escape(places[places.len() - 1]), self.builder.integer(code)];
        self.runtime(function, &arguments);
        places[0]
    }
}
