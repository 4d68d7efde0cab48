//! The pieces in which a short run of bytes is loaded and stored.

/// Longer runs go to the C library.
pub const LONGEST_INLINE: usize = 128;

/// A run cut into pieces that are powers of two, as offsets and lengths. They never overlap, so that a load of one is
/// forwarded from the store of the same one.
pub fn pieces(length: usize, longest: usize) -> impl Iterator<Item = (usize, usize)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let piece = (1 << (length - offset).checked_ilog2()?).min(longest);
        offset += piece;
        Some((offset - piece, piece))
    })
}
