//! The statements of a generated program, over items that are known by their numbers.

use std::fmt;

use num_traits::Zero;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::item::{Digits, Literal, Sizes, digit_patterns};

/// Items are numbered in this order. Only loops change the counters, and arithmetic never reads an edited item.
pub const COUNTERS: usize = 2;
pub const NUMBERS: usize = 14;
pub const EDITED: usize = 4;

#[derive(Clone, Debug)]
pub enum Statement {
    /// A MOVE of a literal that fits.
    Reset(Digits, usize),
    Move(Expression, usize),
    Arithmetic(Arithmetic),
    If(Condition, Vec<Statement>, Vec<Statement>),
    Loop(Loop),
}

#[derive(Clone, Debug)]
pub struct Arithmetic {
    pub form: Form,
    pub receivers: Vec<Receiver>,
    pub has_size_error: bool,
}

#[derive(Clone, Debug)]
pub enum Form {
    Compute(Expression),
    /// `ADD ... TO` and its like. Only ADD and SUBTRACT have several operands.
    Update(Operator, Vec<Expression>),
    Giving(Operator, Expression, Expression),
    /// The receivers are the quotient and the remainder.
    Remainder(Expression, Expression),
}

#[derive(Clone, Copy, Debug)]
pub struct Receiver {
    pub item: usize,
    pub mode: Option<&'static str>,
}

