//! Searching short texts 16 bytes at a time.
//!
//! Items are mostly a few dozen bytes long, so nothing here has a set-up, and no byte outside a text is read: the last
//! piece of a text overlaps the one before it.

pub use simd::u8x16 as Lanes;

const WIDTH: usize = 16;

#[inline(always)]
fn pair(low: u64, high: u64) -> Lanes {
    Lanes::from_array((u128::from(high) << 64 | u128::from(low)).to_le_bytes())
}

/// The first 16 bytes, with zeros after the end of a shorter text.
#[inline(always)]
pub fn first_lanes(text: &[u8]) -> Lanes {
    if let Some(&whole) = text.first_chunk() {
        return Lanes::from_array(whole);
    }
    match (text.first_chunk(), text.last_chunk()) {
        (Some(&first), Some(&last)) => {
            pair(u64::from_le_bytes(first), u64::from_le_bytes(last).unbounded_shr(8 * (WIDTH - text.len()) as u32))
        }
        _ => pair(text.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)), 0),
    }
}

/// A bit for each of the first 64 bytes for which `test` holds, and for the end of a shorter text.
#[inline(always)]
pub fn positions(text: &[u8], test: impl Fn(Lanes) -> Lanes + Copy) -> u64 {
    let end = 1u64.unbounded_shl(text.len().min(64) as u32);
    let Some(last) = text.len().checked_sub(WIDTH) else { return u64::from(marks(text, test)) | end };
    let starts = [0, 1, 2, 3].map(|piece| last.min(piece * WIDTH));
    starts.into_iter().fold(end, |all, start| all | u64::from(marks_at(text, start, test)) << start)
}

/// A text of at most 32 bytes, which is read once for several tests.
#[derive(Clone, Copy)]
pub struct Short {
    first: Lanes,
    /// It may overlap the first.
    last: Lanes,
    length: usize,
}

impl Short {
    #[inline(always)]
    pub fn new(text: &[u8]) -> Option<Short> {
        let first = first_lanes(text);
        let last = text.last_chunk().map_or(first, |&last| Lanes::from_array(last));
        (text.len() <= 2 * WIDTH).then_some(Short { first, last, length: text.len() })
    }

    /// A bit for each byte for which `test` holds.
    #[inline(always)]
    pub fn each(self, test: impl Fn(Lanes) -> Lanes) -> u64 {
        let last = u64::from(test(self.last).to_bitmask()) << self.length.saturating_sub(WIDTH);
        (u64::from(test(self.first).to_bitmask()) | last) & ((1 << self.length) - 1)
    }
}

/// The number that the chosen digits of a text make, unless it has more than 18.
#[inline(always)]
pub fn number_of(text: &[u8], mut chosen: u64) -> Option<i64> {
    let mut number = 0;
    while let Some(digit) = text.get(chosen.trailing_zeros() as usize) {
        if number >= 100_000_000_000_000_000 {
            return None;
        }
        number = number * 10 + i64::from(digit & 15);
        chosen &= chosen - 1;
    }
    Some(number)
}

/// Of the bits of `all`, those above the lowest of `first`. None if that has none.
#[inline(always)]
pub fn after_first(all: u64, first: u64) -> u64 {
    all & !(first ^ first.wrapping_sub(1))
}

/// A bit for each of at most 16 bytes, set where `test` gives ones.
#[inline(always)]
fn marks(text: &[u8], test: impl Fn(Lanes) -> Lanes) -> u32 {
    let length = text.len();
    if let (Some(&first), Some(&last)) = (text.first_chunk(), text.last_chunk()) {
        let marks = test(pair(u64::from_le_bytes(first), u64::from_le_bytes(last))).to_bitmask();
        return marks & 0xFF | marks >> 8 << (length - 8);
    }
    if let (Some(&first), Some(&last)) = (text.first_chunk(), text.last_chunk()) {
        let both = u64::from(u32::from_le_bytes(last)) << 32 | u64::from(u32::from_le_bytes(first));
        let marks = test(pair(both, 0)).to_bitmask();
        return marks & 0xF | (marks >> 4 & 0xF) << (length - 4);
    }
    let [first, .., last] = *text else {
        return text.first().map_or(0, |&only| test(Lanes::splat(only)).to_bitmask() & 1);
    };
    test(pair(u32::from_le_bytes([first, text[1], last, 0]).into(), 0)).to_bitmask() & ((1 << length) - 1)
}

#[inline(always)]
fn marks_at(text: &[u8], start: usize, test: impl Fn(Lanes) -> Lanes) -> u32 {
    text[start..].first_chunk().map_or(0, |&bytes| test(Lanes::from_array(bytes)).to_bitmask())
}

