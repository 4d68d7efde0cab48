//! The loops of PERFORM, and the other transfers of control.

use std::mem::offset_of;

use ferrocob_abi::program::Frame;
use ferrocob_ir::{Base, BlockId, Bound, Cell, Exit, Operation, Place, Predicate, Runtime, Symbol};
use ferrocob_sema::model::{Condition, Expression, ParagraphId, Range, Reference, Repetition, Statement, Varying};

use crate::procedure::Procedure;

/// An ACUCOBOL thread lets the others run after this many back edges.
const TURN: u32 = 1 << 12;

impl<'u> Procedure<'_, 'u> {
    /// Runs the first arm whose condition holds and goes to `end`. If none does, control goes on.
    pub(super) fn arms(&mut self, arms: &'u [(Condition, Vec<Statement>)], end: BlockId) {
        for (condition, body) in arms {
            let then = self.builder.block();
            let next = self.builder.block();
            self.decide(condition, then, next);
            self.builder.switch_to(then);
            self.statements(body);
            self.builder.exit_to(Exit::Jump(end), next);
        }
    }

    /// Goes to `done` if the condition holds, and otherwise on.
    fn leave_if(&mut self, condition: &'u Condition, done: BlockId) {
        let next = self.builder.block();
        self.decide(condition, done, next);
        self.builder.switch_to(next);
    }

    /// A loop that `body` leaves by going to the block that it is given.
    fn cycle(&mut self, body: impl FnOnce(&mut Self, BlockId)) {
        let head = self.builder.block();
        let done = self.builder.block();
        self.builder.enter(head);
        body(self, done);
        self.yield_point();
        self.builder.exit_to(Exit::Jump(head), done);
    }

    pub(super) fn repetition(&mut self, repetition: &'u Repetition, body: &'u [Statement]) {
        match repetition {
            Repetition::Forever => self.cycle(|this, _| this.statements(body)),
            Repetition::Times(count) => self.times_loop(count, body),
            Repetition::Until { condition, test_after: false } => self.cycle(|this, done| {
                this.leave_if(condition, done);
                this.statements(body);
            }),
            Repetition::Until { condition, test_after: true } => self.cycle(|this, done| {
                this.statements(body);
                this.leave_if(condition, done);
            }),
            Repetition::Varying { levels, test_after } => {
                levels.iter().for_each(|level| self.statements(&level.start));
                self.varying(levels, *test_after, body);
            }
        }
    }

    fn times_loop(&mut self, count: &Expression, body: &'u [Statement]) {
        let count = self.integer(count);
        let count = self.builder.clamp(count, 0, i64::MAX.into());
        let place = if self.may_resume() { self.hidden_cell("times", 8, true) } else { self.builder.slot(8) };
        self.builder.store(place, Cell::I64, count);
        self.cycle(|this, done| {
            let left = this.builder.load(place, Cell::I64);
            let finished = this.builder.compare_with(Predicate::NotGreater, left, 0);
            this.builder.jump_if(finished, done);
            let left = this.builder.assume(left, Bound::Range(1, i64::MAX.into()));
            let left = this.builder.add_constant(left, -1);
            this.builder.store(place, Cell::I64, left);
            this.statements(body);
        });
    }

    /// An outer item is stepped before the next one starts again, so that FROM may depend on it.
    fn varying(&mut self, levels: &'u [Varying], test_after: bool, body: &'u [Statement]) {
        let [level, inner @ ..] = levels else { return self.statements(body) };
        self.cycle(|this, done| {
            if !test_after {
                this.leave_if(&level.until, done);
            }
            this.varying(inner, test_after, body);
            if test_after {
                this.leave_if(&level.until, done);
            }
            this.statements(&level.step);
            inner.iter().take(if test_after { inner.len() } else { 1 }).for_each(|level| this.statements(&level.start));
        });
    }

    pub(super) fn go_to_depending(&mut self, targets: &[ParagraphId], selector: &Expression) {
        self.yield_point();
        let selector = self.integer(selector);
        let cases: Vec<_> = (1..).zip(targets.iter().map(|_| self.builder.block())).collect();
        let otherwise = self.builder.block();
        self.builder.exit(Exit::Switch { selector, cases: cases.clone(), otherwise });
        for ((_, block), &target) in cases.into_iter().zip(targets) {
            self.builder.switch_to(block);
            self.go_to(target);
        }
        self.builder.switch_to(otherwise);
    }

    pub(super) fn yield_point(&mut self) {
        if !self.program.rules.calls.threads_take_turns() {
            return;
        }
        let counter = self.hidden_cell("turn", 4, false);
        let passes = self.builder.load(counter, Cell::U32);
        let passes = self.builder.add_constant(passes, 1);
        self.builder.store(counter, Cell::U32, passes);
        let over = self.builder.compare_with(Predicate::NotLess, passes, TURN);
        self.rarely(over, |this| {
            this.builder.store_constant(counter, Cell::U32, 0);
            this.builder.runtime(Runtime::Yield, &[]);
        });
    }

    pub(super) fn reserve_thread(&mut self, handle: Option<&Reference>) {
        if let Some(handle) = handle {
            let handle = self.locate(handle);
            let field = self.describe_target(&handle);
            self.runtime(Runtime::ReserveThread, &[field]);
        }
    }

    pub(super) fn perform_thread(&mut self, range: Range, handle: Option<&Reference>) {
        self.reserve_thread(handle);
        let body = Symbol::Function(self.lowering.range_function(self.id, range));
        let arguments = [self.builder.symbol(body), self.builder.emit(Operation::InstanceAddress)];
        self.runtime(Runtime::PerformThread, &arguments);
    }

    /// Only the runtime's `main` calls from a frame that has a target, no program and nothing below it.
    pub(super) fn exit_program(&mut self) {
        let leave = self.builder.block();
        let stay = self.builder.block();
        let frame = self.frame();
        let caller = self.builder.load(frame.plus(offset_of!(Frame, parent)), Cell::Pointer);
        let from_c = self.builder.is_zero(caller);
        self.builder.jump_if(from_c, leave);
        for (field, null_in_main) in
            [(offset_of!(Frame, program), true), (offset_of!(Frame, parent), true), (offset_of!(Frame, target), false)]
        {
            let pointer = self.builder.load(Place::at(Base::Pointer(caller)).plus(field), Cell::Pointer);
            let called = if null_in_main { self.builder.is_not_zero(pointer) } else { self.builder.is_zero(pointer) };
            self.builder.jump_if(called, leave);
        }
        self.builder.exit_to(Exit::Jump(stay), leave);
        self.leave_program();
        self.builder.switch_to(stay);
    }
}
