//! `-fdump`: each entry point, and each change of an address, tells the runtime where the records are.

use ferrocob_abi::dump::Row;
use ferrocob_values::Format;

use crate::checker::Checker;
use crate::model::{Action, AreaId, Expression, ItemId, Origin, Reference, Residence, Service};

impl Checker<'_> {
    pub fn watch_records(&mut self) {
        if self.options.dumped.is_empty() {
            return;
        }
        self.body.span = self.program().span;
        self.body.origin = Origin::Implicit;
        let own = self.unit.areas.iter().filter(|(_, area)| area.owner == self.scope.program);
        let areas: Vec<AreaId> = own.map(|(id, _)| id).collect();
        let statements = self.collect(|this| {
            this.service(Service::ForgetRecords, []);
            areas.into_iter().for_each(|area| this.watch(area));
        });
        self.body.prologue.extend(statements);
    }

    pub fn set_address(&mut self, area: AreaId, address: Expression) {
        self.emit(Action::SetAddress { area, address });
        self.watch(area);
    }

    fn watch(&mut self, area: AreaId) {
        // A based record may have no address.
        let checks = std::mem::take(&mut self.directives.checks);
        for record in self.unit.areas[area].records.clone() {
            let item = self.item(record);
            let facts = &self.facts[record];
            if facts.shape.is_some()
                && !facts.is_type
                && !item.redefines
                && self.options.dumped.contains(&facts.section)
            {
                let mut layout = String::new();
                self.describe_rows(record, 0, &mut layout);
                let number = Expression::integer(record.into_raw().into_u32() as usize);
                let address = Expression::Address(Reference::to(record, self.body.span));
                self.service(Service::WatchRecord, [number, address, Expression::text(layout)]);
            }
        }
        self.directives.checks = checks;
    }

    fn describe_rows(&self, id: ItemId, depth: usize, layout: &mut String) {
        let item = self.item(id);
        // Of a based table, only the least number of elements is sure to be there.
        let is_based = matches!(self.unit.areas[item.area].residence, Residence::Based { .. });
        let occurrences = item.occurs.as_ref().map(|occurs| if is_based { occurs.least } else { occurs.greatest });
        if occurrences == Some(0) {
            return;
        }
        let format = match item.format {
            Format::NumericEdited(_) | Format::AlphanumericEdited { .. } => Format::TEXT,
            _ if item.any.is_some() => Format::TEXT,
            format => format,
        };
        let label = &format!("{:02} {}", self.facts[id].level, self.name_of(id));
        let occurrences = occurrences.unwrap_or(0);
        *layout += &Row { depth, offset: item.offset, length: item.length, occurrences, format, label }.encode();
        for &child in item.children.iter().filter(|&&child| !self.item(child).redefines) {
            self.describe_rows(child, depth + 1, layout);
        }
    }
}
