//! From a line to text words.

use super::lines::Line;
use crate::message::TextMessage;
use crate::program_text::{Piece, PieceKind, ProgramText};
use crate::{Area, Diagnostic, Dialect, Format};

const LITERAL_PREFIXES: [&str; 12] = ["UX", "X", "Z", "N", "NX", "NC", "B", "BX", "H", "L", "U", "G"];

pub(super) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | 0x80..)
}

/// Where the text stands with regard to EXEC SQL, which has comments of its own.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Embedding {
    #[default]
    Outside,
    AfterExec,
    Sql,
    SqlComment,
}

impl Embedding {
    fn after(self, piece: &[u8]) -> Embedding {
        let is = |word: &[u8]| piece.eq_ignore_ascii_case(word);
        match self {
            Embedding::Sql if !is(b"END-EXEC") && !is(b"==") => Embedding::Sql,
            Embedding::AfterExec if is(b"SQL") => Embedding::Sql,
            _ if is(b"EXEC") => Embedding::AfterExec,
            _ => Embedding::Outside,
        }
    }
}

/// The text words of a line, up to any inline comment.
pub(super) fn scan(
    line: &Line,
    dialect: &Dialect,
    text: &mut ProgramText,
    sql: &mut Embedding,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Piece> {
    let bytes = line.bytes.as_slice();
    let checks_area = dialect.areacheck && !matches!(dialect.format, Format::Fixed | Format::Free | Format::XOpen);
    let mut pieces = Vec::with_capacity(8);
    let mut follows_space = true;
    let mut at = 0;
    while at < bytes.len() {
        let ends_here = |at: usize| matches!(&bytes[at..], [] | [b' ', ..] | [b'=', b'=', ..] | [b'*', b'>', ..]);
        let follows_pseudo_text = pieces.last().is_some_and(is_delimiter) && !follows_space;
        let is_sql = *sql == Embedding::Sql;
        let (kind, end) = match &bytes[at..] {
            rest if *sql == Embedding::SqlComment => {
                let Some(length) = memchr::memmem::find(rest, b"*/") else { break };
                *sql = Embedding::Sql;
                follows_space = true;
                at += length + 2;
                continue;
            }
            [b'/', b'*', ..] if is_sql => {
                *sql = Embedding::SqlComment;
                at += 2;
                continue;
            }
            [b'-', b'-', ..] if is_sql => break,
            [b'|', ..] if is_sql => (PieceKind::Symbol, at + 1),
            [first, ..] if is_sql && is_word_byte(*first) => {
                let (kind, end) = word_or_literal(bytes, at);
                let may_hold_comment = kind == PieceKind::Word && bytes[..at].last() != Some(&b':');
                let comment = may_hold_comment.then(|| memchr::memmem::find(&bytes[at..end], b"--")).flatten();
                (kind, comment.map_or(end, |length| at + length))
            }
            [b' ', ..] => {
                follows_space = true;
                at += 1;
                continue;
            }
            [b'*', b'>', ..] => break,
            [b'|', ..] if dialect.acucomment => break,
            [b'=', b'=', b'=', ..] if pieces.iter().filter(|piece| is_delimiter(piece)).count() % 2 == 1 => {
                (PieceKind::Symbol, at + 1)
            }
            [b'=', b'=', ..] => (PieceKind::PseudoTextDelimiter, at + 2),
            [b'.', ..] if ends_here(at + 1) => (PieceKind::Period, at + 1),
            [b'.', b'.', ..] if follows_pseudo_text || ends_here(at + 2) => (PieceKind::Period, at + 1),
            [b'.', b';', ..] | [b'.', b',', b';' | b','] | [b'.', b',', b';' | b',', b' ', ..] => {
                (PieceKind::Period, at + 1)
            }
            [b',', ..] if ends_here(at + 1) => (PieceKind::Comma, at + 1),
            [b';', ..] => (PieceKind::Comma, at + 1),
            [b'"' | b'\'', ..] if dialect.ebcdic_symbolic_characters => {
                (PieceKind::Literal, symbolic_literal_end(bytes, at))
            }
            [b'"' | b'\'', ..] => (PieceKind::Literal, literal_end(bytes, at)),
            [first, ..] if is_word_byte(*first) => word_or_literal(bytes, at),
            [b'+' | b'.', digit, ..] if (follows_space || follows_pseudo_text) && digit.is_ascii_digit() => {
                word_or_literal(bytes, at + 1)
            }
            _ => (PieceKind::Symbol, at + 1),
        };
        let (spelling, span) = if end > bytes.len() {
            let written = bytes[at..].trim_ascii_end();
            let span = line.span(at..at + written.len());
            errors.push(Diagnostic::error(span, TextMessage::UnclosedLiteral));
            let quote = written.iter().find(|byte| matches!(byte, b'"' | b'\'')).map(std::slice::from_ref);
            (text.spell(&[written, quote.unwrap_or_default()].concat()), span)
        } else {
            (text.spell(&bytes[at..end]), line.span(at..end))
        };
        let area = match checks_area {
            false if dialect.format == Format::Cobol85 && at < line.area_a => Area::UncheckedA,
            false => Area::Unchecked,
            true if at < line.area_a => Area::A,
            true => Area::B,
        };
        pieces.push(Piece {
            kind,
            span,
            area,
            follows_space,
            starts_line: pieces.is_empty(),
            is_replacement: false,
            is_sql,
            spelling,
        });
        *sql = sql.after(&bytes[at..end.min(bytes.len())]);
        follows_space = false;
        at = end;
    }
    pieces
}

fn is_delimiter(piece: &Piece) -> bool {
    piece.kind == PieceKind::PseudoTextDelimiter
}

fn word_or_literal(bytes: &[u8], start: usize) -> (PieceKind, usize) {
    let word_end = |from: usize| from + bytes[from..].iter().take_while(|&&byte| is_word_byte(byte)).count();
    let mut end = word_end(start);
    let word = &bytes[start..end];
    match &bytes[end..] {
        [b'"' | b'\'', ..] if LITERAL_PREFIXES.iter().any(|prefix| prefix.as_bytes().eq_ignore_ascii_case(word)) => {
            return (PieceKind::Literal, literal_end(bytes, end));
        }
        [b'.', digit, ..] if digit.is_ascii_digit() && word.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'-')) => {
            end = word_end(end + 1);
        }
        _ => {}
    }
    (PieceKind::Word, end)
}

/// In GCOS, a quote and a digit within a literal start a list of EBCDIC ordinals, which another quote ends.
fn symbolic_literal_end(bytes: &[u8], opening: usize) -> usize {
    let mut end = literal_end(bytes, opening);
    while bytes.get(end).is_some_and(u8::is_ascii_digit) {
        let Some(length) = memchr::memchr(bytes[opening], &bytes[end..]) else { return bytes.len() + 1 };
        end = literal_end(bytes, end + length);
    }
    end
}

/// The offset after the closing quote, or one past the end of the line if there is none.
fn literal_end(bytes: &[u8], opening: usize) -> usize {
    let quote = bytes[opening];
    let mut at = opening + 1;
    while let Some(found) = memchr::memchr(quote, &bytes[at..]) {
        at += found + 1;
        if bytes.get(at) != Some(&quote) {
            return at;
        }
        at += 1;
    }
    bytes.len() + 1
}
