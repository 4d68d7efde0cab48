//! Numeric items: how they are declared, what they can hold, and their bytes.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use proptest::prelude::*;
use proptest::sample::select;

use crate::edited::{self, Edited};

#[derive(Clone, Debug)]
pub struct Item {
    pub digits: u32,
    /// Below zero or above `digits` when the picture has `P`.
    pub scale: i32,
    pub is_signed: bool,
    pub usage: Usage,
}

#[derive(Clone, Debug)]
pub enum Usage {
    Zoned {
        is_leading: bool,
        is_separate: bool,
    },
    Packed,
    Comp6,
    Binary,
    Comp5,
    CompX,
    /// BINARY-CHAR and the rest, which take no picture.
    Sized(&'static str),
    Edited(Edited),
}

/// Which of the compiler's integer widths a program mostly needs.
#[derive(Clone, Copy, Debug)]
pub enum Sizes {
    Small,
    Mixed,
    Wide,
}

impl Sizes {
    pub fn digits(self) -> BoxedStrategy<u32> {
        match self {
            Sizes::Small => (1..=7u32).boxed(),
            Sizes::Mixed => prop_oneof![5 => 1..=9u32, 4 => 10..=18u32, 1 => 19..=38u32].boxed(),
            Sizes::Wide => prop_oneof![1 => 1..=16u32, 2 => 17..=20u32, 3 => 21..=38u32].boxed(),
        }
    }
}

pub fn numbers(sizes: Sizes) -> impl Strategy<Value = Item> {
    let sized = &[("BINARY-CHAR", 2), ("BINARY-SHORT", 4), ("BINARY-LONG", 9), ("BINARY-DOUBLE", 18)];
    let usage = prop_oneof![
        3 => Just(Usage::Zoned { is_leading: false, is_separate: false }),
        2 => any::<(bool, bool)>().prop_map(|(is_leading, is_separate)| Usage::Zoned { is_leading, is_separate }),
        4 => Just(Usage::Packed),
        3 => Just(Usage::Binary),
        4 => select(vec![Usage::Comp6, Usage::Comp5, Usage::CompX, Usage::Sized("")]),
    ];
    let scale = prop_oneof![4 => Just(0), 8 => 1..=4, 2 => 5..=20, 1 => -3..0];
    let has_leading_p = prop::bool::weighted(0.2);
    (usage, sizes.digits(), scale, has_leading_p, prop::bool::weighted(0.7), select(&sized[..])).prop_map(
        |(usage, digits, scale, has_leading_p, is_signed, (name, sized_digits))| {
            let digits =
                if matches!(usage, Usage::Binary | Usage::Comp5 | Usage::CompX) { digits.min(18) } else { digits };
            let scale: i32 = scale.min(digits as i32 + if has_leading_p { 3 } else { 0 }).clamp(digits as i32 - 38, 38);
            match usage {
                Usage::Sized(_) => Item { digits: sized_digits, scale: 0, is_signed, usage: Usage::Sized(name) },
                Usage::CompX => Item { digits, scale: 0, is_signed: false, usage },
                Usage::Comp6 => Item { digits, scale, is_signed: false, usage },
                Usage::Comp5 => Item { digits, scale: scale.clamp(0, digits as i32), is_signed, usage },
                _ => Item { digits, scale, is_signed, usage },
            }
        },
    )
}

pub fn edited_numbers(sizes: Sizes) -> impl Strategy<Value = Item> {
    sizes.digits().prop_flat_map(|digits| edited::pictures(digits.min(30) as usize)).prop_map(|edited| Item {
        digits: edited.digits(),
        scale: edited.scale(),
        is_signed: edited.is_signed(),
        usage: Usage::Edited(edited),
    })
}

impl Item {
    pub fn clauses(&self) -> String {
        let usage = match &self.usage {
            Usage::Sized(name) => return format!("{name} {}", if self.is_signed { "SIGNED" } else { "UNSIGNED" }),
            Usage::Edited(edited) if edited.blank_when_zero => return format!("PIC {} BLANK ZERO", edited.picture()),
            Usage::Edited(edited) => return format!("PIC {} DISPLAY", edited.picture()),
            Usage::Zoned { is_leading, is_separate } if self.is_signed => &format!(
                "SIGN {}{}",
                if *is_leading { "LEADING" } else { "TRAILING" },
                if *is_separate { " SEPARATE" } else { "" }
            ),
            Usage::Zoned { .. } => "DISPLAY",
            Usage::Packed => "COMP-3",
            Usage::Comp6 => "COMP-6",
            Usage::Binary => "COMP",
            Usage::Comp5 => "COMP-5",
            Usage::CompX => "COMP-X",
        };
        let run = |symbol, count: i32| if count > 0 { format!("{symbol}({count})") } else { String::new() };
        let (digits, scale) = (self.digits as i32, self.scale);
        let (whole, fraction) = (run('9', digits - scale.max(0)), run('9', scale.min(digits)));
        let (sign, point) = (if self.is_signed { "S" } else { "" }, if scale > 0 { "V" } else { "" });
        format!("PIC {sign}{whole}{}{point}{}{fraction} {usage}", run('P', -scale), run('P', scale - digits))
    }

