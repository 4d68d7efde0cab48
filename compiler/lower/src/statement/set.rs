//! SET ADDRESS OF. Every other SET has become a MOVE, arithmetic or a service.

use std::mem::offset_of;

use ferrocob_ir::Cell;
use ferrocob_sema::model::{AreaId, Expression, Reference};

use crate::expression::Evaluator;
use crate::unit::Binding;

pub fn set_address(evaluator: &mut Evaluator, area: AreaId, address: &Expression) {
    let address = evaluator.pointer(address);
    let binding = evaluator.binding(area);
    evaluator.builder.store(binding.plus(offset_of!(Binding, address)), Cell::Pointer, address);
}

pub fn bind(evaluator: &mut Evaluator, area: AreaId, cell: &Reference) {
    let cell = evaluator.locate(cell).place;
    let binding = evaluator.binding(area);
    for (from, to, kind) in
        [(0, offset_of!(Binding, address), Cell::Pointer), (8, offset_of!(Binding, length), Cell::I64)]
    {
        let value = evaluator.builder.load(cell.plus(from), kind);
        evaluator.builder.store(binding.plus(to), kind, value);
    }
}
