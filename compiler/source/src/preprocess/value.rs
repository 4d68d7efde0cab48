//! The values that directives work with: literals, names, and arithmetic on integers.

use std::cmp::Ordering;

use super::directive::{Operand, Operands};
use crate::message::DirectiveMessage;
use crate::{Diagnostic, Number};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Number(Number),
    Text(Vec<u8>),
}

impl Value {
    /// A value from the command line or the environment.
    pub(super) fn given(text: &str) -> Value {
        number(text).map_or_else(|| Value::Text(text.trim_matches(['"', '\'']).into()), Value::Number)
    }

    /// `None` if a number meets a text.
    pub(super) fn compare(&self, other: &Value) -> Option<Ordering> {
        match (self, other) {
            (Value::Text(left), Value::Text(right)) => Some(left.cmp(right)),
            (Value::Number(left), Value::Number(right)) => {
                let [left, right] = [left, right].map(|number| {
                    let (whole, fraction) = number.digits.split_at(number.digits.len() - number.scale as usize);
                    let whole = whole.trim_start_matches('0');
                    let fraction = fraction.trim_end_matches('0');
                    let is_negative = number.is_negative() && (whole, fraction) != ("", "");
                    (is_negative, (whole.len(), whole, fraction))
                });
                Some(if left.0 && right.0 { right.1.cmp(&left.1) } else { (right.0, left.1).cmp(&(left.0, right.1)) })
            }
            _ => None,
        }
    }

    pub(super) fn integer(&self) -> Option<i128> {
        match self {
            Value::Number(number) => number.to_integer(),
            Value::Text(_) => None,
        }
    }
}

fn number(text: &str) -> Option<Number> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    let sign = text.chars().next().filter(|_| unsigned.len() < text.len());
    (!digits.is_empty() && digits.len() <= 38 && digits.bytes().all(|byte| byte.is_ascii_digit())).then(|| Number {
        sign,
        digits: digits.into(),
        scale: fraction.len() as i32,
    })
}

/// `None` where a name is not defined.
pub(super) type Evaluated = Result<Option<Value>, Diagnostic>;

pub(super) struct Evaluator<'a> {
    pub named: &'a dyn Fn(&Operand) -> Evaluated,
    /// A level 78 entry is worked out from left to right.
    pub has_precedence: bool,
}

impl Evaluator<'_> {
    pub fn expression(&self, operands: &mut Operands) -> Evaluated {
        operands.limit_nesting()?;
        self.sum(operands)
    }

    fn single(&self, operand: &Operand) -> Evaluated {
        match operand.literal.clone().or_else(|| number(&operand.text).map(Value::Number)) {
            None => (self.named)(operand),
            literal => Ok(literal),
        }
    }

    fn sum(&self, operands: &mut Operands) -> Evaluated {
        match self.has_precedence {
            true => self.chain(operands, &["+", "-"], |this, operands| this.chain(operands, &["*", "/"], Self::factor)),
            false => self.chain(operands, &["+", "-", "*", "/", "&", "AND", "OR"], Self::factor),
        }
    }

    fn chain(
        &self,
        operands: &mut Operands,
        operators: &[&str],
        term: fn(&Self, &mut Operands) -> Evaluated,
    ) -> Evaluated {
        let mut value = term(self, operands)?;
        while let Some(operator) = operators.iter().find(|operator| operands.eat(operator)) {
            let fault = Diagnostic::error(
                operands.span,
                DirectiveMessage::InvalidArithmetic { operator: operator.to_string() },
            );
            let both = value.zip(term(self, operands)?);
            value = both.map(|(left, right)| apply(operator, left, right).ok_or(fault)).transpose()?;
        }
        Ok(value)
    }

    fn factor(&self, operands: &mut Operands) -> Evaluated {
        if !operands.eat("(") {
            return self.single(&operands.next("a value")?);
        }
        let value = self.sum(operands)?;
        if operands.eat(")") { Ok(value) } else { Err(operands.expected("a closing parenthesis")) }
    }
}

fn apply(operator: &str, left: Value, right: Value) -> Option<Value> {
    if let ("&", Value::Text(left), Value::Text(right)) = (operator, &left, &right) {
        return (left.len() + right.len() <= usize::from(u16::MAX)).then(|| Value::Text([&left[..], right].concat()));
    }
    let left = left.integer()?;
    let right = right.integer()?;
    let result = match operator {
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "/" => left.checked_div(right),
        "AND" => Some(left & right),
        "OR" => Some(left | right),
        _ => None,
    };
    number(&result?.to_string()).map(Value::Number)
}
