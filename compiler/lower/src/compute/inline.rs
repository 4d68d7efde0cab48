//! A computation in machine integers.

use ferrocob_ir::BlockId;
use ferrocob_sema::model::{Computation, Receiver};
use ferrocob_values::Format;
use ferrocob_values::format::Numeric;

use super::receiver::{errors_for, receiver_format};
use crate::emitter::Emitter;
use crate::expression::Evaluator;
use crate::number::{SizeErrors, apply, load, push_operation, round, store_rounded, without_denominator};
use crate::query::declared_format;

/// The format of each receiver, if all can be stored inline.
pub fn inline_formats(emitter: &Emitter, computation: &Computation) -> Option<Vec<Numeric>> {
    let format = |receiver: &Receiver| {
        let is_edited = matches!(declared_format(emitter.unit, &receiver.target), Some(Format::NumericEdited(_)));
        receiver_format(emitter, &receiver.target).filter(|_| computation.combine.is_none() || !is_edited)
    };
    computation.receivers.iter().map(format).collect()
}

pub fn compute_inline(
    evaluator: &mut Evaluator,
    computation: &Computation,
    errors: SizeErrors,
    wrong_guess: Option<BlockId>,
) {
    let Computation { value, combine, receivers } = computation;
    let formats = inline_formats(evaluator, computation).expect("evaluator way is for inline receivers");
    let exact = evaluator.exact_on_guess(value, wrong_guess);
    let Some(operator) = *combine else {
        // Every result is ready before the first store, which may change an operand.
        let round_for = |(receiver, format): (&Receiver, Numeric)| {
            round(evaluator, &exact, format.scale.into(), receiver.rounding, &|evaluator| evaluator.push(value))
        };
        let results: Vec<_> = receivers.iter().zip(formats).map(round_for).collect();
        for (receiver, rounded) in receivers.iter().zip(results) {
            let target = evaluator.locate(&receiver.target);
            store_rounded(evaluator, rounded, &target, errors);
        }
        return;
    };
    for (receiver, format) in receivers.iter().zip(formats) {
        let target = evaluator.locate(&receiver.target);
        evaluator.check_numeric(receiver.target.item, &target);
        let current = load(evaluator, &target).expect("an inline receiver can be loaded");
        let left = without_denominator(evaluator, current);
        let result = apply(evaluator, operator, left, exact);
        let rounded = round(evaluator, &result, format.scale.into(), receiver.rounding, &|evaluator| {
            push_operation(evaluator, current, operator, exact.numerator)
        });
        let errors = errors_for(evaluator.unit, computation, receiver, errors);
        store_rounded(evaluator, rounded, &target, errors);
    }
}
