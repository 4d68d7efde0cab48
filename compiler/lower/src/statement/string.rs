//! STRING.

use ferrocob_abi::exception::Exception;
use ferrocob_ir::{Bound, Exit, Predicate, Type, Value, VariableId};
use ferrocob_sema::model::{Concatenation, Expression, Handlers, Reference};

use crate::operand::{LONGEST, Operand};
use crate::procedure::Procedure;

/// How far STRING or UNSTRING has got in its item.
pub(super) struct Cursor {
    /// The characters passed.
    pub offset: VariableId,
    /// Whether the POINTER item started outside the item.
    pub outside: Value,
}

impl<'u> Procedure<'_, 'u> {
    pub(super) fn cursor(&mut self, pointer: Option<&Reference>, length: Value) -> Cursor {
        let (start, outside) = match pointer {
            Some(pointer) => {
                let start = self.integer(&Expression::Data(pointer.clone()));
                (start, self.builder.outside(start, 1, length))
            }
            None => (self.builder.integer(1), self.builder.truth(false)),
        };
        let offset = self.builder.add_constant(start, -1);
        let greatest = self.builder.bound(length).range().map_or(LONGEST, |range| range.1.clamp(0, LONGEST));
        Cursor { offset: self.builder.variable(Type::Integer(Bound::Range(0, greatest)), offset), outside }
    }

    pub(super) fn store_cursor(&mut self, cursor: &Cursor, pointer: Option<&Reference>) {
        if let Some(pointer) = pointer {
            let offset = self.builder.get(cursor.offset);
            let position = self.builder.add_constant(offset, 1);
            self.store_integer(position, pointer);
        }
    }

    pub(super) fn handle_overflow(&mut self, overflow: Value, exception: Exception, handlers: &'u Handlers) {
        if self.lowering.notes_size_errors {
            self.rarely(overflow, |this| this.raise(exception));
        }
        self.handle(overflow, handlers);
    }

    pub(super) fn string(&mut self, string: &'u Concatenation) {
        let target = self.locate(&string.target);
        let cursor = self.cursor(string.pointer.as_ref(), target.length);
        let overflow = self.builder.variable(Type::Truth, cursor.outside);
        let finished = self.builder.block();
        let end = self.builder.block();
        self.builder.jump_if(cursor.outside, end);
        for (source, delimiter) in &string.sources {
            let source = self.borrowed_characters(source);
            let length = match delimiter.as_ref().map(|delimiter| self.borrowed_characters(delimiter)) {
                Some(delimiter) => self.delimited(&source, &delimiter),
                None => source.length,
            };
            let offset = self.builder.get(cursor.offset);
            let Operand { place, length: capacity, .. } = self.after(&target, offset);
            let too_long = self.builder.compare(Predicate::Greater, length, capacity);
            self.rarely(too_long, |this| {
                let yes = this.builder.truth(true);
                this.builder.copy(place, source.place, capacity);
                this.builder.set(cursor.offset, target.length);
                this.builder.set(overflow, yes);
                this.builder.exit(Exit::Jump(finished));
            });
            self.move_text(&Operand::text(source.place, length), &Operand::text(place, length));
            let offset = self.builder.add(offset, length);
            self.builder.set(cursor.offset, offset);
        }
        self.builder.enter(finished);
        self.store_cursor(&cursor, string.pointer.as_ref());
        self.builder.enter(end);
        let overflow = self.builder.get(overflow);
        self.handle_overflow(overflow, Exception::OverflowString, &string.overflow);
    }
}
