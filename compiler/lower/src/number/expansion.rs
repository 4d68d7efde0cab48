//! The functions that stand for a short expression, which inline arithmetic takes in their place.

use ferrocob_sema::model::{Expression, Function, FunctionArgument, FunctionCall, Literal, Operator, Unit};
use ferrocob_values::intrinsic::{Intrinsic, mathematics};
use ferrocob_values::{Field, Scale};

use crate::query::{declared_format, is_repeatable, single_arguments};

/// An expression with the value of a call. It may name an argument several times, so only items and literals are taken.
pub fn expansion(unit: &Unit, call: &FunctionCall) -> Option<Expression> {
    let (Function::Intrinsic(function, arguments), None) = (&call.function, &call.modification) else { return None };
    let values = single_arguments(arguments)?;
    let is_simple =
        |value: &&Expression| matches!(value, Expression::Data(_) | Expression::Literal(_)) && is_repeatable(value);
    if !values.iter().all(is_simple) {
        return None;
    }
    let of = |function| applied(function, arguments, call);
    let minus = |left, right| Expression::binary(Operator::Subtract, left, right);
    let shared = |total, count| Expression::binary(Operator::Divide, total, Expression::integer(count));
    Some(match (function, &values[..]) {
        (Intrinsic::Mean, [_, _, ..]) | (Intrinsic::Median, [_, _]) => shared(of(Intrinsic::Sum), values.len()),
        (Intrinsic::Median, [_, _, _]) => minus(minus(of(Intrinsic::Sum), of(Intrinsic::Max)), of(Intrinsic::Min)),
        (Intrinsic::Range, _) => minus(of(Intrinsic::Max), of(Intrinsic::Min)),
        (Intrinsic::Midrange, _) => {
            shared(Expression::binary(Operator::Add, of(Intrinsic::Max), of(Intrinsic::Min)), 2)
        }
        (Intrinsic::FractionPart, &[only]) => minus(only.clone(), of(Intrinsic::IntegerPart)),
        (Intrinsic::LowestAlgebraic | Intrinsic::HighestAlgebraic, [Expression::Data(item)]) => {
            let format = declared_format(unit, item).filter(|format| format.is_numeric())?;
            let limits = mathematics::algebraic_limits(Field::new(format, &vec![0; unit.items[item.item].length]))?;
            let limit = if *function == Intrinsic::LowestAlgebraic { limits.0 } else { limits.1 };
            let value = limit.truncate(limit.scale().max(Scale::ZERO));
            let digits = value.digits().len().max(value.scale().places() as usize) as u16;
            Expression::Literal(Literal::Number { signed: value.is_negative(), value, digits })
        }
        _ => return None,
    })
}

fn applied(function: Intrinsic, arguments: &[FunctionArgument], at: &FunctionCall) -> Expression {
    let function = Function::Intrinsic(function, arguments.to_vec());
    Expression::Function(Box::new(FunctionCall { function, modification: None, span: at.span }))
}
