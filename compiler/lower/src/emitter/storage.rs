//! The places of areas, files and hidden cells.

use std::mem::offset_of;

use ferrocob_abi::file::File;
use ferrocob_ir::{Base, Cell, Operation, Place, Value};
use ferrocob_sema::model::{AreaId, FileId, ItemId, Residence};

use super::operand::{Form, Operand};
use super::state::Emitter;
use crate::unit::{Allocation, Binding, is_indirect};

impl Emitter<'_, '_> {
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

    /// An item of constant length at a given place.
    pub fn item_at(&mut self, item: ItemId, place: Place) -> Operand {
        let item = &self.unit.items[item];
        Operand { place, length: self.builder.size(item.length), form: Form::Known(item.format) }
    }

    pub fn file_address(&mut self, file: FileId) -> Value {
        let place = self.file(file);
        self.escape(place)
    }
}
