//! ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE.

use ferrocob_syntax::ast::{self, ArithmeticForm, RoundingMode};
use ferrocob_values::Rounding;

use crate::checker::Checker;
use crate::expression::arithmetic_operator;
use crate::message::StatementMessage;
use crate::model::{Action, Category, Computation, Division, Expression, Handlers, Operator, Receiver, Reference};

pub fn rounding_mode(mode: RoundingMode) -> Rounding {
    match mode {
        RoundingMode::AwayFromZero => Rounding::AwayFromZero,
        RoundingMode::NearestAwayFromZero => Rounding::NearestAwayFromZero,
        RoundingMode::NearestEven => Rounding::NearestEven,
        RoundingMode::NearestTowardZero => Rounding::NearestTowardZero,
        RoundingMode::Prohibited => Rounding::Prohibited,
        RoundingMode::TowardGreater => Rounding::TowardGreater,
        RoundingMode::TowardLesser => Rounding::TowardLesser,
        RoundingMode::Truncation => Rounding::Truncation,
    }
}

impl Checker<'_> {
    pub(super) fn arithmetic(&mut self, statement: &ast::Arithmetic) -> Option<()> {
        let computations = self.computations(statement);
        let remainder = self.optional(statement.remainder.as_ref(), Self::arithmetic_target);
        let size_error = self.handlers(&statement.size_error);
        let mut computations = computations?;
        let Some(remainder) = remainder? else {
            self.emit(Action::Arithmetic { computations, size_error });
            return Some(());
        };
        match computations.pop() {
            Some(Computation { value: Expression::Binary(_, dividend, divisor), combine: None, mut receivers })
                if receivers.len() == 1 =>
            {
                let dividend = *dividend;
                let divisor = *divisor;
                let quotient = receivers.pop()?;
                self.emit(Action::DivideWithRemainder(Box::new(Division {
                    dividend,
                    divisor,
                    quotient,
                    remainder,
                    size_error,
                })));
                Some(())
            }
            _ => self.fail(remainder.span, StatementMessage::RemainderWithoutGiving),
        }
    }

    fn computations(&mut self, statement: &ast::Arithmetic) -> Option<Vec<Computation>> {
        let (value, combine) = match &statement.form {
            ArithmeticForm::Compute(value) => (self.number(value), None),
            ArithmeticForm::Update { operator, operands } => (self.sum(operands), arithmetic_operator(*operator)),
            ArithmeticForm::Giving { left, operands, .. } if operands.is_empty() => (self.number(left), None),
            ArithmeticForm::Giving { left, operator, operands } => {
                let left = self.number(left);
                let right = self.sum(operands);
                let operator = arithmetic_operator(*operator)?;
                (left.zip(right).map(|(left, right)| Expression::binary(operator, left, right)), None)
            }
            ArithmeticForm::Corresponding { operator, source } => {
                return self.corresponding_computations(arithmetic_operator(*operator)?, source, &statement.receivers);
            }
        };
        let receivers = self.each(&statement.receivers, |this, receiver| {
            let target = match combine {
                Some(_) if !this.value(&receiver.target).is_some_and(|target| this.is_pointer(&target)) => {
                    this.numeric_target(&receiver.target)?
                }
                _ => this.arithmetic_target(&receiver.target)?,
            };
            Some(Receiver { target, rounding: this.rounding(receiver.rounding) })
        });
        let value = value?;
        let receivers = receivers?;
        let is_compute = matches!(statement.form, ArithmeticForm::Compute(_));
        let value = if is_compute { self.limit_computed(value, &receivers) } else { value };
        Some(vec![Computation { value, combine, receivers }])
    }

    /// As a balanced tree, since there may be any number of operands and the sum is exact.
    fn sum(&mut self, operands: &[ast::Expression]) -> Option<Expression> {
        if let [only] = operands {
            return self.number(only);
        }
        let (left, right) = operands.split_at_checked(operands.len().checked_sub(1)? / 2 + 1)?;
        let left = self.sum(left);
        let right = self.sum(right);
        Some(Expression::binary(Operator::Add, left?, right?))
    }

    pub fn rounding(&self, written: Option<ast::Rounding>) -> Rounding {
        match written {
            None => Rounding::Truncation,
            Some(ast::Rounding(Some(mode))) => rounding_mode(mode),
            Some(ast::Rounding(None)) => self.scope.configuration.rounding.unwrap_or(Rounding::NearestAwayFromZero),
        }
    }

    fn arithmetic_target(&mut self, written: &ast::Expression) -> Option<Reference> {
        let target = self.target(written)?;
        match self.category_of(&target) {
            Category::Numeric | Category::NumericEdited | Category::Index | Category::DataPointer => Some(target),
            other => {
                let name = self.name_of(target.item);
                self.fail(written.span, StatementMessage::ArithmeticReceiver { name, category: other.description() })
            }
        }
    }

    /// `target = target operator amount`, without rounding or a phrase.
    pub fn emit_update(&mut self, target: Reference, operator: Operator, amount: Expression) {
        let receivers = vec![Receiver { target, rounding: Rounding::Truncation }];
        let computations = vec![Computation { value: amount, combine: Some(operator), receivers }];
        self.emit(Action::Arithmetic { computations, size_error: Handlers::default() });
    }
}
