//! The order of work on a source file, and the declarations of its programs.

use ferrocob_abi::program::symbol;
use ferrocob_ir::{
    Builder, Constant, Exit, Frequency, Function, Instance, Linkage, Operation, Passed, Runtime, Storage, Symbol,
};
use ferrocob_sema::model::{Program, ProgramId, ProgramKind};
use rustc_hash::FxHashMap;

use super::entry::lower_entries;
use super::outline::outline;
use crate::range::{declare_regions, lower_regions};
use crate::unit::{Lowering, ProgramState, Regions, passed};

pub fn lower_unit(lowering: &mut Lowering) {
    let unit = lowering.unit;
    let options = lowering.options;
    lowering.module.files = lowering.sources.files().map(|(_, file)| file.path.clone()).collect();
    let programs = || unit.programs.iter().filter(|(_, program)| program.kind != ProgramKind::Prototype);
    programs().for_each(|(id, program)| declare(lowering, id, program));
    programs().for_each(|(id, _)| lower_regions(lowering, id));
    // Last, since only now is the size of each activation's data known.
    programs().for_each(|(id, _)| lower_entries(lowering, id));
    programs().filter(|_| options.debug_info).for_each(|(id, _)| outline(lowering, id));
    let first = programs().find(|(_, program)| !options.main && program.kind == ProgramKind::Program);
    lowering.module.principal = first.map(|(_, program)| symbol(&program.entries[0].name));
    if let Some((id, _)) = programs().find(|(_, program)| options.main && program.kind == ProgramKind::Program) {
        lower_main(lowering, id);
    }
}

fn declare(lowering: &mut Lowering, id: ProgramId, program: &Program) {
    let reentrant = lowering.options.reentrant || program.rules.calls.is_always_reentrant();
    let instance = match program.parent {
        Some(parent) => lowering.programs[parent].instance,
        None => reentrant.then(|| lowering.module.instances.alloc(Instance { name: program.name.clone() })),
    };
    let mut storage =
        |name: &str, length| lowering.module.storages.alloc(Storage { name: name.to_owned(), length, instance });
    let header = storage("instance", size_of::<ferrocob_abi::program::Instance>());
    let activation = program.recursive.then(|| storage("activation", 8));
    let is_main = lowering.options.main
        && lowering.programs.iter().all(|(id, _)| lowering.unit.programs[id].kind != ProgramKind::Program);
    let entries = program.entries.iter().enumerate().map(|(number, entry)| {
        let result = (program.kind == ProgramKind::Function).then_some(Passed::Pointer);
        let parameters = entry.parameters.iter().map(|parameter| parameter.by_value.map_or(Passed::Pointer, passed));
        let mut name = symbol(&entry.name);
        let is_hidden =
            is_main && number == 0 && program.kind == ProgramKind::Program && program.rules.calls.hides_main();
        let mut linkage = if program.parent.is_some() || is_hidden { Linkage::Contained } else { Linkage::Exported };
        if name == "main" && lowering.options.main {
            name = "program.main".to_owned();
            linkage = Linkage::Contained;
        }
        let function =
            Function::new(name, linkage, result.into_iter().chain(parameters).collect(), result.unwrap_or(Passed::I64));
        let frequency =
            if is_main && program.kind == ProgramKind::Program { Frequency::Inherited } else { Frequency::Often };
        let position = lowering.position(entry.span);
        lowering.module.functions.alloc(Function { instance, frequency, position, ..function })
    });
    let state = ProgramState {
        entries: entries.collect(),
        description: lowering.module.constants.alloc(Constant::default()),
        regions: Regions::of(lowering.unit, program, lowering.options.debug_info).into(),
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
    lowering.programs.insert(id, state);
    declare_regions(lowering, id);
}

fn lower_main(lowering: &mut Lowering, program: ProgramId) {
    let main = Function::new("main".to_owned(), Linkage::Exported, vec![Passed::I32, Passed::Pointer], Passed::I32);
    let mut builder = Builder::new(main);
    let count = builder.emit(Operation::Parameter(0));
    let arguments = builder.emit(Operation::Parameter(1));
    let entry = builder.symbol(Symbol::Function(lowering.programs[program].entries[0]));
    builder.runtime(Runtime::Main, &[count, arguments, entry]);
    builder.exit(Exit::Unreachable);
    lowering.module.functions.alloc(builder.function);
}
