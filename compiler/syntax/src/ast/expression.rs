//! Names, operands, arithmetic and conditions.

use std::fmt;
use std::rc::Rc;

use ferrocob_source::{Number, Span, Text, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub word: Rc<Word>,
    pub span: Span,
}

impl Name {
    pub fn new(text: &str, span: Span) -> Name {
        Name { word: Rc::new(Word::user(text)), span }
    }

    /// In upper case.
    pub fn text(&self) -> &str {
        &self.word.upper
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}

/// `NAME OF GROUP IN RECORD`
#[derive(Clone, Debug)]
pub struct QualifiedName {
    pub name: Name,
    pub qualifiers: Vec<Name>,
}

impl QualifiedName {
    pub fn span(&self) -> Span {
        self.name.span.to(self.qualifiers.last().unwrap_or(&self.name).span)
    }
}

impl From<Name> for QualifiedName {
    fn from(name: Name) -> Self {
        QualifiedName { name, qualifiers: Vec::new() }
    }
}

impl fmt::Display for QualifiedName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.name)?;
        self.qualifiers.iter().try_for_each(|qualifier| write!(f, " OF {qualifier}"))
    }
}

pub type Expression = Spanned<ExpressionKind>;

#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Number(Rc<Number>),
    Text(Rc<Text>),
    Figurative(Figurative),
    /// `ALL literal`
    Repeated(Box<Expression>),
    /// `literal & literal`
    Concatenation(Vec<Expression>),
    /// A data item, or any other name, or a function that REPOSITORY lets go without FUNCTION.
    Reference(Box<Reference>),
    /// The subscripts are the arguments.
    Function(Box<Reference>),
    LengthOf(Box<Expression>),
    AddressOf(Box<Expression>),
    /// `ADDRESS OF PROGRAM name` or `ENTRY name`
    AddressOfProgram(Box<Expression>),
    /// `START OF item` in a constant
    StartOf(QualifiedName),
    /// `NEXT` in a constant
    NextOffset,
    Negate(Box<Expression>),
    BitNot(Box<Expression>),
    Binary(Operator, Box<Expression>, Box<Expression>),
    Keyword(ArgumentKeyword),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Figurative {
    Zero,
    Space,
    HighValue,
    LowValue,
    Quote,
    Null,
}

/// A word that stands in a list of subscripts or arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArgumentKeyword {
    All,
    Omitted,
    Leading,
    Trailing,
    Physical,
    SystemOffset,
    AnyCase,
    Locale,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    RotateLeft,
    RotateRight,
}

#[derive(Clone, Debug)]
pub struct Reference {
    pub name: QualifiedName,
    pub subscripts: Vec<Expression>,
    pub modifier: Option<Modifier>,
}

/// `(start : length)`
#[derive(Clone, Debug)]
pub struct Modifier {
    pub start: Expression,
    pub length: Option<Expression>,
}

impl Expression {
    pub fn named(name: QualifiedName) -> Expression {
        let span = name.span();
        Spanned {
            value: ExpressionKind::Reference(Box::new(Reference { name, subscripts: Vec::new(), modifier: None })),
            span,
        }
    }

    /// The name, if the expression is nothing more.
    pub fn as_name(&self) -> Option<&QualifiedName> {
        match &self.value {
            ExpressionKind::Reference(reference) if reference.subscripts.is_empty() && reference.modifier.is_none() => {
                Some(&reference.name)
            }
            _ => None,
        }
    }
}

/// A condition as it was written, from left to right. Never empty.
pub type Condition = Vec<Spanned<Term>>;

#[derive(Clone, Debug)]
pub enum Term {
    /// A value. It may turn out to be a condition name, a class name, or the ZERO of a sign test.
    Operand(Expression),
    Relation(Relation),
    Test(Test),
    Is,
    Not,
    And,
    Or,
    Open,
    Close,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Relation {
    pub fn negated(self) -> Relation {
        match self {
            Relation::Equal => Relation::NotEqual,
            Relation::NotEqual => Relation::Equal,
            Relation::Less => Relation::GreaterOrEqual,
            Relation::LessOrEqual => Relation::Greater,
            Relation::Greater => Relation::LessOrEqual,
            Relation::GreaterOrEqual => Relation::Less,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Numeric,
    Alphabetic,
    AlphabeticLower,
    AlphabeticUpper,
    Positive,
    Negative,
    Omitted,
}

/// A value or a range, in a VALUE, CLASS or ALPHABET clause.
#[derive(Clone, Debug)]
pub struct ValueRange {
    pub low: Expression,
    pub high: Option<Expression>,
}

/// The clauses of one entry.
#[derive(Clone, Debug)]
pub struct Clauses<T> {
    pub list: Vec<Spanned<T>>,
    /// A syntax error hid the rest, so a missing clause is not worth another message.
    pub is_damaged: bool,
}
