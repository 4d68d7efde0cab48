//! ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE.

use ferrocob_ir::{BlockId, Exit, Runtime, Type, Value};
use ferrocob_sema::model::{Computation, Division, Expression, Handlers, Operator, Receiver, Reference};
use ferrocob_values::format::Numeric;
use ferrocob_values::numeric::Overflow;
use ferrocob_values::{Format, Rounding};

use crate::arithmetic::{Exact, Number, SizeErrors, is_repeatable};
use crate::procedure::Procedure;

type Estimator<'l, 'u> = fn(&mut Procedure<'l, 'u>, &Expression, i32, Rounding, BlockId) -> Value;

impl<'u> Procedure<'_, 'u> {
    pub(super) fn arithmetic(&mut self, computations: &[Computation], handlers: &'u Handlers) {
        self.with_size_errors(handlers, |this, errors| {
            computations.iter().for_each(|computation| this.compute(computation, errors))
        });
    }

    fn with_size_errors(&mut self, handlers: &'u Handlers, body: impl FnOnce(&mut Self, SizeErrors)) {
        let handled = handlers.on.is_some() || handlers.not_on.is_some();
        let no = self.builder.truth(false);
        let flag = handled.then(|| self.builder.variable(Type::Truth, no));
        let overflow = if handled { Overflow::Keep } else { Overflow::Truncate };
        body(self, SizeErrors { flag, overflow, raised: self.lowering.notes_size_errors });
        if let Some(flag) = flag {
            let happened = self.builder.get(flag);
            self.handle(happened, handlers);
        }
    }

    fn receiver_format(&self, reference: &Reference) -> Option<Numeric> {
        self.inline_receiver(self.declared_format(reference))
    }

    /// GnuCOBOL adds a small integer to a binary item with a machine instruction, which takes no absolute value.
    fn wraps(&self, computation: &Computation, receiver: &Receiver) -> bool {
        let is_small_integer = match &computation.value {
            Expression::Data(reference) => match self.declared_format(reference) {
                Some(Format::Numeric(numeric)) => {
                    numeric.scale <= 0 && (numeric.digits < 10 || self.unit.items[reference.item].length <= 4)
                }
                _ => false,
            },
            Expression::Literal(ferrocob_sema::model::Literal::Number { value, .. }) => {
                value.scale() == 0 && i32::try_from(value.to_i64()).is_ok()
            }
            _ => false,
        };
        let adds = matches!(computation.combine, Some(Operator::Add | Operator::Subtract));
        let is_whole = matches!(self.declared_format(&receiver.target), Some(Format::Numeric(sum)) if sum.scale == 0);
        adds && is_whole && is_small_integer && receiver.rounding == Rounding::Truncation
    }

    fn errors_for(&self, computation: &Computation, receiver: &Receiver, errors: SizeErrors) -> SizeErrors {
        let wraps = errors.overflow == Overflow::Truncate && self.wraps(computation, receiver);
        SizeErrors { overflow: if wraps { Overflow::Wrap } else { errors.overflow }, ..errors }
    }

    fn compute(&mut self, computation: &Computation, errors: SizeErrors) {
        let Computation { value, combine, receivers } = computation;
        let is_inline = |receiver: &Receiver| {
            let is_edited = matches!(self.declared_format(&receiver.target), Some(Format::NumericEdited(_)));
            self.receiver_format(&receiver.target).filter(|_| combine.is_none() || !is_edited)
        };
        let formats: Option<Vec<Numeric>> = receivers.iter().map(is_inline).collect();
        let Some(formats) = formats else { return self.compute_by_estimate(computation, errors) };
        let generic = |this: &mut Self| this.compute_by_estimate(computation, errors);
        let inline = |this: &mut Self, exact| this.compute_inline(computation, exact, formats, errors);
        self.evaluate(value, |shape| combine.is_none() || !shape.divides, inline, generic);
    }

    fn compute_inline(&mut self, computation: &Computation, exact: Exact, formats: Vec<Numeric>, errors: SizeErrors) {
        let Computation { value, combine, receivers } = computation;
        let Some(operator) = *combine else {
            // Every result is ready before the first store, which may change an operand.
            let round = |(receiver, format): (&Receiver, Numeric)| {
                self.round(&exact, format.scale.into(), receiver.rounding, &|this| this.push(value))
            };
            let results: Vec<_> = receivers.iter().zip(formats).map(round).collect();
            for (receiver, rounded) in receivers.iter().zip(results) {
                let target = self.locate(&receiver.target);
                self.store_rounded(rounded, &target, errors);
            }
            return;
        };
        for (receiver, format) in receivers.iter().zip(formats) {
            let target = self.locate(&receiver.target);
            self.check_numeric(receiver.target.item, &target);
            let current = self.load(&target).expect("an inline receiver can be loaded");
            let left = self.plain(current);
            let result = self.combine(operator, left, exact);
            let rounded = self.round(&result, format.scale.into(), receiver.rounding, &|this| {
                this.push_operation(current, operator, exact.numerator)
            });
            self.store_rounded(rounded, &target, self.errors_for(computation, receiver, errors));
        }
    }

    fn compute_by_estimate(&mut self, computation: &Computation, errors: SizeErrors) {
        let end = self.builder.block();
        if let [receiver] = &computation.receivers[..] {
            let target = Expression::Data(receiver.target.clone());
            let value = computation.value.clone();
            match computation.combine {
                Some(operator) => {
                    self.store_estimate(&Expression::binary(operator, target, value), receiver, errors, end)
                }
                None => self.store_estimate(&value, receiver, errors, end),
            }
        }
        self.compute_generically(computation, errors);
        self.builder.enter(end);
    }

    /// Control goes to `done` if some estimate shows the result.
    fn store_estimate(&mut self, value: &Expression, receiver: &Receiver, errors: SizeErrors, done: BlockId) {
        let target = Expression::Data(receiver.target.clone());
        if self.is_binary_float(&target) && is_repeatable(&target) && self.has_wide_estimate(value) {
            let doubt = self.builder.block();
            self.store_float_widely(value, &receiver.target, doubt);
            self.builder.exit_to(Exit::Jump(done), doubt);
        }
        let Some(format) = self.receiver_format(&receiver.target) else { return };
        let scale = format.scale.into();
        let floating = self.is_worth_estimating(value, scale).then_some(Self::estimate_rounded as Estimator<'_, '_>);
        let wide = self.is_worth_estimating_widely(value, format).then_some(Self::estimate_widely as Estimator<'_, '_>);
        for estimate in floating.into_iter().chain(wide) {
            let doubt = self.builder.block();
            let integer = estimate(self, value, scale, receiver.rounding, doubt);
            let target = self.locate(&receiver.target);
            self.store_checked(integer, &target, errors);
            self.builder.exit_to(Exit::Jump(done), doubt);
        }
    }

    fn push_operation(&mut self, left: Number, operator: Operator, right: Number) {
        self.push_number(left);
        self.push_number(right);
        self.operate(operator);
    }

    fn push_copy(&mut self, depth: usize) {
        let depth = self.builder.size(depth);
        self.runtime(Runtime::PushCopy, &[depth]);
    }

    fn drop_values(&mut self, count: usize) {
        let count = self.builder.size(count);
        self.runtime(Runtime::Drop, &[count]);
    }

    fn compute_generically(&mut self, computation: &Computation, errors: SizeErrors) {
        self.push(&computation.value);
        let only = computation.combine.is_none() && computation.receivers.len() == 1;
        for receiver in &computation.receivers {
            let target = self.locate(&receiver.target);
            if let Some(operator) = computation.combine {
                self.check_numeric(receiver.target.item, &target);
                self.push_operand(&target);
                self.push_copy(1);
                self.operate(operator);
            } else if !only {
                self.push_copy(0);
            }
            self.store_top(&target, receiver.rounding, self.errors_for(computation, receiver, errors));
        }
        if !only {
            self.drop_values(1);
        }
    }

    /// The remainder comes from the quotient cut to its receiver's places, whether or not that is rounded or fits.
    pub(super) fn divide_with_remainder(&mut self, division: &'u Division) {
        let Division { dividend, divisor, quotient, remainder, size_error } = division;
        let scale = match self.unit.items[quotient.target.item].format {
            Format::Numeric(numeric) => numeric.scale.into(),
            Format::NumericEdited(edited) => edited.scale.into(),
            _ => 0,
        };
        let formats = self.receiver_format(&quotient.target).and(self.receiver_format(remainder));
        let inline = formats.filter(|_| self.is_plain(dividend) && self.is_plain(divisor));
        self.with_size_errors(size_error, |this, errors| {
            let Some(remainder_format) = inline else { return this.divide_generically(division, scale, errors) };
            let left = this.exact(dividend);
            let right = this.exact(divisor);
            let exact = this.combine(Operator::Divide, left, right);
            let fallback = |this: &mut Self| this.push_operation(left.numerator, Operator::Divide, right.numerator);
            let cut = this.round(&exact, scale, Rounding::Truncation, &fallback);
            let rounded = if quotient.rounding == Rounding::Truncation {
                cut
            } else {
                this.round(&exact, scale, quotient.rounding, &fallback)
            };
            let whole = this.plain(Number { integer: cut.integer, scale });
            let taken = this.combine(Operator::Multiply, whole, right);
            let mut rest = this.combine(Operator::Subtract, left, taken);
            rest.undefined = exact.undefined;
            let rest = this.round(&rest, remainder_format.scale.into(), Rounding::Truncation, &|_| {});
            let target = this.locate(&quotient.target);
            this.store_rounded(rounded, &target, errors);
            let target = this.locate(remainder);
            this.store_rounded(rest, &target, errors);
        });
    }

    fn divide_generically(&mut self, division: &Division, scale: i32, errors: SizeErrors) {
        self.push(&division.dividend);
        self.push(&division.divisor);
        self.push_copy(1);
        self.push_copy(1);
        self.operate(Operator::Divide);
        self.push_copy(0);
        let target = self.locate(&division.quotient.target);
        self.pop_store(&target, division.quotient.rounding, errors);
        self.truncate_top(scale);
        self.operate(Operator::Multiply);
        self.operate(Operator::Subtract);
        let target = self.locate(&division.remainder);
        self.pop_store(&target, Rounding::Truncation, errors);
    }
}
