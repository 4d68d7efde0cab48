//! UNSTRING.

use std::mem::offset_of;

use ferrocob_abi::exception::Exception;
use ferrocob_abi::text::{Delimiter, Piece};
use ferrocob_ir::{Base, Bitwise, Bound, Cell, Operation, Place, Predicate, Runtime, Type, Value, VariableId};
use ferrocob_sema::model::{Expression, Reference, Unstring};
use ferrocob_values::Format;

use super::moves::move_operand;
use super::string::{handle_overflow, start_cursor, store_cursor};
use crate::emitter::{Emitter, Emitting, LONGEST, Operand};
use crate::expression::Evaluator;
use crate::number::{Number, store_number};
use crate::procedure::Procedure;
use crate::query::fixed_length;

/// Up to four delimiters that are single characters, repeated to make four.
#[derive(Clone, Copy)]
struct SingleDelimiters {
    bytes: Value,
    /// Each of them, and whether it is ALL.
    each: [(Value, bool); 4],
    /// A bit for each delimiter ahead, as far as they have been sought. One search serves several pieces.
    ahead: VariableId,
}

pub fn unstring(procedure: &mut Procedure, unstring: &Unstring) {
    let source = procedure.characters(&unstring.source);
    let cursor = start_cursor(procedure, unstring.pointer.as_ref(), source.length);
    let overflow = procedure.builder.variable(Type::Truth, cursor.outside);
    let zero = procedure.builder.integer(0);
    let filled = procedure.builder.variable(Type::Integer(Bound::Range(0, unstring.targets.len() as i128)), zero);
    let finished = procedure.builder.block();
    let end = procedure.builder.block();
    procedure.builder.jump_if(cursor.outside, end);
    let single = single_delimiters(procedure, unstring);
    if let (Some(single), None) = (single, &unstring.pointer) {
        // Here the length may be a constant, which makes the search inline.
        let arguments = [procedure.read(&source), source.length, single.bytes];
        let positions = procedure.runtime(Runtime::Positions, &arguments);
        procedure.builder.set(single.ahead, positions);
    }
    let delimiters = if single.is_some() { None } else { Some(delimiter_array(procedure, unstring)) };
    for (number, receiver) in unstring.targets.iter().enumerate() {
        let offset = procedure.builder.get(cursor.offset);
        let exhausted = procedure.builder.compare(Predicate::NotLess, offset, source.length);
        procedure.builder.jump_if(exhausted, finished);
        let rest = procedure.after(&source, offset);
        let target = procedure.locate_target(&receiver.target);
        let [length, delimiter_length, consumed] = match (single, delimiters) {
            (Some(single), _) => piece_until(procedure, &rest, single),
            (_, Some(array)) if !unstring.delimiters.is_empty() => {
                next_piece(procedure, &rest, array, unstring.delimiters.len())
            }
            _ => {
                let wanted = match target.format() {
                    Some(Format::Numeric(numeric)) if numeric.decimal_length().is_some() => {
                        procedure.builder.integer(numeric.digits)
                    }
                    _ => target.length,
                };
                let length = procedure.builder.minimum(wanted, rest.length);
                [length, zero, length]
            }
        };
        move_operand(procedure, &Operand::text(rest.place, length), &target);
        let mut written = vec![target];
        if let Some(holder) = &receiver.delimiter {
            let found = Operand::text(procedure.builder.advance(rest.place, length), delimiter_length);
            let holder = procedure.locate_target(holder);
            move_operand(procedure, &found, &holder);
            written.push(holder);
        }
        if let Some(counter) = &receiver.count {
            let counter = procedure.locate(counter);
            store_number(procedure, Number::whole(length), &counter);
            written.push(counter);
        }
        if let Some(single) = single.filter(|_| written.iter().any(|item| may_overlap(item.place, source.place))) {
            procedure.builder.set(single.ahead, zero);
        }
        let offset = procedure.builder.add(offset, consumed);
        let count = procedure.builder.size(number + 1);
        procedure.builder.set(cursor.offset, offset);
        procedure.builder.set(filled, count);
    }
    let offset = procedure.builder.get(cursor.offset);
    let left_over = procedure.builder.compare(Predicate::Less, offset, source.length);
    procedure.builder.set(overflow, left_over);
    procedure.builder.enter(finished);
    if let Some(counter) = &unstring.tallying {
        let filled = procedure.builder.get(filled);
        procedure.add_to(counter, filled);
    }
    store_cursor(procedure, &cursor, unstring.pointer.as_ref());
    procedure.builder.enter(end);
    let overflow = procedure.builder.get(overflow);
    handle_overflow(procedure, overflow, Exception::OverflowUnstring, &unstring.overflow);
}

