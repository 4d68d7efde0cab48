//! The outline of the division: which paragraphs it has, and whether they are in order.

use ferrocob_source::{Feature, Span};

use super::configuration::{object_computer, repository, source_computer};
use super::file_control::{InputOutputControl, input_output_control, select};
use super::header::{HEADERS, Header, starts_paragraph};
use super::special_names::special_name;
use crate::ast::{Environment, Spanned};
use crate::message::DivisionMessage;
use crate::parser::{Input, Rule, State, one_of, period, position, skip_until};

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
