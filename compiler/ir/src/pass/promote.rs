//! Keeps numeric items as native integers.
//!
//! An item qualifies if no write at a varying offset can reach it, and it is only ever loaded and stored
//! in one format. It gets a *shadow*: a storage of its own that always holds its value, so loads decode nothing and
//! LLVM knows that nothing else aliases it. What happens to the item's own bytes depends on who else touches them:
//!
//! | Read as bytes | Written as bytes | The bytes are |
//! |---|---|---|
//! | no | either | never brought up to date |
//! | yes | no | encoded from the shadow before each such read |
//! | yes | yes | written by every store, since junk in them must survive |
//!
//! After any write as bytes, the shadow is decoded from them. An item that a read at a varying offset or of a large
//! group can reach is treated as in the last row.

use std::ops::Range;

use ferrocob_values::format::{Encoding, Numeric};
use ferrocob_values::numeric::{capacity, decode, encode};
use la_arena::Arena;
use rustc_hash::FxHashMap;

use crate::{
    Access, Base, Bound, Cell, Constant, Function, Instruction, Module, Operation, Place, Storage, StorageId, Value,
};

/// A write of a group that covers more items than this keeps them all in memory.
const MOST_ITEMS_IN_A_GROUP: usize = 4;

#[derive(Clone, Debug)]
struct Item {
    bytes: Range<usize>,
    numeric: Numeric,
    refused: bool,
    read: bool,
    written: bool,
    /// What the stores of it can leave.
    stored: Bound,
    shadow: Option<StorageId>,
}

impl Item {
    fn cell(&self) -> Cell {
        Cell::Number(self.numeric, self.bytes.len())
    }

    fn is_binary(&self) -> bool {
        matches!(self.numeric.encoding, Encoding::Binary { .. })
    }

    /// Whether its bytes follow from its value, as every binary item's do.
    fn is_canonical(&self) -> bool {
        !self.written || self.is_binary()
    }

    fn shadow_cell(&self) -> Cell {
        Cell::Bounded(if self.written { Bound::of_item(self.numeric, self.bytes.len()) } else { self.stored })
    }
}

/// The items of each storage that may be promoted, in order and without overlap.
type Items = FxHashMap<StorageId, Vec<Item>>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Touch {
    Read,
    Write,
    /// The runtime writes at a moment that the IR does not show.
    Lend,
    /// A number has been stored.
    Update,
}

pub fn run(module: &mut Module) {
    let mut items = find_items(module);
    split_constant_writes(module, &mut items);
    let copies = classify(module, &mut items);
    settle_copies(&copies, &mut items);
    let mut storages: Vec<_> = items.keys().copied().collect();
    storages.sort();
    for storage in storages {
        let items = items.entry(storage).or_default();
        // A binary item that is kept up to date in memory gains nothing from a shadow.
        items.retain(|item| !(item.refused || (item.is_binary() && item.read && item.written)));
        for item in items {
            let Storage { name, instance, .. } = &module.storages[storage];
            let name = format!("{name}+{}", item.bytes.start);
            item.shadow =
                Some(module.storages.alloc(Storage { name, length: item.shadow_cell().length(), instance: *instance }));
        }
    }
    module.functions.values_mut().for_each(|function| rewrite(function, &items));
}

/// The bytes of a storage that an access of constant length covers.
fn extent(place: Place, length: Option<usize>) -> Option<(StorageId, Range<usize>)> {
    let Place { base: Base::Storage(storage), offset: offset @ 0.., index: None } = place else { return None };
    Some((storage, offset as usize..(offset as usize).checked_add(length?)?))
}

