//! The presentation rules: on which line each group starts, and when a page ends.
//!
//! As in GnuCOBOL, a page is filled to its limit with blank lines, and no form feed is written.

use ferrocob_syntax::ast::Alignment;
use ferrocob_values::intrinsic::Intrinsic;

use super::{Field, Group, Kind, Line, Page, Position, Report, Routines};
use crate::checker::Checker;
use crate::data::Elementary;
use crate::model::{
    Action, Advancing, Condition, Expression, FileOperation, Function, FunctionArgument, FunctionCall, Handlers,
    Literal, Lock, Modification, Operator, Reference, Relation, Repetition,
};

/// What `State::has_body` holds after NEXT GROUP NEXT PAGE.
const ENDED: usize = 2;

fn plus(value: Expression, amount: usize) -> Expression {
    Expression::binary(Operator::Add, value, Expression::integer(amount))
}

fn part(whole: &Reference, start: Expression, length: Expression) -> Reference {
    Reference { modification: Some(Box::new(Modification { start, length: Some(length) })), ..whole.clone() }
}

impl Group {
    fn starts_on_next_page(&self) -> bool {
        self.lines.first().is_some_and(|line| line.position.is_on_next_page())
    }
}

/// Whether the page that `group` overflows gets one blank line too few, as in GnuCOBOL. A report that has a page
/// footing keeps whole pages.
fn leaves_page_short(report: &Report, group: &Group, page: &Page) -> Condition {
    let state = &report.state;
    let is_relative = matches!(group.lines.first(), Some(Line { position: Position::Plus(_), .. }));
    if !is_relative || report.groups.iter().any(|group| group.kind == Kind::PageFooting) {
        return Condition::Constant(false);
    }
    let is_body_full = state.line_counter.is(Relation::NotLess, page.last_detail.clone());
    let is_tall_detail = Condition::Constant(group.kind == Kind::Detail && group.lines.len() > 1);
    let is_last_footing = match group.kind {
        Kind::ControlFooting(_) => report.breaks(0),
        _ => Condition::Constant(false),
    };
    Condition::all(vec![
        state.has_body.is(Relation::NotEqual, Expression::integer(ENDED)),
        is_last_footing.negated_if(true),
        Condition::any(vec![is_body_full, is_tall_detail]),
    ])
}

