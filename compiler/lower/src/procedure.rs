//! The state of the function that is being built, and the shapes of control flow that statements share.

use std::mem::offset_of;

use ferrocob_abi::exception::Exception;
use ferrocob_abi::function::Effect;
use ferrocob_abi::program::{Frame, Thread};
use ferrocob_ir::{
    Access, Base, BlockId, Bound, Builder, Cell, ConstantId, Exit, FunctionId, Operation, Place, Predicate, Runtime,
    Symbol, Type, Value,
};
use ferrocob_sema::model::{Checks, Handlers, Label, Origin, Paragraph, Program, ProgramId, Unit};
use ferrocob_source::Span;

use crate::range::RegionState;
use crate::unit::Lowering;

pub struct Procedure<'l, 'u> {
    pub lowering: &'l mut Lowering<'u>,
    pub builder: Builder,
    pub unit: &'u Unit,
    pub id: ProgramId,
    pub program: &'u Program,
    pub paragraph: Option<&'u Paragraph>,
    pub span: Span,
    pub origin: Option<Origin>,
    pub checks: Checks,
    /// Whether the program's frame is the thread's innermost one.
    pub framed: bool,
    pub labels: Vec<(Label, BlockId)>,
    pub region: RegionState,
    /// While an expression is evaluated on a guess about its operands: where to go if that is wrong.
    pub wrong_guess: Option<BlockId>,
}

impl<'u> Lowering<'u> {
    /// Gives a declared function its body.
    pub fn define(&mut self, id: ProgramId, function: FunctionId, body: impl FnOnce(&mut Procedure<'_, 'u>)) {
        let program = &self.unit.programs[id];
        let mut procedure = Procedure {
            builder: Builder::new(self.module.functions[function].clone()),
            unit: self.unit,
            lowering: self,
            id,
            program,
            paragraph: None,
            span: program.span,
            origin: None,
            checks: Checks::default(),
            framed: true,
            labels: Vec::new(),
            region: RegionState::default(),
            wrong_guess: None,
        };
        body(&mut procedure);
        self.module.functions[function] = procedure.builder.function;
    }
}

impl<'u> Procedure<'_, 'u> {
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

    pub fn when(&mut self, condition: Value, body: impl FnOnce(&mut Self)) {
        self.either(condition, body, |_| {});
    }

    pub fn either(&mut self, condition: Value, then: impl FnOnce(&mut Self), otherwise: impl FnOnce(&mut Self)) {
        self.fork(condition, false, then, otherwise);
    }

    /// The condition seldom holds.
    pub fn rarely(&mut self, condition: Value, body: impl FnOnce(&mut Self)) {
        self.fork(condition, true, body, |_| {});
    }

    pub fn rarely_else(&mut self, condition: Value, rare: impl FnOnce(&mut Self), usual: impl FnOnce(&mut Self)) {
        self.fork(condition, true, rare, usual);
    }

    fn fork(&mut self, condition: Value, rare: bool, then: impl FnOnce(&mut Self), otherwise: impl FnOnce(&mut Self)) {
        match self.builder.truth_of(condition) {
            Some(true) => then(self),
            Some(false) => otherwise(self),
            None => {
                let first = if rare { self.builder.cold_block() } else { self.builder.block() };
                let second = self.builder.block();
                let join = self.builder.block();
                self.builder.branch(condition, first, second);
                then(self);
                self.builder.exit_to(Exit::Jump(join), second);
                otherwise(self);
                self.builder.enter(join);
            }
        }
    }

    /// Runs `body` with each number from zero up to, but not including, `count`.
    pub fn repeat(&mut self, count: Value, body: impl FnOnce(&mut Self, Value)) {
        let zero = self.builder.integer(0);
        let greatest =
            self.builder.bound(count).range().map_or(i64::MAX.into(), |range| range.1.clamp(1, i64::MAX.into()));
        let counter = self.builder.variable(Type::Integer(Bound::Range(0, greatest)), zero);
        let head = self.builder.block();
        let done = self.builder.block();
        self.builder.enter(head);
        let number = self.builder.get(counter);
        let finished = self.builder.compare(Predicate::NotLess, number, count);
        self.builder.jump_if(finished, done);
        let number = self.builder.assume(number, Bound::Range(0, greatest - 1));
        body(self, number);
        let next = self.builder.add_constant(number, 1);
        self.builder.set(counter, next);
        self.builder.exit_to(Exit::Jump(head), done);
    }

    /// Runs one of a pair of phrases such as ON SIZE ERROR and NOT ON SIZE ERROR.
    pub fn handle(&mut self, happened: Value, handlers: &'u Handlers) {
        let [on, not_on] = [&handlers.on, &handlers.not_on].map(|phrase| phrase.as_deref().unwrap_or_default());
        if !on.is_empty() || !not_on.is_empty() {
            self.either(happened, |this| this.statements(on), |this| this.statements(not_on));
        }
    }
}
