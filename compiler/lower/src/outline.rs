//! What a debugger is told of each program's data.

use ferrocob_ir::{Outline, Record, Shape};
use ferrocob_sema::model::{AreaId, ItemId, ProgramId, Residence};

use crate::allocation::{Allocation, is_indirect};
use crate::unit::Lowering;

impl Lowering<'_> {
    pub fn outline(&mut self, id: ProgramId) {
        let unit = self.unit;
        let areas = unit
            .areas
            .iter()
            .filter(|(_, area)| area.owner == id && !matches!(area.residence, Residence::LinageCounter(_)));
        let records = areas.flat_map(|(area, described)| described.records.iter().map(move |&record| (area, record)));
        let named =
            records.filter(|&(_, record)| unit.items[record].name.is_some() || !unit.items[record].children.is_empty());
        let records = named.filter_map(|(area, record)| self.record(area, record)).collect();
        let state = &self.programs[id];
        let functions = state.entries.iter().chain(&state.internal_functions).copied().collect();
        self.module.outlines.push(Outline { functions, records });
    }

    fn record(&self, area: AreaId, item: ItemId) -> Option<Record> {
        let (storage, mut hops) = match *self.areas.get(area)? {
            Allocation::Static(storage) => (storage, Vec::new()),
            Allocation::Activation { program, offset } => (self.programs[program].activation?, vec![offset]),
        };
        hops.extend(is_indirect(&self.unit.areas[area].residence).then_some(0));
        Some(Record { storage, hops, shape: self.shape_of(item) })
    }

    fn shape_of(&self, id: ItemId) -> Shape {
        let item = &self.unit.items[id];
        Shape {
            name: item.name.clone().unwrap_or_else(|| "FILLER".to_owned()),
            format: item.format,
            offset: item.offset - item.parent.map_or(0, |parent| self.unit.items[parent].offset),
            length: item.length,
            occurs: item.occurs.as_ref().map(|occurs| occurs.greatest),
            members: item.children.iter().map(|&child| self.shape_of(child)).collect(),
        }
    }
}
