//! SEARCH ALL on one key that can be read as an integer.
//!
//! Each probe waits for the one before it. So both keys that could be next are read while this one is compared.

use ferrocob_ir::{BlockId, Bound, Cell, Exit, Place, Predicate, Type, Value};
use ferrocob_sema::model::{Expression, ItemId, Reference, SearchAll, SearchKey};
use ferrocob_values::Format;
use ferrocob_values::format::{BinaryKind, ByteOrder, Encoding, Numeric};

use crate::arithmetic::Number;
use crate::condition::Comparands;
use crate::procedure::Procedure;

/// The keys of a table, and what one of them is to equal.
#[derive(Clone, Copy)]
pub(super) struct IntegerKeys {
    first: Place,
    stride: usize,
    reading: Reading,
    wanted: Value,
    is_descending: bool,
}

#[derive(Clone, Copy)]
enum Reading {
    /// Up to 15 bytes, the first most significant.
    Bytes(usize),
    /// At this scale, which is no less than its own.
    Number(Numeric, usize, i32),
}

/// Whether an operand is sure not to change with the index.
fn is_constant_in(expression: &Expression, index: ItemId) -> bool {
    match expression {
        Expression::Literal(_) => true,
        Expression::Data(Reference { item, subscripts, modification: None, .. }) => {
            *item != index && subscripts.iter().all(|subscript| is_constant_in(subscript, index))
        }
        _ => false,
    }
}

impl Procedure<'_, '_> {
    /// For a table that is not empty. It may set the index.
    pub(super) fn integer_keys(&mut self, search: &SearchAll) -> Option<IntegerKeys> {
        let [whole @ SearchKey { key: Expression::Data(key), value, descending }] = &search.keys[..] else {
            return None;
        };
        let (Expression::Data(last), outer) = key.subscripts.split_last()? else { return None };
        let is_simple = last.item == search.index
            && outer.iter().chain([value]).all(|operand| is_constant_in(operand, search.index))
            && key.modification.is_none()
            && !self.program.rules.sliding_tables
            && !self.is_generic();
        let levels = std::iter::successors(Some(key.item), |&item| self.unit.items[item].parent);
        let mut tables = levels.filter(|&level| self.unit.items[level].occurs.is_some());
        if !is_simple || tables.next() != Some(search.table) || tables.count() != outer.len() {
            return None;
        }
        let one = self.builder.integer(1);
        self.store_integer(one, &Reference::to(search.index, self.span));
        let item = &self.unit.items[key.item];
        let (first, reading, wanted) = match (self.comparands(&whole.key, value, false), item.format) {
            (Comparands::Bytes { left, right, length: length @ ..16, rest: None }, _) => {
                (left, Reading::Bytes(length), self.read_key(right, Reading::Bytes(length)))
            }
            (_, Format::Numeric(numeric)) if self.is_plain(&whole.key) && self.is_plain(value) => {
                let checks = std::mem::take(&mut self.checks);
                let first = self.locate(key).place;
                let wanted = self.exact(value).numerator;
                self.checks = checks;
                let scale = wanted.scale.max(numeric.scale.into());
                (first, Reading::Number(numeric, item.length, scale), self.rescale(wanted, scale))
            }
            _ => return None,
        };
        Some(IntegerKeys {
            first,
            stride: self.unit.items[search.table].length,
            reading,
            wanted,
            is_descending: *descending,
        })
    }

    fn read_key(&mut self, place: Place, reading: Reading) -> Value {
        match reading {
            Reading::Bytes(length @ ..=8) => {
                let encoding = Encoding::Binary { order: ByteOrder::Big, kind: BinaryKind::CompX };
                self.builder.load(place, Cell::Number(Numeric { encoding, ..Numeric::native(18, 0, false) }, length))
            }
            Reading::Bytes(length) => {
                let high = self.read_key(place, Reading::Bytes(length - 8));
                let low = self.read_key(place.plus(length - 8), Reading::Bytes(8));
                let word = self.builder.integer(1i128 << 64);
                let high = self.builder.multiply(high, word);
                self.builder.add(high, low)
            }
            Reading::Number(numeric, length, scale) => {
                let integer = self.builder.load(place, Cell::Number(numeric, length));
                self.rescale(Number { integer, scale: numeric.scale.into() }, scale)
            }
        }
    }

    /// The position halfway between two, or the first of the table, and the key there.
    fn probe(&mut self, keys: IntegerKeys, low: Value, high: Value) -> (Value, Value) {
        let sum = self.builder.add(low, high);
        let one = self.builder.integer(1);
        let two = self.builder.integer(2);
        let middle = self.builder.quotient(sum, two);
        let middle = self.builder.maximum(middle, one);
        let before = self.builder.subtract(middle, one);
        let stride = self.builder.size(keys.stride);
        let offset = self.builder.multiply(before, stride);
        let place = self.builder.advance(keys.first, offset);
        (middle, self.read_key(place, keys.reading))
    }

    /// Goes on if the key is found. Either way the index is left at the last probe.
    pub(super) fn search_integer_keys(
        &mut self,
        keys: IntegerKeys,
        index: &Reference,
        past: Value,
        exhausted: BlockId,
    ) {
        let zero = self.builder.integer(0);
        let (middle, key) = self.probe(keys, zero, past);
        let position = Type::Integer(self.builder.bound(past).union(Bound::exactly(0)));
        let [below, probed, above] = [zero, middle, past].map(|start| self.builder.variable(position, start));
        let current = self.builder.variable(Type::Integer(self.builder.bound(key)), key);
        let head = self.builder.block();
        let found = self.builder.block();
        self.builder.enter(head);
        let [low, middle, high, key] = [below, probed, above, current].map(|variable| self.builder.get(variable));
        self.store_integer(middle, index);
        let lower = self.probe(keys, low, middle);
        let upper = self.probe(keys, middle, high);
        let is_equal = self.builder.compare(Predicate::Equal, key, keys.wanted);
        self.builder.jump_if(is_equal, found);
        let is_early = self.builder.compare(
            if keys.is_descending { Predicate::Greater } else { Predicate::Less },
            key,
            keys.wanted,
        );
        let choices =
            [(below, middle, low), (above, high, middle), (probed, upper.0, lower.0), (current, upper.1, lower.1)];
        let [low, high, ..] = choices.map(|(variable, if_early, if_late)| {
            let next = self.builder.select(is_early, if_early, if_late);
            self.builder.set(variable, next);
            next
        });
        let gap = self.builder.subtract(high, low);
        let is_empty = self.builder.compare_with(Predicate::Less, gap, 2);
        self.builder.jump_if(is_empty, exhausted);
        self.builder.exit_to(Exit::Jump(head), found);
    }
}
