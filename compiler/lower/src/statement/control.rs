//! GO TO DEPENDING ON and EXIT PROGRAM.

use std::mem::offset_of;

use ferrocob_abi::program::Frame;
use ferrocob_ir::{Base, Cell, Exit, Place};
use ferrocob_sema::model::{Expression, ParagraphId};

use super::thread::yield_point;
use crate::emitter::Emitter;
use crate::procedure::Procedure;
use crate::range::{go_to, leave_program};

pub fn go_to_depending(procedure: &mut Procedure, targets: &[ParagraphId], selector: &Expression) {
    yield_point(procedure);
    let selector = procedure.integer(selector);
    let cases: Vec<_> = (1..).zip(targets.iter().map(|_| procedure.builder.block())).collect();
    let otherwise = procedure.builder.block();
    procedure.builder.exit(Exit::Switch { selector, cases: cases.clone(), otherwise });
    for ((_, block), &target) in cases.into_iter().zip(targets) {
        procedure.builder.switch_to(block);
        go_to(procedure, target);
    }
    procedure.builder.switch_to(otherwise);
}

/// Only the runtime's `main` calls from a frame that has a target, no program and nothing below it.
pub fn exit_program(emitter: &mut Emitter) {
    let leave = emitter.builder.block();
    let stay = emitter.builder.block();
    let frame = emitter.frame();
    let caller = emitter.builder.load(frame.plus(offset_of!(Frame, parent)), Cell::Pointer);
    let from_c = emitter.builder.is_zero(caller);
    emitter.builder.jump_if(from_c, leave);
    for (field, null_in_main) in
        [(offset_of!(Frame, program), true), (offset_of!(Frame, parent), true), (offset_of!(Frame, target), false)]
    {
        let pointer = emitter.builder.load(Place::at(Base::Pointer(caller)).plus(field), Cell::Pointer);
        let called = if null_in_main { emitter.builder.is_not_zero(pointer) } else { emitter.builder.is_zero(pointer) };
        emitter.builder.jump_if(called, leave);
    }
    emitter.builder.exit_to(Exit::Jump(stay), leave);
    leave_program(emitter);
    emitter.builder.switch_to(stay);
}
