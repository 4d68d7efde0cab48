//! What the parser knows besides its place in the input.

use chumsky::input::{Checkpoint, Cursor};
use chumsky::inspector::Inspector;
use ferrocob_source::{
    Area, Diagnostic, Dialect, Feature, Format, Message, Span, Support, Token, TokenKind, Warning, WordClass,
};

use super::rule::Positions;
use crate::message::{GrammarMessage, Note};

/// How deep statements, parentheses and programs may nest.
pub(super) const NESTING_LIMIT: usize = 1000;

/// What a rule wanted, in the words of a message.
#[derive(Clone, Copy)]
pub(crate) enum Expected {
    /// Something that a user-defined word can be, and so a reserved word cannot.
    Name(&'static str),
    /// Anything else. Alternatives are separated by `|`.
    Tokens(&'static str),
}

impl From<&'static str> for Expected {
    fn from(tokens: &'static str) -> Self {
        Expected::Tokens(tokens)
    }
}

/// Failing alternatives note what they wanted here, so that chumsky's own errors can stay empty and cost nothing.
pub(crate) struct State {
    tokens: Vec<Token>,
    pub dialect: Dialect,
    pub diagnostics: Vec<Diagnostic>,
    furthest: usize,
    expected: Vec<Expected>,
    pub(super) depth: usize,
    /// Where the nesting limit was passed. Nothing more is parsed after that.
    pub too_deep: Option<Span>,
    /// After an error, a scope terminator with nothing to close is no news.
    pub sentence_is_damaged: bool,
    /// In a phrase of a JSON or XML statement, whose NOT ON EXCEPTION a DISPLAY without END-DISPLAY does not take.
    pub is_in_document_phrase: bool,
    pub in_procedure_division: bool,
}

impl Inspector<'static, Positions> for State {
    type Checkpoint = usize;

    fn on_token(&mut self, _: &usize) {}

    fn on_save<'parse>(&self, _: &Cursor<'static, 'parse, Positions>) -> usize {
        self.diagnostics.len()
    }

    fn on_rewind<'parse>(&mut self, checkpoint: &Checkpoint<'static, 'parse, Positions, usize>) {
        self.diagnostics.truncate(*checkpoint.inspector());
    }
}

impl State {
    pub fn new(tokens: Vec<Token>, dialect: Dialect) -> State {
        let diagnostics = Vec::new();
        let expected = Vec::new();
        State {
            tokens,
            dialect,
            diagnostics,
            furthest: 0,
            expected,
            depth: 0,
            too_deep: None,
            sentence_is_damaged: false,
            is_in_document_phrase: false,
            in_procedure_division: false,
        }
    }

    pub fn token(&self, at: usize) -> Option<&Token> {
        self.tokens.get(at).filter(|_| self.too_deep.is_none())
    }

    pub fn kind(&self, at: usize) -> Option<&TokenKind> {
        self.token(at).map(|token| &token.kind)
    }

    /// The keyword or symbol at a place, or else nothing.
    pub fn keyword(&self, at: usize) -> &str {
        match self.kind(at) {
            Some(TokenKind::Word(word)) => &word.keyword,
            Some(TokenKind::Symbol(symbol)) => symbol,
            Some(TokenKind::Sql(_)) => "EXEC SQL",
            _ => "",
        }
    }

    pub fn is_reserved(&self, at: usize) -> bool {
        matches!(self.kind(at), Some(TokenKind::Word(word)) if word.class == WordClass::Reserved)
    }

    pub fn is_in_area(&self, at: usize, area: Area) -> bool {
        self.token(at).is_some_and(|token| token.area == area)
    }

    /// Whether a token is in area A, in a format where that shows a missing period even if areas are not checked.
    pub fn is_margin(&self, at: usize) -> bool {
        self.is_in_area(at, Area::A) || self.is_in_area(at, Area::UncheckedA)
    }

    /// Past the end, this is the span of the last token.
    pub fn span(&self, at: usize) -> Span {
        self.tokens.get(at).or(self.tokens.last()).map(|token| token.span).unwrap_or_default()
    }

    pub fn span_between(&self, start: usize, end: usize) -> Span {
        self.span(start).to(self.span(end.saturating_sub(1).max(start)))
    }

    pub fn expect(&mut self, at: usize, what: impl Into<Expected>) {
        if at > self.furthest {
            self.furthest = at;
            self.expected.clear();
        }
        if at == self.furthest && self.expected.len() < 64 {
            self.expected.push(what.into());
        }
    }

    pub fn expectations_at(&self, at: usize) -> usize {
        if at == self.furthest { self.expected.len() } else { 0 }
    }

