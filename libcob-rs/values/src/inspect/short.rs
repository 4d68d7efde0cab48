//! INSPECT of a short item, which stays in registers. Sets of positions are the bits of a word.

use num_traits::{PrimInt, WrappingNeg};

use super::{Adjective, Phrase};
use crate::scan::{self, Lanes};

/// A bit for each character.
pub trait Positions: PrimInt + WrappingNeg + From<u32> {}

impl Positions for u64 {}
impl Positions for u128 {}

/// As [`super::Inspection`], for a text of at most `16 * N` bytes, and fewer than a `Set` has bits.
pub struct ShortInspection<Set, const N: usize> {
    /// Each with its offset in the text. The last ones overlap.
    pieces: [(Lanes, usize); N],
    length: usize,
    taken: Set,
}

impl<Set: Positions, const N: usize> ShortInspection<Set, N> {
    const LONGEST: usize = 8 * size_of::<Set>() - 1;

    #[inline(always)]
    pub fn new(text: &[u8]) -> Option<Self> {
        let piece = |number: usize| {
            let offset = text.len().saturating_sub(16).min(16 * number);
            (scan::first_lanes(&text[offset..]), offset)
        };
        (text.len() <= Self::LONGEST.min(16 * N)).then(|| Self {
            pieces: std::array::from_fn(piece),
            length: text.len(),
            taken: Set::zero(),
        })
    }

    #[inline(always)]
    pub fn tally(&mut self, phrase: &Phrase) -> usize {
        self.take(phrase).0.count_ones() as usize
    }

    /// `text` is the item itself.
    #[inline(always)]
    pub fn replace(&mut self, phrase: &Phrase, text: &mut [u8]) {
        let (mut starts, size) = self.take(phrase);
        while !starts.is_zero() {
            phrase.fill(&mut text[starts.trailing_zeros() as usize..][..size]);
            starts = starts & (starts - Set::one());
        }
    }

    /// Where a pattern starts, within these positions.
    #[inline(always)]
    fn occurrences(&self, pattern: &[u8], within: Set) -> Set {
        let mut starts = if (1..=self.length).contains(&pattern.len()) { within } else { return Set::zero() };
        for (distance, &byte) in pattern.iter().enumerate() {
            let marks = |&(lanes, offset): &(Lanes, usize)| {
                <Set as From<u32>>::from(scan::equal_to(byte)(lanes).to_bitmask()) << offset
            };
            starts = starts & (self.pieces.iter().map(marks).fold(Set::zero(), Set::bitor) & within) >> distance;
        }
        starts
    }

    /// Where the pieces that a phrase takes start, and their length.
    #[inline(always)]
    fn take(&mut self, phrase: &Phrase) -> (Set, usize) {
        let only = |position: usize| Set::one() << position;
        let below = |position: usize| only(position) - Set::one();
        let mut start = 0;
        let mut end = self.length;
        if let Some(before) = phrase.before.filter(|_| phrase.is_before_first) {
            end = end.min(self.occurrences(before, below(end)).trailing_zeros() as usize);
        }
        if let Some(after) = phrase.after {
            start = end.min(self.occurrences(after, below(end)).trailing_zeros() as usize + after.len());
        }
        if let Some(before) = phrase.before.filter(|_| !phrase.is_before_first) {
            end = end.min(self.occurrences(before, below(end) - below(start)).trailing_zeros() as usize);
        }
        let free = (below(end) - below(start)) & !self.taken;
        let (mut candidates, size) = match phrase.scope {
            Adjective::Characters => (free, 1),
            _ => (self.occurrences(phrase.pattern, free), phrase.pattern.len().min(Self::LONGEST)),
        };
        let mut starts = Set::zero();
        match phrase.scope {
            Adjective::First => starts = candidates & candidates.wrapping_neg(),
            Adjective::Characters | Adjective::All if size == 1 => starts = candidates,
            Adjective::Characters | Adjective::All => {
                while !candidates.is_zero() {
                    let first = candidates & candidates.wrapping_neg();
                    starts = starts | first;
                    candidates = candidates & !(first * below(size));
                }
            }
            Adjective::Leading => {
                while !(candidates & only(start)).is_zero() {
                    starts = starts | only(start);
                    start += size;
                }
            }
            Adjective::Trailing => {
                while end >= size && !(candidates & only(end - size)).is_zero() {
                    starts = starts | only(end - size);
                    end -= size;
                }
            }
        }
        self.taken = self.taken | (starts * below(size));
        (starts, size)
    }
}

#[cfg(test)]
mod tests {
    use super::super::Inspection;
    use super::*;

    #[test]
    fn it_agrees_with_the_inspection_of_any_length() {
        agrees::<u64, 4>();
        agrees::<u128, 8>();
    }

    fn agrees<Set: Positions, const N: usize>() {
        let patterns: [&[u8]; 7] = [b"a", b"b", b"aa", b"ab", b"aba", b"", b"\0"];
        let scopes = [Adjective::Characters, Adjective::All, Adjective::Leading, Adjective::First, Adjective::Trailing];
        for seed in 0..40_000u64 {
            let mut bits = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 4;
            let text: Vec<u8> = (0..seed % (16 * N as u64))
                .map(|at| if bits >> (at % 59) & bits >> (at / 3) & 1 == 0 { b'a' } else { b'b' })
                .collect();
            let mut pick = |count: u64| (bits % count, bits /= count).0 as usize;
            let mut expected = text.clone();
            let mut actual = text.clone();
            let mut scratch = Vec::new();
            let mut any = Inspection::new(&text, &mut scratch);
            let mut short = ShortInspection::<Set, N>::new(&text).unwrap();
            for replacement in [&b"1"[..], b"23", b"4"] {
                let scope = scopes[pick(5)];
                let pattern = patterns[pick(7)];
                let before = patterns.get(pick(14)).copied();
                let after = patterns.get(pick(14)).copied();
                let phrase = Phrase { scope, pattern, replacement, before, after, is_before_first: seed % 3 == 0 };
                any.replace(&phrase, &mut expected);
                short.replace(&phrase, &mut actual);
            }
            assert_eq!(actual.escape_ascii().to_string(), expected.escape_ascii().to_string(), "{seed}");
        }
    }
}
