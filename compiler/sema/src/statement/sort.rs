//! SORT and MERGE.

use ferrocob_syntax::ast::{self, SortData};

use crate::checker::Checker;
use crate::data::{Facts, Section};
use crate::message::SortMessage;
use crate::model::{Action, Expression, FileId, Item, ItemId, Reference, Sort, SortEnd, SortKey};
use crate::name::{Symbol, Within};

impl Checker<'_> {
    pub(super) fn sort(&mut self, sort: &ast::Sort) -> Option<()> {
        let span = sort.target.span;
        let mut collation = match self.optional(sort.alphabet.as_ref(), Self::resolve_alphabet)? {
            Some(alphabet) => alphabet.collation(),
            None => self.program().collation.clone(),
        };
        let is_file = |name: &&ast::QualifiedName| matches!(self.peek(name), Some(Symbol::File(_)));
        let Some(name) = sort.target.as_name().filter(is_file) else {
            let (table, keys) = self.sorted_table(sort)?;
            self.emit(Action::SortTable { table, keys, collation });
            return Some(());
        };
        let file = self.file_of_kind(&name.name, true)?;
        if let Some(own) = self.unit.files[file].collation.clone().filter(|_| sort.alphabet.is_none()) {
            collation = Some(own);
        }
        let mut keys = Vec::new();
        for key in &sort.keys {
            let items = self.each(&key.names, |this, name| this.sort_key(file, name))?;
            keys.extend(items.into_iter().map(|item| SortKey { item, descending: key.is_descending }));
        }
        let verb = self.body.origin;
        if keys.is_empty() {
            return self.fail(span, SortMessage::FileWithoutKey { verb });
        }
        let (Some(input), Some(output)) = (&sort.input, &sort.output) else {
            return self.fail(span, SortMessage::MissingInputOrOutput { verb });
        };
        if sort.is_merge && !matches!(input, SortData::Files(files) if files.len() > 1) {
            return self.fail(span, SortMessage::MergeNeedsTwoFiles);
        }
        let input = self.sort_end(input, "INPUT");
        let output = self.sort_end(output, "OUTPUT");
        if let Some(&Symbol::Item(declared)) = self.peek(&ast::Name::new("SORT-RETURN", span).into()) {
            self.program_mut().sort_return = Some(declared);
        }
        self.emit(Action::Sort(Box::new(Sort { file, keys, collation, input: input?, output: output? })));
        Some(())
    }

    /// A key may be named in the record of another file, and is then at the same place in the sort file's.
    fn sort_key(&mut self, file: FileId, name: &ast::QualifiedName) -> Option<ItemId> {
        let key = self.resolve_item_in(name, Within::File(file))?;
        let item = self.item(key);
        let described = &self.unit.files[file];
        if item.area == described.area
            || self.facts[key].section != Section::File
            || item.offset + item.length > described.greatest_length
        {
            return self.key_part(file, name);
        }
        let copy = self.unit.items.alloc(Item { area: described.area, parent: None, ..item.clone() });
        self.facts.insert(copy, Facts::default());
        Some(copy)
    }

    fn sort_end(&mut self, written: &SortData, side: &str) -> Option<SortEnd> {
        match written {
            SortData::Files(files) => self.each(files, |this, name| this.file_of_kind(name, false)).map(SortEnd::Files),
            SortData::Procedure(range)
                if self.is_monitoring() || self.body.procedures.list.iter().any(|procedure| procedure.segment > 0) =>
            {
                let range = self.procedure_range(range)?;
                let how = format!("{} {side}", self.body.origin);
                let statements = self.collect(|this| this.emit_perform(range, &how));
                Some(SortEnd::Procedure(self.hidden_paragraph(statements)))
            }
            SortData::Procedure(range) => self.procedure_range(range).map(SortEnd::Procedure),
        }
    }

    fn sorted_table(&mut self, sort: &ast::Sort) -> Option<(Reference, Vec<SortKey>)> {
        let span = sort.target.span;
        let mut table = match self.measured(&sort.target)? {
            Expression::Data(table) if self.item(table.item).occurs.is_some() && !sort.is_merge => table,
            _ => return self.fail(span, SortMessage::NotFileOrTable),
        };
        if sort.input.is_some() || sort.output.is_some() {
            return self.fail(span, SortMessage::TableWithInputOrOutput);
        }
        table.subscripts.truncate(self.tables(table.item).len() - 1);
        let mut keys = Vec::new();
        let within = Within::Item(table.item);
        for key in &sort.keys {
            let mut items = self.each(&key.names, |this, name| match this.resolve_item_in(name, within)? {
                item if this.containers(Some(Within::Item(item))).any(|container| container == within) => Some(item),
                _ => this.fail(name.span(), SortMessage::KeyOutsideTable { name: name.to_string() }),
            })?;
            if items.is_empty() {
                items.push(table.item);
            }
            keys.extend(items.into_iter().map(|item| SortKey { item, descending: key.is_descending }));
        }
        if keys.is_empty() {
            keys = self.facts[table.item].keys.clone();
        }
        if keys.is_empty() {
            return self.fail(span, SortMessage::TableWithoutKey);
        }
        Some((table, keys))
    }
}
