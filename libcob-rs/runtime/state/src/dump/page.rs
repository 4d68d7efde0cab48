//! The dump of one activation: its sections, and a line for each item.

use ferrocob_abi::dump::{Line, Row};
use ferrocob_abi::program::flag;
use ferrocob_os::raw::{lossy, slice};
use ferrocob_values::{Field, Format, numeric};

use super::records::Activation;
use super::value::{self, VALUE_COLUMN};
use crate::facility::FileCondition;
use crate::program::Program;
use crate::thread::Thread;
use crate::{config, facility};

const RULE: &str = "**********************\n";
const NAME_COLUMN: usize = 10;

pub struct Page<'a> {
    activation: &'a Activation,
    width: usize,
    text: Vec<u8>,
}

impl<'a> Page<'a> {
    /// # Safety
    /// The activation is the program's, which is active. So each record is where the program has said.
    pub unsafe fn of(thread: &Thread, program: Program, activation: &'a Activation) -> Vec<u8> {
        let mut page = Page { activation, width: config::DUMP_WIDTH.integer() as usize, text: Vec::new() };
        let kind = if program.has(flag::FUNCTION) { "Function-Id" } else { "Program-Id" };
        let name = lossy(program.name());
        page.add(&format!(
            "\nDump {kind} {name} from {} compiled {}\n",
            lossy(program.source()),
            program.compiled_in_words()
        ));
        // SAFETY: the caller's promise.
        let mut records: Vec<_> =
            activation.records.values().map(|record| (unsafe { record.lines() }, record.address)).collect();
        records.retain(|(lines, _)| !matches!(lines[..], [Line::Auxiliary, ..]));
        records.sort_by_key(|(lines, _)| !matches!(lines[..], [Line::File(_), ..]));
        let mut heading = String::new();
        for (lines, address) in &records {
            let own = lines.first().map(|&line| heading_for(thread, line)).unwrap_or_default();
            if own != heading {
                page.add(&own);
                heading = own;
            }
            page.items(lines, *address, &[]);
        }
        page.add(&format!("\nEND OF DUMP - {name}\n{RULE}"));
        page.text
    }

    fn add(&mut self, text: &str) {
        self.text.extend(text.bytes());
    }

    /// The item that an index name or DEPENDING ON stands for.
    fn auxiliary(&self, number: i64) -> Option<(&'a str, Field<'a>)> {
        let record = self.activation.records.get(&number).filter(|record| !record.address.is_null())?;
        // SAFETY: the promise of `of`.
        let &Line::Item(row) = unsafe { record.lines() }.last()? else { return None };
        Some((row.name, Field::new(row.format, unsafe { slice(record.address, row.length) })))
    }

    fn items(&mut self, mut lines: &[Line], record: *const u8, subscripts: &[usize]) {
        let mut stated_count = None;
        while let [line, rest @ ..] = lines {
            lines = rest;
            match *line {
                Line::Index(number) if !record.is_null() && subscripts.iter().all(|&subscript| subscript == 1) => {
                    if let Some((name, field)) = self.auxiliary(number) {
                        self.elementary(&format!("{:<NAME_COLUMN$}{name}", "   INDEX"), field);
                    }
                }
                Line::Depending(number) if !record.is_null() => {
                    stated_count =
                        self.auxiliary(number).map(|(_, field)| numeric::load(field).to_i64().max(0) as usize);
                }
                Line::Item(row) => {
                    let children;
                    (children, lines) = rest.split_at(subordinates(rest, row.depth));
                    match row.occurrences {
                        _ if record.is_null() => self.missing(row),
                        0 => self.item(row, children, record, subscripts),
                        most => {
                            self.table(row, stated_count.take().unwrap_or(most).min(most), children, record, subscripts)
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn table(&mut self, row: Row, count: usize, children: &[Line], record: *const u8, outer: &[usize]) {
        // SAFETY: the promise of `of`.
        let bytes = |index: usize| unsafe { slice(record.add(row.offset + index * row.length), row.length) };
        let mut index = 0;
        while index < count {
            self.item(row, children, record.wrapping_add(index * row.length), &[outer, &[index + 1]].concat());
            let alike = (index + 1..count).take_while(|&next| bytes(next) == bytes(index)).count();
            if alike > 0 {
                let mut label = label(row, &[outer, &[index + 2]].concat());
                if alike > 1 {
                    label.insert_str(label.len() - 1, &format!("..{}", index + 1 + alike));
                }
                self.add(&format!("{label} same as ({})\n", index + 1));
            }
            index += alike + 1;
        }
    }

    fn item(&mut self, row: Row, children: &[Line], record: *const u8, subscripts: &[usize]) {
        if row.format == Format::Group {
            self.add(&format!("{}.\n", label(row, subscripts)));
            return self.items(children, record, subscripts);
        }
        // SAFETY: the promise of `of`.
        self.elementary(
            &label(row, subscripts),
            Field::new(row.format, unsafe { slice(record.add(row.offset), row.length) }),
        );
    }

    fn missing(&mut self, row: Row) {
        self.lead(&(label(row, &[]) + if row.format == Format::Group { "." } else { "" }));
        self.add("<NULL> address\n");
    }

    fn elementary(&mut self, label: &str, field: Field) {
        self.lead(label);
        value::write(field, self.width, &mut self.text);
    }

    /// The label, and spaces up to the value's column: on the next line, if the label is too long.
    fn lead(&mut self, label: &str) {
        if label.len() < VALUE_COLUMN {
            self.add(&format!("{label:<VALUE_COLUMN$}"));
        } else {
            self.add(&format!("{label} \n{:VALUE_COLUMN$}", ""));
        }
    }
}

fn heading_for(thread: &Thread, line: Line) -> String {
    match line {
        Line::Section(name) => format!("\n{name}\n{RULE}"),
        Line::File(name) => {
            let found = facility::all().find_map(|facility| facility.file_condition(thread.unit, name.as_bytes()));
            let FileCondition { is_open, status } = found.unwrap_or(FileCondition { is_open: false, status: *b"00" });
            let state = if is_open { "OPEN" } else { "CLOSED" };
            format!("\nFD {name}\n{RULE}   File is {state}\n   FILE STATUS  '{}'\n", lossy(&status))
        }
        _ => String::new(),
    }
}

/// How many of the lines after an item are about its subordinates.
fn subordinates(lines: &[Line], depth: usize) -> usize {
    let end =
        lines.iter().position(|line| matches!(line, Line::Item(row) if row.depth <= depth)).unwrap_or(lines.len());
    lines[..end].iter().rposition(|line| matches!(line, Line::Item(_))).map_or(0, |last| last + 1)
}

/// The level, indented by its number, then the name and the subscripts.
fn label(row: Row, subscripts: &[usize]) -> String {
    let indent = if row.depth == 0 { 0 } else { (row.level as usize / 2).min(7) };
    let level = format!("{:indent$}{:02}", "", row.level);
    let subscripts: Vec<_> = subscripts.iter().map(usize::to_string).collect();
    let place = if subscripts.is_empty() { String::new() } else { format!(" ({})", subscripts.join(",")) };
    format!("{level:<NAME_COLUMN$}{}{place}", row.name)
}
