//! One module for each statement or family of them.

mod arithmetic;
mod call;
mod file;
mod initialize;
mod inspect;
mod moves;
mod perform;
mod search;
mod service;
mod sort;
mod string;
mod unstring;

pub use call::as_digits;
use std::mem::offset_of;

use ferrocob_abi::program::Check;
use ferrocob_ir::{Cell, Exit, Runtime};
use ferrocob_sema::model::{Action, Statement};

use crate::Trace;
use crate::allocation::Binding;
use crate::procedure::Procedure;

impl<'u> Procedure<'_, 'u> {
    pub fn statements(&mut self, statements: &'u [Statement]) {
        let around = (self.span, self.origin, self.checks);
        for statement in statements {
            let is_new = statement.span != self.span && !matches!(statement.action, Action::Block { .. });
            self.move_to(statement.span, Some(statement.origin));
            self.checks = statement.checks;
            if is_new && self.lowering.options.trace == Trace::Statements {
                self.runtime(Runtime::Trace, &[]);
            }
            self.action(&statement.action);
        }
        self.move_to(around.0, around.1);
        self.checks = around.2;
    }

    fn action(&mut self, action: &'u Action) {
        match action {
            Action::Move { source, targets } => self.move_statement(source, targets),
            Action::Arithmetic { computations, size_error } => self.arithmetic(computations, size_error),
            Action::DivideWithRemainder(division) => self.divide_with_remainder(division),
            Action::Initialize(initialize) => self.initialize(initialize),
            Action::Inspect(inspect) => self.inspect(inspect),
            Action::String(string) => self.string(string),
            Action::Unstring(unstring) => self.unstring(unstring),
            Action::Display { operands, stream, newline } => self.display(operands, *stream, *newline),
            Action::Service { service, operands, exception } => {
                let failed = self.service(*service, operands.iter().map(Option::as_ref));
                self.handle(failed, exception);
            }
            Action::SetAddress { area, address } => {
                let address = self.pointer(address);
                let binding = self.binding(*area);
                self.builder.store(binding.plus(offset_of!(Binding, address)), Cell::Pointer, address);
            }
            Action::If { arms, otherwise } => {
                let end = self.builder.block();
                self.arms(arms, end);
                self.statements(otherwise);
                self.builder.enter(end);
            }
            Action::Block { label, body } => {
                let end = self.builder.block();
                self.labels.push((*label, end));
                self.statements(body);
                self.labels.pop();
                self.builder.enter(end);
            }
            Action::Leave(label) => {
                let block = self.labels.iter().rfind(|open| open.0 == *label).expect("a block encloses each Leave");
                self.builder.exit(Exit::Jump(block.1));
            }
            Action::Perform(range) => self.perform(*range),
            Action::Repeat { repetition, body } => self.repetition(repetition, body),
            Action::PerformThread { range, handle } => self.perform_thread(*range, handle.as_ref()),
            Action::GoTo(target) => {
                self.yield_point();
                self.go_to(*target);
            }
            Action::GoToDepending { targets, selector } => self.go_to_depending(targets, selector),
            Action::Search(search) => self.search(search),
            Action::SearchAll(search) => self.search_all(search),
            Action::Call(call) => self.call(call),
            Action::GoBack => self.leave_program(),
            Action::ExitProgram => self.exit_program(),
            Action::StopRun(status) => {
                let status = self.integer(status);
                self.runtime(Runtime::StopRun, &[status]);
            }
            Action::Fail(message) => self.fail(Check::Flow, message, None, &[]),
            Action::File(statement) => self.file_statement(statement),
            Action::Sort(sort) => self.sort(sort),
            Action::SortTable { table, keys, collation } => self.sort_table(table, keys, collation.as_deref()),
        }
    }
}