/// Each place that an operation touches as bytes, with the length if that is constant.
fn touches(function: &Function, operation: &Operation) -> impl Iterator<Item = (Place, Option<usize>, Touch)> + use<> {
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

fn overlapping(items: &[Item], bytes: &Range<usize>) -> Range<usize> {
    let start = items.partition_point(|item| item.bytes.end <= bytes.start);
    start..items.partition_point(|item| item.bytes.start < bytes.end).max(start)
}

/// The item that is exactly these bytes.
fn exact(items: &Items, place: Place, length: Option<usize>) -> Option<(StorageId, usize)> {
    let (storage, bytes) = extent(place, length)?;
    let items = items.get(&storage)?;
    overlapping(items, &bytes).next().filter(|&at| items[at].bytes == bytes).map(|at| (storage, at))
}

/// The item that an operation loads or stores as a number.
fn accessed(items: &Items, operation: &Operation) -> Option<(StorageId, usize)> {
    let (Operation::Load(place, cell) | Operation::Store(place, cell, _)) = *operation else { return None };
    exact(items, place, Some(cell.length())).filter(|&(storage, at)| items[&storage][at].cell() == cell)
}

/// The two items of one format that an operation copies between.
fn copied(items: &Items, function: &Function, operation: &Operation) -> Option<[(StorageId, usize); 2]> {
    let Operation::Copy { target, source, length } = *operation else { return None };
    let length = function.bound(length).constant().and_then(|length| usize::try_from(length).ok());
    let pair = [exact(items, source, length)?, exact(items, target, length)?];
    let [from, to] = pair.map(|(storage, at)| items[&storage][at].cell());
    (from == to).then_some(pair)
}

fn find_items(module: &Module) -> Items {
    let mut found: FxHashMap<StorageId, Vec<(Range<usize>, Numeric)>> = FxHashMap::default();
    let mut varying = Vec::new();
    for (function, operation) in module.operations() {
        for (place, length, touch) in touches(function, operation) {
            if let (Base::Storage(storage), None) = (place.base, extent(place, length)) {
                varying.push((storage, reach(function, operation, place, length), touch));
            }
        }
        if let Operation::Load(place, cell) | Operation::Store(place, cell, _) = *operation
            && let Cell::Number(numeric, length) = cell
            && let Some((storage, bytes)) = extent(place, Some(length))
        {
            found.entry(storage).or_default().push((bytes, numeric));
        }
    }
    let disjoint = |mut accesses: Vec<(Range<usize>, Numeric)>| {
        accesses.sort_by_key(|(bytes, _)| bytes.start);
        let mut items: Vec<Item> = Vec::new();
        for (bytes, numeric) in accesses {
            match items.last_mut() {
                Some(last) if bytes.start < last.bytes.end => {
                    last.refused |= last.bytes != bytes || last.numeric != numeric;
                    last.bytes.end = last.bytes.end.max(bytes.end);
                }
                _ => {
                    let stored = Bound::exactly(0);
                    items.push(Item {
                        bytes,
                        numeric,
                        refused: false,
                        read: false,
                        written: false,
                        stored,
                        shadow: None,
                    });
                }
            }
        }
        items.retain(|item| !item.refused);
        items
    };
    let mut items: Items = found.into_iter().map(|(storage, accesses)| (storage, disjoint(accesses))).collect();
    for (storage, bytes, touch) in varying {
        let Some(items) = items.get_mut(&storage) else { continue };
        let reached = overlapping(items, &bytes);
        match touch {
            Touch::Read => items[reached].iter_mut().for_each(|item| (item.read, item.written) = (true, true)),
            _ => _ = items.drain(reached),
        }
    }
    items
}

/// Every byte that an access of varying offset or length could cover.
fn reach(function: &Function, operation: &Operation, place: Place, length: Option<usize>) -> Range<usize> {
    let length = match *operation {
        Operation::Copy { length, .. }
        | Operation::Fill { length, .. }
        | Operation::Address(_, Access::Read(length) | Access::Write(length)) => function.bound(length).magnitude(),
        _ => length.map(|length| length as i128),
    };
    let index = place.index.map_or(Some((0, 0)), |index| function.bound(index).range());
    let Some(((least, greatest), length)) = index.zip(length) else { return 0..usize::MAX };
    let position = |bytes: i128| bytes.saturating_add(place.offset.into()).clamp(0, u32::MAX.into()) as usize;
    position(least)..position(greatest.saturating_add(length))
}

/// The value that a write of constant bytes gives an item, if encoding that value gives the same bytes.
fn constant_value(
    constants: &Arena<Constant>,
    function: &Function,
    operation: &Operation,
    item: &Item,
) -> Option<i128> {
    let bytes = match *operation {
        Operation::Fill { target, byte, length } => {
            let (_, filled) = extent(target, function.bound(length).constant().map(|length| length as usize))?;
            let covers = filled.start <= item.bytes.start && item.bytes.end <= filled.end;
            vec![function.bound(byte).constant().filter(|_| covers)? as u8; item.bytes.len()]
        }
        Operation::Copy { target, source: Place { base: Base::Constant(constant), offset, index: None }, length } => {
            let source =
                constants[constant].bytes.get(offset as usize..)?.get(..function.bound(length).constant()? as usize)?;
            source.get(item.bytes.start.checked_sub(target.offset as usize)?..)?.get(..item.bytes.len())?.to_vec()
        }
        _ => return None,
    };
    let value = decode(item.numeric, &bytes).small_coefficient()?;
    let mut again = vec![0; bytes.len()];
    encode(item.numeric, value, &mut again);
    (again == bytes).then_some(value)
}

/// Follows each write of constant bytes with a store of every valid number in it, and marks the write as dealt with.
/// So VALUE clauses and INITIALIZE do not count as writes as bytes.
fn split_constant_writes(module: &mut Module, items: &mut Items) {
    let Module { functions, constants, .. } = module;
    for function in functions.values_mut() {
        rewrite_blocks(function, |function, value, output| {
            output.push(value);
            let operation = function.instructions[value].operation.clone();
            let Some((target, storage, bytes)) = constant_write(function, &operation) else { return };
            let Some(items) = items.get_mut(&storage) else { return };
            let covered = overlapping(items, &bytes);
            for item in &mut items[covered] {
                match constant_value(constants, function, &operation, item) {
                    Some(constant) => {
                        let constant = create(function, value, Operation::Integer(constant));
                        let place = Place { offset: item.bytes.start as i64, ..target };
                        output.push(create(function, value, Operation::Store(place, item.cell(), constant)));
                    }
                    None if bytes.start <= item.bytes.start && item.bytes.end <= bytes.end => {
                        item.written = true;
                        output.push(create(
                            function,
                            value,
                            Operation::Updated(own_place(storage, item), item.bytes.len()),
                        ));
                    }
                    None => item.refused = true,
                }
            }
        });
    }
}

fn constant_write(function: &Function, operation: &Operation) -> Option<(Place, StorageId, Range<usize>)> {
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

/// Notes how each item's bytes are touched, and returns the copies between items, which are judged afterwards.
fn classify(module: &Module, items: &mut Items) -> Vec<[(StorageId, usize); 2]> {
    let mut copies = Vec::new();
    for (function, operation) in module.operations() {
        if let Some((storage, at)) = accessed(items, operation) {
            if let (&Operation::Store(.., value), Some(items)) = (operation, items.get_mut(&storage)) {
                let (item, bound) = (&mut items[at], function.bound(value));
                let whole = Bound::of_item(item.numeric, item.bytes.len());
                item.stored = item.stored.union(if bound.is_within(whole) { bound } else { whole });
            }
        } else if let Some(pair) = copied(items, function, operation) {
            copies.push(pair);
        } else if constant_write(function, operation).is_none() {
            for (place, length, touch) in touches(function, operation) {
                let Some((storage, bytes)) = extent(place, length) else { continue };
                let Some(items) = items.get_mut(&storage) else { continue };
                let covered = overlapping(items, &bytes);
                let crowded = covered.len() > MOST_ITEMS_IN_A_GROUP;
                items[covered].iter_mut().for_each(|item| note(item, &bytes, touch, crowded));
            }
        }
    }
    copies
}

fn note(item: &mut Item, bytes: &Range<usize>, touch: Touch, crowded: bool) {
    let whole = bytes.start <= item.bytes.start && item.bytes.end <= bytes.end;
    match touch {
        Touch::Read if crowded => (item.read, item.written) = (true, true),
        _ if crowded => item.refused = true,
        Touch::Read => item.read = true,
        Touch::Write if whole => item.written = true,
        Touch::Update if *bytes == item.bytes => {
            let (least, greatest) = capacity(item.numeric, item.bytes.len());
            item.stored = item.stored.union(Bound::Range(least, greatest));
        }
        Touch::Write | Touch::Update | Touch::Lend => item.refused = true,
    }
}

/// Whether a copy from one item to another can go from shadow to shadow: junk cannot be lost in it, or cannot be seen.
fn copies_as_number(from: &Item, to: &Item) -> bool {
    !from.refused && !to.refused && (from.is_canonical() || !to.read)
}

fn settle_copies(copies: &[[(StorageId, usize); 2]], items: &mut Items) {
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for pair in copies {
            let [mut from, mut to] = pair.map(|(storage, at)| items[&storage][at].clone());
            to.written |= from.written || from.refused;
            to.stored = to.stored.union(from.stored);
            from.read |= !copies_as_number(&from, &to) || (to.is_binary() && to.read && to.written);
            to.written |= from.is_binary() && from.read && from.written;
            for (&(storage, at), new) in pair.iter().zip([from, to]) {
                let Some(item) = items.get_mut(&storage).map(|items| &mut items[at]) else { continue };
                let merged = (item.read | new.read, item.written | new.written, item.stored.union(new.stored));
                changed |= merged != (item.read, item.written, item.stored);
                (item.read, item.written, item.stored) = merged;
            }
        }
    }
}

fn rewrite(function: &mut Function, items: &Items) {
    let item = |(storage, at): (StorageId, usize)| &items[&storage][at];
    rewrite_blocks(function, |function, value, output| {
        let operation = function.instructions[value].operation.clone();
        let mut rewriter = Rewriter { function, origin: value, output };
        if let Some(key) = accessed(items, &operation) {
            match operation {
                Operation::Store(.., stored) => rewriter.store(key.0, item(key), stored),
                _ => {
                    rewriter.function.instructions[value].operation = load_shadow(item(key));
                    rewriter.output.push(value);
                }
            }
        } else if let Some([from, to]) = copied(items, rewriter.function, &operation)
            && copies_as_number(item(from), item(to))
        {
            let number = rewriter.emit(load_shadow(item(from)));
            rewriter.store(to.0, item(to), number);
        } else if let Operation::IsValid { place, numeric, length, .. } = operation
            && exact(items, place, Some(length)).map(item).is_some_and(|item| !item.written && item.numeric == numeric)
        {
            rewriter.function.instructions[value].operation = Operation::Truth(true);
            rewriter.output.push(value);
        } else if constant_write(rewriter.function, &operation).is_some() {
            rewriter.output.push(value);
        } else {
            rewriter.synchronize(items, &operation);
        }
    });
}

fn shadow_place(item: &Item) -> Place {
    Place::at(Base::Storage(item.shadow.expect("every item that is left has a shadow")))
}

fn load_shadow(item: &Item) -> Operation {
    Operation::Load(shadow_place(item), item.shadow_cell())
}

fn own_place(storage: StorageId, item: &Item) -> Place {
    Place::at(Base::Storage(storage)).plus(item.bytes.start)
}

struct Rewriter<'a> {
    function: &'a mut Function,
    origin: Value,
    output: &'a mut Vec<Value>,
}

