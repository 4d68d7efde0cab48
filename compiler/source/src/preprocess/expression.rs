//! The arithmetic and concatenation that directives and constant entries may hold.

use super::operands::{Operand, Operands};
use super::value::{Value, number};
use crate::Diagnostic;
use crate::message::DirectiveMessage;

/// `None` where a name is not defined.
pub(super) type Evaluated = Result<Option<Value>, Diagnostic>;

pub(super) struct Evaluator<'a> {
    pub named: &'a dyn Fn(&Operand) -> Evaluated,
    /// False for a level 78 entry, which is worked out from left to right.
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
