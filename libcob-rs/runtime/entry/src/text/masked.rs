//! The steps on text for processors that load and store under a mask of bytes.
//!
//! Lengths in real data vary from record to record. With masks, no branch depends on a length of up to 32.

use std::arch::x86_64::*;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub const WIDTH: usize = 32;

static IS_USABLE: AtomicBool = AtomicBool::new(false);

pub fn detect() {
    let has_masks = is_x86_feature_detected!("avx512vbmi2") && is_x86_feature_detected!("avx512vl");
    IS_USABLE.store(has_masks && is_x86_feature_detected!("bmi2"), Relaxed);
}

/// Whether the functions below may be called.
#[inline(always)]
pub fn is_usable() -> bool {
    IS_USABLE.load(Relaxed)
}

macro_rules! with_masks {
    ($($function:item)*) => {$(
        #[target_feature(enable = "avx512vbmi2,avx512vl,bmi1,bmi2,lzcnt,popcnt")]
        #[inline]
        $function
    )*};
}

with_masks! {
    /// The mask of so many bytes, or of all.
    fn first(count: usize) -> u32 {
        _bzhi_u32(u32::MAX, count.min(WIDTH) as u32)
    }

    fn splat(byte: u8) -> __m256i {
        _mm256_set1_epi8(byte as i8)
    }

    /// The start of a text, with zeros after its end.
    fn load(text: &[u8]) -> __m256i {
        // SAFETY: the mask covers only bytes of the text.
        unsafe { _mm256_maskz_loadu_epi8(first(text.len()), text.as_ptr().cast()) }
    }

    fn equal(lanes: __m256i, byte: u8) -> u32 {
        _mm256_cmpeq_epi8_mask(lanes, splat(byte))
    }

    fn within(lanes: __m256i, least: u8, greatest: u8) -> u32 {
        _mm256_cmple_epu8_mask(_mm256_sub_epi8(lanes, splat(least)), splat(greatest - least))
    }

    fn until_marked(text: &[u8], marks: impl Fn(__m256i) -> u32) -> usize {
        let mut rest = text;
        loop {
            let found = marks(load(rest)) | !first(rest.len());
            if found != 0 {
                return text.len() - rest.len() + found.trailing_zeros() as usize;
            }
            rest = &rest[WIDTH..];
        }
    }

    pub fn until(text: &[u8], byte: u8) -> usize {
        until_marked(text, |lanes| equal(lanes, byte))
    }

    pub fn leading(text: &[u8], byte: u8) -> usize {
        until_marked(text, |lanes| !equal(lanes, byte))
    }

    pub fn trailing(text: &[u8], byte: u8) -> usize {
        let mut end = text.len();
        loop {
            let start = end.saturating_sub(WIDTH);
            let others = !equal(load(&text[start..end]), byte) & first(end - start);
            if others != 0 || start == 0 {
                return text.len() - start - (WIDTH - others.leading_zeros() as usize);
            }
            end = start;
        }
    }

    pub fn count(mut text: &[u8], byte: u8) -> usize {
        let mut count = 0;
        loop {
            count += (equal(load(text), byte) & first(text.len())).count_ones() as usize;
            let Some(rest @ [_, ..]) = text.get(WIDTH..) else { return count };
            text = rest;
        }
    }

    /// The number of bytes before a delimiter that has from one to [`WIDTH`] bytes, or all of them.
    pub fn delimited(text: &[u8], delimiter: &[u8]) -> usize {
let last = delimiter.len() - 1;
let wanted = load(delimiter);
        let mut start = 0;
        while let Some(tails @ [_, ..]) = text.get(start + last..) {
            let heads = equal(load(&text[start..]), delimiter[0]);
            let mut candidates = heads & equal(load(tails), delimiter[last]) & first(tails.len());
            while candidates != 0 {
                let at = start + candidates.trailing_zeros() as usize;
                if last < 2 || _mm256_cmpneq_epi8_mask(load(&text[at..=at + last]), wanted) == 0 {
                    return at;
                }
                candidates &= candidates - 1;
            }
            start += WIDTH;
        }
        text.len()
    }

    /// # Safety
    /// The source has `count` bytes and the target `length`, which is from `count` to twice [`WIDTH`].
    pub unsafe fn move_padded(source: *const u8, count: usize, target: *mut u8, length: usize) {
        unsafe {
            let head = _mm256_mask_loadu_epi8(splat(b' '), first(count), source.cast());
            if length > WIDTH {
                let rest = first(count.saturating_sub(WIDTH));
                let tail = _mm256_mask_loadu_epi8(splat(b' '), rest, source.wrapping_add(WIDTH).cast());
                _mm256_mask_storeu_epi8(target.add(WIDTH).cast(), first(length - WIDTH), tail);
            }
            _mm256_mask_storeu_epi8(target.cast(), first(length), head);
        }
    }

    /// # Safety
    /// Both runs have `length` bytes, and are the same or apart.
    pub unsafe fn shift_range(source: *const u8, target: *mut u8, length: usize, least: u8, greatest: u8, step: u8) {
        let mut done = 0;
        while done < length {
            let mask = first(length - done);
            let lanes = unsafe { _mm256_maskz_loadu_epi8(mask, source.add(done).cast()) };
            let changed = _mm256_mask_add_epi8(lanes, within(lanes, least, greatest), lanes, splat(step));
            unsafe { _mm256_mask_storeu_epi8(target.add(done).cast(), mask, changed) };
            done += WIDTH;
        }
    }

    /// As [`ferrocob_values::intrinsic::numval::millionths`] where that is `Some`, for at most [`WIDTH`] bytes. It may
    /// give up on more.
    pub fn millionths(text: &[u8], decimal_point: u8) -> Option<i64> {
        let lanes = load(text);
let digits = within(lanes, b'0', b'9');
let points = equal(lanes, decimal_point);
let count = digits.count_ones();
let places = (digits & !_blsmsk_u32(points)).count_ones();
        if within(lanes, b'A', u8::MAX) != 0 || count > 16 || count - places > 12 {
            return None;
        }
        let gathered = _mm256_castsi256_si128(_mm256_maskz_compress_epi8(digits, _mm256_sub_epi8(lanes, splat(b'0'))));
        let aligned = _mm_maskz_expand_epi8((0xFFFF_0000u32 >> count) as u16, gathered);
        let pairs = _mm_maddubs_epi16(aligned, _mm_set1_epi16(1 << 8 | 10));
        let fours = _mm_madd_epi16(pairs, _mm_set1_epi32(1 << 16 | 100));
        let eights = _mm_cvtsi128_si64(_mm_madd_epi16(_mm_packus_epi32(fours, fours), _mm_set1_epi32(1 << 16 | 10_000)));
        let coefficient = (eights & 0xFFFF_FFFF) * 100_000_000 + (eights >> 32);
        let magnitude = coefficient * [1_000_000, 100_000, 10_000, 1000, 100, 10, 1].get(places as usize)?;
        Some(std::hint::select_unpredictable(equal(lanes, b'-') == 0, magnitude, -magnitude))
    }
}
