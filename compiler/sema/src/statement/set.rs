//! SET.

use ferrocob_syntax::ast::{self, ExpressionKind, Set};

use crate::checker::Checker;
use crate::environment::Mnemonic;
use crate::message::{OperandMessage, StatementMessage};
use crate::model::{Action, Expression, Literal, Operator, Service};
use crate::name::Symbol;

impl Checker<'_> {
    pub(super) fn set(&mut self, set: &Set) -> Option<()> {
        match set {
            Set::To { targets, value } => {
                let value = self.value(value)?;
                self.each(targets, |this, target| this.set_to(target, value.clone()))?;
            }
            Set::Step { targets, is_down, amount } => {
                let amount = self.number(amount)?;
                let operator = if *is_down { Operator::Subtract } else { Operator::Add };
                self.each(targets, |this, target| match this.value(target)? {
                    address @ Expression::Address(_) => {
                        this.set_to(target, Expression::binary(operator, address, amount.clone()))
                    }
                    current => {
                        let target =
                            if this.is_pointer(&current) { this.target(target) } else { this.numeric_target(target) }?;
                        this.emit_update(target, operator, amount.clone());
                        Some(())
                    }
                })?;
            }
            Set::Truth { targets, value } => _ = self.each(targets, |this, target| this.set_truth(target, *value)),
            Set::Switches { targets, is_on } => _ = self.each(targets, |this, target| this.set_switch(target, *is_on)),
            Set::Environment { name, value, exception } => {
                let name = self.value(name);
                let value = self.value(value);
                let exception = self.handlers(exception);
                self.emit(Action::Service {
                    service: Service::SetEnvironment,
                    operands: vec![Some(name?), Some(value?)],
                    exception,
                });
            }
            Set::Attributes { target, changes } => self.set_attributes(target, changes)?,
            Set::LastExceptionOff => self.service(Service::ClearException, []),
        }
        Some(())
    }

    fn set_to(&mut self, written: &ast::Expression, value: Expression) -> Option<()> {
        let category = self.category(&value);
        let is_address = category.is_none_or(|category| category.is_pointer() || category.is_number());
        if let ExpressionKind::AddressOf(record) = &written.value {
            let (_, area) = self.based_record(record)?;
            if !is_address {
                return self.fail(written.span, OperandMessage::NotAPointer { name: self.describe(&value) });
            }
            self.set_address(area, value);
            return Some(());
        }
        let target = self.target(written)?;
        let own = self.category_of(&target);
        if own.is_pointer() && !is_address {
            return self.fail(written.span, OperandMessage::NotAPointer { name: self.describe(&value) });
        }
        if !own.is_pointer() && !own.is_number() && category.is_some_and(|category| category.is_pointer()) {
            return self.fail(written.span, OperandMessage::NotAPointer { name: self.name_of(target.item) });
        }
        if !own.is_pointer() && !own.is_number() {
            self.tolerate(written.span, StatementMessage::SetReceiver { name: self.name_of(target.item) });
        }
        // Arithmetic on a pointer gives a number.
        if own.is_pointer() && matches!(value, Expression::Binary(..)) {
            self.emit_move(value, target);
        } else {
            self.checked_move(value, vec![target]);
        }
        Some(())
    }

    fn set_truth(&mut self, written: &ast::Expression, truth: bool) -> Option<()> {
        let ExpressionKind::Reference(reference) = &written.value else {
            return self.fail(written.span, StatementMessage::SetTruthOfNonCondition);
        };
        let select = |symbol: &Symbol| if let Symbol::Condition(name) = symbol { Some(name.clone()) } else { None };
        let name = self.resolve_as(&reference.name, "a level 88 name", select)?;
        let variable = self.identifier(name.variable, reference, written.span, true)?;
        let Some(value) = (if truth { Some(&name.values[0].0) } else { name.when_false.as_ref() }) else {
            return self
                .fail(written.span, StatementMessage::SetFalseWithoutPhrase { name: reference.name.to_string() });
        };
        if matches!(value, Literal::Repeated(bytes) if bytes == b" ") && self.category_of(&variable).is_number() {
            self.tolerate(written.span, StatementMessage::SetNumericToSpace { name: self.name_of(variable.item) });
        }
        self.emit_move(Expression::Literal(value.clone()), variable);
        Some(())
    }

    fn set_switch(&mut self, written: &ast::Expression, is_on: bool) -> Option<()> {
        let meaning = self.optional(written.as_name(), |this, name| this.resolve_mnemonic(&name.name))?;
        let Some(Mnemonic::Switch(number)) = meaning else {
            return self.fail(written.span, StatementMessage::SetNonSwitch);
        };
        self.service(Service::SetSwitch, [number.into(), usize::from(is_on)].map(Expression::integer));
        Some(())
    }
}
