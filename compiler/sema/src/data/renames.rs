//! Level 66.

use ferrocob_source::Feature;
use ferrocob_syntax::ast::{self, Clause};
use ferrocob_values::Format;

use super::{condition_name, constant};
use crate::context::{Checking, Facts, Node, Within};
use crate::message::DataMessage;
use crate::model::{Category, Item, ItemId};
use crate::name::{Resolver, Symbol};
use crate::operand::OperandChecker;

pub fn declare_renames(checker: &mut OperandChecker, node: &Node, record: ItemId) {
    let Some(name) = &node.entry.name else {
        return checker.error(node.entry.span(), DataMessage::RenamesWithoutName);
    };
    let Facts { section, is_global, .. } = checker.facts[record];
    let within = Some(Within::Item(record));
    let Some(renamed) = renamed_bytes(checker, node, record) else {
        return checker.define(name, Symbol::Broken, within, is_global);
    };
    let own = Item { name: Some(name.word.written.to_string()), span: name.span, ..renamed };
    let id = checker.unit.items.alloc(Item { parent: None, redefines: true, values: Vec::new(), ..own });
    checker.facts.insert(id, Facts { level: 66, section, within, is_global, ..Facts::default() });
    checker.define(name, Symbol::Item(id), within, is_global);
    for child in &node.children {
        match child.level() {
            88 => condition_name::declare_condition_name(checker, child, id),
            _ => constant::declare_constant(checker, child, Some(id)),
        }
    }
}

fn renamed_bytes(resolver: &mut Resolver, node: &Node, record: ItemId) -> Option<Item> {
    let clauses = &node.entry.clauses;
    let [ast::Spanned { value: Clause::Renames { first, last }, span }] = &clauses.list[..] else {
        let message = DataMessage::Level66WithOtherClause;
        return if clauses.is_damaged { None } else { resolver.fail(node.entry.span(), message) };
    };
    let first = renamed(resolver, first, record);
    let last = resolver.optional(last.as_ref(), |resolver, last| renamed(resolver, last, record));
    let first = resolver.item(first?).clone();
    let last = last?;
    let Some(last) = last.map(|last| resolver.item(last)) else { return Some(first) };
    let end = last.offset + last.length;
    if last.offset < first.offset || end <= first.offset + first.length {
        return resolver.fail(*span, DataMessage::RenamesRangeBackward);
    }
    let length = end - first.offset;
    let mut inside = vec![record];
    while let Some(id) = inside.pop() {
        let item = resolver.item(id);
        if item.category.is_pointer() && (first.offset..end).contains(&item.offset) {
            return resolver.fail(*span, DataMessage::RenamesPointer { name: resolver.name_of(id) });
        }
        inside.extend(&item.children);
    }
    Some(Item { length, format: Format::Group, category: Category::Group, children: Vec::new(), ..first })
}

fn renamed(resolver: &mut Resolver, written: &ast::Expression, record: ItemId) -> Option<ItemId> {
    let Some(name) = written.as_name() else { return resolver.fail(written.span, DataMessage::RenamesNotAName) };
    let item = resolver.resolve_item_in(name, Within::Item(record))?;
    if !resolver.containers(Some(Within::Item(item))).any(|within| within == Within::Item(record)) {
        return resolver.fail(written.span, DataMessage::RenamesOtherRecord { name: name.to_string() });
    }
    if !resolver.tables(item).is_empty() || resolver.facts[item].is_variable {
        return resolver.fail(written.span, DataMessage::RenamesTable { name: name.to_string() });
    }
    if matches!(resolver.facts[item].level, 1 | 66 | 77) {
        resolver.uses(Feature::RenamesUncommonLevels, written.span);
    }
    Some(item)
}
