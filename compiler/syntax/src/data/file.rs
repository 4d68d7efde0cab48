//! FD and SD entries.

use ferrocob_source::Feature;

use super::entry::ends_entry;
use crate::ast::{FileClause, FileDescription, Linage, RecordingMode};
use crate::expression::{constant, operand, qualified_name};
use crate::parser::{Rule, any_word, clauses, name, one_of, rule, seq, words};

rule! {
    /// The entry alone, without its records.
    pub(super) fn file_description() -> FileDescription {
        seq((one_of(&[("FD", false), ("SD", true)]).in_area_a(), name(), clauses("a file description", file_clause(), ends_entry)))
            .map(|(is_sort, name, clauses)| FileDescription { is_sort, name, clauses, entries: Vec::new() })
    }
}

fn file_clause() -> Rule<FileClause> {
    let mode = one_of(&[
        ("F|FIXED", RecordingMode::Fixed),
        ("V|VARIABLE", RecordingMode::Variable),
        ("U|S", RecordingMode::Undefined),
    ]);
    let block = "BLOCK CONTAINS?" >> constant() << ("TO" >> constant()).ignored().or_default() << "RECORDS|CHARACTERS?";
    let label = "LABEL RECORD|RECORDS IS|ARE?" >> (words("STANDARD|OMITTED") | name().some().ignored());
    let label_value =
        seq((name().ignored() | "!DATA|LABEL|BLOCK|RECORD|VALUE" >> any_word().ignored(), "IS?" >> operand()));
    let value_of = "FILE-ID|IDENTIFICATION IS?" >> operand().map(FileClause::FileId)
        | (label_value.ignored() << seq((name(), "IS?" >> operand())).many().ignored()).to(FileClause::Comment);
    record()
        | block.to(FileClause::Comment)
        | label.feature(Feature::LabelRecordsClause).to(FileClause::Comment)
        | ("DATA RECORD|RECORDS IS|ARE?" >> qualified_name().some())
            .feature(Feature::DataRecordsClause)
            .map(FileClause::DataRecords)
        | ("VALUE OF" >> value_of).feature(Feature::ValueOfClause)
        | ("RECORDING MODE? IS?" >> mode).map(FileClause::RecordingMode)
        | ("IS? EXTERNAL" >> ("AS|BY" >> constant()).opt()).map(FileClause::External)
        | words("IS? GLOBAL").to(FileClause::Global)
        | linage().map(|linage| FileClause::Linage(Box::new(linage)))
        | seq(("CODE-SET IS?" >> name(), ("FOR" >> qualified_name().some()).or_default()))
            .map(|(alphabet, items)| FileClause::CodeSet { alphabet, items })
        | ("REPORT|REPORTS IS|ARE?" >> name().some()).map(FileClause::Reports)
}

fn record() -> Rule<FileClause> {
    let most = || ("TO" >> constant()).opt() << "CHARACTERS?";
    let depending = || "DEPENDING ON?" >> qualified_name();
    let varying = seq(("RECORD IS? VARYING IN? SIZE?" >> ("FROM?" >> constant()).opt(), most(), depending().opt()))
        .map(|(least, most, depending)| FileClause::Record { is_varying: true, least, most, depending });
    let contains = seq((
        "RECORD CONTAINS? IS?" >> constant(),
        most(),
        depending().feature(Feature::RecordContainsDependingClause).opt(),
    ));
    varying
        | contains.map(|(first, second, depending)| match second {
            Some(_) => FileClause::Record { is_varying: true, least: Some(first), most: second, depending },
            None => FileClause::Record { is_varying: depending.is_some(), least: None, most: Some(first), depending },
        })
}

fn linage() -> Rule<Linage> {
    let margin = seq((one_of(&[("WITH? FOOTING AT?", 0), ("LINES? AT? TOP", 1), ("LINES? AT? BOTTOM", 2)]), operand()));
    seq(("LINAGE IS?" >> operand() << "LINES?", margin.many())).map(|(lines, margins)| {
        let mut found = [None, None, None];
        margins.into_iter().for_each(|(index, value): (usize, _)| found[index] = Some(value));
        let [footing, top, bottom] = found;
        Linage { lines, footing, top, bottom }
    })
}
