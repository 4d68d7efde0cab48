//! Cuts each run of text words that no space divides into tokens.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{literal, number, sql};
use crate::message::{Note, TokenMessage};
use crate::program_text::{Piece, PieceKind, ProgramText};
use crate::{Area, Diagnostic, Dialect, Span, Token, TokenKind, Warning, Word, WordClass};

const SYMBOLS: [&str; 20] =
    ["**", "<=", ">=", "<>", "==", "::", ".", "(", ")", ":", "+", "-", "*", "/", "^", "=", "<", ">", "&", "@"];

pub(crate) fn tokens(text: &ProgramText, dialect: &Dialect, diagnostics: &mut Vec<Diagnostic>) -> Vec<Token> {
    let mut lexer = Lexer {
        dialect,
        diagnostics,
        tokens: Vec::with_capacity(text.pieces.len()),
        words: FxHashMap::default(),
        decimal_point: b'.',
        program_depth: 0,
        follows_comma: false,
    };
    let mut run = Vec::new();
    let mut rest = text.pieces.as_slice();
    while let [first, after @ ..] = rest {
        if first.kind == PieceKind::Literal {
            let kind = literal::decode(text.bytes(first), first.span, dialect, lexer.diagnostics);
            lexer.push(kind, first.span, Some(first));
            rest = after;
        } else if let Some(length) = lexer.embedded_language(text, rest) {
            rest = &rest[length..];
        } else {
            let joined = after.iter().take_while(|piece| !piece.follows_space && piece.kind != PieceKind::Literal);
            let pieces;
            (pieces, rest) = rest.split_at(1 + joined.count());
            run.clear();
            pieces.iter().for_each(|piece| run.extend_from_slice(text.bytes(piece)));
            lexer.run(&Run { bytes: &run, pieces, text });
        }
    }
    lexer.tokens
}

struct Lexer<'a> {
    dialect: &'a Dialect,
    diagnostics: &'a mut Vec<Diagnostic>,
    tokens: Vec<Token>,
    words: FxHashMap<Box<[u8]>, Rc<Word>>,
    decimal_point: u8,
    program_depth: usize,
    follows_comma: bool,
}

struct Run<'a> {
    bytes: &'a [u8],
    pieces: &'a [Piece],
    text: &'a ProgramText,
}

/// A place in a [`Run`] that only moves forward.
#[derive(Default)]
struct Place {
    piece: usize,
    piece_start: usize,
}

impl Run<'_> {
    /// The source of the byte at `offset`. A piece that was replaced or continued has no finer parts.
    fn byte_span(&self, place: &mut Place, offset: usize) -> Span {
        let length = |piece: usize| self.text.bytes(&self.pieces[piece]).len();
        while offset >= place.piece_start + length(place.piece) {
            place.piece_start += length(place.piece);
            place.piece += 1;
        }
        let span = self.pieces[place.piece].span;
        let start = span.start + (offset - place.piece_start) as u32;
        if (span.end - span.start) as usize == length(place.piece) { Span { start, end: start + 1 } } else { span }
    }
}

fn is_word_byte(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | 0x80..)
}

