//! Optimizing several sources as one, so that a CALL between them can be inlined.
//!
//! A CALL of a literal still looks its program up at run time, so CANCEL and the order of the search stay as they are.
//! It compares what it found with a symbol that stands for the likely callee, and calls that directly if they are the
//! same. Here each such symbol becomes the function of its name, or null if no source defines one.

use ferrocob_ir::LIKELY_CALLEE;
use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::builder::Builder;
use inkwell::context::Context;
use inkwell::memory_buffer::MemoryBuffer;
use inkwell::module::{Linkage, Module};
use inkwell::types::BasicTypeEnum;
use inkwell::values::{
    AnyValueEnum, AsValueRef, BasicMetadataValueEnum, BasicValue, BasicValueEnum, CallSiteValue, FunctionValue,
    InstructionValue,
};
use rustc_hash::FxHashSet;

use crate::{Error, Level, Options, Output, Result, target};

/// The section of an object that has its bitcode, as clang's `-ffat-lto-objects` names it.
pub const BITCODE_SECTION: &str = ".llvm.lto";

/// Makes one object of the bitcode of COBOL and C sources. It fails if two of them define one symbol.
pub fn merge(bitcodes: &[&[u8]], options: &Options) -> Result<Vec<u8>> {
    let failed = |error: inkwell::support::LLVMString| Error(error.to_string());
    let machine = target::machine(options)?;
    let context = Context::create();
    let parse = |bitcode: &[u8]| {
        let buffer = MemoryBuffer::create_from_memory_range_copy(bitcode, "");
        Module::parse_bitcode_from_buffer(&buffer, &context).map_err(failed)
    };
    let (first, others) = bitcodes.split_first().ok_or_else(|| Error("there is nothing to merge".to_owned()))?;
    let whole = parse(first)?;
    for bitcode in others {
        whole.link_in_module(parse(bitcode)?).map_err(failed)?;
    }
    settle_likely_callees(&whole);
    let builder = context.create_builder();
    for function in whole.get_functions().filter(|&function| is_defined(function)) {
        for call in calls_of(function) {
            call_as_defined(&builder, call, function)?;
        }
    }
    if options.level == Level::Speed {
        inline_small_callees(&whole);
    }
    target::finish(&whole, &machine, options.level, Output::Object)
}

/// Has the object that a module becomes carry the module's bitcode too. Linkers leave that out.
pub(crate) fn embed_bitcode(module: &Module) {
    let text = crate::symbols::section(BITCODE_SECTION, "e", &bitcode(module));
    // SAFETY: the module is alive, and the text has this length.
    unsafe { llvm_sys::core::LLVMAppendModuleInlineAsm(module.as_mut_ptr(), text.as_ptr().cast(), text.len()) };
}

pub(crate) fn bitcode(module: &Module) -> Vec<u8> {
    module.write_bitcode_to_memory().as_slice().to_vec()
}

pub(crate) fn settle_likely_callees(module: &Module) {
    for symbol in module.get_functions().collect::<Vec<_>>() {
        let Some(name) = symbol.get_name().to_str().ok().and_then(|name| name.strip_prefix(LIKELY_CALLEE)) else {
            continue;
        };
        let address = symbol.as_global_value().as_pointer_value();
        let callee = module.get_function(name).filter(|&it| is_defined(it) && it.get_linkage() == Linkage::External);
        address.replace_all_uses_with(
            callee.map_or(address.get_type().const_null(), |callee| callee.as_global_value().as_pointer_value()),
        );
        // SAFETY: nothing refers to it any more.
        unsafe { symbol.delete() };
    }
}

/// By LLVM's own measure even the entry of a short program is too long to inline, because of what it does only once.
fn inline_small_callees(module: &Module) {
    const MOST_INSTRUCTIONS: usize = 400;
    let mut budget = 20 * MOST_INSTRUCTIONS;
    let [always, never] = ["alwaysinline", "noinline"].map(Attribute::get_named_enum_kind_id);
    // A function that runs seldom, which is not optimized, has the attribute too.
    let may_inline = |function: FunctionValue| function.get_enum_attribute(AttributeLoc::Function, never).is_none();
    for callee in module.get_functions().filter(|&it| is_defined(it) && it.get_linkage() == Linkage::External) {
        let size: usize = callee.get_basic_block_iter().map(|block| block.get_instructions().count()).sum();
        for call in calls_of(callee).into_iter().filter(|_| size <= MOST_INSTRUCTIONS && may_inline(callee)) {
            let caller = call.get_parent().and_then(|block| block.get_parent());
            if let Ok(site) = CallSiteValue::try_from(call)
                && caller.is_some_and(may_inline)
                && size <= budget
            {
                site.add_attribute(AttributeLoc::Function, module.get_context().create_enum_attribute(always, 0));
                budget -= size;
            }
        }
    }
}

