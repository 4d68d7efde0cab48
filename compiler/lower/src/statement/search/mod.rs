//! SEARCH and SEARCH ALL.

mod integer_key;

use ferrocob_ir::{Bitwise, BlockId, Bound, Exit, Operation, Predicate, Type, Value};
use ferrocob_sema::model::{Expression, Reference, Search, SearchAll, SearchKey};

use crate::operand::LONGEST;
use crate::procedure::Procedure;

/// A table of up to this many bytes is taken to stay in the nearest cache.
const CACHED: usize = 16 * 1024;

impl<'u> Procedure<'_, 'u> {
    pub(super) fn search(&mut self, search: &'u Search) {
        let index = Reference::to(search.index, self.span);
        let (head, exhausted, end) = (self.b.block(), self.b.block(), self.b.block());
        self.b.enter(head);
        let (current, count) = (self.integer(&Expression::Data(index.clone())), self.occurrences(search.table));
        let outside = self.b.outside(current, 1, count);
        self.b.jump_if(outside, exhausted);
        self.arms(&search.arms, end);
        let one = self.b.integer(1);
        self.add_to(&index, one);
        if let Some(other) = search.varying.as_ref().filter(|other| other.item != search.index) {
            self.add_to(other, one);
        }
        self.b.exit_to(Exit::Jump(head), exhausted);
        self.statements(&search.at_end);
        self.b.enter(end);
    }

    /// The next probe is a quarter of the gap away on one side or the other, and would otherwise wait for memory.
    fn prefetch_next_probes(&mut self, search: &SearchAll, gap: Value) {
        let table = &self.unit.items[search.table];
        let size = table.length * table.occurs.as_ref().map_or(1, |occurs| occurs.greatest);
        let Some(SearchKey { key: Expression::Data(key), .. }) = search.keys.first().filter(|_| size > CACHED) else {
            return;
        };
        let (probe, two, stride) = (self.locate(key).place, self.b.integer(2), self.b.size(table.length));
        let quarter = self.b.emit(Operation::Bitwise(Bitwise::ShiftRight, gap, two));
        let quarter = self.b.assume(quarter, Bound::Range(0, LONGEST));
        let ahead = self.b.multiply(quarter, stride);
        for distance in [ahead, self.b.negate(ahead)] {
            let place = self.b.advance(probe, distance);
            self.b.emit(Operation::Prefetch(place));
        }
    }

    /// Probes the elements that GnuCOBOL does, so that among equal keys the same one is found.
    pub(super) fn search_all(&mut self, search: &'u SearchAll) {
        let (count, exhausted, end) = (self.occurrences(search.table), self.b.block(), self.b.block());
        let (past, is_empty) = (self.b.add_constant(count, 1), self.b.is_zero(count));
        self.b.jump_if(is_empty, exhausted);
        match self.integer_keys(search) {
            Some(keys) => self.search_integer_keys(keys, &Reference::to(search.index, self.span), past, exhausted),
            None => self.search_any_keys(search, past, exhausted),
        }
        self.statements(&search.found);
        self.b.exit_to(Exit::Jump(end), exhausted);
        self.statements(&search.at_end);
        self.b.enter(end);
    }

    fn search_any_keys(&mut self, search: &SearchAll, past: Value, exhausted: BlockId) {
        let (position, zero, head) = (Type::Integer(Bound::Range(0, LONGEST + 1)), self.b.integer(0), self.b.block());
        let (below, above) = (self.b.variable(position, zero), self.b.variable(position, past));
        self.b.enter(head);
        let (low, high) = (self.b.get(below), self.b.get(above));
        let (gap, sum, two) = (self.b.subtract(high, low), self.b.add(low, high), self.b.integer(2));
        let empty = self.b.compare(Predicate::Less, gap, two);
        self.b.jump_if(empty, exhausted);
        let middle = self.b.quotient(sum, two);
        let middle = self.b.assume(middle, Bound::Range(1, LONGEST));
        self.store_integer(middle, &Reference::to(search.index, self.span));
        self.prefetch_next_probes(search, gap);
        for key in &search.keys {
            let comparands = self.comparands(&key.key, &key.value, false);
            let differs = self.holds(comparands, Predicate::NotEqual);
            self.when(differs, |p| {
                let early = p.holds(comparands, if key.descending { Predicate::Greater } else { Predicate::Less });
                let (low, high) = (p.b.select(early, middle, low), p.b.select(early, high, middle));
                p.b.set(below, low);
                p.b.set(above, high);
                p.b.jump(head);
            });
        }
    }
}
