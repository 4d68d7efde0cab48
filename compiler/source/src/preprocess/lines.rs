//! Reference formats: from the bytes of a file to lines of program text, with continuations joined.

use std::ops::Range;

use crate::message::TextMessage;
use crate::{Diagnostic, Dialect, Feature, Format, Span};

const INDICATOR_COLUMN: usize = 6;
const AREA_A_WIDTH: usize = 4;
const IDENTIFICATION_WIDTH: usize = 8;

/// Text with the origin of each byte, as an offset in the source map.
#[derive(Default)]
pub(super) struct Line {
    pub bytes: Vec<u8>,
    origins: Vec<u32>,
    /// How many bytes lie in area A.
    pub area_a: usize,
    /// The text past the right margin, if it looks more like part of the program than like a label for the line.
    pub cut_off: Option<Span>,
    /// Any text past the right margin, unless it is in a comment.
    pub dangling: Option<Span>,
}

impl Line {
    pub fn span(&self, range: Range<usize>) -> Span {
        let start = self.origins[range.start];
        Span { start, end: self.origins[range.end - 1].max(start) + 1 }
    }

    fn clear(&mut self) {
        self.truncate(0);
        self.cut_off = None;
    }

    fn truncate(&mut self, length: usize) {
        self.bytes.truncate(length);
        self.origins.truncate(length);
    }

    fn append(&mut self, other: &Line, range: Range<usize>) {
        self.bytes.extend_from_slice(&other.bytes[range.clone()]);
        self.origins.extend_from_slice(&other.origins[range]);
    }

    fn pad(&mut self, spaces: usize) {
        let origin = self.origins.last().copied().unwrap_or_default();
        self.bytes.resize(self.bytes.len() + spaces, b' ');
        self.origins.resize(self.bytes.len(), origin);
    }

    pub fn first_nonblank(&self) -> Option<usize> {
        self.bytes.iter().position(|&byte| byte != b' ')
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LineKind {
    Text,
    Debugging,
    Directive,
    Continuation,
    Comment,
    BadIndicator,
}

/// One file, read from top to bottom.
pub(super) struct Lines<'a> {
    bytes: &'a [u8],
    /// The source map's offset of the first byte.
    origin: u32,
    next: usize,
    physical: Line,
}

/// The shape of the physical line that was last read.
struct Layout {
    kind: LineKind,
    text: Range<usize>,
    /// The spaces that fill a short line up to the right margin.
    padding: usize,
}

impl<'a> Lines<'a> {
    pub fn new(bytes: &'a [u8], origin: u32) -> Self {
        Lines { bytes, origin, next: 0, physical: Line::default() }
    }

    /// Fixed if the first line that is long enough has a valid indicator in column 7, and otherwise free.
    pub fn detect_format(&mut self, dialect: &Dialect) -> Format {
        let start = self.next;
        let mut format = Format::Fixed;
        while self.read_physical(dialect) {
            let line = &self.physical.bytes;
            let Some(first) = self.physical.first_nonblank() else { continue };
            let rest = &line[first..];
            let floats =
                first < INDICATOR_COLUMN && [&b"*>"[..], b">>", b"#line"].iter().any(|start| rest.starts_with(start));
            if dialect.mfcomment && line[0] == b'*' {
                continue;
            }
            let is_header = first < INDICATOR_COLUMN && rest.to_ascii_uppercase().starts_with(b"ID");
            match line.get(INDICATOR_COLUMN) {
                None if !floats => continue,
                Some(b' ' | b'*' | b'/' | b'-' | b'$' | b'\\' | b'>') if !floats => {}
                Some(b'D' | b'd') if !floats && !is_header => {}
                _ => format = Format::Free,
            }
            break;
        }
        self.next = start;
        format
    }

    /// Reads the next line that is not a comment into `line`, with the lines that continue it.
    pub fn read(&mut self, line: &mut Line, dialect: &Dialect, remarks: &mut Vec<Diagnostic>) -> Option<LineKind> {
        let mut layout = self.read_significant(dialect)?;
        let kind = layout.kind;
        line.clear();
        if kind == LineKind::BadIndicator {
            line.append(&self.physical, INDICATOR_COLUMN..INDICATOR_COLUMN + 1);
            return Some(kind);
        }
        line.append(&self.physical, layout.text.clone());
        line.area_a = if dialect.format == Format::Free { 0 } else { AREA_A_WIDTH };
        let last = layout.text.end.saturating_sub(1);
        let is_cut_in_word = self.physical.bytes.get(last..last + 2).is_some_and(|pair| !pair.contains(&b' '));
        line.cut_off = self.cut_off(layout.text.end, is_cut_in_word);
        let rest = self.physical.bytes[layout.text.end..].trim_ascii();
        let end = self.physical.bytes.trim_ascii_end().len();
        line.dangling = (!rest.is_empty() && !rest.starts_with(b"*>") && text_end(&line.bytes).0 == line.bytes.len())
            .then(|| self.physical.span(end - rest.len()..end));

        if kind == LineKind::Directive {
            return Some(kind);
        }
        loop {
            let resume = self.next;
            let floating = floating_continuation(&line.bytes);
            if dialect.format == Format::Free && floating.is_none() {
                break;
            }
            let next = self.read_significant(dialect);
            let Some(next) = next.filter(|next| next.kind == LineKind::Continuation || floating.is_some()) else {
                self.next = resume;
                break;
            };
            match floating {
                Some(end) => line.truncate(end),
                None => line.pad(layout.padding),
            }
            self.join(line, next.text.clone(), dialect, remarks);
            layout = next;
        }
        Some(kind)
    }