impl Checker<'_> {
    pub(super) fn begin_report(&mut self, report: &Report, routines: Routines) {
        self.perform_groups(report, |kind| kind == Kind::ReportHeading);
        let is_alone =
            |group: &Group| group.kind == Kind::ReportHeading && matches!(group.next_group, Some(Position::NextPage));
        if report.groups.iter().any(is_alone) {
            self.turn_page(report, routines);
        }
        self.perform_groups(report, |kind| kind == Kind::PageHeading);
    }

    pub(super) fn end_report(&mut self, report: &Report, routines: Routines) {
        self.perform_groups(report, |kind| kind == Kind::PageFooting);
        let footing = report.groups.iter().find(|group| group.kind == Kind::ReportFooting);
        let needs_page = match footing.and_then(|group| group.lines.first()).map(|line| line.position) {
            _ if footing.is_some_and(Group::starts_on_next_page) => Condition::Constant(true),
            Some(Position::Absolute { line, .. }) => {
                report.state.written.is(Relation::NotLess, Expression::integer(line))
            }
            _ => Condition::Constant(false),
        };
        let alone = self.collect(|this| {
            this.turn_page(report, routines);
            this.perform_groups(report, |kind| kind == Kind::ReportFooting);
        });
        let otherwise = self.collect(|this| {
            this.perform_groups(report, |kind| kind == Kind::ReportFooting);
            this.fill_page(report, routines);
        });
        self.emit(Action::If { arms: vec![(needs_page, alone)], otherwise });
    }

    pub(super) fn next_page(&mut self, report: &Report, routines: Routines) {
        self.perform_groups(report, |kind| kind == Kind::PageFooting);
        self.turn_page(report, routines);
        self.perform_groups(report, |kind| kind == Kind::PageHeading);
        for group in &report.groups {
            // A heading that the current break has yet to produce is not repeated.
            if let (Kind::ControlHeading { level, on_each_page: true }, Some(page)) = (group.kind, &report.page) {
                self.emit_if(report.breaks(level).negated_if(true), |this| {
                    this.body_lines(report, group, page, routines)
                });
            }
        }
    }

    fn fill_page(&mut self, report: &Report, routines: Routines) {
        let Some(page) = &report.page else { return };
        let line = &report.state.line_counter;
        self.emit_compute(plus(page.limit.clone(), 1), line.clone());
        self.emit(Action::Perform(routines.skip));
        self.emit_move(page.limit.clone(), line.clone());
    }

    fn turn_page(&mut self, report: &Report, routines: Routines) {
        let state = &report.state;
        self.fill_page(report, routines);
        self.emit_update(state.page_counter.clone(), Operator::Add, Expression::integer(1));
        [&state.line_counter, &state.written, &state.has_body].into_iter().for_each(|item| self.emit_set(item, 0));
        report.events.iter().filter(|event| event.on_new_page).for_each(|event| self.emit_set(&event.flag, 1));
    }

    pub(super) fn skip_lines(&mut self, report: &Report) {
        let state = &report.state;
        let body = self.collect(|this| this.write_line(report, &[]));
        let condition = state.line_counter.is(Relation::NotGreater, plus(state.written.value(), 1));
        self.emit(Action::Repeat { repetition: Repetition::Until { condition, test_after: false }, body });
    }

    pub(super) fn present(&mut self, report: &Report, group: &Group, routines: Routines) {
        let line = &report.state.line_counter;
        let Some(page) = &report.page else {
            group.lines.iter().for_each(|written| self.line(report, written, routines, |_| {}));
            return self.next_group(report, group, None);
        };
        let top = Expression::binary(Operator::Subtract, page.heading.clone(), Expression::integer(1));
        let origin = match group.kind {
            Kind::ControlHeading { .. } => return self.body_group(report, group, page, &page.last_heading, routines),
            Kind::Detail => return self.body_group(report, group, page, &page.last_detail, routines),
            Kind::ControlFooting(_) => return self.body_group(report, group, page, &page.footing, routines),
            Kind::ReportHeading | Kind::PageHeading => top,
            Kind::ReportFooting if group.starts_on_next_page() => top,
            Kind::PageFooting | Kind::ReportFooting => page.footing.clone(),
        };
        if let Some(Line { position: Position::Plus(_) | Position::NextPage, .. }) = group.lines.first() {
            self.emit_if(line.is(Relation::Less, origin.clone()), |this| this.emit_compute(origin, line.clone()));
        }
        group.lines.iter().for_each(|written| self.line(report, written, routines, |_| {}));
        self.next_group(report, group, None);
    }

    /// A body group goes on the next page unless all its lines fit up to `last`.
    fn body_group(&mut self, report: &Report, group: &Group, page: &Page, last: &Expression, routines: Routines) {
        let state = &report.state;
        let has_body = state.has_body.is(Relation::NotEqual, Expression::integer(0));
        let is_full = match group.lines.first().map(|line| line.position) {
            None => Condition::Constant(false),
            Some(_) if group.starts_on_next_page() => has_body,
            Some(Position::Absolute { line, .. }) => {
                Condition::all(vec![has_body, state.line_counter.is(Relation::NotLess, Expression::integer(line))])
            }
            Some(_) => {
                let end = self.temporary(Elementary::integer(4, false));
                self.emit_move(state.line_counter.value(), end.clone());
                for line in &group.lines {
                    let Position::Plus(count) = line.position else { continue };
                    let add =
                        |this: &mut Self| this.emit_update(end.clone(), Operator::Add, Expression::integer(count));
                    self.emit_if(line.is_present.clone(), add);
                }
                let moves = end.is(Relation::Greater, state.line_counter.value());
                Condition::all(vec![has_body, moves, end.is(Relation::Greater, last.clone())])
            }
        };
        self.emit_if(is_full, |this| {
            let shorten =
                |this: &mut Self| this.emit_update(state.written.clone(), Operator::Add, Expression::integer(1));
            this.emit_if(leaves_page_short(report, group, page), shorten);
            this.emit(Action::Perform(routines.next_page));
            this.emit_if(state.saved_line.is(Relation::Greater, state.line_counter.value()), |this| {
                this.emit_move(state.saved_line.value(), state.line_counter.clone());
            });
            this.emit_set(&state.saved_line, 0);
        });
        self.body_lines(report, group, page, routines);
        // Of several footings only the most major has its NEXT GROUP obeyed, but GnuCOBOL obeys PLUS until the end.
        let applies = match group.kind {
            Kind::ControlFooting(Some(1..)) if matches!(group.next_group, Some(Position::Plus(_))) => {
                report.breaks(0).negated_if(true)
            }
            Kind::ControlFooting(Some(level)) => state.break_level.is(Relation::Equal, Expression::integer(level)),
            _ => Condition::Constant(true),
        };
        self.emit_if(applies, |this| this.next_group(report, group, Some(page)));
    }

    /// The first relative line of a page's body is at FIRST DETAIL, unless the headings have passed that.
    fn body_lines(&mut self, report: &Report, group: &Group, page: &Page, routines: Routines) {
        let state = &report.state;
        for line in &group.lines {
            self.line(report, line, routines, |this| {
                let count = match line.position {
                    Position::Absolute { .. } => return this.emit_set(&state.has_body, 1),
                    Position::Plus(count) => count,
                    Position::NextPage => 1,
                };
                let was_above = state.line_counter.is(Relation::Less, plus(page.first_detail.clone(), count));
                let is_first =
                    Condition::all(vec![state.has_body.is(Relation::Equal, Expression::integer(0)), was_above]);
                this.emit_if(is_first, |this| this.emit_move(page.first_detail.clone(), state.line_counter.clone()));
                this.emit_set(&state.has_body, 1);
            });
        }
    }

    /// `body` is the page, for a body group on one.
    fn next_group(&mut self, report: &Report, group: &Group, body: Option<&Page>) {
        let line = &report.state.line_counter;
        let to_footing =
            |this: &mut Self| body.into_iter().for_each(|page| this.emit_move(page.footing.clone(), line.clone()));
        match group.next_group {
            None => {}
            Some(Position::NextPage) => {
                to_footing(self);
                self.emit_set(&report.state.has_body, if body.is_some() { ENDED } else { 0 });
            }
            Some(Position::Plus(count)) => {
                self.emit_update(line.clone(), Operator::Add, Expression::integer(count));
                if let Some(page) = body {
                    self.emit_if(line.is(Relation::Greater, page.footing.clone()), to_footing);
                }
            }
            Some(Position::Absolute { line: wanted, .. }) => {
                let here = self.collect(|this| this.emit_set(line, wanted));
                let otherwise = self.collect(|this| {
                    this.emit_set(&report.state.saved_line, wanted);
                    to_footing(this);
                });
                self.emit(Action::If {
                    arms: vec![(line.is(Relation::Less, Expression::integer(wanted)), here)],
                    otherwise,
                });
            }
        }
    }

    /// `adjust` may change LINE-COUNTER once the line's own position has been applied.
    fn line(&mut self, report: &Report, line: &Line, routines: Routines, adjust: impl FnOnce(&mut Self)) {
        let state = &report.state;
        self.emit_if(line.is_present.clone(), |this| {
            let number = match line.position {
                Position::Absolute { line, .. } => Expression::integer(line),
                Position::Plus(count) => plus(state.line_counter.value(), count),
                Position::NextPage => plus(state.line_counter.value(), 1),
            };
            this.emit_compute(number, state.line_counter.clone());
            adjust(this);
            // A line cannot go above or on top of one that is written.
            this.emit_if(state.line_counter.is(Relation::NotGreater, state.written.value()), |this| {
                this.emit_compute(plus(state.written.value(), 1), state.line_counter.clone());
            });
            this.emit(Action::Perform(routines.skip));
            this.write_line(report, &line.fields);
        });
    }

    fn write_line(&mut self, report: &Report, fields: &[Field]) {
        let start = report.code.clone().unwrap_or(Expression::Literal(Literal::Repeated(b" ".to_vec())));
        let margin = report.code.as_ref().and_then(|code| self.known_length(code)).unwrap_or(0);
        self.emit_move(start, report.record.clone());
        for field in fields {
            self.emit_if(field.is_present.clone(), |this| this.place_field(&report.record, margin, field));
        }
        if let Some(columns) = report.columns.as_ref().filter(|_| !fields.is_empty()) {
            let width = Expression::integer(self.item(report.record.item).length - margin);
            let is = |relation, other| Condition::Relation(columns.clone(), relation, other);
            let is_cut = vec![is(Relation::Greater, Expression::integer(0)), is(Relation::Less, width.clone())];
            let rest = Expression::binary(Operator::Subtract, width, columns.clone());
            let rest = part(&report.record, plus(columns.clone(), margin + 1), rest);
            self.emit_if(Condition::all(is_cut), |this| {
                this.emit_move(Expression::Literal(Literal::Repeated(b" ".to_vec())), rest)
            });
        }
        let advancing = Some(Advancing { before: true, lines: Some(Expression::integer(1)) });
        let write = FileOperation::Write { record: report.record.clone(), advancing, lock: Lock::Unspecified };
        self.emit_file(report.file, write, Handlers::default());
        self.emit_update(report.state.written.clone(), Operator::Add, Expression::integer(1));
    }

    fn place_field(&mut self, record: &Reference, margin: usize, field: &Field) {
        self.body.output.extend(field.fill.iter().cloned());
        let one = Expression::integer(1);
        let length = Expression::integer(self.item(field.item.item).length);
        let text = part(&field.item, one.clone(), length.clone()).value();
        let column = Expression::integer(margin + field.column);
        let Some(alignment) = field.alignment else { return self.emit_move(text, part(record, column, length)) };
        let function = Function::Intrinsic(Intrinsic::Trim, vec![FunctionArgument::One(text)]);
        let trimmed =
            Expression::Function(Box::new(FunctionCall { function, modification: None, span: field.item.span }));
        let [size, before] = [(); 2].map(|()| self.temporary(Elementary::integer(4, true)));
        self.emit_move(Expression::Length(Box::new(trimmed.clone())), size.clone());
        let rest = Expression::binary(Operator::Subtract, size.value(), one);
        let overhang = match alignment {
            Alignment::Left => Expression::integer(0),
            Alignment::Right => rest,
            Alignment::Center => Expression::binary(Operator::Divide, size.value(), Expression::integer(2)),
        };
        self.emit_compute(overhang, before.clone());
        let mut most_before = field.column - 1;
        if let (Alignment::Center, Some(length)) = (alignment, self.known_length(&field.item.value())) {
            most_before = most_before.min(length.saturating_sub(1) / 2);
        }

        self.emit_if(before.is(Relation::Greater, Expression::integer(most_before)), |this| {
            this.emit_set(&before, most_before)
        });
        let place = part(record, Expression::binary(Operator::Subtract, column, before.value()), size.value());
        self.emit_if(size.is(Relation::Greater, Expression::integer(0)), |this| this.emit_move(trimmed, place));
    }
}
