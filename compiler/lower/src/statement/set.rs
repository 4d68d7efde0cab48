//! SET ADDRESS OF. Every other SET has become a MOVE, arithmetic or a service.

use std::mem::offset_of;

use ferrocob_ir::Cell;
use ferrocob_sema::model::{AreaId, Expression};

use crate::expression::Evaluator;
use crate::unit::Binding;

pub fn set_address(evaluator: &mut Evaluator, area: AreaId, address: &Expression) {
    let address = evaluator.pointer(address);
    let binding = evaluator.binding(area);
    evaluator.builder.store(binding.plus(offset_of!(Binding, address)), Cell::Pointer, address);
}
