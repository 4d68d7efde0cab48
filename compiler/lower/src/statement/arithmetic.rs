//! ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE.

use ferrocob_ir::Type;
use ferrocob_sema::model::{Computation, Division, Handlers, Operator};
use ferrocob_values::numeric::Overflow;
use ferrocob_values::{Format, Rounding, Scale};

use crate::compute::{compute, receiver_format};
use crate::expression::Evaluator;
use crate::number::{
    Number, SizeErrors, apply, is_plain, operate, pop_store, push_copy, push_operation, round, store_rounded,
    truncate_top, without_denominator,
};
use crate::procedure::Procedure;

pub fn arithmetic(procedure: &mut Procedure, computations: &[Computation], handlers: &Handlers) {
    with_size_errors(procedure, handlers, |procedure, errors| {
        computations.iter().for_each(|computation| compute(procedure, computation, errors))
    });
}

fn with_size_errors(procedure: &mut Procedure, handlers: &Handlers, body: impl FnOnce(&mut Procedure, SizeErrors)) {
    let handled = handlers.on.is_some() || handlers.not_on.is_some();
    let no = procedure.builder.truth(false);
    let flag = handled.then(|| procedure.builder.variable(Type::Truth, no));
    let overflow = if handled { Overflow::Keep } else { Overflow::Truncate };
    body(procedure, SizeErrors { flag, overflow, raised: procedure.lowering.notes_size_errors });
    if let Some(flag) = flag {
        let happened = procedure.builder.get(flag);
        procedure.handle(happened, handlers);
    }
}

/// The remainder comes from the quotient cut to its receiver's places, whether or not that is rounded or fits.
pub fn divide_with_remainder(procedure: &mut Procedure, division: &Division) {
    let Division { dividend, divisor, quotient, remainder, size_error } = division;
    let scale = match procedure.unit.items[quotient.target.item].format {
        Format::Numeric(numeric) => numeric.scale.into(),
        Format::NumericEdited(edited) => edited.scale.into(),
        _ => Scale::ZERO,
    };
    let formats = receiver_format(procedure, &quotient.target).and(receiver_format(procedure, remainder));
    let inline = formats.filter(|_| is_plain(procedure, dividend) && is_plain(procedure, divisor));
    with_size_errors(procedure, size_error, |procedure, errors| {
        let Some(remainder_format) = inline else { return divide_on_stack(procedure, division, scale, errors) };
        let left = procedure.exact(dividend);
        let right = procedure.exact(divisor);
        let exact = apply(procedure, Operator::Divide, left, right);
        let fallback =
            |procedure: &mut Procedure| push_operation(procedure, left.numerator, Operator::Divide, right.numerator);
        let cut = round(procedure, &exact, scale, Rounding::Truncation, &fallback);
        let rounded = if quotient.rounding == Rounding::Truncation {
            cut
        } else {
            round(procedure, &exact, scale, quotient.rounding, &fallback)
        };
        let whole = without_denominator(procedure, Number { integer: cut.integer, scale });
        let taken = apply(procedure, Operator::Multiply, whole, right);
        let mut rest = apply(procedure, Operator::Subtract, left, taken);
        rest.undefined = exact.undefined;
        let rest = round(procedure, &rest, remainder_format.scale.into(), Rounding::Truncation, &|_| {});
        let target = procedure.locate(&quotient.target);
        store_rounded(procedure, rounded, &target, errors);
        let target = procedure.locate(remainder);
        store_rounded(procedure, rest, &target, errors);
    });
}

fn divide_on_stack(evaluator: &mut Evaluator, division: &Division, scale: Scale, errors: SizeErrors) {
    evaluator.push(&division.dividend);
    evaluator.push(&division.divisor);
    push_copy(evaluator, 1);
    push_copy(evaluator, 1);
    operate(evaluator, Operator::Divide);
    push_copy(evaluator, 0);
    let target = evaluator.locate(&division.quotient.target);
    pop_store(evaluator, &target, division.quotient.rounding, errors);
    truncate_top(evaluator, scale);
    operate(evaluator, Operator::Multiply);
    operate(evaluator, Operator::Subtract);
    let target = evaluator.locate(&division.remainder);
    pop_store(evaluator, &target, Rounding::Truncation, errors);
}
