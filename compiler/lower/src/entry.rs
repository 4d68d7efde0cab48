//! The C function for each entry point, and a program's initialization. `ferrocob_abi::program` has the protocol.

use std::mem::offset_of;

use ferrocob_abi::field::Field;
use ferrocob_abi::file::File;
use ferrocob_abi::program::{Frame, Instance, Thread};
use ferrocob_ir::{
    Base, Bound, Callee, Cell, Exit, Frequency, FunctionId, Operation, Passed, Place, Predicate, Runtime, Symbol, Type,
    Value,
};
use ferrocob_sema::model::{
    Any, AreaId, EntryPoint, Expression, Parameter, ProgramId, ProgramKind, Reference, Residence, Scalar,
};
use ferrocob_values::Format;
use ferrocob_values::format::Numeric;

use crate::allocation::{Allocation, Binding};
use crate::operand::{Form, Operand};
use crate::procedure::Procedure;
use crate::region::whole;
use crate::statement::as_digits;
use crate::unit::Lowering;

/// An activation with more data than this keeps it on the heap.
const MOST_BYTES_ON_THE_STACK: usize = 512;

/// What a callee knows of the CALL that entered it.
struct Caller {
    /// Whether descriptors came with the arguments.
    is_cobol: Value,
    arguments: Value,
    count: Value,
}

impl Lowering<'_> {
    pub fn lower_entries(&mut self, id: ProgramId) {
        let program = &self.unit.programs[id];
        self.describe_program(id);
        let [initialize, localize] = ["initialize", "local-storage"].map(|name| {
            self.internal(id, format!("{}.{name}", program.name), program.span, Vec::new(), Passed::Nothing)
        });
        if !program.initial {
            self.module.functions[initialize].frequency = Frequency::Once;
        }
        self.define(id, localize, |this| {
            this.initialize_local_storage();
            this.builder.exit(Exit::Return(None));
        });
        self.define(id, initialize, |this| {
            this.initialize_program();
            this.builder.exit(Exit::Return(None));
        });
        let mut copies = Vec::new();
        for entry in &program.entries {
            let by_value = entry.parameters.iter().filter(|parameter| parameter.by_value.is_some());
            let lengths: Vec<usize> = by_value.map(|parameter| self.unit.items[parameter.item].length).collect();
            copies.push(
                lengths.into_iter().map(|length| self.allocate(id, "value", length.max(8), true)).collect::<Vec<_>>(),
            );
        }
        for ((entry, function), copies) in program.entries.iter().zip(self.programs[id].entries.clone()).zip(copies) {
            self.define(id, function, |this| this.lower_entry(entry, function, [initialize, localize], &copies));
        }
    }
}

