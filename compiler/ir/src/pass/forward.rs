//! Gives a load of a zoned or packed item the value that was last stored there, so that nothing is decoded, and knows
//! that such an item is valid.
//!
//! What is known flows along branches and through joins, and is forgotten at the head of a loop.
//!
//! # Why no byte changes
//!
//! No store is removed or moved, so memory is as it was, and a load is replaced only by the value that it would give:
//!
//! - A fact serves only the same place in the same format, and holds at a join only if it does on every way there.
//! - A write forgets every fact about its storage, unless both have the same index and their bytes lie apart. So a
//!   subscript that is out of range forgets the items that it may hit.
//! - A write through a pointer, a call and a fence forget every fact whose [`Exposure`] lets them reach it.
//! - Only a store shows an item to be valid. A value that was loaded may come from junk.

use ferrocob_abi::function::Effect;
use ferrocob_values::format::{Encoding, Numeric};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use crate::{
    Base, BlockId, Bound, Callee, Cell, Exposure, Exposures, Function, Module, Operation, Place, Value,
    reverse_postorder,
};

/// No more items than this are remembered at once, which keeps the pass linear.
const MOST_FACTS: usize = 24;

#[derive(Clone, Copy, PartialEq)]
struct Fact {
    /// In terms of representatives.
    place: Place,
    cell: Cell,
    value: Value,
    is_stored: bool,
}

/// An operation that gives the same for the same operands.
#[derive(PartialEq, Eq, Hash)]
enum Term {
    Integer(i128),
    Add(Value, Value),
    Subtract(Value, Value),
    Multiply(Value, Value),
}

struct Forwarder<'e> {
    exposures: &'e Exposures,
    /// For each value, the first one that is known to equal it.
    representatives: ArenaMap<Value, Value>,
    terms: FxHashMap<Term, Value>,
    facts: Vec<Fact>,
}

pub fn run(module: &mut Module) {
    let exposures = Exposures::of(module);
    for function in module.functions.values_mut() {
        let order = reverse_postorder(function);
        let mut waiting: ArenaMap<BlockId, usize> = order.iter().map(|&block| (block, 0)).collect();
        order.iter().flat_map(|&block| function.blocks[block].exit.successors()).for_each(|next| waiting[next] += 1);
        let mut arriving: ArenaMap<BlockId, Vec<Fact>> = ArenaMap::new();
        let mut forwarder = Forwarder {
            exposures: &exposures,
            representatives: ArenaMap::new(),
            terms: FxHashMap::default(),
            facts: Vec::new(),
        };
        for block in order {
            forwarder.facts = arriving.remove(block).filter(|_| waiting[block] == 0).unwrap_or_default();
            for at in 0..function.blocks[block].instructions.len() {
                forwarder.visit(function, function.blocks[block].instructions[at]);
            }
            for next in function.blocks[block].exit.successors() {
                waiting[next] -= 1;
                let facts = &forwarder.facts;
                arriving
                    .entry(next)
                    .and_modify(|common| common.retain(|fact| facts.contains(fact)))
                    .or_insert_with(|| facts.clone());
            }
        }
    }
}

fn is_decimal(cell: Cell) -> bool {
    matches!(cell, Cell::Number(numeric, _) if !matches!(numeric.encoding, Encoding::Binary { .. }))
}

/// A cell without the scale, which plays no part in its bytes.
fn unscaled(cell: Cell) -> Cell {
    if let Cell::Number(numeric, length) = cell { Cell::Number(Numeric { scale: 0, ..numeric }, length) } else { cell }
}

