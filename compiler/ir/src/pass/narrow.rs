//! Computes every bound anew from those of the loads, which promotion has tightened. Arithmetic gets narrower, and
//! tests that cannot fire become constants.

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
