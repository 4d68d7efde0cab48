//! Unsigned integers of several 64-bit words, least significant first. A `Vec` of them has no leading zeros.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::OnceLock;

use crate::decimal;

pub fn power_of_ten(exponent: u32) -> Cow<'static, [u64]> {
    static KEPT: [OnceLock<Vec<u64>>; 1024] = [const { OnceLock::new() }; 1024];
    let compute = || decimal::power_of_ten(exponent).to_u64_digits().1;
    KEPT.get(exponent as usize).map_or_else(|| compute().into(), |kept| kept.get_or_init(compute).into())
}

#[inline]
pub fn significant(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

#[inline]
pub fn trim(limbs: &mut Vec<u64>) {
    limbs.truncate(significant(limbs).len());
}

/// In two's complement.
#[inline]
pub fn negate(limbs: &mut [u64]) {
    let mut borrow = false;
    limbs.iter_mut().for_each(|limb| (*limb, borrow) = 0u64.borrowing_sub(*limb, borrow));
}

pub fn compare(left: &[u64], right: &[u64]) -> Ordering {
    left.len().cmp(&right.len()).then_with(|| left.iter().rev().cmp(right.iter().rev()))
}

pub fn add(sum: &mut Vec<u64>, term: &[u64]) {
    sum.resize(sum.len().max(term.len()), 0);
    let mut carry = false;
    for (at, limb) in sum.iter_mut().enumerate() {
        (*limb, carry) = limb.carrying_add(term.get(at).copied().unwrap_or(0), carry);
    }
    sum.extend(carry.then_some(1));
}

/// `term` is no greater.
pub fn subtract(difference: &mut Vec<u64>, term: &[u64]) {
    let mut borrow = false;
    for (at, limb) in difference.iter_mut().enumerate() {
        (*limb, borrow) = limb.borrowing_sub(term.get(at).copied().unwrap_or(0), borrow);
    }
    trim(difference);
}

/// By a factor that is not zero.
#[inline]
pub fn scale_by(limbs: &mut Vec<u64>, factor: u64) {
    let mut carry = 0;
    limbs.iter_mut().for_each(|limb| (*limb, carry) = limb.carrying_mul(factor, carry));
    if carry != 0 {
        limbs.push(carry);
    }
}

pub fn multiply(left: &[u64], right: &[u64], product: &mut Vec<u64>) {
    let (short, long) = if left.len() < right.len() { (left, right) } else { (right, left) };
    product.clear();
    let Some((&first, rest)) = short.split_first() else { return };
    let mut carry = 0;
    product.extend(long.iter().map(|&limb| {
        let low;
        (low, carry) = limb.carrying_mul(first, carry);
        low
    }));
    product.push(carry);
    for (place, &factor) in rest.iter().enumerate() {
        let mut carry = 0;
        for (sum, &limb) in product[place + 1..].iter_mut().zip(long) {
            (*sum, carry) = limb.carrying_mul_add(factor, carry, *sum);
        }
        product.push(carry);
    }
    trim(product);
}

/// Leaves the remainder in the dividend. The divisor is not zero.
pub fn divide(dividend: &mut Vec<u64>, divisor: &[u64], quotient: &mut Vec<u64>) {
    quotient.clear();
    (divisor.len()..=dividend.len()).for_each(|_| quotient.push(0));
    long_division(dividend, divisor, quotient);
    trim(dividend);
    trim(quotient);
}

/// Knuth's algorithm D, which leaves the remainder in the dividend. The divisor has no leading zeros, and the quotient
/// has room for a word at each place where the divisor fits under the dividend.
#[inline]
pub fn long_division(remainder: &mut [u64], divisor: &[u64], quotient: &mut [u64]) {
    let length = remainder.len();
    let size = divisor.len();
    if size == 0 || length < size {
        return;
    }
    if let [only] = *divisor {
        let mut rest = 0;
        for (limb, digit) in remainder.iter_mut().zip(quotient).rev() {
            (*digit, rest) = divide_words(rest, std::mem::take(limb), only);
        }
        remainder[0] = rest;
        return;
    }
    if let [low, high] = *divisor {
        return divide_by_two_words(remainder, u128::from(high) << 64 | u128::from(low), quotient);
    }
    // The estimates come from the operands as they would be if shifted until the divisor's top bit is set.
    let shift = divisor[size - 1].leading_zeros();
    let shifted = |limbs: &[u64], index: usize| {
        let limb = |index: usize| u128::from(limbs.get(index).copied().unwrap_or(0));
        ((limb(index) << 64 | limb(index - 1)) << (shift & 63) >> 64) as u64
    };
    let top = shifted(divisor, size - 1);
    for place in (0..=length - size).rev() {
        let high = shifted(remainder, place + size);
        let low = shifted(remainder, place + size - 1);
        let mut digit = if high >= top { u64::MAX } else { divide_words(high, low, top).0 };
        if digit == 0 {
            quotient[place] = 0;
            continue;
        }
        let mut carry = 0;
        for (limb, &factor) in remainder[place..].iter_mut().zip(divisor) {
            let (low, high) = digit.carrying_mul(factor, carry);
            let borrow;
            (*limb, borrow) = limb.overflowing_sub(low);
            carry = high + u64::from(borrow);
        }
        let (mut above, mut is_negative) = remainder.get(place + size).copied().unwrap_or(0).overflowing_sub(carry);
        // The estimate is at most two too large.
        while is_negative {
            let mut carry = false;
            for (limb, &term) in remainder[place..].iter_mut().zip(divisor) {
                (*limb, carry) = limb.carrying_add(term, carry);
            }
            (above, carry) = above.overflowing_add(carry.into());
            digit -= 1;
            is_negative = !carry;
        }
        if let Some(limb) = remainder.get_mut(place + size) {
            *limb = above;
        }
        quotient[place] = digit;
    }
}

/// The everyday wide division, with the running remainder in registers.
#[inline(always)]
fn divide_by_two_words(dividend: &mut [u64], divisor: u128, quotient: &mut [u64]) {
    let shift = divisor.leading_zeros() % 64;
    let top = (divisor << shift >> 64) as u64;
    let [lower @ .., first] = dividend else { return };
    let mut rest = u128::from(std::mem::take(first));
    for (limb, place) in lower.iter_mut().zip(quotient).rev() {
        let low = std::mem::take(limb);
        let head = rest << shift | u128::from(low >> 1 >> (63 - shift));
        let mut digit = match (head >> 64) as u64 {
            high if high < top => divide_words(high, head as u64, top).0,
            _ => u64::MAX,
        };
        let (taken, taken_above) = divisor.carrying_mul(digit.into(), 0);
        let (difference, borrow) = (rest << 64 | u128::from(low)).overflowing_sub(taken);
        let mut above = (rest >> 64) as i128 - taken_above as i128 - i128::from(borrow);
        rest = difference;
        while above < 0 {
            let carry;
            (rest, carry) = rest.overflowing_add(divisor);
            above += i128::from(carry);
            digit -= 1;
        }
        *place = digit;
    }
    dividend[..2].copy_from_slice(&[rest as u64, (rest >> 64) as u64]);
}

/// The quotient and remainder of two words by one. `high` is less than the divisor, so the quotient is one word.
#[inline(always)]
fn divide_words(high: u64, low: u64, divisor: u64) -> (u64, u64) {
    assert!(high < divisor);
    let (quotient, remainder);
    // SAFETY: the instruction traps only if the quotient does not fit, which the assertion rules out.
    unsafe {
        std::arch::asm!(
            "div {}", in(reg) divisor, inout("rax") low => quotient, inout("rdx") high => remainder,
            options(pure, nomem, nostack)
        );
    }
    (quotient, remainder)
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;

    #[test]
    fn division_agrees_with_big_integers() {
        let words = [0, 1, 2, u64::MAX, u64::MAX - 1, 1 << 63, (1 << 63) - 1, 0x1234_5678_9abc_def1];
        let numbers: Vec<[u64; 3]> = (0..512).map(|n| [words[n % 8], words[n / 8 % 8], words[n / 64]]).collect();
        let value = |limbs: &[u64]| limbs.iter().rev().fold(BigUint::ZERO, |sum, &limb| (sum << 64) + limb);
        for dividend in &numbers {
            for divisor in numbers.iter().skip(1).step_by(3) {
                let mut quotient = Vec::new();
                let mut remainder = significant(dividend).to_vec();
                divide(&mut remainder, significant(divisor), &mut quotient);
                let dividend = value(dividend);
                let divisor = value(divisor);
                assert_eq!((value(&quotient), value(&remainder)), (&dividend / &divisor, &dividend % &divisor));
            }
        }
    }
}
