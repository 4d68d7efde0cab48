//! ALLOCATE and FREE.

use ferrocob_syntax::ast::{self, ExpressionKind};

use super::initialize::EVERY_CATEGORY;
use crate::checker::Checker;
use crate::data::{Elementary, Section};
use crate::message::{OperandMessage, StatementMessage};
use crate::model::{
    Action, AreaId, Condition, Expression, Initialize, ItemId, Literal, Reference, Relation, Residence, Service,
};

/// A record that may be larger than this, as with OCCURS UNBOUNDED, gets only what its table needs now.
const LARGEST_WHOLE: usize = 1 << 28;

fn initial_state(target: Reference) -> Action {
    let to_value = EVERY_CATEGORY.to_vec();
    let replacing = Vec::new();
    Action::Initialize(Box::new(Initialize { target, with_filler: true, to_value, replacing, to_default: true }))
}

impl Checker<'_> {
    /// A record whose address a statement may set.
    pub(super) fn based_record(&mut self, written: &ast::Expression) -> Option<(Reference, AreaId)> {
        let Some(name) = written.as_name() else {
            return self.fail(written.span, StatementMessage::NotARecordName);
        };
        let item = self.resolve_item(name)?;
        let area = self.item(item).area;
        if self.program().returning == Some(item) && self.facts[item].section == Section::Linkage {
            self.make_result_movable(item);
        }
        if !matches!(self.unit.areas[area].residence, Residence::Based { .. }) {
            return self.fail(written.span, StatementMessage::NotBased { name: name.to_string() });
        }
        if !matches!(self.facts[item].level, 1 | 77) {
            return self.fail(written.span, StatementMessage::NotARecord { name: name.to_string() });
        }
        self.body.addressed.insert(area);
        Some((Reference::to(item, written.span), area))
    }

    /// A RETURNING item has storage of its own, which becomes its first address once a statement may give it another.
    fn make_result_movable(&mut self, result: ItemId) {
        let area = self.item(result).area;
        let span = self.item(result).span;
        if self.unit.areas[area].residence != Residence::Local {
            return;
        }
        self.unit.areas[area].residence = Residence::Based { local: true };
        let storage = self.synthetic(None, Elementary::text(self.unit.areas[area].length), Residence::Local, span);
        let statements = self.collect(|this| {
            this.emit(Action::SetAddress { area, address: Expression::Address(Reference::to(storage, span)) });
            this.emit(initial_state(Reference::to(result, span)));
        });
        self.body.prologue.extend(statements);
    }

    pub(super) fn pointer_target(&mut self, written: &ast::Expression) -> Option<Reference> {
        let target = self.target(written)?;
        if !self.category_of(&target).is_pointer() && !self.dialect.numeric_pointer {
            return self.fail(written.span, OperandMessage::NotAPointer { name: self.name_of(target.item) });
        }
        Some(target)
    }

    pub(super) fn allocate(&mut self, allocate: &ast::Allocate) -> Option<()> {
        let returning = self.optional(allocate.returning.as_ref(), Self::pointer_target)?;
        let filling = self.optional(allocate.initial_value.as_ref(), Self::value)?;
        if allocate.is_characters {
            let Some(pointer) = returning else {
                return self.fail(self.body.span, StatementMessage::AllocateWithoutReturning);
            };
            let length = self.number(&allocate.what)?;
            let filling = filling.or(allocate.is_initialized.then(|| Expression::Literal(Literal::Repeated(vec![0]))));
            self.service(Service::Allocate, [Expression::Data(pointer), length].into_iter().chain(filling));
            return Some(());
        }
        let (record, area) = self.based_record(&allocate.what)?;
        let pointer = Expression::Data(self.temporary(Elementary::POINTER));
        let length = match self.unit.areas[area].length {
            length if length > LARGEST_WHOLE && self.facts[record.item].is_variable => {
                Expression::Length(Box::new(record.value()))
            }
            length => Expression::integer(length),
        };
        // The record has no address yet.
        let checks = std::mem::take(&mut self.directives.checks);
        let initializes = allocate.is_initialized && filling.is_none();
        self.service(Service::Allocate, [pointer.clone(), length].into_iter().chain(filling));
        self.directives.checks = checks;
        self.set_address(area, pointer.clone());
        if let Some(target) = returning {
            self.emit_move(pointer.clone(), target);
        }
        if initializes {
            let body = self.collect(|this| this.emit(initial_state(record)));
            let succeeded = Condition::Relation(pointer, Relation::NotEqual, Expression::Literal(Literal::Null));
            self.emit(Action::If { arms: vec![(succeeded, body)], otherwise: Vec::new() });
        }
        Some(())
    }

    pub(super) fn free(&mut self, written: &ast::Expression) -> Option<()> {
        let record = match &written.value {
            ExpressionKind::AddressOf(record) => record,
            _ => match self.measured(written)? {
                pointer @ Expression::Data(_) if self.is_pointer(&pointer) => {
                    self.service(Service::Free, [pointer]);
                    return Some(());
                }
                _ => written,
            },
        };
        let (record, area) = self.based_record(record)?;
        let pointer = self.temporary(Elementary::POINTER);
        self.emit_move(Expression::Address(record), pointer.clone());
        self.service(Service::Free, [Expression::Data(pointer.clone())]);
        self.set_address(area, pointer.value());
        Some(())
    }
}
