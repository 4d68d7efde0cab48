//! Which items are promoted, which of them may hold junk, and what values each can have.

use std::ops::Range;

use ferrocob_values::numeric::capacity;
use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::image::image;
use super::item::{Item, ItemId, Items, OutOfRange};
use super::touch::{Kind, Length, Touch, fixed_bytes, touches};
use crate::{Base, Block, BlockId, Bound, Cell, Exit, Function, Module, Operation, StorageId};

/// Bringing more items than this up to date for one access to their group costs more than promotion gains.
const MOST_ITEMS_IN_A_GROUP: usize = 4;

pub fn select(module: &Module) -> Items {
    let mut selector = Selector {
        module,
        items: candidates(module),
        copies: FxHashMap::default(),
        junk_handlers: FxHashMap::default(),
        varying: FxHashSet::default(),
        changed: Vec::new(),
    };
    module.functions.values().for_each(|function| selector.function(function));
    selector.settle();
    let mut items = selector.items;
    items.0.values_mut().for_each(|items| items.retain(|item| !item.is_refused));
    items
}

/// The bytes that are loaded or stored as a number at a constant place, and never as another number.
fn candidates(module: &Module) -> Items {
    let mut found: ArenaMap<StorageId, Vec<Item>> = ArenaMap::new();
    for (_, operation) in module.operations() {
        if let Operation::Load(place, cell) | Operation::Store(place, cell, _) = *operation
            && let Cell::Number(numeric, length) = cell
            && let Some((storage, bytes)) = fixed_bytes(place, Length::Constant(length))
        {
            found.entry(storage).or_default().push(Item::new(storage, bytes, numeric));
        }
    }
    for items in found.values_mut() {
        items.sort_by_key(|item| item.bytes.start);
        items.dedup_by(|next, last| {
            let overlaps = next.bytes.start < last.bytes.end;
            if overlaps {
                last.is_refused |= last.bytes != next.bytes || last.numeric != next.numeric;
                last.bytes.end = last.bytes.end.max(next.bytes.end);
            }
            overlaps
        });
        items.retain(|item| !item.is_refused);
    }
    Items(found)
}

/// It starts from the hope that every item only ever holds valid numbers, and gives that up where an operation
/// shows otherwise.
struct Selector<'m> {
    module: &'m Module,
    items: Items,
    /// The items to which each is copied.
    copies: FxHashMap<ItemId, Vec<ItemId>>,
    /// The blocks that run only if an item fails its class test. They count once it may hold junk.
    junk_handlers: FxHashMap<ItemId, Vec<(&'m Function, &'m Block)>>,
    /// The varying accesses that have been seen.
    varying: FxHashSet<VaryingAccess>,
    /// The items whose copies and handlers have yet to learn of a change.
    changed: Vec<ItemId>,
}

/// Its storage, the bytes that it can reach, those that it is meant for, and its kind.
type VaryingAccess = (StorageId, Range<usize>, Option<Range<usize>>, Kind);

impl<'m> Selector<'m> {
    fn function(&mut self, function: &'m Function) {
        let mut entries: ArenaMap<BlockId, Vec<&Exit>> = ArenaMap::new();
        for block in function.blocks.values() {
            block.exit.successors().into_iter().for_each(|next| entries.entry(next).or_default().push(&block.exit));
        }
        for (id, block) in function.blocks.iter() {
            if let Some(&[&Exit::Branch { condition, then, .. }]) = entries.get(id).map(Vec::as_slice)
                && then == id
                && let Operation::Not(test) = function.instructions[condition].operation
                && let test @ Operation::IsValid { .. } = &function.instructions[test].operation
                && let Some(tested) = self.items.accessed(test)
            {
                self.junk_handlers.entry(tested).or_default().push((function, block));
            } else {
                self.block(function, block);
            }
        }
    }