#[derive(Clone, Debug)]
pub struct Loop {
    pub counter: usize,
    pub from: i32,
    pub by: i32,
    pub turns: i32,
    pub is_inline: bool,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub enum Expression {
    Item(usize),
    Literal(Literal),
    Negated(Box<Expression>),
    Power(Box<Expression>, i32),
    Binary(Box<Expression>, Operator, Box<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

#[derive(Clone, Debug)]
pub enum Condition {
    Compare(Expression, &'static str, Expression),
    Sign(usize, &'static str),
    Not(Box<Condition>),
    And(Box<Condition>, Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
}

const OPERATORS: &[Operator] = &[Operator::Add, Operator::Subtract, Operator::Multiply, Operator::Divide];
/// The empty one is ROUNDED with no MODE.
const MODES: &[&str] = &[
    "",
    "",
    "TRUNCATION",
    "AWAY-FROM-ZERO",
    "NEAREST-AWAY-FROM-ZERO",
    "NEAREST-EVEN",
    "NEAREST-TOWARD-ZERO",
    "TOWARD-GREATER",
    "TOWARD-LESSER",
    "PROHIBITED",
];

/// Statements with loops nested at most `depth` deep.
pub fn statements(sizes: Sizes, depth: usize) -> BoxedStrategy<Statement> {
    let any_item = || COUNTERS..COUNTERS + NUMBERS + EDITED;
    let source = prop_oneof![4 => operands(sizes), 1 => any_item().prop_map(Expression::Item)];
    let simple = prop_oneof![
        3 => (digit_patterns(), any_item()).prop_map(|(digits, item)| Statement::Reset(digits, item)),
        3 => (source, any_item()).prop_map(|(source, item)| Statement::Move(source, item)),
        7 => arithmetic(sizes).prop_map(Statement::Arithmetic),
    ];
    let Some(counter) = depth.checked_sub(1) else { return simple.boxed() };
    let inner = statements(sizes, counter);
    let steps = (-3..4, select(&[1, 1, 2, 7, -1][..]), 0..6, any::<bool>());
    prop_oneof![
        10 => simple,
        2 => (conditions(sizes), vec(inner.clone(), 0..3), vec(inner.clone(), 0..2))
            .prop_map(|(condition, then, otherwise)| Statement::If(condition, then, otherwise)),
        1 => (steps, vec(inner, 1..5)).prop_map(move |((from, by, turns, is_inline), body)| {
            Statement::Loop(Loop { counter, from, by, turns, is_inline, body })
        }),
    ]
    .boxed()
}

fn arithmetic(sizes: Sizes) -> impl Strategy<Value = Arithmetic> {
    let receivers = |items: usize, count: std::ops::Range<usize>| {
        let receiver = (COUNTERS..COUNTERS + items, prop::option::of(select(MODES)));
        vec(receiver.prop_map(|(item, mode)| Receiver { item, mode }), count)
    };
    let update = (select(OPERATORS), vec(operands(sizes), 1..3)).prop_map(|(operator, mut operands)| {
        operands.truncate(if matches!(operator, Operator::Add | Operator::Subtract) { 2 } else { 1 });
        Form::Update(operator, operands)
    });
    let giving = (select(OPERATORS), operands(sizes), operands(sizes))
        .prop_map(|(operator, left, right)| Form::Giving(operator, left, right));
    let remainder = (operands(sizes), operands(sizes)).prop_map(|(left, right)| Form::Remainder(left, right));
    let statement = prop_oneof![
        4 => (expressions(sizes, OPERATORS, 3).prop_map(Form::Compute), receivers(NUMBERS + EDITED, 1..3)),
        4 => (update, receivers(NUMBERS, 1..3)),
        2 => (giving, receivers(NUMBERS + EDITED, 1..3)),
        1 => (remainder, receivers(NUMBERS + EDITED, 2..3)),
    ];
    (statement, any::<bool>()).prop_map(|((form, mut receivers), has_size_error)| {
        if let Form::Remainder(..) = form {
            receivers[1].mode = None;
        }
        let has_size_error = has_size_error || receivers.iter().any(|receiver| receiver.mode == Some("PROHIBITED"));
        Arithmetic { form, receivers, has_size_error }
    })
}

/// A literal is never zero, since dividing by that is refused at compile time.
fn operands(sizes: Sizes) -> BoxedStrategy<Expression> {
    let literal =
        (digit_patterns(), prop_oneof![1..4u32, sizes.digits()], -3..4).prop_map(|(pattern, digits, scale)| {
            let literal = pattern.literal(digits, i32::max(scale, 0), true);
            Expression::Literal(if literal.integer.is_zero() {
                Literal { integer: 1.into(), scale: 0 }
            } else {
                literal
            })
        });
    prop_oneof![3 => (0..COUNTERS + NUMBERS).prop_map(Expression::Item), 1 => literal].boxed()
}

fn expressions(sizes: Sizes, operators: &'static [Operator], depth: u32) -> impl Strategy<Value = Expression> {
    operands(sizes).prop_recursive(depth, 8, 2, move |inner| {
        let item = || (0..COUNTERS + NUMBERS).prop_map(|item| Box::new(Expression::Item(item)));
        prop_oneof![
            12 => (inner.clone(), select(operators), inner)
                .prop_map(|(left, operator, right)| Expression::Binary(left.into(), operator, right.into())),
            1 => item().prop_map(Expression::Negated),
            1 => (item(), 2..4).prop_map(|(base, exponent)| Expression::Power(base, exponent)),
        ]
    })
}

fn conditions(sizes: Sizes) -> impl Strategy<Value = Condition> {
    let side = || prop_oneof![3 => operands(sizes), 1 => expressions(sizes, &OPERATORS[..3], 1)];
    let simple = prop_oneof![
        5 => (side(), select(&["<", "<=", "=", "<>", ">=", ">"][..]), side())
            .prop_map(|(left, relation, right)| Condition::Compare(left, relation, right)),
        1 => (0..COUNTERS + NUMBERS, select(&["POSITIVE", "NEGATIVE", "ZERO"][..]))
            .prop_map(|(item, sign)| Condition::Sign(item, sign)),
    ];
    simple.prop_recursive(2, 3, 2, |inner| {
        let inner = inner.prop_map(Box::new);
        prop_oneof![
            inner.clone().prop_map(Condition::Not),
            (inner.clone(), inner.clone()).prop_map(|(left, right)| Condition::And(left, right)),
            (inner.clone(), inner).prop_map(|(left, right)| Condition::Or(left, right)),
        ]
    })
}

impl Form {
    pub fn reads(&self, item: usize) -> bool {
        match self {
            Form::Compute(expression) => expression.reads(item),
            Form::Update(_, operands) => operands.iter().any(|operand| operand.reads(item)),
            Form::Giving(_, left, right) | Form::Remainder(left, right) => left.reads(item) || right.reads(item),
        }
    }
}

impl Expression {
    fn reads(&self, item: usize) -> bool {
        match self {
            Expression::Item(read) => *read == item,
            Expression::Literal(_) => false,
            Expression::Negated(inner) | Expression::Power(inner, _) => inner.reads(item),
            Expression::Binary(left, _, right) => left.reads(item) || right.reads(item),
        }
    }
}

/// How an item is referred to. Every fifth is an element of a table.
pub struct Name(pub usize);

impl Name {
    pub fn is_element(&self) -> bool {
        self.0 % 5 == 4
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "N{}{}", self.0, if self.is_element() { "(ROW)" } else { "" })
    }
}

impl fmt::Display for Receiver {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.mode {
            None => write!(f, "{}", Name(self.item)),
            Some("") => write!(f, "{} ROUNDED", Name(self.item)),
            Some(mode) => write!(f, "{} ROUNDED MODE {mode}", Name(self.item)),
        }
    }
}

impl Arithmetic {
    pub fn verb(&self) -> &'static str {
        match &self.form {
            Form::Compute(_) => "COMPUTE",
            Form::Remainder(..) => "DIVIDE",
            Form::Update(operator, _) | Form::Giving(operator, ..) => operator.words().0,
        }
    }
}

impl Operator {
    /// The verb, its preposition, and the symbol.
    fn words(self) -> (&'static str, &'static str, char) {
        match self {
            Operator::Add => ("ADD", "TO", '+'),
            Operator::Subtract => ("SUBTRACT", "FROM", '-'),
            Operator::Multiply => ("MULTIPLY", "BY", '*'),
            Operator::Divide => ("DIVIDE", "INTO", '/'),
        }
    }
}

/// Without the SIZE ERROR phrases.
impl fmt::Display for Arithmetic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fn list(parts: &[impl ToString]) -> String {
            parts.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
        }
        let (verb, receivers) = (self.verb(), list(&self.receivers));
        match &self.form {
            Form::Compute(expression) => write!(f, "{verb} {receivers} =\n{expression}"),
            Form::Update(operator, operands) => {
                write!(f, "{verb} {} {} {receivers}", list(operands), operator.words().1)
            }
            Form::Giving(operator, left, right) => {
                write!(f, "{verb} {right} {} {left} GIVING {receivers}", operator.words().1)
            }
            Form::Remainder(left, right) => {
                write!(f, "{verb} {left} BY {right} GIVING {} REMAINDER {}", self.receivers[0], self.receivers[1])
            }
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Expression::Item(item) => Name(*item).fmt(f),
            Expression::Literal(literal) => literal.fmt(f),
            Expression::Negated(inner) => write!(f, "(- {inner})"),
            Expression::Power(base, exponent) => write!(f, "({base} ** {exponent})"),
            Expression::Binary(left, operator, right) => write!(f, "({left} {} {right})", operator.words().2),
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Condition::Compare(left, relation, right) => write!(f, "{left} {relation} {right}"),
            Condition::Sign(item, sign) => write!(f, "{} IS {sign}", Name(*item)),
            Condition::Not(inner) => write!(f, "NOT ({inner})"),
            Condition::And(left, right) => write!(f, "({left})\nAND ({right})"),
            Condition::Or(left, right) => write!(f, "({left})\nOR ({right})"),
        }
    }
}
