//! Which items are promoted, and who else touches their bytes.

use std::ops::Range;

use ferrocob_values::format::Numeric;
use ferrocob_values::numeric::{capacity, decode, encode};
use la_arena::Arena;
use rustc_hash::FxHashMap;

use super::item::{Item, Items, Touch, accessed, constant_write, copied, extent, overlapping, own_place, touches};
use super::rewrite::{create, rewrite_blocks};
use super::stray::{declared_reach, reach};
use crate::{Base, Bound, Cell, Constant, Function, Module, Operation, Place, StorageId};

/// A write of a group that covers more items than this keeps them all in memory.
const MOST_ITEMS_IN_A_GROUP: usize = 4;

pub fn find_items(module: &Module) -> Items {
    let mut found: FxHashMap<StorageId, Vec<(Range<usize>, Numeric)>> = FxHashMap::default();
    let mut varying = Vec::new();
    for (function, operation) in module.operations() {
        for (place, length, touch) in touches(function, operation) {
            if let (Base::Storage(storage), None) = (place.base, extent(place, length)) {
                let declared = declared_reach(&module.storages, place, touch);
                varying.push((storage, declared.unwrap_or_else(|| reach(function, operation, place)), touch));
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
pub fn split_constant_writes(module: &mut Module, items: &mut Items) {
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

/// Notes how each item's bytes are touched, and returns the copies between items, which are judged afterwards.
pub fn classify(module: &Module, items: &mut Items) -> Vec<[(StorageId, usize); 2]> {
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
pub fn copies_as_number(from: &Item, to: &Item) -> bool {
    !from.refused && !to.refused && (from.is_canonical() || !to.read)
}

pub fn settle_copies(copies: &[[(StorageId, usize); 2]], items: &mut Items) {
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
