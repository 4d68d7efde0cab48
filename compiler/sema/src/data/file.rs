//! FD and SD entries.

use std::rc::Rc;

use ferrocob_source::{Feature, Span};
use ferrocob_syntax::ast::{self, FileClause, Name};

use super::{Elementary, Section};
use crate::checker::Checker;
use crate::message::FileMessage;
use crate::model::{FileId, ItemId, Linage, Occurs, Organization, Residence};
use crate::name::{Symbol, Within};

const LONGEST_RECORD: usize = 64 << 20;

impl Checker<'_> {
    /// Declares the records of a file.
    pub(super) fn file_records(&mut self, description: &mut ast::FileDescription) -> Option<FileId> {
        let entries = std::mem::take(&mut description.entries);
        let name = &description.name;
        let Some(file) = self.resolve_file(name).filter(|&file| self.unit.files[file].owner == self.scope.program)
        else {
            self.records(entries, Section::Working, None);
            return None;
        };
        let clauses = || description.clauses.list.iter().map(|clause| &clause.value);
        let is_global = clauses().any(|clause| matches!(clause, FileClause::Global));
        for definition in self.scope.names.get_mut(name.text()).into_iter().flatten() {
            definition.is_global |= is_global;
        }
        if description.is_sort {
            self.unit.files[file].organization = Organization::Sort;
        }
        // The area starts as spaces, whatever its records are.
        let area = self.unit.files[file].area;
        if self.unit.areas[area].records.is_empty() {
            self.synthetic_record(Some(&name.word.written), Elementary::text(1), area, name.span);
        }
        for clause in clauses() {
            match clause {
                FileClause::External(literal) => {
                    let shared = self.shared_name(literal.as_ref(), name.text());
                    self.unit.areas[area].residence = Residence::External(format!("{shared}_Record"));
                    self.unit.files[file].external = Some(shared);
                }
                FileClause::Linage(_) => {
                    let kind = Elementary::integer(4, false);
                    let counter =
                        self.synthetic(Some("LINAGE-COUNTER"), kind, Residence::LinageCounter(file), name.span);
                    let within = Some(Within::File(file));
                    self.define(&Name::new("LINAGE-COUNTER", name.span), Symbol::Item(counter), within, is_global);
                }
                _ => {}
            }
        }
        self.records(entries, Section::File, Some((file, is_global)));
        Some(file)
    }

    pub fn records_of(&self, file: FileId) -> Vec<ItemId> {
        let records = self.unit.areas[self.unit.files[file].area].records.iter().copied();
        records.filter(|&record| self.facts[record].within == Some(Within::File(file))).collect()
    }

    pub(super) fn finish_file_description(&mut self, file: FileId, description: &ast::FileDescription) {
        let mut least = None;
        let mut most = None;

        let mut is_sound = !description.clauses.is_damaged;
        self.refuse_repeats(&description.clauses.list, |clause| {
            matches!(clause, FileClause::Comment | FileClause::FileId(_))
        });
        for clause in &description.clauses.list {
            if let FileClause::Record { least: from, most: to, .. } = &clause.value {
                least = from.as_ref().and_then(|from| self.count(from));
                most = to.as_ref().and_then(|to| self.count(to));
                if least.zip(most).is_some_and(|(least, most)| least >= most && least > 0)
                    && !matches!(clause.value, FileClause::Record { is_varying: false, .. })
                {
                    self.tolerate(clause.span, FileMessage::ReversedRecordSizes);
                }
            }
            is_sound &= !matches!(clause.value, FileClause::Reports(_));
            is_sound &= self.file_clause(file, &clause.value, clause.span).is_some();
        }
        self.record_sizes(file, least, most);
        if self.unit.files[file].greatest_length > LONGEST_RECORD {
            self.error(description.name.span, FileMessage::RecordTooLong { limit: LONGEST_RECORD });
        }
        let parts: Vec<ItemId> = self.unit.files[file].keys.iter().flat_map(|key| key.parts.clone()).collect();
        for part in parts {
            let end = self.item(part).offset + self.item(part).length;
            if let Some(least) = least.filter(|&least| (1..end).contains(&least)) {
                self.tolerate(self.item(part).span, FileMessage::KeyPastShortestRecord { end, least });
            }
        }
        if self.records_of(file).is_empty() && self.unit.files[file].greatest_length == 0 && is_sound {
            self.error(description.name.span, FileMessage::NoRecord { name: description.name.to_string() });
        }
    }

    /// Records of different sizes make a file of variable length, whatever its clauses say.
    fn record_sizes(&mut self, file: FileId, least: Option<usize>, most: Option<usize>) {
        let records = self.records_of(file);
        let shortest = records.iter().map(|&record| self.least_length(record)).min();
        let longest = records.iter().map(|&record| self.extent(record)).max();
        let has_trailing_table = records.iter().any(|&record| self.ends_in_variable_table(record));
        let are_alike = records.iter().all(|&record| Some(self.extent(record)) == longest.max(most));
        for record in records {
            let is_short = least.is_some_and(|least| self.extent(record) < least);
            if is_short || most.is_some_and(|most| most > 0 && self.extent(record) > most) {
                self.uses(Feature::RecordsMismatchRecordClause, self.item(record).span);
            }
        }
        let described = &mut self.unit.files[file];
        described.greatest_length = longest.max(most).unwrap_or(0).max(described.greatest_length);
        described.least_length = [shortest, least.filter(|&least| least > 0)]
            .into_iter()
            .flatten()
            .min()
            .unwrap_or(described.greatest_length);
        if described.organization == Organization::Sequential && described.linage.is_none() {
            let is_stated = least.is_some_and(|least| (1..described.greatest_length).contains(&least));
            described.has_earlier_layout = are_alike && !has_trailing_table && !is_stated && shortest < longest;
        }
        if described.organization == Organization::LineSequential && described.depending.is_some() {
            described.least_length = least.unwrap_or(0);
        }
        let area = &mut self.unit.areas[described.area];
        area.length = area.length.max(described.greatest_length);
        self.unit.items[area.records[0]].length = area.length;
    }

    /// The extent of an item with every variable table at its smallest.
    fn least_length(&self, id: ItemId) -> usize {
        let item = self.item(id);
        let spare = |&child: &ItemId| self.extent(child) - self.least_length(child);
        // A table may be in a redefinition, whose bytes are there anyway unless it ends the group.
        let counts = |child: &&ItemId| !self.item(**child).redefines || item.children.last() == Some(child);
        let one =
            item.length.saturating_sub(item.children.iter().filter(counts).map(spare).fold(0, usize::saturating_add));
        let count = |occurs: &Occurs| {
            if occurs.depending.is_some() { occurs.least.min(occurs.greatest) } else { occurs.greatest }
        };
        one.saturating_mul(item.occurs.as_ref().map_or(1, count))
    }

    fn ends_in_variable_table(&self, record: ItemId) -> bool {
        let last_child = |&item: &ItemId| self.item(item).children.last().copied();
        let varies = |occurs: &Occurs| occurs.depending.is_some() && occurs.least < occurs.greatest;
        std::iter::successors(Some(record), last_child).any(|item| self.item(item).occurs.as_ref().is_some_and(varies))
    }

    fn file_clause(&mut self, file: FileId, clause: &FileClause, span: Span) -> Option<()> {
        let is_sequential =
            matches!(self.unit.files[file].organization, Organization::Sequential | Organization::LineSequential);
        match clause {
            FileClause::Record { depending: Some(name), .. } => {
                let reference = self.plain_reference(name)?;
                if !self.item(reference.item).category.is_number() {
                    return self.fail(name.span(), FileMessage::RecordSizeNotInteger { name: name.to_string() });
                }
                if self.item(reference.item).area == self.unit.files[file].area {
                    self.tolerate(name.span(), FileMessage::RecordSizeInRecord { name: name.to_string() });
                }
                self.unit.files[file].depending = Some(reference);
            }
            FileClause::FileId(name) => self.unit.files[file].assign = self.assigned_name(name)?,
            FileClause::RecordingMode(ast::RecordingMode::Undefined)
                if self.unit.files[file].organization != Organization::Sequential =>
            {
                return self.fail(span, FileMessage::RecordingModeNotSequential);
            }
            FileClause::Linage(_) if !is_sequential => {
                return self.fail(span, FileMessage::LinageNotSequential);
            }
            FileClause::Linage(linage) => {
                let lines = self.integer(&linage.lines)?;
                let [footing, top, bottom] = [&linage.footing, &linage.top, &linage.bottom]
                    .map(|part| self.optional(part.as_ref(), Self::integer));
                self.unit.files[file].linage = Some(Linage { lines, footing: footing?, top: top?, bottom: bottom? });
            }
            FileClause::CodeSet { .. } if self.is_keyed(file) => {
                return self.fail(span, FileMessage::CodeSetNotSequential);
            }
            FileClause::CodeSet { alphabet, items } => {
                self.unit.files[file].coded_items = self.each(items, |this, item| this.key_part(file, item))?;
                let alphabet = self.resolve_alphabet(alphabet)?;
                self.unit.files[file].code_set = alphabet.collation().map(|_| Rc::new(alphabet.characters()));
            }
            FileClause::Record { .. }
            | FileClause::External(_)
            | FileClause::Global
            | FileClause::Reports(_)
            | FileClause::RecordingMode(_)
            | FileClause::DataRecords(_)
            | FileClause::Comment => {}
        }
        Some(())
    }
}
