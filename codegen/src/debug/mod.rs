//! DWARF: which COBOL line each instruction comes from, which paragraph each function is, and where the data lies.
//!
//! Each program is a compilation unit of its own, so that a debugger finds its items before those of another.

mod data;

use ferrocob_ir::{self as ir, FunctionId, Linkage, Position};
use inkwell::context::Context;
use inkwell::debug_info::{
    AsDIScope, DICompileUnit, DIFile, DIFlags, DIFlagsConstants, DILocation, DISubprogram, DIType, DWARFEmissionKind,
    DWARFSourceLanguage, DebugInfoBuilder,
};
use inkwell::module::{FlagBehavior, Module};
use inkwell::values::FunctionValue;
use la_arena::ArenaMap;

/// What gdb loads from the executable: see the file.
const SCRIPT: &str = include_str!("gdb.py");

pub struct DebugInfo<'c> {
    context: &'c Context,
    units: Vec<Unit<'c>>,
    unit_of: ArenaMap<FunctionId, usize>,
    files: Vec<DIFile<'c>>,
    optimized: bool,
}

struct Unit<'c> {
    builder: DebugInfoBuilder<'c>,
    scope: DICompileUnit<'c>,
    /// Of each record.
    types: Vec<DIType<'c>>,
}

/// The function that is being built.
#[derive(Clone, Copy)]
pub struct DebugScope<'c> {
    unit: usize,
    subprogram: DISubprogram<'c>,
    start: Position,
}

impl<'c> DebugInfo<'c> {
    pub fn new(context: &'c Context, llvm: &Module<'c>, module: &ir::Module, optimized: bool) -> Self {
        for (flag, value) in [("Debug Info Version", 3), ("Dwarf Version", 4)] {
            llvm.add_basic_value_flag(flag, FlagBehavior::Warning, context.i32_type().const_int(value, false));
        }
        let directory = std::env::current_dir().unwrap_or_default();
        let directory = directory.to_string_lossy();
        let names: Vec<_> = module.files.iter().map(|path| path.to_string_lossy()).collect();
        let mut debug =
            DebugInfo { context, units: Vec::new(), unit_of: ArenaMap::new(), files: Vec::new(), optimized };
        for program in &module.outlines {
            // gdb has no COBOL mode, and evaluates expressions in a unit of an unknown language poorly.
            let language = DWARFSourceLanguage::C99;
            let kind = DWARFEmissionKind::Full;
            let name = names.first().map_or("", |name| name);
            let (builder, scope) = llvm.create_debug_info_builder(
                true, language, name, &directory, "Ferrocob", optimized, "", 0, "", kind, 0, false, false, "", "",
            );
            debug.files = names.iter().map(|name| builder.create_file(name, &directory)).collect();
            debug.unit_of.extend(program.functions.iter().map(|&function| (function, debug.units.len())));
            let mut unit = Unit { builder, scope, types: Vec::new() };
            unit.types = program.records.iter().map(|record| unit.table_type(&record.shape)).collect();
            debug.units.push(unit);
        }
        debug
    }

    /// The assembly for the section that holds the script. The linker keeps one copy.
    pub fn script_section() -> String {
        let bytes: String = format!("\x04ferrocob\n{SCRIPT}").bytes().map(|byte| format!("\\{byte:03o}")).collect();
        format!(".pushsection .debug_gdb_scripts,\"MS\",%progbits,1\n.asciz \"{bytes}\"\n.popsection\n")
    }

    /// `None` for a function that belongs to no program.
    pub fn function(&self, id: FunctionId, function: &ir::Function, llvm: FunctionValue<'c>) -> Option<DebugScope<'c>> {
        let unit = *self.unit_of.get(id)?;
        let start = function.position;
        let builder = &self.units[unit].builder;
        let file = self.files[start.file as usize];
        let line = start.line;
        let ty = builder.create_subroutine_type(file, None, &[], DIFlags::ZERO);
        let scope = file.as_debug_info_scope();
        let local = function.linkage != Linkage::Exported;
        let subprogram = builder.create_function(
            scope,
            &function.name,
            None,
            file,
            line,
            ty,
            local,
            true,
            line,
            DIFlags::ZERO,
            self.optimized,
        );
        llvm.set_subprogram(subprogram);
        Some(DebugScope { unit, subprogram, start })
    }

    pub fn location(&self, function: DebugScope<'c>, position: Position) -> DILocation<'c> {
        let builder = &self.units[function.unit].builder;
        let mut scope = function.subprogram.as_debug_info_scope();
        if position.file != function.start.file {
            let file = self.files[position.file as usize];
            scope = builder.create_lexical_block(scope, file, position.line, 0).as_debug_info_scope();
        }
        builder.create_debug_location(self.context, position.line, 0, scope, None)
    }

    pub fn finish(&self) {
        self.units.iter().for_each(|unit| unit.builder.finalize());
    }
}
