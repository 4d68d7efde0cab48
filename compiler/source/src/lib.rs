//! Source bytes to tokens that know their origin.

mod diagnostic;
mod source_map;

pub use diagnostic::{Diagnostic, Label, Severity};
pub use source_map::{FileId, Location, SourceFile, SourceMap, Span};
