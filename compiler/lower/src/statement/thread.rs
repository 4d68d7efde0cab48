//! ACUCOBOL's threads.

use ferrocob_ir::{Cell, Operation, Predicate, Runtime, Symbol};
use ferrocob_sema::model::{Range, Reference};

use crate::emitter::{Emitter, Emitting};
use crate::expression::Evaluator;
use crate::range::range_function;

/// An ACUCOBOL thread lets the others run after this many back edges.
const TURN: u32 = 1 << 12;

pub fn yield_point(emitter: &mut Emitter) {
    if !emitter.program.rules.calls.threads_take_turns() {
        return;
    }
    let counter = emitter.hidden_cell("turn", 4, false);
    let passes = emitter.builder.load(counter, Cell::U32);
    let passes = emitter.builder.add_constant(passes, 1);
    emitter.builder.store(counter, Cell::U32, passes);
    let over = emitter.builder.compare_with(Predicate::NotLess, passes, TURN);
    emitter.rarely(over, |emitter| {
        emitter.builder.store_constant(counter, Cell::U32, 0);
        emitter.builder.runtime(Runtime::Yield, &[]);
    });
}

pub fn reserve_thread(evaluator: &mut Evaluator, handle: Option<&Reference>) {
    if let Some(handle) = handle {
        let handle = evaluator.locate(handle);
        let field = evaluator.describe_target(&handle);
        evaluator.runtime(Runtime::ReserveThread, &[field]);
    }
}

pub fn perform_thread(evaluator: &mut Evaluator, range: Range, handle: Option<&Reference>) {
    let id = evaluator.id;
    reserve_thread(evaluator, handle);
    let body = Symbol::Function(range_function(evaluator.lowering, id, range));
    let arguments = [evaluator.builder.symbol(body), evaluator.builder.emit(Operation::InstanceAddress)];
    evaluator.runtime(Runtime::PerformThread, &arguments);
}
