//! Removes what cannot run and what nothing uses, so that it costs no time later and blocks no other pass.
//!
//! This is sound as long as [`Operation::has_effect`](crate::Operation::has_effect) names every operation that does
//! more than give a value, and bounds hold (see [`super::narrow`]).

use crate::{Exit, Function, Module, Value, reverse_postorder};

pub fn run(module: &mut Module) {
    module.functions.values_mut().for_each(sweep);
}

fn sweep(function: &mut Function) {
    for id in function.blocks.iter().map(|(id, _)| id).collect::<Vec<_>>() {
        if let Exit::Branch { condition, then, otherwise } = function.blocks[id].exit
            && let Some(truth) = function.instructions[condition].operation.decided(function)
        {
            function.blocks[id].exit = Exit::Jump(if truth { then } else { otherwise });
        }
    }
    let order = reverse_postorder(function);
    let index = |value: Value| value.into_raw().into_u32() as usize;
    let mut used = vec![false; function.instructions.len()];
    let mut kept = la_arena::ArenaMap::new();
    // Going backwards, every use of a value is seen before its definition.
    for &id in order.iter().rev() {
        let block = &mut function.blocks[id];
        block.exit.operand().into_iter().for_each(|operand| used[index(operand)] = true);
        let mut instructions = std::mem::take(&mut block.instructions);
        instructions.reverse();
        instructions.retain(|&value| {
            let operation = &function.instructions[value].operation;
            let needed = operation.has_effect() || (used[index(value)] && !operation.is_constant());
            if needed {
                operation.for_each_operand(|operand| used[index(operand)] = true);
            }
            needed
        });
        instructions.reverse();
        kept.insert(id, instructions);
    }
    for (id, block) in function.blocks.iter_mut() {
        match kept.remove(id) {
            Some(instructions) => block.instructions = instructions,
            None => (block.instructions, block.exit) = (Vec::new(), Exit::Unreachable),
        }
    }
}
