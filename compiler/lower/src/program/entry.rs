//! The C function for each entry point, and a program's initialization. `ferrocob_abi::program` has the protocol.

use std::mem::offset_of;

use ferrocob_abi::file::File;
use ferrocob_abi::program::{Frame, Instance, Thread};
use ferrocob_ir::{
    Base, Bound, Cell, Exit, Frequency, FunctionId, Operation, Passed, Place, Predicate, Runtime, Symbol, Type, Value,
};
use ferrocob_sema::model::{AreaId, EntryPoint, Expression, ProgramId, ProgramKind, Reference, Residence};

use super::parameter::{bind, receive_arguments};
use crate::emitter::{Emitter, Emitting};
use crate::expression::{Evaluator, report_transfer};
use crate::procedure::Procedure;
use crate::range::range_function;
use crate::statement::file::attach_file;
use crate::statement::initialize::initialize_area;
use crate::unit::{Allocation, Lowering, whole};

/// An activation with more data than this keeps it on the heap.
const MOST_BYTES_ON_THE_STACK: usize = 512;

pub fn lower_entries(lowering: &mut Lowering, id: ProgramId) {
    let program = &lowering.unit.programs[id];
    lowering.describe_program(id);
    let [initialize, localize] = ["initialize", "local-storage"].map(|name| {
        lowering.internal(id, format!("{}.{name}", program.name), program.span, Vec::new(), Passed::Nothing)
    });
    if !program.initial {
        lowering.module.functions[initialize].frequency = Frequency::Once;
    }
    Procedure::define(lowering, id, localize, |procedure| {
        initialize_local_storage(procedure);
        procedure.builder.exit(Exit::Return(None));
    });
    Procedure::define(lowering, id, initialize, |procedure| {
        initialize_program(procedure);
        procedure.builder.exit(Exit::Return(None));
    });
    let mut copies = Vec::new();
    for entry in &program.entries {
        let by_value = entry.parameters.iter().filter(|parameter| parameter.by_value.is_some());
        let lengths: Vec<usize> = by_value.map(|parameter| lowering.unit.items[parameter.item].length).collect();
        copies.push(
            lengths.into_iter().map(|length| lowering.allocate(id, "value", length.max(8), true)).collect::<Vec<_>>(),
        );
    }
    for ((entry, function), copies) in program.entries.iter().zip(lowering.programs[id].entries.clone()).zip(copies) {
        Procedure::define(lowering, id, function, |procedure| {
            lower_entry(procedure, entry, function, [initialize, localize], &copies)
        });
    }
}

fn own_areas<'u>(emitter: &Emitter<'_, 'u>) -> impl Iterator<Item = (AreaId, &'u Residence)> + use<'u> {
    let id = emitter.id;
    emitter.unit.areas.iter().filter(move |(_, area)| area.owner == id).map(|(id, area)| (id, &area.residence))
}

fn external_storage(emitter: &mut Emitter, name: &str, length: usize) -> Value {
    let name = emitter.c_string(name);
    let length = emitter.builder.size(length);
    let is_new = emitter.builder.slot(4);
    let is_new = emitter.escape(is_new);
    emitter.runtime(Runtime::External, &[name, length, is_new])
}

fn initialize_program(procedure: &mut Procedure) {
    let unit = procedure.unit;
    for (area, residence) in own_areas(procedure) {
        match residence {
            Residence::Working => initialize_area(procedure, area),
            Residence::External(name) => {
                let address = external_storage(procedure, name, unit.areas[area].length);
                bind(procedure, area, address);
            }
            Residence::Based { local: false } => {
                let null = procedure.builder.null();
                bind(procedure, area, null);
            }
            _ => {}
        }
    }

    let id = procedure.id;
    for (file_id, file) in unit.files.iter().filter(|(_, file)| file.owner == id) {
        if let Some(name) = &file.external {
            let address = external_storage(procedure, name, size_of::<File>());
            let cell = procedure.file_cell(file_id);
            procedure.builder.store(cell, Cell::Pointer, address);
        }
        attach_file(procedure, file_id);
    }
    procedure.statements(&procedure.program.setup);
}

fn initialize_local_storage(evaluator: &mut Evaluator) {
    let is_parameter = |evaluator: &Evaluator, area| {
        let mut parameters = evaluator.program.entries.iter().flat_map(|entry| &entry.parameters);
        parameters.any(|parameter| evaluator.unit.items[parameter.item].area == area)
    };
    for (area, residence) in own_areas(evaluator) {
        match residence {
            Residence::Local => initialize_area(evaluator, area),
            Residence::Based { local: true }
                if !(evaluator.program.rules.sticky_linkage && is_parameter(evaluator, area)) =>
            {
                let null = evaluator.builder.null();
                bind(evaluator, area, null);
            }
            _ => {}
        }
    }
}

