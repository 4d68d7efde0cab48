//! Lines that start with `>>` or `$`.

use std::collections::VecDeque;

use super::condition::Spelling;
use super::expand::Expander;
use super::lines::Line;
use super::scan::scan;
use super::value::Value;
use super::{Piece, PieceKind, Preprocessed};
use crate::message::{DirectiveMessage, Note};
use crate::{Diagnostic, Format, Span, TokenKind, Warning, WordClass, exception, lex};

const MOST_PARENTHESES: usize = 100;

/// A directive that changes how the statements after it are compiled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Switch {
    pub span: Span,
    pub kind: SwitchKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SwitchKind {
    /// `>>TURN`, for one exception name or family such as `EC-BOUND`.
    Checking { exception: String, on: bool },
    /// `>>CALL-CONVENTION`: whether literal CALLs are linked statically.
    StaticCalls(bool),
    /// `>>REF-MOD-ZERO-LENGTH`
    ZeroLengthReferences(bool),
}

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
    /// What follows the name, as it is written.
    rest: String,
}

impl Operands {
    pub fn of(pieces: &[Piece], span: Span, out: &Preprocessed) -> Operands {
        let significant = pieces.iter().filter(|piece| !matches!(piece.kind, PieceKind::Comma | PieceKind::Period));
        let items = significant.map(|piece| {
            let written = String::from_utf8_lossy(out.text.unquoted(piece)).into_owned();
            let is_quoted = piece.kind == PieceKind::Literal;
            let text = if is_quoted { written.clone() } else { written.to_ascii_uppercase() };
            let decoded = is_quoted.then(|| lex::decode(out.text.bytes(piece), span, &out.dialect, &mut Vec::new()));
            let literal = match decoded {
                Some(TokenKind::Text(_)) if written.is_empty() => Some(Value::Text(Vec::new())),
                Some(TokenKind::Text(text)) => Some(Value::Text(text.bytes.to_vec())),
                Some(TokenKind::Number(number)) => Some(Value::Number((*number).clone())),
                _ => None,
            };
            Operand { text, written, is_quoted, literal, span: piece.span }
        });
        Operands { items: items.collect(), span, rest: String::new() }
    }

    /// Parentheses are read by recursion, which this bounds.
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

impl Expander<'_> {
    pub(super) fn directive(&mut self, line: &Line) {
        let mut remarks = Vec::new();
        let pieces = scan(line, &self.out.dialect, &mut self.out.text, &mut Default::default(), &mut remarks);
        let (Some(first), Some(last)) = (pieces.first(), pieces.last()) else { return };
        let span = first.span.to(last.span);
        let text = &self.out.text;
        let written = line.bytes.trim_ascii_start().iter().skip_while(|byte| !byte.is_ascii_alphabetic());
        let rest: Vec<u8> = written.skip_while(|byte| byte.is_ascii_alphabetic()).copied().collect();
        let rest = String::from_utf8_lossy(&rest).split("*>").next().unwrap_or_default().trim().to_owned();
        let (spelling, mark) =
            if text.bytes(first) == b"$" { (Spelling::MicroFocus, 1) } else { (Spelling::Standard, 2) };
        let mut operands = Operands { rest, ..Operands::of(pieces.get(mark..).unwrap_or_default(), span, &self.out) };
        let Ok(name) = operands.next("a name") else {
            return self.warn(Warning::Others, span, DirectiveMessage::Empty);
        };
        let result = match name.text.as_str() {
            "IF" | "ELIF" | "ELSE-IF" | "ELSE" | "END-IF" | "END" | "EVALUATE" | "WHEN" | "END-EVALUATE" => {
                self.conditional(&name.text, spelling, &mut operands)
            }
            _ if !self.is_active() => Ok(()),
            _ => self.unconditional(&name, &mut operands),
        };
        self.out.diagnostics.extend(result.err());
    }

