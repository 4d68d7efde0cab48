//! The runtime's steps on text, inline where the text is short and its length is known.
//!
//! The text is read in the pieces in which a move writes it, so that no load waits for a recent store.

use ferrocob_ir::Runtime;
use inkwell::IntPredicate;
use inkwell::types::VectorType;
use inkwell::values::{BasicMetadataValueEnum, IntValue, PointerValue, VectorValue};

use crate::Result;
use crate::piece::{LONGEST_INLINE, pieces};
use crate::symbols::Symbols;

/// A word has a bit for each character of a text this long.
const LONGEST_SEARCHED: usize = 64;

impl<'c> Symbols<'c, '_> {
    /// The result of a step that searches. `None`, with nothing generated, if the call has to be made.
    pub fn search_inline(
        &self,
        step: Runtime,
        arguments: &[BasicMetadataValueEnum<'c>],
    ) -> Result<Option<IntValue<'c>>> {
        use BasicMetadataValueEnum::{IntValue as Integer, PointerValue as Pointer};
        let &[Pointer(text), Integer(length), Integer(bytes)] = arguments else { return Ok(None) };
        let length = match known(length) {
            Some(length) if step == Runtime::Positions => length.min(LONGEST_SEARCHED),
            Some(length @ ..=LONGEST_SEARCHED) => length,
            _ => return Ok(None),
        };
        let end = self.word(1u64.unbounded_shl(length as u32));
        let ended = |marks| self.builder.build_or(marks, end, "");
        let zeros = |name, marks| self.intrinsic(name, &[marks, self.int(1).const_zero()]);
        let equal = |count| self.marks(text, length, bytes, count);
        let other =
            || Ok::<_, crate::Error>(self.builder.build_xor(equal(1)?, self.word(u64::MAX >> (64 - length)), "")?);
        Ok(Some(match step {
            Runtime::Count => self.intrinsic("llvm.ctpop", &[equal(1)?])?,
            Runtime::Positions => ended(equal(4)?)?,
            Runtime::Until => zeros("llvm.cttz", ended(equal(1)?)?)?,
            Runtime::Leading => zeros("llvm.cttz", ended(other()?)?)?,
            Runtime::Trailing => {
                self.builder.build_int_sub(zeros("llvm.ctlz", other()?)?, self.word(64 - length as u64), "")?
            }
            _ => return Ok(None),
        }))
    }

    /// Carries out a step that changes text. False, with nothing generated, if the call has to be made.
    pub fn change_inline(&self, step: Runtime, arguments: &[BasicMetadataValueEnum<'c>]) -> Result<bool> {
        use BasicMetadataValueEnum::{IntValue as Integer, PointerValue as Pointer};
        let &[Pointer(source), Pointer(target), Integer(length), ref rest @ ..] = arguments else { return Ok(false) };
        let Some(length @ ..=LONGEST_INLINE) = known(length) else { return Ok(false) };
        for (offset, piece) in pieces(length, 16) {
            let changed = match (step, rest) {
                (Runtime::ShiftRange, &[Integer(least), Integer(greatest), Integer(step)]) => {
                    let lanes = self.lanes(source, offset, piece)?;
                    let span = self.repeated(self.builder.build_int_sub(greatest, least, "")?, piece)?;
                    let above_least = self.builder.build_int_sub(lanes, self.repeated(least, piece)?, "")?;
                    let is_within = self.builder.build_int_compare(IntPredicate::ULE, above_least, span, "")?;
                    let shifted = self.builder.build_int_add(lanes, self.repeated(step, piece)?, "")?;
                    self.builder.build_select(is_within, shifted, lanes, "")?.into_vector_value()
                }
                (Runtime::Reverse, []) => {
                    self.shuffled(self.lanes(source, length - offset - piece, piece)?, (0..piece).rev())?
                }
                _ => return Ok(false),
            };
            self.store(self.advance(target, offset)?, changed)?;
        }
        Ok(true)
    }

    /// A bit for each character that is one of the first `count` bytes of a word.
    fn marks(&self, text: PointerValue<'c>, length: usize, bytes: IntValue<'c>, count: usize) -> Result<IntValue<'c>> {
        let mut all = self.word(0);
        for (offset, piece) in pieces(length, 16) {
            let lanes = self.lanes(text, offset, piece)?;
            let mut found = self.int(1).vec_type(piece as u32).const_zero();
            for number in 0..count {
                let wanted = self.repeated(self.shifted_right(bytes, 8 * number)?, piece)?;
                let is_wanted = self.builder.build_int_compare(IntPredicate::EQ, lanes, wanted, "")?;
                found = self.builder.build_or(found, is_wanted, "")?;
            }
            let bits = self.builder.build_bit_cast(found, self.int(piece as u32), "")?.into_int_value();
            all = self.builder.build_or(all, self.shifted_left(self.resize(bits, 64, false)?, offset)?, "")?;
        }
        Ok(all)
    }

    pub fn lanes(&self, text: PointerValue<'c>, offset: usize, count: usize) -> Result<VectorValue<'c>> {
        Ok(self.load(self.int(8).vec_type(count as u32), self.advance(text, offset)?)?.into_vector_value())
    }

    /// The low byte of an integer in each lane.
    fn repeated(&self, byte: IntValue<'c>, count: usize) -> Result<VectorValue<'c>> {
        let single = self.int(8).vec_type(1).get_poison();
        let single = self.builder.build_insert_element(single, self.resize(byte, 8, false)?, self.word(0), "")?;
        self.shuffled(single, std::iter::repeat_n(0, count))
    }

    pub fn shuffled(&self, vector: VectorValue<'c>, lanes: impl Iterator<Item = usize>) -> Result<VectorValue<'c>> {
        let mask: Vec<_> = lanes.map(|lane| self.int(32).const_int(lane as u64, false)).collect();
        Ok(self.builder.build_shuffle_vector(vector, vector, VectorType::const_vector(&mask), "")?)
    }
}

/// A length that is a constant, and not zero.
fn known(length: IntValue) -> Option<usize> {
    length.get_zero_extended_constant().map(|length| length as usize).filter(|&length| length > 0)
}
