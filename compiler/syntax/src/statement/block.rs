//! Rows of statements, and conditional phrases.

use ferrocob_source::{Diagnostic, Feature, Span, Warning};

use super::{
    accept, allocate, alter, arithmetic, call, conditional, control, display, document, evaluate, file, initialize,
    inspect, moves, perform, report, search, set, sort, sql, string, thread, unstring,
};
use crate::ast::{Block, Handlers, Statement, StatementKind, Verb};
use crate::message::{StatementMessage, Unsupported};
use crate::parser::{Input, Rule, ends_statement, position, rule, seq, skip_until, unsupported_until, verb_at, words};

/// The grammar of what follows a verb.
fn grammar(verb: Verb) -> Rule<StatementKind> {
    match verb {
        Verb::Accept => accept::accept(),
        Verb::Add => arithmetic::add(),
        Verb::Allocate => allocate::allocate(),
        Verb::Alter => alter::alter(),
        Verb::Call => call::call(),
        Verb::Cancel => call::cancel(),
        Verb::Chain => call::chain(),
        Verb::Close => file::close(),
        Verb::Commit => file::commit(),
        Verb::Compute => arithmetic::compute(),
        Verb::Continue => control::continue_statement(),
        Verb::Delete => file::delete(),
        Verb::Destroy => graphical(),
        Verb::Disable => communication(),
        Verb::Display => display::display(),
        Verb::Divide => arithmetic::divide(),
        Verb::Enable => communication(),
        Verb::Enter => refused(Unsupported::Enter),
        Verb::Entry => call::entry(),
        Verb::Evaluate => evaluate::evaluate(),
        Verb::Examine => inspect::examine(),
        Verb::Exhibit => display::exhibit(),
        Verb::Exit => control::exit(),
        Verb::Free => allocate::free(),
        Verb::Generate => report::generate(),
        Verb::GoTo => control::go_to(),
        Verb::GoBack => control::goback(),
        Verb::If => conditional::if_statement(),
        Verb::Initialize => initialize::initialize(),
        Verb::Initiate => report::initiate(),
        Verb::Inquire => graphical(),
        Verb::Inspect => inspect::inspect(),
        Verb::Invoke => refused(Unsupported::ObjectOrientation),
        Verb::Json => document::json(),
        Verb::Lock => thread::lock(),
        Verb::Merge => sort::merge(),
        Verb::Modify => graphical(),
        Verb::Move => moves::move_statement(),
        Verb::Multiply => arithmetic::multiply(),
        Verb::NextSentence => control::next_sentence(),
        Verb::Open => file::open(),
        Verb::Perform => perform::perform(),
        Verb::Purge => communication(),
        Verb::Raise => control::raise(),
        Verb::Read => file::read(),
        Verb::Ready => control::ready_trace(),
        Verb::Receive => thread::receive(),
        Verb::Release => file::release(),
        Verb::Reset => control::reset_trace(),
        Verb::Return => file::return_statement(),
        Verb::Rewrite => file::rewrite(),
        Verb::Rollback => file::rollback(),
        Verb::Search => search::search(),
        Verb::Send => thread::send(),
        Verb::Set => set::set(),
        Verb::Sort => sort::sort(),
        Verb::Sql => sql::sql(),
        Verb::Start => file::start(),
        Verb::Stop => control::stop(),
        Verb::String => string::string(),
        Verb::Subtract => arithmetic::subtract(),
        Verb::Suppress => report::suppress(),
        Verb::Terminate => report::terminate(),
        Verb::Transform => inspect::transform(),
        Verb::Unlock => file::unlock(),
        Verb::Unstring => unstring::unstring(),
        Verb::Validate => refused(Unsupported::Validate),
        Verb::Wait => thread::wait(),
        Verb::Write => file::write(),
        Verb::Xml => document::xml(),
    }
}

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
        let rules: Vec<std::cell::OnceCell<Rule<StatementKind>>> = vec![std::cell::OnceCell::new(); Verb::ALL.len()];
        Rule::procedure(move |input| {
            let mut block = Block::new();
            loop {
                let at = position(input);
                let Some(verb) = verb_at(input.state(), at) else { return Some(block) };
                block.extend(statement(input, verb, rules[verb as usize].get_or_init(|| grammar(verb))));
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

fn statement(input: &mut Input, verb: Verb, rule: &Rule<StatementKind>) -> Option<Statement> {
    let start = position(input);
    let span = input.state().span(start);
    input.state().require_area_b(start);
    input.skip();
    let kind = rule.attempt(input);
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
