//! The address of a program or a user-defined function.

use std::mem::offset_of;

use ferrocob_abi::program::{CallSite, Lookup, Thread, symbol};
use ferrocob_ir::{Base, Cell, FunctionId, LIKELY_CALLEE, Operation, Place, Predicate, Runtime, Symbol, Value};
use ferrocob_sema::model::{Callee, Case, Expression, Literal, ProgramKind};
use ferrocob_values::Format;

use super::evaluator::Evaluator;
use crate::emitter::{Emitter, Emitting, Operand};

/// A name of up to this length is remembered at the call site.
const LONGEST_CACHED_NAME: usize = 256;

/// The entry point of this source file that has this name.
fn own_entry(emitter: &Emitter, name: &[u8], kind: ProgramKind) -> Option<FunctionId> {
    let outermost =
        emitter.unit.programs.iter().filter(|(_, program)| program.parent.is_none() && program.kind == kind);
    let mut entries =
        outermost.flat_map(|(id, program)| program.entries.iter().zip(&emitter.lowering.programs[id].entries));
    entries.find(|(entry, _)| entry.name == name).map(|(_, function)| *function)
}

pub fn names_own_program(emitter: &Emitter, name: &[u8]) -> bool {
    own_entry(emitter, name, ProgramKind::Program).is_some()
}

pub fn callee_address(evaluator: &mut Evaluator, callee: &Callee, lookup: Lookup) -> Value {
    let name = match callee {
        Callee::Contained(program) => {
            let entry = evaluator.lowering.programs[*program].entries[0];
            return evaluator.builder.symbol(Symbol::Function(entry));
        }
        Callee::Pointer(pointer) => return evaluator.pointer(pointer),
        Callee::Static(name) => name,
        Callee::Named(Expression::Literal(Literal::Text(name))) if is_bound_by_linker(evaluator, name) => name,
        Callee::Named(name) => {
            let name = evaluator.characters(name);
            return resolve(evaluator, &name, lookup);
        }
    };
    if ferrocob_abi::system::find(name).is_some() || names_own_program(evaluator, name) {
        let name = evaluator.constant_operand(Format::TEXT, name.clone());
        return resolve(evaluator, &name, lookup);
    }
    let name = match evaluator.program.rules.fold_calls {
        Some(Case::Upper) => name.to_ascii_uppercase(),
        Some(Case::Lower) => name.to_ascii_lowercase(),
        None => name.clone(),
    };
    let base_name = name.rsplit(|&byte| byte == b'/').next().unwrap_or_default();
    let external = symbol(base_name.trim_ascii_end());
    // ON EXCEPTION and SET TO ENTRY can do without the program, which the linker could not. So can a CALL of a routine
    // that the runtime supplies if the link does not.
    let is_supplied = ferrocob_abi::system::is_supplied(&name);
    if is_supplied || (lookup == Lookup::Optional && matches!(callee, Callee::Named(_))) {
        evaluator.lowering.module.wanted.push(external);
        let name = evaluator.constant_operand(Format::TEXT, name);
        return resolve(evaluator, &name, lookup);
    }
    linked(evaluator, external)
}

/// A function that the linker binds. Taking its address would keep a module from loading while the function is missing,
/// so only a main program does that. Any other asks the runtime at the first CALL.
fn linked(emitter: &mut Emitter, symbol: String) -> Value {
    if emitter.lowering.options.main {
        return emitter.builder.symbol(Symbol::External(symbol));
    }
    let cell = emitter.hidden_cell("linked", size_of::<usize>(), false);
    let known = emitter.builder.load(cell, Cell::Pointer);
    let is_first = emitter.builder.is_zero(known);
    emitter.rarely(is_first, |emitter| {
        let arguments = [emitter.builder.symbol(Symbol::Stub(symbol.clone())), emitter.c_string(&symbol)];
        let function = emitter.builder.runtime(Runtime::Linked, &arguments);
        emitter.builder.store(cell, Cell::Pointer, function);
    });
    emitter.builder.load(cell, Cell::Pointer)
}

/// What a literal name that is looked up at run time will probably turn out to stand for.
pub fn likely_callee(emitter: &mut Emitter, callee: &Callee, target: Value) -> Option<Value> {
    let Callee::Named(Expression::Literal(Literal::Text(name))) = callee else { return None };
    let is_looked_up = !matches!(emitter.builder.function.instructions[target].operation, Operation::Symbol(_));
    (emitter.lowering.options.may_be_merged && is_looked_up && ferrocob_abi::system::find(name).is_none())
        .then(|| emitter.builder.symbol(Symbol::External(format!("{LIKELY_CALLEE}{}", symbol(name.trim_ascii())))))
}

fn is_bound_by_linker(emitter: &Emitter, name: &[u8]) -> bool {
    emitter.lowering.options.static_call
        || emitter.lowering.options.static_names.iter().any(|listed| listed.as_bytes() == name)
}

/// The function for a name. The call site remembers it for as long as the name and the runtime's epoch stay.
pub fn resolve(emitter: &mut Emitter, name: &Operand, lookup: Lookup) -> Value {
    let constant = emitter.constant_bytes(name);
    let kind = if lookup == Lookup::Function { ProgramKind::Function } else { ProgramKind::Program };
    if let Some(function) = constant.as_ref().and_then(|name| own_entry(emitter, name, kind)) {
        return emitter.builder.symbol(Symbol::Function(function));
    }
    let ask = |emitter: &mut Emitter, site| {
        let arguments = [emitter.read(name), name.length, emitter.builder.integer(lookup as u32), site];
        emitter.runtime(Runtime::Resolve, &arguments)
    };
    let Some(length @ ..=LONGEST_CACHED_NAME) = emitter.builder.size_of(name.length) else {
        let nowhere = emitter.builder.null();
        return ask(emitter, nowhere);
    };
    let length = if constant.is_some() { 0 } else { length };
    let site = emitter.hidden_cell("call", size_of::<CallSite>() + length, false);
    let remembered = site.plus(size_of::<CallSite>());
    let size = emitter.builder.size(length);
    let thread = Place::at(Base::Pointer(emitter.builder.emit(Operation::Thread)));
    let epoch = emitter.builder.load(thread.plus(offset_of!(Thread, epoch)), Cell::I64);
    let seen = emitter.builder.load(site.plus(offset_of!(CallSite, epoch)), Cell::I64);
    let mut stale = emitter.builder.compare(Predicate::NotEqual, seen, epoch);
    if length > 0 {
        let same = emitter.builder.emit(Operation::Equal(name.place, remembered, length));
        let renamed = emitter.builder.not(same);
        stale = emitter.builder.or(stale, renamed);
    }
    emitter.rarely(stale, |emitter| {
        emitter.builder.copy(remembered, name.place, size);
        emitter.builder.store_constant(site.plus(offset_of!(CallSite, epoch)), Cell::I64, 0);
        let address = emitter.escape(site);
        let target = ask(emitter, address);
        emitter.builder.store(site.plus(offset_of!(CallSite, target)), Cell::Pointer, target);
    });
    emitter.builder.load(site.plus(offset_of!(CallSite, target)), Cell::Pointer)
}
