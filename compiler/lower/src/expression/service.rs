//! The statements and conditions that only hand fields to the runtime.

use ferrocob_ir::{Runtime, Value};
use ferrocob_sema::model::{Expression, Service};

use super::evaluator::Evaluator;
use crate::emitter::Operand;

/// Gives whether the service failed.
pub fn call_service<'a>(
    evaluator: &mut Evaluator,
    service: Service,
    operands: impl Iterator<Item = Option<&'a Expression>>,
) -> Value {
    evaluator.lowering.asks_for_exceptions |= service == Service::AcceptExceptionStatus;
    let operands: Vec<Option<Operand>> =
        operands.map(|operand| operand.map(|operand| evaluator.operand(operand))).collect();
    let describe = |operand: &Option<Operand>| match operand {
        Some(operand) => {
            let data = evaluator.write(operand);
            evaluator.descriptor(operand, data, 0)
        }
        None => evaluator.omitted(),
    };
    let descriptors = operands.iter().map(describe).collect();
    let arguments = [
        evaluator.builder.integer(service as u32),
        evaluator.describe_all(descriptors),
        evaluator.builder.size(operands.len()),
    ];
    evaluator.runtime_test(Runtime::Service, &arguments)
}
