//! A MOVE between zoned, packed and edited items that takes the digits over as they are, and never converts them to binary.
//!
//! # Why no byte changes
//!
//! A transcript starts only at an [`Operation::Valid`] of a load, whose digits are all from 0 to 9. It follows the value
//! only through steps that do to such digits exactly what they do to the number: a multiplication or a division by a
//! power of ten, a remainder by one, and taking the absolute value. A zero has no sign. The value itself is still
//! generated, and LLVM drops it unless something else uses it.

use std::ops::Range;

use ferrocob_ir::{Function, Operation, Value};
use ferrocob_values::decimal::POWERS_OF_TEN;
use inkwell::IntPredicate;
use inkwell::values::IntValue;
use la_arena::ArenaMap;

use crate::Result;
use crate::digits::{Digit, DigitWords, LOW_BYTES, LOW_HALVES, LOW_NIBBLES};
use crate::symbols::Symbols;

/// The digits of a value. The place of the units is 0.
#[derive(Clone)]
pub struct Transcript<'c> {
    loaded: DigitWords<'c>,
    /// How many places the digits have moved up since they were loaded.
    shift: i32,
    /// All other places hold zeros.
    places: Range<i32>,
}

impl<'c> Transcript<'c> {
    pub fn of(loaded: DigitWords<'c>) -> Self {
        let count: usize = loaded.words.iter().map(|&(_, count)| count).sum();
        Transcript { loaded, shift: 0, places: 0..count as i32 }
    }

    /// That of an operation's result, if its operand has one and the digits can follow it.
    pub fn following(operation: &Operation, function: &Function, known: &ArenaMap<Value, Self>) -> Option<Self> {
        let exponent = |power: i128| POWERS_OF_TEN.iter().position(|&each| each == power).map(|found| found as i32);
        let moved = |operand: Value, power: Value, direction: i32| {
            let Transcript { loaded, shift, places } = known.get(operand)?.clone();
            let step = direction * exponent(function.bound(power).constant()?)?;
            Some(Transcript { loaded, shift: shift + step, places: (places.start + step).max(0)..places.end + step })
        };
        match *operation {
            Operation::Multiply(operand, power) => moved(operand, power, 1),
            Operation::Quotient(operand, power) => moved(operand, power, -1),
            Operation::Reduce(operand, modulus) => {
                let mut low = known.get(operand)?.clone();
                low.places.end = low.places.end.min(exponent(modulus)?);
                Some(low)
            }
            Operation::Absolute(operand) => {
                let mut magnitude = known.get(operand)?.clone();
                magnitude.loaded.negative = None;
                Some(magnitude)
            }
            Operation::Assume(operand, _) | Operation::Valid(operand) => known.get(operand).cloned(),
            _ => None,
        }
    }

    /// Each word that was loaded, with the places that its digits now have.
    fn words(&self) -> impl Iterator<Item = (IntValue<'c>, Range<i32>)> {
        self.loaded.words.iter().scan(self.shift, |end, &(word, count)| {
            *end += count as i32;
            Some((word, *end - count as i32..*end))
        })
    }
}

impl<'c> Symbols<'c, '_> {
    pub fn is_below_zero(&self, transcript: &Transcript<'c>) -> Result<IntValue<'c>> {
        let Some(has_minus) = transcript.loaded.negative else { return Ok(self.int(1).const_zero()) };
        let mut any = self.word(0);
        for (_, places) in transcript.words() {
            any = self.builder.build_or(any, self.gathered(transcript, places)?, "")?;
        }
        Ok(self.builder.build_and(has_minus, self.compare_with(IntPredicate::NE, any, 0)?, "")?)
    }

    /// The digits in `count` places from `lowest` up. They fill at most a word.
    pub fn transcribe(
        &self,
        transcript: &Transcript<'c>,
        lowest: usize,
        count: usize,
        digit: Digit,
    ) -> Result<IntValue<'c>> {
        const STEPS: [(usize, u64); 3] = [(16, LOW_HALVES), (8, LOW_BYTES), (4, LOW_NIBBLES)];
        let places = lowest as i32..(lowest + count) as i32;
        match (transcript.loaded.digit, digit) {
            (Digit::Nibble, Digit::Byte) => {
                let spread = STEPS.into_iter().try_fold(self.gathered(transcript, places)?, |word, (bits, mask)| {
                    self.masked(self.builder.build_or(word, self.shifted_left(word, bits)?, "")?, mask)
                })?;
                self.reversed(spread, count)
            }
            (Digit::Byte, Digit::Nibble) if count > 8 => {
                let low = self.transcribe(transcript, lowest, 8, digit)?;
                let high = self.transcribe(transcript, lowest + 8, count - 8, digit)?;
                Ok(self.builder.build_or(self.shifted_left(high, 32)?, low, "")?)
            }
            (Digit::Byte, Digit::Nibble) => {
                let bytes = self.reversed(self.gathered(transcript, places)?, count)?;
                [(4, LOW_BYTES), (8, LOW_HALVES), (16, 0xFFFF_FFFF)].into_iter().try_fold(
                    bytes,
                    |word, (bits, mask)| {
                        self.masked(self.builder.build_or(word, self.shifted_right(word, bits)?, "")?, mask)
                    },
                )
            }
            _ => self.gathered(transcript, places),
        }
    }

    /// The digits in some places, laid out as they were loaded.
    fn gathered(&self, transcript: &Transcript<'c>, wanted: Range<i32>) -> Result<IntValue<'c>> {
        let mut all = self.word(0);
        for (word, own) in transcript.words() {
            let start = own.start.max(wanted.start).max(transcript.places.start);
            let end = own.end.min(wanted.end).min(transcript.places.end);
            if start < end {
                let (bits, from, to) = match transcript.loaded.digit {
                    Digit::Nibble => (4, start - own.start, start - wanted.start),
                    Digit::Byte => (8, own.end - end, wanted.end - end),
                };
                let part = self.shifted_right(word, (bits * from) as usize)?;
                let part = self.masked(part, u64::MAX >> (64 - bits * (end - start)))?;
                all = self.builder.build_or(all, self.shifted_left(part, (bits * to) as usize)?, "")?;
            }
        }
        Ok(all)
    }
}