    fn unconditional(&mut self, name: &Operand, operands: &mut Operands) -> Result<(), Diagnostic> {
        match name.text.as_str() {
            "SOURCE" => {
                operands.eat("FORMAT");
                operands.eat("IS");
                let format = operands.next("a source format")?;
                self.set_format(&format)?;
            }
            "SET" => self.set(operands)?,
            "DEFINE" => self.define(operands)?,
            "TURN" => self.turn(operands)?,
            "COBOL-WORDS" => self.cobol_words(operands)?,
            "CALL-CONVENTION" => {
                let convention = operands.next("COBOL, EXTERN, STDCALL or STATIC")?;
                if !["COBOL", "EXTERN", "STDCALL", "STATIC"].contains(&convention.text.as_str()) {
                    return Err(Diagnostic::error(convention.span, DirectiveMessage::UnknownCallConvention));
                }
                let is_static = convention.text == "STATIC" || operands.eat("STATIC");
                self.switch(operands.span, SwitchKind::StaticCalls(is_static));
                return Ok(());
            }
            "REF-MOD-ZERO-LENGTH" => {
                let on = operands.eat("ON") || !operands.eat("OFF");
                self.switch(operands.span, SwitchKind::ZeroLengthReferences(on));
            }
            "DISPLAY" => {
                let text = match operands.items.pop_front_if(|next| next.is_quoted) {
                    Some(literal) => literal.written,
                    None => operands.rest.clone(),
                };
                self.out.announcements.push(text);
                return Ok(());
            }
            "IMP" if operands.eat("INCLUDE") => {
                let names =
                    operands.rest.split_whitespace().skip(1).map(|name| name.trim_matches(['"', '\'']).to_owned());
                self.out.headers.extend(names);
                return operands.next("the name of a C header").map(drop);
            }
            "LEAP-SECOND" if operands.eat("ON") => self.warn(Warning::Pending, name.span, DirectiveMessage::LeapSecond),
            "LISTING" | "LEAP-SECOND" => _ = operands.eat("ON") || operands.eat("OFF"),
            "PAGE" | "REGION" | "END-REGION" => return Ok(()),
            other => {
                self.warn(Warning::Others, name.span, DirectiveMessage::Unknown { other: other.to_string() });
                return Ok(());
            }
        }
        operands.finish()
    }

    pub(super) fn switch(&mut self, span: Span, kind: SwitchKind) {
        self.out.switches.push(Switch { span, kind });
    }

    pub(super) fn set_format(&mut self, name: &Operand) -> Result<(), Diagnostic> {
        self.out.dialect.format = Format::named(&name.text).ok_or_else(|| {
            Diagnostic::error(name.span, DirectiveMessage::UnknownFormat { name: name.written.clone() })
                .with_help(Note::SourceFormats)
        })?;
        Ok(())
    }

    fn turn(&mut self, operands: &mut Operands) -> Result<(), Diagnostic> {
        let mut exceptions = Vec::new();
        while let Some(name) =
            operands.items.pop_front_if(|next| !["CHECKING", "ON", "OFF"].contains(&next.text.as_str()))
        {
            let names_file = exceptions.last().is_some_and(|last: &String| last.starts_with("EC-I-O"));
            match name.text.starts_with("EC-") {
                true if !exception::is_name(&name.text) => {
                    self.warn(
                        Warning::Others,
                        name.span,
                        DirectiveMessage::UnknownException { name: name.text.clone() },
                    );
                    exceptions.push(name.text);
                }
                true => exceptions.push(name.text),
                false if names_file => {}
                false => {
                    return Err(Diagnostic::error(
                        name.span,
                        DirectiveMessage::UnknownException { name: name.text.clone() },
                    ));
                }
            }
        }
        if exceptions.is_empty() {
            return Err(operands.expected("an exception name"));
        }
        operands.eat("CHECKING");
        let on = operands.eat("ON") || !operands.eat("OFF");
        operands.eat("WITH");
        operands.eat("LOCATION");
        for exception in exceptions {
            self.switch(operands.span, SwitchKind::Checking { exception, on });
        }
        Ok(())
    }

    fn cobol_words(&mut self, operands: &mut Operands) -> Result<(), Diagnostic> {
        let action = operands.next("EQUATE, UNDEFINE, SUBSTITUTE or RESERVE")?;
        let word = operands.next("a word in quotes")?;
        match action.text.as_str() {
            "RESERVE" => self.reserve(&word),
            "UNDEFINE" => self.release(&word),
            "EQUATE" | "SUBSTITUTE" => {
                _ = operands.eat("WITH") || operands.eat("BY");
                self.add_synonym(&word, &operands.next("a second word in quotes")?)?;
                if action.text == "SUBSTITUTE" { self.release(&word) } else { Ok(()) }
            }
            _ => Err(Diagnostic::error(action.span, DirectiveMessage::UnknownWordsAction)),
        }
    }

    pub(super) fn reserve(&mut self, word: &Operand) -> Result<(), Diagnostic> {
        let word = word.text.to_ascii_uppercase();
        self.out.dialect.words.reserve(&word, &word, WordClass::Reserved);
        Ok(())
    }

    pub(super) fn release(&mut self, word: &Operand) -> Result<(), Diagnostic> {
        self.out.dialect.words.release(&word.text.to_ascii_uppercase());
        Ok(())
    }

    pub(super) fn add_synonym(&mut self, known: &Operand, new: &Operand) -> Result<(), Diagnostic> {
        let words = &mut self.out.dialect.words;
        let keyword = known.text.to_ascii_uppercase();
        let word = new.text.to_ascii_uppercase();
        if !words.is_keyword(&keyword) {
            return Err(Diagnostic::error(known.span, DirectiveMessage::NotReserved { keyword: keyword.clone() }));
        }
        if words.is_keyword(&word) {
            return Err(Diagnostic::error(new.span, DirectiveMessage::AlreadyReserved { word: word.clone() }));
        }
        words.reserve(&word, &keyword, WordClass::Reserved);
        Ok(())
    }
}
