//! The loops of PERFORM. A PERFORM of paragraphs is in [`crate::range`].

use ferrocob_ir::{BlockId, Bound, Cell, Exit, Predicate};
use ferrocob_sema::model::{Condition, Expression, Repetition, Statement, Varying};

use super::thread::yield_point;
use crate::condition::decide;
use crate::expression::Evaluator;
use crate::procedure::Procedure;
use crate::range::may_resume;

/// Goes to `done` if the condition holds, and otherwise on.
fn leave_if(evaluator: &mut Evaluator, condition: &Condition, done: BlockId) {
    let next = evaluator.builder.block();
    decide(evaluator, condition, done, next);
    evaluator.builder.switch_to(next);
}

/// A loop that `body` leaves by going to the block that it is given.
fn cycle(procedure: &mut Procedure, body: impl FnOnce(&mut Procedure, BlockId)) {
    let head = procedure.builder.block();
    let done = procedure.builder.block();
    procedure.builder.enter(head);
    body(procedure, done);
    yield_point(procedure);
    procedure.builder.exit_to(Exit::Jump(head), done);
}

pub fn perform_repeatedly(procedure: &mut Procedure, repetition: &Repetition, body: &[Statement]) {
    match repetition {
        Repetition::Forever => cycle(procedure, |procedure, _| procedure.statements(body)),
        Repetition::Times(count) => times_loop(procedure, count, body),
        Repetition::Until { condition, test_after: false } => cycle(procedure, |procedure, done| {
            leave_if(procedure, condition, done);
            procedure.statements(body);
        }),
        Repetition::Until { condition, test_after: true } => cycle(procedure, |procedure, done| {
            procedure.statements(body);
            leave_if(procedure, condition, done);
        }),
        Repetition::Varying { levels, test_after } => {
            levels.iter().for_each(|level| procedure.statements(&level.start));
            varying(procedure, levels, *test_after, body);
        }
    }
}

fn times_loop(procedure: &mut Procedure, count: &Expression, body: &[Statement]) {
    let count = procedure.integer(count);
    let count = procedure.builder.clamp(count, 0, i64::MAX.into());
    let place = if may_resume(procedure) { procedure.hidden_cell("times", 8, true) } else { procedure.builder.slot(8) };
    procedure.builder.store(place, Cell::I64, count);
    cycle(procedure, |procedure, done| {
        let left = procedure.builder.load(place, Cell::I64);
        let finished = procedure.builder.compare_with(Predicate::NotGreater, left, 0);
        procedure.builder.jump_if(finished, done);
        let left = procedure.builder.assume(left, Bound::Range(1, i64::MAX.into()));
        let left = procedure.builder.add_constant(left, -1);
        procedure.builder.store(place, Cell::I64, left);
        procedure.statements(body);
    });
}

/// An outer item is stepped before the next one starts again, so that FROM may depend on it.
fn varying(procedure: &mut Procedure, levels: &[Varying], test_after: bool, body: &[Statement]) {
    let [level, inner @ ..] = levels else { return procedure.statements(body) };
    cycle(procedure, |procedure, done| {
        if !test_after {
            leave_if(procedure, &level.until, done);
        }
        varying(procedure, inner, test_after, body);
        if test_after {
            leave_if(procedure, &level.until, done);
        }
        procedure.statements(&level.step);
        inner
            .iter()
            .take(if test_after { inner.len() } else { 1 })
            .for_each(|level| procedure.statements(&level.start));
    });
}
