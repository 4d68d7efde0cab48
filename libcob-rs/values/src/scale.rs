//! Where the decimal point of a number lies.

use std::cmp::Ordering;
use std::ops::{Add, Sub};

/// The decimal places of a number, whose value is `coefficient / 10^scale`. It is negative if zeros are implied before
/// the point. The format of an item, whose PICTURE limits it, keeps one in 16 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Scale(pub i32);

impl Scale {
    /// That of an integer.
    pub const ZERO: Scale = Scale(0);

    pub const fn places(self) -> i32 {
        self.0
    }

    /// The power of ten by which a coefficient changes from one scale to the other.
    pub const fn distance(self, other: Scale) -> u32 {
        self.0.abs_diff(other.0)
    }

    pub const fn of_product(self, other: Scale) -> Scale {
        Scale(self.0.saturating_add(other.0))
    }

    pub const fn of_power(self, exponent: u32) -> Scale {
        Scale(self.0.saturating_mul(exponent as i32))
    }
}

impl From<i16> for Scale {
    fn from(places: i16) -> Scale {
        Scale(places.into())
    }
}

/// So many more places.
impl Add<i32> for Scale {
    type Output = Scale;

    fn add(self, places: i32) -> Scale {
        Scale(self.0 + places)
    }
}

/// So many fewer places.
impl Sub<i32> for Scale {
    type Output = Scale;

    fn sub(self, places: i32) -> Scale {
        Scale(self.0 - places)
    }
}

impl PartialEq<i32> for Scale {
    fn eq(&self, places: &i32) -> bool {
        self.0 == *places
    }
}

impl PartialOrd<i32> for Scale {
    fn partial_cmp(&self, places: &i32) -> Option<Ordering> {
        self.0.partial_cmp(places)
    }
}
