//! Which storages can be reached other than by name.

use la_arena::ArenaMap;

use crate::{Access, Base, Module, Operation, StorageId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exposure {
    /// Its address is never taken, so only the program's own code touches it.
    Sealed,
    /// The runtime gets its address for the length of a call.
    Lent,
    /// Any pointer may lead to it.
    Open,
}

pub struct Exposures(ArenaMap<StorageId, Exposure>);

impl Exposures {
    pub fn of(module: &Module) -> Exposures {
        let mut exposures: ArenaMap<_, _> = module.storages.iter().map(|(id, _)| (id, Exposure::Sealed)).collect();
        for (_, operation) in module.operations() {
            if let Operation::Address(place, access) = *operation
                && let Base::Storage(storage) = place.base
            {
                let exposure = if access == Access::Escape { Exposure::Open } else { Exposure::Lent };
                exposures[storage] = exposure.max(exposures[storage]);
            }
        }
        Exposures(exposures)
    }

    pub fn at(&self, base: Base) -> Exposure {
        if let Base::Storage(storage) = base { self.0[storage] } else { Exposure::Open }
    }
}
