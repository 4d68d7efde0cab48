//! Warnings about statements that are valid and probably not what was meant.

use ferrocob_source::Warning;
use ferrocob_syntax::ast::{self, Exit, StatementKind, Stop};
use ferrocob_values::Format;

use crate::checker::Checker;
use crate::data::Section;
use crate::message::{ControlMessage, MoveMessage, SignatureMessage};
use crate::model::{Category, Expression, Literal, Reference};
use crate::procedure::Procedure;

fn never_goes_on(statement: &ast::Statement) -> bool {
    match &*statement.kind {
        StatementKind::GoTo { targets, depending: None } => !targets.is_empty(),
        StatementKind::Exit(exit) => !matches!(exit, Exit::Plain | Exit::Program(_)),
        other => matches!(other, StatementKind::Stop(Stop::Run(_))),
    }
}

impl Checker<'_> {
    pub fn lint_unreachable(&mut self, statements: &[ast::Statement]) {
        if let Some([last, next]) = statements.array_windows().find(|[last, _]| never_goes_on(last)) {
            self.warn(Warning::Unreachable, next.span, ControlMessage::Unreachable { verb: last.verb });
        }
    }

    pub fn lint_go_to(&mut self, name: &ast::QualifiedName, target: &Procedure) {
        if target.is_section {
            self.warn(Warning::GoToSection, name.span(), ControlMessage::GoToSection { name: name.to_string() });
        } else if target.section != self.current_procedure().section {
            self.warn(
                Warning::GoToDifferentSection,
                name.span(),
                ControlMessage::GoToOtherSection { name: name.to_string() },
            );
        }
    }

    pub fn lint_range(&mut self, written: &ast::ProcedureRange, first: &Procedure, last: &Procedure) {
        let fault = match () {
            _ if last.range.last < first.range.first => ControlMessage::RangeBackward,
            _ if !first.is_section && !last.is_section && first.section != last.section => {
                ControlMessage::RangeAcrossSections
            }
            _ => return,
        };
        self.warn(Warning::SuspiciousPerformThru, written.first.span(), fault);
    }

    pub fn lint_move(&mut self, source: &Expression, target: &Reference) {
        let name = self.name_of(target.item);
        let span = target.span;
        match source {
            Expression::Literal(Literal::Text(text))
                if self.category_of(target) == Category::Numeric && !text.iter().any(u8::is_ascii_digit) =>
            {
                self.warn(Warning::Typing, span, MoveMessage::TextWithoutDigits { name });
            }
            Expression::Literal(Literal::Number { .. }) if self.category_of(target) == Category::Alphanumeric => {
                self.warn(Warning::StrictTyping, span, MoveMessage::NumberToText { name });
            }
            Expression::Data(origin) => {
                self.lint_overlap(origin, target);
                if self.may_lose_data(origin, target) {
                    self.warn(
                        Warning::PossibleTruncate,
                        span,
                        MoveMessage::MayTruncate { source: self.describe(source), name },
                    );
                }
            }
            _ => {}
        }
    }

    fn lint_overlap(&mut self, source: &Reference, target: &Reference) {
        let [from, to] = [source, target].map(|side| self.item(side.item));
        if from.area != to.area || from.offset >= to.offset + to.length || to.offset >= from.offset + from.length {
            return;
        }
        let is_whole = |side: &Reference| side.subscripts.is_empty() && side.modification.is_none();
        let name = self.name_of(target.item);
        let (warning, message) = if is_whole(source) && is_whole(target) {
            (Warning::Overlap, MoveMessage::Overlaps { name })
        } else {
            (Warning::PossibleOverlap, MoveMessage::MayOverlap { name })
        };
        self.warn(warning, target.span, message);
    }

    fn may_lose_data(&self, source: &Reference, target: &Reference) -> bool {
        match [source, target].map(|side| side.modification.is_none().then(|| self.item(side.item).format)) {
            [Some(Format::Numeric(from)), Some(Format::Numeric(to))] => {
                i32::from(from.digits) - i32::from(from.scale) > i32::from(to.digits) - i32::from(to.scale)
            }
            _ if [source, target].iter().any(|side| self.category_of(side).is_number()) => false,
            _ => self
                .known_length(&source.value())
                .zip(self.known_length(&target.value()))
                .is_some_and(|(from, to)| from > to),
        }
    }

    pub fn check_unused_linkage(&mut self) {
        let parameters =
            self.program().entries.iter().flat_map(|entry| &entry.parameters).map(|parameter| parameter.item);
        let given: Vec<_> = parameters.chain(self.program().returning).map(|item| self.item(item).area).collect();
        let dangling: Vec<_> = (self.unit.areas.iter())
            .filter(|(id, area)| {
                area.owner == self.scope.program && !given.contains(id) && !self.body.addressed.contains(id)
            })
            .filter_map(|(_, area)| area.records.first().copied())
            .filter(|&record| self.facts[record].section == Section::Linkage && !self.facts[record].is_type)
            .collect();
        for record in dangling {
            self.warn(
                Warning::Linkage,
                self.item(record).span,
                SignatureMessage::LinkageWithoutAddress { name: self.name_of(record) },
            );
        }
    }
}
