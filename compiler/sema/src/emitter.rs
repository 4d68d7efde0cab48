//! The statements made so far, and shorthand for those that sema makes up when it rewrites a construct.

use ferrocob_values::Rounding;
use rustc_hash::FxHashSet;

use crate::context::extends;
use crate::data::DataChecker;
use crate::model::{
    Action, AreaId, Computation, Condition, Expression, Handlers, Label, Operator, Origin, Paragraph, ParagraphId,
    Range, Receiver, Reference, Service, Statement,
};

pub struct Emitter<'s> {
    data: DataChecker<'s>,
    /// The statements of the innermost block.
    output: Vec<Statement>,
    label_count: u32,
    /// What the statements that are being made stand for.
    pub origin: Origin,
    /// What runs first at each entry point.
    pub prologue: Vec<Statement>,
    /// The areas whose address a statement sets.
    pub addressed: FxHashSet<AreaId>,
    /// Whether a program so far has an item of DYNAMIC LENGTH.
    pub has_dynamic_items: bool,
}

extends!(Emitter, data: DataChecker);

impl<'s> Emitter<'s> {
    pub fn new(data: DataChecker<'s>) -> Self {
        Emitter {
            data,
            output: Vec::new(),
            label_count: 0,
            origin: Origin::default(),
            prologue: Vec::new(),
            addressed: FxHashSet::default(),
            has_dynamic_items: false,
        }
    }

    pub fn enter_program(&mut self) {
        self.data.enter_program();
        self.label_count = 0;
        self.origin = Origin::default();
        self.addressed.clear();
        self.prologue.clear();
    }

    pub fn emit_all(&mut self, statements: impl IntoIterator<Item = Statement>) {
        self.output.extend(statements);
    }

    pub fn emit_set(&mut self, target: &Reference, value: usize) {
        self.emit_move(Expression::integer(value), target.clone());
    }

    pub fn emit_compute(&mut self, value: Expression, target: Reference) {
        let receivers = vec![Receiver { target, rounding: ferrocob_values::Rounding::Truncation }];
        let computations = vec![Computation { value, combine: None, receivers }];
        self.emit(Action::Arithmetic { computations, size_error: Handlers::default() });
    }

    /// Adds to what the current statement becomes.
    pub fn emit(&mut self, action: Action) {
        if self.has_dynamic_items { self.emit_with_dynamic(action) } else { self.emit_as_is(action) }
    }

    pub fn emit_as_is(&mut self, action: Action) {
        let statement = Statement { action, span: self.span, origin: self.origin, checks: self.directives.checks };
        self.output.push(statement);
    }

    /// A service whose failure nothing handles.
    pub fn service(&mut self, service: Service, operands: impl IntoIterator<Item = Expression>) {
        let operands = operands.into_iter().map(Some).collect();
        self.emit(Action::Service { service, operands, exception: Handlers::default() });
    }

    pub fn fresh_label(&mut self) -> Label {
        self.label_count += 1;
        Label(self.label_count)
    }

    /// Makes a block of statements that something leaves.
    pub fn enclose(&self, exit: Option<Label>, body: Vec<Statement>) -> Vec<Statement> {
        match (exit, body.first()) {
            (Some(label), Some(&Statement { span, origin, checks, .. })) => {
                vec![Statement { action: Action::Block { label, body }, span, origin, checks }]
            }
            _ => body,
        }
    }

    /// A move that the compiler makes up and knows to be valid.
    pub fn emit_move(&mut self, source: Expression, target: Reference) {
        self.emit(Action::Move { source, targets: vec![target] });
    }

    /// `target = target operator amount`, without rounding or a phrase.
    pub fn emit_update(&mut self, target: Reference, operator: Operator, amount: Expression) {
        let receivers = vec![Receiver { target, rounding: Rounding::Truncation }];
        let computations = vec![Computation { value: amount, combine: Some(operator), receivers }];
        self.emit(Action::Arithmetic { computations, size_error: Handlers::default() });
    }

    /// A paragraph that only PERFORM can reach, at the end of the program.
    pub fn hidden_paragraph(&mut self, statements: Vec<Statement>) -> Range {
        let span = self.span;
        let stop = self.collect(|this| this.emit(Action::GoBack));
        let paragraphs = &mut self.program_mut().paragraphs;
        paragraphs.extend([stop, statements].map(|statements| Paragraph {
            section: None,
            name: None,
            span,
            statements,
        }));
        let id = ParagraphId(paragraphs.len() as u32 - 1);
        Range { first: id, last: id }
    }
}

/// Ways to make nested statements that hand the builder the caller's own layer.
pub trait Emitting<'s>: Sized {
    fn emitter(&mut self) -> &mut Emitter<'s>;

    /// The statements that `build` emits.
    fn collect<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> Vec<Statement> {
        let outer = std::mem::take(&mut self.emitter().output);
        build(self);
        std::mem::replace(&mut self.emitter().output, outer)
    }

    fn emit_if(&mut self, condition: Condition, then: impl FnOnce(&mut Self)) {
        let then = self.collect(then);
        match condition {
            Condition::Constant(true) => self.emitter().emit_all(then),
            Condition::Constant(false) => {}
            _ if then.is_empty() => {}
            _ => self.emitter().emit(Action::If { arms: vec![(condition, then)], otherwise: Vec::new() }),
        }
    }

    /// Gives a hidden paragraph its statements.
    fn fill_paragraph(&mut self, paragraph: Range, build: impl FnOnce(&mut Self)) {
        let statements = self.collect(build);
        self.emitter().program_mut().paragraphs[paragraph.first.0 as usize].statements = statements;
    }
}

impl<'s> Emitting<'s> for Emitter<'s> {
    fn emitter(&mut self) -> &mut Self {
        self
    }
}
