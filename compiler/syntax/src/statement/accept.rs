//! ACCEPT.

use ferrocob_source::Feature;

use super::block::{communication, graphical, handlers, refused};
use crate::ast::*;
use crate::data::screen_attribute;
use crate::expression::{expression, follows_comma, identifier, operand};
use crate::message::Unsupported;
use crate::parser::{Rule, any_word, lookahead, one_of, rule, seq, words};

pub(super) fn accept() -> Rule<StatementKind> {
    let source = one_of(&[
        ("DATE YYYYMMDD", AcceptSource::LongDate),
        ("CENTURY-DATE", AcceptSource::LongDate),
        ("DATE", AcceptSource::Date),
        ("DAY YYYYDDD", AcceptSource::LongDay),
        ("CENTURY-DAY", AcceptSource::LongDay),
        ("DAY", AcceptSource::Day),
        ("DAY-OF-WEEK", AcceptSource::DayOfWeek),
        ("TIME", AcceptSource::Time),
        ("MICROSECOND-TIME", AcceptSource::MicrosecondTime),
        ("COMMAND-LINE", AcceptSource::CommandLine),
        ("ENVIRONMENT-VALUE", AcceptSource::EnvironmentValue),
        ("ARGUMENT-NUMBER", AcceptSource::ArgumentNumber),
        ("ARGUMENT-VALUE", AcceptSource::ArgumentValue),
        ("LINES", AcceptSource::Lines),
        ("LINE NUMBER", AcceptSource::Lines),
        ("COLUMNS|COLS", AcceptSource::Columns),
        ("ESCAPE KEY?", AcceptSource::EscapeKey),
        ("EXCEPTION STATUS", AcceptSource::ExceptionStatus),
        ("USER NAME", AcceptSource::UserName),
        ("THREAD HANDLE", AcceptSource::ThreadHandle),
    ]) | ("ENVIRONMENT" >> operand()).map(AcceptSource::Environment)
        | "!CRT" >> any_word().map(AcceptSource::Device);
    let from_crt = words("FROM CRT").to(ScreenAttribute::Flag(ScreenFlag::FromCrt)).spanned();
    let names_key = lookahead(|state, at| !state.is_reserved(at) && state.keyword(at) != ".");
    let keyed = seq((
        "ON? EXCEPTION|ESCAPE" >> (names_key >> identifier()),
        super::block::block(),
        ("NOT ON? EXCEPTION|ESCAPE" >> super::block::block()).opt(),
    ))
    .validate(|(item, on, not_on), span, _| (Some(item), Handlers { on: Some(on), not_on, span }));
    let plain = seq((
        leading_position().or_default(),
        words("OMITTED").to(None) | operand().map(Some),
        ("FROM" >> source).opt(),
        (from_crt | field_attribute()).many(),
        keyed | handlers("ON? EXCEPTION|ESCAPE").map(|exception| (None, exception)),
    ));
    let from = |what: &'static str| identifier().ignored() >> words(what);
    from("MESSAGE? COUNT") >> communication()
        | from("FROM TERMINAL-INFO|SYSTEM-INFO") >> refused(Unsupported::AcceptSystemInformation)
        | from("FROM INPUT STATUS") >> refused(Unsupported::AcceptFromInputStatus)
        | from("FROM SCREEN") >> refused(Unsupported::AcceptFromScreen)
        | "EVENT" >> graphical()
        | (plain << "END-ACCEPT?").map(|(position, target, source, attributes, (exception_item, exception))| {
            let attributes = [position, attributes].concat();
            StatementKind::Accept(Box::new(Accept { target, source, attributes, exception_item, exception }))
        })
}

rule! {
    /// MS-COBOL's `(line, column)` before an operand. The line may be left out.
    pub(super) fn leading_position() -> Vec<Spanned<ScreenAttribute>> {
        let place = |make: fn(ScreenPosition) -> ScreenAttribute| expression().map(move |value| make(ScreenPosition::Absolute(value))).spanned();
        let line = lookahead(|state, at| !follows_comma(state, at)) >> place(ScreenAttribute::Line);
        let position = "(" >> seq((line.opt(), place(ScreenAttribute::Column).opt())) << ")";
        position.feature(Feature::AcceptDisplayExtensions).map(|(line, column)| line.into_iter().chain(column).collect())
    }

    /// A phrase of ACCEPT or DISPLAY that puts it on the screen.
    pub(super) fn field_attribute() -> Spanned<ScreenAttribute> {
        let is_position = lookahead(|state, at| matches!(state.keyword(at + 1), "LINE" | "COLUMN" | "COL" | "POSITION" | "POS"));
        let standard = lookahead(|state, at| state.keyword(at) == "AT") >> (is_position >> ("AT" >> screen_attribute()))
            | lookahead(|state, at| matches!(state.keyword(at), "LINE" | "COLUMN" | "COL")) >> screen_attribute();
        let extension = ("AT" >> operand()).map(ScreenAttribute::At) | "WITH?" >> screen_attribute();
        (standard | extension.feature(Feature::AcceptDisplayExtensions)).spanned()
    }
}
