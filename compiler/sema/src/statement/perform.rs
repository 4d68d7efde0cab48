//! PERFORM.

use ferrocob_syntax::ast::{self, PerformBody};

use crate::checker::Checker;
use crate::constant::known_integer;
use crate::message::ControlMessage;
use crate::model::{Action, Expression, Operator, Range, Repetition, Varying};

impl Checker<'_> {
    pub(super) fn procedure_range(&mut self, written: &ast::ProcedureRange) -> Option<Range> {
        let first = self.resolve_procedure(&written.first);
        let last = self.optional(written.last.as_ref(), Self::resolve_procedure);
        let first = first?;
        let last = last?;
        last.iter().for_each(|last| self.lint_range(written, &first, last));
        let first = first.range;
        Some(Range { first: first.first, last: last.map_or(first.last, |last| last.range.last) })
    }

    pub(super) fn perform(&mut self, perform: &ast::Perform) -> Option<()> {
        let Some(handle) = &perform.thread else { return self.perform_here(perform) };
        let handle = self.optional(handle.as_ref(), Self::numeric_target);
        let range = match (&perform.body, &perform.repetition) {
            (PerformBody::Range(range), ast::Repetition::Once) => self.procedure_range(range)?,
            _ => {
                // The thread cannot leave a block of the statements that started it.
                let body = &mut self.body;
                let around =
                    (body.sentence_exit.take(), body.paragraph_exit.take(), std::mem::take(&mut body.loop_exits));
                let mut statements = self.collect(|this| this.perform_here(perform));
                for exit in [self.body.sentence_exit, self.body.paragraph_exit] {
                    statements = self.enclose(exit, statements);
                }
                (self.body.sentence_exit, self.body.paragraph_exit, self.body.loop_exits) = around;
                self.hidden_paragraph(statements)
            }
        };
        self.emit(Action::PerformThread { range, handle: handle? });
        Some(())
    }

    fn perform_here(&mut self, perform: &ast::Perform) -> Option<()> {
        let repetition = self.repetition(&perform.repetition);
        let (body, exit) = match &perform.body {
            PerformBody::Range(range) => {
                let range = self.procedure_range(range)?;
                (self.collect(|this| this.emit_perform(range, "PERFORM LOOP")), None)
            }
            PerformBody::Inline(block) => {
                self.body.loop_exits.push((None, None));
                let body = self.block(block);
                let (whole, cycle) = self.body.loop_exits.pop()?;
                (self.enclose(cycle, body), whole)
            }
        };
        let statements = match repetition? {
            Some(repetition) => self.collect(|this| this.emit(Action::Repeat { repetition, body })),
            None => body,
        };
        let statements = self.enclose(exit, statements);
        self.body.output.extend(statements);
        Some(())
    }

    /// `how` is what USE FOR DEBUGGING is told.
    pub(super) fn emit_perform(&mut self, range: Range, how: &str) {
        self.note_transfer(how);
        self.enter_segment(range.first);
        self.emit(Action::Perform(range));
    }

    /// The inner `None` is for a body that runs once.
    fn repetition(&mut self, written: &ast::Repetition) -> Option<Option<Repetition>> {
        Some(Some(match written {
            ast::Repetition::Once => return Some(None),
            ast::Repetition::Forever => Repetition::Forever,
            ast::Repetition::Times(count) => Repetition::Times(self.integer(count)?),
            ast::Repetition::Until { tests_after, condition } => match self.until(condition)? {
                (condition, debugging) if debugging.is_empty() => {
                    Repetition::Until { condition, test_after: *tests_after }
                }
                (until, step) => {
                    let start = if *tests_after { Vec::new() } else { step.clone() };
                    Repetition::Varying { levels: vec![Varying { start, step, until }], test_after: *tests_after }
                }
            },
            ast::Repetition::Varying { tests_after, loops } => {
                Repetition::Varying { levels: self.each(loops, Self::varying)?, test_after: *tests_after }
            }
        }))
    }

    fn varying(&mut self, written: &ast::Varying) -> Option<Varying> {
        let variable = self.numeric_target(&written.variable);
        let from = self.value(&written.from);
        let by = self.optional(written.by.as_ref(), Self::number);
        let mut debugging = self.collect(Self::debug_noted_items);
        let (until, after_test) = self.until(&written.until)?;
        debugging.extend(after_test);
        let variable = variable?;
        let from = from?;
        let by = by?.unwrap_or(Expression::integer(1));
        if known_integer(&by) == Some(0) {
            self.error(written.by.as_ref()?.span, ControlMessage::ZeroStep);
        }
        let from = self.require_number(from, written.from.span)?;
        let mut start = self.collect(|this| this.emit_move(from, variable.clone()));
        let mut step = self.collect(|this| this.emit_update(variable, Operator::Add, by));
        start.extend(debugging.clone());
        step.extend(debugging);
        Some(Varying { start, step, until })
    }
}