fn is_defined(function: FunctionValue) -> bool {
    function.count_basic_blocks() > 0
}

fn calls_of(function: FunctionValue<'_>) -> Vec<InstructionValue<'_>> {
    let first = function.as_global_value().as_pointer_value().get_first_use();
    let users = std::iter::successors(first, |used| used.get_next_use()).filter_map(|used| match used.get_user() {
        AnyValueEnum::InstructionValue(instruction) => Some(instruction),
        user => BasicValueEnum::try_from(user).ok()?.as_instruction_value(),
    });
    let mut calls: Vec<_> = users
        .filter(|&user| CallSiteValue::try_from(user).is_ok())
        // SAFETY: the instruction is a call.
        .filter(|call| unsafe { llvm_sys::core::LLVMGetCalledValue(call.as_value_ref()) } == function.as_value_ref())
        .collect();
    let mut seen = FxHashSet::default();
    calls.retain(|call| seen.insert(call.as_value_ref()));
    calls
}

/// A CALL knows nothing of its callee's type, and LLVM inlines only a call that has that very type. So a call that puts
/// the same values in the same registers takes the place of one, where there is such a call.
fn call_as_defined<'c>(builder: &Builder<'c>, call: InstructionValue<'c>, function: FunctionValue<'c>) -> Result<()> {
    // SAFETY: the instruction is a call.
    let is_of_unknown_type = unsafe {
        llvm_sys::core::LLVMIsFunctionVarArg(llvm_sys::core::LLVMGetCalledFunctionType(call.as_value_ref())) != 0
    };
    let operands = call.get_operands().take(call.get_num_operands() as usize - 1);
    let arguments: Vec<BasicValueEnum> = operands.filter_map(|operand| operand?.value()).collect();
    let types = function.get_param_iter().map(|parameter| parameter.get_type());
    let wanted = BasicTypeEnum::try_from(call.get_type()).ok();
    let given = function.get_type().get_return_type();
    let is_word =
        |ty: Option<BasicTypeEnum>| matches!(ty, Some(BasicTypeEnum::IntType(it)) if it.get_bit_width() == 64);
    let is_int = matches!(given, Some(BasicTypeEnum::IntType(it)) if it.get_bit_width() == 32);
    let result_fits = wanted == given || (is_word(wanted) && (is_int || given.is_none()));
    if !is_of_unknown_type
        || function.get_type().is_var_arg()
        || !result_fits
        || !types.eq(arguments.iter().map(BasicValueEnum::get_type))
        || takes_a_structure(function)
    {
        return Ok(());
    }
    builder.position_before(&call);
    let arguments: Vec<BasicMetadataValueEnum> = arguments.into_iter().map(Into::into).collect();
    let result = builder.build_call(function, &arguments, "")?.try_as_basic_value().basic();
    if let Some(wanted) = wanted {
        let result = match result {
            Some(result) if given == Some(wanted) => result,
            Some(result) => builder.build_int_z_extend(result.into_int_value(), wanted.into_int_type(), "")?.into(),
            None => wanted.const_zero(),
        };
        // SAFETY: the two have one type.
        unsafe { llvm_sys::core::LLVMReplaceAllUsesWith(call.as_value_ref(), result.as_value_ref()) };
    }
    call.erase_from_basic_block();
    Ok(())
}

/// Such a parameter has the type of a pointer, but is passed otherwise.
fn takes_a_structure(function: FunctionValue) -> bool {
    let by_value = Attribute::get_named_enum_kind_id("byval");
    (0..function.count_params())
        .any(|index| function.get_enum_attribute(AttributeLoc::Param(index), by_value).is_some())
}
