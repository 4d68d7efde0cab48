//! CD entries. Each becomes a record with the fields that the standard lays out, which its own records redefine.

use super::entry::ends_entry;
use crate::ast::{Clause, DataEntry, Expression, Name, Spanned};
use crate::expression::constant;
use crate::message::Unsupported;
use crate::parser::{Rule, clauses, name, one_of, rule, seq, words};

/// The phrase that names a field, and its picture.
type Layout = &'static [(&'static str, &'static str)];

const INPUT: Layout = &[
    ("SYMBOLIC? QUEUE IS?", "X(12)"),
    ("SYMBOLIC? SUB-QUEUE-1 IS?", "X(12)"),
    ("SYMBOLIC? SUB-QUEUE-2 IS?", "X(12)"),
    ("SYMBOLIC? SUB-QUEUE-3 IS?", "X(12)"),
    ("MESSAGE DATE IS?", "9(6)"),
    ("MESSAGE TIME IS?", "9(8)"),
    ("SYMBOLIC? SOURCE IS?", "X(12)"),
    ("TEXT LENGTH IS?", "9(4)"),
    ("END KEY IS?", "X"),
    ("STATUS KEY IS?", "XX"),
    ("MESSAGE? COUNT IS?", "9(6)"),
];
const OUTPUT: Layout = &[
    ("DESTINATION COUNT IS?", "9(4)"),
    ("TEXT LENGTH IS?", "9(4)"),
    ("STATUS KEY IS?", "XX"),
    ("ERROR KEY IS?", "X"),
    ("SYMBOLIC? DESTINATION IS?", "X(12)"),
];
const INPUT_OUTPUT: Layout = &[
    ("MESSAGE DATE IS?", "9(6)"),
    ("MESSAGE TIME IS?", "9(8)"),
    ("SYMBOLIC? TERMINAL IS?", "X(12)"),
    ("TEXT LENGTH IS?", "9(4)"),
    ("END KEY IS?", "X"),
    ("STATUS KEY IS?", "XX"),
];

rule! {
    /// The record of the CD name, and then its fields.
    pub(super) fn communication_description() -> Vec<DataEntry> {
        let fields = "INITIAL? INPUT" >> fields(INPUT) | "OUTPUT" >> fields(OUTPUT) | "INITIAL? I-O" >> fields(INPUT_OUTPUT);
        seq((words("CD").in_area_a() >> name(), "FOR?" >> fields)).map(|(name, fields)| {
            let span = name.span;
            [vec![DataEntry::implied(1, Some(name), "", span)], fields].concat()
        })
    }
}

fn fields(layout: Layout) -> Rule<Vec<DataEntry>> {
    let phrases: Vec<_> = layout.iter().enumerate().map(|(position, (phrase, _))| (*phrase, Some(position))).collect();
    let table = ("DESTINATION TABLE OCCURS" >> constant()
        << "TIMES?"
        << ("INDEXED BY?" >> name().some()).ignored().or_default())
    .unsupported(Unsupported::DestinationTable);
    let field =
        table.to(None) | (seq((one_of(&phrases).or_default(), name().map(Some) | words("FILLER").to(None)))).map(Some);
    clauses("a communication description", field, ends_entry).validate(move |written, span, _| {
        let mut entries: Vec<_> =
            layout.iter().map(|(_, picture)| DataEntry::implied(2, None, picture, span)).collect();
        // Names without phrases are those of the fields in order.
        for (order, (position, name)) in written.list.into_iter().filter_map(|clause| clause.value).enumerate() {
            entries.get_mut(position.unwrap_or(order)).into_iter().for_each(|entry| entry.name = name.clone());
        }
        entries
    })
}

pub(super) fn redefine(entries: &mut [DataEntry], original: &Name) {
    for record in entries.iter_mut().filter(|entry| entry.level.value == 1) {
        let value = Clause::Redefines(Expression::named(original.clone().into()));
        record.clauses.list.insert(0, Spanned { value, span: original.span });
    }
}
