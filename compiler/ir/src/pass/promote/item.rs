//! The items that may be promoted, and how to find those that an operation is about.

use std::ops::{Index, IndexMut, Range};

use ferrocob_values::format::{Encoding, Numeric};
use la_arena::ArenaMap;

use super::touch::{Length, fixed_bytes};
use crate::{Base, Bound, Cell, Function, Operation, Place, StorageId};

#[derive(Clone, Debug)]
pub struct Item {
    pub storage: StorageId,
    pub bytes: Range<usize>,
    pub numeric: Numeric,
    /// It stays in memory.
    pub is_refused: bool,
    /// Its bytes may be other than a store of its value gives: no digits, another sign code, a negative zero. That is
    /// never so for a binary item.
    pub may_hold_junk: bool,
    /// It is read as part of a large group, or at varying offsets.
    pub is_read_in_bulk: bool,
    pub out_of_range: OutOfRange,
    /// The values that it can have.
    pub bound: Bound,
    pub native_copy: Option<NativeCopy>,
}

/// What the accesses that are meant for another item may do to this one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum OutOfRange {
    Never,
    Read,
    Write,
}

#[derive(Clone, Copy, Debug)]
pub struct NativeCopy {
    pub value: StorageId,
    pub upkeep: Upkeep,
}

/// Where the bytes of a promoted item come from when something reads them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Upkeep {
    /// They follow from the value.
    Derived,
    /// They follow from the value if the byte in `stale` says that a number has been stored since they were last
    /// written. Otherwise they are in place.
    Flagged { stale: StorageId },
    /// They are always in place, since every store writes them too.
    Mirrored,
}

impl Item {
    pub fn new(storage: StorageId, bytes: Range<usize>, numeric: Numeric) -> Item {
        Item {
            storage,
            bytes,
            numeric,
            is_refused: false,
            may_hold_junk: false,
            is_read_in_bulk: false,
            out_of_range: OutOfRange::Never,
            bound: Bound::exactly(0),
            native_copy: None,
        }
    }

    pub fn place(&self) -> Place {
        Place::at(Base::Storage(self.storage)).plus(self.bytes.start)
    }

    pub fn cell(&self) -> Cell {
        Cell::Number(self.numeric, self.bytes.len())
    }

    pub fn is_binary(&self) -> bool {
        matches!(self.numeric.encoding, Encoding::Binary { .. })
    }

    /// The values of all the bytes that it could hold.
    pub fn widest_bound(&self) -> Bound {
        Bound::of_item(self.numeric, self.bytes.len())
    }

    pub fn admit_any_bytes(&mut self) {
        self.may_hold_junk = !self.is_binary();
        self.bound = self.widest_bound();
    }

    fn native_copy(&self) -> NativeCopy {
        self.native_copy.expect("every item that is promoted has a native copy")
    }

    pub fn upkeep(&self) -> Upkeep {
        self.native_copy().upkeep
    }

    pub fn copy_place(&self) -> Place {
        Place::at(Base::Storage(self.native_copy().value))
    }

    pub fn copy_cell(&self) -> Cell {
        Cell::Bounded(self.bound)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ItemId(StorageId, usize);

/// The items of each storage, in order and without overlap.
pub struct Items(pub ArenaMap<StorageId, Vec<Item>>);

impl Items {
    pub fn all_mut(&mut self) -> impl Iterator<Item = &mut Item> {
        self.0.values_mut().flatten()
    }

    pub fn overlapping(
        &self,
        storage: StorageId,
        bytes: &Range<usize>,
    ) -> impl ExactSizeIterator<Item = ItemId> + Clone + use<> {
        let items = self.0.get(storage).map_or(&[][..], Vec::as_slice);
        let start = items.partition_point(|item| item.bytes.end <= bytes.start);
        let end = if bytes.is_empty() { start } else { items.partition_point(|item| item.bytes.start < bytes.end) };
        (start..end).map(move |position| ItemId(storage, position))
    }

    /// The item that is exactly these bytes.
    fn exactly(&self, place: Place, length: Length) -> Option<ItemId> {
        let (storage, bytes) = fixed_bytes(place, length)?;
        self.overlapping(storage, &bytes).next().filter(|&id| self[id].bytes == bytes)
    }

    /// The item that an operation loads, stores or tests as a number.
    pub fn accessed(&self, operation: &Operation) -> Option<ItemId> {
        let (place, cell) = match *operation {
            Operation::Load(place, cell) | Operation::Store(place, cell, _) => (place, cell),
            Operation::IsValid { place, numeric, length, .. } => (place, Cell::Number(numeric, length)),
            _ => return None,
        };
        self.exactly(place, Length::Constant(cell.length())).filter(|&id| self[id].cell() == cell)
    }

    /// The unsigned zoned item whose bytes are compared with others that may be digits too.
    pub fn compared(&self, left: Place, right: Place, length: usize) -> Option<ItemId> {
        if [left, right].iter().any(|place| matches!(place.base, Base::Constant(_))) {
            return None;
        }
        let is_digits =
            |&id: &ItemId| matches!(self[id].numeric, Numeric { encoding: Encoding::Zoned { .. }, signed: false, .. });
        [left, right].into_iter().filter_map(|place| self.exactly(place, Length::Constant(length))).find(is_digits)
    }

    /// The two items of one format that an operation copies between.
    pub fn copied(&self, function: &Function, operation: &Operation) -> Option<Transfer> {
        let Operation::Copy { target, source, length } = *operation else { return None };
        let length = Length::of(function, length);
        let transfer = Transfer { source: self.exactly(source, length)?, target: self.exactly(target, length)? };
        (self[transfer.source].cell() == self[transfer.target].cell()).then_some(transfer)
    }
}

#[derive(Clone, Copy)]
pub struct Transfer {
    pub source: ItemId,
    pub target: ItemId,
}

impl Index<ItemId> for Items {
    type Output = Item;

    fn index(&self, ItemId(storage, position): ItemId) -> &Item {
        &self.0[storage][position]
    }
}

impl IndexMut<ItemId> for Items {
    fn index_mut(&mut self, ItemId(storage, position): ItemId) -> &mut Item {
        &mut self.0[storage][position]
    }
}
