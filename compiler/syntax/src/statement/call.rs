//! CALL, CHAIN, CANCEL and ENTRY.

use ferrocob_source::{Feature, TokenKind};

use super::block::handlers;
use crate::ast::*;
use crate::expression::{constant, expression, identifier, operand};
use crate::message::StatementMessage;
use crate::parser::{Rule, State, any_word, ends_operands, lookahead, name, one_of, seq, words};
use crate::signature::{convention, passing_mode, returning, signature, value_size};

/// Whether a word is followed by the real operand, as in `CALL STATIC "name"`.
fn starts_convention(state: &State, at: usize) -> bool {
    let next_is_operand = match state.kind(at + 1) {
        Some(TokenKind::Word(_)) => !state.is_reserved(at + 1) && !ends_operands(state, at + 1),
        next => matches!(next, Some(TokenKind::Text(_))),
    };
    !state.is_reserved(at) && next_is_operand
}

fn leading_convention() -> Rule<Option<Name>> {
    (lookahead(starts_convention) >> name()).opt()
}

pub(super) fn call() -> Rule<StatementKind> {
    let form = one_of(&[
        ("IN? THREAD", CallForm::Thread),
        ("RUN", CallForm::Run),
        ("PROGRAM", CallForm::Program),
        ("", CallForm::Plain),
    ]);
    body(form, "END-CALL?")
}

pub(super) fn chain() -> Rule<StatementKind> {
    body(words("").to(CallForm::Chain), "END-CHAIN?")
}

fn body(form: Rule<CallForm>, terminator: &'static str) -> Rule<StatementKind> {
    let as_prototype = "AS" >> (words("NESTED").to(None) | name().map(Some)).feature(Feature::ProgramPrototypes);
    let linkage = ("WITH" >> any_word() << "LINKAGE").feature(Feature::CallConventionLinkage);
    let target = seq(("INTRINSIC?" >> leading_convention(), operand(), as_prototype.or_default(), linkage.opt()))
        .validate(|target, _, state| {
            if let (Some(_), .., Some(linkage)) = &target {
                state.error(linkage.span, StatementMessage::ConventionAndLinkage);
            }
            target
        });
    let overflow = lookahead(|state, at| {
        state.keyword(at) == "OVERFLOW" || state.keyword(at + 1) == "OVERFLOW" && state.keyword(at) == "ON"
    });
    let exception = overflow.feature(Feature::CallOverflow).or_default() >> handlers("ON? EXCEPTION|OVERFLOW");
    let arguments = ("USING" >> argument().some()).or_default();
    seq((form, target, ("HANDLE IN?" >> identifier()).opt(), arguments, returning().opt(), exception << terminator))
        .map(|(form, (convention, target, prototype, linkage), handle, arguments, returning, exception)| {
            let convention = convention.or(linkage);
            StatementKind::Call(Box::new(Call {
                form,
                convention,
                target,
                prototype,
                handle,
                arguments,
                returning,
                exception,
            }))
        })
}

fn argument() -> Rule<Argument> {
    let is_computed =
        lookahead(|state, at| state.keyword(at) == "(" || matches!(state.keyword(at + 1), "+" | "-" | "*" | "/"));
    let value = words("OMITTED").to((None, None))
        | words("\\ \\").to((None, None))
        | ("\\" >> operand() << "\\").map(|value| (Some(PassingMode::Value), Some(value)))
        | ("@" >> identifier()).map(|value| (Some(PassingMode::Reference), Some(value)))
        | (is_computed >> expression() | operand()).map(|value| (None, Some(value)));
    let memory_size = "WITH? MEMORY SIZE =|IS?" >> operand();
    seq((passing_mode().opt(), value_size().opt(), value, memory_size.opt())).validate(
        |(mode, size, (own_mode, value), memory_size), span, _| Argument {
            mode,
            own_mode,
            size,
            value,
            memory_size,
            span,
        },
    )
}

pub(super) fn cancel() -> Rule<StatementKind> {
    operand().some().map(StatementKind::Cancel)
}

pub(super) fn entry() -> Rule<StatementKind> {
    let label = ("FOR GO TO" >> constant()).feature(Feature::GotoEntry).map(StatementKind::EntryLabel);
    let name = leading_convention().ignored() >> constant()
        << (lookahead(|state, at| state.keyword(at) == "WITH") >> convention()).ignored().or_default();
    label
        | seq((name.feature(Feature::EntryStatement), signature()))
            .map(|(name, signature)| StatementKind::Entry { name, signature })
}
