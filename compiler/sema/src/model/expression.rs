//! Operands, arithmetic expressions and conditions.

use std::rc::Rc;

use ferrocob_abi::service::Service;
use ferrocob_source::Span;
use ferrocob_values::intrinsic::Intrinsic;
use ferrocob_values::{Decimal, Scale};

use super::{Argument, Callee, FileId, ItemId, View};

pub use ferrocob_abi::function::Operator;

/// Anything that has a value. Where a number is needed, text counts as MOVE would read it.
#[derive(Clone, Debug)]
pub enum Expression {
    Data(Reference),
    Literal(Literal),
    Function(Box<FunctionCall>),
    /// The length in bytes of an operand whose length is known only at run time. Sema folds the others.
    Length(Box<Expression>),
    /// ADDRESS OF.
    Address(Reference),
    /// ENTRY or ADDRESS OF PROGRAM: null if there is no such program.
    ProgramAddress(Box<Callee>),
    /// ADDRESS OF FH--FCD or FH--KEYDEF, or a file as an argument.
    FileControl {
        file: FileId,
        view: View,
    },
    /// The operating system's descriptor for a file, as an integer.
    FileHandle(FileId),
    Negate(Box<Expression>),
    /// A number cut after so many decimal places.
    Truncate(Box<Expression>, Scale),
    /// A pointer counts as its address.
    Binary(Operator, Box<Expression>, Box<Expression>),
    /// On the integer parts, as unsigned 64-bit numbers. Sema writes B-NOT as an exclusive or with ones.
    Bitwise(Bitwise, Box<Expression>, Box<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bitwise {
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    /// Never empty.
    Text(Vec<u8>),
    /// Two bytes a character, big-endian.
    National(Vec<u8>),
    /// `digits` and `signed` are as written, which shows when the literal is displayed or taken as text. The scale is
    /// not negative, and `digits` is no less than the scale or the digits of the coefficient.
    Number {
        value: Decimal,
        digits: u16,
        signed: bool,
    },
    /// The figurative constant: the number or the character, as its partner needs.
    Zero,
    /// Any other figurative constant, or ALL literal. HIGH-VALUE and LOW-VALUE follow the collating sequence.
    Repeated(Vec<u8>),
    Null,
}

impl Literal {
    pub fn integer(value: i64) -> Literal {
        let digits = value.unsigned_abs().checked_ilog10().unwrap_or(0) as u16 + 1;
        Literal::Number { value: value.into(), digits, signed: value < 0 }
    }
}

#[derive(Clone, Debug)]
pub struct Reference {
    pub item: ItemId,
    /// Outermost first. Those that are missing at the end count as 1.
    pub subscripts: Vec<Expression>,
    pub modification: Option<Box<Modification>>,
    pub span: Span,
}

impl Reference {
    pub fn to(item: ItemId, span: Span) -> Reference {
        Reference { item, subscripts: Vec::new(), modification: None, span }
    }
}

/// Reference modification, in characters.
#[derive(Clone, Debug)]
pub struct Modification {
    pub start: Expression,
    pub length: Option<Expression>,
}

#[derive(Clone, Debug)]
pub struct FunctionCall {
    pub function: Function,
    pub modification: Option<Modification>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Function {
    Intrinsic(Intrinsic, Vec<FunctionArgument>),
    /// `result` is the RETURNING item of the definition or prototype, where the compilation has one.
    User {
        name: Vec<u8>,
        arguments: Vec<Argument>,
        result: Option<ItemId>,
    },
}

#[derive(Clone, Debug)]
pub enum FunctionArgument {
    One(Expression),
    /// Every element of a table. A subscript that is `None` is ALL, and stops at DEPENDING ON.
    All {
        item: ItemId,
        subscripts: Vec<Option<Expression>>,
        modification: Option<Box<Modification>>,
        span: Span,
    },
}

#[derive(Clone, Debug)]
pub enum Condition {
    Constant(bool),
    Not(Box<Condition>),
    /// Evaluated from the left, and only as far as is needed.
    And(Vec<Condition>),
    Or(Vec<Condition>),
    /// Numbers compare by value, pointers by address, and anything else as text. A sign condition is a comparison with
    /// zero.
    Relation(Expression, Relation, Expression),
    Numeric(Expression),
    /// ALPHABETIC and its kin, and the classes of SPECIAL-NAMES: whether every byte is a member.
    Class(Expression, Rc<[bool; 256]>),
    /// A based item has no address.
    Omitted(ItemId),
    /// True when the service does not fail: a switch, or whether debugging is enabled.
    Service(Service, Vec<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    NotLess,
    Greater,
    NotGreater,
}

impl Reference {
    pub fn value(&self) -> Expression {
        Expression::Data(self.clone())
    }

    pub fn is(&self, relation: Relation, other: Expression) -> Condition {
        Condition::Relation(self.value(), relation, other)
    }
}

impl Expression {
    pub fn integer(value: usize) -> Expression {
        Expression::Literal(Literal::integer(value as i64))
    }

    pub fn text(text: impl Into<Vec<u8>>) -> Expression {
        Expression::Literal(Literal::Text(text.into()))
    }

    pub fn binary(operator: Operator, left: Expression, right: Expression) -> Expression {
        Expression::Binary(operator, Box::new(left), Box::new(right))
    }

    pub(crate) fn bitwise(operator: Bitwise, left: Expression, right: Expression) -> Expression {
        Expression::Bitwise(operator, Box::new(left), Box::new(right))
    }
}
