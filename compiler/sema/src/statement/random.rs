//! FUNCTION RANDOM in arithmetic. Its numbers are drawn into items beforehand, so that the expression can be evaluated
//! twice, as an estimate that leaves a doubt requires.

use ferrocob_values::format::Float;
use ferrocob_values::intrinsic::Intrinsic;

use crate::context::Elementary;
use crate::emitter::Emitter;
use crate::model::{Expression, Function, FunctionArgument};

/// Does nothing if some other part of the expression might draw a number in between.
pub fn draw_beforehand(emitter: &mut Emitter, expression: &mut Expression) {
    let mut draws = Vec::new();
    if find_draws(expression, &mut draws) {
        for draw in draws {
            let item = emitter.temporary(Elementary::float(Float::Double));
            let call = std::mem::replace(draw, item.value());
            emitter.emit_move(call, item);
        }
    }
}

/// Adds the calls in the order of their evaluation. False if there may be others.
fn find_draws<'e>(expression: &'e mut Expression, draws: &mut Vec<&'e mut Expression>) -> bool {
    if let Expression::Function(call) = &*expression
        && let Function::Intrinsic(Intrinsic::Random, seed) = &call.function
    {
        let is_plain = seed.is_empty() && call.modification.is_none();
        draws.push(expression);
        return is_plain;
    }
    match expression {
        Expression::Literal(_) => true,
        Expression::Data(item) => {
            let is_plain = |subscript: &mut Expression| {
                let mut inner = Vec::new();
                find_draws(subscript, &mut inner) && inner.is_empty()
            };
            item.modification.is_none() && item.subscripts.iter_mut().all(is_plain)
        }
        Expression::Negate(inner) | Expression::Truncate(inner, _) => find_draws(inner, draws),
        Expression::Binary(_, left, right) => find_draws(left, draws) && find_draws(right, draws),
        Expression::Function(call) if call.modification.is_none() => match &mut call.function {
            Function::Intrinsic(_, arguments) => arguments.iter_mut().all(|argument| match argument {
                FunctionArgument::One(one) => find_draws(one, draws),
                FunctionArgument::All { .. } => false,
            }),
            Function::User { .. } => false,
        },
        _ => false,
    }
}
