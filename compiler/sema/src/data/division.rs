//! The sections of the DATA DIVISION, in the order in which their names come to be known.

use ferrocob_syntax::ast;

use super::Section;
use crate::checker::Checker;
use crate::environment::Selected;
use crate::message::FileMessage;
use crate::model::ItemId;

impl Checker<'_> {
    pub fn data_division(&mut self, mut data: ast::DataDivision, selected: Vec<Selected>) {
        let first_item = self.unit.items.len();
        let described: Vec<_> = data.files.iter_mut().map(|description| self.file_records(description)).collect();
        self.records(data.working_storage, Section::Working, None);
        self.records(data.local_storage, Section::Local, None);
        self.records(data.linkage, Section::Linkage, None);
        let files = described.iter().zip(&data.files).filter_map(|(file, description)| Some(((*file)?, description)));
        self.report_section(data.reports, &files.collect::<Vec<_>>());
        self.screen_section(data.screens);

        // These clauses may name items that come later.
        let items: Vec<ItemId> = self.unit.items.iter().skip(first_item).map(|(id, _)| id).collect();
        items.into_iter().for_each(|item| self.finish_table(item));
        selected.iter().for_each(|selected| {
            self.in_context(selected.select.name.span, "SELECT", |this| this.finish_file(selected))
        });
        for (position, (description, file)) in data.files.iter().zip(&described).enumerate() {
            if let Some(file) = file {
                if described.iter().take(position).any(|earlier| *earlier == Some(*file)) {
                    self.error(
                        description.name.span,
                        FileMessage::DescribedTwice { name: description.name.to_string() },
                    );
                }
                self.in_context(description.name.span, "entry", |this| {
                    this.finish_file_description(*file, description)
                });
                selected
                    .iter()
                    .filter(|selected| selected.file == *file)
                    .for_each(|selected| self.check_delimiter(selected));
            }
        }
        for Selected { select, .. } in selected.iter().filter(|selected| !described.contains(&Some(selected.file))) {
            self.error(select.name.span, FileMessage::NotDescribed { name: select.name.to_string() });
        }
    }
}
