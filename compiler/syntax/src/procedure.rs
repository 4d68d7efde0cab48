//! The header and outline of the PROCEDURE DIVISION.

use ferrocob_source::{Area, Diagnostic, Feature, TokenKind};

use crate::ast::*;
use crate::expression::{constant, procedure_name, qualified_name};
use crate::message::{DivisionMessage, GrammarMessage, Note, Unsupported};
use crate::parser::{
    Expected, Input, Rule, State, ends_operands, ends_program, flag, lookahead, name, period, position, procedure_word,
    rule, seq, skip_until, starts_statement, unsupported_until, words,
};
use crate::signature::{convention, signature};
use crate::statement::{open_mode, statements};

rule! {
    pub(crate) fn procedure_division() -> ProcedureDivision {
        let header = words("PROCEDURE DIVISION").in_area_a().spanned();
        let rest = seq((convention().opt(), signature()));
        Rule::procedure(move |input| {
            let at = position(input);
            let mut division = ProcedureDivision { span: input.state().span(at), ..ProcedureDivision::default() };
            if header.attempt(input).is_some() {
                (division.convention, division.signature) = rest.attempt(input)?;
                end_header(input, "the PROCEDURE DIVISION header");
            } else if input.state().token(at).is_none() || ends_program(input.state(), at) {
                return None;
            } else if starts_statement(input.state(), at) || starts_procedure(input.state(), at) {
                input.state().miss_header(division.span, DivisionMessage::MissingProcedureHeader);
            } else {
                input.state().report(at, "this program");
                skip_until(input, |state, at| ends_program(state, at) || (state.keyword(at), state.keyword(at + 1)) == ("PROCEDURE", "DIVISION"));
                return Some(procedure_division().attempt(input).unwrap_or(division));
            }
            division.body = body(input);
            Some(division)
        })
    }

    fn item() -> ProcedureItem {
        let section = seq((procedure_word() << "SECTION", constant().feature(Feature::SectionSegments).opt()));
        let header = words("DECLARATIVES").validate(|(), span, _| ProcedureItem::Declaratives(span))
            | words("END DECLARATIVES").validate(|(), span, _| ProcedureItem::EndDeclaratives(span))
            | section.map(|(name, segment)| ProcedureItem::Section { name, segment })
            | lookahead(starts_procedure) >> procedure_word().map(ProcedureItem::Paragraph);
        let header = header.validate(|item, span, state| {
            if let ProcedureItem::Section { name, .. } | ProcedureItem::Paragraph(name) = &item
                && name.text().bytes().all(|byte| byte.is_ascii_digit())
                && name.text().len() > state.dialect.word_length as usize
            {
                state.error(span, GrammarMessage::WordTooLong { limit: state.dialect.word_length.to_string() });
            }
            item
        });
        header.in_area_a() | "USE" >> use_statement().spanned().map(ProcedureItem::Use)
    }
}

fn starts_procedure(state: &State, at: usize) -> bool {
    let is_name = matches!(state.kind(at), Some(TokenKind::Word(_) | TokenKind::Number(_))) && !state.is_reserved(at);
    is_name
        && (matches!(state.keyword(at + 1), "." | "SECTION")
            || (state.is_in_area(at, Area::A) && starts_statement(state, at + 1)))
}

fn end_header(input: &mut Input, context: &str) {
    let at = position(input);
    let state = input.state();
    if state.keyword(at) != "." && state.token(at).is_some_and(|token| !token.starts_line) {
        state.expect(at, ".");
        state.report(at, context);
        skip_until(input, |state, at| state.keyword(at) == ".");
    }
    period().attempt(input);
}

fn ends_sentence(state: &State, at: usize) -> bool {
    state.token(at).is_none()
        || ends_program(state, at)
        || (state.keyword(at), state.keyword(at + 1)) == ("END", "DECLARATIVES")
        || (ends_operands(state, at) && !starts_statement(state, at))
}

