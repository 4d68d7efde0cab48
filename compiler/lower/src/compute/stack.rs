//! A computation on the runtime's stack.

use ferrocob_sema::model::Computation;

use super::receiver::errors_for;
use crate::expression::Evaluator;
use crate::number::{SizeErrors, drop_values, operate, push_copy, push_operand, store_top};

pub fn compute_on_stack(evaluator: &mut Evaluator, computation: &Computation, errors: SizeErrors) {
    evaluator.push(&computation.value);
    let only = computation.combine.is_none() && computation.receivers.len() == 1;
    for receiver in &computation.receivers {
        let target = evaluator.locate(&receiver.target);
        if let Some(operator) = computation.combine {
            evaluator.check_numeric(receiver.target.item, &target);
            push_operand(evaluator, &target);
            push_copy(evaluator, 1);
            operate(evaluator, operator);
        } else if !only {
            push_copy(evaluator, 0);
        }
        let errors = errors_for(evaluator.unit, computation, receiver, errors);
        store_top(evaluator, &target, receiver.rounding, errors);
    }
    if !only {
        drop_values(evaluator, 1);
    }
}
