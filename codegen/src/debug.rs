//! DWARF: which COBOL line each instruction comes from, and which paragraph each function is.

use ferrocob_ir::{self as ir, Linkage, Position};
use inkwell::context::Context;
use inkwell::debug_info::{
    AsDIScope, DIFile, DIFlags, DIFlagsConstants, DILocation, DISubprogram, DWARFEmissionKind, DWARFSourceLanguage,
    DebugInfoBuilder,
};
use inkwell::module::{FlagBehavior, Module};
use inkwell::values::FunctionValue;

pub struct DebugInfo<'c> {
    context: &'c Context,
    builder: DebugInfoBuilder<'c>,
    files: Vec<DIFile<'c>>,
    optimized: bool,
}

impl<'c> DebugInfo<'c> {
    pub fn new(context: &'c Context, llvm: &Module<'c>, module: &ir::Module, optimized: bool) -> Self {
        for (flag, value) in [("Debug Info Version", 3), ("Dwarf Version", 5)] {
            llvm.add_basic_value_flag(flag, FlagBehavior::Warning, context.i32_type().const_int(value, false));
        }
        let directory = std::env::current_dir().unwrap_or_default();
        let directory = directory.to_string_lossy();
        let names: Vec<_> = module.files.iter().map(|path| path.to_string_lossy()).collect();
        // gdb has no COBOL mode, and evaluates expressions in a unit of an unknown language poorly.
        let (builder, _) = llvm.create_debug_info_builder(
            true,
            DWARFSourceLanguage::C99,
            names.first().map_or("", |name| name),
            &directory,
            "Ferrocob",
            optimized,
            "",
            0,
            "",
            DWARFEmissionKind::Full,
            0,
            false,
            false,
            "",
            "",
        );
        let files = names.iter().map(|name| builder.create_file(name, &directory)).collect();
        DebugInfo { context, builder, files, optimized }
    }

    pub fn function(&self, function: &ir::Function, llvm: FunctionValue<'c>) -> DISubprogram<'c> {
        let (file, line) = (self.files[function.position.file as usize], function.position.line);
        let ty = self.builder.create_subroutine_type(file, None, &[], DIFlags::ZERO);
        let local = function.linkage != Linkage::Exported;
        let scope = file.as_debug_info_scope();
        let subprogram = self.builder.create_function(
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
        subprogram
    }

    /// `home` is the position of the function, whose file may be another.
    pub fn location(&self, function: DISubprogram<'c>, home: Position, position: Position) -> DILocation<'c> {
        let mut scope = function.as_debug_info_scope();
        if position.file != home.file {
            let file = self.files[position.file as usize];
            scope = self.builder.create_lexical_block(scope, file, position.line, 0).as_debug_info_scope();
        }
        self.builder.create_debug_location(self.context, position.line, 0, scope, None)
    }

    pub fn finish(&self) {
        self.builder.finalize();
    }
}
