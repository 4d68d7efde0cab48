//! Level 88.

use std::rc::Rc;

use ferrocob_syntax::ast::Clause;

use super::hierarchy::Node;
use crate::checker::Checker;
use crate::message::DataMessage;
use crate::model::{ItemId, Literal};
use crate::name::{Symbol, Within};

#[derive(Debug)]
pub struct ConditionName {
    pub variable: ItemId,
    /// Single values and ranges. Never empty.
    pub values: Vec<(Literal, Option<Literal>)>,
    pub when_false: Option<Literal>,
}

impl Checker<'_> {
    pub(super) fn declare_condition_name(&mut self, node: &Node, variable: ItemId) {
        let condition = self.condition_values(node, variable);
        let symbol = condition.map_or(Symbol::Broken, |condition| Symbol::Condition(Rc::new(condition)));
        if let Some(name) = &node.entry.name {
            self.define(name, symbol, Some(Within::Item(variable)), self.facts[variable].is_global);
        }
    }

    fn condition_values(&mut self, node: &Node, variable: ItemId) -> Option<ConditionName> {
        let mut condition = ConditionName { variable, values: Vec::new(), when_false: None };
        for clause in &node.entry.clauses.list {
            match &clause.value {
                Clause::Value(ranges) => condition.values.extend(self.each(ranges, |this, range| {
                    Some((this.constant(&range.low)?, this.optional(range.high.as_ref(), Self::constant)?))
                })?),
                Clause::FalseValue(value) => condition.when_false = Some(self.constant(value)?),
                Clause::Unsupported => return None,
                _ => return self.fail(clause.span, DataMessage::ConditionNameWithOtherClause),
            }
        }
        if condition.values.is_empty() && !node.entry.clauses.is_damaged {
            self.error(node.entry.span(), DataMessage::ConditionNameWithoutValue);
        }
        (!condition.values.is_empty()).then_some(condition)
    }
}
