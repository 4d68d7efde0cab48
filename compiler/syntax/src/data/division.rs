//! The sections of the division.

use ferrocob_source::Span;

use super::communication::{communication_description, redefine};
use super::entry::data_entry;
use super::file::file_description;
use super::report::{report_description, report_entry};
use super::screen::screen_entry;
use crate::ast::{DataDivision, DataEntry, Spanned};
use crate::message::DivisionMessage;
use crate::parser::{
    Input, Rule, State, one_of, period, position, skip_until, starts_entry, starts_header, starts_statement,
};
use crate::sql::{sql_declarations, sql_in_data_division};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Header {
    Division,
    File,
    WorkingStorage,
    Communication,
    LocalStorage,
    Linkage,
    Report,
    Screen,
}

const HEADERS: [(&str, Header); 8] = [
    ("DATA DIVISION", Header::Division),
    ("FILE SECTION", Header::File),
    ("WORKING-STORAGE SECTION", Header::WorkingStorage),
    ("COMMUNICATION SECTION", Header::Communication),
    ("LOCAL-STORAGE SECTION", Header::LocalStorage),
    ("LINKAGE SECTION", Header::Linkage),
    ("REPORT SECTION", Header::Report),
    ("SCREEN SECTION", Header::Screen),
];

/// Never fails: the division may be absent.
pub(crate) fn data_division() -> Rule<DataDivision> {
    let header = one_of(&HEADERS).in_area_a().spanned() << period();
    Rule::procedure(move |input| {
        let start = position(input);
        let mut data = DataDivision { sql: sql_declarations(input.state(), start), ..DataDivision::default() };
        let mut last = None;
        loop {
            if last.is_some() {
                sql_in_data_division(input);
            }
            let Some(Spanned { value: header, span }) = header.attempt(input).or_else(|| implied_header(input)) else {
                return Some(data);
            };
            check_order(header, last, span, input.state());
            last = last.max(Some(header));
            match header {
                Header::Division => {}
                Header::File => {
                    data.working_storage.extend(constants(input));
                    while let Some(mut file) = description(input, &file_description(), &["FD", "SD"]) {
                        file.entries = entries(input, &data_entry());
                        data.files.push(file);
                    }
                }
                Header::WorkingStorage => data.working_storage.extend(entries(input, &data_entry())),
                Header::LocalStorage => data.local_storage.extend(entries(input, &data_entry())),
                Header::Linkage => data.linkage.extend(entries(input, &data_entry())),
                Header::Communication => {
                    while let Some(area) = description(input, &communication_description(), &["CD"]) {
                        let mut records = entries(input, &data_entry());
                        area[0].name.iter().for_each(|name| redefine(&mut records, name));
                        data.working_storage.extend(area.into_iter().chain(records));
                    }
                }
                Header::Report => {
                    while let Some(mut report) = description(input, &report_description(), &["RD"]) {
                        report.entries = entries(input, &report_entry());
                        data.reports.push(report);
                    }
                }
                Header::Screen => data.screens.extend(entries(input, &screen_entry())),
            }
        }
    })
}

/// Micro Focus lets a program start at its first FD or level number.
fn implied_header(input: &mut Input) -> Option<Spanned<Header>> {
    let at = position(input);
    let state = input.state();
    let header = match state.keyword(at) {
        "FD" | "SD" => Header::File,
        _ if starts_entry(state, at) && !starts_header(state, at) => Header::WorkingStorage,
        _ => return None,
    };
    let span = state.span(at);
    state.miss_header(span, DivisionMessage::MissingSectionHeader { header: HEADERS[header as usize].0 });
    Some(Spanned { value: header, span })
}

fn check_order(header: Header, last: Option<Header>, span: Span, state: &mut State) {
    let name = |header: Header| HEADERS[header as usize].0;
    match last {
        None if header != Header::Division => state.miss_header(span, DivisionMessage::MissingDataHeader),
        Some(last) if last == header => state.error(span, DivisionMessage::RepeatedSection { section: name(header) }),
        Some(last) if last > header => {
            state.error(span, DivisionMessage::SectionOutOfOrder { section: name(header), earlier: name(last) })
        }
        _ => {}
    }
}

/// The entries before the first FD, which can only be constants.
fn constants(input: &mut Input) -> Vec<DataEntry> {
    let mut entries = entries(input, &data_entry());
    let is_constant = |entry: &DataEntry| {
        entry.level.value == 78
            || entry.clauses.list.iter().any(|clause| matches!(clause.value, crate::ast::Clause::Constant(_)))
    };
    if let Some(entry) = entries.iter().find(|entry| !is_constant(entry)) {
        input.state().error(entry.level.span, DivisionMessage::RecordWithoutFile);
        entries.clear();
    }
    entries
}

fn description<T: 'static>(input: &mut Input, rule: &Rule<T>, indicators: &[&str]) -> Option<T> {
    loop {
        let at = position(input);
        if !indicators.contains(&input.state().keyword(at)) {
            return None;
        }
        if let Some(description) = rule.attempt(input) {
            return Some(description);
        }
        input.state().report(at, "this description");
        input.skip();
        skip_until(input, ends_entries);
    }
}

fn ends_entries(state: &State, at: usize) -> bool {
    starts_header(state, at) || matches!(state.keyword(at), "FD" | "SD" | "RD" | "CD")
}

fn entries(input: &mut Input, entry: &Rule<DataEntry>) -> Vec<DataEntry> {
    let mut entries = Vec::new();
    loop {
        sql_in_data_division(input);
        let at = position(input);
        let state = input.state();
        if ends_entries(state, at) || (state.dialect.relax_syntax_checks && starts_statement(state, at)) {
            return entries;
        }
        match entry.attempt(input) {
            Some(entry) => entries.extend(super::varying::expand(entry)),
            None => {
                input.state().report(at, "the DATA DIVISION");
                input.skip();
                skip_until(input, |state, at| {
                    ends_entries(state, at) || (state.keyword(at - 1) == "." && starts_entry(state, at))
                });
            }
        }
    }
}
