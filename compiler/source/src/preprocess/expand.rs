//! Reads a file and its copybooks into one row of text words.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::conditional::{Branch, Constant, predefine};
use super::lines::{Line, LineKind, Lines};
use super::scan::{Embedding, scan};
use super::set::Setting;
use super::{Piece, PieceKind, ProgramText, Switch, replace};
use crate::message::{CopyMessage, DirectiveMessage, Note, TextMessage};
use crate::{Diagnostic, Dialect, Feature, Format, Message, SourceMap, SourceOptions, Span, Warning, encoding};

/// The most source that one compilation takes, counting each inclusion of a copybook.
const SOURCE_SIZE_LIMIT: usize = 256 << 20;

/// Reads a source or a copybook, but only so far as to show that it is past the limit.
pub fn read_bounded(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(SOURCE_SIZE_LIMIT as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

const COMMENT_PARAGRAPHS: [&str; 7] =
    ["AUTHOR", "INSTALLATION", "DATE-WRITTEN", "DATE-COMPILED", "DATE-MODIFIED", "SECURITY", "REMARKS"];

pub(crate) struct Preprocessed {
    pub map: SourceMap,
    pub text: ProgramText,
    pub dialect: Dialect,
    /// Those that are in force, and all that there have been.
    pub constants: Vec<Constant>,
    pub definitions: Vec<Constant>,
    pub announcements: Vec<String>,
    pub headers: Vec<String>,
    pub switches: Vec<Switch>,
    pub cut_off: Vec<Span>,

    pub diagnostics: Vec<Diagnostic>,
}

pub(super) struct Expander<'a> {
    pub options: &'a SourceOptions,
    pub out: Preprocessed,
    /// The files being read, outermost first.
    pub open_files: Vec<PathBuf>,
    pub branches: Vec<Branch>,
    /// The latest `$SET` of each directive, by its name without NO and hyphens.
    pub settings: FxHashMap<String, Setting>,
    /// A limit was passed, so no more copybooks are read.
    pub exhausted: bool,
    in_identification: bool,
    in_comment_entry: bool,
    in_pseudo_text: bool,
    /// The last piece ended an EXEC SQL INCLUDE, so the next must not be joined to the member's last.
    follows_include: bool,
}

pub(crate) fn preprocess(path: &Path, bytes: Vec<u8>, options: &SourceOptions) -> Preprocessed {
    let mut diagnostics = Vec::new();
    let constants = predefine(&options.defines, &mut diagnostics);
    let out = Preprocessed {
        map: SourceMap::default(),
        text: ProgramText::default(),
        cut_off: Vec::new(),

        dialect: options.dialect.clone(),

        definitions: constants.clone(),
        constants,
        announcements: Vec::new(),
        headers: Vec::new(),
        switches: Vec::new(),
        diagnostics,
    };
    let mut expander = Expander {
        options,
        out,
        open_files: Vec::new(),
        branches: Vec::new(),
        settings: FxHashMap::default(),
        exhausted: false,
        in_identification: true,
        in_comment_entry: false,
        in_pseudo_text: false,
        follows_include: false,
    };
    expander.expand(path.to_owned(), bytes, None);
    let Expander { mut out, branches, .. } = expander;
    out.diagnostics.extend(branches.iter().map(|branch| Diagnostic::error(branch.span, DirectiveMessage::UnclosedIf)));
    replace::apply_replace_statements(&mut out.text, &out.dialect, &mut out.diagnostics);
    out
}

impl Expander<'_> {
    pub fn error(&mut self, span: Span, message: impl Into<Message>) {
        self.out.diagnostics.push(Diagnostic::error(span, message));
    }

    pub fn warn(&mut self, warning: Warning, span: Span, message: impl Into<Message>) {
        self.out.diagnostics.push(Diagnostic::warning(warning, span, message));
    }

    pub fn remark(&mut self, feature: Feature, span: Span) {
        self.out.diagnostics.extend(self.out.dialect.remark(feature, span));
    }

    pub fn expand(&mut self, path: PathBuf, bytes: Vec<u8>, copied_at: Option<Span>) {
        self.exhausted |= self.out.map.total_size() + bytes.len() > SOURCE_SIZE_LIMIT;
        let name = path.display().to_string();
        let decoded = if self.exhausted {
            Err(TextMessage::SourceTooLarge { path: name })
        } else {
            encoding::decode(name, bytes)
        };
        let mut bytes = decoded.unwrap_or_else(|message| {
            self.error(copied_at.unwrap_or_default(), message);
            Vec::new()
        });
        let file = self.out.map.add(path.clone(), bytes.clone(), copied_at);
        if copied_at.is_none() {
            self.take_cards(&mut bytes, self.out.map.file(file).span(0..0).start);
        }
        let mut lines = Lines::new(&bytes, self.out.map.file(file).span(0..0).start);
        let outer_format = self.out.dialect.format;
        self.open_files.push(path);
        let start = self.out.map.file(file).span(0..0);
        for name in self.options.first_copybooks.iter().filter(|_| copied_at.is_none()) {
            self.copy_first(name, start);
        }
        if copied_at.is_none() && bytes.last().is_some_and(|&last| !matches!(last, b'\n' | 0x1A)) {
            let last = self.out.map.file(file).span(bytes.len() - 1..bytes.len());
            self.warn(Warning::MissingNewline, last, TextMessage::MissingNewline);
        }
        self.read_lines(&mut lines);
        self.open_files.pop();
        if copied_at.is_some() {
            self.out.dialect.format = outer_format;
        }
    }

    fn read_lines(&mut self, lines: &mut Lines) {
        let mut line = Line::default();
        let mut remarks = Vec::new();
        let mut copy_start = None;
        let mut sql = Embedding::Outside;
        loop {
            if self.out.dialect.format == Format::Auto {
                self.out.dialect.format = lines.detect_format(&self.out.dialect);
            }
            remarks.clear();
            let Some(kind) = lines.read(&mut line, &self.out.dialect, &mut remarks) else { break };
            if !self.takes_as_text(kind, &line) {
                continue;
            }
            let before = sql;
            let pieces = scan(&line, &self.out.dialect, &mut self.out.text, &mut sql, &mut remarks);
            if pieces.is_empty() {
                continue;
            }
            if self.is_commentary(&pieces) {
                sql = before;
                continue;
            }
            self.out.diagnostics.append(&mut remarks);
            self.out.cut_off.extend(line.cut_off);
            if let Some(span) = line.dangling {
                self.warn(Warning::DanglingText, span, TextMessage::PastRightMargin);
            }
            for piece in pieces {
                self.push(piece, &mut copy_start);
            }
        }
        if let Some(start) = copy_start {
            let span = self.out.text.pieces[start].span;
            self.out.text.pieces.truncate(start);
            self.in_pseudo_text = false;
            self.error(span, CopyMessage::CopyWithoutPeriod);
        }
    }

    /// Deals with the lines that are not program text.
    fn takes_as_text(&mut self, kind: LineKind, line: &Line) -> bool {
        if kind == LineKind::Directive {
            self.directive(line);
            return false;
        }
        if !self.is_active() {
            return false;
        }
        let first = line.first_nonblank().unwrap_or(0);
        self.in_comment_entry &= first >= line.area_a && line.area_a > 0;
        match kind {
            LineKind::BadIndicator => {
                let message = TextMessage::InvalidIndicator { indicator: line.bytes[0].escape_ascii().to_string() };
                let help = Note::Indicators;
                self.out.diagnostics.push(Diagnostic::error(line.span(0..1), message).with_help(help));
                false
            }
            LineKind::Debugging if !line.bytes.is_empty() => {
                if !self.out.dialect.allows(Feature::DebuggingMode) {
                    self.remark(Feature::DebuggingMode, line.span(0..1));
                }
                self.out.dialect.debugging_line && !self.in_comment_entry
            }
            _ => !self.in_comment_entry,
        }
    }

    /// Whether the line is a comment paragraph, a listing statement or Fujitsu's line of compiler options.
    fn is_commentary(&mut self, pieces: &[Piece]) -> bool {
        let Some(first) = pieces.first() else { return true };
        let text = &self.out.text;
        let is = |words: &[&str]| words.iter().any(|word| text.is_word(first, word));
        let rest = match &pieces[1..] {
            [rest @ .., last] if last.kind == PieceKind::Period => rest,
            rest => rest,
        };
        let dialect = &self.out.dialect;
        if self.in_identification && is(&COMMENT_PARAGRAPHS) {
            self.in_comment_entry = true;
            self.remark(Feature::CommentParagraphs, first.span);
        } else if text.pieces.is_empty() && text.bytes(first) == b"@" {
            self.warn(Warning::Others, first.span, TextMessage::OptionsLine);
        } else if let [star, word, ..] = pieces
            && text.bytes(star) == b"*"
            && !word.follows_space
            && ["CBL", "CONTROL"].iter().any(|name| text.is_word(word, name))
        {
            return true;
        } else if is(&["*CBL", "*CONTROL"]) {
            return true;
        } else if rest.is_empty() && is(&["EJECT", "SKIP1", "SKIP2", "SKIP3"]) {
            return dialect.allows(Feature::ListingStatements);
        } else {
            let is_title = matches!(rest, [title] if title.kind == PieceKind::Literal) && is(&["TITLE"]);
            return is_title && dialect.allows(Feature::TitleStatement);
        }
        true
    }

    fn push(&mut self, mut piece: Piece, copy_start: &mut Option<usize>) {
        piece.follows_space |= std::mem::take(&mut self.follows_include);
        let text = &self.out.text;
        let previous = text.pieces.iter().rev().take(4).find(|piece| !matches!(text.bytes(piece), b"," | b";"));
        let follows = |word: &str| previous.is_some_and(|previous| text.is_word(previous, word));
        match piece.kind {
            PieceKind::PseudoTextDelimiter => self.in_pseudo_text ^= copy_start.is_some() || self.in_replace(),
            _ if self.in_pseudo_text => {}
            _ if piece.is_sql => {
                if let Some(start) = self.sql_include_start(&piece) {
                    let statement = self.out.text.pieces.split_off(start);
                    self.include(&statement[3..], statement[0].span.to(piece.span));
                    self.follows_include = true;
                    return;
                }
            }
            PieceKind::Period => {
                if let Some(start) = copy_start.take() {
                    let statement = self.out.text.pieces.split_off(start);
                    return self.copy(&statement, piece.span);
                }
            }
            PieceKind::Word if copy_start.is_none() => {
                let is = |word: &str| text.is_word(&piece, word);
                let is_include = piece.starts_line && is("INCLUDE");
                let stands_alone =
                    piece.follows_space || text.pieces.last().is_none_or(|last| text.bytes(last) == b".");
                if (is("COPY") || is_include) && stands_alone {
                    *copy_start = Some(text.pieces.len());
                } else if is("MODE") && follows("DEBUGGING") {
                    self.out.dialect.debugging_line = true;
                } else if is("DIVISION") || is("SECTION") {
                    self.in_identification = follows("IDENTIFICATION") || follows("ID");
                } else if is("PROGRAM-ID") || is("FUNCTION-ID") {
                    self.in_identification = true;
                }
            }
            _ => {}
        }
        self.out.text.pieces.push(piece);
    }

    /// Where the statement starts, if this is the end of `EXEC SQL INCLUDE name END-EXEC`.
    fn sql_include_start(&self, end: &Piece) -> Option<usize> {
        let text = &self.out.text;
        if !text.is_word(end, "END-EXEC") {
            return None;
        }
        let name = text.pieces.iter().rposition(|piece| piece.follows_space)?;
        let start = name.checked_sub(3)?;
        let mut words = text.pieces[start..].iter().zip(["EXEC", "SQL", "INCLUDE"]);
        words.all(|(piece, word)| text.is_word(piece, word)).then_some(start)
    }

    /// Whether a `==` at this point belongs to a REPLACE statement.
    fn in_replace(&self) -> bool {
        let text = &self.out.text;
        let before = text.pieces.iter().rev().find(|piece| piece.kind != PieceKind::Comma);
        self.in_pseudo_text
            || before.is_some_and(|piece| {
                piece.kind == PieceKind::PseudoTextDelimiter
                    || ["REPLACE", "ALSO", "BY", "LEADING", "TRAILING"].iter().any(|word| text.is_word(piece, word))
            })
    }
}
