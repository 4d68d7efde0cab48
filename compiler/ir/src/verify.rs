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
    let mut defined_in = ArenaMap::<Value, BlockId>::new();
    for &block in &order {
        let is_available = |defined_in: &ArenaMap<Value, BlockId>, value: Value| {
            let dominates = |definition: &BlockId| {
                dominators.dominators(node(block)).is_some_and(|mut up| up.any(|above| above == node(*definition)))
            };
            function.instructions[value].operation.is_constant() || defined_in.get(value).is_some_and(dominates)
        };
        for &value in &function.blocks[block].instructions {
            let mut available = true;
            function.instructions[value]
                .operation
                .for_each_operand(|operand| available &= is_available(&defined_in, operand));
            if !available {
                return Err(format!("v{} uses a value that does not dominate it", value.into_raw()));
            }
            defined_in.insert(value, block);
        }
        if function.blocks[block].exit.operand().is_some_and(|operand| !is_available(&defined_in, operand)) {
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
                Add(left, right)
                | Subtract(left, right)
                | Multiply(left, right)
                | Quotient(left, right)
                | Bitwise(_, left, right) => integers(&[left, right]),
                Remainder { dividend, divisor, quotient } => integers(&[dividend, divisor, quotient]),
                Reduce(operand, _)
                | Absolute(operand)
                | Wrap { value: operand, .. }
                | Assume(operand, _)
                | Valid(operand)
                | IntegerToPointer(operand) => integers(&[operand]),
                Edit(_, _, operand)
                | Copy { length: operand, .. }
                | Store(_, Cell::Number(..) | Cell::Bounded(_), operand) => integers(&[operand]),
                Fill { byte, length, .. } => integers(&[byte, length]),
                Store(_, Cell::Pointer, operand)
                | PointerToInteger(operand)
                | EnterInstance(operand)
                | Fence(operand) => ty(operand) == Type::Pointer,
                Store(_, Cell::Single | Cell::Double, operand) => ty(operand) == Type::Double,
                Set(variable, operand) => same(function.variables[variable].ty, ty(operand)),
                Compare(_, left, right) => {
                    integers(&[left, right]) || (ty(left), ty(right)) == (Type::Pointer, Type::Pointer)
                }
                Not(operand) => ty(operand) == Type::Truth,
                And(left, right) | Or(left, right) => (ty(left), ty(right)) == (Type::Truth, Type::Truth),
                Select(condition, left, right) => ty(condition) == Type::Truth && same(ty(left), ty(right)),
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
