//! ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE.

use ferrocob_syntax::ast::{self, ArithmeticForm};

use super::checker::StatementChecker;
use super::{corresponding, random};
use crate::context::Checking;
use crate::message::StatementMessage;
use crate::model::{Action, Category, Computation, Division, Expression, Operator, Receiver, Reference};
use crate::operand::{self, OperandChecker, arithmetic_operator};

pub fn arithmetic(checker: &mut StatementChecker, statement: &ast::Arithmetic) -> Option<()> {
    let computations = computations(checker, statement);
    let remainder =
        checker.optional(statement.remainder.as_ref(), |checker, written| arithmetic_target(checker, written));
    let size_error = checker.handlers(&statement.size_error);
    let mut computations = computations?;
    let Some(remainder) = remainder? else {
        if let [only] = &mut computations[..] {
            random::draw_beforehand(checker, &mut only.value);
        }
        checker.emit(Action::Arithmetic { computations, size_error });
        return Some(());
    };
    match computations.pop() {
        Some(Computation { value: Expression::Binary(_, dividend, divisor), combine: None, mut receivers })
            if receivers.len() == 1 =>
        {
            let dividend = *dividend;
            let divisor = *divisor;
            let quotient = receivers.pop()?;
            checker.emit(Action::DivideWithRemainder(Box::new(Division {
                dividend,
                divisor,
                quotient,
                remainder,
                size_error,
            })));
            Some(())
        }
        _ => checker.fail(remainder.span, StatementMessage::RemainderWithoutGiving),
    }
}

fn computations(checker: &mut OperandChecker, statement: &ast::Arithmetic) -> Option<Vec<Computation>> {
    let (value, combine) = match &statement.form {
        ArithmeticForm::Compute(value) => (checker.number(value), None),
        ArithmeticForm::Update { operator, operands } => (sum(checker, operands), arithmetic_operator(*operator)),
        ArithmeticForm::Giving { left, operands, .. } if operands.is_empty() => (checker.number(left), None),
        ArithmeticForm::Giving { left, operator, operands } => {
            let left = checker.number(left);
            let right = sum(checker, operands);
            let operator = arithmetic_operator(*operator)?;
            (left.zip(right).map(|(left, right)| Expression::binary(operator, left, right)), None)
        }
        ArithmeticForm::Corresponding { operator, source } => {
            return corresponding::corresponding_computations(
                checker,
                arithmetic_operator(*operator)?,
                source,
                &statement.receivers,
            );
        }
    };
    let receivers = checker.each(&statement.receivers, |checker, receiver| {
        let target = match combine {
            Some(_) if !checker.value(&receiver.target).is_some_and(|target| takes_any_result(checker, &target)) => {
                checker.numeric_target(&receiver.target)?
            }
            _ => arithmetic_target(checker, &receiver.target)?,
        };
        Some(Receiver { target, rounding: checker.rounding(receiver.rounding) })
    });
    let value = value?;
    let receivers = receivers?;
    let is_compute = matches!(statement.form, ArithmeticForm::Compute(_));
    let value = if is_compute { operand::limit_computed(checker, value, &receivers) } else { value };
    Some(vec![Computation { value, combine, receivers }])
}

/// As a balanced tree, since there may be any number of operands and the sum is exact.
fn sum(checker: &mut OperandChecker, operands: &[ast::Expression]) -> Option<Expression> {
    if let [only] = operands {
        return checker.number(only);
    }
    let (left, right) = operands.split_at_checked(operands.len().checked_sub(1)? / 2 + 1)?;
    let left = sum(checker, left);
    let right = sum(checker, right);
    Some(Expression::binary(Operator::Add, left?, right?))
}

/// Whether ADD and its kin update an item that is not numeric. As in GnuCOBOL, a boolean one holds decimal digits.
fn takes_any_result(checker: &OperandChecker, target: &Expression) -> bool {
    checker.is_pointer(target) || checker.category(target) == Some(Category::Boolean)
}

fn arithmetic_target(checker: &mut OperandChecker, written: &ast::Expression) -> Option<Reference> {
    let target = checker.target(written)?;
    match checker.category_of(&target) {
        Category::Numeric | Category::NumericEdited | Category::Boolean | Category::Index | Category::DataPointer => {
            Some(target)
        }
        other => {
            let name = checker.name_of(target.item);
            checker.fail(written.span, StatementMessage::ArithmeticReceiver { name, category: other.description() })
        }
    }
}
