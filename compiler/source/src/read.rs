//! The way into the crate.

use std::path::Path;

use crate::preprocess::{Constant, Preprocessed, Switch, preprocess};
use crate::{Diagnostic, Dialect, SourceMap, SourceOptions, Token, lex};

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
    /// The directives that apply from their place onward, in order.
    pub switches: Vec<Switch>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads `bytes`, the content of the file that messages will call `path`.
pub fn read(path: &Path, bytes: Vec<u8>, options: &SourceOptions) -> Source {
    let Preprocessed { map, text, dialect, definitions: constants, announcements, switches, mut diagnostics, .. } =
        preprocess(path, bytes, options);
    let tokens = lex::tokens(&text, &dialect, &mut diagnostics);
    Source { map, tokens, dialect, constants, announcements, switches, diagnostics }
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
