//! The operands of the clauses of a report.

use ferrocob_syntax::ast;

use super::parts::Report;
use crate::context::Within;
use crate::message::ReportMessage;
use crate::model::{Expression, Reference};
use crate::operand::OperandChecker;

pub fn control_level(
    checker: &mut OperandChecker,
    report: &Report,
    written: Option<&ast::Expression>,
) -> Option<usize> {
    let Some(written) = written else { return Some(0) };
    let item = checker.target(written)?.item;
    match report.controls.iter().position(|control| control.item.item == item) {
        Some(position) => Some(position + 1),
        None => checker.fail(written.span, ReportMessage::NotAControl { name: checker.name_of(item) }),
    }
}

/// Within a report, its own counters and items need no qualification.
pub fn value_in(checker: &mut OperandChecker, report: &Report, written: &ast::Expression) -> Option<Expression> {
    match written.as_name().filter(|name| checker.candidates(name).len() > 1) {
        Some(name) => {
            Some(Reference::to(checker.resolve_item_in(name, Within::Item(report.anchor))?, written.span).value())
        }
        None => checker.value(written),
    }
}
