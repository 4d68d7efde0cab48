//! IF, which is also what EVALUATE has become.

use ferrocob_ir::{BlockId, Exit};
use ferrocob_sema::model::{Condition, Statement};

use crate::condition::decide;
use crate::procedure::Procedure;

pub fn if_statement(procedure: &mut Procedure, arms: &[(Condition, Vec<Statement>)], otherwise: &[Statement]) {
    let end = procedure.builder.block();
    choose_arm(procedure, arms, end);
    procedure.statements(otherwise);
    procedure.builder.enter(end);
}

/// Runs the first arm whose condition holds and goes to `end`. If none does, control goes on.
pub fn choose_arm(procedure: &mut Procedure, arms: &[(Condition, Vec<Statement>)], end: BlockId) {
    for (condition, body) in arms {
        let then = procedure.builder.block();
        let next = procedure.builder.block();
        decide(procedure, condition, then, next);
        procedure.builder.switch_to(then);
        procedure.statements(body);
        procedure.builder.exit_to(Exit::Jump(end), next);
    }
}
