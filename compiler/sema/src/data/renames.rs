//! Level 66.

use ferrocob_source::Feature;
use ferrocob_syntax::ast::{self, Clause};
use ferrocob_values::Format;

use super::Facts;
use super::hierarchy::Node;
use crate::checker::Checker;
use crate::message::DataMessage;
use crate::model::{Category, Item, ItemId};
use crate::name::{Symbol, Within};

impl Checker<'_> {
    pub(super) fn declare_renames(&mut self, node: &Node, record: ItemId) {
        let Some(name) = &node.entry.name else {
            return self.error(node.entry.span(), DataMessage::RenamesWithoutName);
        };
        let Facts { section, is_global, .. } = self.facts[record];
        let within = Some(Within::Item(record));
        let Some(renamed) = self.renamed_bytes(node, record) else {
            return self.define(name, Symbol::Broken, within, is_global);
        };
        let own = Item { name: Some(name.word.written.to_string()), span: name.span, ..renamed };
        let id = self.unit.items.alloc(Item { parent: None, redefines: true, values: Vec::new(), ..own });
        self.facts.insert(id, Facts { level: 66, section, within, is_global, ..Facts::default() });
        self.define(name, Symbol::Item(id), within, is_global);
        for child in &node.children {
            match child.level() {
                88 => self.declare_condition_name(child, id),
                _ => self.declare_constant(child, Some(id)),
            }
        }
    }

    fn renamed_bytes(&mut self, node: &Node, record: ItemId) -> Option<Item> {
        let clauses = &node.entry.clauses;
        let [ast::Spanned { value: Clause::Renames { first, last }, span }] = &clauses.list[..] else {
            let message = DataMessage::Level66WithOtherClause;
            return if clauses.is_damaged { None } else { self.fail(node.entry.span(), message) };
        };
        let first = self.renamed(first, record);
        let last = self.optional(last.as_ref(), |this, last| this.renamed(last, record));
        let first = self.item(first?).clone();
        let last = last?;
        let Some(last) = last.map(|last| self.item(last)) else { return Some(first) };
        let end = last.offset + last.length;
        if last.offset < first.offset || end <= first.offset + first.length {
            return self.fail(*span, DataMessage::RenamesRangeBackward);
        }
        let length = end - first.offset;
        let mut inside = vec![record];
        while let Some(id) = inside.pop() {
            let item = self.item(id);
            if item.category.is_pointer() && (first.offset..end).contains(&item.offset) {
                return self.fail(*span, DataMessage::RenamesPointer { name: self.name_of(id) });
            }
            inside.extend(&item.children);
        }
        Some(Item { length, format: Format::Group, category: Category::Group, children: Vec::new(), ..first })
    }

    fn renamed(&mut self, written: &ast::Expression, record: ItemId) -> Option<ItemId> {
        let Some(name) = written.as_name() else { return self.fail(written.span, DataMessage::RenamesNotAName) };
        let item = self.resolve_item_in(name, Within::Item(record))?;
        if !self.containers(Some(Within::Item(item))).any(|within| within == Within::Item(record)) {
            return self.fail(written.span, DataMessage::RenamesOtherRecord { name: name.to_string() });
        }
        if !self.tables(item).is_empty() || self.facts[item].is_variable {
            return self.fail(written.span, DataMessage::RenamesTable { name: name.to_string() });
        }
        if matches!(self.facts[item].level, 1 | 66 | 77) {
            self.uses(Feature::RenamesUncommonLevels, written.span);
        }
        Some(item)
    }
}
