//! SEARCH and SEARCH ALL.

use ferrocob_source::Span;
use ferrocob_syntax::ast;

use crate::checker::Checker;
use crate::message::SearchMessage;
use crate::model::{Action, Condition, Expression, ItemId, Relation, Search, SearchAll, SearchKey};

impl Checker<'_> {
    pub(super) fn search(&mut self, search: &ast::Search) -> Option<()> {
        let table = self.searched_table(&search.table);
        let varying = self.optional(search.varying.as_ref(), Self::numeric_target);
        let at_end = self.block(search.at_end.as_deref().unwrap_or_default());
        let arms = self.each(&search.branches, |this, (terms, body)| {
            let condition = this.condition(terms);
            let body = this.block(body);
            Some((condition?, body))
        });
        let table = table?;
        let mut varying = varying?;
        let mut arms = arms?;
        let span = search.table.span;
        let indexes = &self.facts[table].indexes;
        let index = varying.take_if(|varying| indexes.contains(&varying.item)).map_or(indexes[0], |own| own.item);
        if !search.is_all {
            self.emit(Action::Search(Box::new(Search { table, index, varying, at_end, arms })));
            return Some(());
        }
        let (condition, found) = arms.pop()?;
        if !arms.is_empty() || search.varying.is_some() {
            return self.fail(span, SearchMessage::AllWithExtraPhrases);
        }
        if self.facts[table].keys.is_empty() {
            return self.fail(span, SearchMessage::AllWithoutKey { table: self.name_of(table) });
        }
        let mut keys = Vec::new();
        self.search_keys(table, condition, span, &mut keys)?;
        keys.sort_by_key(|(position, _)| *position);
        let keys = keys.into_iter().map(|(_, key)| key).collect();
        self.emit(Action::SearchAll(Box::new(SearchAll { table, index, keys, at_end, found })));
        Some(())
    }

    fn searched_table(&mut self, written: &ast::Expression) -> Option<ItemId> {
        match self.measured(written)? {
            Expression::Data(table) if !self.facts[table.item].indexes.is_empty() => Some(table.item),
            other => self.fail(written.span, SearchMessage::NotIndexed { operand: self.describe(&other) }),
        }
    }

    /// Gathers the comparisons of a WHEN phrase, each with the position of its key.
    fn search_keys(
        &mut self,
        table: ItemId,
        condition: Condition,
        span: Span,
        found: &mut Vec<(usize, SearchKey)>,
    ) -> Option<()> {
        let (left, right) = match condition {
            Condition::And(parts) => {
                return self.each(parts, |this, part| this.search_keys(table, part, span, found)).map(drop);
            }
            Condition::Relation(left, Relation::Equal, right) => (left, right),
            _ => return self.fail(span, SearchMessage::InvalidAllCondition),
        };
        let keys = &self.facts[table].keys;
        let position = |side: &Expression| match side {
            Expression::Data(reference) => keys.iter().position(|key| key.item == reference.item),
            _ => None,
        };
        let (position, key, value) = match (position(&left), position(&right)) {
            (Some(position), _) => (position, left, right),
            (None, Some(position)) => (position, right, left),
            (None, None) => {
                return self
                    .fail(span, SearchMessage::NotAKey { operand: self.describe(&left), table: self.name_of(table) });
            }
        };
        found.push((position, SearchKey { key, value, descending: keys[position].descending }));
        Some(())
    }
}
