//! `-ftraceall` and `-fstack-extended`: the statements that tell the runtime where a program is.

use ferrocob_source::Span;
use ferrocob_syntax::ast::{self, Exit, StatementKind, Stop};

use crate::emitter::{Emitter, Emitting};
use crate::model::{Action, Expression, Origin, Range, Service, Statement};

pub fn statement(emitter: &mut Emitter, statement: &ast::Statement) {
    let name = match *statement.kind {
        StatementKind::Exit(Exit::Program(_)) => "EXIT PROGRAM".to_owned(),
        StatementKind::Exit(Exit::Function) => "EXIT FUNCTION".to_owned(),
        StatementKind::Exit(Exit::Paragraph) => "EXIT PARAGRAPH".to_owned(),
        StatementKind::Exit(Exit::Section) => "EXIT SECTION".to_owned(),
        StatementKind::Exit(Exit::Perform) => "EXIT PERFORM".to_owned(),
        StatementKind::Exit(Exit::PerformCycle) => "EXIT PERFORM CYCLE".to_owned(),
        StatementKind::Stop(Stop::Run(_)) => "STOP RUN".to_owned(),
        _ => statement.verb.to_string(),
    };
    phrase(emitter, &name);
}

/// A line of the trace, for the place that is being checked.
pub fn phrase(emitter: &mut Emitter, name: &str) {
    if emitter.options.traces_statements {
        emitter.service(Service::TraceStatement, [Expression::text(name)]);
    }
}

/// The same for a phrase of a loop, which is at `span` and runs on each turn.
pub fn loop_phrase(emitter: &mut Emitter, name: &str, span: Span) -> Vec<Statement> {
    let whole = std::mem::replace(&mut emitter.span, span);
    let statements = emitter.collect(|emitter| phrase(emitter, name));
    emitter.span = whole;
    statements
}

/// An activation may lie where one did that ended in the middle of a PERFORM.
pub fn forget_performs(emitter: &mut Emitter) {
    if emitter.options.records_performs {
        emitter.span = emitter.program().span;
        emitter.origin = Origin::Implicit;
        let statements = emitter.collect(|emitter| emitter.service(Service::ForgetPerforms, []));
        emitter.prologue.extend(statements);
    }
}

pub fn perform(emitter: &mut Emitter, range: Range) {
    if !emitter.options.records_performs {
        return emitter.emit(Action::Perform(range));
    }
    emitter.service(Service::EnterPerform, []);
    emitter.emit(Action::Perform(range));
    emitter.service(Service::LeavePerform, []);
}