    fn cut_off(&self, margin: usize, is_in_word: bool) -> Option<Span> {
        let rest = self.physical.bytes.get(margin..)?.trim_ascii_end();
        let matters = is_in_word || rest.len() > IDENTIFICATION_WIDTH || rest.ends_with(b".");
        matters.then(|| self.physical.span(margin..margin + rest.len().max(1)))
    }

    fn join(&self, line: &mut Line, text: Range<usize>, dialect: &Dialect, remarks: &mut Vec<Diagnostic>) {
        let next = &self.physical;
        let Some(mut start) = text.clone().find(|&at| next.bytes[at] != b' ') else { return };
        let span = next.span(start..start + 1);
        let first = next.bytes[start];
        let (end, open_quote) = text_end(&line.bytes);
        match open_quote {
            Some(quote) if first == quote => start += 1,
            // The prefix of a national literal may be repeated, and the quote may be the other one.
            Some(quote) if let Some(opening) = national_opening(&next.bytes[start..text.end]) => {
                let written = next.bytes[start + opening];
                let from = line.bytes.len();
                line.append(next, start + opening + 1..text.end);
                if let Some(closing) = line.bytes[from..].iter_mut().find(|byte| **byte == written) {
                    *closing = quote;
                }
                return;
            }
            Some(quote) => remarks
                .push(Diagnostic::error(span, TextMessage::ContinuationWithoutQuote { quote: char::from(quote) })),
            None => {
                let kept = line.bytes[..end].trim_ascii_end().len();
                let ends_in_quote = matches!(first, b'"' | b'\'') && line.bytes[..kept].last() == Some(&first);
                // A quote in the last column is the first half of a doubled quote.
                if ends_in_quote && kept == line.bytes.len() && next.bytes.get(start + 1) == Some(&first) {
                    start += 1;
                    line.truncate(kept);
                } else if ends_in_quote {
                    start += 1;
                    line.truncate(kept - 1);
                } else {
                    if first.is_ascii_alphabetic() && line.bytes[..kept].last().is_some_and(u8::is_ascii_alphanumeric) {
                        remarks.extend(dialect.remark(Feature::WordContinuation, span));
                    }
                    line.truncate(kept);
                }
            }
        }
        line.append(next, start..text.end);
    }

    fn read_significant(&mut self, dialect: &Dialect) -> Option<Layout> {
        while self.read_physical(dialect) {
            let layout = layout(&self.physical.bytes, dialect);
            if layout.kind != LineKind::Comment {
                return Some(layout);
            }
        }
        None
    }

