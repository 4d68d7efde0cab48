//! Branches and loops.

use ferrocob_ir::{Bound, Exit, Predicate, Type, Value};

use super::state::Emitter;

/// Every layer has these, so that the code in a branch or a loop gets the layer that the code around it has.
pub trait Emitting<'l, 'u: 'l>: Sized {
    fn emitter(&mut self) -> &mut Emitter<'l, 'u>;

    fn when(&mut self, condition: Value, body: impl FnOnce(&mut Self)) {
        self.either(condition, body, |_| {});
    }

    fn either(&mut self, condition: Value, then: impl FnOnce(&mut Self), otherwise: impl FnOnce(&mut Self)) {
        self.fork(condition, false, then, otherwise);
    }

    /// The condition seldom holds.
    fn rarely(&mut self, condition: Value, body: impl FnOnce(&mut Self)) {
        self.fork(condition, true, body, |_| {});
    }

    fn rarely_else(&mut self, condition: Value, rare: impl FnOnce(&mut Self), usual: impl FnOnce(&mut Self)) {
        self.fork(condition, true, rare, usual);
    }

    fn fork(&mut self, condition: Value, rare: bool, then: impl FnOnce(&mut Self), otherwise: impl FnOnce(&mut Self)) {
        match self.emitter().builder.truth_of(condition) {
            Some(true) => then(self),
            Some(false) => otherwise(self),
            None => {
                let first = if rare { self.emitter().builder.cold_block() } else { self.emitter().builder.block() };
                let second = self.emitter().builder.block();
                let join = self.emitter().builder.block();
                self.emitter().builder.branch(condition, first, second);
                then(self);
                self.emitter().builder.exit_to(Exit::Jump(join), second);
                otherwise(self);
                self.emitter().builder.enter(join);
            }
        }
    }

    /// Runs `body` with each number from zero up to, but not including, `count`.
    fn repeat(&mut self, count: Value, body: impl FnOnce(&mut Self, Value)) {
        let zero = self.emitter().builder.integer(0);
        let greatest = self
            .emitter()
            .builder
            .bound(count)
            .range()
            .map_or(i64::MAX.into(), |range| range.1.clamp(1, i64::MAX.into()));
        let counter = self.emitter().builder.variable(Type::Integer(Bound::Range(0, greatest)), zero);
        let head = self.emitter().builder.block();
        let done = self.emitter().builder.block();
        self.emitter().builder.enter(head);
        let number = self.emitter().builder.get(counter);
        let finished = self.emitter().builder.compare(Predicate::NotLess, number, count);
        self.emitter().builder.jump_if(finished, done);
        let number = self.emitter().builder.assume(number, Bound::Range(0, greatest - 1));
        body(self, number);
        let next = self.emitter().builder.add_constant(number, 1);
        self.emitter().builder.set(counter, next);
        self.emitter().builder.exit_to(Exit::Jump(head), done);
    }
}

impl<'l, 'u> Emitting<'l, 'u> for Emitter<'l, 'u> {
    fn emitter(&mut self) -> &mut Emitter<'l, 'u> {
        self
    }
}

/// Makes a layer dereference to the one below it.
macro_rules! extends {
    ($layer:ident, $field:ident: $below:ident) => {
        impl<'l, 'u> std::ops::Deref for $layer<'l, 'u> {
            type Target = $below<'l, 'u>;

            fn deref(&self) -> &Self::Target {
                &self.$field
            }
        }

        impl std::ops::DerefMut for $layer<'_, '_> {
            fn deref_mut(&mut self) -> &mut Self::Target {
                &mut self.$field
            }
        }

        impl<'l, 'u> $crate::emitter::Emitting<'l, 'u> for $layer<'l, 'u> {
            fn emitter(&mut self) -> &mut $crate::emitter::Emitter<'l, 'u> {
                self
            }
        }
    };
}

pub(crate) use extends;
