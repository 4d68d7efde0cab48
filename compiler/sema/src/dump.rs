//! `-fdump`: each entry point, and each change of an address, tells the runtime where the records are.

use ferrocob_abi::dump::Row;
use ferrocob_values::Format;

use crate::context::Context;
use crate::emitter::{Emitter, Emitting};
use crate::model::{Action, AreaId, Expression, ItemId, Origin, Reference, Residence, Service};

pub fn watch_records(emitter: &mut Emitter) {
    if emitter.options.dumped.is_empty() {
        return;
    }
    emitter.span = emitter.program().span;
    emitter.origin = Origin::Implicit;
    let own = emitter.unit.areas.iter().filter(|(_, area)| area.owner == emitter.program_id);
    let areas: Vec<AreaId> = own.map(|(id, _)| id).collect();
    let statements = emitter.collect(|emitter| {
        emitter.service(Service::ForgetRecords, []);
        areas.into_iter().for_each(|area| watch(emitter, area));
    });
    emitter.prologue.extend(statements);
}

pub fn set_address(emitter: &mut Emitter, area: AreaId, address: Expression) {
    emitter.emit(Action::SetAddress { area, address });
    watch(emitter, area);
}

fn watch(emitter: &mut Emitter, area: AreaId) {
    // A based record may have no address.
    let checks = std::mem::take(&mut emitter.directives.checks);
    for record in emitter.unit.areas[area].records.clone() {
        let item = emitter.item(record);
        let facts = &emitter.facts[record];
        if facts.shape.is_some() && !facts.is_type && !item.redefines && emitter.options.dumped.contains(&facts.section)
        {
            let mut layout = String::new();
            describe_rows(emitter, record, 0, &mut layout);
            let number = Expression::integer(record.into_raw().into_u32() as usize);
            let address = Expression::Address(Reference::to(record, emitter.span));
            emitter.service(Service::WatchRecord, [number, address, Expression::text(layout)]);
        }
    }
    emitter.directives.checks = checks;
}

fn describe_rows(context: &Context, id: ItemId, depth: usize, layout: &mut String) {
    let item = context.item(id);
    // Of a based table, only the least number of elements is sure to be there.
    let is_based = matches!(context.unit.areas[item.area].residence, Residence::Based { .. });
    let occurrences = item.occurs.as_ref().map(|occurs| if is_based { occurs.least } else { occurs.greatest });
    if occurrences == Some(0) {
        return;
    }
    let format = match item.format {
        Format::NumericEdited(_) | Format::AlphanumericEdited { .. } => Format::TEXT,
        _ if item.any.is_some() => Format::TEXT,
        format => format,
    };
    let label = &format!("{:02} {}", context.facts[id].level, context.name_of(id));
    let occurrences = occurrences.unwrap_or(0);
    *layout += &Row { depth, offset: item.offset, length: item.length, occurrences, format, label }.encode();
    for &child in item.children.iter().filter(|&&child| !context.item(child).redefines) {
        describe_rows(context, child, depth + 1, layout);
    }
}
