//! `-fdump`: each entry point, and each change of an address, tells the runtime where the records are.

use ferrocob_abi::dump::{Line, Row};
use ferrocob_values::Format;

use crate::context::Context;
use crate::emitter::{Emitter, Emitting};
use crate::model::{Action, AreaId, Expression, ItemId, Origin, Reference, Residence, Service};
use crate::options::Section;

/// What the runtime is told of one record.
#[derive(Default)]
struct Layout {
    text: String,
    /// The index names and DEPENDING ON items that it names.
    auxiliaries: Vec<ItemId>,
}

impl Layout {
    fn push(&mut self, line: Line) {
        self.text += &line.to_string();
    }
}

pub fn watch_records(emitter: &mut Emitter) {
    if emitter.options.dumped.is_empty() {
        return;
    }
    emitter.span = emitter.program().span;
    emitter.origin = Origin::Implicit;
    let own = emitter.unit.areas.iter().filter(|(_, area)| area.owner == emitter.program_id);
    let areas: Vec<AreaId> = own.map(|(id, _)| id).collect();
    let return_code = emitter.program().return_code.filter(|_| emitter.options.dumped.contains(&Section::Working));
    let statements = emitter.collect(|emitter| {
        emitter.service(Service::ForgetRecords, []);
        if let Some(register) = return_code {
            let row = Row { offset: 0, level: 77, ..row(emitter, register, 0) };
            let layout = format!("{}{}", Line::Section(section_name(Section::Working)), Line::Item(row));
            tell(emitter, 0, register, layout);
        }
        areas.into_iter().for_each(|area| watch(emitter, area));
    });
    emitter.prologue.extend(statements);
}

pub fn set_address(emitter: &mut Emitter, area: AreaId, address: Expression) {
    emitter.emit(Action::SetAddress { area, address });
    watch(emitter, area);
}

fn watch(emitter: &mut Emitter, area: AreaId) {
    for record in emitter.unit.areas[area].records.clone() {
        let facts = &emitter.facts[record];
        let is_declared = facts.shape.is_some() && !facts.is_type && !facts.is_synthetic;
        if !is_declared || emitter.item(record).redefines || !emitter.options.dumped.contains(&facts.section) {
            continue;
        }
        let mut layout = Layout::default();
        layout.push(match emitter.unit.files.values().find(|file| file.area == area) {
            Some(file) => Line::File(&file.name),
            None => Line::Section(section_name(facts.section)),
        });
        describe(emitter, record, 0, &mut layout);
        tell(emitter, number(record), record, layout.text);
        for item in layout.auxiliaries {
            let layout = format!("{}{}", Line::Auxiliary, Line::Item(Row { offset: 0, ..row(emitter, item, 0) }));
            tell(emitter, auxiliary_number(item), item, layout);
        }
    }
}

/// The records of a section are shown in the order of their numbers. Zero is RETURN-CODE's.
fn number(record: ItemId) -> i64 {
    2 * i64::from(record.into_raw().into_u32()) + 2
}

/// An item may be both a record and what a table depends on.
fn auxiliary_number(item: ItemId) -> i64 {
    number(item) + 1
}

fn tell(emitter: &mut Emitter, number: i64, item: ItemId, layout: String) {
    // A based record may have no address.
    let checks = std::mem::take(&mut emitter.directives.checks);
    let address = Expression::Address(Reference::to(item, emitter.span));
    emitter.service(Service::WatchRecord, [Expression::integer(number as usize), address, Expression::text(layout)]);
    emitter.directives.checks = checks;
}

fn section_name(section: Section) -> &'static str {
    match section {
        Section::File => "FILE",
        Section::Working => "WORKING-STORAGE",
        Section::Local => "LOCAL-STORAGE",
        Section::Linkage => "LINKAGE",
    }
}

fn describe(context: &Context, id: ItemId, depth: usize, layout: &mut Layout) {
    let item = context.item(id);
    let mut row = row(context, id, depth);
    if let Some(occurs) = &item.occurs {
        let is_based =
            |item: ItemId| matches!(context.unit.areas[context.item(item).area].residence, Residence::Based { .. });
        // An item of another based record may have no address, and then only the least elements are sure to be there.
        let depending = occurs.depending.filter(|&other| !is_based(other) || context.item(other).area == item.area);
        row.occurrences = if depending.is_none() && is_based(id) { occurs.least } else { occurs.greatest };
        if row.occurrences == 0 {
            return;
        }
        let indexes = &context.facts[id].indexes;
        indexes.iter().for_each(|&index| layout.push(Line::Index(auxiliary_number(index))));
        depending.inspect(|&item| layout.push(Line::Depending(auxiliary_number(item))));
        layout.auxiliaries.extend(indexes.iter().copied().chain(depending));
    }
    layout.push(Line::Item(row));
    for &child in item.children.iter().filter(|&&child| !context.item(child).redefines) {
        describe(context, child, depth + 1, layout);
    }
}

fn row<'a>(context: &'a Context, id: ItemId, depth: usize) -> Row<'a> {
    let item = context.item(id);
    Row {
        depth,
        offset: item.offset,
        length: item.length,
        occurrences: 0,
        format: if item.any.is_some() { Format::TEXT } else { item.format },
        level: context.facts[id].level,
        name: item.name.as_deref().unwrap_or("FILLER"),
    }
}
