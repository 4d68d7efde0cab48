//! `-fdump`: how a program describes a record, so that a run-time error can show its items.
//!
//! A layout is a literal with a line for each [`Row`], in source order.

use ferrocob_values::Format;

use crate::field::Attribute;

#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    /// How many groups it is in.
    pub depth: usize,
    /// From the start of the record to the first occurrence.
    pub offset: usize,
    pub length: usize,
    /// Zero if it is not a table.
    pub occurrences: usize,
    /// Never an edited one, which is shown as text.
    pub format: Format<'static>,
    /// The level number and the name.
    pub label: &'a str,
}

impl<'a> Row<'a> {
    /// One line, of eight numbers and the label.
    pub fn encode(&self) -> String {
        let Row { depth, offset, length, occurrences, format, label } = self;
        let Attribute { kind, digits, scale, flags, .. } = Attribute::of(*format);
        format!("{depth} {offset} {length} {occurrences} {kind} {digits} {scale} {flags} {label}\n")
    }

    pub fn decode(line: &'a str) -> Option<Row<'a>> {
        let mut words = line.splitn(9, ' ');
        let mut number = || words.next()?.parse::<i64>().ok();
        let [depth, offset, length, occurrences] =
            [number()?, number()?, number()?, number()?].map(|size| size as usize);
        let kind = number()? as u16;
        let digits = number()? as u16;
        let scale = number()? as i16;
        let flags = number()? as u16;
        // SAFETY: the attribute has no mask.
        let format = unsafe { Attribute { kind, digits, scale, flags, ..Attribute::of(Format::TEXT) }.format() };
        Some(Row { depth, offset, length, occurrences, format, label: words.next()? })
    }
}
