//! What the CONFIGURATION SECTION decides for the rest of a program.

use std::rc::Rc;

use ferrocob_syntax::ast::{QualifiedName, RoundingMode, Sign};
use ferrocob_values::Rounding;
use ferrocob_values::compare::Collation;
use ferrocob_values::format::Symbols;

/// What the section says beyond the names that it defines. Contained programs inherit it.
#[derive(Clone, Default)]
pub struct Configuration {
    pub debugging_mode: bool,
    pub sequence: Option<Rc<Alphabet>>,
    pub symbols: Symbols,
    /// The PICTURE symbol for the currency sign, if it is not `$`.
    pub currency_symbol: Option<u8>,
    pub sign: Option<Sign>,
    /// What plain ROUNDED means.
    pub rounding: Option<Rounding>,
    pub all_intrinsics: bool,
    pub intrinsics: Vec<Box<str>>,
    pub console_is_crt: bool,
    pub cursor: Option<QualifiedName>,
    pub crt_status: Option<QualifiedName>,
}

#[derive(Debug)]
pub struct Alphabet {
    /// The position of each character.
    pub weights: Collation,
    /// LOW-VALUE and HIGH-VALUE where this is the program's collating sequence.
    pub lowest: u8,
    pub highest: u8,
}

impl Alphabet {
    pub fn native() -> Alphabet {
        Alphabet { weights: std::array::from_fn(|byte| byte as u8), lowest: 0, highest: u8::MAX }
    }

    /// `None` for the native order.
    pub fn collation(&self) -> Option<Rc<Collation>> {
        (self.weights != Alphabet::native().weights).then(|| Rc::new(self.weights))
    }

    /// The character at each position.
    pub fn characters(&self) -> [u8; 256] {
        let mut characters = [0; 256];
        (0..=u8::MAX).rev().for_each(|byte| characters[usize::from(self.weights[usize::from(byte)])] = byte);
        characters
    }
}

pub fn rounding_mode(mode: RoundingMode) -> Rounding {
    match mode {
        RoundingMode::AwayFromZero => Rounding::AwayFromZero,
        RoundingMode::NearestAwayFromZero => Rounding::NearestAwayFromZero,
        RoundingMode::NearestEven => Rounding::NearestEven,
        RoundingMode::NearestTowardZero => Rounding::NearestTowardZero,
        RoundingMode::Prohibited => Rounding::Prohibited,
        RoundingMode::TowardGreater => Rounding::TowardGreater,
        RoundingMode::TowardLesser => Rounding::TowardLesser,
        RoundingMode::Truncation => Rounding::Truncation,
    }
}
