//! ROUNDED and its modes, which arithmetic, report items and the OPTIONS paragraph share.

use crate::ast::{Rounding, RoundingMode};
use crate::parser::{one_of, rule};

rule! {
    pub(crate) fn rounding_mode() -> RoundingMode {
        one_of(&[
            ("AWAY-FROM-ZERO", RoundingMode::AwayFromZero),
            ("NEAREST-AWAY-FROM-ZERO", RoundingMode::NearestAwayFromZero),
            ("NEAREST-EVEN", RoundingMode::NearestEven),
            ("NEAREST-TOWARD-ZERO", RoundingMode::NearestTowardZero),
            ("PROHIBITED", RoundingMode::Prohibited),
            ("TOWARD-GREATER", RoundingMode::TowardGreater),
            ("TOWARD-LESSER", RoundingMode::TowardLesser),
            ("TRUNCATION", RoundingMode::Truncation),
        ])
    }

    pub(crate) fn rounding() -> Rounding {
        ("ROUNDED" >> ("MODE IS?" >> rounding_mode()).opt()).map(Rounding)
    }
}
