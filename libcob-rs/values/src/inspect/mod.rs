//! INSPECT.
//!
//! As in GnuCOBOL, each phrase in turn passes over the whole item, and skips the characters that an earlier phrase has
//! taken. Every phrase sees the item as it was before the statement.

mod short;

use std::ops::Range;

pub use short::{Positions, ShortInspection};

use crate::scan::{self, begins, find};

/// Which occurrences a phrase is about. Compiled programs hold these numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Adjective {
    Characters,
    All,
    Leading,
    First,
    Trailing,
}

#[derive(Clone, Copy, Debug)]
pub struct Phrase<'a> {
    pub scope: Adjective,
    pub pattern: &'a [u8],
    /// It repeats to the length of what it replaces.
    pub replacement: &'a [u8],
    pub before: Option<&'a [u8]>,
    pub after: Option<&'a [u8]>,
    /// The delimiter that is written first limits the text in which the other is sought.
    pub is_before_first: bool,
}

impl Phrase<'_> {
    #[inline(always)]
    fn fill(&self, place: &mut [u8]) {
        match (place, self.replacement) {
            ([byte], [new, ..]) => *byte = *new,
            (place, new) => place.iter_mut().zip(new.iter().cycle()).for_each(|(byte, new)| *byte = *new),
        }
    }

    #[inline]
    fn region(&self, mut text: &[u8]) -> Range<usize> {
        if let Some(before) = self.before.filter(|_| self.is_before_first) {
            text = &text[..find(text, before).unwrap_or(text.len())];
        }
        let start = self.after.map_or(0, |after| find(text, after).map_or(text.len(), |at| at + after.len()));
        let before = self.before.filter(|_| !self.is_before_first);
        start..before.and_then(|before| find(&text[start..], before)).map_or(text.len(), |at| start + at)
    }
}

/// One execution of a statement on one item.
pub struct Inspection<'a> {
    text: &'a [u8],
    /// A bit for each character, set once a phrase has taken it.
    taken: &'a mut [u64],
}

impl<'a> Inspection<'a> {
    /// `scratch` is memory that the caller keeps between statements. Its content does not matter.
    #[inline]
    pub fn new(text: &'a [u8], scratch: &'a mut Vec<u64>) -> Self {
        scratch.clear();
        (0..text.len().div_ceil(64)).for_each(|_| scratch.push(0));
        Self { text, taken: scratch }
    }

    #[inline]
    pub fn tally(&mut self, phrase: &Phrase) -> usize {
        let mut count = 0;
        self.take(phrase, |_| count += 1);
        count
    }

    /// `output` starts as a copy of the text.
    #[inline]
    pub fn replace(&mut self, phrase: &Phrase, output: &mut [u8]) {
        self.take(phrase, |place| phrase.fill(&mut output[place]));
    }

    /// Takes each occurrence that the phrase applies to, and tells `found` where it is.
    #[inline]
    fn take(&mut self, phrase: &Phrase, mut found: impl FnMut(Range<usize>)) {
        let Range { mut start, mut end } = phrase.region(self.text);
        let text = self.text;
        let pattern = phrase.pattern;
        let size = phrase.pattern.len();
        let mut claim = |place: Range<usize>| {
            let is_free = place.clone().all(|at| self.taken[at / 64] >> (at % 64) & 1 == 0);
            if is_free {
                place.clone().for_each(|at| self.taken[at / 64] |= 1 << (at % 64));
                found(place);
            }
            is_free
        };
        match phrase.scope {
            Adjective::Characters => (start..end).for_each(|at| _ = claim(at..at + 1)),
            _ if size == 0 => {}
            Adjective::All | Adjective::First => {
                while let Some(at) = find(&text[start..end], pattern).map(|offset| start + offset) {
                    let is_claimed = claim(at..at + size);
                    if is_claimed && phrase.scope == Adjective::First {
                        break;
                    }
                    start = at + if is_claimed { size } else { 1 };
                }
            }
            Adjective::Leading => {
                while begins(&text[start..end], pattern) && claim(start..start + size) {
                    start += size;
                }
            }
            Adjective::Trailing => {
                while end - start >= size && begins(&text[end - size..], pattern) && claim(end - size..end) {
                    end -= size;
                }
            }
        }
    }
}

/// The count of a statement's only phrase, which need not record what it takes.
#[inline]
pub fn tally_alone(text: &[u8], phrase: &Phrase, scratch: &mut Vec<u64>) -> usize {
    let region = || &text[phrase.region(text)];
    match (phrase.scope, phrase.pattern) {
        (Adjective::Characters, _) => region().len(),
        (Adjective::All, &[only]) => scan::count(region(), only),
        (Adjective::Leading, &[only]) => scan::leading(region(), only),
        (Adjective::Trailing, &[only]) => scan::trailing(region(), only),
        _ => Inspection::new(text, scratch).tally(phrase),
    }
}

/// Carries out a statement's only phrase in place, if it is about single characters. Returns whether it was.
#[inline]
pub fn replace_alone(text: &mut [u8], phrase: &Phrase) -> bool {
    let region = phrase.region(text);
    let text = text[region].iter_mut();
    match (phrase.scope, phrase.pattern, phrase.replacement) {
        (Adjective::Characters, _, &[new]) => text.for_each(|byte| *byte = new),
        (Adjective::All, &[old], &[new]) => text.for_each(|byte| *byte = if *byte == old { new } else { *byte }),
        (Adjective::Leading, &[old], &[new]) => text.take_while(|byte| **byte == old).for_each(|byte| *byte = new),
        _ => return false,
    }
    true
}

/// The table for CONVERTING: the bits that change in each character. The first occurrence of a character in `old`
/// decides what becomes of it, and `new` repeats if it is shorter.
pub fn conversion(old: &[u8], new: &[u8]) -> [u8; 256] {
    let mut changes = [0; 256];
    for (index, &byte) in old.iter().enumerate().rev().filter(|_| !new.is_empty()) {
        changes[usize::from(byte)] = byte ^ new[if index < new.len() { index } else { index % new.len() }];
    }
    changes
}

pub fn convert(text: &mut [u8], phrase: &Phrase) {
    let changes = conversion(phrase.pattern, phrase.replacement);
    let region = phrase.region(text);
    text[region].iter_mut().for_each(|byte| *byte ^= changes[usize::from(*byte)]);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn phrase<'a>(scope: Adjective, pattern: &'a str, replacement: &'a str) -> Phrase<'a> {
        let [pattern, replacement] = [pattern, replacement].map(str::as_bytes);
        Phrase { scope, pattern, replacement, before: None, after: None, is_before_first: false }
    }

    #[test]
    fn later_phrases_skip_what_is_taken_and_see_the_original() {
        let text = b"00a.b rd.c.";
        let mut output = *text;
        let mut scratch = Vec::new();
        let mut inspection = Inspection::new(text, &mut scratch);
        inspection.replace(&phrase(Adjective::First, " rd.", " RD "), &mut output);
        inspection.replace(&Phrase { before: Some(b" rd."), ..phrase(Adjective::All, ".", "-") }, &mut output);
        inspection.replace(&phrase(Adjective::Leading, "0", "*"), &mut output);
        assert_eq!(&output, b"**a-b RD c.");
        assert_eq!(inspection.tally(&phrase(Adjective::Characters, "", "")), 4);
    }
}
