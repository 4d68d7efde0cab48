//! Reads a file and its copybooks into one row of text words.

use std::path::{Path, PathBuf};

use super::conditional::Branches;
use super::context::{Context, Preprocessed};
use super::copy::CopyStatement;
use super::lines::{Line, LineKind, Lines};
use super::refusal::refuse;
use super::replace::{apply_replace_statements, replace_all};
use super::scan::{Embedding, scan};
use super::size_limit::SOURCE_SIZE_LIMIT;
use crate::message::{CopyMessage, Note, TextMessage};
use crate::program_text::{Piece, PieceKind};
use crate::{Diagnostic, Feature, Format, SourceOptions, Span, Warning, encoding};

const DEPTH_LIMIT: usize = 100;
const INCLUSION_LIMIT: usize = 100_000;

const COMMENT_PARAGRAPHS: [&str; 7] =
    ["AUTHOR", "INSTALLATION", "DATE-WRITTEN", "DATE-COMPILED", "DATE-MODIFIED", "SECURITY", "REMARKS"];

pub(crate) fn preprocess(path: &Path, bytes: Vec<u8>, options: &SourceOptions) -> Preprocessed {
    let mut expander = Expander {
        context: Context::new(options),
        branches: Branches::default(),
        exhausted: false,
        in_identification: true,
        in_comment_entry: false,
        in_pseudo_text: false,
        follows_include: false,
    };
    expander.expand(path.to_owned(), bytes, None);
    let Context { mut out, refusals, .. } = expander.context;
    out.diagnostics.extend(expander.branches.unclosed());
    apply_replace_statements(&mut out.text, &out.dialect, &mut out.diagnostics);
    out.diagnostics.extend(refuse(refusals, &out.text, &out.dialect));
    out
}

struct Expander<'a> {
    context: Context<'a>,
    branches: Branches,
    /// A limit was passed, so no more copybooks are read.
    exhausted: bool,
    in_identification: bool,
    in_comment_entry: bool,
    in_pseudo_text: bool,
    /// The last piece ended an EXEC SQL INCLUDE, so the next must not be joined to the member's last.
    follows_include: bool,
}