/// The number of bytes before the first for which `test` holds, or all of them.
#[inline(always)]
pub fn until(text: &[u8], test: impl Fn(Lanes) -> Lanes + Copy) -> usize {
    if text.len() < WIDTH {
        return (marks(text, test) | 1 << text.len()).trailing_zeros() as usize;
    }
    let mut start = 0;
    let last = text.len() - WIDTH;
    while start < last {
        let found = marks_at(text, start, test);
        if found != 0 {
            return start + found.trailing_zeros() as usize;
        }
        start += WIDTH;
    }
    last + (marks_at(text, last, test) | 1 << WIDTH).trailing_zeros() as usize
}

#[inline(always)]
pub fn equal_to(byte: u8) -> impl Fn(Lanes) -> Lanes + Copy {
    move |lanes| lanes.simd_eq(Lanes::splat(byte))
}

#[inline(always)]
pub fn within(least: u8, greatest: u8) -> impl Fn(Lanes) -> Lanes + Copy {
    move |lanes| lanes.max(Lanes::splat(least)).min(Lanes::splat(greatest)).simd_eq(lanes)
}

/// How many times a byte stands at the start.
#[inline(always)]
pub fn leading(text: &[u8], byte: u8) -> usize {
    until(text, |lanes| !equal_to(byte)(lanes))
}

/// How many times a byte stands at the end.
#[inline(always)]
pub fn trailing(text: &[u8], byte: u8) -> usize {
    let other = |lanes| !equal_to(byte)(lanes);
    let reach = |marks: u32| (u32::BITS - marks.leading_zeros()) as usize;
    if text.len() < WIDTH {
        return text.len() - reach(marks(text, other));
    }
    let mut start = text.len() - WIDTH;
    loop {
        let found = marks_at(text, start, other);
        if found != 0 || start == 0 {
            return text.len() - start - reach(found);
        }
        start = start.saturating_sub(WIDTH);
    }
}

#[inline(always)]
pub fn count(text: &[u8], byte: u8) -> usize {
    let (whole, rest) = text.as_chunks();
    let in_whole =
        whole.iter().map(|&bytes| equal_to(byte)(Lanes::from_array(bytes)).to_bitmask().count_ones() as usize);
    in_whole.sum::<usize>() + marks(rest, equal_to(byte)).count_ones() as usize
}

/// Where a pattern first occurs. An empty one never does.
#[inline]
pub fn find(text: &[u8], pattern: &[u8]) -> Option<usize> {
    let (first, last) = match *pattern {
        [] => return None,
        [only] => return Some(until(text, equal_to(only))).filter(|&at| at < text.len()),
        [first, .., last] => (first, last),
    };
    let starts = text.len().checked_sub(pattern.len())? + 1;
    let heads = &text[..starts];
    let tails = &text[pattern.len() - 1..];
    for start in (0..starts).step_by(WIDTH) {
        let mut candidates = match starts.checked_sub(WIDTH).map(|last| last.min(start)) {
            Some(at) => (marks_at(heads, at, equal_to(first)) & marks_at(tails, at, equal_to(last))) >> (start - at),
            None => marks(heads, equal_to(first)) & marks(tails, equal_to(last)),
        };
        while candidates != 0 {
            let at = start + candidates.trailing_zeros() as usize;
            if pattern.len() == 2 || begins(&text[at..], pattern) {
                return Some(at);
            }
            candidates &= candidates - 1;
        }
    }
    None
}

/// `starts_with`, without the call to `memcmp` that would cost more than comparing a few characters does.
#[inline]
pub fn begins(text: &[u8], pattern: &[u8]) -> bool {
    text.len() >= pattern.len() && text.iter().zip(pattern).all(|(one, other)| one == other)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_length_and_position_agrees_with_a_plain_loop() {
        for (length, at, run) in
            (0..52).flat_map(|length| (0..=length).flat_map(move |at| [1, 3].map(|run| (length, at, run))))
        {
            let mut text = vec![b' '; length];
            text.iter_mut().skip(at).take(run).for_each(|byte| *byte = b'x');
            assert_eq!(leading(&text, b' '), text.iter().take_while(|&&byte| byte == b' ').count());
            assert_eq!(trailing(&text, b' '), text.iter().rev().take_while(|&&byte| byte == b' ').count());
            assert_eq!(count(&text, b' '), text.iter().filter(|&&byte| byte == b' ').count());
            for pattern in [&b"x"[..], b"x ", b"  ", b" xxx"] {
                assert_eq!(find(&text, pattern), text.windows(pattern.len()).position(|window| window == pattern));
            }
        }
    }
}
