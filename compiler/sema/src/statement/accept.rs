//! ACCEPT.

use ferrocob_syntax::ast::{self, AcceptSource};

use super::checker::StatementChecker;
use crate::context::{Checking, Context};
use crate::message::{InputOutputMessage, ScreenMessage};
use crate::model::{Action, Expression, Reference, Service};
use crate::name::Mnemonic;
use crate::screen;

fn holds_microseconds(context: &Context, target: Option<&Reference>) -> bool {
    context.program().rules.calls.time_has_microseconds()
        && target.is_some_and(|target| context.unit.items[target.item].length >= 12)
}

pub fn accept(checker: &mut StatementChecker, accept: &ast::Accept) -> Option<()> {
    let target = checker.optional(accept.target.as_ref(), |checker, written| checker.target(written));
    let exception = checker.handlers(&accept.exception);
    let target = target?;
    let mut operands = vec![target.clone().map(Expression::Data)];
    let is_crt = checker.configuration.console_is_crt || checker.dialect.console_is_crt;
    let device = if let Some(AcceptSource::Device(name)) = &accept.source { checker.peek_mnemonic(name) } else { None };
    let is_screen = operands.iter().flatten().any(|operand| screen::is_screen(&checker.screens, operand));
    if is_screen || !accept.attributes.is_empty() || accept.exception_item.is_some() {
        if accept.source.is_some() && !matches!(device, Some(Mnemonic::Screen | Mnemonic::Console)) {
            return checker.fail(checker.span, ScreenMessage::AcceptFromOtherDevice);
        }
        return screen::screen_accept(&mut checker.emitter, &checker.screens, accept, target, exception);
    }
    if accept.source.is_none() && is_crt {
        checker.service(Service::ScreenPrefer, []);
    }
    let service = match &accept.source {
        None => Service::AcceptLine,
        Some(AcceptSource::Date) => Service::AcceptDate,
        Some(AcceptSource::LongDate) => Service::AcceptDateWithCentury,
        Some(AcceptSource::Day) => Service::AcceptDay,
        Some(AcceptSource::LongDay) => Service::AcceptDayWithCentury,
        Some(AcceptSource::DayOfWeek) => Service::AcceptDayOfWeek,
        Some(AcceptSource::Time) if holds_microseconds(checker, target.as_ref()) => Service::AcceptMicrosecondTime,
        Some(AcceptSource::Time) => Service::AcceptTime,
        Some(AcceptSource::MicrosecondTime) => Service::AcceptMicrosecondTime,
        Some(AcceptSource::CommandLine) => Service::AcceptCommandLine,
        Some(AcceptSource::Environment(name)) => {
            operands.push(Some(checker.value(name)?));
            Service::AcceptEnvironment
        }
        Some(AcceptSource::EnvironmentValue) => Service::AcceptEnvironmentValue,
        Some(AcceptSource::ArgumentNumber) => Service::AcceptArgumentNumber,
        Some(AcceptSource::ArgumentValue) => Service::AcceptArgumentValue,
        Some(AcceptSource::Lines) => Service::AcceptLines,
        Some(AcceptSource::Columns) => Service::AcceptColumns,
        Some(AcceptSource::EscapeKey) => Service::AcceptEscapeKey,
        Some(AcceptSource::ExceptionStatus) => Service::AcceptExceptionStatus,
        Some(AcceptSource::UserName) => Service::AcceptUserName,
        Some(AcceptSource::ThreadHandle) => Service::AcceptThreadHandle,
        Some(AcceptSource::Device(name)) => match checker.resolve_mnemonic(name)? {
            Mnemonic::Input | Mnemonic::Console => Service::AcceptLine,
            Mnemonic::CommandLine => Service::AcceptCommandLine,
            Mnemonic::ArgumentNumber => Service::AcceptArgumentNumber,
            Mnemonic::ArgumentValue => Service::AcceptArgumentValue,
            Mnemonic::EnvironmentValue => Service::AcceptEnvironmentValue,
            Mnemonic::Screen => {
                return screen::screen_accept(&mut checker.emitter, &checker.screens, accept, target, exception);
            }
            _ => return checker.fail(name.span, InputOutputMessage::NotAnInputDevice { name: name.to_string() }),
        },
    };
    checker.emit(Action::Service { service, operands, exception });
    Some(())
}
