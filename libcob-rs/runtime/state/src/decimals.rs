//! The stack of exact decimals, on which a thread does the arithmetic that is not generated inline.

use ferrocob_values::accumulator::Accumulator;

/// An entry that has been popped keeps its memory for the next push.
#[derive(Default)]
pub struct Stack {
    pub entries: Vec<Slot>,
    pub depth: usize,
}

#[derive(Default)]
pub struct Slot {
    pub value: Accumulator,
    /// False after a division by zero or an impossible power. The value is then zero.
    pub is_defined: bool,
}

impl Stack {
    pub fn clear(&mut self) {
        self.depth = 0;
    }

    #[inline]
    pub fn push(&mut self) -> &mut Accumulator {
        if self.depth == self.entries.len() {
            self.grow();
        }
        let entry = &mut self.entries[self.depth];
        entry.is_defined = true;
        self.depth += 1;
        &mut entry.value
    }

    #[cold]
    fn grow(&mut self) {
        self.entries.push(Slot::default());
    }

    #[inline]
    pub fn pop(&mut self) -> &mut Slot {
        self.depth -= 1;
        &mut self.entries[self.depth]
    }

    /// Pops the top entry, and gives the one below it first.
    #[inline]
    pub fn pop_operand(&mut self) -> (&mut Slot, &mut Slot) {
        self.depth -= 1;
        let (below, above) = self.entries.split_at_mut(self.depth);
        (&mut below[self.depth - 1], &mut above[0])
    }
}