impl Rewriter<'_> {
    fn emit(&mut self, operation: Operation) -> Value {
        let value = create(self.function, self.origin, operation);
        self.output.push(value);
        value
    }

    fn store(&mut self, storage: StorageId, item: &Item, mut value: Value) {
        if item.is_binary() {
            value = self.emit(Operation::Wrap { value, length: item.bytes.len(), signed: item.numeric.signed });
        }
        self.emit(Operation::Store(shadow_place(item), item.shadow_cell(), value));
        if item.read && item.written {
            self.emit(Operation::Store(own_place(storage, item), item.cell(), value));
        }
    }

    /// Keeps the original operation, with the bytes brought up to date before it and the shadows after it.
    fn synchronize(&mut self, items: &Items, operation: &Operation) {
        let mut touched = Vec::new();
        for (place, length, touch) in touches(self.function, operation) {
            let Some((storage, bytes)) = extent(place, length) else { continue };
            let Some(items) = items.get(&storage) else { continue };
            touched.extend(items[overlapping(items, &bytes)].iter().map(|item| (storage, item, touch)));
        }
        for &(storage, item, _) in touched.iter().filter(|(_, item, touch)| *touch == Touch::Read && !item.written) {
            let value = self.emit(load_shadow(item));
            self.emit(Operation::Store(own_place(storage, item), item.cell(), value));
        }
        self.output.push(self.origin);
        for &(storage, item, _) in touched.iter().filter(|(.., touch)| *touch != Touch::Read) {
            let value = self.emit(Operation::Load(own_place(storage, item), item.cell()));
            self.emit(Operation::Store(shadow_place(item), item.shadow_cell(), value));
        }
    }
}

/// A new instruction at the source position of `origin`, not yet in any block.
fn create(function: &mut Function, origin: Value, operation: Operation) -> Value {
    let (ty, position) = (operation.result_type(function), function.instructions[origin].position);
    function.instructions.alloc(Instruction { operation, ty, position })
}

/// Replaces each instruction by those that `replace` appends for it.
fn rewrite_blocks(function: &mut Function, mut replace: impl FnMut(&mut Function, Value, &mut Vec<Value>)) {
    for block in function.blocks.iter().map(|(id, _)| id).collect::<Vec<_>>() {
        let mut output = Vec::new();
        for value in std::mem::take(&mut function.blocks[block].instructions) {
            replace(function, value, &mut output);
        }
        function.blocks[block].instructions = output;
    }
}
