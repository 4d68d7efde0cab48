//! Where compile time is spent, and how the work is divided.
//!
//! Most of a COBOL program runs once or seldom. That code calls one shared copy of each load, store and edit, and is
//! not optimized. Loops and what they perform get those inline and are optimized, the most deeply nested first, until
//! the budget is spent. So compile time stays linear in the size of the program.

use ferrocob_ir::{
    BlockId, Callee, Exposures, Frequency, Function, FunctionId, Module, Operation, StorageId, cyclic_nodes,
    reverse_postorder,
};
use la_arena::{ArenaMap, Idx};

use crate::Level;
use crate::store_boundaries::StoreBoundaries;

/// A module of more operations than this is split, if it may be.
const OPERATIONS_IN_A_PART: usize = 25_000;
/// Nesting counts up to here, which also ends the walk over recursive calls.
const DEEPEST: u32 = 6;

pub struct Plan {
    pub functions: ArenaMap<FunctionId, Treatment>,
    pub parts: usize,
    pub exposures: Exposures,
    /// Of the stores that run often.
    pub boundaries: StoreBoundaries,
    /// Where each storage of a reentrant program lies in its block.
    pub offsets: ArenaMap<StorageId, u64>,
    pub instance_lengths: Vec<u64>,
}

pub struct Treatment {
    pub part: usize,
    pub optimized: bool,
    /// The blocks that control reaches, in order, each with whether it runs often.
    pub blocks: Vec<(BlockId, bool)>,
}

pub fn index<T>(id: Idx<T>) -> usize {
    id.into_raw().into_u32() as usize
}

impl Plan {
    pub fn new(module: &Module, level: Level, split: bool) -> Plan {
        let loops: ArenaMap<_, _> =
            module.functions.iter().map(|(id, function)| (id, blocks_in_loops(function))).collect();
        let depths = depths(module, &loops);
        let size = |id: FunctionId| {
            module.functions[id].blocks.values().map(|block| block.instructions.len() + 1).sum::<usize>()
        };
        let has_loop = |id: FunctionId| loops[id].iter().any(|&(_, in_loop)| in_loop);

        let mut by_depth: Vec<FunctionId> = module.functions.iter().map(|(id, _)| id).collect();
        by_depth.sort_by_cached_key(|&id| std::cmp::Reverse(depths[id] + u32::from(has_loop(id))));
        let mut budget: usize = match level {
            Level::None => 0,
            Level::Light => 4_000,
            Level::Speed | Level::Size => 40_000,
        };
        let mut functions: ArenaMap<_, Treatment> = ArenaMap::new();
        for id in by_depth {
            let optimized = (depths[id] > 0 || has_loop(id)) && size(id) <= budget;
            budget -= if optimized { size(id) } else { 0 };
            let often = |block: BlockId, in_loop: bool| {
                optimized
                    && level != Level::Size
                    && (in_loop || depths[id] > 0)
                    && !module.functions[id].blocks[block].cold
            };
            let blocks = loops[id].iter().map(|&(block, in_loop)| (block, often(block, in_loop))).collect();
            functions.insert(id, Treatment { part: 0, optimized, blocks });
        }

        // An optimized operation takes several times as long to compile.
        let cost = |id: FunctionId, treatment: &Treatment| size(id) * if treatment.optimized { 4 } else { 1 };
        let total: usize = functions.iter().map(|(id, treatment)| cost(id, treatment)).sum();
        let mut parts = 1;
        if split && total > OPERATIONS_IN_A_PART {
            let share = total.div_ceil(total.div_ceil(OPERATIONS_IN_A_PART).next_multiple_of(2));
            let mut filled = 0;
            for optimized in [true, false] {
                for (id, treatment) in functions.iter_mut().filter(|(_, treatment)| treatment.optimized == optimized) {
                    treatment.part = filled / share;
                    parts = treatment.part + 1;
                    filled += cost(id, treatment);
                }
            }
        }

        let mut boundaries = StoreBoundaries::default();
        for (id, treatment) in functions.iter() {
            let function = &module.functions[id];
            let blocks = treatment.blocks.iter().filter(|(_, often)| *often);
            for &value in blocks.flat_map(|&(block, _)| &function.blocks[block].instructions) {
                boundaries.note(function, &function.instructions[value].operation);
            }
        }

        let mut offsets = ArenaMap::new();
        let mut instance_lengths = vec![0u64; module.instances.len()];
        for (id, storage) in module.storages.iter() {
            if let Some(instance) = storage.instance {
                let end = &mut instance_lengths[index(instance)];
                offsets.insert(id, *end);
                *end = (*end + storage.length as u64).next_multiple_of(8);
            }
        }
        Plan { functions, parts, exposures: Exposures::of(module), boundaries, offsets, instance_lengths }
    }
}

fn blocks_in_loops(function: &Function) -> Vec<(BlockId, bool)> {
    let successors = |block: &ferrocob_ir::Block| block.exit.successors().into_iter().map(index).collect();
    let cyclic = cyclic_nodes(&function.blocks.values().map(successors).collect::<Vec<_>>());
    reverse_postorder(function).into_iter().map(|block| (block, cyclic[index(block)])).collect()
}

/// How many loops there are around the deepest call of each function.
fn depths(module: &Module, loops: &ArenaMap<FunctionId, Vec<(BlockId, bool)>>) -> ArenaMap<FunctionId, u32> {
    let own = |function: &Function| u32::from(function.frequency == Frequency::Often);
    let mut depths: ArenaMap<_, _> = module.functions.iter().map(|(id, function)| (id, own(function))).collect();
    let mut pending: Vec<FunctionId> = module.functions.iter().map(|(id, _)| id).collect();
    while let Some(caller) = pending.pop() {
        let function = &module.functions[caller];
        for &(block, in_loop) in loops[caller].iter().filter(|&&(block, _)| !function.blocks[block].cold) {
            let depth = (depths[caller] + u32::from(in_loop)).min(DEEPEST);
            for &value in &function.blocks[block].instructions {
                if let Operation::Call { callee: Callee::Function(callee), .. } = function.instructions[value].operation
                    && module.functions[callee].frequency != Frequency::Once
                    && depth > depths[callee]
                {
                    depths[callee] = depth;
                    pending.push(callee);
                }
            }
        }
    }
    depths
}
