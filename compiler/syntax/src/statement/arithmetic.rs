//! ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE.

use super::block::handlers;
use crate::ast::*;
use crate::expression::{expression, operand};
use crate::parser::{Rule, rule, seq};
use crate::rounding::rounding;

type Body = (ArithmeticForm, Vec<Receiver>, Option<Expression>);

rule! {
    fn receivers() -> Vec<Receiver> {
        seq((operand(), rounding().opt())).map(|(target, rounding)| Receiver { target, rounding }).some()
    }
}

fn statement(body: Rule<Body>, terminator: &'static str) -> Rule<StatementKind> {
    seq((body, handlers("ON? SIZE ERROR") << terminator)).map(|((form, receivers, remainder), size_error)| {
        StatementKind::Arithmetic(Arithmetic { form, receivers, remainder, size_error })
    })
}

fn corresponding(operator: Operator, preposition: &'static str) -> Rule<Body> {
    seq(("CORRESPONDING" >> operand(), preposition >> receivers()))
        .map(move |(source, receivers)| (ArithmeticForm::Corresponding { operator, source }, receivers, None))
}

/// `operands PREPOSITION receivers`, or `operands PREPOSITION operand GIVING receivers`.
fn with_preposition(operator: Operator, operands: Rule<Vec<Expression>>, preposition: &'static str) -> Rule<Body> {
    let giving = seq((operand().map(Some), "GIVING" >> receivers()));
    seq((operands << preposition, giving | receivers().map(|receivers| (None, receivers)))).map(
        move |(operands, (left, receivers))| {
            let form = match left {
                Some(left) => ArithmeticForm::Giving { left, operator, operands },
                None => ArithmeticForm::Update { operator, operands },
            };
            (form, receivers, None)
        },
    )
}

pub(super) fn add() -> Rule<StatementKind> {
    let giving = seq((operand(), operand().many(), ("TO" >> operand().some()).or_default(), "GIVING" >> receivers()))
        .map(|(left, mut operands, more, receivers)| {
            operands.extend(more);
            (ArithmeticForm::Giving { left, operator: Operator::Add, operands }, receivers, None)
        });
    let update = with_preposition(Operator::Add, operand().some(), "TO");
    statement(corresponding(Operator::Add, "TO") | giving | update, "END-ADD?")
}

pub(super) fn subtract() -> Rule<StatementKind> {
    let plain = with_preposition(Operator::Subtract, operand().some(), "FROM");
    statement(corresponding(Operator::Subtract, "FROM") | plain, "END-SUBTRACT?")
}

pub(super) fn multiply() -> Rule<StatementKind> {
    statement(with_preposition(Operator::Multiply, operand().map(|factor| vec![factor]), "BY"), "END-MULTIPLY?")
}

pub(super) fn divide() -> Rule<StatementKind> {
    let into = with_preposition(Operator::Divide, operand().map(|divisor| vec![divisor]), "INTO");
    let by = seq((operand(), "BY" >> operand(), "GIVING" >> receivers())).map(|(left, divisor, receivers)| {
        (ArithmeticForm::Giving { left, operator: Operator::Divide, operands: vec![divisor] }, receivers, None)
    });
    let body = seq((into | by, ("REMAINDER" >> operand()).opt()))
        .map(|((form, receivers, _), remainder)| (form, receivers, remainder));
    statement(body, "END-DIVIDE?")
}

pub(super) fn compute() -> Rule<StatementKind> {
    let body = seq((receivers(), "=|EQUAL TO?" >> expression()));
    statement(body.map(|(receivers, value)| (ArithmeticForm::Compute(value), receivers, None)), "END-COMPUTE?")
}
