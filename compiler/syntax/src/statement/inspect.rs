//! INSPECT, and its forerunners EXAMINE and TRANSFORM.

use crate::ast::*;
use crate::expression::{identifier, operand};
use crate::message::StatementMessage;
use crate::parser::{Rule, State, flag, one_of, seq, words};

fn bounds() -> Rule<Vec<InspectBound>> {
    let side = one_of(&[("BEFORE INITIAL?", true), ("AFTER INITIAL?", false)]);
    seq((side, operand())).map(|(is_before, delimiter)| InspectBound { is_before, delimiter }).many()
}

fn mode() -> Rule<InspectMode> {
    one_of(&[
        ("ALL", InspectMode::All),
        ("LEADING", InspectMode::Leading),
        ("FIRST", InspectMode::First),
        ("TRAILING", InspectMode::Trailing),
    ])
}

/// A pattern with no ALL or LEADING of its own takes that of the pattern before.
fn phrases(replacement: Rule<Option<Expression>>) -> Rule<Vec<InspectPhrase>> {
    let characters = words("ALL? CHARACTERS").to((Some(InspectMode::Characters), None));
    let pattern = seq((mode().opt(), (operand() << "!FOR").map(Some)));
    seq((characters | pattern, replacement, bounds())).spanned().some().validate(|written, _, state: &mut State| {
        let mut last = InspectMode::Characters;
        let phrase = |Spanned { value: ((mode, pattern), replacement, bounds), span }: Spanned<(
            (Option<_>, Option<_>),
            _,
            _,
        )>| {
            last = mode.unwrap_or(last);
            if last == InspectMode::Characters && pattern.is_some() {
                state.error(span, StatementMessage::InspectOperandWithoutMode);
                last = InspectMode::All;
            }
            InspectPhrase { mode: last, pattern, replacement, bounds }
        };
        written.into_iter().map(phrase).collect()
    })
}

fn conversion(from: Rule<Expression>) -> Rule<Box<InspectPhrase>> {
    seq((from, "TO" >> operand(), bounds())).map(|(from, to, bounds)| {
        Box::new(InspectPhrase { mode: InspectMode::All, pattern: Some(from), replacement: Some(to), bounds })
    })
}

pub(super) fn inspect() -> Rule<StatementKind> {
    let tallying = || "TALLYING" >> seq((identifier() << "FOR", phrases(words("").to(None)))).some();
    let replacing = || "REPLACING" >> phrases(("BY" >> operand()).map(Some));
    let body = seq((tallying(), replacing().or_default())).map(|(tallying, replacing)| (tallying, replacing, None))
        | replacing().map(|replacing| (Vec::new(), replacing, None))
        | conversion("CONVERTING" >> operand()).map(|converting| (Vec::new(), Vec::new(), Some(converting)));
    let backward = (words("BACKWARD") << "!TALLYING|REPLACING|CONVERTING").to(true).or_default();
    seq((backward, operand(), body)).map(|(is_backward, subject, (tallying, replacing, converting))| {
        StatementKind::Inspect(Inspect { subject, is_backward, tallying, replacing, converting })
    })
}

pub(super) fn transform() -> Rule<StatementKind> {
    seq((identifier(), conversion("CHARACTERS? FROM" >> operand()))).map(|(subject, converting)| {
        let tallying = Vec::new();
        let replacing = Vec::new();
        StatementKind::Inspect(Inspect {
            subject,
            is_backward: false,
            tallying,
            replacing,
            converting: Some(converting),
        })
    })
}

pub(super) fn examine() -> Rule<StatementKind> {
    let mode = words("UNTIL FIRST").to(InspectMode::Characters) | mode();
    seq((identifier(), flag("TALLYING") << "REPLACING?", mode, operand(), ("REPLACING? BY" >> operand()).opt())).map(
        |(subject, is_tallying, mode, pattern, replacement)| {
            StatementKind::Examine(Examine { subject, is_tallying, mode, pattern, replacement })
        },
    )
}
