//! The module that is being built, and what has been declared for each program.

use ferrocob_ir::{ConstantId, Function, FunctionId, InstanceId, Linkage, Module, Passed, Position, StorageId};
use ferrocob_sema::model::{AreaId, FileId, ProgramId, Range, Scalar, Unit};
use ferrocob_source::{SourceMap, Span};
use ferrocob_values::Format;
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use super::region::Regions;
use crate::options::Options;

pub struct Lowering<'u> {
    pub unit: &'u Unit,
    pub sources: &'u SourceMap,
    pub options: &'u Options,
    pub module: Module,
    pub programs: ArenaMap<ProgramId, ProgramState>,
    pub areas: ArenaMap<AreaId, Allocation>,
    pub files: ArenaMap<FileId, Allocation>,
    pub attributes: FxHashMap<(Format<'static>, u16), ConstantId>,
    /// Whether a size error sets the last exception even where no phrase handles it.
    pub notes_size_errors: bool,
    pub asks_for_exceptions: bool,
}

pub struct ProgramState {
    pub instance: Option<InstanceId>,
    /// Its `ferrocob_abi::program::Instance`.
    pub header: StorageId,
    pub description: ConstantId,
    pub entries: Vec<FunctionId>,
    /// For a recursive program, the storage that points to the current activation's data.
    pub activation: Option<StorageId>,
    pub activation_length: usize,
    /// The cells in an activation's data that hold results of functions.
    pub temporaries: Vec<Allocation>,
    pub regions: std::rc::Rc<Regions>,
    pub internal_functions: Vec<FunctionId>,
    pub region_functions: Vec<FunctionId>,
    pub range_functions: FxHashMap<Range, FunctionId>,
    pub dispatcher: Option<FunctionId>,
}

#[derive(Clone, Copy, Debug)]
pub enum Allocation {
    Static(StorageId),
    /// In the data of a recursive program's current activation.
    Activation {
        program: ProgramId,
        offset: usize,
    },
}

impl<'u> Lowering<'u> {
    pub fn new(unit: &'u Unit, sources: &'u SourceMap, options: &'u Options, notes_size_errors: bool) -> Self {
        Lowering {
            unit,
            sources,
            options,
            module: Module::default(),
            programs: ArenaMap::new(),
            areas: ArenaMap::new(),
            files: ArenaMap::new(),
            attributes: FxHashMap::default(),
            notes_size_errors,
            asks_for_exceptions: false,
        }
    }

    /// Declares a function that is part of a program.
    pub fn internal(
        &mut self,
        program: ProgramId,
        name: String,
        span: Span,
        parameters: Vec<Passed>,
        result: Passed,
    ) -> FunctionId {
        let instance = self.programs[program].instance;
        let position = self.position(span);
        let function = Function { instance, position, ..Function::new(name, Linkage::Internal, parameters, result) };
        let id = self.module.functions.alloc(function);
        self.programs[program].internal_functions.push(id);
        id
    }

    pub fn position(&self, span: Span) -> Position {
        let location = self.sources.location(span);
        Position { file: location.file.index() as u32, line: location.line }
    }
}

/// Integers narrower than an `int` are passed as one.
pub fn passed(scalar: Scalar) -> Passed {
    match scalar {
        Scalar::Integer { bytes: 8, .. } => Passed::I64,
        Scalar::Integer { .. } => Passed::I32,
        Scalar::Float => Passed::F32,
        Scalar::Double => Passed::F64,
        Scalar::Pointer => Passed::Pointer,
    }
}