fn body(input: &mut Input) -> Vec<ProcedureItem> {
    let item = item();
    let statements = statements();
    let mut items = Vec::new();
    input.state().in_procedure_division = true;
    loop {
        skip_until(input, |state, at| state.keyword(at) != ".");
        let at = position(input);
        let state = input.state();
        state.sentence_is_damaged = false;
        if state.token(at).is_none() || ends_program(state, at) {
            state.in_procedure_division = false;
            return items;
        }
        if let Some(item) = (!starts_statement(state, at)).then(|| item.attempt(input)).flatten() {
            items.push(item);
            end_header(input, "this header");
        } else {
            items.push(ProcedureItem::Sentence(sentence(input, &statements)));
        }
    }
}

fn sentence(input: &mut Input, statements: &Rule<Block>) -> Block {
    let start = position(input);
    let mut block = Block::new();
    loop {
        block.extend(statements.attempt(input).unwrap_or_default());
        let at = position(input);
        let state = input.state();
        if state.keyword(at) == "." {
            return block;
        }
        if at > start && ends_sentence(state, at) {
            if state.keyword(at + 1) == "SECTION" {
                state.miss_period(at, state.span(at));
            } else {
                state.remark(Feature::MissingPeriod, state.span(at - 1));
            }
            return block;
        }
        if !state.sentence_is_damaged {
            report_unexpected(state, at, block.last());
        }
        input.skip();
        skip_until(input, |state, at| {
            state.keyword(at) == "." || starts_statement(state, at) || ends_sentence(state, at)
        });
    }
}

/// Reports a token that no statement took.
fn report_unexpected(state: &mut State, at: usize, last: Option<&Statement>) {
    let keyword = state.keyword(at).to_owned();
    let opener = match keyword.as_str() {
        "ELSE" => Some("IF"),
        "WHEN" => Some("EVALUATE or SEARCH"),
        other => other.strip_prefix("END-").filter(|_| state.is_reserved(at) && other != "END-OF-PAGE"),
    };
    state.sentence_is_damaged = true;
    match (opener, last) {
        (Some(opener), _) => {
            let error = Diagnostic::error(
                state.span(at),
                GrammarMessage::Unmatched { keyword: keyword.clone(), opener: opener.to_string() },
            );
            state.diagnostics.push(error.with_help(Note::PeriodEndsStatements));
        }
        (None, Some(last)) => _ = state.report(at, last.verb.keyword()),
        (None, None) => {
            state.relabel(at, 0, Some(Expected::Name("a statement or a paragraph name")));
            state.report(at, "the PROCEDURE DIVISION");
        }
    }
}

fn use_statement() -> Rule<Use> {
    let error = || flag("GLOBAL") << "AFTER? STANDARD? ERROR|EXCEPTION PROCEDURE? ON?";
    let target = words("ALL PROCEDURES").validate(|(), span, _| DebuggingTarget::AllProcedures(span))
        | ("ALL REFERENCES? OF?" >> qualified_name()).map(DebuggingTarget::AllReferences)
        | procedure_name().map(DebuggingTarget::Named);
    let refuse = |phrase: &'static str, what| {
        (phrase >> unsupported_until(what, |state, at| state.keyword(at) == ".")).to(Use::Unsupported)
    };
    refuse("AFTER? EXCEPTION CONDITION", Unsupported::UseAfterExceptionCondition)
        | refuse("AFTER? EC", Unsupported::UseAfterExceptionCondition)
        | refuse("AT? PROGRAM START|END", Unsupported::UseAtProgram)
        | seq((error(), open_mode())).map(|(is_global, mode)| Use::ModeError { is_global, mode })
        | seq((error(), name().some())).map(|(is_global, files)| Use::FileError { is_global, files })
        | ("FOR? DEBUGGING ON?" >> target.some()).feature(Feature::UseForDebugging).map(Use::Debugging)
        | seq((flag("GLOBAL"), "BEFORE REPORTING" >> qualified_name()))
            .map(|(is_global, group)| Use::BeforeReporting { is_global, group })
}
