//! The words and literals of a directive.

use std::collections::VecDeque;

use super::value::Value;
use crate::message::DirectiveMessage;
use crate::program_text::{Piece, PieceKind, ProgramText};
use crate::{Diagnostic, Dialect, Span, TokenKind, lex};

const MOST_PARENTHESES: usize = 100;

#[derive(Clone, Debug)]
pub(super) struct Operand {
    /// Without quotes, and in upper case unless it had them.
    pub text: String,
    pub written: String,
    pub is_quoted: bool,
    /// The value of a literal in quotes.
    pub literal: Option<Value>,
    pub span: Span,
}

/// What follows the `>>` or `$` of a directive.
#[derive(Clone)]
pub(super) struct Operands {
    items: VecDeque<Operand>,
    pub span: Span,
}

impl Operands {
    pub fn of(pieces: &[Piece], span: Span, text: &ProgramText, dialect: &Dialect) -> Operands {
        let significant = pieces.iter().filter(|piece| !matches!(piece.kind, PieceKind::Comma | PieceKind::Period));
        let items = significant.map(|piece| {
            let written = String::from_utf8_lossy(text.unquoted(piece)).into_owned();
            let is_quoted = piece.kind == PieceKind::Literal;
            let spelling = if is_quoted { written.clone() } else { written.to_ascii_uppercase() };
            let decoded = is_quoted.then(|| lex::decode(text.bytes(piece), span, dialect, &mut Vec::new()));
            let literal = match decoded {
                Some(TokenKind::Text(_)) if written.is_empty() => Some(Value::Text(Vec::new())),
                Some(TokenKind::Text(text)) => Some(Value::Text(text.bytes.to_vec())),
                Some(TokenKind::Number(number)) => Some(Value::Number((*number).clone())),
                _ => None,
            };
            Operand { text: spelling, written, is_quoted, literal, span: piece.span }
        });
        Operands { items: items.collect(), span }
    }

    /// Refuses too many parentheses, since they are read by recursion.
    pub fn limit_nesting(&self) -> Result<(), Diagnostic> {
        match self.items.iter().filter(|item| !item.is_quoted && item.text == "(").nth(MOST_PARENTHESES) {
            Some(item) => {
                Err(Diagnostic::error(item.span, DirectiveMessage::TooManyParentheses { limit: MOST_PARENTHESES }))
            }
            None => Ok(()),
        }
    }

    pub fn peek(&self) -> Option<&Operand> {
        self.items.front()
    }

    pub fn eat(&mut self, word: &str) -> bool {
        self.items.pop_front_if(|next| !next.is_quoted && next.text == word).is_some()
    }

    pub fn next_if(&mut self, test: impl FnOnce(&Operand) -> bool) -> Option<Operand> {
        self.items.pop_front_if(|next| test(next))
    }

    pub fn next(&mut self, what: &str) -> Result<Operand, Diagnostic> {
        self.items.pop_front().ok_or_else(|| self.expected(what))
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        match self.peek() {
            Some(found) => Diagnostic::error(
                found.span,
                DirectiveMessage::Expected { what: what.to_string(), found: found.written.clone() },
            ),
            None => Diagnostic::error(self.span, DirectiveMessage::Incomplete { what: what.to_string() }),
        }
    }

    pub fn finish(&mut self) -> Result<(), Diagnostic> {
        self.peek().map_or(Ok(()), |_| Err(self.expected("the end of the directive")))
    }

    /// A value in quotes or in parentheses.
    pub fn parameter(&mut self) -> Option<Operand> {
        if !self.eat("(") {
            return self.items.pop_front_if(|next| next.is_quoted);
        }
        let mut value = self.items.pop_front()?;
        while let Some(more) = self.items.pop_front().filter(|next| next.text != ")") {
            value.text += &more.text;
            value.written += &more.written;
        }
        Some(value)
    }
}
