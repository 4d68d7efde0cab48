//! The REPORT SECTION.

use ferrocob_source::TokenKind;

use super::entry::{common_clause, ends_entry, entry};
use crate::ast::*;
use crate::condition::condition;
use crate::expression::{constant, expression, identifier, operand, qualified_name};
use crate::parser::{Rule, clauses, flag, lookahead, name, one_of, rule, seq, words};
use crate::rounding::rounding;

rule! {
    /// The entry alone, without its groups.
    pub(super) fn report_description() -> ReportDescription {
        seq((words("RD").in_area_a() >> name(), clauses("a report description", layout(), ends_entry)))
            .map(|(name, clauses)| ReportDescription { name, clauses, entries: Vec::new() })
    }

    pub(super) fn report_entry() -> DataEntry {
        entry("a report group description", name(), report_clause().map(Clause::Report) | common_clause())
    }
}

fn layout() -> Rule<ReportLayout> {
    let number = |phrase: &'static str| phrase >> ("IS?" >> operand());
    let columns = || operand() << "COLUMNS|COLS";
    let page = columns().map(|columns| (None, Some(columns)))
        | seq((operand().map(Some) << words("LINE|LINES !LIMIT").or_default(), columns().opt()));
    words("IS? GLOBAL").to(ReportLayout::Global)
        | number("WITH? CODE").map(ReportLayout::Code)
        | ("CONTROL|CONTROLS IS|ARE? FINAL?" >> identifier().many()).map(ReportLayout::Controls)
        | ("PAGE LIMIT|LIMITS? IS|ARE?" >> page).map(|(lines, columns)| ReportLayout::PageLimit { lines, columns })
        | number("LINE LIMIT").map(|columns| ReportLayout::PageLimit { lines: None, columns: Some(columns) })
        | number("HEADING").map(ReportLayout::Heading)
        | number("FIRST DETAIL|DE").map(ReportLayout::FirstDetail)
        | (number("LAST CH") | number("LAST CONTROL HEADING")).map(ReportLayout::LastControlHeading)
        | number("LAST DETAIL|DE").map(ReportLayout::LastDetail)
        | number("FOOTING").map(ReportLayout::Footing)
}

fn group_type() -> Rule<GroupType> {
    let control = || words("ON|FOR? FINAL").to(None) | ("ON|FOR?" >> identifier()).opt();
    let heading = seq(((words("CH") | words("CONTROL HEADING")) >> control(), flag("OR PAGE")));
    let footing = seq(((words("CF") | words("CONTROL FOOTING")) >> control() << "OR? PAGE?", flag("FOR? ALL")));
    one_of(&[
        ("RH", GroupType::ReportHeading),
        ("REPORT HEADING", GroupType::ReportHeading),
        ("PH", GroupType::PageHeading),
        ("PAGE HEADING", GroupType::PageHeading),
        ("DE|DETAIL", GroupType::Detail),
        ("PF", GroupType::PageFooting),
        ("PAGE FOOTING", GroupType::PageFooting),
        ("RF", GroupType::ReportFooting),
        ("REPORT FOOTING", GroupType::ReportFooting),
    ]) | heading.map(|(control, or_page)| GroupType::ControlHeading { control, or_page })
        | footing.map(|(control, for_all)| GroupType::ControlFooting { control, for_all })
}

/// `PLUS 1`, `+ 1` or `+1`
fn relative() -> Rule<Expression> {
    let is_signed =
        lookahead(|state, at| matches!(state.kind(at), Some(TokenKind::Number(number)) if number.sign == Some('+')));
    (words("PLUS|+") | is_signed) >> constant()
}

fn line_position() -> Rule<LinePosition> {
    // The first line of a page's body is at FIRST DETAIL, whatever follows PLUS.
    seq((relative(), flag("ON? NEXT PAGE")))
        .map(|(lines, on_next_page)| if on_next_page { LinePosition::NextPage } else { LinePosition::Plus(lines) })
        | words("ON? NEXT? PAGE").to(LinePosition::NextPage)
        | seq((constant(), flag("ON? NEXT PAGE")))
            .map(|(line, on_next_page)| LinePosition::Absolute { line, on_next_page })
}

fn report_clause() -> Rule<ReportClause> {
    let alignment =
        one_of(&[("RIGHT", Alignment::Right), ("CENTER", Alignment::Center), ("LEFT", Alignment::Left)]).opt();
    let column = relative().map(ColumnPosition::Plus) | "!STEP" >> constant().map(ColumnPosition::Absolute);
    let is_absent = || one_of(&[("PRESENT", false), ("ABSENT", true)]);
    let event = "OR?" >> (words("PAGE").to(None) | identifier().map(Some));
    let variable = seq((name(), ("FROM" >> expression()).opt(), ("BY" >> expression()).opt()))
        .map(|(name, from, by)| ReportVariable { name, from, by });
    ("TYPE IS?" >> group_type()).map(ReportClause::Type)
        | ("NEXT GROUP IS?" >> line_position()).map(ReportClause::NextGroup)
        | ("LINE|LINES NUMBER|NUMBERS? IS|ARE?" >> line_position().many()).map(ReportClause::Line)
        | seq(("COLUMN|COLUMNS|COL|COLS NUMBER|NUMBERS?" >> alignment, "IS|ARE?" >> column.some()))
            .map(|(alignment, positions)| ReportClause::Column { alignment, positions })
        | seq(("SOURCE IS?" >> expression(), rounding().opt()))
            .map(|(value, rounding)| ReportClause::Source { value, rounding })
        | seq(("SUM OF?" >> expression().some(), ("UPON" >> qualified_name().some()).or_default()))
            .map(|(addends, upon)| ReportClause::Sum { addends, upon })
        | ("RESET ON?" >> (words("FINAL").to(None) | identifier().map(Some))).map(ReportClause::Reset)
        | words("GROUP INDICATE?").to(ReportClause::GroupIndicate)
        | seq((is_absent(), "WHEN" >> condition()))
            .map(|(is_absent, condition)| ReportClause::PresentWhen { condition, is_absent })
        | seq((is_absent(), "JUSTIFIED? AFTER|BEFORE NEW?" >> event.some())).map(|(is_absent, events)| {
            let page = events.iter().any(Option::is_none);
            ReportClause::PresentAfter { page, controls: events.into_iter().flatten().collect(), is_absent }
        })
        | ("VARYING" >> variable.some()).map(ReportClause::Varying)
}
