//! Division. It is done in a machine word whenever the values at hand fit one, and word by word if the divisor does.

use ferrocob_ir::{Bound, Runtime};
use inkwell::IntPredicate;
use inkwell::attributes::AttributeLoc;
use inkwell::values::{BasicMetadataValueEnum, IntValue};

use crate::Result;
use crate::symbols::{SharedOperation, Symbols};

/// Longer dividends are left to the runtime's loop.
const MOST_BITS_INLINE: u32 = 320;

/// A positive constant as one word, or as the product of two.
fn word_factors(constant: i128) -> Option<Vec<u64>> {
    let as_pair = |places| {
        let unit = 10i128.pow(places);
        Some(vec![u64::try_from(constant / unit).ok().filter(|_| constant % unit == 0)?, unit as u64])
    };
    u64::try_from(constant).ok().map(|word| vec![word]).or_else(|| (1..=19).find_map(as_pair))
}

impl<'c> Symbols<'c, '_> {
    /// Whether the magnitude of a value is below a limit.
    fn is_below(&self, value: IntValue<'c>, bound: Bound, limit: i128) -> Result<IntValue<'c>> {
        if !bound.may_be_negative() {
            return self.compare_with(IntPredicate::ULT, value, limit);
        }
        let reach = self.like(value, limit - 1);
        let moved = self.builder.build_int_add(value, reach, "")?;
        let span = self.builder.build_int_add(reach, reach, "")?;
        Ok(self.builder.build_int_compare(IntPredicate::ULE, moved, span, "")?)
    }

    /// The two have one width, which also holds the quotient.
    pub fn quotient(
        &mut self,
        dividend: IntValue<'c>,
        divisor: IntValue<'c>,
        bounds: [Bound; 2],
        often: bool,
    ) -> Result<IntValue<'c>> {
        let width = dividend.get_type().get_bit_width();
        let signed = bounds.iter().any(|bound| bound.may_be_negative());
        let narrow = |this: &mut Self| {
            let dividend = this.resize(dividend, 64, true)?;
            let divisor = this.resize(divisor, 64, true)?;
            let quotient = match signed {
                true => this.builder.build_int_signed_div(dividend, divisor, "")?,
                false => this.builder.build_int_unsigned_div(dividend, divisor, "")?,
            };
            this.resize(quotient, width, signed)
        };
        if width == 64 || bounds.iter().all(|bound| bound.is_within(Bound::U64)) {
            return narrow(self);
        }
        let wide = |this: &mut Self| {
            let factors = bounds[1].constant().filter(|_| often && width <= MOST_BITS_INLINE).and_then(word_factors);
            if let Some(factors) = factors {
                let magnitude = if signed { this.absolute(dividend)? } else { dividend };
                let quotient =
                    factors.into_iter().try_fold(magnitude, |rest, word| this.by_word(rest, this.word(word)))?;
                let is_negative = this.compare_with(IntPredicate::SLT, dividend, 0)?;
                return if signed { this.negated_if(is_negative, quotient) } else { Ok(quotient) };
            }
            let operation = SharedOperation::Quotient(width);
            let result =
                this.shared(operation, Some(width), &[dividend.into(), divisor.into()], false, |this, operands| {
                    this.wide_quotient(operands[0].into_int_value(), operands[1].into_int_value()).map(Some)
                })?;
            Ok(result.expect("a division has a result"))
        };
        if !often || width > 128 || bounds[1].absolute().range().is_none_or(|(least, _)| least > i64::MAX.into()) {
            return wide(self);
        }
        let mut fits = self.is_below(dividend, bounds[0], 1 << 63)?;
        if !bounds[1].is_within(Bound::I64) {
            fits = self.builder.build_and(fits, self.is_below(divisor, bounds[1], 1 << 63)?, "")?;
        }
        self.usually(fits, narrow, wide)
    }

    fn wide_quotient(&mut self, dividend: IntValue<'c>, divisor: IntValue<'c>) -> Result<IntValue<'c>> {
        let negative = self.compare_with(IntPredicate::SLT, self.builder.build_xor(dividend, divisor, "")?, 0)?;
        let dividend = self.absolute(dividend)?;
        let divisor = self.absolute(divisor)?;
        let long = |this: &mut Self| this.long_quotient(dividend, divisor);
        let magnitude = if dividend.get_type().get_bit_width() <= MOST_BITS_INLINE {
            let is_word = self.compare_with(IntPredicate::ULT, divisor, 1 << 64)?;
            self.usually(is_word, |this| this.by_word(dividend, this.resize(divisor, 64, false)?), long)?
        } else {
            long(self)?
        };
        self.negated_if(negative, magnitude)
    }

    /// Unsigned, as are the next two.
    fn long_quotient(&mut self, dividend: IntValue<'c>, divisor: IntValue<'c>) -> Result<IntValue<'c>> {
        let ty = dividend.get_type();
        if ty.get_bit_width() == 128 {
            return Ok(self.builder.build_int_unsigned_div(dividend, divisor, "")?);
        }
        let mut arguments: Vec<BasicMetadataValueEnum> = Vec::new();
        for operand in [dividend, divisor, ty.const_zero()] {
            let slot = self.stack(ty.into())?;
            self.store(slot, operand)?;
            arguments.push(slot.into());
        }
        arguments.push(self.word((ty.get_bit_width() / 64).into()).into());
        self.builder.build_call(self.runtime(Runtime::DivideWide), &arguments, "")?;
        Ok(self.load(ty, arguments[2].into_pointer_value())?.into_int_value())
    }

    fn by_word(&mut self, dividend: IntValue<'c>, divisor: IntValue<'c>) -> Result<IntValue<'c>> {
        let width = dividend.get_type().get_bit_width();
        let mut quotient = self.like(dividend, 0);
        let mut rest = self.word(0);
        for shift in (0..width as usize).step_by(64).rev() {
            let word = self.resize(self.shifted_right(dividend, shift)?, 64, false)?;
            let divide = |this: &mut Self| this.two_words_by_one(rest, word, divisor);
            // A bound is much greater than the usual value, whose leading words therefore need no division.
            let digit = if shift == 0 {
                divide(self)?
            } else {
                let is_less = self.compare_with(IntPredicate::EQ, rest, 0)?;
                let is_less = self.builder.build_and(
                    is_less,
                    self.builder.build_int_compare(IntPredicate::ULT, word, divisor, "")?,
                    "",
                )?;
                self.either(is_less, None, |this| Ok(this.word(0)), divide)?
            };
            rest = self.builder.build_int_sub(word, self.builder.build_int_mul(digit, divisor, "")?, "")?;
            let placed = self.shifted_left(self.resize(digit, width, false)?, shift)?;
            quotient = self.builder.build_or(quotient, placed, "")?;
        }
        Ok(quotient)
    }

    /// `high` is less than the divisor. LLVM cannot be told so, and would call a general routine.
    fn two_words_by_one(&self, high: IntValue<'c>, low: IntValue<'c>, divisor: IntValue<'c>) -> Result<IntValue<'c>> {
        if high == self.word(0) {
            return Ok(self.builder.build_int_unsigned_div(low, divisor, "")?);
        }
        let word = self.int(64);
        let ty = self.context.struct_type(&[word.into(); 2], false).fn_type(&[word.into(); 3], false);
        let constraints = "={ax},={dx},0,1,r,~{flags}".into();
        let code = self.context.create_inline_asm(ty, "divq $4".into(), constraints, true, false, None, false);
        let call = self.builder.build_indirect_call(ty, code, &[low.into(), high.into(), divisor.into()], "")?;
        call.add_attribute(AttributeLoc::Function, self.named_attribute("memory", 0));
        let both = call.try_as_basic_value().unwrap_basic().into_struct_value();
        Ok(self.builder.build_extract_value(both, 0, "")?.into_int_value())
    }

    /// The remainder, in `width` bits, of a value that is nearly always below the modulus.
    pub fn reduce(
        &mut self,
        value: IntValue<'c>,
        bound: Bound,
        modulus: i128,
        width: u32,
        often: bool,
    ) -> Result<IntValue<'c>> {
        if bound.magnitude().is_some_and(|magnitude| magnitude < modulus) {
            return self.resize(value, width, true);
        }
        let wide = value.get_type().get_bit_width().max(Bound::exactly(modulus).width());
        let value = self.resize(value, wide, true)?;
        let remainder = |this: &mut Self| {
            let divisor = this.like(value, modulus);
            let bounds = [bound, Bound::exactly(modulus)];
            let quotient = this.quotient(value, divisor, bounds, false)?;
            let whole = this.times(this.resize(quotient, width, true)?, modulus)?;
            Ok(this.builder.build_int_sub(this.resize(value, width, true)?, whole, "")?)
        };
        if !often && wide == 64 {
            return remainder(self);
        }
        let fits = self.is_below(value, bound, modulus)?;
        self.usually(fits, |this| this.resize(value, width, true), remainder)
    }
}
