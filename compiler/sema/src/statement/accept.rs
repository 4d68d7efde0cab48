//! ACCEPT.

use ferrocob_syntax::ast::{self, AcceptSource};

use crate::checker::Checker;
use crate::environment::Mnemonic;
use crate::model::{Action, Expression, Service};

impl Checker<'_> {
    pub(super) fn accept(&mut self, accept: &ast::Accept) -> Option<()> {
        let target = self.optional(accept.target.as_ref(), Self::target);
        let exception = self.handlers(&accept.exception);
        let mut operands = vec![target?.map(Expression::Data)];
        let is_crt = self.scope.configuration.console_is_crt || self.dialect.console_is_crt;
        if !accept.attributes.is_empty() || accept.exception_item.is_some() || (accept.source.is_none() && is_crt) {
            return self.unsupported(self.body.span, "ACCEPT from the screen");
        }
        let service = match &accept.source {
            None => Service::AcceptLine,
            Some(AcceptSource::Date) => Service::AcceptDate,
            Some(AcceptSource::LongDate) => Service::AcceptDateWithCentury,
            Some(AcceptSource::Day) => Service::AcceptDay,
            Some(AcceptSource::LongDay) => Service::AcceptDayWithCentury,
            Some(AcceptSource::DayOfWeek) => Service::AcceptDayOfWeek,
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
                Mnemonic::Screen => return self.unsupported(name.span, "ACCEPT from the screen"),
                _ => return self.fail(name.span, format!("{name} is not a device for input")),
            },
        };
        self.emit(Action::Service { service, operands, exception });
        Some(())
    }
}
