//! The tokens that the parser reads.

use std::fmt;
use std::rc::Rc;

use crate::message::TokenMessage;
use crate::{Diagnostic, Span, WordClass};

#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
    pub area: Area,
    pub starts_line: bool,
    /// Commas and semicolons make no token, but they tell `MAX (A, (B))` from `MAX (A (B))`.
    pub follows_comma: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TokenKind {
    Word(Rc<Word>),
    Number(Rc<Number>),
    Text(Rc<Text>),
    /// The character-string of a PICTURE clause.
    Picture(Rc<str>),
    /// The separator period, a parenthesis or an operator.
    Symbol(&'static str),
    /// What stands between EXEC SQL and END-EXEC.
    Sql(Rc<Vec<SqlToken>>),
}

/// Where a token starts, if the rules about area A are in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    A,
    B,
    Unchecked,
    /// Area A of the format `cobol85`, without `areacheck`.
    UncheckedA,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Word {
    pub written: Box<str>,
    pub upper: Box<str>,
    /// The spelling that the grammar uses: `THRU` for `THROUGH`. Empty for a word that cannot be a keyword.
    pub keyword: Box<str>,
    pub class: WordClass,
}

impl Word {
    /// A name that the compiler makes up.
    pub fn user(name: &str) -> Word {
        let upper = name.to_ascii_uppercase().into();
        Word { written: name.into(), upper, keyword: "".into(), class: WordClass::User }
    }
}

/// A numeric literal, whose value is `digits / 10^scale`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number {
    /// `+` or `-`, if one was written.
    pub sign: Option<char>,
    /// As written, leading zeros included. Never empty.
    pub digits: Box<str>,
    /// Negative only for a floating-point literal.
    pub scale: i32,
}

impl Number {
    pub fn integer(value: i128) -> Number {
        Number { sign: (value < 0).then_some('-'), digits: value.unsigned_abs().to_string().into(), scale: 0 }
    }

    /// Without surplus leading zeros. One that has more than `limit` digits is reported, and becomes 1.
    pub fn limited(&self, limit: usize, span: Span, errors: &mut Vec<Diagnostic>) -> Number {
        let significant = self.digits.trim_start_matches('0').len().max(self.scale.max(0) as usize);
        if significant > limit {
            errors.push(Diagnostic::error(span, TokenMessage::TooManyDigits { significant, limit }));
            return Number::integer(1);
        }
        Number { digits: self.digits[self.digits.len().saturating_sub(38)..].into(), ..*self }
    }

    pub fn is_negative(&self) -> bool {
        self.sign == Some('-')
    }

    /// The value, if it was written without a decimal point.
    pub fn to_integer(&self) -> Option<i128> {
        let scale = 10i128.checked_pow(u32::try_from(-self.scale).ok()?)?;
        let magnitude = self.digits.parse::<i128>().ok()?.checked_mul(scale)?;
        Some(if self.is_negative() { -magnitude } else { magnitude })
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(sign) = self.sign {
            write!(f, "{sign}")?;
        }
        match usize::try_from(self.scale) {
            Ok(0) => write!(f, "{}", self.digits),
            Ok(scale) if scale <= self.digits.len() => {
                let (whole, fraction) = self.digits.split_at(self.digits.len() - scale);
                write!(f, "{whole}.{fraction}")
            }
            _ => write!(f, "{}.0E{}", self.digits, -self.scale),
        }
    }
}

/// A literal that is not numeric.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text {
    pub kind: TextKind,
    pub bytes: Box<[u8]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextKind {
    Alphanumeric,
    /// The bytes are UTF-16, big-endian.
    National,
}

impl fmt::Display for TokenKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            TokenKind::Word(word) => write!(f, "{}", word.upper),
            TokenKind::Number(number) => write!(f, "{number}"),
            TokenKind::Text(text) if text.bytes.len() > 24 || text.kind == TextKind::National => write!(f, "a literal"),
            TokenKind::Text(text) => write!(f, "\"{}\"", String::from_utf8_lossy(&text.bytes).escape_debug()),
            TokenKind::Picture(picture) => write!(f, "{picture}"),
            TokenKind::Sql(_) => write!(f, "EXEC SQL"),
            TokenKind::Symbol(".") => write!(f, "a period"),
            TokenKind::Symbol(symbol) => write!(f, "'{symbol}'"),
        }
    }
}

/// A part of an SQL statement, as it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SqlToken {
    pub kind: SqlTokenKind,
    pub bytes: Vec<u8>,
    pub span: Span,
    pub follows_space: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SqlTokenKind {
    /// As COBOL cuts words, so with any hyphens. A number is one too.
    Word,
    /// With its quotes.
    Literal,
    /// One character, or `::`.
    Symbol,
}
