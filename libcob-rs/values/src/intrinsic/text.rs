//! The functions over characters. Those that can meet a bad argument return whether it was good.

use crate::scan::{self, Lanes};
use crate::{Field, Format};

/// The bit in which the two cases of a letter differ.
const CASE: u8 = 0x20;

/// Of each hexadecimal digit, and 255 for any other character.
const DIGIT_VALUES: [u8; 256] = {
    let mut values = [u8::MAX; 256];
    let mut code = 0;
    while code < values.len() {
        if let Some(value) = (code as u8 as char).to_digit(16) {
            values[code] = value as u8;
        }
        code += 1;
    }
    values
};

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

/// BASECONVERT, between bases from 2 to 16.
pub(super) fn convert_base(digits: &[u8], from: i64, to: i64) -> Option<Vec<u8>> {
    let [from, to] = [from, to].map(|base| (2..=16).contains(&base).then_some(base as u32));
    let number = num_bigint::BigUint::parse_bytes(digits.trim_ascii(), from?)?;
    Some(number.to_str_radix(to?).to_ascii_uppercase().into_bytes())
}

/// BOOLEAN-OF-INTEGER: the low-order bits.
pub(super) fn bits(integer: i64, length: i64) -> Option<Vec<u8>> {
    let bit = |place: i64| b'0' + u8::from(place < 63 && integer >> place & 1 != 0);
    (integer >= 0 && (1..=1 << 20).contains(&length)).then(|| (0..length).rev().map(bit).collect())
}

/// CHAR.
pub(super) fn character(ordinal: i64, output: &mut Vec<u8>) -> bool {
    let byte = u8::try_from(ordinal.saturating_sub(1));
    output.push(byte.unwrap_or(0));
    byte.is_ok()
}

/// BIT-OF and HEX-OF, which spell a byte in so many digits.
pub(super) fn spell<const DIGITS: usize>(bytes: &[u8], output: &mut Vec<u8>) -> bool {
    let bits = 8 / DIGITS;
    output.resize(DIGITS * bytes.len(), 0);
    for (digits, byte) in output.as_chunks_mut::<DIGITS>().0.iter_mut().zip(bytes) {
        *digits = std::array::from_fn(|at| b"0123456789ABCDEF"[usize::from(byte << (at * bits) >> (8 - bits))]);
    }
    true
}

/// BIT-TO-CHAR and HEX-TO-CHAR. What is not a digit counts as zero.
pub(super) fn unspell<const DIGITS: usize>(digits: &[u8], output: &mut Vec<u8>) -> bool {
    let bits = 8 / DIGITS;
    let (groups, rest) = digits.as_chunks::<DIGITS>();
    let mut is_valid = rest.is_empty();
    output.resize(groups.len(), 0);
    for (byte, group) in output.iter_mut().zip(groups) {
        for &digit in group {
            let value = DIGIT_VALUES[usize::from(digit)];
            is_valid &= value >> bits == 0;
            *byte = *byte << bits | if value >> bits == 0 { value } else { 0 };
        }
    }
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
