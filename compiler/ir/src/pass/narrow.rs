//! Computes every bound anew from those of the loads, which promotion has tightened. Arithmetic gets narrower, and
//! tests that cannot fire become constants.
//!
//! # Why no byte changes
//!
//! Each bound is computed from those of the operands, so it holds if the bounds at the leaves do, for any bytes:
//!
//! - A load of an item has the bound of all that its bytes could hold, not that of its PICTURE.
//! - A load of a native copy has the union of all that is stored there, and the item's own bound if junk can reach it.
//! - An `Assume`, a variable and a `Bounded` cell have the bound that lowering promises. It makes that promise only
//!   behind a test or a clamp, for a result of the runtime, or for a subscript: one of more than 40 bits has left its
//!   record, which has no defined result.

use crate::builder::folded;
use crate::{Module, reverse_postorder};

pub fn run(module: &mut Module) {
    for function in module.functions.values_mut() {
        for block in reverse_postorder(function) {
            for at in 0..function.blocks[block].instructions.len() {
                let value = function.blocks[block].instructions[at];
                let operation = &function.instructions[value].operation;
                let ty = operation.result_type(function);
                if let Some(constant) = folded(operation, ty, function) {
                    function.instructions[value].operation = constant;
                }
                function.instructions[value].ty = ty;
            }
        }
    }
}
