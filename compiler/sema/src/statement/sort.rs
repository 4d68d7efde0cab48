//! SORT and MERGE.

use ferrocob_syntax::ast::{self, SortData};

use super::checker::StatementChecker;
use super::{file, perform};
use crate::context::{Checking, Facts, Section, Within};
use crate::emitter::Emitting;
use crate::message::SortMessage;
use crate::model::{Action, Expression, FileId, Item, ItemId, Reference, Sort, SortEnd, SortKey};
use crate::name::{Resolver, Symbol};
use crate::operand::OperandChecker;
use crate::{debugging, environment};

pub fn sort(checker: &mut StatementChecker, sort: &ast::Sort) -> Option<()> {
    let span = sort.target.span;
    let mut collation =
        match checker.optional(sort.alphabet.as_ref(), |checker, name| environment::resolve_alphabet(checker, name))? {
            Some(alphabet) => alphabet.collation(),
            None => checker.program().collation.clone(),
        };
    let is_file = |name: &&ast::QualifiedName| matches!(checker.peek(name), Some(Symbol::File(_)));
    let Some(name) = sort.target.as_name().filter(is_file) else {
        let (table, keys) = sorted_table(checker, sort)?;
        checker.emit(Action::SortTable { table, keys, collation });
        return Some(());
    };
    let file = file::file_of_kind(checker, &name.name, true)?;
    if let Some(own) = checker.unit.files[file].collation.clone().filter(|_| sort.alphabet.is_none()) {
        collation = Some(own);
    }
    let mut keys = Vec::new();
    for key in &sort.keys {
        let items = checker.each(&key.names, |checker, name| sort_key(checker, file, name))?;
        keys.extend(items.into_iter().map(|item| SortKey { item, descending: key.is_descending }));
    }
    let verb = checker.origin;
    if keys.is_empty() {
        return checker.fail(span, SortMessage::FileWithoutKey { verb });
    }
    let (Some(input), Some(output)) = (&sort.input, &sort.output) else {
        return checker.fail(span, SortMessage::MissingInputOrOutput { verb });
    };
    if sort.is_merge && !matches!(input, SortData::Files(files) if files.len() > 1) {
        return checker.fail(span, SortMessage::MergeNeedsTwoFiles);
    }
    let input = sort_end(checker, input, "INPUT");
    let output = sort_end(checker, output, "OUTPUT");
    if let Some(&Symbol::Item(declared)) = checker.peek(&ast::Name::new("SORT-RETURN", span).into()) {
        checker.program_mut().sort_return = Some(declared);
    }
    checker.emit(Action::Sort(Box::new(Sort { file, keys, collation, input: input?, output: output? })));
    Some(())
}

/// A key may be named in the record of another file, and is then at the same place in the sort file's.
fn sort_key(resolver: &mut Resolver, file: FileId, name: &ast::QualifiedName) -> Option<ItemId> {
    let key = resolver.resolve_item_in(name, Within::File(file))?;
    let item = resolver.item(key);
    let described = &resolver.unit.files[file];
    if item.area == described.area
        || resolver.facts[key].section != Section::File
        || item.offset + item.length > described.greatest_length
    {
        return environment::key_part(resolver, file, name);
    }
    let copy = Item { area: described.area, parent: None, ..item.clone() };
    let copy = resolver.unit.items.alloc(copy);
    resolver.facts.insert(copy, Facts::default());
    Some(copy)
}

fn sort_end(checker: &mut StatementChecker, written: &SortData, side: &str) -> Option<SortEnd> {
    match written {
        SortData::Files(files) => {
            checker.each(files, |checker, name| file::file_of_kind(checker, name, false)).map(SortEnd::Files)
        }
        SortData::Procedure(range)
            if debugging::is_monitoring(checker)
                || checker.procedures.list.iter().any(|procedure| procedure.segment > 0) =>
        {
            let range = perform::procedure_range(checker, range)?;
            let how = format!("{} {side}", checker.origin);
            let statements = checker.collect(|checker| perform::emit_perform(checker, range, &how));
            Some(SortEnd::Procedure(checker.hidden_paragraph(statements)))
        }
        SortData::Procedure(range) => perform::procedure_range(checker, range).map(SortEnd::Procedure),
    }
}

fn sorted_table(checker: &mut OperandChecker, sort: &ast::Sort) -> Option<(Reference, Vec<SortKey>)> {
    let span = sort.target.span;
    let mut table = match checker.measured(&sort.target)? {
        Expression::Data(table) if checker.item(table.item).occurs.is_some() && !sort.is_merge => table,
        _ => return checker.fail(span, SortMessage::NotFileOrTable),
    };
    if sort.input.is_some() || sort.output.is_some() {
        return checker.fail(span, SortMessage::TableWithInputOrOutput);
    }
    table.subscripts.truncate(checker.tables(table.item).len() - 1);
    let mut keys = Vec::new();
    let within = Within::Item(table.item);
    for key in &sort.keys {
        let mut items = checker.each(&key.names, |checker, name| match checker.resolve_item_in(name, within)? {
            item if checker.containers(Some(Within::Item(item))).any(|container| container == within) => Some(item),
            _ => checker.fail(name.span(), SortMessage::KeyOutsideTable { name: name.to_string() }),
        })?;
        if items.is_empty() {
            items.push(table.item);
        }
        keys.extend(items.into_iter().map(|item| SortKey { item, descending: key.is_descending }));
    }
    if keys.is_empty() {
        keys = checker.facts[table.item].keys.clone();
    }
    if keys.is_empty() {
        return checker.fail(span, SortMessage::TableWithoutKey);
    }
    Some((table, keys))
}