fn lower_entry(
    evaluator: &mut Evaluator,
    entry: &EntryPoint,
    function: FunctionId,
    [initialize, localize]: [FunctionId; 2],
    copies: &[Allocation],
) {
    evaluator.span = entry.span;
    evaluator.framed = false;
    let header = enter_instance(evaluator);
    let is_reentry_allowed = may_reenter(evaluator, function);
    let thread = activate(evaluator, header, is_reentry_allowed);
    let frame = evaluator.builder.slot(size_of::<Frame>());
    let parent = push_frame(evaluator, thread, frame, header);
    evaluator.framed = true;
    let outer_activation = begin_activation(evaluator, frame);

    let initialized = evaluator.builder.load(header.plus(offset_of!(Instance, initialized)), Cell::U32);
    let is_new = evaluator.builder.is_zero(initialized);
    fork_initialization(evaluator, is_new, |evaluator| {
        evaluator.builder.store_constant(header.plus(offset_of!(Instance, initialized)), Cell::U32, 1);
        evaluator.call_internal(initialize, &[]);
    });
    evaluator.call_internal(localize, &[]);
    let is_called_by_cobol = receive_arguments(evaluator, entry, function, parent, copies);
    let id = evaluator.id;
    let body = range_function(evaluator.lowering, id, whole(entry.start));
    let is_traced = evaluator.lowering.options.traces_procedures;
    if is_traced {
        let number = evaluator.lowering.programs[id].entries.iter().position(|&other| other == function);
        let number = evaluator.builder.size(number.unwrap_or(0));
        evaluator.builder.runtime(Runtime::TraceEntry, &[number]);
    }
    evaluator.call_internal(body, &[]);
    if is_traced {
        evaluator.builder.runtime(Runtime::TraceExit, &[]);
    }
    let result = returned_value(evaluator);
    if evaluator.program.kind == ProgramKind::Program && evaluator.program.returning.is_some() {
        let mark = Place::at(Base::Pointer(parent)).plus(offset_of!(Frame, target));
        evaluator.when(is_called_by_cobol, |evaluator| evaluator.builder.store(mark, Cell::Pointer, parent));
    }

    end_activation(evaluator, outer_activation);
    evaluator.builder.store(thread.plus(offset_of!(Thread, frame)), Cell::Pointer, parent);
    count_activation(evaluator, header, -1);
    let thread = evaluator.escape(thread);
    evaluator.builder.store(header.plus(offset_of!(Instance, ready)), Cell::Pointer, thread);
    if evaluator.program.initial {
        let header = evaluator.escape(header);
        evaluator.builder.runtime(Runtime::CancelInstance, &[header]);
    }
    let own = evaluator.builder.symbol(Symbol::Function(function));
    report_transfer(evaluator, Runtime::HandBack, own);
    evaluator.builder.exit(Exit::Return(Some(result)));
}

fn fork_initialization(emitter: &mut Emitter, is_new: Value, body: impl FnOnce(&mut Emitter)) {
    if emitter.program.initial { emitter.when(is_new, body) } else { emitter.rarely(is_new, body) }
}

/// Finds the program's data, and gives its `Instance`.
fn enter_instance(emitter: &mut Emitter) -> Place {
    if let Some(instance) = emitter.lowering.programs[emitter.id].instance {
        let outermost = std::iter::successors(Some(emitter.id), |&id| emitter.unit.programs[id].parent)
            .last()
            .unwrap_or(emitter.id);
        let description = emitter.constant(emitter.lowering.programs[outermost].description);
        let length = emitter.builder.emit(Operation::InstanceLength(instance));
        let block = emitter.builder.runtime(Runtime::Instance, &[description, length]);
        emitter.builder.emit(Operation::EnterInstance(block));
    }
    Place::at(Base::Storage(emitter.lowering.programs[emitter.id].header))
}

fn may_reenter(emitter: &Emitter, function: FunctionId) -> bool {
    let is_first = emitter.lowering.programs[emitter.id].entries[0] == function;
    !is_first && !emitter.program.initial && emitter.program.rules.calls.allows_reentry_at_entry()
}

/// Gives the thread, once the program may run on it.
fn activate(emitter: &mut Emitter, header: Place, may_reenter: bool) -> Place {
    let current = emitter.builder.emit(Operation::Thread);
    let thread = emitter.builder.variable(Type::Pointer, current);
    let ready = emitter.builder.load(header.plus(offset_of!(Instance, ready)), Cell::Pointer);
    let detached = emitter.builder.is_zero(current);
    let other = emitter.builder.compare(Predicate::NotEqual, ready, current);
    let slow = emitter.builder.or(detached, other);
    emitter.rarely(slow, |emitter| {
        let description = emitter.constant(emitter.lowering.programs[emitter.id].description);
        let header = emitter.escape(header);
        let may_reenter = emitter.builder.integer(u32::from(may_reenter));
        let attached = emitter.builder.runtime(Runtime::Activate, &[description, header, may_reenter]);
        emitter.builder.set(thread, attached);
    });
    let thread = emitter.builder.get(thread);
    let ready = if emitter.program.recursive { thread } else { emitter.builder.null() };
    emitter.builder.store(header.plus(offset_of!(Instance, ready)), Cell::Pointer, ready);
    count_activation(emitter, header, 1);
    Place::at(Base::Pointer(thread))
}

