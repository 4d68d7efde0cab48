//! The OCCURS clause.

use ferrocob_source::{Diagnostic, Feature};
use ferrocob_syntax::ast::{self, Spanned};

use super::format::Elementary;
use super::{Facts, Section};
use crate::checker::Checker;
use crate::message::{Note, TableMessage};
use crate::model::{ItemId, Literal, Occurs, Residence, SortKey};
use crate::name::{Symbol, Within};

/// The most bytes of a record that ends in OCCURS UNBOUNDED.
pub const UNBOUNDED_LENGTH: usize = 999_999_998;
const MOST_DIMENSIONS: usize = 16;

impl Checker<'_> {
    pub(super) fn declare_table(&mut self, id: ItemId, written: &Spanned<ast::Occurs>) {
        let clause = &written.value;
        let span = written.span;
        let least = clause.least.as_ref().and_then(|least| self.count(least));
        let most = clause.most.as_ref().map_or(Some(usize::MAX), |most| self.count(most));
        let area = self.item(id).area;
        let is_based = matches!(self.unit.areas[area].residence, Residence::Based { .. });
        if self.item(id).parent.is_none() {
            self.uses(Feature::TopLevelOccursClause, span);
        }
        match (least, &clause.depending) {
            (None, Some(_)) if clause.least.is_none() && clause.most.is_some() => {
                _ = self.uses(Feature::OdoWithoutTo, span)
            }
            (Some(_), None) => self.tolerate(span, TableMessage::ToWithoutDepending),
            _ => {}
        }
        if clause.most.is_none() && !is_based {
            self.error(self.item(id).span, TableMessage::UnboundedNotBased);
        }
        let is_variable =
            |table: &ItemId| self.facts[*table].occurs.as_ref().is_some_and(|occurs| occurs.depending.is_some());
        let is_nested = clause.depending.is_some() && self.tables(id).iter().any(is_variable);
        if least.is_some() && least == most {
            self.tolerate(span, TableMessage::EqualBounds);
        }
        let in_table = self.tables(id).len();
        let faults = [
            (is_nested && !self.dialect.odoslide, TableMessage::NestedVariableTables),
            (most == Some(0), TableMessage::NoElements),
            (least.zip(most).is_some_and(|(least, most)| least > most), TableMessage::ReversedBounds),
            (clause.most.is_none() && clause.depending.is_none(), TableMessage::UnboundedWithoutDepending),
            (clause.step.is_some(), TableMessage::StepOutsideReport),
            (in_table >= MOST_DIMENSIONS, TableMessage::TooManyDimensions),
        ];
        if let Some(&outer) = self.tables(id).last().filter(|_| clause.depending.is_some())
            && !(self.dialect.complex_odo || self.dialect.odoslide)
        {
            let message = TableMessage::VariableTableInTable { name: self.name_of(outer) };
            self.report(Diagnostic::error(self.item(outer).span, message).with_help(Note::ComplexOdoAllows));
        }
        faults.into_iter().filter(|fault| fault.0).for_each(|fault| self.error(span, fault.1));
        let greatest = most.unwrap_or(1).max(1);
        let least = if clause.depending.is_some() { least.unwrap_or(1) } else { greatest };
        self.unit.items[id].occurs = Some(Occurs { least, greatest, depending: None });
        self.facts[id].occurs = Some(Box::new(clause.clone()));
        let Facts { section, is_global, is_type, .. } = self.facts[id];
        for name in clause.indexes.iter().filter(|_| !is_type) {
            let residence = if section == Section::Local { Residence::Local } else { Residence::Working };
            let index = self.synthetic(Some(&name.word.written), Elementary::INDEX, residence, name.span);
            let default_byte = self.program().rules.default_byte;
            self.unit.items[index].values =
                vec![default_byte.map_or(Literal::integer(1), |byte| Literal::Repeated(vec![byte]))];
            self.facts[id].indexes.push(index);
            self.define(name, Symbol::Item(index), Some(Within::Item(id)), is_global);
        }
    }

    /// Resolves DEPENDING ON and the keys.
    pub(super) fn finish_table(&mut self, id: ItemId) {
        if let Some(name) =
            self.facts[id].shape.as_ref().and_then(|shape| shape.length.clone()).filter(|_| !self.facts[id].is_type)
        {
            self.unit.items[id].sized_by = self.depending_item(id, &name);
        }
        let Some(clause) = self.facts[id].occurs.take().filter(|_| !self.facts[id].is_type) else { return };
        let depending = clause.depending.as_ref().and_then(|name| self.depending_item(id, name));
        if let Some(occurs) = &mut self.unit.items[id].occurs {
            occurs.depending = depending;
        }
        for key in &clause.keys {
            for name in &key.names {
                let Some(item) = self.resolve_item_in(name, Within::Item(id)) else { continue };
                if self.containers(Some(Within::Item(item))).any(|within| within == Within::Item(id)) {
                    self.facts[id].keys.push(SortKey { item, descending: key.is_descending });
                } else {
                    self.error(
                        name.span(),
                        TableMessage::KeyOutsideTable { name: name.to_string(), table: self.name_of(id) },
                    );
                }
            }
        }
    }

    fn depending_item(&mut self, table: ItemId, name: &ast::QualifiedName) -> Option<ItemId> {
        let record = std::iter::successors(Some(table), |&item| self.item(item).parent).last()?;
        let item = self.resolve_item_in(name, Within::Item(record))?;
        if !self.item(item).category.is_number() {
            return self.fail(name.span(), TableMessage::SizeNotInteger { name: name.to_string() });
        }
        if self.facts[table].is_global && !self.facts[item].is_global {
            self.tolerate(name.span(), TableMessage::SizeNotGlobal { name: name.to_string() });
        }
        let is_in_record = self.containers(Some(Within::Item(item))).any(|within| within == Within::Item(record));
        if is_in_record
            && self.item(table).occurs.is_some()
            && self.item(item).offset > self.item(table).offset
            && !self.dialect.odoslide
        {
            self.tolerate(name.span(), TableMessage::SizeAfterTable { name: name.to_string() });
        }
        if !self.tables(item).is_empty() {
            return self.fail(name.span(), TableMessage::SizeInTable { name: name.to_string() });
        }
        Some(item)
    }
}
