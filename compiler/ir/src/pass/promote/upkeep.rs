//! Bringing an item's bytes or its native copy up to date.

use super::item::{Item, Upkeep};
use crate::{Base, Builder, Cell, Place, StorageId, Value};

/// Puts in an item's place the bytes that the program has given it.
pub fn update_bytes(builder: &mut Builder, item: &Item) {
    let encode = |builder: &mut Builder| {
        let number = load(builder, item);
        builder.store(item.place(), item.cell(), number);
    };
    match item.upkeep() {
        Upkeep::Derived => encode(builder),
        Upkeep::Flagged { stale } => {
            let is_stale = is_stale(builder, stale);
            let then = builder.block();
            let next = builder.block();
            builder.branch(is_stale, then, next);
            encode(builder);
            builder.enter(next);
        }
        Upkeep::Mirrored => {}
    }
}

/// For an item whose bytes are up to date, and may have changed.
pub fn decode(builder: &mut Builder, item: &Item) {
    let number = builder.load(item.place(), item.cell());
    note_written(builder, item, number);
}

pub fn load(builder: &mut Builder, item: &Item) -> Value {
    builder.load(item.copy_place(), item.copy_cell())
}

pub fn is_stale(builder: &mut Builder, stale: StorageId) -> Value {
    let stale = builder.load(flag(stale), Cell::BYTE);
    builder.is_not_zero(stale)
}

pub fn note_written(builder: &mut Builder, item: &Item, number: Value) {
    builder.store(item.copy_place(), item.copy_cell(), number);
    if let Upkeep::Flagged { stale } = item.upkeep() {
        builder.store_constant(flag(stale), Cell::BYTE, 0);
    }
}

pub fn flag(stale: StorageId) -> Place {
    Place::at(Base::Storage(stale))
}
