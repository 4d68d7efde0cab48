//! A place among the tokens of an SQL statement, and the smallest things that can be read there.

use std::rc::Rc;

use ferrocob_source::{Diagnostic, Message, Number, Span, SqlToken, SqlTokenKind};

use crate::ast::{Expression, ExpressionKind, HostName, HostVariable, Name, QualifiedName, Reference, SqlValue};
use crate::message::GrammarMessage;

pub(super) type Parsed<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone, Copy)]
pub(super) struct Reader<'t> {
    rest: &'t [SqlToken],
    /// The span of the last token that was taken.
    pub span: Span,
}

impl<'t> Reader<'t> {
    pub fn new(tokens: &'t [SqlToken], span: Span) -> Self {
        let rest = match tokens {
            [rest @ .., last] if last.bytes == b";" => rest,
            _ => tokens,
        };
        Reader { rest, span }
    }

    pub fn peek(&self) -> Option<&'t SqlToken> {
        self.rest.first()
    }

    pub fn take(&mut self) -> Option<&'t SqlToken> {
        let token = self.rest.split_off_first()?;
        self.span = token.span;
        Some(token)
    }

    /// Whether these words come next. They are separated by spaces, and `|` separates the choices for one.
    pub fn is_at(&self, phrase: &str) -> bool {
        phrase.split(' ').enumerate().all(|(index, choices)| {
            let is_choice =
                |token: &SqlToken| choices.split('|').any(|word| token.bytes.eq_ignore_ascii_case(word.as_bytes()));
            self.rest.get(index).is_some_and(is_choice)
        })
    }

    pub fn eat(&mut self, phrase: &str) -> bool {
        let is_there = self.is_at(phrase);
        if is_there {
            phrase.split(' ').for_each(|_| _ = self.take());
        }
        is_there
    }

    /// What `read` gives, if the phrase comes first.
    pub fn after<T>(&mut self, phrase: &str, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        self.eat(phrase).then(|| read(self)).transpose()
    }

    pub fn require(&mut self, phrase: &str) -> Parsed<()> {
        if self.eat(phrase) { Ok(()) } else { self.expected(&phrase.replace('|', " or ")) }
    }

    pub fn fail<T>(&self, message: impl Into<Message>) -> Parsed<T> {
        Err(Box::new(Diagnostic::error(self.peek().map_or(self.span, |token| token.span), message)))
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        // A literal may be a password.
        let found = match self.peek() {
            None => "END-EXEC".to_owned(),
            Some(token) if token.kind == SqlTokenKind::Literal => "a literal".to_owned(),
            Some(token) => String::from_utf8_lossy(&token.bytes).to_ascii_uppercase(),
        };
        self.fail(GrammarMessage::Expected { only: what.to_owned(), context: "EXEC SQL".to_owned(), found })
    }

    pub fn name(&mut self, what: &str) -> Parsed<Name> {
        let Some(token) = self.peek().filter(|token| token.kind == SqlTokenKind::Word) else {
            return self.expected(what);
        };
        self.take();
        Ok(Name::new(&String::from_utf8_lossy(&token.bytes), token.span))
    }

    /// Whether the next token is this symbol, with no space before it.
    fn touches(&self, symbol: &str) -> bool {
        self.is_at(symbol) && self.peek().is_some_and(|token| !token.follows_space)
    }

    /// `:GROUP.ITEM(SUBSCRIPT)`
    fn host_name(&mut self) -> Parsed<HostName> {
        if !self.eat(":") {
            return self.expected("a host variable");
        }
        let mut name = QualifiedName::from(self.name("the name of a host variable")?);
        while self.touches(".") {
            self.take();
            let inner = self.name("the name of a host variable")?;
            name.qualifiers.insert(0, std::mem::replace(&mut name.name, inner));
        }
        let mut subscripts = Vec::new();
        if self.touches("(") {
            self.take();
            while subscripts.is_empty() || !self.eat(")") {
                subscripts.push(self.subscript()?);
                self.eat(",");
            }
        }
        Ok(HostName { name, subscripts })
    }

    fn subscript(&mut self) -> Parsed<Expression> {
        self.eat(":");
        let name = self.name("a subscript")?;
        let span = name.span;
        let value = match name.text().parse() {
            Ok(number) => ExpressionKind::Number(Rc::new(Number::integer(number))),
            Err(_) => ExpressionKind::Reference(Box::new(Reference {
                name: name.into(),
                subscripts: Vec::new(),
                modifier: None,
            })),
        };
        Ok(Expression { value, span })
    }

    pub fn host_variable(&mut self) -> Parsed<HostVariable> {
        let item = self.host_name()?;
        let has_indicator = self.eat("INDICATOR") || self.is_at(":");
        Ok(HostVariable { item, indicator: has_indicator.then(|| self.host_name()).transpose()? })
    }

    pub fn host_variables(&mut self) -> Parsed<Vec<HostVariable>> {
        let mut list = vec![self.host_variable()?];
        while self.eat(",") {
            list.push(self.host_variable()?);
        }
        Ok(list)
    }

    /// A host variable, a literal, or what stands before the next space.
    pub fn value(&mut self) -> Parsed<SqlValue> {
        if self.is_at(":") {
            return self.host_name().map(SqlValue::Host);
        }
        let Some(first) = self.take() else { return self.expected("a name, a literal or a host variable") };
        if let [quote @ (b'\'' | b'"'), content @ .., _] = &first.bytes[..] {
            let mut is_second_quote = false;
            let undoubled = content.iter().copied().filter(|byte| {
                is_second_quote = byte == quote && !is_second_quote;
                byte != quote || is_second_quote
            });
            return Ok(SqlValue::Written(undoubled.collect()));
        }
        let mut bytes = first.bytes.clone();
        while let Some(token) = self.peek().filter(|token| !token.follows_space) {
            bytes.extend_from_slice(&token.bytes);
            self.take();
        }
        Ok(SqlValue::Written(bytes))
    }

    /// `FOR n ROWS`, if it comes next.
    pub fn row_count(&mut self) -> Option<SqlValue> {
        let mut ahead = *self;
        let count = ahead.after("FOR", Reader::value).ok()??;
        ahead.eat("ROWS|ROW").then(|| *self = ahead).and(Some(count))
    }
}
