//! Where each area, file and hidden cell of a program is kept.

use std::mem::offset_of;

use ferrocob_abi::file::File;
use ferrocob_ir::{Base, Cell, Operation, Place, Storage, StorageId, Value};
use ferrocob_sema::model::{AreaId, FileId, ProgramId, Residence};

use crate::procedure::Procedure;
use crate::unit::Lowering;

#[derive(Clone, Copy, Debug)]
pub enum Home {
    Static(StorageId),
    /// In the data of a recursive program's current activation.
    Activation {
        program: ProgramId,
        offset: usize,
    },
}

/// The home of an area that is reached through an address holds this.
#[repr(C)]
pub struct Binding {
    pub address: *mut u8,
    /// Of the argument, for a parameter.
    pub length: usize,
    pub attribute: *const u8,
}

impl Lowering<'_> {
    /// `local` is for what each activation needs a copy of.
    pub fn home(&mut self, program: ProgramId, name: &str, length: usize, local: bool) -> Home {
        let state = &mut self.programs[program];
        if local && state.activation.is_some() {
            let offset = state.activation_length;
            state.activation_length = (offset + length).next_multiple_of(8);
            return Home::Activation { program, offset };
        }
        Home::Static(self.module.storages.alloc(Storage { name: name.to_owned(), length, instance: state.instance }))
    }

    fn area_home(&mut self, id: AreaId) -> Home {
        if let Some(&home) = self.areas.get(id) {
            return home;
        }
        let area = &self.unit.areas[id];
        let name = area.records.first().and_then(|&record| self.unit.items[record].name.as_deref()).unwrap_or("FILLER");
        let length = if is_indirect(&area.residence) { size_of::<Binding>() } else { area.length };
        let local = matches!(area.residence, Residence::Local | Residence::Based { local: true });
        let home = self.home(area.owner, name, length, local);
        self.areas.insert(id, home);
        home
    }

    fn file_home(&mut self, id: FileId) -> Home {
        if let Some(&home) = self.files.get(id) {
            return home;
        }
        let file = &self.unit.files[id];
        let home =
            self.home(file.owner, &file.name, if file.external.is_some() { 8 } else { size_of::<File>() }, false);
        self.files.insert(id, home);
        home
    }
}

pub fn is_indirect(residence: &Residence) -> bool {
    matches!(residence, Residence::External(_) | Residence::Based { .. })
}

impl Procedure<'_, '_> {
    pub fn place(&mut self, home: Home) -> Place {
        match home {
            Home::Static(storage) => Place::at(Base::Storage(storage)),
            Home::Activation { program, offset } => {
                let pointer = self.l.programs[program].activation.expect("only a recursive program has activations");
                self.pointed_to(Place::at(Base::Storage(pointer))).plus(offset)
            }
        }
    }

    /// The place whose address is stored at `cell`.
    pub fn pointed_to(&mut self, cell: Place) -> Place {
        Place::at(Base::Pointer(self.b.load(cell, Cell::Pointer)))
    }

    /// The [`Binding`] of an EXTERNAL or based area.
    pub fn binding(&mut self, area: AreaId) -> Place {
        let home = self.l.area_home(area);
        self.place(home)
    }

    pub fn area_address(&mut self, area: AreaId) -> Value {
        let binding = self.binding(area);
        self.b.load(binding.plus(offset_of!(Binding, address)), Cell::Pointer)
    }

    pub fn area(&mut self, area: AreaId) -> Place {
        let place = match &self.unit.areas[area].residence {
            Residence::LinageCounter(file) => self.file(*file).plus(offset_of!(File, linage_counter)),
            residence if is_indirect(residence) => Place::at(Base::Pointer(self.area_address(area))),
            _ => self.binding(area),
        };
        if self.unit.areas[area].is_volatile {
            let address = self.escape(place);
            self.b.emit(Operation::Fence(address));
        }
        place
    }

    /// Where a file's connector is, or for an EXTERNAL file its address.
    pub fn file_cell(&mut self, file: FileId) -> Place {
        let home = self.l.file_home(file);
        self.place(home)
    }

    pub fn file(&mut self, file: FileId) -> Place {
        let cell = self.file_cell(file);
        if self.unit.files[file].external.is_some() { self.pointed_to(cell) } else { cell }
    }

    /// Storage that starts as zeros and belongs to one statement.
    pub fn hidden_cell(&mut self, name: &str, length: usize, local: bool) -> Place {
        let home = self.l.home(self.id, name, length, local);
        self.place(home)
    }

    /// The address of a new cell for the result of a function.
    pub fn temporary(&mut self) -> Value {
        let home = self.l.home(self.id, "temporary", 8, true);
        if let Home::Activation { .. } = home {
            self.l.programs[self.id].temporaries.push(home);
        }
        let place = self.place(home);
        self.escape(place)
    }
}
