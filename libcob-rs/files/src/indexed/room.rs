//! How far a file is enlarged ahead of its changes. No transaction may be open while it is.

use super::environment::{Environment, GRAIN};
use crate::organization::Outcome;

/// What an entry takes in a page besides its key and value.
pub(super) const ENTRY_OVERHEAD: usize = 16;
const MEGABYTE: u64 = 1 << 20;
/// The bytes of changes in a batch, until one has been filled.
const SHORT_BATCH: u64 = 32 * 1024;
/// The room in pages for each byte that is stored. A page is split in halves, and a long value may waste half of its own.
const WORST_EXPANSION: u64 = 4;
/// The pages that a batch may need besides those of its entries: copies, the list of free pages, and half-filled ends.
const SPARE_PAGES: u64 = 32;

#[derive(Clone, Copy, Default)]
pub(super) struct Room {
    /// The bytes of changes after which the batch ends.
    pub limit: usize,
    /// Whether the file holds that many, wherever they fall.
    pub is_certain: bool,
    /// Space beyond the mapping that only the commit may take, so that a full disk never costs a statement that has
    /// succeeded. Without it, each statement is committed by itself.
    pub margin: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Batch {
    Single,
    Short,
    Long,
}

/// A batch copies every page that it touches. Batches that grow with the file keep that cost constant per record.
pub(super) fn for_batch(environment: &Environment, batch: Batch, record_length: usize) -> Room {
    let (used, is_long) = (environment.used(), batch == Batch::Long);
    let limit = if is_long { (4 * used).clamp(16 * MEGABYTE, 128 * MEGABYTE) } else { SHORT_BATCH };
    let worst = used + WORST_EXPANSION * (limit + record_length as u64) + MEGABYTE;
    let wanted = if is_long { worst.min(2048 * MEGABYTE) } else { (used / 64).max(2 * SHORT_BATCH) };
    // A commit lists the free pages, at eight bytes each.
    let margin = (used / 128 + SPARE_PAGES * environment.page_size).next_multiple_of(GRAIN);
    let margin = Some(margin).filter(|&margin| batch != Batch::Single && environment.hold(margin));
    let free = || environment.mapped().saturating_sub(used);
    if free() < wanted {
        // Without the room, the batch goes on until it really needs some.
        environment.grow(if is_long { wanted } else { 2 * wanted } - free(), margin.unwrap_or(0)).ok();
    }
    Room { limit: limit as usize, is_certain: free() >= worst, margin }
}

/// For a batch that has run out of room.
pub(super) fn more(environment: &Environment, margin: Option<u64>) -> Outcome<()> {
    environment.grow(environment.mapped().min(1024 * MEGABYTE), margin.unwrap_or(0))
}

/// Goes as far as the disk allows, and gives the room that there is for entries.
pub(super) fn for_appending(environment: &Environment, wanted: u64) -> Outcome<u64> {
    let taken = environment.used() + SPARE_PAGES * environment.page_size;
    environment.grow((taken + wanted).saturating_sub(environment.mapped()), 0)?;
    Ok(environment.mapped().saturating_sub(taken))
}

/// The most room that an entry of this length takes, its share of the branches included, if it is appended.
pub(super) fn appended_size(length: usize) -> u64 {
    let size = (ENTRY_OVERHEAD + length) as u64;
    // A page is left with less than the next entry needs, which for a short one is little.
    if size <= 256 { size + size / 4 } else { WORST_EXPANSION * size }
}
