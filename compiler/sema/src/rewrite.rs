//! Shorthand for the statements that sema makes up when it rewrites a construct.

use crate::checker::Checker;
use crate::model::{Action, Computation, Condition, Expression, Handlers, Range, Receiver, Reference, Relation};

impl Reference {
    pub fn value(&self) -> Expression {
        Expression::Data(self.clone())
    }

    pub fn is(&self, relation: Relation, other: Expression) -> Condition {
        Condition::Relation(self.value(), relation, other)
    }
}

impl Checker<'_> {
    pub fn emit_set(&mut self, target: &Reference, value: usize) {
        self.emit_move(Expression::integer(value), target.clone());
    }

    pub fn emit_compute(&mut self, value: Expression, target: Reference) {
        let receivers = vec![Receiver { target, rounding: ferrocob_values::Rounding::Truncation }];
        let computations = vec![Computation { value, combine: None, receivers }];
        self.emit(Action::Arithmetic { computations, size_error: Handlers::default() });
    }

    pub fn emit_if(&mut self, condition: Condition, then: impl FnOnce(&mut Self)) {
        let then = self.collect(then);
        match condition {
            Condition::Constant(true) => self.body.output.extend(then),
            Condition::Constant(false) => {}
            _ if then.is_empty() => {}
            _ => self.emit(Action::If { arms: vec![(condition, then)], otherwise: Vec::new() }),
        }
    }

    /// Gives a hidden paragraph its statements.
    pub fn fill_paragraph(&mut self, paragraph: Range, build: impl FnOnce(&mut Self)) {
        let statements = self.collect(build);
        self.program_mut().paragraphs[paragraph.first.0 as usize].statements = statements;
    }
}
