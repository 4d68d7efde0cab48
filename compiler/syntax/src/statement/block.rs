//! Rows of statements, and conditional phrases.

use ferrocob_source::{Feature, Span};

use super::{
    accept, arithmetic, call, control, data, display, document, file, inspect, perform, selection, set, sort, string,
    thread,
};
use crate::ast::{Block, Handlers, Statement, StatementKind};
use crate::parser::{Input, Rule, State, position, rule, seq, skip_until, unsupported_until, words};

type Verb = (&'static str, fn() -> Rule<StatementKind>);

/// In alphabetical order.
const VERBS: [Verb; 69] = [
    ("ACCEPT", accept::accept),
    ("ADD", arithmetic::add),
    ("ALLOCATE", data::allocate),
    ("ALTER", control::alter),
    ("CALL", call::call),
    ("CANCEL", call::cancel),
    ("CHAIN", call::chain),
    ("CLOSE", file::close),
    ("COMMIT", file::commit),
    ("COMPUTE", arithmetic::compute),
    ("CONTINUE", control::continue_statement),
    ("DELETE", file::delete),
    ("DESTROY", graphical),
    ("DISABLE", communication),
    ("DISPLAY", display::display),
    ("DIVIDE", arithmetic::divide),
    ("ENABLE", communication),
    ("ENTER", || refused("ENTER")),
    ("ENTRY", call::entry),
    ("EVALUATE", selection::evaluate),
    ("EXAMINE", inspect::examine),
    ("EXHIBIT", display::exhibit),
    ("EXIT", control::exit),
    ("FREE", data::free),
    ("GENERATE", file::generate),
    ("GO", control::go_to),
    ("GOBACK", control::goback),
    ("IF", selection::if_statement),
    ("INITIALIZE", data::initialize),
    ("INITIATE", file::initiate),
    ("INQUIRE", graphical),
    ("INSPECT", inspect::inspect),
    ("INVOKE", || refused("object orientation")),
    ("JSON", document::json),
    ("LOCK", thread::lock),
    ("MERGE", sort::merge),
    ("MODIFY", graphical),
    ("MOVE", data::move_statement),
    ("MULTIPLY", arithmetic::multiply),
    ("NEXT", control::next_sentence),
    ("OPEN", file::open),
    ("PERFORM", perform::perform),
    ("PURGE", communication),
    ("RAISE", control::raise),
    ("READ", file::read),
    ("READY", control::ready_trace),
    ("RECEIVE", thread::receive),
    ("RELEASE", sort::release),
    ("RESET", control::reset_trace),
    ("RETURN", sort::return_statement),
    ("REWRITE", file::rewrite),
    ("ROLLBACK", file::rollback),
    ("SEARCH", selection::search),
    ("SEND", thread::send),
    ("SET", set::set),
    ("SORT", sort::sort),
    ("START", file::start),
    ("STOP", control::stop),
    ("STRING", string::string),
    ("SUBTRACT", arithmetic::subtract),
    ("SUPPRESS", file::suppress),
    ("TERMINATE", file::terminate),
    ("TRANSFORM", inspect::transform),
    ("UNLOCK", file::unlock),
    ("UNSTRING", string::unstring),
    ("VALIDATE", || refused("VALIDATE")),
    ("WAIT", thread::wait),
    ("WRITE", file::write),
    ("XML", document::xml),
];

/// The index in [`VERBS`] of the statement that starts here.
fn verb(state: &State, at: usize) -> Option<usize> {
    let keyword = state.keyword(at);
    let is_verb = match keyword {
        "NEXT" => state.keyword(at + 1) == "SENTENCE",
        "READY" | "RESET" => state.keyword(at + 1) == "TRACE",
        "LOCK" => state.keyword(at + 1) == "THREAD",
        _ => state.is_reserved(at),
    };
    is_verb.then(|| VERBS.binary_search_by_key(&keyword, |(verb, _)| verb).ok())?
}

pub(crate) fn starts_statement(state: &State, at: usize) -> bool {
    verb(state, at).is_some()
}

/// Whether the token can only belong to an enclosing statement or sentence.
fn closes_block(state: &State, at: usize) -> bool {
    let keyword = state.keyword(at);
    matches!(keyword, "." | "ELSE" | "WHEN" | "END")
        || (keyword.starts_with("END-") && state.is_reserved(at))
        || crate::program::starts_header(state, at)
        || crate::procedure::ends_operands(state, at)
}

fn ends_statement(state: &State, at: usize) -> bool {
    starts_statement(state, at) || closes_block(state, at)
}

/// Passes over a statement that cannot be compiled, and its scope terminator.
pub(super) fn refused(what: &'static str) -> Rule<StatementKind> {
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
    refused("the graphical user interface")
}

pub(super) fn communication() -> Rule<StatementKind> {
    passed_over().to(StatementKind::Communication)
}

rule! {
    /// Any number of statements. It never fails: a statement with a mistake is reported and left out.
    pub(crate) fn statements() -> Block {
        let rules: Vec<std::cell::OnceCell<Rule<StatementKind>>> = vec![std::cell::OnceCell::new(); VERBS.len()];
        Rule::procedure(move |input| {
            let mut block = Block::new();
            loop {
                let at = position(input);
                let Some(index) = verb(input.state(), at) else { return Some(block) };
                let (verb, build) = VERBS[index];
                block.extend(statement(input, verb, rules[index].get_or_init(build)));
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

fn statement(input: &mut Input, verb: &'static str, rule: &Rule<StatementKind>) -> Option<Statement> {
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
        let mistake = state.report(at, verb);
        skip_until(input, |state, at| at >= mistake && ends_statement(state, at));
        return None;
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
