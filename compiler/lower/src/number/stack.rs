//! The runtime's stack of decimals.

use ferrocob_ir::{Bound, Cell, Runtime, Value};
use ferrocob_sema::model::Operator;
use ferrocob_values::{Rounding, Scale};

use super::exact::{Number, load};
use crate::emitter::{Emitter, Operand};

pub fn push_operand(emitter: &mut Emitter, operand: &Operand) {
    if let Some(number) = (!emitter.is_generic()).then(|| load(emitter, operand)).flatten() {
        return push_number(emitter, number);
    }
    let field = emitter.describe(&[*operand]);
    emitter.runtime(Runtime::Push, &[field]);
}

pub fn push_number(emitter: &mut Emitter, number: Number) {
    let bound = emitter.builder.bound(number.integer);
    let cell = Cell::Bounded(bound);
    let slot = emitter.builder.slot(cell.length());
    emitter.builder.store(slot, cell, number.integer);
    let arguments =
        [emitter.escape(slot), emitter.builder.size(cell.length() / 8), emitter.builder.integer(number.scale.places())];
    emitter.runtime(Runtime::PushInteger, &arguments);
}

pub fn operate(emitter: &mut Emitter, operator: Operator) {
    let operator = emitter.builder.integer(operator as u32);
    emitter.runtime(Runtime::Operate, &[operator]);
}

pub fn truncate_top(emitter: &mut Emitter, scale: Scale) {
    let scale = emitter.builder.integer(scale.places());
    emitter.runtime(Runtime::Truncate, &[scale]);
}

/// Pops a value whose rounded coefficient is within `bound`. Also gives whether that failed.
pub fn pop_integer(emitter: &mut Emitter, bound: Bound, scale: Scale, rounding: Rounding) -> (Value, Value) {
    let cell = Cell::Bounded(bound);
    let slot = emitter.builder.slot(cell.length());
    let arguments = [
        emitter.escape(slot),
        emitter.builder.size(cell.length() / 8),
        emitter.builder.integer(scale.places()),
        emitter.builder.integer(rounding as u32),
    ];
    let failed = emitter.runtime_test(Runtime::PopInteger, &arguments);
    (emitter.builder.load(slot, cell), failed)
}

pub fn push_operation(emitter: &mut Emitter, left: Number, operator: Operator, right: Number) {
    push_number(emitter, left);
    push_number(emitter, right);
    operate(emitter, operator);
}

pub fn push_copy(emitter: &mut Emitter, depth: usize) {
    let depth = emitter.builder.size(depth);
    emitter.runtime(Runtime::PushCopy, &[depth]);
}

pub fn drop_values(emitter: &mut Emitter, count: usize) {
    let count = emitter.builder.size(count);
    emitter.runtime(Runtime::Drop, &[count]);
}
