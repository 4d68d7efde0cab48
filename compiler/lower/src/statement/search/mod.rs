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
        let head = self.builder.block();
        let exhausted = self.builder.block();
        let end = self.builder.block();
        self.builder.enter(head);
        let current = self.integer(&Expression::Data(index.clone()));
        let count = self.occurrences(search.table);
        let outside = self.builder.outside(current, 1, count);
        self.builder.jump_if(outside, exhausted);
        self.arms(&search.arms, end);
        let one = self.builder.integer(1);
        self.add_to(&index, one);
        if let Some(other) = search.varying.as_ref().filter(|other| other.item != search.index) {
            self.add_to(other, one);
        }
        self.builder.exit_to(Exit::Jump(head), exhausted);
        self.statements(&search.at_end);
        self.builder.enter(end);
    }

    /// The next probe is a quarter of the gap away on one side or the other, and would otherwise wait for memory.
    fn prefetch_next_probes(&mut self, search: &SearchAll, gap: Value) {
        let table = &self.unit.items[search.table];
        let size = table.length * table.occurs.as_ref().map_or(1, |occurs| occurs.greatest);
        let Some(SearchKey { key: Expression::Data(key), .. }) = search.keys.first().filter(|_| size > CACHED) else {
            return;
        };
        let probe = self.locate(key).place;
        let two = self.builder.integer(2);
        let stride = self.builder.size(table.length);
        let quarter = self.builder.emit(Operation::Bitwise(Bitwise::ShiftRight, gap, two));
        let quarter = self.builder.assume(quarter, Bound::Range(0, LONGEST));
        let ahead = self.builder.multiply(quarter, stride);
        for distance in [ahead, self.builder.negate(ahead)] {
            let place = self.builder.advance(probe, distance);
            self.builder.emit(Operation::Prefetch(place));
        }
    }

    /// Probes the elements that GnuCOBOL does, so that among equal keys the same one is found.
    pub(super) fn search_all(&mut self, search: &'u SearchAll) {
        let count = self.occurrences(search.table);
        let exhausted = self.builder.block();
        let end = self.builder.block();
        let past = self.builder.add_constant(count, 1);
        let is_empty = self.builder.is_zero(count);
        self.builder.jump_if(is_empty, exhausted);
        match self.integer_keys(search) {
            Some(keys) => self.search_integer_keys(keys, &Reference::to(search.index, self.span), past, exhausted),
            None => self.search_any_keys(search, past, exhausted),
        }
        self.statements(&search.found);
        self.builder.exit_to(Exit::Jump(end), exhausted);
        self.statements(&search.at_end);
        self.builder.enter(end);
    }

    fn search_any_keys(&mut self, search: &SearchAll, past: Value, exhausted: BlockId) {
        let position = Type::Integer(Bound::Range(0, LONGEST + 1));
        let zero = self.builder.integer(0);
        let head = self.builder.block();
        let below = self.builder.variable(position, zero);
        let above = self.builder.variable(position, past);
        self.builder.enter(head);
        let low = self.builder.get(below);
        let high = self.builder.get(above);
        let gap = self.builder.subtract(high, low);
        let sum = self.builder.add(low, high);
        let two = self.builder.integer(2);
        let empty = self.builder.compare(Predicate::Less, gap, two);
        self.builder.jump_if(empty, exhausted);
        let middle = self.builder.quotient(sum, two);
        let middle = self.builder.assume(middle, Bound::Range(1, LONGEST));
        self.store_integer(middle, &Reference::to(search.index, self.span));
        self.prefetch_next_probes(search, gap);
        for key in &search.keys {
            let comparands = self.comparands(&key.key, &key.value, false);
            let differs = self.holds(comparands, Predicate::NotEqual);
            self.when(differs, |this| {
                let early = this.holds(comparands, if key.descending { Predicate::Greater } else { Predicate::Less });
                let low = this.builder.select(early, middle, low);
                let high = this.builder.select(early, high, middle);
                this.builder.set(below, low);
                this.builder.set(above, high);
                this.builder.jump(head);
            });
        }
    }
}