impl Forwarder<'_> {
    fn representative(&mut self, function: &Function, value: Value) -> Value {
        match function.instructions[value].operation {
            Operation::Integer(integer) => *self.terms.entry(Term::Integer(integer)).or_insert(value),
            _ => self.representatives.get(value).copied().unwrap_or(value),
        }
    }

    fn canonical(&mut self, function: &Function, place: Place) -> Place {
        let base = match place.base {
            Base::Pointer(pointer) => Base::Pointer(self.representative(function, pointer)),
            other => other,
        };
        let index = place.index.map(|index| self.representative(function, index));
        Place { base, offset: place.offset, index, extent: None }
    }

    fn known(&mut self, function: &Function, place: Place, cell: Cell) -> Option<Fact> {
        let place = self.canonical(function, place);
        let cell = unscaled(cell);
        self.facts.iter().find(|fact| fact.place == place && fact.cell == cell).copied()
    }

    fn remember(&mut self, function: &Function, place: Place, cell: Cell, value: Value, is_stored: bool) {
        if self.facts.len() == MOST_FACTS {
            self.facts.remove(0);
        }
        let place = self.canonical(function, place);
        self.facts.push(Fact { place, cell: unscaled(cell), value, is_stored });
    }

    /// Forgets whatever a write of this many bytes, or of any number, may change.
    fn overwrite(&mut self, function: &Function, place: Place, length: Option<i128>) {
        let place = self.canonical(function, place);
        let exposures = self.exposures;
        self.facts.retain(|fact| match (place.base, fact.place.base) {
            (one, other) if one == other => {
                let distance = i128::from(fact.place.offset) - i128::from(place.offset);
                let is_apart =
                    distance + fact.cell.length() as i128 <= 0 || length.is_some_and(|length| length <= distance);
                place.index == fact.place.index && is_apart
            }
            (Base::Pointer(_), other) | (other, Base::Pointer(_)) => exposures.at(other) != Exposure::Open,
            _ => true,
        });
    }

    fn visit(&mut self, function: &mut Function, value: Value) {
        let mut pair = |left, right| (self.representative(function, left), self.representative(function, right));
        let term = match function.instructions[value].operation {
            Operation::Add(left, right) => Some(pair(left, right)).map(|(left, right)| Term::Add(left, right)),
            Operation::Subtract(left, right) => {
                Some(pair(left, right)).map(|(left, right)| Term::Subtract(left, right))
            }
            Operation::Multiply(left, right) => {
                Some(pair(left, right)).map(|(left, right)| Term::Multiply(left, right))
            }
            _ => None,
        };
        let same = match term {
            Some(term) => Some(*self.terms.entry(term).or_insert(value)),
            None => self.visit_access(function, value),
        };
        if let Some(same) = same {
            let representative = self.representative(function, same);
            self.representatives.insert(value, representative);
        }
    }

    /// Gives an earlier value that this one equals.
    fn visit_access(&mut self, function: &mut Function, value: Value) -> Option<Value> {
        let greatest = |length: Value| function.bound(length).range().map(|range| range.1);
        match function.instructions[value].operation {
            Operation::Assume(inner, _) | Operation::Valid(inner) => return Some(inner),
            Operation::Wrap { value: inner, length, signed } => {
                return function.bound(inner).is_within(Bound::of_bytes(length, signed)).then_some(inner);
            }
            Operation::Load(place, cell) => {
                let Some(fact) = self.known(function, place, cell) else {
                    self.remember(function, place, cell, value, false);
                    return None;
                };
                if is_decimal(cell) {
                    function.instructions[value].operation = Operation::Assume(fact.value, function.bound(value));
                }
                return Some(fact.value);
            }
            Operation::Store(place, cell, stored) => {
                self.overwrite(function, place, Some(cell.length() as i128));
                let is_kept_whole = match cell {
                    Cell::Number(numeric, length) => {
                        is_decimal(cell) || function.bound(stored).is_within(Bound::of_item(numeric, length))
                    }
                    Cell::Bounded(_) | Cell::Pointer => true,
                    Cell::Single | Cell::Double => false,
                };
                if is_kept_whole {
                    self.remember(function, place, cell, stored, true);
                }
            }
            Operation::IsValid { place, numeric, length, .. } => {
                self.known(function, place, Cell::Number(numeric, length)).filter(|fact| fact.is_stored)?;
                function.instructions[value].operation = Operation::Truth(true);
            }
            Operation::Edit(place, edited, _) => self.overwrite(function, place, Some(edited.mask.len() as i128)),
            Operation::Copy { target, length, .. } | Operation::Fill { target, length, .. } => {
                self.overwrite(function, target, greatest(length));
            }
            Operation::Call { callee: Callee::Runtime(callee), .. } => match callee.signature().effect {
                Effect::Reads => {}
                Effect::Writes | Effect::Closed => {
                    self.facts.retain(|fact| self.exposures.at(fact.place.base) == Exposure::Sealed)
                }
                Effect::Any | Effect::Ends => self.facts.clear(),
            },
            Operation::Call { .. } | Operation::Fence(_) | Operation::EnterInstance(_) => self.facts.clear(),
            _ => {}
        }
        None
    }
}
