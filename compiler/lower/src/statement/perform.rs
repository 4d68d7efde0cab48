//! The loops of PERFORM, and the other transfers of control.

use std::mem::offset_of;

use ferrocob_abi::program::Frame;
use ferrocob_ir::{Base, BlockId, Bound, Cell, Exit, Operation, Place, Predicate, Runtime, Symbol};
use ferrocob_sema::model::{
    CallRules, Condition, Expression, ParagraphId, Range, Reference, Repetition, Statement, Varying,
};

use crate::procedure::Procedure;

/// An ACUCOBOL thread lets the others run after this many back edges.
const TURN: u32 = 1 << 12;

impl<'u> Procedure<'_, 'u> {
    /// Runs the first arm whose condition holds and goes to `end`. If none does, control goes on.
    pub(super) fn arms(&mut self, arms: &'u [(Condition, Vec<Statement>)], end: BlockId) {
        for (condition, body) in arms {
            let (then, next) = (self.b.block(), self.b.block());
            self.decide(condition, then, next);
            self.b.switch_to(then);
            self.statements(body);
            self.b.exit_to(Exit::Jump(end), next);
        }
    }

    /// Goes to `done` if the condition holds, and otherwise on.
    fn leave_if(&mut self, condition: &'u Condition, done: BlockId) {
        let next = self.b.block();
        self.decide(condition, done, next);
        self.b.switch_to(next);
    }

    /// A loop that `body` leaves by going to the block that it is given.
    fn cycle(&mut self, body: impl FnOnce(&mut Self, BlockId)) {
        let (head, done) = (self.b.block(), self.b.block());
        self.b.enter(head);
        body(self, done);
        self.yield_point();
        self.b.exit_to(Exit::Jump(head), done);
    }

    pub(super) fn repetition(&mut self, repetition: &'u Repetition, body: &'u [Statement]) {
        match repetition {
            Repetition::Forever => self.cycle(|p, _| p.statements(body)),
            Repetition::Times(count) => self.times_loop(count, body),
            Repetition::Until { condition, test_after: false } => self.cycle(|p, done| {
                p.leave_if(condition, done);
                p.statements(body);
            }),
            Repetition::Until { condition, test_after: true } => self.cycle(|p, done| {
                p.statements(body);
                p.leave_if(condition, done);
            }),
            Repetition::Varying { levels, test_after } => {
                levels.iter().for_each(|level| self.statements(&level.start));
                self.varying(levels, *test_after, body);
            }
        }
    }

    fn times_loop(&mut self, count: &Expression, body: &'u [Statement]) {
        let count = self.integer(count);
        let count = self.b.clamp(count, 0, i64::MAX.into());
        let place = if self.may_resume() { self.hidden_cell("times", 8, true) } else { self.b.slot(8) };
        self.b.store(place, Cell::I64, count);
        self.cycle(|p, done| {
            let left = p.b.load(place, Cell::I64);
            let finished = p.b.compare_with(Predicate::NotGreater, left, 0);
            p.b.jump_if(finished, done);
            let left = p.b.assume(left, Bound::Range(1, i64::MAX.into()));
            let left = p.b.add_constant(left, -1);
            p.b.store(place, Cell::I64, left);
            p.statements(body);
        });
    }

    /// An outer item is stepped before the next one starts again, so that FROM may depend on it.
    fn varying(&mut self, levels: &'u [Varying], test_after: bool, body: &'u [Statement]) {
        let [level, inner @ ..] = levels else { return self.statements(body) };
        self.cycle(|p, done| {
            if !test_after {
                p.leave_if(&level.until, done);
            }
            p.varying(inner, test_after, body);
            if test_after {
                p.leave_if(&level.until, done);
            }
            p.statements(&level.step);
            inner.iter().take(if test_after { inner.len() } else { 1 }).for_each(|level| p.statements(&level.start));
        });
    }

    pub(super) fn go_to_depending(&mut self, targets: &[ParagraphId], selector: &Expression) {
        self.yield_point();
        let selector = self.integer(selector);
        let (cases, otherwise): (Vec<_>, _) =
            ((1..).zip(targets.iter().map(|_| self.b.block())).collect(), self.b.block());
        self.b.exit(Exit::Switch { selector, cases: cases.clone(), otherwise });
        for ((_, block), &target) in cases.into_iter().zip(targets) {
            self.b.switch_to(block);
            self.go_to(target);
        }
        self.b.switch_to(otherwise);
    }

    pub(super) fn yield_point(&mut self) {
        if self.program.rules.calls != CallRules::Acucobol {
            return;
        }
        let counter = self.hidden_cell("turn", 4, false);
        let passes = self.b.load(counter, Cell::U32);
        let passes = self.b.add_constant(passes, 1);
        self.b.store(counter, Cell::U32, passes);
        let over = self.b.compare_with(Predicate::NotLess, passes, TURN);
        self.rarely(over, |p| {
            p.b.store_constant(counter, Cell::U32, 0);
            p.b.runtime(Runtime::Yield, &[]);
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
        let body = Symbol::Function(self.l.range_function(self.id, range));
        let arguments = [self.b.symbol(body), self.b.emit(Operation::InstanceAddress)];
        self.runtime(Runtime::PerformThread, &arguments);
    }

    /// Only the runtime's `main` calls from a frame that has a target, no program and nothing below it.
    pub(super) fn exit_program(&mut self) {
        let (leave, stay) = (self.b.block(), self.b.block());
        let frame = self.frame();
        let caller = self.b.load(frame.plus(offset_of!(Frame, parent)), Cell::Pointer);
        let from_c = self.b.is_zero(caller);
        self.b.jump_if(from_c, leave);
        for (field, null_in_main) in
            [(offset_of!(Frame, program), true), (offset_of!(Frame, parent), true), (offset_of!(Frame, target), false)]
        {
            let pointer = self.b.load(Place::at(Base::Pointer(caller)).plus(field), Cell::Pointer);
            let called = if null_in_main { self.b.is_not_zero(pointer) } else { self.b.is_zero(pointer) };
            self.b.jump_if(called, leave);
        }
        self.b.exit_to(Exit::Jump(stay), leave);
        self.leave_program();
        self.b.switch_to(stay);
    }
}
