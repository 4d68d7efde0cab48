//! SET.

use ferrocob_syntax::ast::{self, ExpressionKind, Set};

use super::checker::StatementChecker;
use super::{allocate, moves};
use crate::context::{Checking, Elementary};
use crate::emitter::Emitter;
use crate::message::{OperandMessage, StatementMessage};
use crate::model::{Action, Category, Expression, Literal, Operator, Service};
use crate::name::{Mnemonic, Symbol};
use crate::{dump, screen};

pub fn set(checker: &mut StatementChecker, set: &Set) -> Option<()> {
    match set {
        Set::To { targets, value } => {
            let value = checker.value(value)?;
            checker.each(targets, |checker, target| set_to(checker, target, value.clone()))?;
        }
        Set::Step { targets, is_down, amount } => {
            let amount = step(checker, amount)?;
            let operator = if *is_down { Operator::Subtract } else { Operator::Add };
            checker.each(targets, |checker, target| match checker.value(target)? {
                address @ Expression::Address(_) => {
                    set_to(checker, target, Expression::binary(operator, address, amount.clone()))
                }
                current => {
                    let target = if checker.is_pointer(&current) {
                        checker.target(target)
                    } else {
                        checker.numeric_target(target)
                    }?;
                    checker.emit_update(target, operator, amount.clone());
                    Some(())
                }
            })?;
        }
        Set::Truth { targets, value } => {
            _ = checker.each(targets, |checker, target| set_truth(checker, target, *value))
        }
        Set::Switches { targets, is_on } => {
            _ = checker.each(targets, |checker, target| set_switch(checker, target, *is_on))
        }
        Set::Environment { name, value, exception } => {
            let name = checker.value(name);
            let value = checker.value(value);
            let exception = checker.handlers(exception);
            checker.emit(Action::Service {
                service: Service::SetEnvironment,
                operands: vec![Some(name?), Some(value?)],
                exception,
            });
        }
        Set::Attributes { target, changes } => {
            screen::set_attributes(&mut checker.emitter, &checker.screens, target, changes)?
        }
        Set::LastExceptionOff => checker.service(Service::ClearException, []),
    }
    Some(())
}

fn set_to(emitter: &mut Emitter, written: &ast::Expression, value: Expression) -> Option<()> {
    let category = emitter.category(&value);
    let is_address = category.is_none_or(|category| category.is_pointer() || category.is_number());
    if let ExpressionKind::AddressOf(record) = &written.value {
        let (_, area) = allocate::based_record(emitter, record)?;
        if !is_address {
            return emitter.fail(written.span, OperandMessage::NotAPointer { name: emitter.describe(&value) });
        }
        dump::set_address(emitter, area, value);
        return Some(());
    }
    if let ExpressionKind::LengthOf(item) = &written.value
        && let Some(target) = emitter.target(item).filter(|target| emitter.is_dynamic(target))
    {
        let length = emitter.require_number(value, written.span)?;
        emitter.store_dynamic(&target, None, Some(length));
        return Some(());
    }
    let target = emitter.target(written)?;
    let own = emitter.category_of(&target);
    if own.is_pointer() && !is_address {
        return emitter.fail(written.span, OperandMessage::NotAPointer { name: emitter.describe(&value) });
    }
    if !own.is_pointer() && !own.is_number() && category.is_some_and(|category| category.is_pointer()) {
        return emitter.fail(written.span, OperandMessage::NotAPointer { name: emitter.name_of(target.item) });
    }
    // Arithmetic on a pointer gives a number.
    if own.is_pointer() && matches!(value, Expression::Binary(..)) {
        emitter.emit_move(value, target);
    } else {
        moves::checked_move(emitter, value, vec![target]);
    }
    Some(())
}

fn set_truth(emitter: &mut Emitter, written: &ast::Expression, truth: bool) -> Option<()> {
    let ExpressionKind::Reference(reference) = &written.value else {
        return emitter.fail(written.span, StatementMessage::SetTruthOfNonCondition);
    };
    let select = |symbol: &Symbol| if let Symbol::Condition(name) = symbol { Some(name.clone()) } else { None };
    let name = emitter.resolve_as(&reference.name, "a level 88 name", select)?;
    let variable = emitter.identifier(name.variable, reference, written.span, true)?;
    let Some(value) = (if truth { Some(&name.values[0].0) } else { name.when_false.as_ref() }) else {
        return emitter
            .fail(written.span, StatementMessage::SetFalseWithoutPhrase { name: reference.name.to_string() });
    };
    if matches!(value, Literal::Repeated(bytes) if bytes == b" ") && emitter.category_of(&variable).is_number() {
        emitter.tolerate(written.span, StatementMessage::SetNumericToSpace { name: emitter.name_of(variable.item) });
    }
    emitter.emit_move(Expression::Literal(value.clone()), variable);
    Some(())
}

fn set_switch(emitter: &mut Emitter, written: &ast::Expression, is_on: bool) -> Option<()> {
    let meaning = emitter.optional(written.as_name(), |emitter, name| emitter.resolve_mnemonic(&name.name))?;
    let Some(Mnemonic::Switch(number)) = meaning else {
        return emitter.fail(written.span, StatementMessage::SetNonSwitch);
    };
    emitter.service(Service::SetSwitch, [number.into(), usize::from(is_on)].map(Expression::integer));
    Some(())
}

/// What follows UP BY or DOWN BY. GnuCOBOL takes text there too, for the integer that a MOVE makes of it.
fn step(emitter: &mut Emitter, written: &ast::Expression) -> Option<Expression> {
    let value = emitter.value(written)?;
    if emitter.category(&value) != Some(Category::Alphanumeric) {
        return emitter.require_number(value, written.span);
    }
    let integer = emitter.temporary(Elementary::integer(8, true));
    emitter.emit_move(value, integer.clone());
    Some(Expression::Data(integer))
}
