//! GO TO, EXIT, GOBACK, STOP and RAISE.

use ferrocob_source::exception;
use ferrocob_syntax::ast::{self, Exit, Name, QualifiedName, Stop};

use super::alter;
use super::checker::StatementChecker;
use crate::context::Checking;
use crate::emitter::Emitter;
use crate::message::ControlMessage;
use crate::model::{Action, Expression, ParagraphId, ProgramKind, Reference, Service, Stream};
use crate::{debugging, lint};

pub fn go_to(
    checker: &mut StatementChecker,
    targets: &[QualifiedName],
    depending: Option<&ast::Expression>,
) -> Option<()> {
    let targets = checker.each(targets, |checker, name| {
        let target = checker.resolve_procedure(name)?;
        if target.is_declarative && !checker.current_procedure().is_declarative {
            return checker.fail(name.span(), ControlMessage::GoToDeclaratives { name: name.to_string() });
        }
        lint::lint_go_to(checker, name, &target);
        Some(target.range.first)
    });
    branch(checker, targets, depending)
}

pub fn go_to_entry(
    checker: &mut StatementChecker,
    targets: &[ast::Expression],
    depending: Option<&ast::Expression>,
) -> Option<()> {
    let targets = checker.each(targets, |checker, written| {
        let name = checker.text_constant(written)?;
        let found = checker.procedures.labels.get(&name).copied();
        found.or_else(|| checker.fail(written.span, ControlMessage::UndefinedEntryLabel))
    });
    branch(checker, targets, depending)
}

/// A GO TO without a name does nothing until it is altered.
fn branch(
    checker: &mut StatementChecker,
    targets: Option<Vec<ParagraphId>>,
    depending: Option<&ast::Expression>,
) -> Option<()> {
    if targets.as_ref().is_some_and(|targets| !targets.is_empty()) {
        debugging::note_transfer(checker, " ");
        targets
            .iter()
            .flatten()
            .for_each(|&target| alter::enter_segment(&mut checker.emitter, &mut checker.alterations, target));
    }
    match (checker.optional(depending, |checker, written| checker.integer(written))?, targets?) {
        (Some(selector), targets) => checker.emit(Action::GoToDepending { targets, selector }),
        (None, targets) if targets.len() > 1 => checker.error(checker.span, ControlMessage::GoToWithoutDepending),
        (None, targets) => targets.into_iter().for_each(|target| checker.emit(Action::GoTo(target))),
    }
    Some(())
}

pub fn exit(checker: &mut StatementChecker, exit: &Exit) -> Option<()> {
    let span = checker.span;
    let here = checker.current_procedure().clone();
    let is_function = checker.program().kind == ProgramKind::Function;
    match exit {
        Exit::Plain => {}
        Exit::Program(_) if is_function => checker.error(span, ControlMessage::ExitProgramInFunction),
        Exit::Program(_)
            if checker
                .program()
                .uses
                .iter()
                .any(|it| it.global && (it.range.first..=it.range.last).contains(&here.range.first)) =>
        {
            checker.error(span, ControlMessage::ExitProgramInGlobalUse);
        }
        Exit::Function if !is_function => checker.error(span, ControlMessage::ExitFunctionInProgram),
        Exit::Function => checker.emit(Action::GoBack),
        Exit::Program(status) | Exit::Goback(status) => {
            if let Some(status) = checker.optional(status.as_ref(), |checker, written| checker.value(written))? {
                let item = checker.program().returning.or(checker.program().return_code)?;
                checker.emit_move(status, Reference::to(item, span));
            }
            checker.emit(if matches!(exit, Exit::Goback(_)) { Action::GoBack } else { Action::ExitProgram });
        }
        Exit::Perform | Exit::PerformCycle if checker.dialect.stray_exit_perform && checker.exits.loops.is_empty() => {}
        Exit::Perform | Exit::PerformCycle => {
            let is_cycle = matches!(exit, Exit::PerformCycle);
            let left = checker
                .leave(|exits| exits.loops.last_mut().map(|(whole, cycle)| if is_cycle { cycle } else { whole }));
            left.or_else(|| checker.fail(span, ControlMessage::ExitPerformOutsideLoop))?;
        }
        Exit::Paragraph if !here.is_section && here.range.first != here.range.last => {
            checker.emit(Action::GoTo(here.range.last))
        }
        Exit::Paragraph => checker.leave(|exits| Some(&mut exits.paragraph))?,
        Exit::Section => match here.section {
            Some(section) => {
                let end = checker.procedures.list[section].range.last;
                checker.emit(Action::GoTo(end))
            }
            None => checker.error(span, ControlMessage::ExitSectionOutsideSection),
        },
    }
    Some(())
}

pub fn stop(emitter: &mut Emitter, stop: &Stop) -> Option<()> {
    match stop {
        Stop::Run(status) => {
            let status = emitter.optional(status.as_ref(), |emitter, written| emitter.value(written))?;
            let status = status.or_else(|| emitter.return_code().map(Expression::Data))?;
            emitter.emit(Action::StopRun(status));
        }
        Stop::Message(message) => {
            let operands = vec![emitter.value(message)?];
            emitter.emit(Action::Display { operands, stream: Stream::Output, newline: true });
            emitter.service(Service::Pause, []);
        }
        Stop::Error(message) => {
            if let Some(message) = emitter.optional(message.as_ref(), |emitter, written| emitter.value(written))? {
                emitter.emit(Action::Display { operands: vec![message], stream: Stream::Error, newline: true });
            }
            emitter.service(Service::StopError, []);
        }
    }
    Some(())
}

pub fn raise(emitter: &mut Emitter, name: &Name) -> Option<()> {
    if !exception::is_condition(name.text()) {
        return emitter.fail(name.span, ControlMessage::NotAnException { name: name.to_string() });
    }
    emitter.service(Service::Raise, [Expression::text(name.text())]);
    Some(())
}
