//! Where each area, file and hidden cell of a program is kept.

use std::mem::offset_of;

use ferrocob_abi::file::File;
use ferrocob_ir::{Base, Cell, Operation, Place, Storage, StorageId, Value};
use ferrocob_sema::model::{AreaId, FileId, ProgramId, Residence};

use crate::procedure::Procedure;
use crate::unit::Lowering;

#[derive(Clone, Copy, Debug)]
pub enum Allocation {
    Static(StorageId),
    /// In the data of a recursive program's current activation.
    Activation {
        program: ProgramId,
        offset: usize,
    },
}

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

    fn area_allocation(&mut self, id: AreaId) -> Allocation {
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

    fn file_allocation(&mut self, id: FileId) -> Allocation {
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

impl Procedure<'_, '_> {
    pub fn place(&mut self, allocation: Allocation) -> Place {
        match allocation {
            Allocation::Static(storage) => Place::at(Base::Storage(storage)),
            Allocation::Activation { program, offset } => {
                let pointer =
                    self.lowering.programs[program].activation.expect("only a recursive program has activations");
                self.pointed_to(Place::at(Base::Storage(pointer))).plus(offset)
            }
        }
    }

    /// The place whose address is stored at `cell`.
    pub fn pointed_to(&mut self, cell: Place) -> Place {
        Place::at(Base::Pointer(self.builder.load(cell, Cell::Pointer)))
    }

    /// The [`Binding`] of an EXTERNAL or based area.
    pub fn binding(&mut self, area: AreaId) -> Place {
        let allocation = self.lowering.area_allocation(area);
        self.place(allocation)
    }

    pub fn area_address(&mut self, area: AreaId) -> Value {
        let binding = self.binding(area);
        self.builder.load(binding.plus(offset_of!(Binding, address)), Cell::Pointer)
    }

    pub fn area(&mut self, area: AreaId) -> Place {
        let place = match &self.unit.areas[area].residence {
            Residence::LinageCounter(file) => self.file(*file).plus(offset_of!(File, linage_counter)),
            residence if is_indirect(residence) => Place::at(Base::Pointer(self.area_address(area))),
            _ => self.binding(area),
        };
        if self.unit.areas[area].is_volatile {
            let address = self.escape(place);
            self.builder.emit(Operation::Fence(address));
        }
        place
    }

    /// Where a file's connector is, or for an EXTERNAL file its address.
    pub fn file_cell(&mut self, file: FileId) -> Place {
        let allocation = self.lowering.file_allocation(file);
        self.place(allocation)
    }

    pub fn file(&mut self, file: FileId) -> Place {
        let cell = self.file_cell(file);
        if self.unit.files[file].external.is_some() { self.pointed_to(cell) } else { cell }
    }

    /// Storage that starts as zeros and belongs to one statement.
    pub fn hidden_cell(&mut self, name: &str, length: usize, local: bool) -> Place {
        let allocation = self.lowering.allocate(self.id, name, length, local);
        self.place(allocation)
    }

    /// The address of a new cell for the result of a function.
    pub fn temporary(&mut self) -> Value {
        let allocation = self.lowering.allocate(self.id, "temporary", 8, true);
        if let Allocation::Activation { .. } = allocation {
            self.lowering.programs[self.id].temporaries.push(allocation);
        }
        let place = self.place(allocation);
        self.escape(place)
    }
}
