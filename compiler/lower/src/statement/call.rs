//! CALL, and the values that are addresses.

use std::mem::offset_of;

use ferrocob_abi::field::flag;
use ferrocob_abi::program::{CallSite, Check, Frame, Lookup, Thread, symbol};
use ferrocob_ir::{
    self as ir, Base, Cell, Descriptor, FunctionId, Operation, Passed, Place, Predicate, Runtime, Symbol, Value,
};
use ferrocob_sema::model::{Argument, Call, Callee, Case, Expression, Literal, ProgramKind, Scalar};
use ferrocob_values::Format;
use ferrocob_values::format::{Encoding, Float, Numeric};

use crate::operand::{Form, Operand};
use crate::procedure::Procedure;
use crate::unit::passed;

/// An argument BY CONTENT of up to this length is copied to the stack.
const LONGEST_ON_THE_STACK: usize = 4096;
/// A name of up to this length is remembered at the call site.
const LONGEST_CACHED_NAME: usize = 256;

/// As in GnuCOBOL, a binary or packed item with decimal places goes BY VALUE as its digits, without the point.
pub fn as_digits(format: Format) -> Option<Numeric> {
    let Format::Numeric(numeric) = format else { return None };
    (numeric.scale > 0 && !matches!(numeric.encoding, Encoding::Zoned { .. })).then_some(numeric)
}

