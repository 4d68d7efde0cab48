//! The layer that holds the function being built, and its calls of the runtime.

use std::mem::offset_of;

use ferrocob_abi::exception::Exception;
use ferrocob_abi::function::Effect;
use ferrocob_abi::program::{Check, Frame, Thread};
use ferrocob_ir::{
    Access, Base, Builder, Callee, Cell, ConstantId, FunctionId, Operation, Place, Runtime, Symbol, Value,
};
use ferrocob_sema::model::{Origin, Paragraph, Program, ProgramId, Unit};
use ferrocob_source::Span;

use crate::unit::Lowering;

pub struct Emitter<'l, 'u> {
    pub lowering: &'l mut Lowering<'u>,
    pub builder: Builder,
    function: FunctionId,
    pub unit: &'u Unit,
    pub id: ProgramId,
    pub program: &'u Program,
    pub paragraph: Option<&'u Paragraph>,
    pub span: Span,
    pub origin: Option<Origin>,
    /// Whether the program's frame is the thread's innermost one.
    pub framed: bool,
}

impl<'l, 'u> Emitter<'l, 'u> {
    /// Starts the body of a function that has been declared for a program.
    pub fn new(lowering: &'l mut Lowering<'u>, id: ProgramId, function: FunctionId) -> Self {
        let program = &lowering.unit.programs[id];
        Emitter {
            builder: Builder::new(lowering.module.functions[function].clone()),
            function,
            unit: lowering.unit,
            lowering,
            id,
            program,
            paragraph: None,
            span: program.span,
            origin: None,
            framed: true,
        }
    }

    pub fn finish(self) {
        self.lowering.module.functions[self.function] = self.builder.function;
    }
}

impl Emitter<'_, '_> {
    pub fn is_generic(&self) -> bool {
        self.lowering.options.generic_ops
    }

    pub fn move_to(&mut self, span: Span, origin: Option<Origin>) {
        self.span = span;
        self.origin = origin;
        self.builder.position = self.lowering.position(span);
    }

    /// The program's own `Frame`.
    pub fn frame(&mut self) -> Place {
        let thread = self.builder.emit(Operation::Thread);
        self.pointed_to(Place::at(Base::Pointer(thread)).plus(offset_of!(Thread, frame)))
    }

    pub fn note_location(&mut self, frame: Place) {
        let location = self.lowering.location(self.span, self.paragraph, self.origin);
        let location = self.constant(location);
        self.builder.store(frame.plus(offset_of!(Frame, location)), Cell::Pointer, location);
    }

    /// Calls the runtime, which is first told the statement if it might report it.
    pub fn runtime(&mut self, function: Runtime, arguments: &[Value]) -> Value {
        use Runtime::*;
        let silent =
            matches!(function, Push | PushInteger | PushCopy | Drop | Compare | Display | Move | NextPiece | Tally);
        let reports = match function.signature().effect {
            Effect::Any | Effect::Closed => !silent && (self.lowering.options.locations || function == Trace),
            Effect::Ends => self.lowering.options.locations || function == Fail,
            Effect::Reads | Effect::Writes => false,
        };
        if reports && self.framed {
            let frame = self.frame();
            self.note_location(frame);
        }
        self.builder.runtime(function, arguments)
    }

    /// Calls a function of the runtime whose result is a truth value.
    pub fn runtime_test(&mut self, function: Runtime, arguments: &[Value]) -> Value {
        let result = self.runtime(function, arguments);
        self.builder.is_not_zero(result)
    }

    pub fn raise(&mut self, exception: Exception) {
        let exception = self.builder.integer(exception as u32);
        self.runtime(Runtime::Raise, &[exception]);
    }

    pub fn constant(&mut self, constant: ConstantId) -> Value {
        self.builder.symbol(Symbol::Constant(constant))
    }

    pub fn c_string(&mut self, text: impl AsRef<[u8]>) -> Value {
        let constant = self.lowering.c_string(text);
        self.constant(constant)
    }

    /// The address of a table of 256 bytes, or null.
    pub fn table(&mut self, table: Option<&[u8; 256]>) -> Value {
        match table.map(|table| self.lowering.bytes(*table)) {
            Some(constant) => self.constant(constant),
            None => self.builder.null(),
        }
    }

    pub fn escape(&mut self, place: Place) -> Value {
        self.builder.address(place, Access::Escape)
    }

    /// Ends the run with the message for a failed check.
    pub fn fail(&mut self, check: Check, name: &str, other: Option<&str>, figures: &[Value]) {
        let zero = self.builder.integer(0);
        let other = match other {
            Some(other) => self.c_string(other),
            None => self.builder.null(),
        };
        let mut arguments = vec![self.builder.integer(check as u32), self.c_string(name), other];
        arguments.extend(figures.iter().copied().chain([zero; 3]).take(3));
        self.runtime(Runtime::Fail, &arguments);
    }

    pub fn call_internal(&mut self, function: FunctionId, arguments: &[Value]) -> Value {
        let declared = &self.lowering.module.functions[function];
        let arguments = arguments.iter().copied().zip(declared.parameters.iter().copied()).collect();
        self.builder.emit(Operation::Call { callee: Callee::Function(function), arguments, result: declared.result })
    }
}
