//! MOVE.

use ferrocob_source::{Feature, Warning};
use ferrocob_syntax::ast;
use ferrocob_values::Format;

use crate::checker::Checker;
use crate::message::MoveMessage;
use crate::model::{Action, Category, Expression, Literal, Reference};

impl Checker<'_> {
    pub(super) fn move_statement(&mut self, source: &ast::Expression, targets: &[ast::Expression]) -> Option<()> {
        let source = self.value(source);
        let targets = self.each(targets, Self::target);
        let source = source?;
        let targets = targets?;
        targets.iter().for_each(|target| self.lint_move(&source, target));
        self.checked_move(source, targets);
        Some(())
    }

    /// A move that the compiler makes up and knows to be valid.
    pub fn emit_move(&mut self, source: Expression, target: Reference) {
        self.emit(Action::Move { source, targets: vec![target] });
    }

    pub fn checked_move(&mut self, source: Expression, targets: Vec<Reference>) {
        targets.iter().for_each(|target| self.check_move(&source, target));
        // A literal has no sign to copy, even to a group.
        if let Expression::Literal(Literal::Number { value, digits, signed: true }) = &source
            && targets.iter().any(|target| self.category_of(target) == Category::Group)
        {
            let unsigned = Expression::Literal(Literal::Number { value: value.abs(), digits: *digits, signed: false });
            for target in targets {
                let is_group = self.category_of(&target) == Category::Group;
                self.emit_move(if is_group { unsigned.clone() } else { source.clone() }, target);
            }
            return;
        }
        let is_not_digits = matches!(&source, Expression::Literal(Literal::Text(bytes) | Literal::Repeated(bytes))
            if !bytes.iter().all(u8::is_ascii_digit) && !matches!(source, Expression::Literal(Literal::Repeated(_))));
        if !(is_not_digits && self.dialect.move_non_numeric_lit_to_numeric_is_zero) {
            return self.emit(Action::Move { source, targets });
        }
        for target in targets {
            let is_number = self.category_of(&target) == Category::Numeric;
            self.emit_move(if is_number { Expression::Literal(Literal::Zero) } else { source.clone() }, target);
        }
    }

    fn check_move(&mut self, source: &Expression, target: &Reference) {
        use Category::{Alphabetic, Alphanumeric, AlphanumericEdited, Numeric, NumericEdited};
        let Some(from) = self.category(source) else { return };
        let to = self.category_of(target);
        let span = target.span;
        let name = self.name_of(target.item);
        match (source, from, to) {
            (Expression::Literal(Literal::Null), ..) => {}
            (Expression::Literal(Literal::Zero), ..) if to.is_pointer() => {}
            _ if from.is_pointer() != to.is_pointer() && to != Category::Group && from != Category::Group => {
                self.tolerate(
                    span,
                    MoveMessage::IncompatibleCategories { from: from.description(), name, to: to.description() },
                );
            }
            (Expression::Literal(Literal::Repeated(bytes)), _, Numeric) if !bytes.iter().all(u8::is_ascii_digit) => {
                let feature = match bytes[..] {
                    [b' '] => Feature::MoveFigurativeSpaceToNumeric,
                    [b'"'] => Feature::MoveFigurativeQuoteToNumeric,
                    _ => Feature::MoveFigurativeConstantToNumeric,
                };
                self.uses(feature, span);
            }
            (_, Category::National | Category::NationalEdited, Alphabetic | Alphanumeric | AlphanumericEdited)
            | (_, Alphabetic | AlphanumericEdited, Numeric | NumericEdited)
            | (_, Numeric | NumericEdited, Alphabetic) => {
                self.tolerate(
                    span,
                    MoveMessage::IncompatibleCategories { from: from.description(), name, to: to.description() },
                );
            }
            (_, Numeric, Alphanumeric | AlphanumericEdited) if self.has_fraction(source) => {
                self.uses(Feature::MoveNonintegerToAlphanumeric, span);
            }
            (Expression::Literal(Literal::Number { value, .. }), _, Numeric) => {
                if let Format::Numeric(numeric) = self.item(target.item).format
                    && !numeric.is_limited_by_storage()
                    && self.item(target.item).any.is_none()
                    && !value.truncate(0).is_zero()
                    && value.truncate(0).digits().len() as i32 > i32::from(numeric.digits) - i32::from(numeric.scale)
                {
                    self.warn(Warning::Truncate, span, MoveMessage::NumberTruncated { value: value.to_string(), name });
                }
            }
            (Expression::Literal(Literal::Text(bytes)), _, Alphanumeric)
                if self
                    .known_length(&Expression::Data(target.clone()))
                    .is_some_and(|length| bytes.trim_ascii_end().len() > length) =>
            {
                self.warn(Warning::Truncate, span, MoveMessage::TextTruncated { name });
            }
            _ => {}
        }
    }
}
