//! Integers of several 64-bit words, least significant first, as generated code has them.

use num_bigint::BigInt;

use crate::Decimal;

/// A two's complement integer divided by `10^scale`.
pub fn to_decimal(limbs: &[u64], scale: i32) -> Decimal {
    match *limbs {
        [only] => Decimal::new((only as i64).into(), scale),
        [low, high] => Decimal::new(i128::from(high as i64) << 64 | i128::from(low), scale),
        _ => {
            let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
            Decimal::from_big(BigInt::from_signed_bytes_le(&bytes), scale)
        }
    }
}

/// Writes the low words of a decimal's coefficient in two's complement.
pub fn from_decimal(value: &Decimal, limbs: &mut [u64]) {
    if let Some(small) = value.small_coefficient() {
        return limbs.iter_mut().enumerate().for_each(|(index, limb)| *limb = (small >> (64 * index).min(127)) as u64);
    }
    let mut bytes = value.coefficient().to_signed_bytes_le();
    bytes.resize(8 * limbs.len(), if value.is_negative() { 0xff } else { 0 });
    limbs.iter_mut().zip(bytes.as_chunks().0).for_each(|(limb, &word)| *limb = u64::from_le_bytes(word));
}

/// Unsigned long division, without allocation (Knuth's algorithm D). All four have the same length, and the divisor is
/// not zero.
pub fn divide(dividend: &[u64], divisor: &[u64], quotient: &mut [u64], remainder: &mut [u64]) {
    let significant = |limbs: &[u64]| limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
    let (length, size) = (significant(dividend), significant(divisor));
    quotient.fill(0);
    remainder.copy_from_slice(dividend);
    if size == 0 || length < size {
        return;
    }
    // The estimates come from the operands as they would be if shifted until the divisor's top bit is set.
    let shift = divisor[size - 1].leading_zeros();
    let shifted = |limbs: &[u64], index: usize| {
        let limb = |index: usize| u128::from(limbs.get(index).copied().unwrap_or(0));
        ((limb(index) << 64 | limb(index.wrapping_sub(1))) << shift >> 64) as u64
    };
    let top = shifted(divisor, size - 1);
    for place in (0..=length - size).rev() {
        let (high, low) = (shifted(remainder, place + size), shifted(remainder, place + size - 1));
        let mut digit = if high >= top { u64::MAX } else { divide_words(high, low, top) };
        let mut carry = 0;
        for (limb, &factor) in remainder[place..].iter_mut().zip(&divisor[..size]) {
            let product = u128::from(digit) * u128::from(factor) + u128::from(carry);
            let borrow;
            (*limb, borrow) = limb.overflowing_sub(product as u64);
            carry = (product >> 64) as u64 + u64::from(borrow);
        }
        let (mut above, mut is_negative) = remainder.get(place + size).copied().unwrap_or(0).overflowing_sub(carry);
        // The estimate is at most two too large.
        while is_negative {
            let mut carry = false;
            for (limb, &term) in remainder[place..].iter_mut().zip(&divisor[..size]) {
                (*limb, carry) = limb.carrying_add(term, carry);
            }
            (above, carry) = above.overflowing_add(carry.into());
            (digit, is_negative) = (digit - 1, !carry);
        }
        if let Some(limb) = remainder.get_mut(place + size) {
            *limb = above;
        }
        quotient[place] = digit;
    }
}

/// `high` is less than the divisor, so the quotient is one word.
#[inline]
fn divide_words(high: u64, low: u64, divisor: u64) -> u64 {
    ((u128::from(high) << 64 | u128::from(low)) / u128::from(divisor)) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_agrees_with_big_integers() {
        let words = [0, 1, 2, u64::MAX, u64::MAX - 1, 1 << 63, (1 << 63) - 1, 0x1234_5678_9abc_def1];
        let numbers: Vec<[u64; 3]> = (0..512).map(|n| [words[n % 8], words[n / 8 % 8], words[n / 64]]).collect();
        let value = |limbs: [u64; 3]| to_decimal(&[limbs[0], limbs[1], limbs[2], 0], 0).coefficient().into_owned();
        for &dividend in &numbers {
            for &divisor in numbers.iter().skip(1).step_by(3) {
                let (mut quotient, mut remainder) = ([0; 3], [0; 3]);
                divide(&dividend, &divisor, &mut quotient, &mut remainder);
                let (dividend, divisor) = (value(dividend), value(divisor));
                assert_eq!((value(quotient), value(remainder)), (&dividend / &divisor, &dividend % &divisor));
            }
        }
    }
}
