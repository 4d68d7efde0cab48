//! UNSTRING.

use std::mem::offset_of;

use ferrocob_abi::exception::Exception;
use ferrocob_abi::text::{Delimiter, Piece};
use ferrocob_ir::{Base, Bitwise, Bound, Cell, Operation, Place, Predicate, Runtime, Type, Value, VariableId};
use ferrocob_sema::model::{Expression, Reference, Unstring};
use ferrocob_values::Format;

use crate::arithmetic::Number;
use crate::operand::{LONGEST, Operand};
use crate::procedure::Procedure;

/// Up to four delimiters that are single characters, repeated to make four.
#[derive(Clone, Copy)]
struct SingleDelimiters {
    bytes: Value,
    all: bool,
    /// A bit for each delimiter ahead, as far as they have been sought. One search serves several pieces.
    ahead: VariableId,
}

fn may_overlap(one: Place, other: Place) -> bool {
    one.base == other.base || [one, other].iter().any(|place| matches!(place.base, Base::Pointer(_)))
}

impl<'u> Procedure<'_, 'u> {
    pub(super) fn unstring(&mut self, unstring: &'u Unstring) {
        let source = self.characters(&unstring.source);
        let cursor = self.cursor(unstring.pointer.as_ref(), source.length);
        let overflow = self.builder.variable(Type::Truth, cursor.outside);
        let zero = self.builder.integer(0);
        let filled = self.builder.variable(Type::Integer(Bound::Range(0, unstring.targets.len() as i128)), zero);
        let finished = self.builder.block();
        let end = self.builder.block();
        self.builder.jump_if(cursor.outside, end);
        let single = self.single_delimiters(unstring);
        let delimiters = if single.is_some() { None } else { Some(self.delimiters(unstring)) };
        for (number, receiver) in unstring.targets.iter().enumerate() {
            let offset = self.builder.get(cursor.offset);
            let exhausted = self.builder.compare(Predicate::NotLess, offset, source.length);
            self.builder.jump_if(exhausted, finished);
            let rest = self.after(&source, offset);
            let target = self.locate_target(&receiver.target);
            let [length, delimiter_length, consumed] = match (single, delimiters) {
                (Some(single), _) => self.piece_until(&rest, single),
                (_, Some(array)) if !unstring.delimiters.is_empty() => {
                    self.next_piece(&rest, array, unstring.delimiters.len())
                }
                _ => {
                    let wanted = match target.format() {
                        Some(Format::Numeric(numeric)) if numeric.decimal_length().is_some() => {
                            self.builder.integer(numeric.digits)
                        }
                        _ => target.length,
                    };
                    let length = self.builder.minimum(wanted, rest.length);
                    [length, zero, length]
                }
            };
            self.move_operand(&Operand::text(rest.place, length), &target);
            let mut written = vec![target];
            if let Some(holder) = &receiver.delimiter {
                let found = Operand::text(self.builder.advance(rest.place, length), delimiter_length);
                let holder = self.locate_target(holder);
                self.move_operand(&found, &holder);
                written.push(holder);
            }
            if let Some(counter) = &receiver.count {
                let counter = self.locate(counter);
                self.store_number(Number::whole(length), &counter);
                written.push(counter);
            }
            if let Some(single) = single.filter(|_| written.iter().any(|item| may_overlap(item.place, source.place))) {
                self.builder.set(single.ahead, zero);
            }
            let offset = self.builder.add(offset, consumed);
            let count = self.builder.size(number + 1);
            self.builder.set(cursor.offset, offset);
            self.builder.set(filled, count);
        }
        let offset = self.builder.get(cursor.offset);
        let left_over = self.builder.compare(Predicate::Less, offset, source.length);
        self.builder.set(overflow, left_over);
        self.builder.enter(finished);
        if let Some(counter) = &unstring.tallying {
            let filled = self.builder.get(filled);
            self.add_to(counter, filled);
        }
        self.store_cursor(&cursor, unstring.pointer.as_ref());
        self.builder.enter(end);
        let overflow = self.builder.get(overflow);
        self.handle_overflow(overflow, Exception::OverflowUnstring, &unstring.overflow);
    }

    fn single_delimiters(&mut self, unstring: &Unstring) -> Option<SingleDelimiters> {
        let all = unstring.delimiters.first()?.1;
        let area = |item: &Reference| self.unit.items[item.item].area;
        let receivers =
            unstring.targets.iter().flat_map(|each| [Some(&each.target), each.delimiter.as_ref(), each.count.as_ref()]);
        let is_changed = |delimiter: &Expression| match delimiter {
            Expression::Data(item) => receivers.clone().flatten().any(|receiver| area(receiver) == area(item)),
            _ => false,
        };
        let is_single = |(delimiter, repeats): &(Expression, bool)| {
            *repeats == all && self.fixed_length(delimiter) == Some(1) && !is_changed(delimiter)
        };
        if unstring.delimiters.len() > 4 || !unstring.delimiters.iter().all(is_single) || self.is_generic() {
            return None;
        }
        let each: Vec<Value> = unstring.delimiters.iter().map(|(delimiter, _)| self.byte_of(delimiter)).collect();
        let none = self.builder.integer(0);
        let bytes = each.into_iter().cycle().take(4).fold(none, |bytes, byte| {
            let unit = self.builder.integer(256);
            let moved = self.builder.multiply(bytes, unit);
            self.builder.add(moved, byte)
        });
        Some(SingleDelimiters { bytes, all, ahead: self.builder.variable(Type::Integer(Bound::I64), none) })
    }

    /// As [`Self::next_piece`].
    fn piece_until(
        &mut self,
        rest: &Operand,
        SingleDelimiters { bytes: wanted, all, ahead }: SingleDelimiters,
    ) -> [Value; 3] {
        let known = self.builder.get(ahead);
        let nearest = self.builder.emit(Operation::TrailingZeros(known));
        let nearest =
            self.builder.variable(Type::Integer(Bound::Range(0, self.greatest_length(rest).max(64))), nearest);
        let is_unknown = self.builder.is_zero(known);
        self.when(is_unknown, |this| {
            let arguments = [this.read(rest), rest.length, wanted];
            let positions = this.runtime(Runtime::Positions, &arguments);
            let first = this.builder.emit(Operation::TrailingZeros(positions));
            let is_far = this.builder.is_zero(positions);
            this.builder.set(ahead, positions);
            this.builder.set(nearest, first);
            this.when(is_far, |this| {
                let length = this.measure(Runtime::UntilAny, rest, &[wanted]);
                this.builder.set(nearest, length);
            });
        });
        let length = self.builder.get(nearest);
        let length = self.builder.assume(length, Bound::Range(0, self.greatest_length(rest)));
        let found = self.builder.compare(Predicate::Less, length, rest.length);
        let delimiter_length = self.builder.select_constant(found, 1, 0);
        let taken = self.builder.variable(Type::Integer(Bound::Range(0, self.greatest_length(rest))), delimiter_length);
        if all {
            self.when(found, |this| {
                let run = this.after(rest, length);
                let byte = this.builder.load(run.place, Cell::BYTE);
                let count = this.measure(Runtime::Leading, &run, &[byte]);
                this.builder.set(taken, count);
            });
        }
        let taken = self.builder.get(taken);
        let consumed = self.builder.add(length, taken);
        let known = self.builder.get(ahead);
        let none = self.builder.integer(0);
        let later = self.builder.emit(Operation::Bitwise(Bitwise::ShiftRight, known, consumed));
        let is_near = self.builder.compare_with(Predicate::Less, consumed, 64);
        let later = self.builder.wrap(later, 8, true);
        let later = self.builder.select(is_near, later, none);
        self.builder.set(ahead, later);
        [length, delimiter_length, consumed]
    }

    fn delimiters(&mut self, unstring: &Unstring) -> Place {
        let array = self.builder.slot(unstring.delimiters.len() * size_of::<Delimiter>());
        for (number, (delimiter, all)) in unstring.delimiters.iter().enumerate() {
            let entry = array.plus(number * size_of::<Delimiter>());
            let text = self.characters(delimiter);
            self.store_text(entry.plus(offset_of!(Delimiter, text)), Some(&text));
            self.builder.store_constant(entry.plus(offset_of!(Delimiter, all)), Cell::I64, *all);
        }
        array
    }

    /// The fields of the next `Piece`.
    fn next_piece(&mut self, rest: &Operand, delimiters: Place, count: usize) -> [Value; 3] {
        let piece = self.builder.slot(size_of::<Piece>());
        let arguments =
            [self.read(rest), rest.length, self.escape(delimiters), self.builder.size(count), self.escape(piece)];
        self.runtime(Runtime::NextPiece, &arguments);
        [offset_of!(Piece, length), offset_of!(Piece, delimiter_length), offset_of!(Piece, consumed)].map(|offset| {
            let value = self.builder.load(piece.plus(offset), Cell::I64);
            self.builder.assume(value, Bound::Range(0, LONGEST))
        })
    }
}