fn single_delimiters(evaluator: &mut Evaluator, unstring: &Unstring) -> Option<SingleDelimiters> {
    unstring.delimiters.first()?;
    let area = |item: &Reference| evaluator.unit.items[item.item].area;
    let receivers =
        unstring.targets.iter().flat_map(|each| [Some(&each.target), each.delimiter.as_ref(), each.count.as_ref()]);
    let is_changed = |delimiter: &Expression| match delimiter {
        Expression::Data(item) => receivers.clone().flatten().any(|receiver| area(receiver) == area(item)),
        _ => false,
    };
    let is_single = |(delimiter, _): &(Expression, bool)| {
        fixed_length(evaluator.unit, delimiter) == Some(1) && !is_changed(delimiter)
    };
    if unstring.delimiters.len() > 4 || !unstring.delimiters.iter().all(is_single) || evaluator.is_generic() {
        return None;
    }
    let listed: Vec<_> =
        unstring.delimiters.iter().map(|(delimiter, all)| (evaluator.byte_of(delimiter), *all)).collect();
    let each: [_; 4] = std::array::from_fn(|index| listed[index % listed.len()]);
    let none = evaluator.builder.integer(0);
    let bytes = each.into_iter().fold(none, |bytes, (byte, _)| {
        let unit = evaluator.builder.integer(256);
        let moved = evaluator.builder.multiply(bytes, unit);
        evaluator.builder.add(moved, byte)
    });
    Some(SingleDelimiters { bytes, each, ahead: evaluator.builder.variable(Type::Integer(Bound::I64), none) })
}

/// As [`next_piece`].
fn piece_until(
    emitter: &mut Emitter,
    rest: &Operand,
    SingleDelimiters { bytes: wanted, each, ahead }: SingleDelimiters,
) -> [Value; 3] {
    let known = emitter.builder.get(ahead);
    let nearest = emitter.builder.emit(Operation::TrailingZeros(known));
    let nearest =
        emitter.builder.variable(Type::Integer(Bound::Range(0, emitter.greatest_length(rest).max(64))), nearest);
    let is_unknown = emitter.builder.is_zero(known);
    emitter.when(is_unknown, |emitter| {
        let arguments = [emitter.read(rest), rest.length, wanted];
        let positions = emitter.runtime(Runtime::Positions, &arguments);
        let first = emitter.builder.emit(Operation::TrailingZeros(positions));
        let is_far = emitter.builder.is_zero(positions);
        emitter.builder.set(ahead, positions);
        emitter.builder.set(nearest, first);
        emitter.when(is_far, |emitter| {
            let length = emitter.measure(Runtime::UntilAny, rest, &[wanted]);
            emitter.builder.set(nearest, length);
        });
    });
    let length = emitter.builder.get(nearest);
    let length = emitter.builder.assume(length, Bound::Range(0, emitter.greatest_length(rest)));
    let found = emitter.builder.compare(Predicate::Less, length, rest.length);
    let delimiter_length = emitter.builder.select_constant(found, 1, 0);
    let taken =
        emitter.builder.variable(Type::Integer(Bound::Range(0, emitter.greatest_length(rest))), delimiter_length);
    if each.iter().any(|&(_, all)| all) {
        emitter.when(found, |emitter| {
            let run = emitter.after(rest, length);
            let byte = emitter.builder.load(run.place, Cell::BYTE);
            // Of two delimiters that are the same character, the first counts.
            let mut repeats = emitter.builder.truth(true);
            for &(delimiter, all) in each.iter().rev() {
                let is_found = emitter.builder.compare(Predicate::Equal, byte, delimiter);
                let all = emitter.builder.truth(all);
                repeats = emitter.builder.select(is_found, all, repeats);
            }
            emitter.when(repeats, |emitter| {
                let count = emitter.measure(Runtime::Leading, &run, &[byte]);
                emitter.builder.set(taken, count);
            });
        });
    }
    let taken = emitter.builder.get(taken);
    let consumed = emitter.builder.add(length, taken);
    let known = emitter.builder.get(ahead);
    let none = emitter.builder.integer(0);
    let later = emitter.builder.emit(Operation::Bitwise(Bitwise::ShiftRight, known, consumed));
    let is_near = emitter.builder.compare_with(Predicate::Less, consumed, 64);
    let later = emitter.builder.wrap(later, 8, true);
    let later = emitter.builder.select(is_near, later, none);
    emitter.builder.set(ahead, later);
    [length, delimiter_length, consumed]
}

fn delimiter_array(evaluator: &mut Evaluator, unstring: &Unstring) -> Place {
    let array = evaluator.builder.slot(unstring.delimiters.len() * size_of::<Delimiter>());
    for (number, (delimiter, all)) in unstring.delimiters.iter().enumerate() {
        let entry = array.plus(number * size_of::<Delimiter>());
        let text = evaluator.characters(delimiter);
        evaluator.store_text(entry.plus(offset_of!(Delimiter, text)), Some(&text));
        evaluator.builder.store_constant(entry.plus(offset_of!(Delimiter, all)), Cell::I64, *all);
    }
    array
}

/// The fields of the next `Piece`.
fn next_piece(emitter: &mut Emitter, rest: &Operand, delimiters: Place, count: usize) -> [Value; 3] {
    let piece = emitter.builder.slot(size_of::<Piece>());
    let arguments = [
        emitter.read(rest),
        rest.length,
        emitter.escape(delimiters),
        emitter.builder.size(count),
        emitter.escape(piece),
    ];
    emitter.runtime(Runtime::NextPiece, &arguments);
    [offset_of!(Piece, length), offset_of!(Piece, delimiter_length), offset_of!(Piece, consumed)].map(|offset| {
        let value = emitter.builder.load(piece.plus(offset), Cell::I64);
        emitter.builder.assume(value, Bound::Range(0, LONGEST))
    })
}

fn may_overlap(one: Place, other: Place) -> bool {
    one.base == other.base || [one, other].iter().any(|place| matches!(place.base, Base::Pointer(_)))
}