impl<'u> Procedure<'_, 'u> {
    fn own_areas(&self) -> impl Iterator<Item = (AreaId, &'u Residence)> + use<'u> {
        let id = self.id;
        self.unit.areas.iter().filter(move |(_, area)| area.owner == id).map(|(id, area)| (id, &area.residence))
    }

    fn bind(&mut self, area: AreaId, address: Value) {
        let binding = self.binding(area);
        self.builder.store(binding.plus(offset_of!(Binding, address)), Cell::Pointer, address);
    }

    fn external(&mut self, name: &str, length: usize) -> Value {
        let name = self.c_string(name);
        let length = self.builder.size(length);
        let is_new = self.builder.slot(4);
        let is_new = self.escape(is_new);
        self.runtime(Runtime::External, &[name, length, is_new])
    }

    fn initialize_program(&mut self) {
        for (area, residence) in self.own_areas() {
            match residence {
                Residence::Working => self.initialize_area(area),
                Residence::External(name) => {
                    let address = self.external(name, self.unit.areas[area].length);
                    self.bind(area, address);
                }
                Residence::Based { local: false } => {
                    let null = self.builder.null();
                    self.bind(area, null);
                }
                _ => {}
            }
        }
        let unit = self.unit;
        let id = self.id;
        for (file_id, file) in unit.files.iter().filter(|(_, file)| file.owner == id) {
            if let Some(name) = &file.external {
                let address = self.external(name, size_of::<File>());
                let cell = self.file_cell(file_id);
                self.builder.store(cell, Cell::Pointer, address);
            }
            self.attach_file(file_id);
        }
        self.statements(&self.program.setup);
    }

    fn initialize_local_storage(&mut self) {
        let is_parameter = |this: &Self, area| {
            let mut parameters = this.program.entries.iter().flat_map(|entry| &entry.parameters);
            parameters.any(|parameter| this.unit.items[parameter.item].area == area)
        };
        for (area, residence) in self.own_areas() {
            match residence {
                Residence::Local => self.initialize_area(area),
                Residence::Based { local: true }
                    if !(self.program.rules.sticky_linkage && is_parameter(self, area)) =>
                {
                    let null = self.builder.null();
                    self.bind(area, null);
                }
                _ => {}
            }
        }
    }

    fn lower_entry(
        &mut self,
        entry: &'u EntryPoint,
        function: FunctionId,
        [initialize, localize]: [FunctionId; 2],
        copies: &[Allocation],
    ) {
        self.span = entry.span;
        self.framed = false;
        let header = self.enter_instance();
        let thread = self.activate(header, self.may_reenter(function));
        let frame = self.builder.slot(size_of::<Frame>());
        let parent = self.push_frame(thread, frame, header);
        self.framed = true;
        let outer_activation = self.begin_activation(frame);

        let initialized = self.builder.load(header.plus(offset_of!(Instance, initialized)), Cell::U32);
        let is_new = self.builder.is_zero(initialized);
        self.fork_initialization(is_new, |this| {
            this.builder.store_constant(header.plus(offset_of!(Instance, initialized)), Cell::U32, 1);
            this.call_internal(initialize, &[]);
        });
        self.call_internal(localize, &[]);
        let is_called_by_cobol = self.receive_arguments(entry, function, parent, copies);
        let body = self.lowering.range_function(self.id, whole(entry.start));
        self.call_internal(body, &[]);
        let result = self.result();
        if self.program.kind == ProgramKind::Program && self.program.returning.is_some() {
            let mark = Place::at(Base::Pointer(parent)).plus(offset_of!(Frame, target));
            self.when(is_called_by_cobol, |this| this.builder.store(mark, Cell::Pointer, parent));
        }

        self.end_activation(outer_activation);
        self.builder.store(thread.plus(offset_of!(Thread, frame)), Cell::Pointer, parent);
        self.count_activation(header, -1);
        let thread = self.escape(thread);
        self.builder.store(header.plus(offset_of!(Instance, ready)), Cell::Pointer, thread);
        if self.program.initial {
            let header = self.escape(header);
            self.builder.runtime(Runtime::CancelInstance, &[header]);
        }
        let own = self.builder.symbol(Symbol::Function(function));
        self.release_output(Runtime::HandBack, own);
        self.builder.exit(Exit::Return(Some(result)));
    }

    fn fork_initialization(&mut self, is_new: Value, body: impl FnOnce(&mut Self)) {
        if self.program.initial { self.when(is_new, body) } else { self.rarely(is_new, body) }
    }

    /// Finds the program's data, and gives its `Instance`.
    fn enter_instance(&mut self) -> Place {
        if let Some(instance) = self.lowering.programs[self.id].instance {
            let outermost =
                std::iter::successors(Some(self.id), |&id| self.unit.programs[id].parent).last().unwrap_or(self.id);
            let description = self.constant(self.lowering.programs[outermost].description);
            let length = self.builder.emit(Operation::InstanceLength(instance));
            let block = self.builder.runtime(Runtime::Instance, &[description, length]);
            self.builder.emit(Operation::EnterInstance(block));
        }
        Place::at(Base::Storage(self.lowering.programs[self.id].header))
    }

    fn may_reenter(&self, function: FunctionId) -> bool {
        let is_first = self.lowering.programs[self.id].entries[0] == function;
        !is_first && !self.program.initial && self.program.rules.calls.allows_reentry_at_entry()
    }

    /// Gives the thread, once the program may run on it.
    fn activate(&mut self, header: Place, may_reenter: bool) -> Place {
        let current = self.builder.emit(Operation::Thread);
        let thread = self.builder.variable(Type::Pointer, current);
        let ready = self.builder.load(header.plus(offset_of!(Instance, ready)), Cell::Pointer);
        let detached = self.builder.is_zero(current);
        let other = self.builder.compare(Predicate::NotEqual, ready, current);
        let slow = self.builder.or(detached, other);
        self.rarely(slow, |this| {
            let description = this.constant(this.lowering.programs[this.id].description);
            let header = this.escape(header);
            let may_reenter = this.builder.integer(u32::from(may_reenter));
            let attached = this.builder.runtime(Runtime::Activate, &[description, header, may_reenter]);
            this.builder.set(thread, attached);
        });
        let thread = self.builder.get(thread);
        let ready = if self.program.recursive { thread } else { self.builder.null() };
        self.builder.store(header.plus(offset_of!(Instance, ready)), Cell::Pointer, ready);
        self.count_activation(header, 1);
        Place::at(Base::Pointer(thread))
    }

    fn count_activation(&mut self, header: Place, change: i32) {
        let depth = self.builder.load(header.plus(offset_of!(Instance, depth)), Cell::U32);
        let depth = self.builder.add_constant(depth, change);
        self.builder.store(header.plus(offset_of!(Instance, depth)), Cell::U32, depth);
    }

    /// Gives the frame that was the innermost.
    fn push_frame(&mut self, thread: Place, frame: Place, header: Place) -> Value {
        let length = self.builder.size(size_of::<Frame>());
        self.builder.fill(frame, 0, length);
        let parent = self.builder.load(thread.plus(offset_of!(Thread, frame)), Cell::Pointer);
        let description = self.constant(self.lowering.programs[self.id].description);
        let header = self.escape(header);
        self.builder.store(frame.plus(offset_of!(Frame, parent)), Cell::Pointer, parent);
        self.builder.store(frame.plus(offset_of!(Frame, program)), Cell::Pointer, description);
        self.builder.store(frame.plus(offset_of!(Frame, instance)), Cell::Pointer, header);
        let address = self.escape(frame);
        self.builder.store(thread.plus(offset_of!(Thread, frame)), Cell::Pointer, address);
        if self.program.recursive {
            let limit = self.builder.load(thread.plus(offset_of!(Thread, stack_limit)), Cell::Pointer);
            let deep = self.builder.compare(Predicate::Less, address, limit);
            self.rarely(deep, |this| {
                let thread = this.escape(thread);
                this.builder.runtime(Runtime::CheckStack, &[thread]);
            });
        }
        parent
    }

    /// Gives a recursive program's activation its own data, and returns the address of the data that was current.
    fn begin_activation(&mut self, frame: Place) -> Option<Value> {
        let pointer = Place::at(Base::Storage(self.lowering.programs[self.id].activation?));
        let outer = self.builder.load(pointer, Cell::Pointer);
        let length = self.lowering.programs[self.id].activation_length;
        let size = self.builder.size(length);
        let data = if length > MOST_BYTES_ON_THE_STACK {
            let data = self.runtime(Runtime::AllocateLocal, &[size]);
            self.builder.store(frame.plus(offset_of!(Frame, local_storage)), Cell::Pointer, data);
            data
        } else {
            let slot = self.builder.slot(length.max(1));
            self.builder.fill(slot, 0, size);
            self.escape(slot)
        };
        self.builder.store(pointer, Cell::Pointer, data);
        Some(outer)
    }

    fn end_activation(&mut self, outer: Option<Value>) {
        let Some((outer, pointer)) = outer.zip(self.lowering.programs[self.id].activation) else { return };
        for allocation in self.lowering.programs[self.id].temporaries.clone() {
            let cell = self.place(allocation);
            let held = self.builder.load(cell, Cell::Pointer);
            let used = self.builder.is_not_zero(held);
            self.when(used, |this| {
                let cell = this.escape(cell);
                this.builder.runtime(Runtime::Release, &[cell]);
            });
        }
        let pointer = Place::at(Base::Storage(pointer));
        if self.lowering.programs[self.id].activation_length > MOST_BYTES_ON_THE_STACK {
            let data = self.builder.load(pointer, Cell::Pointer);
            self.builder.runtime(Runtime::FreeLocal, &[data]);
        }
        self.builder.store(pointer, Cell::Pointer, outer);
    }

    /// C passes as many arguments as the entry point takes, for all that can be known.
    fn caller(&mut self, entry: &EntryPoint, function: FunctionId, parent: Value) -> Caller {
        let no = self.builder.truth(false);
        let null = self.builder.null();
        let declared = self.builder.size(entry.parameters.len());
        let is_cobol = self.builder.variable(Type::Truth, no);
        let arguments = self.builder.variable(Type::Pointer, null);
        let count = self.builder.variable(Type::Integer(Bound::I64), declared);
        let has_parent = self.builder.is_not_zero(parent);
        self.when(has_parent, |this| {
            let field = |offset| Place::at(Base::Pointer(parent)).plus(offset);
            let target = this.builder.load(field(offset_of!(Frame, target)), Cell::Pointer);
            let own = this.builder.symbol(Symbol::Function(function));
            let described = this.builder.compare(Predicate::Equal, target, own);
            // The frames that cob_call and its kin push have a count and nothing else.
            let program = this.builder.load(field(offset_of!(Frame, program)), Cell::Pointer);
            let no_program = this.builder.is_zero(program);
            let no_target = this.builder.is_zero(target);
            let from_api = this.builder.and(no_program, no_target);
            let counted = this.builder.or(described, from_api);
            let passed = this.builder.load(field(offset_of!(Frame, argument_count)), Cell::I64);
            let passed = this.builder.select(counted, passed, declared);
            let fields = this.builder.load(field(offset_of!(Frame, arguments)), Cell::Pointer);
            this.builder.set(is_cobol, described);
            this.builder.set(arguments, fields);
            this.builder.set(count, passed);
        });
        Caller {
            is_cobol: self.builder.get(is_cobol),
            arguments: self.builder.get(arguments),
            count: self.builder.get(count),
        }
    }

    /// Gives whether the caller is COBOL.
    fn receive_arguments(
        &mut self,
        entry: &'u EntryPoint,
        function: FunctionId,
        parent: Value,
        copies: &[Allocation],
    ) -> Value {
        let caller = self.caller(entry, function, parent);
        if let Some(register) = self.program.argument_count {
            self.store_integer(caller.count, &Reference::to(register, entry.span));
        }
        let first_statement =
            self.program.paragraphs[entry.start.0 as usize..].iter().find_map(|paragraph| paragraph.statements.first());
        self.checks = first_statement.map(|statement| statement.checks).unwrap_or_default();
        let skipped = usize::from(self.program.kind == ProgramKind::Function);
        let mut copies = copies.iter();
        for (number, parameter) in entry.parameters.iter().enumerate() {
            let area = self.unit.items[parameter.item].area;
            let value = self.builder.emit(Operation::Parameter(skipped + number));
            let passed = self.builder.compare_with(Predicate::Greater, caller.count, number as u64);
            self.when(passed, |this| match parameter.by_value.map(|scalar| (scalar, copies.next())) {
                Some((scalar, Some(&copy))) => {
                    this.receive_value(parameter, scalar, value, copy);
                    let format = this.unit.items[parameter.item].format;
                    if matches!(format, Format::Float(_) | Format::Numeric(Numeric { scale: 1.., .. })) {
                        this.when(caller.is_cobol, |this| this.receive_fraction(parameter, &caller, number, copy));
                    }
                }
                _ => {
                    this.bind(area, value);
                    this.receive_description(parameter, &caller, number, value);
                }
            });
            self.check_parameter(parameter);
        }
        caller.is_cobol
    }

    fn receive_value(&mut self, parameter: &Parameter, scalar: Scalar, value: Value, copy: Allocation) {
        let item = &self.unit.items[parameter.item];
        let place = self.place(copy);
        let address = self.escape(place);
        self.bind(item.area, address);
        let target = self.item_at(parameter.item, place);
        match scalar {
            Scalar::Pointer if item.format != Format::Pointer => self.bind(item.area, value),
            Scalar::Integer { .. } if !item.format.is_numeric() => self.builder.store(place, Cell::I64, value),
            Scalar::Integer { .. } if let Some(numeric) = as_digits(item.format) => {
                let form = Form::Known(Format::Numeric(Numeric { scale: 0, ..numeric }));
                self.store_scalar(value, scalar, &Operand { form, ..target });
            }
            _ => self.store_scalar(value, scalar, &target),
        }
    }

    /// The register does not say where the decimal point is, or whether a `float` or a `double` was passed, so the value
    /// is taken from the argument's descriptor.
    fn receive_fraction(&mut self, parameter: &Parameter, caller: &Caller, number: usize, copy: Allocation) {
        let field = Place::at(Base::Pointer(caller.arguments)).plus(number * size_of::<Field>());
        let data = self.builder.load(field.plus(offset_of!(Field, data)), Cell::Pointer);
        let is_present = self.builder.is_not_zero(data);
        self.when(is_present, |this| {
            let source = this.escape(field);
            let source = this.described(source);
            let place = this.place(copy);
            let target = this.item_at(parameter.item, place);
            this.move_operand(&source, &target);
        });
    }

    /// Notes the length and format of the argument, for a parameter that needs them.
    fn receive_description(&mut self, parameter: &Parameter, caller: &Caller, number: usize, address: Value) {
        let item = &self.unit.items[parameter.item];
        if item.any.is_none() && !self.checks_argument_lengths() {
            return;
        }
        let binding = self.binding(item.area);
        let length = binding.plus(offset_of!(Binding, length));
        let attribute = binding.plus(offset_of!(Binding, attribute));
        let field = Place::at(Base::Pointer(caller.arguments)).plus(number * size_of::<Field>());
        let from_cobol = |this: &mut Self| {
            let eight = this.builder.size(8);
            this.builder.copy(length, field.plus(offset_of!(Field, length)), eight);
            this.builder.copy(attribute, field.plus(offset_of!(Field, attribute)), eight);
        };
        self.either(caller.is_cobol, from_cobol, |this| {
            let declared = this.lowering.attribute(item.format, 0);
            let declared = this.constant(declared);
            this.builder.store(attribute, Cell::Pointer, declared);
            this.builder.store_constant(length, Cell::I64, item.length as u64);
            if item.any == Some(Any::Length) {
                let present = this.builder.is_not_zero(address);
                this.when(present, |this| {
                    let callee = Callee::Address(this.builder.symbol(Symbol::External("strlen".to_owned())));
                    let count = this.builder.emit(Operation::Call {
                        callee,
                        arguments: vec![(address, Passed::Pointer)],
                        result: Passed::I64,
                    });
                    this.builder.store(length, Cell::I64, count);
                });
            }
        });
    }

    fn result(&mut self) -> Value {
        self.checks = Default::default();
        let item = self.program.returning.or(self.program.return_code).map(|item| Reference::to(item, self.span));
        match item {
            Some(item) if self.program.kind == ProgramKind::Function => {
                let operand = self.locate(&item);
                let field = self.describe(&[operand]);
                let flags = self.builder.integer(0);
                let temporary = self.builder.emit(Operation::Parameter(0));
                self.runtime(Runtime::Keep, &[field, flags, temporary])
            }
            Some(item) => {
                let zero = self.builder.integer(0);
                let result = self.builder.variable(Type::Integer(Bound::I64), zero);
                let area = self.unit.items[item.item].area;
                let present = match self.unit.areas[area].residence {
                    Residence::Based { .. } => {
                        let address = self.area_address(area);
                        self.builder.is_not_zero(address)
                    }
                    _ => self.builder.truth(true),
                };
                self.when(present, |this| {
                    let value = this.integer(&Expression::Data(item));
                    let value = this.builder.wrap(value, 8, true);
                    this.builder.set(result, value);
                });
                self.builder.get(result)
            }
            None => self.builder.integer(0),
        }
    }
}
