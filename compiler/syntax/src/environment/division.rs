//! The headers of the division, and the order of its paragraphs.

use ferrocob_source::{Feature, Span};

use super::configuration::{object_computer, repository, source_computer};
use super::file_control::{InputOutputControl, input_output_control, select};
use super::special_names::special_name;
use crate::ast::{Environment, Spanned};
use crate::message::DivisionMessage;
use crate::parser::{Input, Rule, State, one_of, period, position, skip_until};
use crate::program::starts_header;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Header {
    Division,
    Configuration,
    SourceComputer,
    ObjectComputer,
    SpecialNames,
    Repository,
    InputOutput,
    FileControl,
    InputOutputControl,
}

const HEADERS: [(&str, Header); 9] = [
    ("ENVIRONMENT DIVISION", Header::Division),
    ("CONFIGURATION SECTION", Header::Configuration),
    ("SOURCE-COMPUTER", Header::SourceComputer),
    ("OBJECT-COMPUTER", Header::ObjectComputer),
    ("SPECIAL-NAMES", Header::SpecialNames),
    ("REPOSITORY", Header::Repository),
    ("INPUT-OUTPUT SECTION", Header::InputOutput),
    ("FILE-CONTROL", Header::FileControl),
    ("I-O-CONTROL", Header::InputOutputControl),
];

impl Header {
    fn name(self) -> &'static str {
        HEADERS[self as usize].0
    }

    fn parent(self) -> Option<Header> {
        match self {
            Header::Division => None,
            Header::Configuration | Header::InputOutput => Some(Header::Division),
            Header::FileControl | Header::InputOutputControl => Some(Header::InputOutput),
            _ => Some(Header::Configuration),
        }
    }
}

/// Whether the paragraph before has ended.
pub(super) fn starts_paragraph(state: &State, at: usize) -> bool {
    let keyword = state.keyword(at);
    starts_header(state, at)
        || matches!(keyword, "SELECT" | "FD" | "SD")
        || HEADERS.iter().any(|(header, _)| *header == keyword)
        || (state.keyword(at.wrapping_sub(1)) == "." && crate::data::starts_entry(state, at))
}

/// Never fails: the division may be absent.
pub(crate) fn environment_division() -> Rule<Environment> {
    let header = one_of(&HEADERS).in_area_a().spanned() << period();
    Rule::procedure(move |input| {
        let mut environment = Environment::default();
        let mut seen = Vec::new();
        loop {
            let at = position(input);
            if input.state().keyword(at) == "SELECT" {
                let span = input.state().span(at);
                require(Some(Header::FileControl), span, &mut seen, input.state());
                paragraph(input, "FILE-CONTROL", &select(), &mut environment.files, |state, at| {
                    state.keyword(at) != "SELECT" && starts_paragraph(state, at)
                });
                continue;
            }
            let Some(Spanned { value: header, span }) = header.attempt(input) else { return Some(environment) };
            check_order(header, span, &mut seen, input.state());
            let clause = match header {
                Header::SourceComputer => source_computer(),
                Header::ObjectComputer => object_computer(),
                Header::SpecialNames => special_name(),
                Header::Repository => repository(),
                Header::Configuration => {
                    environment.configuration_span = Some(span);
                    continue;
                }
                Header::InputOutputControl => {
                    let mut clauses = Vec::new();
                    paragraph(input, header.name(), &input_output_control(), &mut clauses, starts_paragraph);
                    for clause in clauses {
                        match clause {
                            InputOutputControl::Same(area) => environment.same_areas.push(area),
                            InputOutputControl::Commit(names) => environment.committed.extend(names),
                            InputOutputControl::Other(files) => environment.mentioned_files.extend(files),
                        }
                    }
                    continue;
                }
                Header::Division | Header::InputOutput | Header::FileControl => continue,
            };
            paragraph(input, header.name(), &clause.spanned(), &mut environment.configuration, starts_paragraph);
        }
    })
}

fn check_order(header: Header, span: Span, seen: &mut Vec<Header>, state: &mut State) {
    require(header.parent(), span, seen, state);
    match seen.iter().max() {
        _ if seen.contains(&header) => {
            state.tolerate(span, DivisionMessage::RepeatedSection { section: header.name() })
        }
        Some(last)
            if *last > header && last.parent() == Some(Header::Configuration) && header.parent() == last.parent() =>
        {
            state.remark(Feature::IncorrectConfSecOrder, span);
        }
        Some(last) if *last > header => {
            state.error(span, DivisionMessage::SectionOutOfOrder { section: header.name(), earlier: last.name() })
        }
        _ => {}
    }
    seen.push(header);
}

fn require(header: Option<Header>, span: Span, seen: &mut Vec<Header>, state: &mut State) {
    if let Some(header) = header.filter(|header| !seen.contains(header)) {
        require(header.parent(), span, seen, state);
        state.miss_header(span, DivisionMessage::MissingSectionHeader { header: header.name() });
        seen.push(header);
    }
}

/// Clauses up to the next header. Periods may come between them.
fn paragraph<T: 'static>(
    input: &mut Input,
    name: &str,
    clause: &Rule<T>,
    clauses: &mut Vec<T>,
    ends: fn(&State, usize) -> bool,
) {
    loop {
        skip_until(input, |state, at| state.keyword(at) != ".");
        let at = position(input);
        let state = input.state();
        if ends(state, at) {
            if state.keyword(at - 1) != "." {
                state.remark(Feature::MissingPeriod, state.span(at - 1));
            }
            return;
        }
        match clause.attempt(input) {
            Some(clause) => clauses.push(clause),
            None => {
                input.state().report(at, name);
                input.skip();
                skip_until(input, |state, at| state.keyword(at) == "." || starts_paragraph(state, at));
            }
        }
    }
}
