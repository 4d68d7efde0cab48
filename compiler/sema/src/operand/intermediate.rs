//! `arithmetic-osvs`: intermediate results have a fixed number of decimal places, as on IBM's compilers.
//!
//! A sum has the places of its longer operand and a product those of both, so only quotients and powers lose digits.

use ferrocob_values::Format;

use crate::context::Context;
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

/// The value of a COMPUTE. Its last operation keeps every place, for the receivers to round.
pub fn limit_computed(context: &Context, value: Expression, receivers: &[Receiver]) -> Expression {
    let places = receivers.iter().map(|receiver| places_of(context, &Expression::Data(receiver.target.clone())));
    match most_places(context, places.chain([places_of(context, &value)])) {
        Some(most) => intermediate(context, value, most).expression,
        None => value,
    }
}

pub fn limit_compared(context: &Context, left: Expression, right: Expression) -> (Expression, Expression) {
    match most_places(context, [places_of(context, &left), places_of(context, &right)]) {
        Some(most) => (intermediate(context, left, most).cut(), intermediate(context, right, most).cut()),
        None => (left, right),
    }
}

/// `None` if nothing is to be cut.
fn most_places(context: &Context, places: impl IntoIterator<Item = Option<i32>>) -> Option<i32> {
    let least = context.dialect.arithmetic_osvs.then_some(0)?;
    places.into_iter().try_fold(least, |most, places| Some(most.max(places?)))
}

/// The most places of any operand but a divisor or an exponent. `None` if one is a floating-point item.
fn places_of(context: &Context, expression: &Expression) -> Option<i32> {
    Some(match expression {
        Expression::Data(reference) => match context.item(reference.item).format {
            Format::Numeric(numeric) | Format::NationalNumeric(numeric) => numeric.scale.max(0).into(),
            Format::NumericEdited(edited) => edited.scale.max(0).into(),
            Format::Float(_) => return None,
            _ => 0,
        },
        Expression::Literal(Literal::Number { value, .. }) => value.scale().places(),
        Expression::Negate(inner) => places_of(context, inner)?,
        Expression::Binary(Operator::Divide | Operator::Power, left, right) => {
            places_of(context, right).and(places_of(context, left))?
        }
        Expression::Binary(_, left, right) => places_of(context, left)?.max(places_of(context, right)?),
        _ => 0,
    })
}

fn intermediate(context: &Context, expression: Expression, most: i32) -> Intermediate {
    match expression {
        Expression::Negate(inner) => {
            let inner = intermediate(context, *inner, most);
            Intermediate { expression: Expression::Negate(Box::new(inner.expression)), ..inner }
        }
        Expression::Binary(operator, left, right) => {
            let left = intermediate(context, *left, most);
            let right = intermediate(context, *right, most);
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
        _ => Intermediate { places: places_of(context, &expression).unwrap_or(0), expression, may_have_more: false },
    }
}
