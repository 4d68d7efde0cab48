//! Checks the rules that codegen relies on.

use la_arena::ArenaMap;
use petgraph::algo::dominators::simple_fast;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::{BlockId, Callee, Cell, Exit, Function, Module, Operation, Passed, Type, Value, reverse_postorder};

/// The first broken rule, which is a fault in the compiler.
pub fn verify(module: &Module) -> Result<(), String> {
    module.functions.values().try_for_each(|function| {
        definitions_dominate_uses(function)
            .and_then(|()| types_agree(module, function))
            .map_err(|fault| format!("in {}: {fault}", function.name))
    })
}

fn definitions_dominate_uses(function: &Function) -> Result<(), String> {
    let order = reverse_postorder(function);
    let node = |block: BlockId| NodeIndex::new(block.into_raw().into_u32() as usize);
    let mut graph = DiGraph::<(), ()>::new();
    graph.add_node(());
    for &block in &order {
        graph.extend_with_edges(function.blocks[block].exit.successors().into_iter().map(|to| (node(block), node(to))));
    }
    let dominators = simple_fast(&graph, NodeIndex::new(0));
    let mut homes = ArenaMap::<Value, BlockId>::new();
    for &block in &order {
        let is_available = |homes: &ArenaMap<Value, BlockId>, value: Value| {
            let dominates =
                |home: &BlockId| dominators.dominators(node(block)).is_some_and(|mut up| up.any(|n| n == node(*home)));
            function.instructions[value].operation.is_constant() || homes.get(value).is_some_and(dominates)
        };
        for &value in &function.blocks[block].instructions {
            let mut available = true;
            function.instructions[value]
                .operation
                .for_each_operand(|operand| available &= is_available(&homes, operand));
            if !available {
                return Err(format!("v{} uses a value that does not dominate it", value.into_raw()));
            }
            homes.insert(value, block);
        }
        if function.blocks[block].exit.operand().is_some_and(|operand| !is_available(&homes, operand)) {
            return Err(format!("the exit of block{} uses a value that does not dominate it", block.into_raw()));
        }
    }
    Ok(())
}

fn types_agree(module: &Module, function: &Function) -> Result<(), String> {
    use Operation::*;
    let ty = |value: Value| function.instructions[value].ty;
    let same = |one: Type, other: Type| std::mem::discriminant(&one) == std::mem::discriminant(&other);
    let integers = |values: &[Value]| values.iter().all(|&value| matches!(ty(value), Type::Integer(_)));
    let passes = |value: Value, passed: Passed| same(ty(value), Type::of(passed));
    for block in reverse_postorder(function) {
        for &value in &function.blocks[block].instructions {
            let operation = &function.instructions[value].operation;
            let agrees = match *operation {
                Add(a, b) | Subtract(a, b) | Multiply(a, b) | Quotient(a, b) | Bitwise(_, a, b) => integers(&[a, b]),
                Remainder { dividend, divisor, quotient } => integers(&[dividend, divisor, quotient]),
                Reduce(a, _) | Absolute(a) | Wrap { value: a, .. } | Assume(a, _) | IntegerToPointer(a) => {
                    integers(&[a])
                }
                Edit(_, _, a) | Copy { length: a, .. } | Store(_, Cell::Number(..) | Cell::Bounded(_), a) => {
                    integers(&[a])
                }
                Fill { byte, length, .. } => integers(&[byte, length]),
                Store(_, Cell::Pointer, a) | PointerToInteger(a) | EnterInstance(a) | Fence(a) => {
                    ty(a) == Type::Pointer
                }
                Store(_, Cell::Single | Cell::Double, a) => ty(a) == Type::Double,
                Set(variable, a) => same(function.variables[variable].ty, ty(a)),
                Compare(_, a, b) => integers(&[a, b]) || (ty(a), ty(b)) == (Type::Pointer, Type::Pointer),
                Not(a) => ty(a) == Type::Truth,
                And(a, b) | Or(a, b) => (ty(a), ty(b)) == (Type::Truth, Type::Truth),
                Select(condition, a, b) => ty(condition) == Type::Truth && same(ty(a), ty(b)),
                Call { ref callee, ref arguments, .. } => {
                    let declared = match callee {
                        Callee::Runtime(runtime) => Some(runtime.signature().parameters),
                        Callee::Function(callee) => Some(&module.functions[*callee].parameters[..]),
                        Callee::Address(_) => None,
                    };
                    declared.is_none_or(|declared| declared.iter().eq(arguments.iter().map(|argument| &argument.1)))
                        && arguments.iter().all(|&(argument, passed)| passes(argument, passed))
                }
                _ => true,
            };
            if !agrees {
                return Err(format!("v{} has operands of the wrong type: {operation:?}", value.into_raw()));
            }
        }
        let agrees = match function.blocks[block].exit {
            Exit::Branch { condition, .. } => ty(condition) == Type::Truth,
            Exit::Switch { selector, .. } => integers(&[selector]),
            Exit::Return(value) => {
                value.map_or(function.result == Passed::Nothing, |value| passes(value, function.result))
            }
            Exit::Jump(_) | Exit::Unreachable => true,
        };
        if !agrees {
            return Err(format!("the exit of block{} has an operand of the wrong type", block.into_raw()));
        }
    }
    Ok(())
}
