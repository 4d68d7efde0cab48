//! What the parser knows besides its place in the input.

use std::ops::Range;

use chumsky::error::EmptyErr;
use chumsky::extra;
use chumsky::input::{Checkpoint, Cursor, InputRef, Stream};
use chumsky::inspector::Inspector;
use ferrocob_source::{
    Area, Diagnostic, Dialect, Feature, Format, Message, Span, Support, Token, TokenKind, Warning, WordClass,
};

use crate::ast::{StatementKind, Verb};
use crate::message::{GrammarMessage, Note};

/// chumsky reads handles to the tokens that [`State`] owns, which frees the grammar of lifetimes.
pub(super) type Positions = Stream<Range<usize>>;

pub(super) type Extra = extra::Full<EmptyErr, State, ()>;
pub(crate) type Input<'parse> = InputRef<'static, 'parse, Positions, Extra>;

/// Parses the rest of a statement whose verb has been taken. If it fails, the input is where it was.
type StatementParser = fn(&mut Input, Verb) -> Option<StatementKind>;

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
    /// The one step by which statements contain statements.
    pub after_verb: StatementParser,
    pub diagnostics: Vec<Diagnostic>,
    /// The furthest place at which a rule has failed, and what the rules wanted there.
    pub(super) furthest: usize,
    pub(super) expected: Vec<Expected>,
    pub(super) depth: usize,
    /// Where the nesting limit was passed. Nothing more is parsed after that.
    pub too_deep: Option<Span>,
    /// This sentence has had an error, so a scope terminator that closes nothing is not reported as another.
    pub sentence_is_damaged: bool,
    /// Within a conditional phrase of a JSON or XML statement. There a NOT ON EXCEPTION belongs to that statement, and
    /// not to a DISPLAY that has no END-DISPLAY.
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
    pub fn new(tokens: Vec<Token>, dialect: Dialect, after_verb: StatementParser) -> State {
        let diagnostics = Vec::new();
        let expected = Vec::new();
        State {
            tokens,
            dialect,
            after_verb,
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

    /// Reports an entry or a sentence that has no period before what starts at `next`. If that is in area A, the
    /// meaning is clear and the dialect decides how serious it is.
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
}
