//! Program text as a row of text words, which `preprocess` writes and `lex` reads.

use std::io::Write;

use crate::{Area, SourceMap, Span};

#[derive(Debug, Default)]
pub(crate) struct ProgramText {
    pub pieces: Vec<Piece>,
    spellings: Vec<u8>,
}

/// A text word: the unit that REPLACING matches. Pieces with no space between them are lexed together, which is
/// how `:TAG:-NAME` becomes one word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub kind: PieceKind,
    pub span: Span,
    pub area: Area,
    pub follows_space: bool,
    pub starts_line: bool,
    /// The REPLACING phrase of a COPY put it here, so that of an outer COPY leaves it alone.
    pub is_replacement: bool,
    /// It is within EXEC SQL, where words such as REPLACE and COPY are not COBOL's.
    pub is_sql: bool,
    pub spelling: Spelling,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spelling {
    start: u32,
    end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PieceKind {
    Word,
    /// With its prefix and quotes.
    Literal,
    /// A comma or semicolon that serves as a space.
    Comma,
    /// A separator period.
    Period,
    /// `==`
    PseudoTextDelimiter,
    /// Any other single character.
    Symbol,
}

impl ProgramText {
    pub fn spell(&mut self, bytes: &[u8]) -> Spelling {
        let start = self.spellings.len() as u32;
        self.spellings.extend_from_slice(bytes);
        Spelling { start, end: self.spellings.len() as u32 }
    }

    pub fn bytes(&self, piece: &Piece) -> &[u8] {
        &self.spellings[piece.spelling.start as usize..piece.spelling.end as usize]
    }

    pub fn string(&self, piece: &Piece) -> String {
        String::from_utf8_lossy(self.bytes(piece)).into_owned()
    }

    /// The content of a literal, or the piece itself.
    pub fn unquoted(&self, piece: &Piece) -> &[u8] {
        match (piece.kind, self.bytes(piece)) {
            (PieceKind::Literal, [b'"' | b'\'', content @ .., _]) => content,
            (_, bytes) => bytes,
        }
    }

    pub fn is_word(&self, piece: &Piece, word: &str) -> bool {
        piece.kind == PieceKind::Word && self.bytes(piece).eq_ignore_ascii_case(word.as_bytes())
    }

    /// Free-format text, with a `#line` mark wherever the lines do not simply follow each other.
    pub fn print(&self, map: &SourceMap) -> Vec<u8> {
        let mut out = Vec::new();
        let mut last = None;
        for piece in &self.pieces {
            if piece.starts_line || last.is_none() {
                let location = map.location(piece.span);
                match last {
                    Some((file, line)) if file == location.file && (line..line + 20).contains(&location.line) => {
                        out.extend((line..location.line).map(|_| b'\n'));
                    }
                    _ => {
                        out.extend(last.map(|_| b'\n'));
                        let _infallible = writeln!(out, "#line {} \"{}\"", location.line, location.path.display());
                    }
                }
                last = Some((location.file, location.line));
            }
            if piece.follows_space {
                out.push(b' ');
            }
            out.extend_from_slice(self.bytes(piece));
        }
        out.push(b'\n');
        out
    }
}
