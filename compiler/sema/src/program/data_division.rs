//! The sections of the DATA DIVISION, in the order in which their names come to be known.

use ferrocob_syntax::ast;

use crate::context::{Checking, Section};
use crate::environment::{self, Selected};
use crate::message::FileMessage;
use crate::model::ItemId;
use crate::statement::{StatementChecker, sql};
use crate::{data, report, screen};

pub fn data_division(checker: &mut StatementChecker, mut data: ast::DataDivision, selected: Vec<Selected>) {
    let first_item = checker.unit.items.len();
    let described: Vec<_> = data.files.iter_mut().map(|description| data::file_records(checker, description)).collect();
    data::records(checker, data.working_storage, Section::Working, None);
    data::records(checker, data.local_storage, Section::Local, None);
    data::records(checker, data.linkage, Section::Linkage, None);
    let files = described.iter().zip(&data.files).filter_map(|(file, description)| Some(((*file)?, description)));
    report::report_section(&mut checker.emitter, &mut checker.reports, data.reports, &files.collect::<Vec<_>>());
    screen::screen_section(&mut checker.emitter, &mut checker.screens, data.screens);

    // These clauses may name items that come later.
    let items: Vec<ItemId> = checker.unit.items.iter().skip(first_item).map(|(id, _)| id).collect();
    checker.has_dynamic_items |= items.iter().any(|&item| checker.facts[item].dynamic.is_some());
    items.iter().for_each(|&item| checker.prepare_dynamic(item));
    items.into_iter().for_each(|item| data::finish_table(checker, item));
    sql::declare_sql(checker, data.sql);
    selected.iter().for_each(|selected| {
        checker.in_construct(selected.select.name.span, "SELECT", |checker| environment::finish_file(checker, selected))
    });
    for (position, (description, file)) in data.files.iter().zip(&described).enumerate() {
        if let Some(file) = file {
            if described.iter().take(position).any(|earlier| *earlier == Some(*file)) {
                checker
                    .error(description.name.span, FileMessage::DescribedTwice { name: description.name.to_string() });
            }
            checker.in_construct(description.name.span, "entry", |checker| {
                data::finish_file_description(checker, *file, description)
            });
            selected
                .iter()
                .filter(|selected| selected.file == *file)
                .for_each(|selected| environment::check_delimiter(checker, selected));
        }
    }
    for Selected { select, .. } in selected.iter().filter(|selected| !described.contains(&Some(selected.file))) {
        checker.error(select.name.span, FileMessage::NotDescribed { name: select.name.to_string() });
    }
}