    fn block(&mut self, function: &Function, block: &Block) {
        for &value in &block.instructions {
            let operation = &function.instructions[value].operation;
            if let Some(id) = self.items.accessed(operation) {
                if let Operation::Store(.., stored) = *operation {
                    self.change(id, |item| admit(item, function.bound(stored)));
                }
            } else if let Some(transfer) = self.items.copied(function, operation) {
                self.copies.entry(transfer.source).or_default().push(transfer.target);
                self.changed.push(transfer.source);
            } else {
                for touch in touches(function, operation) {
                    match touch.fixed_bytes() {
                        Some((storage, bytes)) => self.fixed(function, operation, touch.kind, storage, &bytes),
                        None => self.varying(function, touch),
                    }
                }
            }
        }
    }

    fn fixed(
        &mut self,
        function: &Function,
        operation: &Operation,
        kind: Kind,
        storage: StorageId,
        bytes: &Range<usize>,
    ) {
        let covered = self.items.overlapping(storage, bytes);
        let is_crowded = covered.len() > MOST_ITEMS_IN_A_GROUP;
        let constants = &self.module.constants;
        for id in covered {
            self.change(id, |item| match kind {
                Kind::Read => item.is_read_in_bulk |= is_crowded,
                Kind::Write => match image(constants, function, operation, item) {
                    Some(image) if !image.is_junk => admit(item, Bound::exactly(image.value)),
                    Some(_) => item.admit_any_bytes(),
                    None if !is_crowded && bytes.start <= item.bytes.start && item.bytes.end <= bytes.end => {
                        item.admit_any_bytes()
                    }
                    None => item.is_refused = true,
                },
                Kind::Update if *bytes == item.bytes => {
                    let (least, greatest) = capacity(item.numeric, item.bytes.len());
                    admit(item, Bound::Range(least, greatest));
                }
                Kind::Update | Kind::Lend => item.is_refused = true,
            });
        }
    }

    fn varying(&mut self, function: &Function, touch: Touch) {
        let Base::Storage(storage) = touch.place.base else { return };
        let reach = touch.reach(function);
        let meant = touch.meant_bytes();
        if !self.varying.insert((storage, reach.clone(), meant.clone(), touch.kind)) {
            return;
        }
        for id in self.items.overlapping(storage, &reach) {
            self.change(id, |item| {
                let is_meant =
                    meant.as_ref().is_none_or(|meant| meant.start < item.bytes.end && item.bytes.start < meant.end);
                match (touch.kind, is_meant) {
                    (Kind::Read, true) => item.is_read_in_bulk = true,
                    (_, true) => item.is_refused = true,
                    (Kind::Read, false) => item.out_of_range = item.out_of_range.max(OutOfRange::Read),
                    (_, false) => {
                        item.out_of_range = OutOfRange::Write;
                        item.admit_any_bytes();
                    }
                }
            });
        }
    }

    fn change(&mut self, id: ItemId, change: impl FnOnce(&mut Item)) {
        let item = &mut self.items[id];
        let before = (item.may_hold_junk, item.bound);
        change(item);
        // A binary item that is kept up to date in memory gains nothing from a native copy.
        item.is_refused |= item.is_binary() && item.is_read_in_bulk;
        if item.is_refused {
            item.admit_any_bytes();
        }
        if before != (item.may_hold_junk, item.bound) {
            self.changed.push(id);
        }
    }

    fn settle(&mut self) {
        while let Some(id) = self.changed.pop() {
            let Item { may_hold_junk, bound, .. } = self.items[id];
            for target in self.copies.get(&id).cloned().unwrap_or_default() {
                self.change(target, |item| if may_hold_junk { item.admit_any_bytes() } else { admit(item, bound) });
            }
            if may_hold_junk {
                for (function, block) in self.junk_handlers.remove(&id).unwrap_or_default() {
                    self.block(function, block);
                }
            }
        }
    }
}

/// Notes a store. A binary item takes the low-order bytes of a value that it cannot hold.
fn admit(item: &mut Item, stored: Bound) {
    let widest = item.widest_bound();
    item.bound = item.bound.union(if stored.is_within(widest) { stored } else { widest });
}
