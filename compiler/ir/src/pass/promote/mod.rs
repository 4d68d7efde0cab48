//! Keeps numeric items as native integers.
//!
//! A promoted item has a *native copy*: a storage of its own that always holds its value, so loads decode nothing and LLVM
//! knows that nothing else aliases it. An item qualifies if it is only ever loaded and stored in one format, no pointer
//! leads into its record, and it is no part of a table or a text that is written at varying offsets.
//!
//! # Why no byte changes
//!
//! After every operation the native copy holds what decoding the item would give in the program as it was lowered, and
//! that program's bytes can be had again, exactly, in the way that the item's [`Upkeep`](item::Upkeep) names. So:
//!
//! - Before an operation reads the bytes of an item, or writes some of them, they are brought up to date.
//! - After it has written any, the native copy is decoded from them. The bytes stay as they were written, and are replaced
//!   only once the program has stored a number. Nothing is ever decoded and encoded again on the program's behalf.
//! - An access at a varying offset is treated as if it touched all that its bounds allow. [`out_of_range`] puts that off until
//!   run time for the items outside the table or text that it is meant for.
//!
//! This rests on two promises of lowering: it writes every byte of a record before the program's first statement, and
//! the runtime keeps within the length that an [`Access`](crate::Access) gives. An access that leaves its record
//! has no defined result in any build.

mod image;
mod item;
mod out_of_range;
mod rewrite;
mod select;
mod touch;
mod upkeep;

use item::{Items, NativeCopy, Upkeep};
use rewrite::Rewriter;

use crate::{Builder, Module, Storage};

pub fn run(module: &mut Module) {
    // A debugger reads and changes the bytes of items.
    if !module.outlines.is_empty() {
        return;
    }
    let mut items = select::select(module);
    allocate_copies(module, &mut items);
    let lowered = module.functions.len();
    let guards = out_of_range::define_guards(module, &items);
    let rewriter = Rewriter { constants: &module.constants, items: &items, guards: &guards };
    for function in module.functions.values_mut().take(lowered) {
        Builder::rebuild(function, |builder, value| rewriter.rewrite(builder, value));
    }
}

fn allocate_copies(module: &mut Module, items: &mut Items) {
    for item in items.all_mut() {
        let Storage { name, instance, .. } = module.storages[item.storage].clone();
        let mut allocate = |suffix: &str, length| {
            module.storages.alloc(Storage { name: format!("{name}+{}{suffix}", item.bytes.start), length, instance })
        };
        let value = allocate("", item.copy_cell().length());
        let upkeep = match (item.is_read_in_bulk, item.may_hold_junk) {
            (true, _) => Upkeep::Mirrored,
            (false, true) => Upkeep::Flagged { stale: allocate(".stale", 1) },
            (false, false) => Upkeep::Derived,
        };
        item.native_copy = Some(NativeCopy { value, upkeep });
    }
}
