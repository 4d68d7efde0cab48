//! Subscripts and reference modifiers that stray outside their item.
//!
//! Programs do run off the end of a table into the items after it, and expect those to change. So an access at a
//! varying offset is checked against its item if a promoted one lies within its reach. One that strays has every item
//! of the record encoded before it, and decoded after it.

use std::ops::Range;

use ferrocob_values::decimal::POWERS_OF_TEN;
use ferrocob_values::numeric::capacity;
use la_arena::Arena;
use rustc_hash::FxHashMap;

use super::item::{Item, Items, Touch, extent, load_shadow, overlapping, own_place, shadow_place, touches};
use super::rewrite::{create, rewrite_blocks};
use crate::{
    Access, Base, Bound, Builder, Exit, Frequency, Function, FunctionId, Linkage, Module, Operation, Passed, Place,
    Predicate, Storage, StorageId, Value,
};

fn varying_length(operation: &Operation) -> Option<Value> {
    match *operation {
        Operation::Copy { length, .. } | Operation::Fill { length, .. } => Some(length),
        Operation::Address(_, Access::Read(length) | Access::Write(length)) => Some(length),
        _ => None,
    }
}

/// Every byte that an access of varying offset or length could cover.
pub fn reach(function: &Function, operation: &Operation, place: Place) -> Range<usize> {
    let length = match varying_length(operation) {
        Some(length) => function.bound(length).magnitude(),
        None => touches(function, operation).find_map(|touch| touch.1).map(|length| length as i128),
    };
    let index = place.index.map_or(Some((0, 0)), |index| function.bound(index).range());
    let Some(((least, greatest), length)) = index.zip(length) else { return 0..usize::MAX };
    let position = |bytes: i128| bytes.saturating_add(place.offset.into()).clamp(0, u32::MAX.into()) as usize;
    position(least)..position(greatest.saturating_add(length))
}

/// The item that an access is meant to stay in, if the access is one that can be guarded.
pub fn declared_reach(storages: &Arena<Storage>, place: Place, touch: Touch) -> Option<Range<usize>> {
    let (Base::Storage(storage), Touch::Read | Touch::Write) = (place.base, touch) else { return None };
    let start = usize::try_from(place.offset).ok()?;
    storages[storage].varying.iter().filter(|item| item.contains(&start)).max_by_key(|item| item.len()).cloned()
}

/// Lets an item's shadow hold whatever [`decode`] may give it.
pub fn allow_for(item: &mut Item, storage: &Storage) {
    if !storage.varying.is_empty() {
        let (least, greatest) = capacity(item.numeric, item.bytes.len());
        item.stored = item.stored.union(Bound::Range(least, greatest));
    }
}

pub fn guard(module: &mut Module, items: &Items) {
    let ids: Vec<FunctionId> = module.functions.iter().map(|(id, _)| id).collect();
    let mut made: FxHashMap<StorageId, [FunctionId; 2]> = FxHashMap::default();
    for id in ids {
        let mut function = std::mem::replace(
            &mut module.functions[id],
            Function::new(String::new(), Linkage::Internal, Vec::new(), Passed::Nothing),
        );
        rewrite_blocks(&mut function, |function, value, output| {
            let operation = function.instructions[value].operation.clone();
            let mut after = None;
            for (place, length, touch) in
                touches(function, &operation).filter(|touch| extent(touch.0, touch.1).is_none())
            {
                let (Base::Storage(storage), Some(declared)) =
                    (place.base, declared_reach(&module.storages, place, touch))
                else {
                    continue;
                };
                let Some(items) = items.get(&storage) else { continue };
                let reached = &items[overlapping(items, &reach(function, &operation, place))];
                if reached.iter().all(|item| item.read && item.written && touch == Touch::Read) {
                    continue;
                }
                let mut emit = |operation: Operation| {
                    let is_placed = !operation.is_constant();
                    let created = create(function, value, operation);
                    output.extend(is_placed.then_some(created));
                    created
                };
                let length =
                    varying_length(&operation).unwrap_or_else(|| emit(Operation::Integer(length.unwrap_or(0) as i128)));
                let strays = strays(place, length, declared, &mut emit);
                let [encoder, decoder] = *made
                    .entry(storage)
                    .or_insert_with(|| [encode, decode].map(|body| define(module, storage, items, body)));
                emit(Operation::CallIf(strays, encoder));
                after = after.or((touch == Touch::Write).then_some(Operation::CallIf(strays, decoder)));
            }
            output.push(value);
            output.extend(after.map(|call| create(function, value, call)));
        });
        module.functions[id] = function;
    }
}

fn strays(place: Place, length: Value, declared: Range<usize>, emit: &mut impl FnMut(Operation) -> Value) -> Value {
    let index = place.index.unwrap_or_else(|| emit(Operation::Integer(0)));
    let [first, last] =
        [declared.start, declared.end].map(|at| emit(Operation::Integer(at as i128 - i128::from(place.offset))));
    let latest = emit(Operation::Subtract(last, length));
    let (before, beyond) = (
        emit(Operation::Compare(Predicate::Less, index, first)),
        emit(Operation::Compare(Predicate::Greater, index, latest)),
    );
    emit(Operation::Or(before, beyond))
}

fn define(
    module: &mut Module,
    storage: StorageId,
    items: &[Item],
    body: fn(&mut Builder, StorageId, &Item),
) -> FunctionId {
    let Storage { name, instance, .. } = &module.storages[storage];
    let function = Function::new(format!("{name}.stray"), Linkage::Internal, Vec::new(), Passed::Nothing);
    let mut b = Builder::new(Function { instance: *instance, frequency: Frequency::Once, ..function });
    items.iter().for_each(|item| body(&mut b, storage, item));
    b.exit(Exit::Return(None));
    module.functions.alloc(b.function)
}

fn encode(b: &mut Builder, storage: StorageId, item: &Item) {
    if item.read && item.written {
        return;
    }
    // Bytes that already say the same are left alone, so that junk in them stays as it is.
    let (value, stored) = (b.emit(load_shadow(item)), b.load(own_place(storage, item), item.cell()));
    let (is_current, next) = (b.compare(Predicate::Equal, value, stored), b.block());
    if item.written {
        b.jump_if(is_current, next);
    }
    let value = fitted(b, item, value);
    b.store(own_place(storage, item), item.cell(), value);
    b.enter(next);
}

fn decode(b: &mut Builder, storage: StorageId, item: &Item) {
    let value = b.load(own_place(storage, item), item.cell());
    let value = if item.written { value } else { fitted(b, item, value) };
    b.store(shadow_place(item), item.shadow_cell(), value);
}

/// Junk can exceed the PICTURE, which is then all that is kept.
fn fitted(b: &mut Builder, item: &Item, value: Value) -> Value {
    if item.numeric.is_limited_by_storage() || (item.is_binary() && item.written) {
        return value;
    }
    b.emit(Operation::Reduce(value, POWERS_OF_TEN[usize::from(item.numeric.digits)]))
}
