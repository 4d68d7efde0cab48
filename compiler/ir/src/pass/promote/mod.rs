//! Keeps numeric items as native integers.
//!
//! An item qualifies if it is in no table or text that is written at varying offsets, and it is only ever loaded and stored
//! in one format. It gets a *shadow*: a storage of its own that always holds its value, so loads decode nothing and
//! LLVM knows that nothing else aliases it. What happens to the item's own bytes depends on who else touches them:
//!
//! | Read as bytes | Written as bytes | The bytes are |
//! |---|---|---|
//! | no | either | never brought up to date |
//! | yes | no | encoded from the shadow before each such read |
//! | yes | yes | written by every store, since junk in them must survive |
//!
//! After any write as bytes, the shadow is decoded from them. An item that is read at varying offsets or with a large
//! group is treated as in the last row.

mod item;
mod rewrite;
mod select;
mod stray;

use rewrite::rewrite;
use select::{classify, find_items, settle_copies, split_constant_writes};

use crate::{Module, Storage};

pub fn run(module: &mut Module) {
    // A debugger reads and changes the bytes of items.
    if !module.outlines.is_empty() {
        return;
    }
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
            stray::allow_for(item, &module.storages[storage]);
            let Storage { name, instance, .. } = &module.storages[storage];
            let name = format!("{name}+{}", item.bytes.start);
            item.shadow = Some(module.storages.alloc(Storage {
                name,
                length: item.shadow_cell().length(),
                instance: *instance,
                varying: Vec::new(),
            }));
        }
    }
    module.functions.values_mut().for_each(|function| rewrite(function, &items));
    stray::guard(module, &items);
}
