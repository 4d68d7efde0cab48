//! `arithmetic-osvs`: intermediate results have a fixed number of decimal places, as on IBM's compilers.
//!
//! A sum has the places of its longer operand and a product those of both, so only quotients and powers lose digits.

use ferrocob_values::{Format, Scale};

use crate::context::Context;
use crate::model::{Expression, Literal, Operator, Receiver};

/// An expression with its operands cut, and the places that its own result keeps.
struct Intermediate {
    expression: Expression,
    scale: Scale,
    may_have_more: bool,
}

impl Intermediate {
    fn cut(self) -> Expression {
        if self.may_have_more { Expression::Truncate(Box::new(self.expression), self.scale) } else { self.expression }
    }
}

/// The value of a COMPUTE. Its last operation keeps every place, for the receivers to round.
pub fn limit_computed(context: &Context, value: Expression, receivers: &[Receiver]) -> Expression {
    let scales = receivers.iter().map(|receiver| scale_of(context, &Expression::Data(receiver.target.clone())));
    match greatest_scale(context, scales.chain([scale_of(context, &value)])) {
        Some(most) => intermediate(context, value, most).expression,
        None => value,
    }
}

pub fn limit_compared(context: &Context, left: Expression, right: Expression) -> (Expression, Expression) {
    match greatest_scale(context, [scale_of(context, &left), scale_of(context, &right)]) {
        Some(most) => (intermediate(context, left, most).cut(), intermediate(context, right, most).cut()),
        None => (left, right),
    }
}

/// `None` if nothing is to be cut.
fn greatest_scale(context: &Context, scales: impl IntoIterator<Item = Option<Scale>>) -> Option<Scale> {
    let least = context.dialect.arithmetic_osvs.then_some(Scale::ZERO)?;
    scales.into_iter().try_fold(least, |most, scale| Some(most.max(scale?)))
}

/// The most places of any operand but a divisor or an exponent. `None` if one is a floating-point item.
fn scale_of(context: &Context, expression: &Expression) -> Option<Scale> {
    Some(match expression {
        Expression::Data(reference) => match context.item(reference.item).format {
            Format::Numeric(numeric) | Format::NationalNumeric(numeric) => numeric.scale.max(0).into(),
            Format::NumericEdited(edited) => edited.scale.max(0).into(),
            Format::Float(_) => return None,
            _ => Scale::ZERO,
        },
        Expression::Literal(Literal::Number { value, .. }) => value.scale(),
        Expression::Negate(inner) => scale_of(context, inner)?,
        Expression::Binary(Operator::Divide | Operator::Power, left, right) => {
            scale_of(context, right).and(scale_of(context, left))?
        }
        Expression::Binary(_, left, right) => scale_of(context, left)?.max(scale_of(context, right)?),
        _ => Scale::ZERO,
    })
}

fn intermediate(context: &Context, expression: Expression, most: Scale) -> Intermediate {
    match expression {
        Expression::Negate(inner) => {
            let inner = intermediate(context, *inner, most);
            Intermediate { expression: Expression::Negate(Box::new(inner.expression)), ..inner }
        }
        Expression::Binary(operator, left, right) => {
            let left = intermediate(context, *left, most);
            let right = intermediate(context, *right, most);
            let scale = match operator {
                Operator::Add | Operator::Subtract => left.scale.max(right.scale),
                Operator::Multiply => left.scale.of_product(right.scale),
                Operator::Divide => (left.scale - right.scale.places()).max(most),
                Operator::Power => left.scale.max(most),
            };
            // GnuCOBOL applies a literal to the uncut value, so `A / B * 100` is cut after the product.
            let is_carried = matches!(right.expression, Expression::Literal(_));
            let may_have_more =
                matches!(operator, Operator::Divide | Operator::Power) || (is_carried && left.may_have_more);
            let left = if is_carried { left.expression } else { left.cut() };
            Intermediate { expression: Expression::binary(operator, left, right.cut()), scale, may_have_more }
        }
        Expression::Function(_) => Intermediate { expression, scale: most, may_have_more: false },
        _ => {
            Intermediate { scale: scale_of(context, &expression).unwrap_or_default(), expression, may_have_more: false }
        }
    }
}
