//! The way into the crate.

use std::path::Path;

use crate::message::Note;
use crate::preprocess::{Constant, Preprocessed, Switch, preprocess};
use crate::{Diagnostic, Dialect, SourceMap, SourceOptions, Span, Token, lex};

/// A source file with its copybooks, as tokens.
#[derive(Debug)]
pub struct Source {
    pub map: SourceMap,
    pub tokens: Vec<Token>,
    /// The dialect of the command line, as the file's directives changed it.
    pub dialect: Dialect,
    /// The values that `-D`, `>>DEFINE` and `$SET CONSTANT` gave, in order. A name may have several in turn.
    pub constants: Vec<Constant>,
    /// What `>>DISPLAY` asks to be printed.
    pub announcements: Vec<String>,
    /// The C headers that `>>IMP INCLUDE` names.
    pub headers: Vec<String>,
    /// The directives that apply from their place onward, in order.
    pub switches: Vec<Switch>,
    pub diagnostics: Vec<Diagnostic>,
    /// What looks like program text but lies past the right margin, in order of offset.
    cut_off: Vec<Span>,
}

impl Source {
    /// If an error is on a line that lost text to the right margin, names that as the likely cause.
    pub fn blame_margin(&self, diagnostic: Diagnostic) -> Diagnostic {
        let line = |span| {
            let location = self.map.location(span);
            (location.file, location.line)
        };
        let next = self.cut_off.partition_point(|rest| rest.end <= diagnostic.span.start);
        match self.cut_off.get(next) {
            Some(&rest) if diagnostic.is_error() && line(rest) == line(diagnostic.span) => {
                diagnostic.with_label(rest, Note::PastRightMargin).with_help(Note::WiderFormat)
            }
            _ => diagnostic,
        }
    }
}

/// Reads `bytes`, the content of the file that messages will call `path`.
pub fn read(path: &Path, bytes: Vec<u8>, options: &SourceOptions) -> Source {
    let Preprocessed {
        map,
        text,
        dialect,
        definitions: constants,
        announcements,
        headers,
        switches,
        mut cut_off,
        mut diagnostics,
        ..
    } = preprocess(path, bytes, options);
    let tokens = lex::tokens(&text, &dialect, &mut diagnostics);
    cut_off.sort_unstable();
    Source { map, tokens, dialect, constants, announcements, headers, switches, diagnostics, cut_off }
}

/// The free-format text that is left after COPY, REPLACE and conditional compilation, for `-E`.
pub fn preprocessed_text(
    path: &Path,
    bytes: Vec<u8>,
    options: &SourceOptions,
) -> (Vec<u8>, SourceMap, Vec<Diagnostic>) {
    let Preprocessed { map, text, diagnostics, .. } = preprocess(path, bytes, options);
    (text.print(&map), map, diagnostics)
}
