//! SEARCH and SEARCH ALL.

use ferrocob_source::Span;
use ferrocob_syntax::ast;

use super::checker::StatementChecker;
use crate::context::{Checking, Context};
use crate::message::SearchMessage;
use crate::model::{Action, Condition, Expression, ItemId, Relation, Search, SearchAll, SearchKey};
use crate::operand::{self, OperandChecker};

pub fn search(checker: &mut StatementChecker, search: &ast::Search) -> Option<()> {
    let table = searched_table(checker, &search.table);
    let varying = checker.optional(search.varying.as_ref(), |checker, written| checker.numeric_target(written));
    let at_end = checker.block(search.at_end.as_deref().unwrap_or_default());
    let arms = checker.each(&search.branches, |checker, (terms, body)| {
        let condition = operand::condition(checker, terms);
        let body = checker.block(body);
        Some((condition?, body))
    });
    let table = table?;
    let mut varying = varying?;
    let mut arms = arms?;
    let span = search.table.span;
    let indexes = &checker.facts[table].indexes;
    let index = varying.take_if(|varying| indexes.contains(&varying.item)).map_or(indexes[0], |own| own.item);
    if !search.is_all {
        checker.emit(Action::Search(Box::new(Search { table, index, varying, at_end, arms })));
        return Some(());
    }
    let (condition, found) = arms.pop()?;
    if !arms.is_empty() || search.varying.is_some() {
        return checker.fail(span, SearchMessage::AllWithExtraPhrases);
    }
    if checker.facts[table].keys.is_empty() {
        return checker.fail(span, SearchMessage::AllWithoutKey { table: checker.name_of(table) });
    }
    let mut keys = Vec::new();
    search_keys(checker, table, condition, span, &mut keys)?;
    keys.sort_by_key(|(position, _)| *position);
    let keys = keys.into_iter().map(|(_, key)| key).collect();
    checker.emit(Action::SearchAll(Box::new(SearchAll { table, index, keys, at_end, found })));
    Some(())
}

fn searched_table(checker: &mut OperandChecker, written: &ast::Expression) -> Option<ItemId> {
    match checker.measured(written)? {
        Expression::Data(table) if !checker.facts[table.item].indexes.is_empty() => Some(table.item),
        other => checker.fail(written.span, SearchMessage::NotIndexed { operand: checker.describe(&other) }),
    }
}

/// Gathers the comparisons of a WHEN phrase, each with the position of its key.
fn search_keys(
    context: &mut Context,
    table: ItemId,
    condition: Condition,
    span: Span,
    found: &mut Vec<(usize, SearchKey)>,
) -> Option<()> {
    let (left, right) = match condition {
        Condition::And(parts) => {
            return context.each(parts, |context, part| search_keys(context, table, part, span, found)).map(drop);
        }
        Condition::Relation(left, Relation::Equal, right) => (left, right),
        _ => return context.fail(span, SearchMessage::InvalidAllCondition),
    };
    let keys = &context.facts[table].keys;
    let position = |side: &Expression| match side {
        Expression::Data(reference) => keys.iter().position(|key| key.item == reference.item),
        _ => None,
    };
    let (position, key, value) = match (position(&left), position(&right)) {
        (Some(position), _) => (position, left, right),
        (None, Some(position)) => (position, right, left),
        (None, None) => {
            return context.fail(
                span,
                SearchMessage::NotAKey { operand: context.describe(&left), table: context.name_of(table) },
            );
        }
    };
    found.push((position, SearchKey { key, value, descending: keys[position].descending }));
    Some(())
}
