//! Subscripts and reference modifiers that reach outside their item.
//!
//! Programs do run off the end of a table into the items after it, and expect those to change. Giving up every item
//! that lies near a table would make that right, and most loops slow. So such an access is checked against the bytes
//! that it is meant for. If it leaves them, the items in its reach are brought up to date before it and, if it writes,
//! decoded after it, as for any other access to their bytes. A check that fires needlessly costs only time.

use std::ops::Range;

use la_arena::ArenaMap;

use super::item::{Item, Items, OutOfRange, Upkeep};
use super::touch::{Kind, Length, Touch};
use super::upkeep::{decode, update_bytes};
use crate::{Base, Builder, Exit, Frequency, Function, FunctionId, Linkage, Module, Passed, Storage, StorageId, Value};

/// What an access that is out of range in one storage calls before it, and after it if it writes.
#[derive(Clone, Copy)]
pub struct Guard {
    pub before: FunctionId,
    pub after: FunctionId,
}

pub type Guards = ArenaMap<StorageId, Guard>;

pub fn define_guards(module: &mut Module, items: &Items) -> Guards {
    let mut guards = Guards::new();
    for (storage, items) in
        items.0.iter().filter(|(_, items)| items.iter().any(|item| item.out_of_range != OutOfRange::Never))
    {
        let mut define = |suffix: &str, least: OutOfRange, step: fn(&mut Builder, &Item)| {
            let Storage { name, instance, .. } = &module.storages[storage];
            let function = Function::new(format!("{name}.{suffix}"), Linkage::Internal, Vec::new(), Passed::Nothing);
            let mut builder = Builder::new(Function { instance: *instance, frequency: Frequency::Once, ..function });
            items.iter().filter(|item| item.out_of_range >= least).for_each(|item| step(&mut builder, item));
            builder.exit(Exit::Return(None));
            module.functions.alloc(builder.function)
        };
        let before = define("before-out-of-range", OutOfRange::Read, update_bytes);
        let after = define("after-out-of-range", OutOfRange::Write, decode);
        guards.insert(storage, Guard { before, after });
    }
    guards
}

/// Whether a varying access is out of range this time, and its guard. `None` if that cannot matter.
pub fn check(builder: &mut Builder, items: &Items, guards: &Guards, touch: Touch) -> Option<(Value, Guard)> {
    let Base::Storage(storage) = touch.place.base else { return None };
    let guard = *guards.get(storage)?;
    let meant = touch.meant_bytes()?;
    let matters = |id| touch.kind == Kind::Write || items[id].upkeep() != Upkeep::Mirrored;
    let mut reached = items.overlapping(storage, &touch.reach(&builder.function));
    reached.any(matters).then(|| (leaves(builder, touch, meant), guard))
}

fn leaves(builder: &mut Builder, touch: Touch, meant: Range<usize>) -> Value {
    let length = match touch.length {
        Length::Constant(length) => builder.size(length),
        Length::Varying(length) => length,
        Length::Unlimited => return builder.truth(true),
    };
    let index = touch.place.index.unwrap_or_else(|| builder.integer(0));
    let offset = i128::from(touch.place.offset);
    let end = builder.integer(meant.end as i128 - offset);
    let latest = builder.subtract(end, length);
    builder.outside(index, meant.start as i128 - offset, latest)
}
