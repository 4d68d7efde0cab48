//! The NUMERIC class test of a zoned or packed item. It reads the words that a load reads and a store writes.

use ferrocob_values::format::{Encoding, Numeric};
use ferrocob_values::numeric::{encode, is_valid};
use ferrocob_values::{Field, Format};
use inkwell::IntPredicate;
use inkwell::values::{IntValue, PointerValue};

use crate::Result;
use crate::digits::{ZEROS, ZonedLayout, groups_of};
use crate::symbols::{SharedOperation, Symbols};

impl<'c> Symbols<'c, '_> {
    pub fn is_valid(
        &mut self,
        address: PointerValue<'c>,
        numeric: Numeric,
        length: usize,
        host_sign: bool,
        often: bool,
    ) -> Result<IntValue<'c>> {
        if let Encoding::Binary { .. } = numeric.encoding {
            return Ok(self.int(1).const_all_ones());
        }
        let numeric = Numeric { scale: 0, ..numeric };
        let operation = SharedOperation::IsValid(numeric, length, host_sign);
        let valid = self.shared(operation, Some(1), &[address.into()], often, |this, operands| {
            let address = operands[0].into_pointer_value();
            let (mut faults, sign) = match numeric.encoding {
                Encoding::Zoned { sign, .. } => {
                    let layout = ZonedLayout::new(numeric, sign);
                    (this.zoned_faults(address, numeric, &layout)?, layout.sign)
                }
                _ => (this.packed_faults(address, numeric, length)?, Some(length - 1)),
            };
            if let Some(at) = sign {
                // The byte that holds the sign is looked up in a table that the rule itself has filled in.
                let mut sample = vec![0; length];
                encode(numeric, 0, &mut sample);
                let refused = (0..=255).map(|byte| {
                    sample[at] = byte;
                    u8::from(!is_valid(Field::new(Format::Numeric(numeric), &sample), host_sign))
                });
                let table = this.table(&refused.collect::<Vec<_>>());
                let entry = this.advance_by(table, this.load_word(this.advance(address, at)?, 1)?)?;
                faults = this.builder.build_or(faults, this.load_word(entry, 1)?, "")?;
            }
            this.compare_with(IntPredicate::EQ, faults, 0).map(Some)
        })?;
        Ok(valid.expect("a test has a result"))
    }

    /// Not zero if a byte other than that of the sign is no digit.
    fn zoned_faults(&self, address: PointerValue<'c>, numeric: Numeric, layout: &ZonedLayout) -> Result<IntValue<'c>> {
        let mut faults = self.word(0);
        for (start, count) in groups_of(numeric.digits.into(), 8) {
            let start = layout.first + start;
            let sign = layout.sign.filter(|at| (start..start + count).contains(at));
            let digits = u64::MAX >> (64 - 8 * count) & !sign.map_or(0, |at| 0xFF << (8 * (at - start)));
            let word = self.load_word(self.advance(address, start)?, count)?;
            let values = self.masked(self.builder.build_xor(word, self.word(ZEROS), "")?, digits)?;
            // The sum sets the top bit of a byte above nine. One that carries into its neighbour has that bit already.
            let raised = self.builder.build_int_add(values, self.word(u64::from_ne_bytes([0x76; 8])), "")?;
            faults = self.builder.build_or(faults, self.builder.build_or(values, raised, "")?, "")?;
        }
        self.masked(faults, u64::from_ne_bytes([0x80; 8]))
    }

    /// Not zero if a digit is above nine.
    fn packed_faults(&self, address: PointerValue<'c>, numeric: Numeric, length: usize) -> Result<IntValue<'c>> {
        let mut faults = self.word(0);
        for (word, _) in self.packed_words(address, numeric, length)?.words {
            // Such a nibble has its eight, and its four or its two.
            let middle = self.builder.build_or(self.shifted_left(word, 1)?, self.shifted_left(word, 2)?, "")?;
            faults = self.builder.build_or(faults, self.builder.build_and(word, middle, "")?, "")?;
        }
        self.masked(faults, u64::from_ne_bytes([0x88; 8]))
    }
}
