//! Functions and their control flow.

use la_arena::{Arena, Idx};

use crate::{Bound, InstanceId, Operation, Passed};

pub type FunctionId = Idx<Function>;
pub type BlockId = Idx<Block>;
pub type Value = Idx<Instruction>;
pub type VariableId = Idx<Variable>;
pub type SlotId = Idx<Slot>;

#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    pub linkage: Linkage,
    pub parameters: Vec<Passed>,
    pub result: Passed,
    /// The block in which it finds its storages. A [`Linkage::Internal`] function gets the address from its caller, as
    /// a hidden first parameter; any other names it with [`Operation::EnterInstance`].
    pub instance: Option<InstanceId>,
    pub frequency: Frequency,
    pub position: Position,
    /// Control starts in the first.
    pub blocks: Arena<Block>,
    /// Constants are in no block.
    pub instructions: Arena<Instruction>,
    pub variables: Arena<Variable>,
    pub slots: Arena<Slot>,
}

impl Function {
    pub fn new(name: String, linkage: Linkage, parameters: Vec<Passed>, result: Passed) -> Function {
        Function {
            name,
            linkage,
            parameters,
            result,
            instance: None,
            frequency: Frequency::Inherited,
            position: Position::default(),
            blocks: Arena::new(),
            instructions: Arena::new(),
            variables: Arena::new(),
            slots: Arena::new(),
        }
    }

    /// The bound of an integer. Anything else has none, and gets that of an address.
    pub fn bound(&self, value: Value) -> Bound {
        match self.instructions[value].ty {
            Type::Integer(bound) => bound,
            _ => Bound::U64,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    /// A C function under its own name.
    Exported,
    /// A C function that only this module can name.
    Contained,
    /// Part of a program.
    Internal,
}

/// How often a function runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frequency {
    Once,
    /// As often as the code that calls it.
    Inherited,
    /// Code that is not in sight may call it in a loop.
    Often,
}

/// A place in the source. Line 0 is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub file: u32,
    pub line: u32,
}

#[derive(Clone, Debug)]
pub struct Block {
    pub instructions: Vec<Value>,
    pub exit: Exit,
    pub exit_position: Position,
    /// It handles an error or a rare value.
    pub cold: bool,
}

#[derive(Clone, Debug)]
pub enum Exit {
    Jump(BlockId),
    Branch { condition: Value, then: BlockId, otherwise: BlockId },
    Switch { selector: Value, cases: Vec<(i64, BlockId)>, otherwise: BlockId },
    Return(Option<Value>),
    Unreachable,
}

impl Exit {
    pub fn successors(&self) -> Vec<BlockId> {
        match self {
            Exit::Jump(target) => vec![*target],
            Exit::Branch { then, otherwise, .. } => vec![*then, *otherwise],
            Exit::Switch { cases, otherwise, .. } => cases.iter().map(|case| case.1).chain([*otherwise]).collect(),
            Exit::Return(_) | Exit::Unreachable => Vec::new(),
        }
    }

    pub fn operand(&self) -> Option<Value> {
        match self {
            Exit::Branch { condition: value, .. } | Exit::Switch { selector: value, .. } => Some(*value),
            Exit::Return(value) => *value,
            Exit::Jump(_) | Exit::Unreachable => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub operation: Operation,
    pub ty: Type,
    pub position: Position,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Nothing,
    Truth,
    Integer(Bound),
    Pointer,
    Double,
}

/// A value that can be assigned again. Whoever sets it keeps it within its type.
#[derive(Clone, Debug)]
pub struct Variable {
    pub ty: Type,
}

/// Bytes on the stack, with no value at first.
#[derive(Clone, Debug)]
pub struct Slot {
    pub length: usize,
}
