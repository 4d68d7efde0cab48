//! Level 88.

use std::rc::Rc;

use ferrocob_syntax::ast::Clause;

use crate::context::{Checking, Node, Within};
use crate::message::DataMessage;
use crate::model::ItemId;
use crate::name::{ConditionName, Symbol};
use crate::operand::OperandChecker;

pub fn declare_condition_name(checker: &mut OperandChecker, node: &Node, variable: ItemId) {
    let condition = condition_values(checker, node, variable);
    let symbol = condition.map_or(Symbol::Broken, |condition| Symbol::Condition(Rc::new(condition)));
    if let Some(name) = &node.entry.name {
        let is_global = checker.facts[variable].is_global;
        checker.define(name, symbol, Some(Within::Item(variable)), is_global);
    }
}

fn condition_values(checker: &mut OperandChecker, node: &Node, variable: ItemId) -> Option<ConditionName> {
    let mut condition = ConditionName { variable, values: Vec::new(), when_false: None };
    for clause in &node.entry.clauses.list {
        match &clause.value {
            Clause::Value(ranges) => condition.values.extend(checker.each(ranges, |checker, range| {
                Some((checker.constant(&range.low)?, checker.optional(range.high.as_ref(), OperandChecker::constant)?))
            })?),
            Clause::FalseValue(value) => condition.when_false = Some(checker.constant(value)?),
            Clause::Unsupported => return None,
            _ => return checker.fail(clause.span, DataMessage::ConditionNameWithOtherClause),
        }
    }
    if condition.values.is_empty() && !node.entry.clauses.is_damaged {
        checker.error(node.entry.span(), DataMessage::ConditionNameWithoutValue);
    }
    (!condition.values.is_empty()).then_some(condition)
}