impl<'u> Procedure<'_, 'u> {
    pub(super) fn call(&mut self, call: &'u Call) {
        let lookup = if call.exception.on.is_some() { Lookup::Optional } else { Lookup::Required };
        if let (Some(launch), Callee::Named(name)) = (call.launch, &call.callee) {
            self.reserve_thread(call.handle.as_ref());
            let name = self.characters(name);
            self.pass(&call.arguments);
            let arguments = [
                self.builder.integer(launch as u32),
                self.read(&name),
                name.length,
                self.builder.integer(lookup as u32),
            ];
            let failed = self.runtime_test(Runtime::Launch, &arguments);
            return self.handle(failed, &call.exception);
        }
        let mut target = self.target(&call.callee, lookup);
        if lookup == Lookup::Optional {
            target = self.runtime(Runtime::Callable, &[target]);
        }
        let may_be_null = matches!(call.callee, Callee::Pointer(_)) || lookup == Lookup::Optional;
        let missing = if may_be_null { self.builder.is_zero(target) } else { self.builder.truth(false) };
        let refuse = |this: &mut Self| match &call.exception.on {
            Some(statements) => this.statements(statements),
            None => this.fail(Check::NullTarget, "", None, &[]),
        };
        self.either(missing, refuse, |this| {
            let scalar = call.result.as_ref().map(|result| result.0);
            // An integer comes back in a whole register, whatever its size.
            let result = match scalar.map(passed) {
                Some(Passed::I32) | None => Passed::I64,
                Some(other) => other,
            };
            let value = this.invoke(target, None, &call.arguments, result);
            if let Some((scalar, receiver)) = &call.result {
                let (value, scalar) = match *scalar {
                    Scalar::Integer { bytes: 4, signed } if Some(receiver.item) != this.program.return_code => {
                        (this.whole_result(value, signed), Scalar::Integer { bytes: 8, signed: true })
                    }
                    scalar => (value, scalar),
                };
                let receiver = this.locate(receiver);
                this.store_scalar(value, scalar, &receiver);
            }
            this.statements(call.exception.not_on.as_deref().unwrap_or_default());
        });
    }

    /// C's `int` is in the low half of the register. A program with a RETURNING item fills all of it, and says so.
    fn whole_result(&mut self, register: Value, signed: bool) -> Value {
        let frame = self.frame();
        let mark = self.builder.load(frame.plus(offset_of!(Frame, target)), Cell::Pointer);
        let own = self.escape(frame);
        let is_whole = self.builder.compare(Predicate::Equal, mark, own);
        let low_half = self.builder.wrap(register, 4, signed);
        self.builder.select(is_whole, register, low_half)
    }

    /// The entry point of this source file that has this name.
    fn own_entry(&self, name: &[u8], kind: ProgramKind) -> Option<FunctionId> {
        let outermost =
            self.unit.programs.iter().filter(|(_, program)| program.parent.is_none() && program.kind == kind);
        let mut entries =
            outermost.flat_map(|(id, program)| program.entries.iter().zip(&self.lowering.programs[id].entries));
        entries.find(|(entry, _)| entry.name == name).map(|(_, function)| *function)
    }

    fn target(&mut self, callee: &Callee, lookup: Lookup) -> Value {
        let name = match callee {
            Callee::Contained(program) => {
                return self.builder.symbol(Symbol::Function(self.lowering.programs[*program].entries[0]));
            }
            Callee::Pointer(pointer) => return self.pointer(pointer),
            Callee::Static(name) => name,
            Callee::Named(Expression::Literal(Literal::Text(name))) if self.is_bound_by_linker(name) => name,
            Callee::Named(name) => {
                let name = self.characters(name);
                return self.resolve(&name, lookup);
            }
        };
        if ferrocob_abi::system::find(name).is_some() || self.own_entry(name, ProgramKind::Program).is_some() {
            let name = self.constant_operand(Format::TEXT, name.clone());
            return self.resolve(&name, lookup);
        }
        let name = match self.program.rules.fold_calls {
            Some(Case::Upper) => name.to_ascii_uppercase(),
            Some(Case::Lower) => name.to_ascii_lowercase(),
            None => name.clone(),
        };
        let base_name = name.rsplit(|&byte| byte == b'/').next().unwrap_or_default();
        self.builder.symbol(Symbol::External(symbol(base_name.trim_ascii_end())))
    }

    fn is_bound_by_linker(&self, name: &[u8]) -> bool {
        self.lowering.options.static_call
            || self.lowering.options.static_names.iter().any(|listed| listed.as_bytes() == name)
    }

    /// The function for a name. The call site remembers it for as long as the name and the runtime's epoch stay.
    pub fn resolve(&mut self, name: &Operand, lookup: Lookup) -> Value {
        let constant = self.constant_bytes(name);
        let kind = if lookup == Lookup::Function { ProgramKind::Function } else { ProgramKind::Program };
        if let Some(function) = constant.as_ref().and_then(|name| self.own_entry(name, kind)) {
            return self.builder.symbol(Symbol::Function(function));
        }
        let ask = |this: &mut Self, site| {
            let arguments = [this.read(name), name.length, this.builder.integer(lookup as u32), site];
            this.runtime(Runtime::Resolve, &arguments)
        };
        let Some(length @ ..=LONGEST_CACHED_NAME) = self.builder.size_of(name.length) else {
            let nowhere = self.builder.null();
            return ask(self, nowhere);
        };
        let length = if constant.is_some() { 0 } else { length };
        let site = self.hidden_cell("call", size_of::<CallSite>() + length, false);
        let remembered = site.plus(size_of::<CallSite>());
        let size = self.builder.size(length);
        let thread = Place::at(Base::Pointer(self.builder.emit(Operation::Thread)));
        let epoch = self.builder.load(thread.plus(offset_of!(Thread, epoch)), Cell::I64);
        let seen = self.builder.load(site.plus(offset_of!(CallSite, epoch)), Cell::I64);
        let mut stale = self.builder.compare(Predicate::NotEqual, seen, epoch);
        if length > 0 {
            let same = self.builder.emit(Operation::Equal(name.place, remembered, length));
            let renamed = self.builder.not(same);
            stale = self.builder.or(stale, renamed);
        }
        self.rarely(stale, |this| {
            this.builder.copy(remembered, name.place, size);
            this.builder.store_constant(site.plus(offset_of!(CallSite, epoch)), Cell::I64, 0);
            let address = this.escape(site);
            let target = ask(this, address);
            this.builder.store(site.plus(offset_of!(CallSite, target)), Cell::Pointer, target);
        });
        self.builder.load(site.plus(offset_of!(CallSite, target)), Cell::Pointer)
    }

    /// Calls a program or a function. `first` goes before the arguments and has no descriptor.
    pub fn invoke(&mut self, target: Value, first: Option<Value>, arguments: &[Argument], result: Passed) -> Value {
        let (frame, values) = self.pass(arguments);
        self.builder.store(frame.plus(offset_of!(Frame, target)), Cell::Pointer, target);
        let arguments: Vec<_> = first.map(|first| (first, Passed::Pointer)).into_iter().chain(values).collect();
        let callee = match self.builder.function.instructions[target].operation {
            Operation::Symbol(Symbol::Function(id)) => {
                let declared = &self.lowering.module.functions[id];
                let matches = declared.result == result
                    && declared.parameters.iter().eq(arguments.iter().map(|argument| &argument.1));
                if matches { ir::Callee::Function(id) } else { ir::Callee::Address(target) }
            }
            _ => ir::Callee::Address(target),
        };
        if let ir::Callee::Address(_) = callee {
            self.release_output(Runtime::HandOver, target);
        }
        self.builder.emit(Operation::Call { callee, arguments, result })
    }

    /// Control may be passing to C, so the runtime is asked if DISPLAY is holding output back.
    pub fn release_output(&mut self, how: Runtime, function: Value) {
        let thread = Place::at(Base::Pointer(self.builder.emit(Operation::Thread)));
        let held = self.builder.load(thread.plus(offset_of!(Thread, held_output)), Cell::U32);
        let is_held = self.builder.is_not_zero(held);
        self.rarely(is_held, |this| _ = this.builder.runtime(how, &[function]));
    }

    /// Evaluates the arguments and leaves their descriptors in the frame.
    fn pass(&mut self, arguments: &[Argument]) -> (Place, Vec<(Value, Passed)>) {
        let (values, descriptors): (Vec<_>, Vec<_>) =
            arguments.iter().map(|argument| self.call_argument(argument)).unzip();
        let descriptors = self.describe_all(descriptors);
        let frame = self.frame();
        self.builder.store(frame.plus(offset_of!(Frame, arguments)), Cell::Pointer, descriptors);
        self.builder.store_constant(frame.plus(offset_of!(Frame, argument_count)), Cell::I64, arguments.len() as u64);
        self.note_location(frame);
        (frame, values)
    }

    fn call_argument(&mut self, argument: &Argument) -> ((Value, Passed), Descriptor) {
        let (operand, flags) = match argument {
            Argument::Omitted => return ((self.builder.null(), Passed::Pointer), self.omitted()),
            Argument::Reference(reference) => {
                // A parameter that was omitted may be passed on.
                let whole = self.unit.items[reference.item].parent.is_none() && reference.modification.is_none();
                let checks = self.checks;
                self.checks.linkage &= !whole;
                let operand = self.locate(reference);
                self.checks = checks;
                (operand, 0)
            }
            Argument::Content(expression) => self.content(expression),
            Argument::Value(expression, scalar) => return self.by_value(expression, *scalar),
        };
        let address = self.escape(operand.place);
        ((address, Passed::Pointer), self.descriptor(&operand, address, flags))
    }

    fn content(&mut self, expression: &Expression) -> (Operand, u16) {
        let flags = flag::CONTENT | if matches!(expression, Expression::Literal(_)) { flag::CONSTANT } else { 0 };
        let integer = match expression {
            Expression::Literal(Literal::Number { value, .. }) if value.scale() == 0 => value
                .small_coefficient()
                .and_then(|number| i64::try_from(number).ok())
                .map(|number| self.builder.integer(number)),
            Expression::Literal(Literal::Zero) | Expression::Length(_) | Expression::FileHandle(_) => {
                Some(self.integer(expression))
            }
            _ => None,
        };
        if let Some(integer) = integer {
            return (self.binary_operand(integer), flags);
        }
        let mut source = self.operand(expression);
        if source.is_repeated() {
            source.form = Form::Known(Format::TEXT);
        }
        let (Some(length @ ..=LONGEST_ON_THE_STACK), Form::Known(_)) =
            (self.builder.size_of(source.length), source.form)
        else {
            let arguments = [self.describe(&[source]), self.builder.integer(flags), self.temporary()];
            let field = self.runtime(Runtime::Keep, &arguments);
            return (self.described(field), flags);
        };
        let place = self.builder.slot(length + 1);
        self.builder.copy(place, source.place, source.length);
        self.builder.store_constant(place.plus(length), Cell::BYTE, 0);
        (Operand { place, ..source }, flags)
    }

    /// An integer in a C `int`, or in 8 bytes if it needs them.
    fn binary_operand(&mut self, integer: Value) -> Operand {
        let (length, digits) = if self.builder.bound(integer).is_within(ir::Bound::I32) { (4, 9) } else { (8, 18) };
        let place = self.builder.slot(8);
        self.builder.store(place, Cell::I64, integer);
        Operand {
            place,
            length: self.builder.size(length),
            form: Form::Known(Format::Numeric(Numeric::native(digits, 0, true))),
        }
    }

    fn by_value(&mut self, expression: &Expression, scalar: Scalar) -> ((Value, Passed), Descriptor) {
        let is_number = self.is_numeric(expression);
        let (value, shown) = match scalar {
            Scalar::Pointer if is_number => {
                let pointer = self.pointer(expression);
                let place = self.builder.slot(8);
                self.builder.store(place, Cell::Pointer, pointer);
                (pointer, Operand { place, length: self.builder.size(8), form: Form::Known(Format::Pointer) })
            }
            Scalar::Pointer => {
                let (copy, _) = self.content(expression);
                (self.escape(copy.place), copy)
            }
            Scalar::Integer { bytes, signed } if is_number => {
                let (integer, shown) = self.integer_by_value(expression);
                (self.builder.wrap(integer, bytes.into(), signed), shown)
            }
            Scalar::Integer { .. } => {
                let text = self.characters(expression);
                (self.builder.load(text.place, Cell::BYTE), text)
            }
            Scalar::Float | Scalar::Double => {
                let operand = self.operand(expression);
                let value = match operand.format() {
                    Some(Format::Float(Float::Single)) => self.builder.load(operand.place, Cell::Single),
                    Some(Format::Float(Float::Double)) => self.builder.load(operand.place, Cell::Double),
                    _ => {
                        let field = self.describe(&[operand]);
                        self.runtime(Runtime::Double, &[field])
                    }
                };
                (value, operand)
            }
        };
        let data = self.read(&shown);
        ((value, passed(scalar)), self.descriptor(&shown, data, flag::VALUE | flag::CONSTANT))
    }

    /// The integer that stands for a number, and the operand that its descriptor shows.
    fn integer_by_value(&mut self, expression: &Expression) -> (Value, Operand) {
        match expression {
            Expression::Data(reference) => {
                let item = self.locate(reference);
                match item.format().and_then(as_digits).zip(self.builder.size_of(item.length)) {
                    Some((numeric, length)) => (self.builder.load(item.place, Cell::Number(numeric, length)), item),
                    None => (self.integer(expression), item),
                }
            }
            Expression::Literal(literal @ Literal::Number { value, .. })
                if let (1.., Some(digits)) = (value.scale(), value.small_coefficient()) =>
            {
                (self.builder.integer(digits), self.literal(literal))
            }
            _ => {
                let integer = self.integer(expression);
                (integer, self.binary_operand(integer))
            }
        }
    }

    /// An expression as an address.
    pub fn pointer(&mut self, expression: &Expression) -> Value {
        match expression {
            Expression::Literal(Literal::Null | Literal::Zero) => self.builder.null(),
            Expression::Address(reference) => {
                let checks = std::mem::take(&mut self.checks);
                let place = self.locate(reference).place;
                self.checks = checks;
                self.escape(place)
            }
            Expression::ProgramAddress(callee) => self.target(callee, Lookup::Optional),
            Expression::FileControl { file, view } => {
                let arguments = [self.file_address(*file), self.file_name(*file), self.builder.integer(*view as u32)];
                self.runtime(Runtime::FileControl, &arguments)
            }
            _ => {
                let address = self.integer(expression);
                self.builder.emit(Operation::IntegerToPointer(address))
            }
        }
    }
}
