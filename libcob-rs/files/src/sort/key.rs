//! Normalizing a key: turning it into bytes whose order is the key's.

use std::hint::select_unpredictable;
use std::sync::Arc;

#[derive(Clone)]
pub struct SortKey {
    pub offset: usize,
    pub length: usize,
    pub encoding: Encoding,
    pub descending: bool,
}

/// Writes the normalized form of a key's bytes.
type Normalizer = Arc<dyn Fn(&[u8], &mut [u8]) + Send + Sync>;

#[derive(Clone)]
pub enum Encoding {
    /// Compared byte by byte, through the weights of a collating sequence if there is one.
    Text(Option<Box<[u8; 256]>>),
    /// A digit in the low half of each byte.
    Zoned(ZonedSign),
    /// Two digits to a byte, and the sign in the last half byte.
    Packed,
    Binary {
        signed: bool,
        little_endian: bool,
    },
    /// Anything else, normalized to `width` bytes by the caller's function.
    Other {
        width: usize,
        normalize: Normalizer,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ZonedSign {
    None,
    /// The last digit of a negative number is in the range `p` to `y`.
    Trailing,
}

impl SortKey {
    /// The size of the normalized key.
    #[inline]
    pub(super) fn width(&self) -> usize {
        match self.encoding {
            Encoding::Zoned(_) => self.length / 2 + 1,
            Encoding::Other { width, .. } => width,
            _ => self.length,
        }
    }

    /// What [`Self::normalize`] writes, as a number, for the everyday keys of at most 8 bytes. Bytes that are written
    /// singly and read together would stall the processor.
    #[inline]
    pub(super) fn as_number(&self, record: &[u8]) -> Option<u64> {
        let unused = 64usize.checked_sub(8 * self.length).filter(|&bits| bits < 64)?;
        let field = u64::from_be_bytes(*record.get(self.offset..)?.first_chunk()?) >> unused;
        let ones = u64::MAX >> unused;
        let ascending = match self.encoding {
            Encoding::Text(None) | Encoding::Binary { signed: false, little_endian: false } => field,
            Encoding::Binary { signed: true, little_endian: false } => field ^ (ones / 2 + 1),
            Encoding::Packed => {
                let magnitude = field >> 4;
                let is_negative = (field & 0x0F == 0x0D) & (magnitude != 0);
                select_unpredictable(is_negative, magnitude ^ (ones >> 4), magnitude | ((ones >> 4) + 1))
            }
            _ => return None,
        };
        Some(if self.descending { ascending ^ ones } else { ascending })
    }

    #[inline]
    pub(super) fn normalize(&self, record: &[u8], out: &mut [u8]) {
        let field = &record[self.offset..self.offset + self.length];
        match &self.encoding {
            Encoding::Text(None) => out.copy_from_slice(field),
            Encoding::Text(Some(weights)) => {
                out.iter_mut().zip(field).for_each(|(out, &byte)| *out = weights[usize::from(byte)]);
            }
            Encoding::Zoned(sign) => {
                out[0] = 0;
                for (out, digits) in out.iter_mut().rev().zip(field.rchunks(2)) {
                    *out = digits.iter().fold(0, |pair, digit| pair << 4 | digit & 0x0f);
                }
                apply_sign(out, *sign == ZonedSign::Trailing && field.last().is_some_and(|last| last & 0x40 != 0));
            }
            Encoding::Packed => {
                let mut carried = 0;
                for (out, &byte) in out.iter_mut().zip(field) {
                    *out = carried << 4 | byte >> 4;
                    carried = byte & 0x0f;
                }
                apply_sign(out, carried == 0x0d);
            }
            Encoding::Binary { signed, little_endian } => {
                out.copy_from_slice(field);
                if *little_endian {
                    out.reverse();
                }
                out[0] ^= u8::from(*signed) << 7;
            }
            Encoding::Other { normalize, .. } => normalize(field, out),
        }
        if self.descending {
            out.iter_mut().for_each(|byte| *byte = !*byte);
        }
    }
}

/// Orders a magnitude, whose first half byte is zero, by its sign. Minus zero equals zero.
#[inline]
fn apply_sign(magnitude: &mut [u8], is_negative: bool) {
    if is_negative && magnitude.iter().any(|&byte| byte != 0) {
        magnitude.iter_mut().for_each(|byte| *byte = !*byte);
        magnitude[0] &= 0x0f;
    } else {
        magnitude[0] |= 0x10;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_as_a_number_is_its_normalized_bytes() {
        let encodings =
            [Encoding::Text(None), Encoding::Packed, Encoding::Binary { signed: true, little_endian: false }];
        for (seed, encoding) in (0..6000usize).flat_map(|seed| encodings.clone().map(|encoding| (seed, encoding))) {
            let key = SortKey { offset: 1, length: seed / 2 % 8 + 1, encoding, descending: seed % 2 == 1 };
            let record: Vec<u8> =
                (0..16).map(|at| [0x00, 0x0D, 0x30, 0x70, 0x97, 0xFC][(seed / 30 + seed / 180 * at) % 6]).collect();
            let mut bytes = [0; 8];
            key.normalize(&record, &mut bytes[8 - key.width()..]);
            assert_eq!(key.as_number(&record), Some(u64::from_be_bytes(bytes)), "{seed}");
        }
    }
}
