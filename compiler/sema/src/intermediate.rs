//! `arithmetic-osvs`: intermediate results have a fixed number of decimal places, as on IBM's compilers.
//!
//! A sum has the places of its longer operand and a product those of both, so only quotients and powers lose digits.

use ferrocob_values::Format;

use crate::checker::Checker;
use crate::model::{Expression, Literal, Operator, Receiver};

/// An expression with its operands cut, and the places that its own result keeps.
struct Intermediate {
    expression: Expression,
    places: i32,
    may_have_more: bool,
}

impl Intermediate {
    fn cut(self) -> Expression {
        if self.may_have_more { Expression::Truncate(Box::new(self.expression), self.places) } else { self.expression }
    }
}

impl Checker<'_> {
    /// The value of a COMPUTE. Its last operation keeps every place, for the receivers to round.
    pub fn limit_computed(&self, value: Expression, receivers: &[Receiver]) -> Expression {
        let places = receivers.iter().map(|receiver| self.places_of(&Expression::Data(receiver.target.clone())));
        match self.most_places(places.chain([self.places_of(&value)])) {
            Some(most) => self.intermediate(value, most).expression,
            None => value,
        }
    }

    pub fn limit_compared(&self, left: Expression, right: Expression) -> (Expression, Expression) {
        match self.most_places([self.places_of(&left), self.places_of(&right)]) {
            Some(most) => (self.intermediate(left, most).cut(), self.intermediate(right, most).cut()),
            None => (left, right),
        }
    }

    /// `None` if nothing is to be cut.
    fn most_places(&self, places: impl IntoIterator<Item = Option<i32>>) -> Option<i32> {
        let least = self.dialect.arithmetic_osvs.then_some(0)?;
        places.into_iter().try_fold(least, |most, places| Some(most.max(places?)))
    }

    /// The most places of any operand but a divisor or an exponent. `None` if one is a floating-point item.
    fn places_of(&self, expression: &Expression) -> Option<i32> {
        Some(match expression {
            Expression::Data(reference) => match self.item(reference.item).format {
                Format::Numeric(numeric) | Format::NationalNumeric(numeric) => numeric.scale.max(0).into(),
                Format::NumericEdited(edited) => edited.scale.max(0).into(),
                Format::Float(_) => return None,
                _ => 0,
            },
            Expression::Literal(Literal::Number { value, .. }) => value.scale(),
            Expression::Negate(inner) => self.places_of(inner)?,
            Expression::Binary(Operator::Divide | Operator::Power, left, right) => {
                self.places_of(right).and(self.places_of(left))?
            }
            Expression::Binary(_, left, right) => self.places_of(left)?.max(self.places_of(right)?),
            _ => 0,
        })
    }

    fn intermediate(&self, expression: Expression, most: i32) -> Intermediate {
        match expression {
            Expression::Negate(inner) => {
                let inner = self.intermediate(*inner, most);
                Intermediate { expression: Expression::Negate(Box::new(inner.expression)), ..inner }
            }
            Expression::Binary(operator, left, right) => {
                let left = self.intermediate(*left, most);
                let right = self.intermediate(*right, most);
                let places = match operator {
                    Operator::Add | Operator::Subtract => left.places.max(right.places),
                    Operator::Multiply => left.places + right.places,
                    Operator::Divide => (left.places - right.places).max(most),
                    Operator::Power => left.places.max(most),
                };
                // GnuCOBOL applies a literal to the uncut value, so `A / B * 100` is cut after the product.
                let is_carried = matches!(right.expression, Expression::Literal(_));
                let may_have_more =
                    matches!(operator, Operator::Divide | Operator::Power) || (is_carried && left.may_have_more);
                let left = if is_carried { left.expression } else { left.cut() };
                Intermediate { expression: Expression::binary(operator, left, right.cut()), places, may_have_more }
            }
            Expression::Function(_) => Intermediate { expression, places: most, may_have_more: false },
            _ => Intermediate { places: self.places_of(&expression).unwrap_or(0), expression, may_have_more: false },
        }
    }
}