    fn read_physical(&mut self, dialect: &Dialect) -> bool {
        let Some(rest) = self.bytes.get(self.next..).filter(|rest| !rest.is_empty()) else { return false };
        let length = memchr::memchr(b'\n', rest).unwrap_or(rest.len());
        let text = rest[..length].strip_suffix(b"\r").unwrap_or(&rest[..length]);
        let origin = self.origin + self.next as u32;
        self.next += length + 1;
        let line = &mut self.physical;
        line.clear();
        if memchr::memchr3(b'\t', b'\x0C', b'\r', text).is_none() {
            line.bytes.extend_from_slice(text);
            line.origins.extend(origin..origin + text.len() as u32);
            return true;
        }
        let tab_width = dialect.tab_width as usize;
        for (origin, &byte) in (origin..).zip(text) {
            line.bytes.push(if matches!(byte, b'\t' | b'\x0C' | b'\r') { b' ' } else { byte });
            line.origins.push(origin);
            if byte == b'\t' {
                line.pad(line.bytes.len().next_multiple_of(tab_width) - line.bytes.len());
            }
        }
        true
    }
}

fn layout(line: &[u8], dialect: &Dialect) -> Layout {
    let (indicator_column, margin) = match dialect.format {
        Format::Auto | Format::Fixed | Format::Cobol85 => (Some(INDICATOR_COLUMN), dialect.text_column as usize),
        Format::Variable => (Some(INDICATOR_COLUMN), 500),
        Format::XCard => (Some(INDICATOR_COLUMN), 255),
        Format::CobolX => (Some(0), usize::MAX),
        Format::Free | Format::XOpen | Format::Crt | Format::Terminal => (None, usize::MAX),
    };
    let end = line.len().min(margin);
    let is_card = indicator_column == Some(INDICATOR_COLUMN);
    let trimmed = line[..end].trim_ascii_start();
    let (indicator, start) = match (indicator_column, dialect.format, line) {
        _ if line.starts_with(b"#line ") => (b'*', 0),
        (Some(INDICATOR_COLUMN), _, [b'*' | b'/', ..]) if dialect.mfcomment => (b'*', 0),
        (Some(_), ..) if trimmed.starts_with(b">>") && trimmed.get(2) != Some(&b'>') => (b' ', end - trimmed.len()),
        (Some(column), ..) => match line.get(column) {
            Some(b'>') if line.get(column + 1) == Some(&b'>') => (b' ', column),
            Some(b'$') if !dialect.acucomment => (b' ', column),
            indicator => (indicator.copied().unwrap_or(b' '), (column + 1).min(end)),
        },
        (_, Format::XOpen, [b'D' | b'd', b' ', ..]) | (_, Format::Crt, [b'D' | b'd', b' ', ..]) => (b'D', 1),
        (_, Format::Terminal, [b'\\', b'D' | b'd', ..]) => (b'D', 2),
        (_, Format::XOpen | Format::Crt | Format::Terminal, [indicator @ (b'*' | b'/' | b'-'), ..]) => (*indicator, 1),
        (_, Format::Free, [b'*', ..]) if dialect.mfcomment => (b'*', 0),
        _ => (b' ', 0),
    };
    let mut text = start..end;
    let content = line[text.clone()].trim_ascii_start();
    let kind = match (indicator, content) {
        (b'*' | b'/' | b'$', _) | (b' ' | b'D' | b'd', [] | [b'*', b'>', ..]) => LineKind::Comment,
        (b' ', [b'>', b'>', b'D' | b'd', rest @ ..]) if rest.first().is_none_or(|&byte| byte == b' ') => {
            text.start = end - rest.len();
            LineKind::Debugging
        }
        (b' ', [b'>', b'>', ..]) => LineKind::Directive,
        (b' ', [b'$', letter, ..]) if letter.is_ascii_alphabetic() && is_dollar_directive(content, start, end) => {
            LineKind::Directive
        }
        (b' ', [b'$', b' ', rest @ ..]) if is_card && start == INDICATOR_COLUMN => {
            // This is how ACUCOBOL writes a comment, which must not be taken for a DISPLAY directive.
            let is_display = rest.trim_ascii_start().to_ascii_uppercase().starts_with(b"DISPLAY");
            if is_display { LineKind::BadIndicator } else { LineKind::Directive }
        }
        (b' ', [b'$', b' ', rest @ ..]) if rest.trim_ascii_start().to_ascii_uppercase().starts_with(b"SET ") => {
            LineKind::Directive
        }
        (b' ', _) => LineKind::Text,
        (b'-', _) => LineKind::Continuation,
        (b'D' | b'd', _) => LineKind::Debugging,
        _ if is_card => LineKind::BadIndicator,
        _ => {
            text.start = 0;
            LineKind::Text
        }
    };
    let pads = matches!(dialect.format, Format::Auto | Format::Fixed | Format::Cobol85);
    Layout { kind, text, padding: if pads { margin - end } else { 0 } }
}

/// Whether a line that starts with `$` is a directive, and not a PICTURE string such as `$ZZ9`.
fn is_dollar_directive(content: &[u8], start: usize, end: usize) -> bool {
    let word = content[1..].split(|byte| !byte.is_ascii_alphabetic()).next().unwrap_or_default();
    (start == INDICATOR_COLUMN && content.len() == end - start)
        || !word.iter().all(|byte| b"ZzBbVvPpCcRrDd".contains(byte))
}

/// The place of the quote in text that starts with `N"` or `NC"`.
fn national_opening(text: &[u8]) -> Option<usize> {
    let opening = text.iter().position(|byte| matches!(byte, b'"' | b'\''))?;
    [&b"N"[..], b"NC"].iter().any(|prefix| text[..opening].eq_ignore_ascii_case(prefix)).then_some(opening)
}

/// Where an inline comment starts, and the quote of a literal that is still open there.
fn text_end(bytes: &[u8]) -> (usize, Option<u8>) {
    let mut open = None;
    for (at, &byte) in bytes.iter().enumerate() {
        match (open, byte) {
            (Some(quote), _) if quote == byte => open = None,
            (None, b'"' | b'\'') => open = Some(byte),
            (None, b'*') if bytes.get(at + 1) == Some(&b'>') => return (at, None),
            _ => {}
        }
    }
    (bytes.len(), open)
}

/// The place of the `"-` with which a line says that its last literal goes on.
fn floating_continuation(bytes: &[u8]) -> Option<usize> {
    let [before @ .., quote @ (b'"' | b'\''), b'-'] = bytes.trim_ascii_end() else { return None };
    (text_end(before).1 == Some(*quote)).then_some(before.len())
}