    /// Forgets all but the first `kept` expectations at a place, and adds one in their stead.
    pub fn relabel(&mut self, at: usize, kept: usize, what: Option<Expected>) {
        if at == self.furthest {
            self.expected.truncate(kept);
        }
        if let Some(what) = what {
            self.expect(at, what);
        }
    }

    pub fn error(&mut self, span: Span, message: impl Into<Message>) {
        self.diagnostics.push(Diagnostic::error(span, message));
    }

    /// An error, or a warning under `-frelax-syntax-checks`.
    pub fn tolerate(&mut self, span: Span, message: impl Into<Message>) {
        let is_relaxed = self.dialect.relax_syntax_checks;
        let diagnostic = if is_relaxed {
            Diagnostic::warning(Warning::Others, span, message)
        } else {
            Diagnostic::error(span, message)
        };
        self.diagnostics.push(diagnostic);
    }

    pub fn miss_header(&mut self, span: Span, message: impl Into<Message>) {
        if !self.dialect.call_rules.allows_missing_headers() {
            self.tolerate(span, message);
        }
    }

    pub fn remark(&mut self, feature: Feature, span: Span) {
        self.diagnostics.extend(self.dialect.remark(feature, span));
    }

    /// An entry or a sentence runs into what starts at `next`. Only area A can make it certain that it ends there.
    pub fn miss_period(&mut self, next: usize, span: Span) {
        if self.is_in_area(next, Area::A)
            || self.dialect.format == Format::Cobol85
            || self.dialect.support(Feature::MissingPeriod) == Support::Ok
        {
            return self.remark(Feature::MissingPeriod, span);
        }
        let found = self.kind(next).map_or_else(|| "the end of the source".to_owned(), TokenKind::to_string);
        self.tolerate(span, GrammarMessage::MissingPeriod { found });
        if self.token(next).is_some_and(|token| token.starts_line)
            && let Some(error) = self.diagnostics.pop()
        {
            self.diagnostics.push(error.with_label(self.span(next), Note::NextStartsHere));
        }
    }

    pub fn require_area_b(&mut self, at: usize) {
        if let Some(token) = self.token(at).filter(|token| token.area == Area::A) {
            self.tolerate(token.span, GrammarMessage::InAreaA { token: token.kind.to_string() });
        }
    }

    pub fn require_area_a(&mut self, at: usize) {
        if let Some(token) = self.token(at).filter(|token| token.area == Area::B) {
            self.tolerate(token.span, GrammarMessage::NotInAreaA { token: token.kind.to_string() });
        }
    }

    /// Reports the furthest point, from `at` on, that any alternative reached, and returns that point.
    pub fn report(&mut self, at: usize, context: &str) -> usize {
        self.expect(at, "");
        let at = self.furthest;
        let wants_name = self.expected.iter().any(|what| matches!(what, Expected::Name(_)));
        let mut expected: Vec<&str> = Vec::new();
        for what in self.expected.drain(..).flat_map(|(Expected::Name(what) | Expected::Tokens(what))| what.split('|'))
        {
            let what = if what == "." { "a period" } else { what };
            if !what.is_empty() && !expected.contains(&what) {
                expected.push(what);
            }
        }
        let found = self.kind(at).map_or_else(|| "the end of the source".to_owned(), TokenKind::to_string);
        let message = match expected.as_slice() {
            [only] => GrammarMessage::Expected { only: only.to_string(), context: context.to_string(), found },
            [first @ .., last] if first.len() < 5 => GrammarMessage::ExpectedOneOf {
                others: first.join(", "),
                last: last.to_string(),
                context: context.to_string(),
                found,
            },
            _ if self.token(at).is_none() => GrammarMessage::UnexpectedEnd { context: context.to_string() },
            _ => GrammarMessage::Unexpected { found, context: context.to_string() },
        };
        let mut error = Diagnostic::error(self.span(at), message);
        error.help = self.advice(at, wants_name).map(Message::from);
        self.diagnostics.push(error);
        self.sentence_is_damaged = true;
        at
    }

    fn advice(&self, at: usize, wants_name: bool) -> Option<Note> {
        let Some(TokenKind::Word(word)) = self.kind(at) else { return None };

        match word.class {
            WordClass::Reserved if wants_name && !super::starts_statement(self, at) => {
                Some(Note::ReservedWord { word: word.upper.to_string() })
            }
            WordClass::User => {
                Some(Note::KeywordInDefaultDialect { word: word.upper.to_string(), dialect: self.dialect.name.clone() })
            }
            _ => None,
        }
    }
}
