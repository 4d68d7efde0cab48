//! Expressions that cannot be inline, tried in floating point first. See [`ferrocob_values::estimate`].

use ferrocob_ir::{BlockId, Bound, Place, Predicate, Runtime, Value};
use ferrocob_sema::model::{Computation, Expression, Function, FunctionArgument, Literal, Operator};
use ferrocob_values::estimate::{Estimate, MOST_PLACES};
use ferrocob_values::{Rounding, Scale};

use super::receiver::{receiver_format, stored_value};
use crate::emitter::Emitter;
use crate::expression::Evaluator;
use crate::number::{SizeErrors, is_plain, store_checked};
use crate::query::{is_binary_float, single_arguments};

/// For one inline receiver. Gives the block that control goes to if the estimate does not show the result.
pub fn compute_by_estimate(evaluator: &mut Evaluator, computation: &Computation, errors: SizeErrors) -> BlockId {
    let receiver = &computation.receivers[0];
    let format = receiver_format(evaluator, &receiver.target).expect("evaluator way is for an inline receiver");
    let doubt = evaluator.builder.block();
    let integer =
        estimate_rounded(evaluator, &stored_value(computation), format.scale.into(), receiver.rounding, doubt);
    let target = evaluator.locate(&receiver.target);
    store_checked(evaluator, integer, &target, errors);
    doubt
}

pub fn can_estimate(emitter: &Emitter, expression: &Expression) -> bool {
    match expression {
        _ if is_plain(emitter, expression) => true,
        Expression::Data(_) => is_binary_float(emitter.unit, expression),
        Expression::Negate(inner) => can_estimate(emitter, inner),
        Expression::Binary(_, left, right) => can_estimate(emitter, left) && can_estimate(emitter, right),
        Expression::Function(call) => match &call.function {
            Function::Intrinsic(function, arguments) if Estimate::covers(*function) => arguments
                .iter()
                .all(|argument| matches!(argument, FunctionArgument::One(one) if can_estimate(emitter, one))),
            _ => false,
        },
        _ => false,
    }
}

/// The value rounded to a scale. Control goes to `doubt` if the estimate does not show it.
fn estimate_rounded(
    evaluator: &mut Evaluator,
    expression: &Expression,
    scale: Scale,
    rounding: Rounding,
    doubt: BlockId,
) -> Value {
    let estimate = estimate_of(evaluator, expression, doubt);
    let arguments = [
        evaluator.escape(estimate),
        evaluator.builder.integer(scale.places()),
        evaluator.builder.integer(rounding as u32),
    ];
    let integer = evaluator.runtime(Runtime::EstimateRounded, &arguments);
    let is_doubtful = evaluator.builder.compare_with(Predicate::Equal, integer, i64::MIN);
    evaluator.builder.jump_if(is_doubtful, doubt);
    evaluator.builder.assume(integer, Bound::of_bits(50))
}

/// Gives the place of a new estimate.
fn estimate_of(evaluator: &mut Evaluator, expression: &Expression, doubt: BlockId) -> Place {
    let is_power = matches!(expression, Expression::Binary(Operator::Power, ..));
    if let Some(number) = (!is_power).then(|| evaluator.plain_number(expression)).flatten() {
        let result = evaluator.builder.slot(size_of::<Estimate>());
        let limit = evaluator.builder.integer(i64::MAX);
        let is_wide = evaluator.builder.outside(number.integer, -i64::MAX, limit);
        let is_hopeless = evaluator.builder.truth(number.scale.places().abs() > MOST_PLACES);
        let is_unfit = evaluator.builder.or(is_wide, is_hopeless);
        evaluator.builder.jump_if(is_unfit, doubt);
        let arguments = [evaluator.escape(result), number.integer, evaluator.builder.integer(number.scale.places())];
        evaluator.runtime(Runtime::EstimateInteger, &arguments);
        return result;
    }
    let (function, code, operands): (_, _, Vec<&Expression>) = match expression {
        Expression::Negate(inner) => {
            (Runtime::EstimateOperation, Operator::Subtract as u32, vec![&Expression::Literal(Literal::Zero), inner])
        }
        Expression::Binary(operator, left, right) => (Runtime::EstimateOperation, *operator as u32, vec![left, right]),
        Expression::Function(call) if let Function::Intrinsic(function, arguments) = &call.function => {
            (Runtime::EstimateFunction, *function as u32, single_arguments(arguments).unwrap_or_default())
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
