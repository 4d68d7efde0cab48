//! EVALUATE.

use ferrocob_syntax::ast::{self, Selection, Spanned, Term};

use crate::checker::Checker;
use crate::message::ControlMessage;
use crate::model::{Action, Checks, Condition, Expression, Statement};

/// The conditions of consecutive WHEN phrases, and the statements that they share.
type Arm = (Vec<Condition>, Vec<Statement>);

enum Subject {
    Value(Expression),
    Truth(Condition),
}

impl Checker<'_> {
    pub(super) fn evaluate(&mut self, evaluate: &ast::Evaluate) -> Option<()> {
        let subjects = self.each(&evaluate.subjects, Self::subject);
        let arms = self.each(&evaluate.branches, |this, branch| {
            let alternatives = subjects.as_ref().and_then(|subjects| {
                this.each(&branch.alternatives, |this, objects| this.alternative(subjects, objects))
            });
            let condition = alternatives.clone().map(Condition::any);
            let body = this.block_if(condition.as_ref(), true, &branch.body);
            Some((alternatives?, body))
        });
        let otherwise = self.block(evaluate.other.as_deref().unwrap_or_default());
        let Checks { subscripts, modification, numeric, .. } = self.directives.checks;
        if subscripts || modification || numeric {
            self.test_each_phrase(evaluate, arms?, otherwise);
        } else {
            let arms = arms?.into_iter().map(|(alternatives, body)| (Condition::any(alternatives), body)).collect();
            self.emit(Action::If { arms, otherwise });
        }
        Some(())
    }

    /// Makes a statement of each WHEN phrase, so that a check that fails in one names its line.
    fn test_each_phrase(&mut self, evaluate: &ast::Evaluate, arms: Vec<Arm>, otherwise: Vec<Statement>) {
        let whole = self.body.span;
        let end = self.fresh_label();
        let body = self.collect(|this| {
            for (branch, (alternatives, body)) in evaluate.branches.iter().zip(arms) {
                let chosen = this.fresh_label();
                let passed = this.fresh_label();
                let tests = this.collect(|this| {
                    for (written, condition) in branch.alternatives.iter().zip(alternatives) {
                        this.body.span = written.span;
                        this.emit_if(condition, |this| this.emit(Action::Leave(chosen)));
                    }
                    this.body.span = whole;
                    this.emit(Action::Leave(passed));
                });
                let body = this.collect(|this| {
                    this.emit(Action::Block { label: chosen, body: tests });
                    this.body.output.extend(body);
                    this.emit(Action::Leave(end));
                });
                this.emit(Action::Block { label: passed, body });
            }
            this.body.output.extend(otherwise);
        });
        self.emit(Action::Block { label: end, body });
    }

    fn subject(&mut self, written: &Spanned<Selection>) -> Option<Subject> {
        match &written.value {
            Selection::Truth(truth) => Some(Subject::Truth(Condition::Constant(*truth))),
            Selection::Terms { terms, through: None } => match &terms[..] {
                [Spanned { value: Term::Operand(operand), .. }] if !self.is_condition_name(operand) => {
                    self.value(operand).map(Subject::Value)
                }
                _ => self.condition(terms).map(Subject::Truth),
            },
            _ => self.fail(written.span, ControlMessage::InvalidSubject),
        }
    }

    fn alternative(&mut self, subjects: &[Subject], objects: &Spanned<Vec<Spanned<Selection>>>) -> Option<Condition> {
        if subjects.len() != objects.value.len() {
            let message =
                ControlMessage::ObjectCountMismatch { subjects: subjects.len(), objects: objects.value.len() };
            return self.fail(objects.span, message);
        }
        self.each(subjects.iter().zip(&objects.value), |this, (subject, object)| this.matches(subject, object))
            .map(Condition::all)
    }

    fn matches(&mut self, subject: &Subject, object: &Spanned<Selection>) -> Option<Condition> {
        match (subject, &object.value) {
            (_, Selection::Any) => Some(Condition::Constant(true)),
            (Subject::Truth(condition), Selection::Truth(truth)) => Some(condition.clone().negated_if(!truth)),
            (Subject::Truth(first), Selection::Terms { terms, through: None }) => {
                let second = self.condition(terms)?;
                Some(match first {
                    Condition::Constant(truth) => second.negated_if(!truth),
                    _ => Condition::Or(vec![
                        Condition::And(vec![first.clone(), second.clone()]),
                        Condition::And(vec![first.clone().negated_if(true), second.negated_if(true)]),
                    ]),
                })
            }
            (Subject::Value(value), Selection::Terms { terms, through: None }) => {
                self.condition_about(Some(value.clone()), terms)
            }
            (Subject::Value(value), Selection::Terms { terms, through: Some(high) }) => {
                let (low, negate) = match &terms[..] {
                    [Spanned { value: Term::Operand(low), .. }] => (low, false),
                    [Spanned { value: Term::Not, .. }, Spanned { value: Term::Operand(low), .. }] => (low, true),
                    _ => return self.fail(object.span, ControlMessage::InvalidRange),
                };
                let low = self.value(low);
                let high = self.value(high);
                Some(Condition::between(value.clone(), low?, high?).negated_if(negate))
            }
            (Subject::Value(_), _) => self.fail(object.span, ControlMessage::TruthAgainstValue),
            (Subject::Truth(_), _) => self.fail(object.span, ControlMessage::RangeAgainstCondition),
        }
    }
}
