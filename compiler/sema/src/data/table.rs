//! The OCCURS clause.

use ferrocob_source::{Diagnostic, Feature};
use ferrocob_syntax::ast::{self, Spanned};

use crate::context::{Elementary, Facts, Section, Within};
use crate::message::{Note, TableMessage};
use crate::model::{ItemId, Literal, Occurs, Residence, SortKey};
use crate::name::{Resolver, Symbol};
use crate::operand::OperandChecker;

/// The most bytes of a record that ends in OCCURS UNBOUNDED.
pub const UNBOUNDED_LENGTH: usize = 999_999_998;
const MOST_DIMENSIONS: usize = 16;

pub fn declare_table(checker: &mut OperandChecker, id: ItemId, written: &Spanned<ast::Occurs>) {
    let clause = &written.value;
    let span = written.span;
    let least = clause.least.as_ref().and_then(|least| checker.count(least));
    let most = clause.most.as_ref().map_or(Some(usize::MAX), |most| checker.count(most));
    let area = checker.item(id).area;
    let is_based = matches!(checker.unit.areas[area].residence, Residence::Based { .. });
    if checker.item(id).parent.is_none() {
        checker.uses(Feature::TopLevelOccursClause, span);
    }
    match (least, &clause.depending) {
        (None, Some(_)) if clause.least.is_none() && clause.most.is_some() => {
            _ = checker.uses(Feature::OdoWithoutTo, span)
        }
        (Some(_), None) => checker.tolerate(span, TableMessage::ToWithoutDepending),
        _ => {}
    }
    if clause.most.is_none() && !is_based {
        checker.error(checker.item(id).span, TableMessage::UnboundedNotBased);
    }
    let is_variable =
        |table: &ItemId| checker.facts[*table].occurs.as_ref().is_some_and(|occurs| occurs.depending.is_some());
    let is_nested = clause.depending.is_some() && checker.tables(id).iter().any(is_variable);
    if least.is_some() && least == most {
        checker.tolerate(span, TableMessage::EqualBounds);
    }
    let in_table = checker.tables(id).len();
    let faults = [
        (is_nested && !checker.dialect.odoslide, TableMessage::NestedVariableTables),
        (most == Some(0), TableMessage::NoElements),
        (least.zip(most).is_some_and(|(least, most)| least > most), TableMessage::ReversedBounds),
        (clause.most.is_none() && clause.depending.is_none(), TableMessage::UnboundedWithoutDepending),
        (clause.step.is_some(), TableMessage::StepOutsideReport),
        (in_table >= MOST_DIMENSIONS, TableMessage::TooManyDimensions),
    ];
    if let Some(&outer) = checker.tables(id).last().filter(|_| clause.depending.is_some())
        && !(checker.dialect.complex_odo || checker.dialect.odoslide)
    {
        let message = TableMessage::VariableTableInTable { name: checker.name_of(outer) };
        checker.report(Diagnostic::error(checker.item(outer).span, message).with_help(Note::ComplexOdoAllows));
    }
    faults.into_iter().filter(|fault| fault.0).for_each(|fault| checker.error(span, fault.1));
    let greatest = most.unwrap_or(1).max(1);
    let least = if clause.depending.is_some() { least.unwrap_or(1) } else { greatest };
    checker.unit.items[id].occurs = Some(Occurs { least, greatest, depending: None });
    checker.facts[id].occurs = Some(Box::new(clause.clone()));
    let Facts { section, is_global, is_type, .. } = checker.facts[id];
    for name in clause.indexes.iter().filter(|_| !is_type) {
        let residence = if section == Section::Local { Residence::Local } else { Residence::Working };
        let index = checker.synthetic(Some(&name.word.written), Elementary::INDEX, residence, name.span);
        let default_byte = checker.program().rules.default_byte;
        checker.unit.items[index].values =
            vec![default_byte.map_or(Literal::integer(1), |byte| Literal::Repeated(vec![byte]))];
        checker.facts[id].indexes.push(index);
        checker.define(name, Symbol::Item(index), Some(Within::Item(id)), is_global);
    }
}

/// Resolves DEPENDING ON and the keys.
pub fn finish_table(resolver: &mut Resolver, id: ItemId) {
    if let Some(name) =
        resolver.facts[id].shape.as_ref().and_then(|shape| shape.length.clone()).filter(|_| !resolver.facts[id].is_type)
    {
        resolver.unit.items[id].sized_by = depending_item(resolver, id, &name);
    }
    let Some(clause) = resolver.facts[id].occurs.take().filter(|_| !resolver.facts[id].is_type) else { return };
    let depending = clause.depending.as_ref().and_then(|name| depending_item(resolver, id, name));
    if let Some(occurs) = &mut resolver.unit.items[id].occurs {
        occurs.depending = depending;
    }
    for key in &clause.keys {
        for name in &key.names {
            let Some(item) = resolver.resolve_item_in(name, Within::Item(id)) else { continue };
            if resolver.containers(Some(Within::Item(item))).any(|within| within == Within::Item(id)) {
                resolver.facts[id].keys.push(SortKey { item, descending: key.is_descending });
            } else {
                resolver.error(
                    name.span(),
                    TableMessage::KeyOutsideTable { name: name.to_string(), table: resolver.name_of(id) },
                );
            }
        }
    }
}

fn depending_item(resolver: &mut Resolver, table: ItemId, name: &ast::QualifiedName) -> Option<ItemId> {
    let record = std::iter::successors(Some(table), |&item| resolver.item(item).parent).last()?;
    let item = resolver.resolve_item_in(name, Within::Item(record))?;
    if !resolver.item(item).category.is_number() {
        return resolver.fail(name.span(), TableMessage::SizeNotInteger { name: name.to_string() });
    }
    if resolver.facts[table].is_global && !resolver.facts[item].is_global {
        resolver.tolerate(name.span(), TableMessage::SizeNotGlobal { name: name.to_string() });
    }
    let is_in_record = resolver.containers(Some(Within::Item(item))).any(|within| within == Within::Item(record));
    if is_in_record
        && resolver.item(table).occurs.is_some()
        && resolver.item(item).offset > resolver.item(table).offset
        && !resolver.dialect.odoslide
    {
        resolver.tolerate(name.span(), TableMessage::SizeAfterTable { name: name.to_string() });
    }
    if !resolver.tables(item).is_empty() {
        return resolver.fail(name.span(), TableMessage::SizeInTable { name: name.to_string() });
    }
    Some(item)
}