fn count_activation(emitter: &mut Emitter, header: Place, change: i32) {
    let depth = emitter.builder.load(header.plus(offset_of!(Instance, depth)), Cell::U32);
    let depth = emitter.builder.add_constant(depth, change);
    emitter.builder.store(header.plus(offset_of!(Instance, depth)), Cell::U32, depth);
}

/// Gives the frame that was the innermost.
fn push_frame(emitter: &mut Emitter, thread: Place, frame: Place, header: Place) -> Value {
    let length = emitter.builder.size(size_of::<Frame>());
    emitter.builder.fill(frame, 0, length);
    let parent = emitter.builder.load(thread.plus(offset_of!(Thread, frame)), Cell::Pointer);
    let description = emitter.constant(emitter.lowering.programs[emitter.id].description);
    let header = emitter.escape(header);
    emitter.builder.store(frame.plus(offset_of!(Frame, parent)), Cell::Pointer, parent);
    emitter.builder.store(frame.plus(offset_of!(Frame, program)), Cell::Pointer, description);
    emitter.builder.store(frame.plus(offset_of!(Frame, instance)), Cell::Pointer, header);
    let address = emitter.escape(frame);
    emitter.builder.store(thread.plus(offset_of!(Thread, frame)), Cell::Pointer, address);
    if emitter.program.recursive {
        let limit = emitter.builder.load(thread.plus(offset_of!(Thread, stack_limit)), Cell::Pointer);
        let deep = emitter.builder.compare(Predicate::Less, address, limit);
        emitter.rarely(deep, |emitter| {
            let thread = emitter.escape(thread);
            emitter.builder.runtime(Runtime::CheckStack, &[thread]);
        });
    }
    parent
}

/// Gives a recursive program's activation its own data, and returns the address of the data that was current.
fn begin_activation(emitter: &mut Emitter, frame: Place) -> Option<Value> {
    let pointer = Place::at(Base::Storage(emitter.lowering.programs[emitter.id].activation?));
    let outer = emitter.builder.load(pointer, Cell::Pointer);
    let length = emitter.lowering.programs[emitter.id].activation_length;
    let size = emitter.builder.size(length);
    let data = if length > MOST_BYTES_ON_THE_STACK {
        let data = emitter.runtime(Runtime::AllocateLocal, &[size]);
        emitter.builder.store(frame.plus(offset_of!(Frame, local_storage)), Cell::Pointer, data);
        data
    } else {
        let slot = emitter.builder.slot(length.max(1));
        emitter.builder.fill(slot, 0, size);
        emitter.escape(slot)
    };
    emitter.builder.store(pointer, Cell::Pointer, data);
    Some(outer)
}

fn end_activation(emitter: &mut Emitter, outer: Option<Value>) {
    let Some((outer, pointer)) = outer.zip(emitter.lowering.programs[emitter.id].activation) else { return };
    for allocation in emitter.lowering.programs[emitter.id].temporaries.clone() {
        let cell = emitter.place(allocation);
        let held = emitter.builder.load(cell, Cell::Pointer);
        let used = emitter.builder.is_not_zero(held);
        emitter.when(used, |emitter| {
            let cell = emitter.escape(cell);
            emitter.builder.runtime(Runtime::Release, &[cell]);
        });
    }
    let pointer = Place::at(Base::Storage(pointer));
    if emitter.lowering.programs[emitter.id].activation_length > MOST_BYTES_ON_THE_STACK {
        let data = emitter.builder.load(pointer, Cell::Pointer);
        emitter.builder.runtime(Runtime::FreeLocal, &[data]);
    }
    emitter.builder.store(pointer, Cell::Pointer, outer);
}

fn returned_value(evaluator: &mut Evaluator) -> Value {
    evaluator.checks = Default::default();
    let item =
        evaluator.program.returning.or(evaluator.program.return_code).map(|item| Reference::to(item, evaluator.span));
    match item {
        Some(item) if evaluator.program.kind == ProgramKind::Function => {
            let operand = evaluator.locate(&item);
            let field = evaluator.describe(&[operand]);
            let flags = evaluator.builder.integer(0);
            let temporary = evaluator.builder.emit(Operation::Parameter(0));
            evaluator.runtime(Runtime::Keep, &[field, flags, temporary])
        }
        Some(item) => {
            let zero = evaluator.builder.integer(0);
            let result = evaluator.builder.variable(Type::Integer(Bound::I64), zero);
            let area = evaluator.unit.items[item.item].area;
            let present = match evaluator.unit.areas[area].residence {
                Residence::Based { .. } => {
                    let address = evaluator.area_address(area);
                    evaluator.builder.is_not_zero(address)
                }
                _ => evaluator.builder.truth(true),
            };
            evaluator.when(present, |evaluator| {
                let value = evaluator.integer(&Expression::Data(item));
                let value = evaluator.builder.wrap(value, 8, true);
                evaluator.builder.set(result, value);
            });
            evaluator.builder.get(result)
        }
        None => evaluator.builder.integer(0),
    }
}
