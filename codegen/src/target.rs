//! The machine, the optimization pipelines and the output.

use inkwell::OptimizationLevel;
use inkwell::attributes::AttributeLoc;
use inkwell::module::Module;
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::{CodeModel, FileType, InitializationConfig, RelocMode, Target, TargetMachine};

use crate::{Error, Level, Options, Output, Result};

const PORTABLE: &str = "x86-64-v2";

/// It also loads LLVM, so it comes before any other use.
pub fn machine(options: &Options) -> Result<TargetMachine> {
    static INITIALIZED: std::sync::OnceLock<std::result::Result<(), String>> = std::sync::OnceLock::new();
    INITIALIZED.get_or_init(initialize).clone().map_err(Error)?;
    let triple = TargetMachine::get_default_triple();
    let target = Target::from_triple(&triple).map_err(|error| Error(error.to_string()))?;
    let (cpu, features) = match options.cpu.as_deref() {
        Some("native") => {
            (TargetMachine::get_host_cpu_name().to_string(), TargetMachine::get_host_cpu_features().to_string())
        }
        Some(cpu) => (cpu.to_owned(), String::new()),
        None => (PORTABLE.to_owned(), String::new()),
    };
    let level = if options.level == Level::None { OptimizationLevel::None } else { OptimizationLevel::Default };
    target
        .create_target_machine(&triple, &cpu, &features, level, RelocMode::PIC, CodeModel::Small)
        .ok_or_else(|| Error(format!("LLVM has no processor named {cpu}")))
}

fn initialize() -> std::result::Result<(), String> {
    crate::library::load()?;
    Target::initialize_x86(&InitializationConfig::default());
    let arguments = [
        c"cobc",
        // A choice that is generated without a branch depends on a sign or a key, which no predictor can learn.
        c"-x86-cmov-converter=false",
        // A few conditional branches are predicted better than one jump through a table.
        c"-min-jump-table-entries=16",
        // The keys of a table are not adjacent, and gathering them costs more than comparing them does.
        c"-enable-early-exit-vectorization=false",
    ];
    let count = arguments.len() as i32;
    let arguments = arguments.map(std::ffi::CStr::as_ptr);
    // SAFETY: the strings are constants, and no other thread is in LLVM yet.
    unsafe { llvm_sys::support::LLVMParseCommandLineOptions(count, arguments.as_ptr(), c"".as_ptr()) };
    Ok(())
}

pub fn finish(module: &Module, machine: &TargetMachine, level: Level, output: Output) -> Result<Vec<u8>> {
    let failed = |error: inkwell::support::LLVMString| Error(error.to_string());
    if cfg!(debug_assertions) {
        module.verify().map_err(failed)?;
    }
    if machine.get_cpu().to_bytes() == PORTABLE.as_bytes() {
        // A level's instructions are used, but the code is not tuned for the first processors that had them.
        let tuning = module.get_context().create_string_attribute("tune-cpu", "generic");
        module.get_functions().for_each(|function| function.add_attribute(AttributeLoc::Function, tuning));
    }
    let pipeline = match level {
        Level::None => "function(mem2reg)",
        Level::Light => "function(sroa,early-cse,simplifycfg,loop-mssa(loop-rotate,licm),simplifycfg)",
        Level::Speed => "default<O2>",
        Level::Size => "default<Os>",
    };
    let options = PassBuilderOptions::create();
    options.set_loop_vectorization(level == Level::Speed);
    // Conversions of neighbouring digit groups look alike, but are slower in vector registers.
    options.set_loop_slp_vectorization(false);
    module.run_passes(pipeline, machine, options).map_err(failed)?;
    let file_type = match output {
        Output::Llvm => return Ok(module.print_to_string().to_bytes().to_vec()),
        Output::Assembly => FileType::Assembly,
        Output::Object => FileType::Object,
    };
    let buffer = machine.write_to_memory_buffer(module, file_type).map_err(failed)?;
    Ok(buffer.as_slice()[..buffer.get_size()].to_vec())
}
