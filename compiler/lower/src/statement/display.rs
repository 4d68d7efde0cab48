//! DISPLAY.

use ferrocob_ir::Runtime;
use ferrocob_sema::model::{Expression, Stream};

use crate::emitter::Operand;
use crate::expression::Evaluator;
use crate::query::is_repeatable;

pub fn display(evaluator: &mut Evaluator, operands: &[Expression], stream: Stream, newline: bool) {
    let stores_nothing = operands.iter().all(is_repeatable);
    let locate = |operand| if stores_nothing { evaluator.borrowed(operand) } else { evaluator.operand(operand) };
    let operands: Vec<Operand> = operands.iter().map(locate).collect();
    let arguments = [
        evaluator.builder.integer(stream as u32),
        evaluator.describe(&operands),
        evaluator.builder.size(operands.len()),
        evaluator.builder.integer(newline),
    ];
    evaluator.runtime(Runtime::Display, &arguments);
}
