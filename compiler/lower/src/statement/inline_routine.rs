//! The system routines whose work is done in place of the CALL: CBL_AND and its kin on a few bytes, and the changes of case.

use ferrocob_ir::{Bitwise, Cell, Operation, Value};
use ferrocob_sema::model::{Argument, Call, Callee, Expression, Literal, Scalar};

use crate::emitter::{Emitter, Operand};
use crate::expression::{Evaluator, names_own_program};
use crate::number::literal_value;
use crate::query::{fixed_length, is_repeatable};

const LONGEST: usize = 64;

/// A routine as `source operation target`, with any of the three inverted.
#[derive(Clone, Copy)]
struct Logic {
    operation: Bitwise,
    inverts: Inverts,
}

#[derive(Clone, Copy, PartialEq)]
enum Inverts {
    Nothing,
    Source,
    Target,
    Result,
}

/// False, with nothing emitted, if the call has to be made.
pub fn inline_routine(evaluator: &mut Evaluator, call: &Call) -> bool {
    let (Callee::Static(name) | Callee::Named(Expression::Literal(Literal::Text(name)))) = &call.callee else {
        return false;
    };
    let gives_integer = matches!(call.result, None | Some((Scalar::Integer { .. }, _)));
    if !gives_integer || evaluator.is_generic() || names_own_program(evaluator, name) {
        return false;
    }
    match &name[..] {
        b"CBL_TOUPPER" | b"C$TOUPPER" => change_case(evaluator, call, b'a', b'A'),
        b"CBL_TOLOWER" | b"C$TOLOWER" => change_case(evaluator, call, b'A', b'a'),
        _ => logical_routine(evaluator, call, name),
    }
}

/// `from` and `to` are the first letters of the two alphabets.
fn change_case(evaluator: &mut Evaluator, call: &Call, from: u8, to: u8) -> bool {
    let [Argument::Reference(text), Argument::Content(length) | Argument::Value(length, _)] = &call.arguments[..]
    else {
        return false;
    };
    let text = Expression::Data(text.clone());
    let fits = |length: &usize| size_of(evaluator, &text).is_some_and(|size| *length <= size);
    let Some(length) = constant_length(evaluator, length).filter(fits) else { return false };
    let text = Operand::text(evaluator.operand(&text).place, evaluator.builder.size(length));
    let range = [from, from + 25, to.wrapping_sub(from)].map(|byte| evaluator.builder.integer(byte));
    evaluator.shift_range(&text, text.place, range);
    true
}

fn logical_routine(evaluator: &mut Evaluator, call: &Call, name: &[u8]) -> bool {
    let Some(logic) = logic_of(name) else { return false };
    let (source, target, length) = match &call.arguments[..] {
        [source, Argument::Reference(target), length] if name != b"CBL_NOT" => (source, target, length),
        [source @ Argument::Reference(target), length] if name == b"CBL_NOT" => (source, target, length),
        _ => return false,
    };
    let source = match source {
        Argument::Reference(item) => Expression::Data(item.clone()),
        Argument::Content(text @ (Expression::Data(_) | Expression::Literal(Literal::Text(_)))) => text.clone(),
        _ => return false,
    };
    let (Argument::Content(length) | Argument::Value(length, _)) = length else { return false };
    let target = Expression::Data(target.clone());
    let fits =
        |length: &usize| [&source, &target].iter().all(|it| size_of(evaluator, it).is_some_and(|size| *length <= size));
    let Some(length) = constant_length(evaluator, length).filter(fits) else { return false };
    if length > LONGEST || !is_repeatable(&target) {
        return false;
    }
    let source = evaluator.operand(&source).place;
    let target = evaluator.operand(&target).place;
    // The source is read whole before anything is stored, since the two may overlap.
    let mut results = Vec::new();
    let mut offset = 0;
    while offset < length {
        let size = 1 << (length - offset).min(8).ilog2();
        let cell = Cell::integer(size, false);
        let [one, other] = [source, target].map(|place| evaluator.builder.load(place.plus(offset), cell));
        results.push((target.plus(offset), cell, combine(evaluator, logic, one, other)));
        offset += size;
    }
    results.into_iter().for_each(|(place, cell, bits)| evaluator.builder.store(place, cell, bits));
    true
}

fn logic_of(name: &[u8]) -> Option<Logic> {
    let (operation, inverts) = match name {
        b"CBL_AND" => (Bitwise::And, Inverts::Nothing),
        b"CBL_OR" => (Bitwise::Or, Inverts::Nothing),
        b"CBL_XOR" => (Bitwise::Xor, Inverts::Nothing),
        b"CBL_NOR" | b"CBL_NOT" => (Bitwise::Or, Inverts::Result),
        b"CBL_EQ" => (Bitwise::Xor, Inverts::Result),
        b"CBL_IMP" => (Bitwise::Or, Inverts::Source),
        b"CBL_NIMP" => (Bitwise::And, Inverts::Target),
        _ => return None,
    };
    Some(Logic { operation, inverts })
}

fn size_of(emitter: &Emitter, operand: &Expression) -> Option<usize> {
    match operand {
        Expression::Data(whole) if whole.modification.is_none() => {
            Some(&emitter.unit.items[whole.item]).filter(|item| item.any.is_none()).map(|item| item.length)
        }
        _ => fixed_length(emitter.unit, operand),
    }
}

fn constant_length(emitter: &Emitter, length: &Expression) -> Option<usize> {
    match length {
        Expression::Length(of) => fixed_length(emitter.unit, of),
        _ => literal_value(length)?.to_i64().try_into().ok(),
    }
}

fn combine(emitter: &mut Emitter, logic: Logic, source: Value, target: Value) -> Value {
    let inverted = |emitter: &mut Emitter, part, bits| {
        let ones = emitter.builder.integer(u64::MAX);
        if logic.inverts == part { emitter.builder.emit(Operation::Bitwise(Bitwise::Xor, bits, ones)) } else { bits }
    };
    let source = inverted(emitter, Inverts::Source, source);
    let target = inverted(emitter, Inverts::Target, target);
    let result = emitter.builder.emit(Operation::Bitwise(logic.operation, source, target));
    inverted(emitter, Inverts::Result, result)
}
