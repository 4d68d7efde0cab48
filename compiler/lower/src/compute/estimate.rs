//! Expressions that cannot be inline, tried in floating point first. See [`ferrocob_values::estimate`].

use ferrocob_ir::{BlockId, Bound, Place, Predicate, Runtime, Value};
use ferrocob_sema::model::{Computation, Expression, Function, FunctionArgument, Literal, Operator, Reference};
use ferrocob_values::Rounding;
use ferrocob_values::estimate::{Estimate, MOST_PLACES};

use super::receiver::{receiver_format, stored_value};
use crate::emitter::Emitter;
use crate::expression::Evaluator;
use crate::number::{SizeErrors, is_plain, store_checked};
use crate::query::{is_binary_float, single_arguments};

/// A receiver with more decimal places than this needs more digits than a floating-point estimate has.
const MOST_PLACES_OF_A_RECEIVER: i16 = 12;

/// Gives the block that control goes to, with nothing stored, if the estimate does not show every result.
pub fn compute_by_estimate(evaluator: &mut Evaluator, computation: &Computation, errors: SizeErrors) -> BlockId {
    let doubt = evaluator.builder.block();
    let roundings: Vec<_> =
        computation.receivers.iter().map(|receiver| (&receiver.target, receiver.rounding)).collect();
    let integers = estimate_rounded(evaluator, &stored_value(computation), &roundings, doubt);
    for (receiver, integer) in computation.receivers.iter().zip(integers) {
        let target = evaluator.locate(&receiver.target);
        store_checked(evaluator, integer, &target, errors);
    }
    doubt
}

pub fn suits_estimate(emitter: &Emitter, receiver: &Reference) -> bool {
    receiver_format(emitter, receiver).is_some_and(|format| format.scale.abs() <= MOST_PLACES_OF_A_RECEIVER)
}

pub fn can_estimate(emitter: &Emitter, expression: &Expression) -> bool {
    match expression {
        _ if is_plain(emitter, expression) => true,
        Expression::Data(_) => is_binary_float(emitter.unit, expression),
        Expression::Negate(inner) => can_estimate(emitter, inner),
        Expression::Binary(_, left, right) => can_estimate(emitter, left) && can_estimate(emitter, right),
        Expression::Function(call) if call.modification.is_none() => match &call.function {
            Function::Intrinsic(function, _) if Estimate::covers_list(*function) => true,
            Function::Intrinsic(function, arguments) if Estimate::covers(*function) => arguments
                .iter()
                .all(|argument| matches!(argument, FunctionArgument::One(one) if can_estimate(emitter, one))),
            _ => false,
        },
        _ => false,
    }
}

/// The value rounded for each receiver that [`suits_estimate`]. Control goes to `doubt` if the estimate does not show one.
pub fn estimate_rounded(
    evaluator: &mut Evaluator,
    expression: &Expression,
    receivers: &[(&Reference, Rounding)],
    doubt: BlockId,
) -> Vec<Value> {
    let estimate = estimate_of(evaluator, expression, doubt);
    let round = |&(receiver, rounding): &(&Reference, Rounding)| {
        let format = receiver_format(evaluator, receiver).expect("the receiver suits an estimate");
        let arguments = [
            evaluator.escape(estimate),
            evaluator.builder.integer(format.scale),
            evaluator.builder.integer(rounding as u32),
        ];
        let integer = evaluator.runtime(Runtime::EstimateRounded, &arguments);
        let is_doubtful = evaluator.builder.compare_with(Predicate::Equal, integer, i64::MIN);
        evaluator.builder.jump_if(is_doubtful, doubt);
        evaluator.builder.assume(integer, Bound::of_bits(50))
    };
    receivers.iter().map(round).collect()
}

/// The order of two values. Control goes to `doubt` if their estimates do not show it.
pub fn estimate_order(evaluator: &mut Evaluator, left: &Expression, right: &Expression, doubt: BlockId) -> Value {
    let estimates = [left, right].map(|side| estimate_of(evaluator, side, doubt));
    let arguments = estimates.map(|estimate| evaluator.escape(estimate));
    let order = evaluator.runtime(Runtime::EstimateOrder, &arguments);
    let is_doubtful = evaluator.builder.compare_with(Predicate::Equal, order, i32::MIN);
    evaluator.builder.jump_if(is_doubtful, doubt);
    order
}

/// Gives the place of a new estimate.
fn estimate_of(evaluator: &mut Evaluator, expression: &Expression, doubt: BlockId) -> Place {
    let is_power = matches!(expression, Expression::Binary(Operator::Power, ..));
    if let Some(number) = (!is_power).then(|| evaluator.plain_number(expression)).flatten() {
        let result = evaluator.builder.slot(size_of::<Estimate>());
        let is_hopeless = evaluator.builder.truth(number.scale.places().abs() > MOST_PLACES);
        evaluator.builder.jump_if(is_hopeless, doubt);
        let coefficient = evaluator.word_or_else(number.integer, doubt);
        let arguments = [evaluator.escape(result), coefficient, evaluator.builder.integer(number.scale.places())];
        evaluator.runtime(Runtime::EstimateInteger, &arguments);
        return result;
    }
    let (function, code, operands): (_, _, Vec<&Expression>) = match expression {
        Expression::Negate(inner) => {
            (Runtime::EstimateOperation, Operator::Subtract as u32, vec![&Expression::Literal(Literal::Zero), inner])
        }
        Expression::Binary(operator, left, right) => (Runtime::EstimateOperation, *operator as u32, vec![left, right]),
        Expression::Function(call) if let Function::Intrinsic(function, arguments) = &call.function => {
            if Estimate::covers_list(*function) {
                let result = evaluator.builder.slot(size_of::<Estimate>());
                let (number, fields, count) = evaluator.intrinsic_arguments(*function, arguments);
                let arguments = [evaluator.escape(result), number, fields, count];
                evaluator.runtime(Runtime::EstimateList, &arguments);
                return result;
            }
            // A function without arguments is applied to zero, which it does not look at.
            let operands = single_arguments(arguments).filter(|operands| !operands.is_empty());
            (Runtime::EstimateFunction, *function as u32, operands.unwrap_or(vec![&Expression::Literal(Literal::Zero)]))
        }
        _ => {
            let result = evaluator.builder.slot(size_of::<Estimate>());
            let item = evaluator.operand(expression);
            let arguments = [evaluator.escape(result), evaluator.read(&item), item.length];
            evaluator.runtime(Runtime::EstimateFloat, &arguments);
            return result;
        }
    };
    let places: Vec<Place> = operands.into_iter().map(|operand| estimate_of(evaluator, operand, doubt)).collect();
    let arguments =
        [evaluator.escape(places[0]), evaluator.escape(places[places.len() - 1]), evaluator.builder.integer(code)];
    evaluator.runtime(function, &arguments);
    places[0]
}
