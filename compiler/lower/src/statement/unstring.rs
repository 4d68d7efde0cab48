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
        let overflow = self.b.variable(Type::Truth, cursor.outside);
        let zero = self.b.integer(0);
        let filled = self.b.variable(Type::Integer(Bound::Range(0, unstring.targets.len() as i128)), zero);
        let (finished, end) = (self.b.block(), self.b.block());
        self.b.jump_if(cursor.outside, end);
        let single = self.single_delimiters(unstring);
        let delimiters = if single.is_some() { None } else { Some(self.delimiters(unstring)) };
        for (number, receiver) in unstring.targets.iter().enumerate() {
            let offset = self.b.get(cursor.offset);
            let exhausted = self.b.compare(Predicate::NotLess, offset, source.length);
            self.b.jump_if(exhausted, finished);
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
                            self.b.integer(numeric.digits)
                        }
                        _ => target.length,
                    };
                    let length = self.b.minimum(wanted, rest.length);
                    [length, zero, length]
                }
            };
            self.move_operand(&Operand::text(rest.place, length), &target);
            let mut written = vec![target];
            if let Some(holder) = &receiver.delimiter {
                let (found, holder) =
                    (Operand::text(self.b.advance(rest.place, length), delimiter_length), self.locate_target(holder));
                self.move_operand(&found, &holder);
                written.push(holder);
            }
            if let Some(counter) = &receiver.count {
                let counter = self.locate(counter);
                self.store_number(Number::whole(length), &counter);
                written.push(counter);
            }
            if let Some(single) = single.filter(|_| written.iter().any(|item| may_overlap(item.place, source.place))) {
                self.b.set(single.ahead, zero);
            }
            let (offset, count) = (self.b.add(offset, consumed), self.b.size(number + 1));
            self.b.set(cursor.offset, offset);
            self.b.set(filled, count);
        }
        let offset = self.b.get(cursor.offset);
        let left_over = self.b.compare(Predicate::Less, offset, source.length);
        self.b.set(overflow, left_over);
        self.b.enter(finished);
        if let Some(counter) = &unstring.tallying {
            let filled = self.b.get(filled);
            self.add_to(counter, filled);
        }
        self.store_cursor(&cursor, unstring.pointer.as_ref());
        self.b.enter(end);
        let overflow = self.b.get(overflow);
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
        let none = self.b.integer(0);
        let bytes = each.into_iter().cycle().take(4).fold(none, |bytes, byte| {
            let unit = self.b.integer(256);
            let moved = self.b.multiply(bytes, unit);
            self.b.add(moved, byte)
        });
        Some(SingleDelimiters { bytes, all, ahead: self.b.variable(Type::Integer(Bound::I64), none) })
    }

    /// As [`Self::next_piece`].
    fn piece_until(
        &mut self,
        rest: &Operand,
        SingleDelimiters { bytes: wanted, all, ahead }: SingleDelimiters,
    ) -> [Value; 3] {
        let known = self.b.get(ahead);
        let nearest = self.b.emit(Operation::TrailingZeros(known));
        let nearest = self.b.variable(Type::Integer(Bound::Range(0, self.greatest_length(rest).max(64))), nearest);
        let is_unknown = self.b.is_zero(known);
        self.when(is_unknown, |p| {
            let arguments = [p.read(rest), rest.length, wanted];
            let positions = p.runtime(Runtime::Positions, &arguments);
            let (first, is_far) = (p.b.emit(Operation::TrailingZeros(positions)), p.b.is_zero(positions));
            p.b.set(ahead, positions);
            p.b.set(nearest, first);
            p.when(is_far, |p| {
                let length = p.measure(Runtime::UntilAny, rest, &[wanted]);
                p.b.set(nearest, length);
            });
        });
        let length = self.b.get(nearest);
        let length = self.b.assume(length, Bound::Range(0, self.greatest_length(rest)));
        let found = self.b.compare(Predicate::Less, length, rest.length);
        let delimiter_length = self.b.select_constant(found, 1, 0);
        let taken = self.b.variable(Type::Integer(Bound::Range(0, self.greatest_length(rest))), delimiter_length);
        if all {
            self.when(found, |p| {
                let run = p.after(rest, length);
                let byte = p.b.load(run.place, Cell::BYTE);
                let count = p.measure(Runtime::Leading, &run, &[byte]);
                p.b.set(taken, count);
            });
        }
        let taken = self.b.get(taken);
        let (consumed, known, none) = (self.b.add(length, taken), self.b.get(ahead), self.b.integer(0));
        let (later, is_near) = (
            self.b.emit(Operation::Bitwise(Bitwise::ShiftRight, known, consumed)),
            self.b.compare_with(Predicate::Less, consumed, 64),
        );
        let later = self.b.wrap(later, 8, true);
        let later = self.b.select(is_near, later, none);
        self.b.set(ahead, later);
        [length, delimiter_length, consumed]
    }

    fn delimiters(&mut self, unstring: &Unstring) -> Place {
        let array = self.b.slot(unstring.delimiters.len() * size_of::<Delimiter>());
        for (number, (delimiter, all)) in unstring.delimiters.iter().enumerate() {
            let (entry, text) = (array.plus(number * size_of::<Delimiter>()), self.characters(delimiter));
            self.store_text(entry.plus(offset_of!(Delimiter, text)), Some(&text));
            self.b.store_constant(entry.plus(offset_of!(Delimiter, all)), Cell::I64, *all);
        }
        array
    }

    /// The fields of the next `Piece`.
    fn next_piece(&mut self, rest: &Operand, delimiters: Place, count: usize) -> [Value; 3] {
        let piece = self.b.slot(size_of::<Piece>());
        let arguments = [self.read(rest), rest.length, self.escape(delimiters), self.b.size(count), self.escape(piece)];
        self.runtime(Runtime::NextPiece, &arguments);
        [offset_of!(Piece, length), offset_of!(Piece, delimiter_length), offset_of!(Piece, consumed)].map(|offset| {
            let value = self.b.load(piece.plus(offset), Cell::I64);
            self.b.assume(value, Bound::Range(0, LONGEST))
        })
    }
}
