//! PERFORM.

use ferrocob_source::{Diagnostic, Feature};

use super::block::block;
use crate::ast::*;
use crate::condition::condition;
use crate::expression::{expression, identifier, operand, procedure_name};
use crate::message::{Note, StatementMessage};
use crate::parser::{Rule, flag, one_of, position, seq, words};

pub(super) fn procedure_range() -> Rule<ProcedureRange> {
    seq((procedure_name(), ("THRU" >> procedure_name()).opt())).map(|(first, last)| ProcedureRange { first, last })
}

pub(super) fn perform() -> Rule<StatementKind> {
    let handle = || ("HANDLE IN?" >> identifier()).opt();
    let out_of_line = seq((procedure_range(), flag("IN THREAD"), handle(), repetition().or_default(), handle())).map(
        |(range, in_thread, before, repetition, after)| {
            (PerformBody::Range(range), repetition, in_thread, before.or(after))
        },
    );
    let inline = |repetition: Rule<Repetition>| {
        seq((handle(), repetition, handle(), inline_body()))
            .map(|(before, repetition, after, body)| (PerformBody::Inline(body), repetition, false, before.or(after)))
    };
    let starts_inline = crate::parser::lookahead(|state, at| state.is_reserved(at) || state.keyword(at) == ".");
    let body = inline(repetition()) | out_of_line | starts_inline >> inline(words("").to(Repetition::Once));
    seq((flag("IN? THREAD"), body)).map(|(before, (body, repetition, after, handle))| {
        let thread = (before || after || handle.is_some()).then_some(handle);
        StatementKind::Perform(Perform { body, repetition, thread })
    })
}

fn inline_body() -> Rule<Block> {
    let terminator = words("END-PERFORM");
    let block = block();
    Rule::procedure(move |input| {
        let start = position(input);
        let body = block.attempt(input).unwrap_or_default();
        let end = position(input);
        if terminator.attempt(input).is_none() && !input.state().sentence_is_damaged {
            let state = input.state();
            let verb = (0..start).rev().find(|&at| state.keyword(at) == "PERFORM").unwrap_or(start);
            let message = StatementMessage::MissingEndPerform;
            if state.dialect.relax_syntax_checks && state.keyword(end) == "." {
                state.tolerate(state.span(verb), message);
            } else {
                let error =
                    Diagnostic::error(state.span(verb), message).with_label(state.span(end), Note::StatementsEndHere);
                state.diagnostics.push(error);
                state.sentence_is_damaged = true;
            }
        }
        Some(body)
    })
}

fn repetition() -> Rule<Repetition> {
    let test = || one_of(&[("WITH? TEST AFTER", true), ("WITH? TEST BEFORE", false), ("", false)]);
    let step = ("BY" >> expression()).map(Some) | words("").feature(Feature::PerformVaryingWithoutBy).to(None);
    let varying = seq((identifier(), "FROM" >> expression(), step, "UNTIL" >> condition()))
        .map(|(variable, from, by, until)| Varying { variable, from, by, until });
    let loops = seq(("VARYING" >> varying.clone(), ("AFTER" >> varying).many()));
    (words("FOREVER") | test().ignored() >> words("UNTIL EXIT")).to(Repetition::Forever)
        | (operand() << "TIMES").map(Repetition::Times)
        | seq((test(), "UNTIL" >> condition()))
            .map(|(tests_after, condition)| Repetition::Until { tests_after, condition })
        | seq((test(), loops)).map(|(tests_after, (first, mut loops))| {
            loops.insert(0, first);
            Repetition::Varying { tests_after, loops }
        })
}