    /// Whether it holds whatever fits in its bytes, and not only what fits its picture.
    pub fn is_limited_by_storage(&self) -> bool {
        matches!(self.usage, Usage::Comp5 | Usage::CompX | Usage::Sized(_))
    }

    /// A zoned item that holds every value of this one.
    pub fn shadow(&self) -> Item {
        let digits = if self.is_limited_by_storage() { 20 } else { self.digits };
        Item { digits, scale: self.scale, is_signed: true, usage: Usage::Zoned { is_leading: true, is_separate: true } }
    }

    pub fn holds(&self, integer: &BigInt) -> bool {
        if !self.is_limited_by_storage() {
            return integer.abs() < BigInt::from(10).pow(self.digits);
        }
        let limit = BigInt::from(1) << (8 * self.binary_length() - usize::from(self.is_signed));
        (-&limit..limit).contains(integer)
    }

    fn binary_length(&self) -> usize {
        let needed = (BigInt::from(10).pow(self.digits) - 1u8).bits().div_ceil(8) as usize;
        match (&self.usage, self.digits) {
            (Usage::CompX, _) => needed,
            (_, 1..=2) => 1,
            (_, 3..=4) => 2,
            (_, 5..=9) => 4,
            _ => 8,
        }
    }

    /// The sign is apart from the integer because a zero can have either.
    pub fn bytes(&self, integer: &BigInt, is_negative: bool) -> Vec<u8> {
        let text = format!("{:01$}", integer.abs(), self.digits as usize);
        let mut bytes = text.clone().into_bytes();
        match &self.usage {
            Usage::Edited(edited) => return edited.show(&text, integer.is_negative()).into_bytes(),
            Usage::Zoned { .. } if !self.is_signed => {}
            Usage::Zoned { is_leading, is_separate: true } => {
                bytes.insert(if *is_leading { 0 } else { text.len() }, if is_negative { b'-' } else { b'+' });
            }
            Usage::Zoned { is_leading, .. } => {
                bytes[if *is_leading { 0 } else { text.len() - 1 }] += if is_negative { 0x40 } else { 0 };
            }
            Usage::Packed | Usage::Comp6 => {
                if matches!(self.usage, Usage::Packed) {
                    bytes.push(if self.is_signed { 0x0C + u8::from(is_negative) } else { 0x0F });
                }
                let pack = |nibbles: &[u8]| nibbles.iter().fold(0, |byte, nibble| byte << 4 | nibble & 15);
                bytes = bytes.rchunks(2).rev().map(pack).collect();
            }
            Usage::Binary | Usage::CompX | Usage::Comp5 | Usage::Sized(_) => {
                bytes = integer.to_i128().unwrap().to_le_bytes()[..self.binary_length()].to_vec();
                if matches!(self.usage, Usage::Binary | Usage::CompX) || cfg!(target_endian = "big") {
                    bytes.reverse();
                }
            }
        }
        bytes
    }
}

/// A number that takes its size from where it is used. Many lie at the edges: nines, powers of ten, and ties.
#[derive(Clone, Debug)]
pub struct Digits {
    pattern: String,
    /// The percentage of the available digits that are leading zeros.
    unused: u32,
    is_negative: bool,
}

pub fn digit_patterns() -> impl Strategy<Value = Digits> {
    let edge = select(&["9", "9", "10000000000000000000", "5", "50", "25", "49", "0"][..]).prop_map(String::from);
    let pattern = prop_oneof![3 => "[1-9][0-9]{37}", 1 => "[059]{38}", 2 => edge];
    (pattern, prop_oneof![Just(0), 0..100u32], prop::bool::weighted(0.35))
        .prop_map(|(pattern, unused, is_negative)| Digits { pattern, unused, is_negative })
}

impl Digits {
    pub fn literal(&self, digits: u32, scale: i32, is_signed: bool) -> Literal {
        let text: String = self.pattern.chars().cycle().take((digits - digits * self.unused / 100) as usize).collect();
        let magnitude: BigInt = text.parse().unwrap();
        Literal { integer: if self.is_negative && is_signed { -magnitude } else { magnitude }, scale }
    }

    pub fn for_item(&self, item: &Item) -> Literal {
        self.literal(item.digits, item.scale, item.is_signed)
    }
}

#[derive(Clone, Debug)]
pub struct Literal {
    pub integer: BigInt,
    pub scale: i32,
}

impl std::fmt::Display for Literal {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let places = self.scale.unsigned_abs() as usize;
        if self.scale <= 0 {
            return write!(f, "{}", &self.integer * BigInt::from(10).pow(places as u32));
        }
        let digits = format!("{:0places$}", self.integer.abs());
        let (whole, fraction) = digits.split_at(digits.len() - places);
        write!(f, "{}{whole}.{fraction}", if self.integer.is_negative() { "-" } else { "" })
    }
}