impl Lexer<'_> {
    fn run(&mut self, run: &Run) {
        let mut place = Place::default();
        let mut at = 0;
        while at < run.bytes.len() {
            let first = run.byte_span(&mut place, at);
            let rest = &run.bytes[at..];
            let (kind, length) = self.token(rest, &run.bytes[..at], first);
            let span = first.to(run.byte_span(&mut place, at + length - 1));
            match kind {
                Some(kind) => self.push(kind, span, run.pieces.first().filter(|_| at == 0)),
                None => self.follows_comma |= matches!(rest[0], b',' | b';'),
            }
            at += length;
        }
    }

    /// The token at the start of `rest`, if any, and the bytes to move on by.
    fn token(&mut self, rest: &[u8], before: &[u8], span: Span) -> (Option<TokenKind>, usize) {
        if matches!(before.last(), None | Some(b';')) && rest[0] != b';' && self.expects_picture(rest) {
            let unpunctuated = rest.len() - usize::from(matches!(rest, [_, .., b'.' | b',']));
            let length = memchr::memchr(b';', rest).unwrap_or(unpunctuated);
            return (Some(TokenKind::Picture(String::from_utf8_lossy(&rest[..length]).into())), length);
        }
        // In `A+1` and `(A)-1` the sign is an operator.
        let is_operator =
            matches!(rest[0], b'+' | b'-') && before.last().is_some_and(|byte| is_word_byte(byte) || *byte == b')');
        let ends_word =
            rest[0] == self.decimal_point && before.last().is_some_and(|byte| is_word_byte(byte) || *byte == b')');
        if !is_operator
            && !ends_word
            && let Some((number, length)) = number::scan(rest, self.decimal_point, span, self.dialect, self.diagnostics)
        {
            return (Some(TokenKind::Number(Rc::new(number))), length);
        }
        if is_word_byte(&rest[0]) && !matches!(rest[0], b'-' | b'_') {
            let is_inside = |byte: &&u8| is_word_byte(byte) || matches!(byte, b'#' | b'$');
            let length = rest.iter().take_while(is_inside).count();
            let length = length - rest[..length].iter().rev().take_while(|&&byte| byte == b'-').count();
            return (Some(TokenKind::Word(self.word(&rest[..length], span))), length);
        }
        match SYMBOLS.iter().find(|symbol| rest.starts_with(symbol.as_bytes())) {
            Some(symbol) => (Some(TokenKind::Symbol(if *symbol == "==" { "=" } else { symbol })), symbol.len()),
            None if rest[0] == b'\\' && self.dialect.hp_call_arguments => (Some(TokenKind::Symbol("\\")), 1),
            None if matches!(rest[0], b',' | b';') => (None, 1),
            None => {
                let message = TokenMessage::UnknownCharacter { character: rest[0].escape_ascii().to_string() };
                self.diagnostics.push(Diagnostic::error(span, message));
                (None, rest.iter().take_while(|&&byte| byte == rest[0]).count())
            }
        }
    }

    fn keyword_back(&self, distance: usize) -> &str {
        match self.tokens.len().checked_sub(distance).map(|index| &self.tokens[index].kind) {
            Some(TokenKind::Word(word)) => &word.keyword,
            _ => "",
        }
    }

    fn expects_picture(&self, rest: &[u8]) -> bool {
        match self.keyword_back(1) {
            "PICTURE" => ![&b"IS"[..], b"SYMBOL", b"."].iter().any(|word| rest.eq_ignore_ascii_case(word)),
            "IS" => self.keyword_back(2) == "PICTURE",
            _ => false,
        }
    }

    fn word(&mut self, bytes: &[u8], span: Span) -> Rc<Word> {
        if let Some(word) = self.words.get(bytes) {
            return word.clone();
        }
        let written = match std::str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(_) => bytes.iter().map(|&byte| char::from(byte)).collect(),
        };
        let upper = written.to_ascii_uppercase();
        let (class, keyword) = self.dialect.words.classify(&upper);
        let limit = self.dialect.word_length as usize;
        if bytes.len() > limit && class != WordClass::Reserved {
            let message = TokenMessage::WordTooLong { upper: upper.clone(), length: bytes.len(), limit };
            let is_tolerated = self.dialect.relax_syntax_checks && bytes.len() <= 63;
            let error = Diagnostic::error(span, message.clone());
            self.diagnostics.push(if is_tolerated {
                Diagnostic::warning(Warning::Additional, span, message)
            } else {
                error
            });
        }
        let word = Rc::new(Word { keyword: keyword.into(), written: written.into(), upper: upper.into(), class });
        self.words.insert(bytes.into(), word.clone());
        word
    }

    fn push(&mut self, kind: TokenKind, span: Span, piece: Option<&Piece>) {
        if let TokenKind::Word(word) = &kind {
            match &*word.keyword {
                "DECIMAL-POINT" => self.decimal_point = b',',
                "PROGRAM-ID" | "FUNCTION-ID" => self.program_depth += 1,
                "PROGRAM" | "FUNCTION" if self.keyword_back(1) == "END" => {
                    self.program_depth = self.program_depth.saturating_sub(1);
                    if self.program_depth == 0 {
                        self.decimal_point = b'.';
                    }
                }
                _ => {}
            }
        }
        self.tokens.push(Token {
            kind,
            span,
            area: piece.map_or(Area::Unchecked, |piece| piece.area),
            starts_line: piece.is_some_and(|piece| piece.starts_line),
            follows_comma: std::mem::take(&mut self.follows_comma),
        });
    }

    /// Makes a token of `EXEC SQL ... END-EXEC`, and gives its length.
    fn embedded_sql(&mut self, text: &ProgramText, pieces: &[Piece]) -> usize {
        let starts_block = |at: usize| text.is_word(&pieces[at - 1], "EXEC") && text.is_word(&pieces[at], "SQL");
        let end = (2..pieces.len()).find(|&at| text.is_word(&pieces[at], "END-EXEC") || starts_block(at));
        let span = pieces[0].span.to(pieces[1].span);
        let Some(end) = end.filter(|&end| !starts_block(end)) else {
            self.diagnostics.push(Diagnostic::error(span, TokenMessage::SqlWithoutEnd));
            return end.map_or(pieces.len(), |next| next - 1);
        };
        let kind = TokenKind::Sql(Rc::new(sql::tokens(text, &pieces[2..end])));
        self.push(kind, span, Some(&Piece { area: Area::Unchecked, ..pieces[0] }));
        end + 1
    }

    /// Gives the length of `EXEC ... END-EXEC`. Any language but SQL is refused, once.
    fn embedded_language(&mut self, text: &ProgramText, pieces: &[Piece]) -> Option<usize> {
        let [first, language, ..] = pieces else { return None };
        if !text.is_word(first, "EXEC")
            || !["SQL", "CICS", "DLI", "SQLIMS", "HTML"].iter().any(|name| text.is_word(language, name))
        {
            return None;
        }
        if text.is_word(language, "SQL") {
            return Some(self.embedded_sql(text, pieces));
        }
        let language = text.string(language).to_ascii_uppercase();
        let message = TokenMessage::EmbeddedLanguage { language: language.clone() };
        if !self.diagnostics.iter().any(|earlier| earlier.says(message.clone())) {
            let help = Note::UsePrecompiler { language };
            self.diagnostics.push(Diagnostic::error(first.span, message).with_help(help));
        }
        Some(pieces.iter().position(|piece| text.is_word(piece, "END-EXEC")).map_or(2, |end| end + 1))
    }
}
