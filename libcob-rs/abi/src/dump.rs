//! `-fdump`: how a program describes a record, so that a run-time error can show its items.
//!
//! A layout is a literal of [`Line`]s, with the items in source order. An index name or a DEPENDING ON item is a record
//! of its own, which the line that needs it names by its number.

use std::fmt::{self, Display, Formatter};

use ferrocob_values::Format;

use crate::field::Attribute;

#[derive(Clone, Copy, Debug)]
pub enum Line<'a> {
    /// The section that the record is in. It comes first.
    Section(&'a str),
    /// The same for the record of a file with this name.
    File(&'a str),
    /// The same for a record that is shown only where another names it.
    Auxiliary,
    /// An index name of the table that follows.
    Index(i64),
    /// The item on which the table that follows depends.
    Depending(i64),
    Item(Row<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    /// How many groups it is in.
    pub depth: usize,
    /// From the start of the record to the first occurrence.
    pub offset: usize,
    pub length: usize,
    /// Zero if it is not a table.
    pub occurrences: usize,
    /// An edited item has no mask here.
    pub format: Format<'static>,
    pub level: u64,
    pub name: &'a str,
}

impl Display for Line<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Line::Section(name) => writeln!(out, "section {name}"),
            Line::File(name) => writeln!(out, "file {name}"),
            Line::Auxiliary => writeln!(out, "auxiliary "),
            Line::Index(number) => writeln!(out, "index {number}"),
            Line::Depending(number) => writeln!(out, "depending {number}"),
            Line::Item(Row { depth, offset, length, occurrences, format, level, name }) => {
                let Attribute { kind, digits, scale, flags, .. } = Attribute::of(*format);
                writeln!(out, "{depth} {offset} {length} {occurrences} {kind} {digits} {scale} {flags} {level} {name}")
            }
        }
    }
}

impl<'a> Line<'a> {
    pub fn decode(line: &'a str) -> Option<Line<'a>> {
        Some(match line.split_once(' ')? {
            ("section", name) => Line::Section(name),
            ("file", name) => Line::File(name),
            ("auxiliary", _) => Line::Auxiliary,
            ("index", number) => Line::Index(number.parse().ok()?),
            ("depending", number) => Line::Depending(number.parse().ok()?),
            _ => Line::Item(Row::decode(line)?),
        })
    }
}

impl<'a> Row<'a> {
    fn decode(line: &'a str) -> Option<Row<'a>> {
        let mut words = line.splitn(10, ' ');
        let mut number = || words.next()?.parse::<i64>().ok();
        let [depth, offset, length, occurrences] =
            [number()?, number()?, number()?, number()?].map(|size| size as usize);
        let kind = number()? as u16;
        let digits = number()? as u16;
        let scale = number()? as i16;
        let flags = number()? as u16;
        let level = number()? as u64;
        let attribute = Attribute { kind, digits, scale, flags, mask: c"".as_ptr().cast(), ..Attribute::TEXT };
        // SAFETY: the mask is empty.
        let format = unsafe { attribute.format() };
        Some(Row { depth, offset, length, occurrences, format, level, name: words.next()? })
    }
}
