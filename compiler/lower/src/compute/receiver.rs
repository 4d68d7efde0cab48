//! What the ways to compute need to know of a receiver.

use ferrocob_sema::model::{Computation, Expression, Operator, Receiver, Reference, Unit};
use ferrocob_values::format::Numeric;
use ferrocob_values::numeric::Overflow;
use ferrocob_values::{Format, Rounding};

use crate::emitter::Emitter;
use crate::number::{SizeErrors, inline_receiver};
use crate::query::declared_format;

pub fn receiver_format(emitter: &Emitter, reference: &Reference) -> Option<Numeric> {
    inline_receiver(emitter, declared_format(emitter.unit, reference))
}

/// GnuCOBOL adds a small integer to a binary item with a machine instruction, which takes no absolute value.
fn wraps(unit: &Unit, computation: &Computation, receiver: &Receiver) -> bool {
    let is_small_integer = match &computation.value {
        Expression::Data(reference) => match declared_format(unit, reference) {
            Some(Format::Numeric(numeric)) => {
                numeric.scale <= 0 && (numeric.digits < 10 || unit.items[reference.item].length <= 4)
            }
            _ => false,
        },
        Expression::Literal(ferrocob_sema::model::Literal::Number { value, .. }) => {
            value.scale() == 0 && i32::try_from(value.to_i64()).is_ok()
        }
        _ => false,
    };
    let adds = matches!(computation.combine, Some(Operator::Add | Operator::Subtract));
    let is_whole = matches!(declared_format(unit, &receiver.target), Some(Format::Numeric(sum)) if sum.scale == 0);
    adds && is_whole && is_small_integer && receiver.rounding == Rounding::Truncation
}

pub fn errors_for(unit: &Unit, computation: &Computation, receiver: &Receiver, errors: SizeErrors) -> SizeErrors {
    let wraps = errors.overflow == Overflow::Truncate && wraps(unit, computation, receiver);
    SizeErrors { overflow: if wraps { Overflow::Wrap } else { errors.overflow }, ..errors }
}

/// What a computation with one receiver stores in it.
pub fn stored_value(computation: &Computation) -> Expression {
    let value = computation.value.clone();
    match computation.combine {
        Some(operator) => {
            Expression::binary(operator, Expression::Data(computation.receivers[0].target.clone()), value)
        }
        None => value,
    }
}
