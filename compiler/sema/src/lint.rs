//! Warnings about statements that are valid and probably not what was meant.

use ferrocob_syntax::ast::{self, Exit, StatementKind, Stop};
use ferrocob_values::Format;

use crate::checker::Checker;
use crate::data::Section;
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
            self.warn("unreachable", next.span, format!("control never comes here from the {} before", last.verb));
        }
    }

    pub fn lint_go_to(&mut self, name: &ast::QualifiedName, target: &Procedure) {
        if target.is_section {
            self.warn("goto-section", name.span(), format!("{name} is a section, so control will not come back"));
        } else if target.section != self.current_procedure().section {
            self.warn("goto-different-section", name.span(), format!("{name} is in another section"));
        }
    }

    pub fn lint_range(&mut self, written: &ast::ProcedureRange, first: &Procedure, last: &Procedure) {
        let fault = match () {
            _ if last.range.last < first.range.first => "ends before it starts",
            _ if !first.is_section && !last.is_section && first.section != last.section => "ends in another section",
            _ => return,
        };
        self.warn("suspicious-perform-thru", written.first.span(), format!("this range {fault}"));
    }

    pub fn lint_move(&mut self, source: &Expression, target: &Reference) {
        let name = self.name_of(target.item);
        let span = target.span;
        match source {
            Expression::Literal(Literal::Text(text))
                if self.category_of(target) == Category::Numeric && !text.iter().any(u8::is_ascii_digit) =>
            {
                self.warn("typing", span, format!("{name} is numeric, and this literal has no digit"));
            }
            Expression::Literal(Literal::Number { .. }) if self.category_of(target) == Category::Alphanumeric => {
                self.warn("strict-typing", span, format!("{name} is alphanumeric, and this literal is a number"));
            }
            Expression::Data(origin) => {
                self.lint_overlap(origin, target);
                if self.may_lose_data(origin, target) {
                    self.warn("possible-truncate", span, format!("{} may not fit in {name}", self.describe(source)));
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
        let (warning, verb) = if is_whole(source) && is_whole(target) {
            ("overlap", "overlaps")
        } else {
            ("possible-overlap", "may overlap")
        };
        self.warn(warning, target.span, format!("{} {verb} the item that is moved to it", self.name_of(target.item)));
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
            self.warn("linkage", self.item(record).span, format!("nothing gives {} an address", self.name_of(record)));
        }
    }
}
