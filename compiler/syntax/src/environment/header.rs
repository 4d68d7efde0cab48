//! The headers of the division's sections and paragraphs, in the order in which they must come.

use crate::parser::{State, starts_entry, starts_header};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Header {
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

pub(super) const HEADERS: [(&str, Header); 9] = [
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
    pub fn name(self) -> &'static str {
        HEADERS[self as usize].0
    }

    pub fn parent(self) -> Option<Header> {
        match self {
            Header::Division => None,
            Header::Configuration | Header::InputOutput => Some(Header::Division),
            Header::FileControl | Header::InputOutputControl => Some(Header::InputOutput),
            _ => Some(Header::Configuration),
        }
    }
}

/// Whether a header or an entry starts here, and so ends the paragraph before it.
pub(super) fn starts_paragraph(state: &State, at: usize) -> bool {
    let keyword = state.keyword(at);
    starts_header(state, at)
        || matches!(keyword, "SELECT" | "FD" | "SD")
        || HEADERS.iter().any(|(header, _)| *header == keyword)
        || (state.keyword(at.wrapping_sub(1)) == "." && starts_entry(state, at))
}
