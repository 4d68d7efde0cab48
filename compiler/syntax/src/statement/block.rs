//! Rows of statements, and conditional phrases.
//!
//! The statements that contain others use this file. It reaches their grammar in turn only through the parser's
//! `State::after_verb`, so it depends on none of them.

use ferrocob_source::{Diagnostic, Feature, Span, Warning};

use crate::ast::{Block, Handlers, Statement, StatementKind, Verb};
use crate::message::{StatementMessage, Unsupported};
use crate::parser::{Input, Rule, ends_statement, position, rule, seq, skip_until, unsupported_until, verb_at, words};

fn wants_terminator(verb: Verb) -> bool {
    use Verb::*;
    matches!(verb, Accept | Add | Call | Compute | Delete | Display | Divide | Evaluate | If | Multiply | Read)
        || matches!(verb, Return | Rewrite | Search | Start | String | Subtract | Unstring | Write)
}

/// Passes over a statement that cannot be compiled, and its scope terminator.
pub(super) fn refused(what: Unsupported) -> Rule<StatementKind> {
    unsupported_until(what, |_, _| true) >> passed_over().to(StatementKind::Unsupported)
}

fn passed_over() -> Rule<()> {
    let terminator = words("END-MODIFY|END-RECEIVE|END-SEND|END-DISPLAY|END-ACCEPT|END-XML|END-JSON?");
    let handled = Rule::procedure(|input| {
        skip_until(input, |state, at| ends_statement(state, at) && state.keyword(at - 1) != "WITH");
        loop {
            let at = position(input);
            let is_in_phrase = matches!(input.state().keyword(at - 1), "EXCEPTION" | "DATA");
            if !is_in_phrase || statements().attempt(input).is_none_or(|block| block.is_empty()) {
                return Some(());
            }
            (words("NOT ON? EXCEPTION") | words("WITH? DATA")).attempt(input);
        }
    });
    handled << terminator
}

pub(super) fn graphical() -> Rule<StatementKind> {
    refused(Unsupported::GraphicalInterface)
}

pub(super) fn communication() -> Rule<StatementKind> {
    passed_over().to(StatementKind::Communication)
}

rule! {
    /// Any number of statements. It never fails: a statement with a mistake is reported and left out.
    pub(crate) fn statements() -> Block {
        Rule::procedure(|input| {
            let mut block = Block::new();
            loop {
                let at = position(input);
                let Some(verb) = verb_at(input.state(), at) else { return Some(block) };
                block.extend(statement(input, verb));
            }
        })
        .nested()
    }

    /// The statements of a phrase, which should be at least one.
    pub(super) fn block() -> Block {
        statements().validate(|block, span, state| {
            if block.is_empty() && !state.sentence_is_damaged {
                state.remark(Feature::MissingStatement, span);
            }
            block
        })
    }
}

fn statement(input: &mut Input, verb: Verb) -> Option<Statement> {
    let start = position(input);
    let span = input.state().span(start);
    input.state().require_area_b(start);
    input.skip();
    let after_verb = input.state().after_verb;
    let kind = after_verb(input, verb);
    let at = position(input);
    let state = input.state();
    let starts_phrase =
        matches!(state.keyword(at), "NOT" | "AT" | "ON" | "INVALID" | "SIZE" | "EXCEPTION" | "OVERFLOW" | "HANDLE");
    if kind.is_none() || !(starts_phrase || ends_statement(state, at)) {
        let mistake = state.report(at, verb.keyword());
        skip_until(input, |state, at| at >= mistake && ends_statement(state, at));
        return None;
    }
    if wants_terminator(verb) && state.keyword(at - 1).strip_prefix("END-") != Some(verb.keyword()) {
        let message = StatementMessage::MissingTerminator { verb: verb.keyword() };
        state.diagnostics.push(Diagnostic::warning(Warning::Terminator, span, message));
    }
    Some(Statement { verb, span, kind: Box::new(kind?) })
}

/// A conditional phrase and its NOT form, in either order.
pub(super) fn handlers(phrase: &'static str) -> Rule<Handlers> {
    let on = || phrase >> block();
    let not_on = || "NOT" >> on();
    let usual = seq((on().map(Some), not_on().opt()));
    let late = (phrase >> block()).validate(|block, span, state| {
        state.remark(Feature::NotExceptionBeforeException, Span { start: span.end - 1, ..span });
        block
    });
    let reversed = seq((not_on().map(Some), late.opt())).map(|(not_on, on)| (on, not_on));
    (usual | reversed).validate(|(on, not_on), span, _| Handlers { on, not_on, span }).or_default()
}

pub(super) const AT_END: &str = "AT? END !PROGRAM|FUNCTION|DECLARATIVES";
pub(super) const INVALID_KEY: &str = "INVALID KEY?";
pub(super) const ON_EXCEPTION: &str = "ON? EXCEPTION";
