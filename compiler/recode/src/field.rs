//! The conversion of one elementary item.

use ferrocob_values::Format;
use ferrocob_values::format::{ByteOrder, Encoding, Float, Numeric, Overpunch};
use ferrocob_values::numeric::{add_overpunch, remove_overpunch};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    FromEbcdic,
    ToEbcdic,
}

pub struct Translation {
    pub(crate) direction: Direction,
    /// What each byte of text becomes.
    pub(crate) table: [u8; 256],
    /// A number that is not valid is converted as text if it is zoned, and kept otherwise.
    pub keeps_bad_data: bool,
}

/// What is done to a byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Text,
    Kept,
    Sign,
    /// A byte of a number that is rearranged, by its place in that.
    Rearranged(u8, u8),
    InDoubt,
}

/// Of each byte of an item.
pub fn kinds(format: Format, length: usize) -> Vec<Kind> {
    let kind = |at: usize| match format {
        Format::Numeric(Numeric { encoding: Encoding::Zoned { .. }, .. }) if sign_place(format, length) == Some(at) => {
            Kind::Sign
        }
        Format::Numeric(Numeric { encoding: Encoding::Binary { order: ByteOrder::Little, .. }, .. }) if length > 1 => {
            Kind::Rearranged(at as u8, length as u8)
        }
        Format::Float(_) => Kind::Rearranged(at as u8, 0x80 | length as u8),
        Format::Numeric(Numeric { encoding: Encoding::Zoned { .. }, .. }) => Kind::Text,
        Format::Numeric(_) | Format::Pointer | Format::Utf8 { .. } => Kind::Kept,
        _ if format.is_national() => Kind::Kept,
        _ => Kind::Text,
    };
    (0..length).map(kind).collect()
}

/// Which byte of a zoned number has both a digit and the sign.
fn sign_place(format: Format, length: usize) -> Option<usize> {
    let Format::Numeric(Numeric { encoding: Encoding::Zoned { sign, .. }, signed: true, .. }) = format else {
        return None;
    };
    (!sign.is_separate()).then(|| if sign.is_leading() { 0 } else { length.saturating_sub(1) })
}

impl Translation {
    /// `natives` has the native byte for each EBCDIC code, and no two alike.
    pub fn new(direction: Direction, natives: [u8; 256]) -> Translation {
        let mut table = natives;
        if direction == Direction::ToEbcdic {
            natives.into_iter().zip(0..=u8::MAX).for_each(|(native, code)| table[usize::from(native)] = code);
        }
        Translation { direction, table, keeps_bad_data: false }
    }

    pub(crate) fn text(&self, bytes: &[u8]) -> Vec<u8> {
        bytes.iter().map(|&byte| self.table[usize::from(byte)]).collect()
    }

    /// `new` has the item converted as text. False if it is a number that is not valid.
    pub(crate) fn field(&self, format: Format, old: &[u8], new: &mut [u8]) -> bool {
        // Programs leave unused numbers as spaces, LOW-VALUES or HIGH-VALUES.
        let is_unused = [0, 0x20, 0x40, 0xFF].iter().any(|filler| old.iter().all(|byte| byte == filler));
        match format {
            Format::Numeric(Numeric { encoding: Encoding::Zoned { overpunch, .. }, .. }) => {
                self.zoned(format, overpunch, old, new) || is_unused
            }
            Format::Numeric(Numeric { encoding: Encoding::Binary { order: ByteOrder::Little, .. }, .. }) => {
                new.copy_from_slice(old);
                new.reverse();
                true
            }
            Format::Numeric(Numeric { encoding: encoding @ (Encoding::Packed | Encoding::UnsignedPacked), .. }) => {
                new.copy_from_slice(old);
                let mut nibbles = old.iter().flat_map(|byte| [byte >> 4, byte & 15]);
                let has_sign = encoding == Encoding::UnsignedPacked || nibbles.next_back() > Some(9);
                is_unused || (has_sign && nibbles.all(|nibble| nibble <= 9))
            }
            Format::Float(kind @ (Float::Single | Float::Double)) => {
                let converted = match self.direction {
                    Direction::FromEbcdic => from_hexadecimal_float(old, kind),
                    Direction::ToEbcdic => to_hexadecimal_float(ferrocob_values::float::binary(kind, old), old.len()),
                };
                new.copy_from_slice(converted.as_deref().unwrap_or(old));
                converted.is_some()
            }
            Format::Numeric(_) | Format::Float(_) | Format::Pointer | Format::Utf8 { .. } => {
                new.copy_from_slice(old);
                true
            }
            _ => {
                format.is_national().then(|| new.copy_from_slice(old));
                true
            }
        }
    }

    fn zoned(&self, format: Format, overpunch: Overpunch, old: &[u8], new: &mut [u8]) -> bool {
        let place = sign_place(format, old.len());
        match (self.direction, place) {
            (Direction::FromEbcdic, Some(at)) if old[at] >= 0xA0 && old[at] & 15 <= 9 => {
                new[at] = add_overpunch(b'0' | old[at] & 15, matches!(old[at] >> 4, 0xB | 0xD), overpunch);
            }
            (Direction::ToEbcdic, Some(at))
                if let (digit @ b'0'..=b'9', negative) = remove_overpunch(old[at], overpunch) =>
            {
                new[at] = if negative { 0xD0 } else { 0xC0 } | digit & 15;
            }
            (_, Some(_)) => return false,
            (Direction::FromEbcdic, None)
                if let (Some(&code @ 0xC0..=0xC9), Some(last)) = (old.last(), new.last_mut()) =>
            {
                // An unsigned number may have the sign for plus.
                *last = b'0' | code & 15;
            }
            _ => {}
        }
        let native = if self.direction == Direction::FromEbcdic { &*new } else { old };
        ferrocob_values::numeric::is_valid(ferrocob_values::Field::new(format, native), true)
    }
}

/// z/OS's floating point has a sign, a power of 16 in excess of 64, and a fraction.
fn from_hexadecimal_float(bytes: &[u8], kind: Float) -> Option<Vec<u8>> {
    let (first, fraction) = bytes.split_first()?;
    let integer = fraction.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
    let magnitude = integer as f64 * 16f64.powi(i32::from(first & 0x7F) - 64 - 2 * fraction.len() as i32);
    let value = if first & 0x80 == 0 { magnitude } else { -magnitude };
    if kind == Float::Double {
        return Some(value.to_le_bytes().into());
    }
    (value as f32).is_finite().then(|| (value as f32).to_le_bytes().into())
}

fn to_hexadecimal_float(value: f64, length: usize) -> Option<Vec<u8>> {
    let bits = 8 * (length as i32 - 1);
    let fraction = |power: i32| (value.abs() * 2f64.powi(bits - 4 * (power - 64))).round();
    let power = (0..128).find(|&power| fraction(power) < 2f64.powi(bits))?;
    let first = u64::from(value < 0.0) << 7 | power as u64;
    Some((first << bits | fraction(power) as u64).to_be_bytes()[8 - length..].into())
}
