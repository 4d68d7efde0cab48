//! The layer that evaluates expressions.

use ferrocob_sema::model::Checks;

use crate::emitter::{Emitter, extends};

pub struct Evaluator<'l, 'u> {
    pub emitter: Emitter<'l, 'u>,
    /// The run-time checks that apply to the current statement.
    pub checks: Checks,
}

extends!(Evaluator, emitter: Emitter);
