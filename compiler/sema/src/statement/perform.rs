//! PERFORM.

use ferrocob_syntax::ast::{self, PerformBody};

use super::alter;
use super::checker::StatementChecker;
use crate::context::{Checking, known_integer};
use crate::emitter::{Emitter, Emitting};
use crate::message::ControlMessage;
use crate::model::{Action, Condition, Expression, Operator, Range, Repetition, Statement, Varying};
use crate::name::Resolver;
use crate::{debugging, lint, trace};

pub fn procedure_range(resolver: &mut Resolver, written: &ast::ProcedureRange) -> Option<Range> {
    let first = resolver.resolve_procedure(&written.first);
    let last = resolver.optional(written.last.as_ref(), Resolver::resolve_procedure);
    let first = first?;
    let last = last?;
    last.iter().for_each(|last| lint::lint_range(resolver, written, &first, last));
    let first = first.range;
    Some(Range { first: first.first, last: last.map_or(first.last, |last| last.range.last) })
}

pub fn perform(checker: &mut StatementChecker, perform: &ast::Perform) -> Option<()> {
    let Some(handle) = &perform.thread else { return perform_here(checker, perform) };
    let handle = checker.optional(handle.as_ref(), |checker, written| checker.numeric_target(written));
    let range = match (&perform.body, &perform.repetition) {
        (PerformBody::Range(range), ast::Repetition::Once) => procedure_range(checker, range)?,
        _ => {
            // The thread cannot leave a block of the statements that started it.
            let around = std::mem::take(&mut checker.exits);
            let mut statements = checker.collect(|checker| perform_here(checker, perform));
            for exit in [checker.exits.sentence, checker.exits.paragraph] {
                statements = checker.enclose(exit, statements);
            }
            checker.exits = around;
            checker.hidden_paragraph(statements)
        }
    };
    checker.emit(Action::PerformThread { range, handle: handle? });
    Some(())
}

fn perform_here(checker: &mut StatementChecker, perform: &ast::Perform) -> Option<()> {
    let repetition = repetition(checker, &perform.repetition);
    let (mut body, exit) = match &perform.body {
        PerformBody::Range(range) => {
            let range = procedure_range(checker, range)?;
            (checker.collect(|checker| emit_perform(checker, range, "PERFORM LOOP")), None)
        }
        PerformBody::Inline(block) => {
            checker.exits.loops.push((None, None));
            let body = checker.block(block);
            let (whole, cycle) = checker.exits.loops.pop()?;
            (checker.enclose(cycle, body), whole)
        }
    };
    body.extend(traced_test_after(checker, &perform.repetition));
    let statements = match repetition? {
        Some(repetition) => checker.collect(|checker| checker.emit(Action::Repeat { repetition, body })),
        None => body,
    };
    let statements = checker.enclose(exit, statements);
    checker.emit_all(statements);
    Some(())
}

/// `how` is what USE FOR DEBUGGING is told.
pub fn emit_perform(checker: &mut StatementChecker, range: Range, how: &str) {
    debugging::note_transfer(checker, how);
    alter::enter_segment(&mut checker.emitter, &mut checker.alterations, range.first);
    trace::perform(checker, range);
}

/// The inner `None` is for a body that runs once.
fn repetition(emitter: &mut Emitter, written: &ast::Repetition) -> Option<Option<Repetition>> {
    Some(Some(match written {
        ast::Repetition::Once => return Some(None),
        ast::Repetition::Forever => Repetition::Forever,
        ast::Repetition::Times(count) => Repetition::Times(emitter.integer(count)?),
        ast::Repetition::Until { tests_after, condition } => match until(emitter, condition, *tests_after)? {
            (condition, debugging) if debugging.is_empty() => Repetition::Until { condition, test_after: *tests_after },
            (until, step) => {
                let start = if *tests_after { Vec::new() } else { step.clone() };
                Repetition::Varying { levels: vec![Varying { start, step, until }], test_after: *tests_after }
            }
        },
        ast::Repetition::Varying { tests_after, loops } => Repetition::Varying {
            levels: emitter.each(loops, |emitter, level| varying(emitter, level, *tests_after))?,
            test_after: *tests_after,
        },
    }))
}

/// WITH TEST AFTER, the first test follows the body, and so does its line in a trace.
fn traced_test_after(emitter: &mut Emitter, written: &ast::Repetition) -> Vec<Statement> {
    let condition = match written {
        ast::Repetition::Until { tests_after: true, condition } => Some(condition),
        ast::Repetition::Varying { tests_after: true, loops } => loops.last().map(|innermost| &innermost.until),
        _ => None,
    };
    let first = condition.and_then(|condition| condition.first());
    first.map(|first| trace::loop_phrase(emitter, "UNTIL", first.span)).unwrap_or_default()
}

/// The condition, and what runs at the start of the loop and at each step.
fn until(emitter: &mut Emitter, written: &ast::Condition, tests_after: bool) -> Option<(Condition, Vec<Statement>)> {
    let (condition, mut before) = debugging::until(emitter, written)?;
    if !tests_after {
        before.extend(trace::loop_phrase(emitter, "UNTIL", written.first()?.span));
    }
    Some((condition, before))
}

fn varying(emitter: &mut Emitter, written: &ast::Varying, tests_after: bool) -> Option<Varying> {
    let variable = emitter.numeric_target(&written.variable);
    let from = emitter.value(&written.from);
    let by = emitter.optional(written.by.as_ref(), |emitter, written| emitter.number(written));
    let mut debugging = emitter.collect(debugging::debug_noted_items);
    let (until, after_test) = until(emitter, &written.until, tests_after)?;
    debugging.extend(after_test);
    let variable = variable?;
    let from = from?;
    let by = by?.unwrap_or(Expression::integer(1));
    if known_integer(&by) == Some(0) {
        emitter.error(written.by.as_ref()?.span, ControlMessage::ZeroStep);
    }
    let from = emitter.require_number(from, written.from.span)?;
    let mut start = emitter.collect(|emitter| emitter.emit_move(from, variable.clone()));
    let mut step = trace::loop_phrase(emitter, "VARYING", written.variable.span);
    step.extend(emitter.collect(|emitter| emitter.emit_update(variable, Operator::Add, by)));
    start.extend(debugging.clone());
    step.extend(debugging);
    Some(Varying { start, step, until })
}
