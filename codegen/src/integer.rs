//! Integers of any width.

use ferrocob_ir::Bitwise;
use inkwell::IntPredicate;
use inkwell::basic_block::BasicBlock;
use inkwell::values::{BasicMetadataValueEnum, IntValue};
use num_bigint::BigInt;

use crate::Result;
use crate::symbols::Symbols;

impl<'c> Symbols<'c, '_> {
    pub fn constant_integer(&self, width: u32, value: i128) -> IntValue<'c> {
        if width <= 64 {
            return self.int(width).const_int(value as u64 & (u64::MAX >> (64 - width)), false);
        }
        let words: Vec<u64> = (0..width / 64).map(|word| (value >> (64 * word).min(127)) as u64).collect();
        self.int(width).const_int_arbitrary_precision(&words)
    }

    pub fn constant_big(&self, width: u32, value: &BigInt) -> IntValue<'c> {
        let twos_complement: BigInt = value & ((BigInt::from(1) << width) - 1);
        self.int(width).const_int_arbitrary_precision(&twos_complement.to_u64_digits().1)
    }

    /// A constant of the same type as `model`.
    pub fn like(&self, model: IntValue<'c>, value: i128) -> IntValue<'c> {
        self.constant_integer(model.get_type().get_bit_width(), value)
    }

    pub fn resize(&self, value: IntValue<'c>, width: u32, signed: bool) -> Result<IntValue<'c>> {
        Ok(self.builder.build_int_cast_sign_flag(value, self.int(width), signed, "")?)
    }

    pub fn compare_with(&self, predicate: IntPredicate, value: IntValue<'c>, constant: i128) -> Result<IntValue<'c>> {
        Ok(self.builder.build_int_compare(predicate, value, self.like(value, constant), "")?)
    }

    pub fn times(&self, value: IntValue<'c>, factor: i128) -> Result<IntValue<'c>> {
        Ok(self.builder.build_int_mul(value, self.like(value, factor), "")?)
    }

    pub fn masked(&self, value: IntValue<'c>, mask: u64) -> Result<IntValue<'c>> {
        Ok(self.builder.build_and(value, self.like(value, mask.into()), "")?)
    }

    pub fn shifted_left(&self, value: IntValue<'c>, bits: usize) -> Result<IntValue<'c>> {
        Ok(if bits == 0 { value } else { self.builder.build_left_shift(value, self.like(value, bits as i128), "")? })
    }

    pub fn shifted_right(&self, value: IntValue<'c>, bits: usize) -> Result<IntValue<'c>> {
        Ok(if bits == 0 {
            value
        } else {
            self.builder.build_right_shift(value, self.like(value, bits as i128), false, "")?
        })
    }

    pub fn choose(&self, condition: IntValue<'c>, then: IntValue<'c>, otherwise: IntValue<'c>) -> Result<IntValue<'c>> {
        Ok(self.builder.build_select(condition, then, otherwise, "")?.into_int_value())
    }

    pub fn negated_if(&self, negative: IntValue<'c>, value: IntValue<'c>) -> Result<IntValue<'c>> {
        self.choose(negative, self.builder.build_int_neg(value, "")?, value)
    }

    pub fn absolute(&self, value: IntValue<'c>) -> Result<IntValue<'c>> {
        self.negated_if(self.compare_with(IntPredicate::SLT, value, 0)?, value)
    }

    /// An LLVM intrinsic whose first operand has the type of its result.
    pub fn intrinsic(&self, name: &str, operands: &[IntValue<'c>]) -> Result<IntValue<'c>> {
        let function = self.declare_intrinsic(name, operands[0].get_type().into());
        let operands: Vec<BasicMetadataValueEnum> = operands.iter().map(|&operand| operand.into()).collect();
        Ok(self.builder.build_call(function, &operands, "")?.try_as_basic_value().unwrap_basic().into_int_value())
    }

    pub fn bitwise(&self, how: Bitwise, left: IntValue<'c>, right: IntValue<'c>) -> Result<IntValue<'c>> {
        Ok(match how {
            Bitwise::And => self.builder.build_and(left, right, "")?,
            Bitwise::Or => self.builder.build_or(left, right, "")?,
            Bitwise::Xor => self.builder.build_xor(left, right, "")?,
            Bitwise::ShiftLeft => self.builder.build_left_shift(left, self.masked(right, 63)?, "")?,
            Bitwise::ShiftRight => self.builder.build_right_shift(left, self.masked(right, 63)?, false, "")?,
        })
    }

    pub fn branch(
        &self,
        condition: IntValue<'c>,
        then: BasicBlock<'c>,
        otherwise: BasicBlock<'c>,
        expected: Option<bool>,
    ) -> Result<()> {
        let branch = self.builder.build_conditional_branch(condition, then, otherwise)?;
        if let Some(expected) = expected {
            let weight = |likely: bool| self.int(32).const_int(if likely { 2000 } else { 1 }, false).into();
            let weights = [self.context.metadata_string("branch_weights").into(), weight(expected), weight(!expected)];
            _ = branch.set_metadata(self.context.metadata_node(&weights), self.context.get_kind_id("prof"));
        }
        Ok(())
    }

    /// The value of `usual` if the condition holds, as it nearly always does, and otherwise of `rare`.
    pub fn usually(
        &mut self,
        condition: IntValue<'c>,
        usual: impl FnOnce(&mut Self) -> Result<IntValue<'c>>,
        rare: impl FnOnce(&mut Self) -> Result<IntValue<'c>>,
    ) -> Result<IntValue<'c>> {
        self.either(condition, Some(true), usual, rare)
    }

    pub fn either(
        &mut self,
        condition: IntValue<'c>,
        expected: Option<bool>,
        if_true: impl FnOnce(&mut Self) -> Result<IntValue<'c>>,
        if_false: impl FnOnce(&mut Self) -> Result<IntValue<'c>>,
    ) -> Result<IntValue<'c>> {
        let then = self.context.insert_basic_block_after(self.current_block(), "");
        let otherwise = self.context.insert_basic_block_after(then, "");
        let join = self.context.insert_basic_block_after(otherwise, "");
        self.branch(condition, then, otherwise, expected)?;
        self.builder.position_at_end(then);
        let first = (if_true(self)?, self.current_block());
        self.builder.build_unconditional_branch(join)?;
        self.builder.position_at_end(otherwise);
        let second = (if_false(self)?, self.current_block());
        self.builder.build_unconditional_branch(join)?;
        self.builder.position_at_end(join);
        let phi = self.builder.build_phi(first.0.get_type(), "")?;
        phi.add_incoming(&[(&first.0, first.1), (&second.0, second.1)]);
        Ok(phi.as_basic_value().into_int_value())
    }

    pub fn current_block(&self) -> BasicBlock<'c> {
        self.builder.get_insert_block().expect("the builder is in a function")
    }

    /// What is left of a counter in `length` bytes. LLVM can drop a test that a loop's condition rules out, but not a
    /// truncation, and only then does it see a plain loop.
    pub fn wrap_counter(&mut self, value: IntValue<'c>, length: usize, signed: bool) -> Result<IntValue<'c>> {
        let span = 1 << (8 * length);
        let moved = self.builder.build_int_add(value, self.like(value, if signed { span / 2 } else { 0 }), "")?;
        let wrapped = |this: &mut Self| {
            let step = this.choose(
                this.compare_with(IntPredicate::SLT, moved, 0)?,
                this.like(value, span),
                this.like(value, -span),
            )?;
            Ok(this.builder.build_int_add(value, step, "")?)
        };
        self.usually(self.compare_with(IntPredicate::ULT, moved, span)?, |_| Ok(value), wrapped)
    }
}