impl Expander<'_> {
    fn expand(&mut self, path: PathBuf, bytes: Vec<u8>, copied_at: Option<Span>) {
        self.exhausted |= self.context.out.map.total_size() + bytes.len() > SOURCE_SIZE_LIMIT;
        let name = path.display().to_string();
        let decoded = if self.exhausted {
            Err(TextMessage::SourceTooLarge { path: name })
        } else {
            encoding::decode(name, bytes)
        };
        let mut bytes = decoded.unwrap_or_else(|message| {
            self.context.error(copied_at.unwrap_or_default(), message);
            Vec::new()
        });
        let file = self.context.out.map.add(path.clone(), bytes.clone(), copied_at);
        if copied_at.is_none() {
            self.context.take_cards(&mut bytes, self.context.out.map.file(file).span(0..0).start);
        }
        let mut lines = Lines::new(&bytes, self.context.out.map.file(file).span(0..0).start);
        let outer_format = self.context.out.dialect.format;
        self.context.open_files.push(path);
        let start = self.context.out.map.file(file).span(0..0);
        for name in self.context.options.first_copybooks.iter().filter(|_| copied_at.is_none()) {
            self.copy(&CopyStatement::plain(name.clone()), start);
        }
        if copied_at.is_none() && bytes.last().is_some_and(|&last| !matches!(last, b'\n' | 0x1A)) {
            let last = self.context.out.map.file(file).span(bytes.len() - 1..bytes.len());
            self.context.warn(Warning::MissingNewline, last, TextMessage::MissingNewline);
        }
        self.read_lines(&mut lines);
        self.context.open_files.pop();
        if copied_at.is_some() {
            self.context.out.dialect.format = outer_format;
        }
    }

    /// The one recursive step: a copybook is expanded as the file that names it is.
    fn copy(&mut self, statement: &CopyStatement, span: Span) {
        if self.exhausted {
            return;
        }
        if self.context.open_files.len() > DEPTH_LIMIT || self.context.out.map.files().size_hint().0 > INCLUSION_LIMIT {
            self.exhausted = true;
            let message = CopyMessage::TooManyCopybooks { depth_limit: DEPTH_LIMIT, inclusion_limit: INCLUSION_LIMIT };
            return self.context.error(span, message);
        }
        let (path, bytes) = match self.context.load(statement, span) {
            Ok(found) => found,
            Err(error) => return self.context.out.diagnostics.push(error),
        };
        if self.context.open_files.contains(&path) {
            return self.context.error(span, CopyMessage::CopiesItself { path: path.display().to_string() });
        }
        let start = self.context.out.text.pieces.len();
        self.expand(path, bytes, Some(span));
        if !statement.rules.is_empty() {
            let copied = self.context.out.text.pieces.split_off(start);
            if let Err(error) =
                replace_all(&copied, &statement.rules.iter().collect::<Vec<_>>(), &mut self.context.out.text)
            {
                self.exhausted = true;
                self.context.out.diagnostics.push(error);
            }
        }
    }

    fn read_lines(&mut self, lines: &mut Lines) {
        let mut line = Line::default();
        let mut remarks = Vec::new();
        let mut copy_start = None;
        let mut sql = Embedding::Outside;
        loop {
            if self.context.out.dialect.format == Format::Auto {
                self.context.out.dialect.format = lines.detect_format(&self.context.out.dialect);
            }
            remarks.clear();
            let Some(kind) = lines.read(&mut line, &self.context.out.dialect, &mut remarks) else { break };
            if !self.takes_as_text(kind, &line) {
                continue;
            }
            let before = sql;
            let pieces = scan(&line, &self.context.out.dialect, &mut self.context.out.text, &mut sql, &mut remarks);
            if pieces.is_empty() {
                continue;
            }
            if self.is_commentary(&pieces) {
                sql = before;
                continue;
            }
            self.context.out.diagnostics.append(&mut remarks);
            self.context.out.cut_off.extend(line.cut_off);
            if let Some(span) = line.dangling {
                self.context.warn(Warning::DanglingText, span, TextMessage::PastRightMargin);
            }
            for piece in pieces {
                self.push(piece, &mut copy_start);
            }
        }
        if let Some(start) = copy_start {
            let span = self.context.out.text.pieces[start].span;
            self.context.out.text.pieces.truncate(start);
            self.in_pseudo_text = false;
            self.context.error(span, CopyMessage::CopyWithoutPeriod);
        }
    }

    /// Whether the line is program text. If it is a directive, it is obeyed.
    fn takes_as_text(&mut self, kind: LineKind, line: &Line) -> bool {
        if kind == LineKind::Directive {
            self.context.directive(line, &mut self.branches);
            return false;
        }
        if !self.branches.is_active() {
            return false;
        }
        let first = line.first_nonblank().unwrap_or(0);
        self.in_comment_entry &= first >= line.area_a && line.area_a > 0;
        match kind {
            LineKind::BadIndicator => {
                let message = TextMessage::InvalidIndicator { indicator: line.bytes[0].escape_ascii().to_string() };
                let help = Note::Indicators;
                self.context.out.diagnostics.push(Diagnostic::error(line.span(0..1), message).with_help(help));
                false
            }
            LineKind::Debugging if !line.bytes.is_empty() => {
                if !self.context.out.dialect.allows(Feature::DebuggingMode) {
                    self.context.remark(Feature::DebuggingMode, line.span(0..1));
                }
                self.context.out.dialect.debugging_line && !self.in_comment_entry
            }
            _ => !self.in_comment_entry,
        }
    }

    /// Whether the line is a comment paragraph, a listing statement or Fujitsu's line of compiler options.
    fn is_commentary(&mut self, pieces: &[Piece]) -> bool {
        let Some(first) = pieces.first() else { return true };
        let text = &self.context.out.text;
        let is = |words: &[&str]| words.iter().any(|word| text.is_word(first, word));
        let rest = match &pieces[1..] {
            [rest @ .., last] if last.kind == PieceKind::Period => rest,
            rest => rest,
        };
        let dialect = &self.context.out.dialect;
        if self.in_identification && is(&COMMENT_PARAGRAPHS) {
            self.in_comment_entry = true;
            self.context.remark(Feature::CommentParagraphs, first.span);
        } else if text.pieces.is_empty() && text.bytes(first) == b"@" {
            self.context.warn(Warning::Others, first.span, TextMessage::OptionsLine);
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
        let text = &self.context.out.text;
        let previous = text.pieces.iter().rev().take(4).find(|piece| !matches!(text.bytes(piece), b"," | b";"));
        let follows = |word: &str| previous.is_some_and(|previous| text.is_word(previous, word));
        match piece.kind {
            PieceKind::PseudoTextDelimiter => self.in_pseudo_text ^= copy_start.is_some() || self.in_replace(),
            _ if self.in_pseudo_text => {}
            _ if piece.is_sql => {
                if let Some(start) = self.sql_include_start(&piece) {
                    let statement = self.context.out.text.pieces.split_off(start);
                    let member = self.context.sql_include(&statement[3..]);
                    self.copy(&member, statement[0].span.to(piece.span));
                    self.follows_include = true;
                    return;
                }
            }
            PieceKind::Period => {
                if let Some(start) = copy_start.take() {
                    let statement = self.context.out.text.pieces.split_off(start);
                    return match self.context.parse_copy(&statement[1..], piece.span) {
                        Ok(copy) => self.copy(&copy, statement[0].span.to(piece.span)),
                        Err(error) => self.context.out.diagnostics.push(error),
                    };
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
                    self.context.out.dialect.debugging_line = true;
                } else if is("DIVISION") || is("SECTION") {
                    self.in_identification = follows("IDENTIFICATION") || follows("ID");
                } else if is("PROGRAM-ID") || is("FUNCTION-ID") {
                    self.in_identification = true;
                }
            }
            _ => {}
        }
        self.context.out.text.pieces.push(piece);
    }

    /// Where the statement starts, if this is the end of `EXEC SQL INCLUDE name END-EXEC`.
    fn sql_include_start(&self, end: &Piece) -> Option<usize> {
        let text = &self.context.out.text;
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
        let text = &self.context.out.text;
        let before = text.pieces.iter().rev().find(|piece| piece.kind != PieceKind::Comma);
        self.in_pseudo_text
            || before.is_some_and(|piece| {
                piece.kind == PieceKind::PseudoTextDelimiter
                    || ["REPLACE", "ALSO", "BY", "LEADING", "TRAILING"].iter().any(|word| text.is_word(piece, word))
            })
    }
}
