//! The items that may be promoted, and which of them an operation touches.

use std::ops::Range;

use ferrocob_values::format::{Encoding, Numeric};
use rustc_hash::FxHashMap;

use crate::{Access, Base, Bound, Cell, Function, Operation, Place, StorageId, Value};

#[derive(Clone, Debug)]
pub struct Item {
    pub bytes: Range<usize>,
    pub numeric: Numeric,
    pub refused: bool,
    pub read: bool,
    pub written: bool,
    /// What the stores of it can leave.
    pub stored: Bound,
    pub shadow: Option<StorageId>,
}

impl Item {
    pub fn cell(&self) -> Cell {
        Cell::Number(self.numeric, self.bytes.len())
    }

    pub fn is_binary(&self) -> bool {
        matches!(self.numeric.encoding, Encoding::Binary { .. })
    }

    /// Whether its bytes follow from its value, as every binary item's do.
    pub fn is_canonical(&self) -> bool {
        !self.written || self.is_binary()
    }

    pub fn shadow_cell(&self) -> Cell {
        Cell::Bounded(if self.written { Bound::of_item(self.numeric, self.bytes.len()) } else { self.stored })
    }
}

/// The items of each storage that may be promoted, in order and without overlap.
pub type Items = FxHashMap<StorageId, Vec<Item>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Touch {
    Read,
    Write,
    /// The runtime writes at a moment that the IR does not show.
    Lend,
    /// A number has been stored.
    Update,
}

/// The bytes of a storage that an access of constant length covers.
pub fn extent(place: Place, length: Option<usize>) -> Option<(StorageId, Range<usize>)> {
    let Place { base: Base::Storage(storage), offset: offset @ 0.., index: None } = place else { return None };
    Some((storage, offset as usize..(offset as usize).checked_add(length?)?))
}

/// Each place that an operation touches as bytes, with the length if that is constant.
pub fn touches(
    function: &Function,
    operation: &Operation,
) -> impl Iterator<Item = (Place, Option<usize>, Touch)> + use<> {
    let size = |length: Value| function.bound(length).constant().and_then(|length| usize::try_from(length).ok());
    let one = |place, length, touch| [Some((place, length, touch)), None];
    match *operation {
        Operation::Load(place, cell) => one(place, Some(cell.length()), Touch::Read),
        Operation::Store(place, cell, _) => one(place, Some(cell.length()), Touch::Write),
        Operation::Edit(place, edited, _) => one(place, Some(edited.mask.len()), Touch::Write),
        Operation::Fill { target, length, .. } => one(target, size(length), Touch::Write),
        Operation::Copy { target, source, length } => {
            [Some((source, size(length), Touch::Read)), Some((target, size(length), Touch::Write))]
        }
        Operation::Equal(a, b, length) | Operation::Order(a, b, length) => {
            [Some((a, Some(length), Touch::Read)), Some((b, Some(length), Touch::Read))]
        }
        Operation::AllWithin(place, length, ..) | Operation::IsValid { place, length, .. } => {
            one(place, Some(length), Touch::Read)
        }
        Operation::Address(place, Access::Read(length)) => one(place, size(length), Touch::Read),
        Operation::Address(place, Access::Write(length)) => one(place, size(length), Touch::Lend),
        Operation::Address(place, Access::Escape) => one(place, None, Touch::Lend),
        Operation::Updated(place, length) => one(place, Some(length), Touch::Update),
        _ => [None, None],
    }
    .into_iter()
    .flatten()
}

pub fn overlapping(items: &[Item], bytes: &Range<usize>) -> Range<usize> {
    let start = items.partition_point(|item| item.bytes.end <= bytes.start);
    start..items.partition_point(|item| item.bytes.start < bytes.end).max(start)
}

/// The item that is exactly these bytes.
pub fn exact(items: &Items, place: Place, length: Option<usize>) -> Option<(StorageId, usize)> {
    let (storage, bytes) = extent(place, length)?;
    let items = items.get(&storage)?;
    overlapping(items, &bytes).next().filter(|&at| items[at].bytes == bytes).map(|at| (storage, at))
}

/// The item that an operation loads or stores as a number.
pub fn accessed(items: &Items, operation: &Operation) -> Option<(StorageId, usize)> {
    let (Operation::Load(place, cell) | Operation::Store(place, cell, _)) = *operation else { return None };
    exact(items, place, Some(cell.length())).filter(|&(storage, at)| items[&storage][at].cell() == cell)
}

/// The two items of one format that an operation copies between.
pub fn copied(items: &Items, function: &Function, operation: &Operation) -> Option<[(StorageId, usize); 2]> {
    let Operation::Copy { target, source, length } = *operation else { return None };
    let length = function.bound(length).constant().and_then(|length| usize::try_from(length).ok());
    let pair = [exact(items, source, length)?, exact(items, target, length)?];
    let [from, to] = pair.map(|(storage, at)| items[&storage][at].cell());
    (from == to).then_some(pair)
}

pub fn constant_write(function: &Function, operation: &Operation) -> Option<(Place, StorageId, Range<usize>)> {
    let (target, length) = match *operation {
        Operation::Fill { target, byte, length } if function.bound(byte).constant().is_some() => (target, length),
        Operation::Copy { target, source: Place { base: Base::Constant(_), index: None, .. }, length } => {
            (target, length)
        }
        _ => return None,
    };
    let (storage, bytes) = extent(target, function.bound(length).constant().map(|length| length as usize))?;
    Some((target, storage, bytes))
}

pub fn shadow_place(item: &Item) -> Place {
    Place::at(Base::Storage(item.shadow.expect("every item that is left has a shadow")))
}

pub fn load_shadow(item: &Item) -> Operation {
    Operation::Load(shadow_place(item), item.shadow_cell())
}

pub fn own_place(storage: StorageId, item: &Item) -> Place {
    Place::at(Base::Storage(storage)).plus(item.bytes.start)
}
