//! ACCEPT.

use ferrocob_syntax::ast::{self, AcceptSource};

use crate::checker::Checker;
use crate::environment::Mnemonic;
use crate::message::{InputOutputMessage, ScreenMessage};
use crate::model::{Action, CallRules, Expression, Reference, Service};

impl Checker<'_> {
    /// ACUCOBOL gives the time in more detail to an item that has room for it.
    fn holds_microseconds(&self, target: Option<&Reference>) -> bool {
        self.program().rules.calls == CallRules::Acucobol
            && target.is_some_and(|target| self.unit.items[target.item].length >= 12)
    }

    pub(super) fn accept(&mut self, accept: &ast::Accept) -> Option<()> {
        let target = self.optional(accept.target.as_ref(), Self::target);
        let exception = self.handlers(&accept.exception);
        let target = target?;
        let mut operands = vec![target.clone().map(Expression::Data)];
        let is_crt = self.scope.configuration.console_is_crt || self.dialect.console_is_crt;
        let device =
            if let Some(AcceptSource::Device(name)) = &accept.source { self.peek_mnemonic(name) } else { None };
        let is_screen = operands.iter().flatten().any(|operand| self.is_screen(operand));
        if is_screen || !accept.attributes.is_empty() || accept.exception_item.is_some() {
            if accept.source.is_some() && !matches!(device, Some(Mnemonic::Screen | Mnemonic::Console)) {
                return self.fail(self.body.span, ScreenMessage::AcceptFromOtherDevice);
            }
            return self.screen_accept(accept, target, exception);
        }
        if accept.source.is_none() && is_crt {
            self.service(Service::ScreenPrefer, []);
        }
        let service = match &accept.source {
            None => Service::AcceptLine,
            Some(AcceptSource::Date) => Service::AcceptDate,
            Some(AcceptSource::LongDate) => Service::AcceptDateWithCentury,
            Some(AcceptSource::Day) => Service::AcceptDay,
            Some(AcceptSource::LongDay) => Service::AcceptDayWithCentury,
            Some(AcceptSource::DayOfWeek) => Service::AcceptDayOfWeek,
            Some(AcceptSource::Time) if self.holds_microseconds(target.as_ref()) => Service::AcceptMicrosecondTime,
            Some(AcceptSource::Time) => Service::AcceptTime,
            Some(AcceptSource::MicrosecondTime) => Service::AcceptMicrosecondTime,
            Some(AcceptSource::CommandLine) => Service::AcceptCommandLine,
            Some(AcceptSource::Environment(name)) => {
                operands.push(Some(self.value(name)?));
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
            Some(AcceptSource::Device(name)) => match self.resolve_mnemonic(name)? {
                Mnemonic::Input | Mnemonic::Console => Service::AcceptLine,
                Mnemonic::CommandLine => Service::AcceptCommandLine,
                Mnemonic::ArgumentNumber => Service::AcceptArgumentNumber,
                Mnemonic::ArgumentValue => Service::AcceptArgumentValue,
                Mnemonic::EnvironmentValue => Service::AcceptEnvironmentValue,
                Mnemonic::Screen => return self.screen_accept(accept, target, exception),
                _ => return self.fail(name.span, InputOutputMessage::NotAnInputDevice { name: name.to_string() }),
            },
        };
        self.emit(Action::Service { service, operands, exception });
        Some(())
    }
}
