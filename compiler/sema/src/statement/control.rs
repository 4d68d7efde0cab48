//! GO TO, EXIT, GOBACK, STOP and RAISE.

use ferrocob_abi::exception::Exception;
use ferrocob_syntax::ast::{self, Exit, Name, QualifiedName, Stop};

use crate::checker::Checker;
use crate::message::{ControlMessage, Unsupported};
use crate::model::{Action, Expression, ParagraphId, ProgramKind, Reference, Service, Stream};

impl Checker<'_> {
    pub(super) fn go_to(&mut self, targets: &[QualifiedName], depending: Option<&ast::Expression>) -> Option<()> {
        let targets = self.each(targets, |this, name| {
            let target = this.resolve_procedure(name)?;
            if target.is_declarative && !this.current_procedure().is_declarative {
                return this.fail(name.span(), ControlMessage::GoToDeclaratives { name: name.to_string() });
            }
            this.lint_go_to(name, &target);
            Some(target.range.first)
        });
        self.branch(targets, depending)
    }

    pub(super) fn go_to_entry(
        &mut self,
        targets: &[ast::Expression],
        depending: Option<&ast::Expression>,
    ) -> Option<()> {
        let targets = self.each(targets, |this, written| {
            let name = this.text_constant(written)?;
            let found = this.body.procedures.labels.get(&name).copied();
            found.or_else(|| this.fail(written.span, ControlMessage::UndefinedEntryLabel))
        });
        self.branch(targets, depending)
    }

    /// A GO TO without a name does nothing until it is altered.
    fn branch(&mut self, targets: Option<Vec<ParagraphId>>, depending: Option<&ast::Expression>) -> Option<()> {
        if targets.as_ref().is_some_and(|targets| !targets.is_empty()) {
            self.note_transfer(" ");
            targets.iter().flatten().for_each(|&target| self.enter_segment(target));
        }
        match (self.optional(depending, Self::integer)?, targets?) {
            (Some(selector), targets) => self.emit(Action::GoToDepending { targets, selector }),
            (None, targets) if targets.len() > 1 => self.error(self.body.span, ControlMessage::GoToWithoutDepending),
            (None, targets) => targets.into_iter().for_each(|target| self.emit(Action::GoTo(target))),
        }
        Some(())
    }

    pub(super) fn exit(&mut self, exit: &Exit) -> Option<()> {
        let span = self.body.span;
        let here = self.current_procedure().clone();
        let is_function = self.program().kind == ProgramKind::Function;
        match exit {
            Exit::Plain => {}
            Exit::Program(_) if is_function => self.error(span, ControlMessage::ExitProgramInFunction),
            Exit::Program(_)
                if self
                    .program()
                    .uses
                    .iter()
                    .any(|it| it.global && (it.range.first..=it.range.last).contains(&here.range.first)) =>
            {
                self.error(span, ControlMessage::ExitProgramInGlobalUse);
            }
            Exit::Function if !is_function => self.error(span, ControlMessage::ExitFunctionInProgram),
            Exit::Function => self.emit(Action::GoBack),
            Exit::Program(status) | Exit::Goback(status) => {
                if let Some(status) = self.optional(status.as_ref(), Self::value)? {
                    let item = self.program().returning.or(self.program().return_code)?;
                    self.emit_move(status, Reference::to(item, span));
                }
                self.emit(if matches!(exit, Exit::Goback(_)) { Action::GoBack } else { Action::ExitProgram });
            }
            Exit::Perform | Exit::PerformCycle => {
                let is_cycle = matches!(exit, Exit::PerformCycle);
                let left = self.leave(|body| {
                    body.loop_exits.last_mut().map(|(whole, cycle)| if is_cycle { cycle } else { whole })
                });
                left.or_else(|| self.fail(span, ControlMessage::ExitPerformOutsideLoop))?;
            }
            Exit::Paragraph if !here.is_section && here.range.first != here.range.last => {
                self.emit(Action::GoTo(here.range.last))
            }
            Exit::Paragraph => self.leave(|body| Some(&mut body.paragraph_exit))?,
            Exit::Section => match here.section {
                Some(section) => self.emit(Action::GoTo(self.body.procedures.list[section].range.last)),
                None => self.error(span, ControlMessage::ExitSectionOutsideSection),
            },
        }
        Some(())
    }

    pub(super) fn stop(&mut self, stop: &Stop) -> Option<()> {
        match stop {
            Stop::Run(status) => {
                let status = self.optional(status.as_ref(), Self::value)?;
                let status = status.or_else(|| self.return_code().map(Expression::Data))?;
                self.emit(Action::StopRun(status));
            }
            Stop::Message(message) => {
                let operands = vec![self.value(message)?];
                self.emit(Action::Display { operands, stream: Stream::Output, newline: true });
                self.service(Service::Pause, []);
            }
            Stop::Error(message) => {
                if let Some(message) = self.optional(message.as_ref(), Self::value)? {
                    self.emit(Action::Display { operands: vec![message], stream: Stream::Error, newline: true });
                }
                self.service(Service::StopError, []);
            }
        }
        Some(())
    }

    pub(super) fn raise(&mut self, name: &Name) -> Option<()> {
        if !Exception::ALL.iter().any(|exception| exception.name() == name.text()) {
            return self.unsupported(name.span, Unsupported::Exception { name: name.to_string() });
        }
        self.service(Service::Raise, [Expression::text(name.text())]);
        Some(())
    }
}
