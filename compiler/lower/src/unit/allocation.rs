//! Where each area, file and hidden cell of a program is kept.

use ferrocob_abi::file::File;
use ferrocob_ir::Storage;
use ferrocob_sema::model::{AreaId, FileId, ProgramId, Residence};

use super::lowering::{Allocation, Lowering};

/// The allocation of an area that is reached through an address holds this.
#[repr(C)]
pub struct Binding {
    pub address: *mut u8,
    /// Of the argument, for a parameter.
    pub length: usize,
    pub attribute: *const u8,
}

impl Lowering<'_> {
    /// `local` is for what each activation needs a copy of.
    pub fn allocate(&mut self, program: ProgramId, name: &str, length: usize, local: bool) -> Allocation {
        let state = &mut self.programs[program];
        if local && state.activation.is_some() {
            let offset = state.activation_length;
            state.activation_length = (offset + length).next_multiple_of(8);
            return Allocation::Activation { program, offset };
        }
        Allocation::Static(self.module.storages.alloc(Storage {
            name: name.to_owned(),
            length,
            instance: state.instance,
        }))
    }

    pub fn area_allocation(&mut self, id: AreaId) -> Allocation {
        if let Some(&allocation) = self.areas.get(id) {
            return allocation;
        }
        let area = &self.unit.areas[id];
        let name = area.records.first().and_then(|&record| self.unit.items[record].name.as_deref()).unwrap_or("FILLER");
        let length = if is_indirect(&area.residence) { size_of::<Binding>() } else { area.length };
        let local = matches!(area.residence, Residence::Local | Residence::Based { local: true });
        let allocation = self.allocate(area.owner, name, length, local);
        self.areas.insert(id, allocation);
        allocation
    }

    pub fn file_allocation(&mut self, id: FileId) -> Allocation {
        if let Some(&allocation) = self.files.get(id) {
            return allocation;
        }
        let file = &self.unit.files[id];
        let allocation =
            self.allocate(file.owner, &file.name, if file.external.is_some() { 8 } else { size_of::<File>() }, false);
        self.files.insert(id, allocation);
        allocation
    }
}

pub fn is_indirect(residence: &Residence) -> bool {
    matches!(residence, Residence::External(_) | Residence::Based { .. })
}
