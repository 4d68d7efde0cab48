//! The functions over characters. Those that can meet a bad argument return whether it was good.

use crate::scan::{self, Lanes};
use crate::{Field, Format};

/// The bit in which the two cases of a letter differ.
const CASE: u8 = 0x20;

#[inline]
pub fn trim_start(text: &[u8]) -> &[u8] {
    &text[scan::leading(text, b' ')..]
}

#[inline]
pub fn trim_end(text: &[u8]) -> &[u8] {
    &text[..text.len() - scan::trailing(text, b' ')]
}

pub(super) fn reverse(argument: Field, output: &mut Vec<u8>) {
    match argument.format {
        Format::National { .. } => output.extend(argument.bytes.rchunks(2).flatten()),
        _ => output.extend(argument.bytes.iter().rev()),
    }
}

/// CHAR.
pub(super) fn character(ordinal: i64, output: &mut Vec<u8>) -> bool {
    let byte = u8::try_from(ordinal.saturating_sub(1));
    output.push(byte.unwrap_or(0));
    byte.is_ok()
}

/// BIT-OF and HEX-OF: a digit for each `bits` bits.
pub(super) fn spell(bytes: &[u8], bits: u32, output: &mut Vec<u8>) -> bool {
    for byte in bytes {
        let digit = |place| b"0123456789ABCDEF"[usize::from(byte >> (place * bits) & ((1 << bits) - 1))];
        output.extend((0..8 / bits).rev().map(digit));
    }
    true
}

/// BIT-TO-CHAR and HEX-TO-CHAR. What is not a digit counts as zero.
pub(super) fn unspell(digits: &[u8], bits: u32, output: &mut Vec<u8>) -> bool {
    let value = |digit: &u8| char::from(*digit).to_digit(1 << bits);
    let groups = digits.chunks_exact(8 / bits as usize);
    let is_valid = groups.remainder().is_empty() && digits.iter().all(|digit| value(digit).is_some());
    output
        .extend(groups.map(|group| group.iter().fold(0, |byte, digit| byte << bits | value(digit).unwrap_or(0) as u8)));
    is_valid
}

/// At each position of the first argument, the first pair whose pattern matches there is applied.
pub(super) fn substitute(arguments: &[Field], is_same: impl Fn(&[u8], &[u8]) -> bool, output: &mut Vec<u8>) -> bool {
    let Some((subject, pairs)) = arguments.split_first() else { return false };
    let (pairs, unpaired) = pairs.as_chunks::<2>();
    let mut rest = subject.bytes;
    let may_match = |lanes: Lanes| {
        let heads = pairs.iter().filter_map(|[pattern, _]| pattern.bytes.first());
        heads.fold(Lanes::splat(0), |found, head| found | scan::equal_to(head | CASE)(lanes | Lanes::splat(CASE)))
    };
    loop {
        let plain;
        (plain, rest) = rest.split_at(scan::until(rest, may_match));
        output.extend_from_slice(plain);
        let Some((&first, after_first)) = rest.split_first() else { break };
        let starts_with = |pattern: &[u8]| {
            !pattern.is_empty() && rest.get(..pattern.len()).is_some_and(|start| is_same(start, pattern))
        };
        match pairs.iter().find(|[pattern, _]| starts_with(pattern.bytes)) {
            Some([pattern, replacement]) => {
                output.extend_from_slice(replacement.bytes);
                rest = &rest[pattern.bytes.len()..];
            }
            None => {
                output.push(first);
                rest = after_first;
            }
        }
    }
    unpaired.is_empty()
}
