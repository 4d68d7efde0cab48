//! STRING.

use ferrocob_abi::exception::Exception;
use ferrocob_ir::{Bound, Exit, Predicate, Type, Value, VariableId};
use ferrocob_sema::model::{Concatenation, Expression, Handlers, Reference};

use super::moves::move_text;
use crate::emitter::{Emitting, LONGEST, Operand};
use crate::expression::Evaluator;
use crate::procedure::Procedure;

/// How far STRING or UNSTRING has got in its item.
pub struct Cursor {
    /// The characters passed.
    pub offset: VariableId,
    /// Whether the POINTER item started outside the item.
    pub outside: Value,
}

pub fn start_cursor(evaluator: &mut Evaluator, pointer: Option<&Reference>, length: Value) -> Cursor {
    let (start, outside) = match pointer {
        Some(pointer) => {
            let start = evaluator.integer(&Expression::Data(pointer.clone()));
            (start, evaluator.builder.outside(start, 1, length))
        }
        None => (evaluator.builder.integer(1), evaluator.builder.truth(false)),
    };
    let offset = evaluator.builder.add_constant(start, -1);
    let greatest = evaluator.builder.bound(length).range().map_or(LONGEST, |range| range.1.clamp(0, LONGEST));
    Cursor { offset: evaluator.builder.variable(Type::Integer(Bound::Range(0, greatest)), offset), outside }
}

pub fn store_cursor(evaluator: &mut Evaluator, cursor: &Cursor, pointer: Option<&Reference>) {
    if let Some(pointer) = pointer {
        let offset = evaluator.builder.get(cursor.offset);
        let position = evaluator.builder.add_constant(offset, 1);
        evaluator.store_integer(position, pointer);
    }
}

pub fn handle_overflow(procedure: &mut Procedure, overflow: Value, exception: Exception, handlers: &Handlers) {
    if procedure.lowering.notes_size_errors {
        procedure.rarely(overflow, |procedure| procedure.raise(exception));
    }
    procedure.handle(overflow, handlers);
}

pub fn string(procedure: &mut Procedure, string: &Concatenation) {
    let target = procedure.locate(&string.target);
    let cursor = start_cursor(procedure, string.pointer.as_ref(), target.length);
    let overflow = procedure.builder.variable(Type::Truth, cursor.outside);
    let finished = procedure.builder.block();
    let end = procedure.builder.block();
    procedure.builder.jump_if(cursor.outside, end);
    for (source, delimiter) in &string.sources {
        let source = procedure.borrowed_characters(source);
        let length = match delimiter.as_ref().map(|delimiter| procedure.borrowed_characters(delimiter)) {
            Some(delimiter) => procedure.delimited(&source, &delimiter),
            None => source.length,
        };
        let offset = procedure.builder.get(cursor.offset);
        let Operand { place, length: capacity, .. } = procedure.after(&target, offset);
        let too_long = procedure.builder.compare(Predicate::Greater, length, capacity);
        procedure.rarely(too_long, |procedure| {
            let yes = procedure.builder.truth(true);
            procedure.builder.copy(place, source.place, capacity);
            procedure.builder.set(cursor.offset, target.length);
            procedure.builder.set(overflow, yes);
            procedure.builder.exit(Exit::Jump(finished));
        });
        move_text(procedure, &Operand::text(source.place, length), &Operand::text(place, length));
        let offset = procedure.builder.add(offset, length);
        procedure.builder.set(cursor.offset, offset);
    }
    procedure.builder.enter(finished);
    store_cursor(procedure, &cursor, string.pointer.as_ref());
    procedure.builder.enter(end);
    let overflow = procedure.builder.get(overflow);
    handle_overflow(procedure, overflow, Exception::OverflowString, &string.overflow);
}
