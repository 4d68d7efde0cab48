//! XML PARSE: from a document, which may come in segments, to events.

mod event;
mod parser;
mod references;

pub use event::{Event, Fault};
pub use parser::{Options, Parser};
