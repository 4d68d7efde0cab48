//! CALL.

use std::mem::offset_of;

use ferrocob_abi::program::{Check, Frame, Lookup};
use ferrocob_ir::{Cell, Operation, Passed, Predicate, Runtime, Value};
use ferrocob_sema::model::{Call, Callee, Scalar};
use ferrocob_values::Format;
use ferrocob_values::format::{Encoding, Float, Numeric};

use super::inline_routine::inline_routine;
use super::moves::move_operand;
use super::thread::reserve_thread;
use crate::emitter::{Emitter, Emitting, Form, Operand};
use crate::expression::{callee_address, invoke, likely_callee, pass_arguments};
use crate::number::{Number, store_number};
use crate::procedure::Procedure;
use crate::unit::passed;

pub fn call_statement(procedure: &mut Procedure, call: &Call) {
    let lookup = if call.exception.on.is_some() { Lookup::Optional } else { Lookup::Required };
    if let (Some(launch), Callee::Named(name)) = (call.launch, &call.callee) {
        reserve_thread(procedure, call.handle.as_ref());
        let name = procedure.characters(name);
        pass_arguments(procedure, &call.arguments);
        let arguments = [
            procedure.builder.integer(launch as u32),
            procedure.read(&name),
            name.length,
            procedure.builder.integer(lookup as u32),
        ];
        let failed = procedure.runtime_test(Runtime::Launch, &arguments);
        return procedure.handle(failed, &call.exception);
    }
    if inline_routine(procedure, call) {
        if let Some((scalar, receiver)) = &call.result {
            let success = procedure.builder.integer(0);
            let receiver = procedure.locate(receiver);
            store_scalar(procedure, success, *scalar, &receiver);
        }
        return procedure.statements(call.exception.not_on.as_deref().unwrap_or_default());
    }
    let mut target = callee_address(procedure, &call.callee, lookup);
    if lookup == Lookup::Optional {
        target = procedure.runtime(Runtime::Callable, &[target]);
    }
    let may_be_null = matches!(call.callee, Callee::Pointer(_)) || lookup == Lookup::Optional;
    let missing = if may_be_null { procedure.builder.is_zero(target) } else { procedure.builder.truth(false) };
    let refuse = |procedure: &mut Procedure| match &call.exception.on {
        Some(statements) => procedure.statements(statements),
        None => procedure.fail(Check::NullTarget, "", None, &[]),
    };
    procedure.either(missing, refuse, |procedure| {
        let scalar = call.result.as_ref().map(|result| result.0);
        // An integer comes back in a whole register, whatever its size.
        let result = match scalar.map(passed) {
            Some(Passed::I32) | None => Passed::I64,
            Some(other) => other,
        };
        let likely = likely_callee(procedure, &call.callee, target);
        let value = invoke(procedure, target, likely, None, &call.arguments, result);
        if let Some((scalar, receiver)) = &call.result {
            let (value, scalar) = match *scalar {
                Scalar::Integer { bytes: 4, signed } if Some(receiver.item) != procedure.program.return_code => {
                    (whole_result(procedure, value, signed), Scalar::Integer { bytes: 8, signed: true })
                }
                scalar => (value, scalar),
            };
            let receiver = procedure.locate(receiver);
            store_scalar(procedure, value, scalar, &receiver);
        }
        procedure.statements(call.exception.not_on.as_deref().unwrap_or_default());
    });
}

/// C's `int` is in the low half of the register. A program with a RETURNING item fills all of it, and says so.
fn whole_result(emitter: &mut Emitter, register: Value, signed: bool) -> Value {
    let frame = emitter.frame();
    let mark = emitter.builder.load(frame.plus(offset_of!(Frame, target)), Cell::Pointer);
    let own = emitter.escape(frame);
    let is_whole = emitter.builder.compare(Predicate::Equal, mark, own);
    let low_half = emitter.builder.wrap(register, 4, signed);
    emitter.builder.select(is_whole, register, low_half)
}

/// Moves a value that came from C.
pub fn store_scalar(emitter: &mut Emitter, value: Value, scalar: Scalar, target: &Operand) {
    match scalar {
        Scalar::Integer { bytes, signed } => {
            let integer = emitter.builder.wrap(value, bytes.into(), signed);
            match (target.format(), emitter.builder.size_of(target.length)) {
                // Like a C assignment, which is what the callee's author expects.
                (
                    Some(Format::Numeric(numeric @ Numeric { encoding: Encoding::Binary { .. }, scale: 0, .. })),
                    Some(length),
                ) if numeric.is_limited_by_storage() => {
                    emitter.builder.store(target.place, Cell::Number(numeric, length), integer);
                }
                _ => store_number(emitter, Number::whole(integer), target),
            }
        }
        Scalar::Pointer if target.format() == Some(Format::Pointer) => {
            emitter.builder.store(target.place, Cell::Pointer, value)
        }
        Scalar::Pointer => {
            let address = emitter.builder.emit(Operation::PointerToInteger(value));
            store_number(emitter, Number::whole(address), target);
        }
        Scalar::Float | Scalar::Double if target.format() == Some(Format::Float(Float::Single)) => {
            emitter.builder.store(target.place, Cell::Single, value);
        }
        Scalar::Float | Scalar::Double => {
            let place = emitter.builder.slot(8);
            emitter.builder.store(place, Cell::Double, value);
            let source =
                Operand { place, length: emitter.builder.size(8), form: Form::Known(Format::Float(Float::Double)) };
            move_operand(emitter, &source, target);
        }
    }
}
