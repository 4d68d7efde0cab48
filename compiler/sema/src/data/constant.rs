//! Level 78 and CONSTANT entries.

use ferrocob_source::Feature;
use ferrocob_syntax::ast::Clause;

use crate::context::{Node, Within};
use crate::message::DataMessage;
use crate::model::ItemId;
use crate::name::Symbol;
use crate::operand::OperandChecker;

pub fn declare_constant(checker: &mut OperandChecker, node: &Node, parent: Option<ItemId>) {
    let entry = &node.entry;
    if node.level() == 78 {
        checker.uses(Feature::Constant78, entry.level.span);
    } else if node.level() != 1 {
        checker.error(entry.level.span, DataMessage::ConstantLevel);
    }
    let Some(name) = &entry.name else { return checker.error(entry.span(), DataMessage::ConstantWithoutName) };
    checker.is_in_constant = true;
    let literal = entry.clauses.list.iter().find_map(|clause| match &clause.value {
        Clause::Constant(value) => Some(checker.constant(value)),
        Clause::ConstantFrom(name) => Some(checker.directive_constant(name)),
        _ => None,
    });
    checker.is_in_constant = false;
    if literal.is_none() && !entry.clauses.is_damaged {
        checker.error(name.span, DataMessage::ConstantWithoutValue);
    }
    let symbol = literal.flatten().map_or(Symbol::Broken, Symbol::Constant);
    // Copybooks often give the same constant again.
    if let (Some(Symbol::Constant(known)), Symbol::Constant(new)) = (checker.peek(&name.clone().into()), &symbol)
        && known == new
    {
        return;
    }
    checker.define(name, symbol, parent.map(Within::Item), true);
}
