//! Where the stores to each record begin and end.
//!
//! A processor hands a stored value straight to a later load only if the load lies within that one store. A load across
//! a boundary waits until the stores are complete, which stalls everything behind it. Filling in a record and then moving it
//! is what COBOL programs mostly do, so such a move reads the record one store at a time.
//!
//! # Why no byte changes
//!
//! Boundaries only choose the sizes of a move's loads. Whatever they are, the pieces cover the source exactly once, and all
//! are loaded before the first is stored, so operands that overlap give what they give in one piece. A boundary that is
//! missing or out of date costs only time.

use std::collections::BTreeSet;

use ferrocob_ir::{Base, Function, Operation, Place, StorageId};
use la_arena::ArenaMap;

use crate::piece::{LONGEST_INLINE, pieces};

/// Moving more pieces than this takes longer than the stall.
const MOST_PIECES: usize = 14;

#[derive(Default)]
pub struct StoreBoundaries(ArenaMap<StorageId, BTreeSet<i64>>);

impl StoreBoundaries {
    pub fn note(&mut self, function: &Function, operation: &Operation) {
        let size = |length| function.bound(length).constant().map(|length| length as usize);
        let (place, length) = match *operation {
            Operation::Store(place, cell, _) => (place, Some(cell.length())),
            Operation::Edit(place, edited, _) => (place, Some(edited.mask.len())),
            Operation::Copy { target, length, .. } | Operation::Fill { target, length, .. } => (target, size(length)),
            _ => return,
        };
        if let (Place { base: Base::Storage(storage), offset, index: None, .. }, Some(length @ ..=LONGEST_INLINE)) =
            (place, length)
        {
            let starts = pieces(length, 16).map(|(start, _)| start).chain([length]);
            self.0.entry(storage).or_default().extend(starts.map(|start| offset.wrapping_add(start as i64)));
        }
    }

    /// The pieces in which to read a run of bytes, as offsets in it and lengths, if it has boundaries and they are few.
    pub fn pieces(&self, place: Place, length: usize) -> Option<Vec<(usize, usize)>> {
        let Place { base: Base::Storage(storage), offset, index: None, .. } = place else { return None };
        let inner = self.0.get(storage)?.range(offset..offset.checked_add(length as i64)?);
        let mut boundaries: Vec<usize> =
            inner.map(|boundary| (boundary - offset) as usize).take(MOST_PIECES + 1).collect();
        boundaries.insert(0, 0);
        boundaries.push(length);
        let between = |pair: &[usize]| {
            let start = pair[0];
            pieces(pair[1] - start, 16).map(move |(offset, piece)| (start + offset, piece))
        };
        let all: Vec<_> = boundaries.windows(2).flat_map(between).take(MOST_PIECES + 1).collect();
        (all.len() <= MOST_PIECES && !all.iter().copied().eq(pieces(length, 16))).then_some(all)
    }
}
