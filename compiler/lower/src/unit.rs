//! What all the programs of one source file share.

use ferrocob_abi::program::symbol;
use ferrocob_ir::{
    Builder, Constant, ConstantId, Exit, Frequency, Function, FunctionId, Instance, InstanceId, Linkage, Module,
    Operation, Passed, Position, Runtime, Storage, StorageId, Symbol,
};
use ferrocob_sema::model::{AreaId, FileId, Program, ProgramId, ProgramKind, Range, Scalar, Unit};
use ferrocob_source::{SourceMap, Span};
use ferrocob_values::Format;
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use crate::Options;
use crate::allocation::Allocation;
use crate::region::Regions;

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

impl<'u> Lowering<'u> {
    pub fn run(unit: &'u Unit, sources: &'u SourceMap, options: &'u Options, notes_size_errors: bool) -> Self {
        let mut lowering = Lowering {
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
        };
        lowering.module.files = sources.files().map(|(_, file)| file.path.clone()).collect();
        let programs = || unit.programs.iter().filter(|(_, program)| program.kind != ProgramKind::Prototype);
        programs().for_each(|(id, program)| lowering.declare(id, program));
        programs().for_each(|(id, _)| lowering.lower_regions(id));
        // Last, since only now is the size of each activation's data known.
        programs().for_each(|(id, _)| lowering.lower_entries(id));
        programs().filter(|_| options.debug_info).for_each(|(id, _)| lowering.outline(id));
        if let Some((id, _)) = programs().find(|(_, program)| options.main && program.kind == ProgramKind::Program) {
            lowering.lower_main(id);
        }
        lowering
    }

    fn declare(&mut self, id: ProgramId, program: &'u Program) {
        let reentrant = self.options.reentrant || program.rules.calls.is_always_reentrant();
        let instance = match program.parent {
            Some(parent) => self.programs[parent].instance,
            None => reentrant.then(|| self.module.instances.alloc(Instance { name: program.name.clone() })),
        };
        let mut storage =
            |name: &str, length| self.module.storages.alloc(Storage { name: name.to_owned(), length, instance });
        let header = storage("instance", size_of::<ferrocob_abi::program::Instance>());
        let activation = program.recursive.then(|| storage("activation", 8));
        let is_main = self.options.main
            && self.programs.iter().all(|(id, _)| self.unit.programs[id].kind != ProgramKind::Program);
        let entries = program.entries.iter().enumerate().map(|(number, entry)| {
            let result = (program.kind == ProgramKind::Function).then_some(Passed::Pointer);
            let parameters =
                entry.parameters.iter().map(|parameter| parameter.by_value.map_or(Passed::Pointer, passed));
            let mut name = symbol(&entry.name);
            let is_hidden =
                is_main && number == 0 && program.kind == ProgramKind::Program && program.rules.calls.hides_main();
            let mut linkage =
                if program.parent.is_some() || is_hidden { Linkage::Contained } else { Linkage::Exported };
            if name == "main" && self.options.main {
                name = "program.main".to_owned();
                linkage = Linkage::Contained;
            }
            let function = Function::new(
                name,
                linkage,
                result.into_iter().chain(parameters).collect(),
                result.unwrap_or(Passed::I64),
            );
            let frequency =
                if is_main && program.kind == ProgramKind::Program { Frequency::Inherited } else { Frequency::Often };
            let position = self.position(entry.span);
            self.module.functions.alloc(Function { instance, frequency, position, ..function })
        });
        let state = ProgramState {
            entries: entries.collect(),
            description: self.module.constants.alloc(Constant::default()),
            regions: Regions::of(self.unit, program, self.options.debug_info).into(),
            instance,
            header,
            activation,
            activation_length: 0,
            temporaries: Vec::new(),
            internal_functions: Vec::new(),
            region_functions: Vec::new(),
            range_functions: FxHashMap::default(),
            dispatcher: None,
        };
        self.programs.insert(id, state);
        self.declare_regions(id);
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

    fn lower_main(&mut self, program: ProgramId) {
        let main = Function::new("main".to_owned(), Linkage::Exported, vec![Passed::I32, Passed::Pointer], Passed::I32);
        let mut builder = Builder::new(main);
        let count = builder.emit(Operation::Parameter(0));
        let arguments = builder.emit(Operation::Parameter(1));
        let entry = builder.symbol(Symbol::Function(self.programs[program].entries[0]));
        builder.runtime(Runtime::Main, &[count, arguments, entry]);
        builder.exit(Exit::Unreachable);
        self.module.functions.alloc(builder.function);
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
