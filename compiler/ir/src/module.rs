//! What one source file compiles to.

use std::path::PathBuf;

use ferrocob_values::Format;
use la_arena::{Arena, Idx};
use rustc_hash::FxHashMap;

use crate::{Function, FunctionId, Operation};

#[derive(Debug, Default)]
pub struct Module {
    pub functions: Arena<Function>,
    pub storages: Arena<Storage>,
    pub instances: Arena<Instance>,
    pub constants: Arena<Constant>,
    /// The files that positions refer to, the main one first.
    pub files: Vec<PathBuf>,
    /// Sections of the object file that are not loaded, by name.
    pub sections: Vec<(String, Vec<u8>)>,
    /// Functions that are looked up at run time. The linker takes them from an archive that has them.
    pub wanted: Vec<String>,
    /// The symbol of the program that a CALL of the module by its file's name runs.
    pub principal: Option<String>,
    /// For a debugger, of each program; or empty.
    pub outlines: Vec<Outline>,
    interned: FxHashMap<Constant, ConstantId>,
}

impl Module {
    /// A constant whose address does not matter, so that equal ones are one.
    pub fn constant(&mut self, constant: Constant) -> ConstantId {
        *self.interned.entry(constant).or_insert_with_key(|constant| self.constants.alloc(constant.clone()))
    }

    /// Every operation that is in a block.
    pub fn operations(&self) -> impl Iterator<Item = (&Function, &Operation)> {
        self.functions.values().flat_map(|function| {
            let values = function.blocks.values().flat_map(|block| &block.instructions);
            values.map(move |&value| (function, &function.instructions[value].operation))
        })
    }
}

pub type StorageId = Idx<Storage>;
pub type InstanceId = Idx<Instance>;
pub type ConstantId = Idx<Constant>;

/// Bytes that last for the whole run, start as zeros and overlap no others.
#[derive(Clone, Debug)]
pub struct Storage {
    pub name: String,
    pub length: usize,
    /// The block that it is part of, in a reentrant program. The first storage of a block lies at its start.
    pub instance: Option<InstanceId>,
}

/// A block of storages that exists once for each run unit or thread.
#[derive(Clone, Debug)]
pub struct Instance {
    pub name: String,
}

/// Read-only data.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Constant {
    pub bytes: Vec<u8>,
    /// Addresses that take the place of 8 of the bytes each, in order of offset.
    pub addresses: Vec<(usize, Symbol)>,
    /// The runtime knows it by its address, so there is one copy of it.
    pub unique: bool,
}

impl Constant {
    pub fn of(bytes: impl Into<Vec<u8>>) -> Constant {
        Constant { bytes: bytes.into(), ..Constant::default() }
    }
}

/// Something whose address the linker knows.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Constant(ConstantId),
    Function(FunctionId),
    /// A function of another object. See also [`LIKELY_CALLEE`].
    External(String),
    /// The same, or else the linker's stub for it, which needs the function to exist only once it is called.
    Stub(String),
}

/// Before the name of a [`Symbol::External`]: that function if it is compiled together with this module, and else null.
pub const LIKELY_CALLEE: &str = "likely.";

/// A program as a debugger shows it.
#[derive(Clone, Debug)]
pub struct Outline {
    pub functions: Vec<FunctionId>,
    pub records: Vec<Record>,
}

#[derive(Clone, Debug)]
pub struct Record {
    pub storage: StorageId,
    /// The way on from the start of the storage: each hop follows the address that is there, and adds this.
    pub hops: Vec<usize>,
    pub shape: Shape,
}

/// A data item as a debugger shows it.
#[derive(Clone, Debug)]
pub struct Shape {
    pub name: String,
    pub format: Format<'static>,
    /// From the start of the item that contains it.
    pub offset: usize,
    /// Of one occurrence.
    pub length: usize,
    pub occurs: Option<usize>,
    pub members: Vec<Shape>,
}
