//! What is known about the size of an integer.

use ferrocob_values::decimal::POWERS_OF_TEN;
use ferrocob_values::format::{Encoding, Numeric};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    /// From the first to the second. Neither is `i128::MIN`.
    Range(i128, i128),
    /// The magnitude is below two to this power, which is above 127.
    Bits(u32),
}

impl Bound {
    pub const I32: Bound = Bound::Range(i32::MIN as i128, i32::MAX as i128);
    pub const I64: Bound = Bound::Range(i64::MIN as i128, i64::MAX as i128);
    pub const U64: Bound = Bound::Range(0, u64::MAX as i128);
    /// A length or a position in storage.
    pub const SIZE: Bound = Bound::Range(-(1 << 40), 1 << 40);
    pub const ORDER: Bound = Bound::Range(-1, 1);

    pub fn exactly(value: i128) -> Bound {
        Bound::Range(value, value)
    }

    pub fn of_bits(bits: u32) -> Bound {
        if bits > 127 { Bound::Bits(bits) } else { Bound::symmetric(((1u128 << bits) - 1) as i128) }
    }

    fn symmetric(magnitude: i128) -> Bound {
        Bound::Range(-magnitude, magnitude)
    }

    /// A machine integer of at most 8 bytes.
    pub fn of_bytes(length: usize, signed: bool) -> Bound {
        let span = 1i128 << (8 * length);
        if signed { Bound::Range(-span / 2, span / 2 - 1) } else { Bound::Range(0, span - 1) }
    }

    /// What a load can give. Junk counts: a binary item may exceed its PICTURE, and a nibble may be 15.
    pub fn of_item(numeric: Numeric, length: usize) -> Bound {
        if let Encoding::Binary { .. } = numeric.encoding {
            return Bound::of_bytes(length, numeric.signed);
        }
        let greatest = (POWERS_OF_TEN[usize::from(numeric.digits)] - 1) / 9 * 15;
        Bound::Range(if numeric.signed { -greatest } else { 0 }, greatest)
    }

    pub fn range(self) -> Option<(i128, i128)> {
        match self {
            Bound::Range(least, greatest) => Some((least, greatest)),
            Bound::Bits(_) => None,
        }
    }

    pub fn constant(self) -> Option<i128> {
        self.range().filter(|(least, greatest)| least == greatest).map(|(least, _)| least)
    }

    /// The greatest magnitude.
    pub fn magnitude(self) -> Option<i128> {
        self.range().map(|(least, greatest)| greatest.max(-least))
    }

    /// The bits of the greatest magnitude.
    pub fn bits(self) -> u32 {
        match self {
            Bound::Range(least, greatest) => 128 - greatest.max(-least).leading_zeros(),
            Bound::Bits(bits) => bits,
        }
    }

    /// The bits of the machine integer that holds it: a multiple of 64.
    pub fn width(self) -> u32 {
        if self.is_within(Bound::I64) { 64 } else { (self.bits() + 1).next_multiple_of(64) }
    }

    pub fn is_within(self, other: Bound) -> bool {
        match (self, other) {
            (Bound::Range(least, greatest), Bound::Range(low, high)) => low <= least && greatest <= high,
            (_, Bound::Bits(bits)) => self.bits() <= bits,
            (Bound::Bits(_), Bound::Range(..)) => false,
        }
    }

    pub fn may_be_negative(self) -> bool {
        self.range().is_none_or(|(least, _)| least < 0)
    }

    pub fn may_be_zero(self) -> bool {
        Bound::exactly(0).is_within(self)
    }

    pub fn union(self, other: Bound) -> Bound {
        let bits = self.bits().max(other.bits());
        self.combine(other, bits, |(low, high), (other_low, other_high)| {
            Some((low.min(other_low), high.max(other_high)))
        })
    }

    /// What lies in both. If nothing does, the code that has the value cannot be reached.
    pub fn intersection(self, other: Bound) -> Bound {
        match (self, other) {
            (Bound::Range(low, high), Bound::Range(other_low, other_high))
                if low.max(other_low) <= high.min(other_high) =>
            {
                Bound::Range(low.max(other_low), high.min(other_high))
            }
            _ if self.bits() < other.bits() && other.range().is_none() => self,
            _ => other,
        }
    }

    pub fn sum(self, other: Bound) -> Bound {
        let bits = self.bits().max(other.bits()) + 1;
        self.combine(other, bits, |(low, high), (other_low, other_high)| {
            low.checked_add(other_low).zip(high.checked_add(other_high))
        })
    }

    pub fn negated(self) -> Bound {
        self.range().map_or(self, |(least, greatest)| Bound::Range(-greatest, -least))
    }

    pub fn absolute(self) -> Bound {
        self.range().map_or(self, |(least, greatest)| Bound::Range(least.max(-greatest).max(0), greatest.max(-least)))
    }

    pub fn product(self, other: Bound) -> Bound {
        self.combine(other, self.bits() + other.bits(), |(low, high), (other_low, other_high)| {
            let corners = [
                low.checked_mul(other_low)?,
                low.checked_mul(other_high)?,
                high.checked_mul(other_low)?,
                high.checked_mul(other_high)?,
            ];
            corners.into_iter().min().zip(corners.into_iter().max())
        })
    }

    /// For a divisor that is not zero.
    pub fn quotient(self, divisor: Bound) -> Bound {
        let (smallest, largest) =
            divisor.absolute().range().map_or((1, i128::MAX), |(low, high)| (low.max(1), high.max(1)));
        let by_magnitude = match self {
            Bound::Range(low, high) => {
                Bound::Range((low / smallest).min(low / largest), (high / smallest).max(high / largest))
            }
            Bound::Bits(bits) => Bound::of_bits(bits - smallest.ilog2()),
        };
        if divisor.may_be_negative() { by_magnitude.union(by_magnitude.negated()) } else { by_magnitude }
    }

    /// For a divisor that is not zero. The remainder has the sign of the dividend.
    pub fn remainder(self, divisor: Bound) -> Bound {
        let below_divisor = divisor.magnitude().map_or(divisor, |magnitude| Bound::symmetric((magnitude - 1).max(0)));
        self.union(Bound::exactly(0)).intersection(below_divisor)
    }

    fn combine(
        self,
        other: Bound,
        bits: u32,
        exact: impl Fn((i128, i128), (i128, i128)) -> Option<(i128, i128)>,
    ) -> Bound {
        match self.range().zip(other.range()).and_then(|(one, other)| exact(one, other)) {
            Some((least, greatest)) if least > i128::MIN => Bound::Range(least, greatest),
            _ => Bound::of_bits(bits),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_result_lies_in_its_bound() {
        let ranges = || (-4..=4).flat_map(|least| (least..=4).map(move |greatest| (least, greatest)));
        for ((low, high), (other_low, other_high)) in ranges().flat_map(|one| ranges().map(move |other| (one, other))) {
            let left = Bound::Range(low, high);
            let right = Bound::Range(other_low, other_high);
            for (one, other) in (low..=high).flat_map(|one| (other_low..=other_high).map(move |other| (one, other))) {
                assert!(Bound::exactly(one + other).is_within(left.sum(right)));
                assert!(Bound::exactly(one * other).is_within(left.product(right)));
                assert!(Bound::exactly(one.abs()).is_within(left.absolute()));
                assert!(other == 0 || Bound::exactly(one / other).is_within(left.quotient(right)));
                assert!(other == 0 || Bound::exactly(one % other).is_within(left.remainder(right)));
            }
        }
    }
}
