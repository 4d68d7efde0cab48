//! Numeric editing as straight-line code.
//!
//! All that editing does besides placing digits depends only on the sign and on how many digits are significant. So
//! the rule itself is run at compile time for each such pair, to make a table of templates with holes for the digits.
//! The code converts the number, counts its leading zeros, shuffles the digits into place and fills one template.

use ferrocob_values::decimal::POWERS_OF_TEN;
use ferrocob_values::edit::edit;
use ferrocob_values::format::Edited;
use inkwell::IntPredicate;
use inkwell::types::VectorType;
use inkwell::values::{IntValue, PointerValue};

use crate::Result;
use crate::number::ZEROS;
use crate::piece::pieces;
use crate::symbols::{SharedOperation, Symbols};

/// Marks a position that takes a digit. No editing symbol gives this byte.
const HOLE: u8 = 0;

/// The edited form of every number with this many significant digits and this sign.
fn template(edited: Edited, significant: usize, negative: bool) -> Vec<u8> {
    let ones = (POWERS_OF_TEN[significant] - 1) / 9 * if negative { -1 } else { 1 };
    let [one, other] = [ones, 2 * ones].map(|sample| {
        let mut text = vec![0; edited.mask.len()];
        edit(edited, sample, &mut text);
        text
    });
    one.into_iter().zip(other).map(|(one, other)| if one == other { one } else { HOLE }).collect()
}

impl<'c> Symbols<'c, '_> {
    pub fn edit(
        &mut self,
        address: PointerValue<'c>,
        edited: Edited<'static>,
        value: IntValue<'c>,
        often: bool,
    ) -> Result<()> {
        self.shared(SharedOperation::Edit(edited), None, &[address.into(), value.into()], often, |this, operands| {
            this.edit_inline(operands[0].into_pointer_value(), edited, operands[1].into_int_value()).map(|()| None)
        })?;
        Ok(())
    }

    fn edit_inline(&mut self, address: PointerValue<'c>, edited: Edited, value: IntValue<'c>) -> Result<()> {
        let digits = usize::from(edited.digits);
        let length = edited.mask.len();
        let negative = match edited.is_signed() {
            true => self.compare_with(IntPredicate::SLT, value, 0)?,
            false => self.int(1).const_zero(),
        };
        let words = self.spread(self.negated_if(negative, value)?, digits)?;

        let mut leading_zeros = self.word(digits as u64);
        let mut lanes = self.int(64).vec_type(words.len() as u32).get_poison();
        let mut lane_of_digit = vec![0; digits];
        for (number, &(word, start, count)) in words.iter().enumerate() {
            let zeros = self.shifted_right(self.intrinsic("llvm.cttz", &[word, self.int(1).const_all_ones()])?, 3)?;
            let zeros = self.builder.build_int_add(zeros, self.word(start as u64), "")?;
            leading_zeros = self.choose(self.compare_with(IntPredicate::EQ, word, 0)?, leading_zeros, zeros)?;
            let characters = self.builder.build_or(word, self.word(ZEROS), "")?;
            lanes = self.builder.build_insert_element(lanes, characters, self.word(number as u64), "")?;
            (0..count).for_each(|digit| lane_of_digit[start + digit] = 8 * number + digit);
        }
        let characters =
            self.builder.build_bit_cast(lanes, self.int(8).vec_type(8 * words.len() as u32), "")?.into_vector_value();

        let row_length = length.next_multiple_of(16);
        let signs = if edited.is_signed() { &[false, true][..] } else { &[false] };
        let mut rows = Vec::new();
        for (&negative, significant) in signs.iter().flat_map(|sign| (0..=digits).rev().map(move |count| (sign, count)))
        {
            rows.extend(template(edited, significant, negative));
            rows.resize(rows.len().next_multiple_of(row_length), b' ');
        }
        let table = self.table(&rows);
        let row = self.builder.build_int_add(
            leading_zeros,
            self.choose(negative, self.word(digits as u64 + 1), self.word(0))?,
            "",
        )?;
        let row = self.advance_by(table, self.times(row, row_length as i128)?)?;

        // The first row has a hole for every digit.
        let mut next_lane = lane_of_digit.into_iter();
        let lane_at: Vec<usize> = rows[..row_length]
            .iter()
            .map(|&byte| if byte == HOLE { next_lane.next().unwrap_or(0) } else { 0 })
            .collect();
        let shuffle = |this: &Self, vector, lanes: &[usize]| {
            let mask: Vec<_> = lanes.iter().map(|&lane| this.int(32).const_int(lane as u64, false)).collect();
            this.builder.build_shuffle_vector(vector, vector, VectorType::const_vector(&mask), "")
        };
        for start in (0..length).step_by(16) {
            let placed = shuffle(self, characters, &lane_at[start..start + 16])?;
            let template = self.load(self.int(8).vec_type(16), self.advance(row, start)?)?.into_vector_value();
            let holes = self.builder.build_int_compare(IntPredicate::EQ, template, self.splat(HOLE, 16), "")?;
            let text = self.builder.build_select(holes, placed, template, "")?.into_vector_value();
            for (offset, piece) in pieces((length - start).min(16), 16) {
                let part = shuffle(self, text, &(offset..offset + piece).collect::<Vec<_>>())?;
                self.store(self.advance(address, start + offset)?, part)?;
            }
        }
        Ok(())
    }
}
