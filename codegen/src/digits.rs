//! How the digits of a zoned or packed item lie in its bytes, and in machine words.

use ferrocob_values::format::{Numeric, SignPosition};
use inkwell::values::IntValue;

pub const LOW_NIBBLES: u64 = 0x0F0F_0F0F_0F0F_0F0F;
pub const LOW_BYTES: u64 = 0x00FF_00FF_00FF_00FF;
pub const LOW_HALVES: u64 = 0x0000_FFFF_0000_FFFF;
pub const ZEROS: u64 = 0x3030_3030_3030_3030;

/// The digits of an item, not yet converted.
#[derive(Clone)]
pub struct DigitWords<'c> {
    /// Least significant first, each with its count of digits.
    pub words: Vec<(IntValue<'c>, usize)>,
    pub digit: Digit,
    /// Whether the sign is minus, if there is one.
    pub negative: Option<IntValue<'c>>,
}

/// What a digit takes of a word.
#[derive(Clone, Copy, PartialEq)]
pub enum Digit {
    /// The last digit is lowest.
    Nibble,
    /// The first digit is lowest.
    Byte,
}

/// A run cut into groups from its end, as starts and lengths. Only the last, at the start of the run, may be short.
pub fn groups_of(length: usize, size: usize) -> impl Iterator<Item = (usize, usize)> {
    (1..=length).rev().step_by(size).map(move |end| (end.saturating_sub(size), end.min(size)))
}

pub struct ZonedLayout {
    /// The offset of the first digit.
    pub first: usize,
    /// The offset of the byte that holds the sign.
    pub sign: Option<usize>,
}

impl ZonedLayout {
    pub fn new(numeric: Numeric, sign: SignPosition) -> ZonedLayout {
        let at = match sign {
            SignPosition::Leading | SignPosition::LeadingSeparate => 0,
            SignPosition::Trailing => usize::from(numeric.digits) - 1,
            SignPosition::TrailingSeparate => usize::from(numeric.digits),
        };
        ZonedLayout {
            first: usize::from(numeric.signed && sign == SignPosition::LeadingSeparate),
            sign: numeric.signed.then_some(at),
        }
    }
}
