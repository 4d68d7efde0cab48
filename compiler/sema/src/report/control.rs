//! INITIATE, GENERATE, TERMINATE and SUPPRESS: control breaks and sums.

use ferrocob_syntax::ast::{QualifiedName, ReportAction};

use super::{Group, Kind, Page, Phase, Report, Routines, Sum};
use crate::checker::Checker;
use crate::constant::known_integer;
use crate::message::{ReportMessage, Unsupported};
use crate::model::{
    Action, Condition, Expression, ItemId, Operator, Origin, Range, Reference, Relation, Service, Verb,
};
use crate::name::Symbol;

impl Report {
    fn is_in(&self, phase: Phase) -> Condition {
        self.state.phase.is(Relation::Equal, Expression::integer(phase as usize))
    }

    /// Whether the current control break reaches this level.
    pub(super) fn breaks(&self, level: usize) -> Condition {
        self.state.break_level.is(Relation::NotGreater, Expression::integer(level))
    }
}

impl Checker<'_> {
    /// Gives each report and group its paragraph, so that statements can perform them.
    pub fn reserve_report_routines(&mut self) {
        let mut reports = std::mem::take(&mut self.scope.reports);
        for report in &mut reports {
            self.body.span = report.span;
            let [begin, footings, next_page, skip] = [(); 4].map(|()| self.hidden_paragraph(Vec::new()));
            report.routines = Some(Routines { begin, footings, next_page, skip });
            report.groups.iter_mut().for_each(|group| group.routine = Some(self.hidden_paragraph(Vec::new())));
        }
        self.scope.reports = reports;
    }

    /// As in GnuCOBOL, the data that a report shows, compares and adds is not checked for being numeric.
    pub(super) fn without_numeric_checks(&mut self, build: impl FnOnce(&mut Self)) {
        let was_checked = std::mem::take(&mut self.directives.checks.numeric);
        build(self);
        self.directives.checks.numeric = was_checked;
    }

    pub fn finish_reports(&mut self) {
        self.without_numeric_checks(Self::fill_report_routines);
    }

    fn fill_report_routines(&mut self) {
        for report in std::mem::take(&mut self.scope.reports) {
            let Some(routines) = report.routines else { continue };
            self.body.span = report.span;
            self.body.origin = Origin::Written(Verb::Generate);
            self.fill_paragraph(routines.begin, |this| this.begin_generating(&report, routines));
            self.fill_paragraph(routines.footings, |this| this.control_footings(&report));
            self.fill_paragraph(routines.next_page, |this| this.next_page(&report, routines));
            self.fill_paragraph(routines.skip, |this| this.skip_lines(&report));
            for group in &report.groups {
                let Some(routine) = group.routine else { continue };
                self.fill_paragraph(routine, |this| this.process_group(&report, group, routines));
            }
        }
    }

    /// The position of a report, and that of the group if a group is what is named.
    fn report_or_group(&mut self, name: &QualifiedName) -> Option<(usize, Option<usize>)> {
        let found = match self.resolve(name)? {
            Symbol::Report(owner, _) if owner != self.scope.program => {
                return self.unsupported(name.span(), Unsupported::ReportOfContainingProgram);
            }
            Symbol::Report(_, report) => Some((report, None)),
            Symbol::Item(item) => self.scope.reports.iter().enumerate().find_map(|(position, report)| {
                Some((position, Some(report.groups.iter().position(|group| group.item == item)?)))
            }),
            _ => None,
        };
        found.or_else(|| self.fail(name.span(), ReportMessage::NotReportOrGroup { name: name.to_string() }))
    }

    pub fn use_before_reporting(&mut self, name: &QualifiedName, procedure: Range) -> Option<()> {
        let (report, Some(group)) = self.report_or_group(name)? else {
            return self.fail(name.span(), ReportMessage::UseOnReport);
        };
        match self.scope.reports[report].groups[group].before.replace(procedure) {
            Some(_) => self.fail(name.span(), ReportMessage::SecondUseProcedure { name: name.to_string() }),
            None => Some(()),
        }
    }

    pub fn report_statement(&mut self, action: &ReportAction) -> Option<()> {
        let (names, is_start) = match action {
            ReportAction::Generate(name) => return self.generate(name),
            ReportAction::Suppress => return self.suppress(),
            ReportAction::Initiate(names) => (names, true),
            ReportAction::Terminate(names) => (names, false),
        };
        let each = self.each(names, |this, name| {
            let (report, None) = this.report_or_group(&name.clone().into())? else {
                return this.fail(name.span, ReportMessage::GroupForReport { name: name.to_string() });
            };
            let report = this.scope.reports[report].clone();
            if is_start {
                this.initiate(&report)
            } else {
                this.terminate(&report, report.routines?)
            }
            Some(())
        });
        each.map(drop)
    }

    fn initiate(&mut self, report: &Report) {
        let state = &report.state;
        let start = self.collect(|this| {
            let counters = report.sums.iter().flat_map(|sum| sum.carried.iter().chain([&sum.counter]));
            for counter in counters.chain([&state.line_counter, &state.written, &state.has_body, &state.saved_line]) {
                this.emit_set(counter, 0);
            }
            this.emit_set(&state.page_counter, 1);
            this.emit_set(&state.phase, Phase::Initiated as usize);
        });
        let mut refusal = |exception: &str, reason: &str| {
            let warning = format!("INITIATE of {} has no effect: {reason}", self.name_of(report.anchor));
            self.collect(|this| this.service(Service::Raise, [Expression::text(exception), Expression::text(warning)]))
        };
        let mut arms =
            vec![(report.is_in(Phase::Inactive).negated_if(true), refusal("EC-REPORT-ACTIVE", "it is active"))];
        // Line numbers that are literals have been checked already.
        if let Some(Page { first_detail, last_detail, .. }) = &report.page
            && known_integer(first_detail).and(known_integer(last_detail)).is_none()
        {
            let is_past = |other| Condition::Relation(last_detail.clone(), Relation::Greater, other);
            let is_before = Condition::Relation(last_detail.clone(), Relation::Less, first_detail.clone());
            let has_no_body = Condition::all(vec![is_past(Expression::integer(0)), is_before]);
            arms.push((has_no_body, refusal("EC-REPORT-PAGE-LIMIT", "FIRST DETAIL is past LAST DETAIL")));
        }
        self.emit(Action::If { arms, otherwise: start });
    }

    fn generate(&mut self, name: &QualifiedName) -> Option<()> {
        let (report, detail) = self.report_or_group(name)?;
        let report = self.scope.reports[report].clone();
        let detail = detail.map(|detail| &report.groups[detail]);
        if detail.is_some_and(|detail| detail.kind != Kind::Detail) {
            return self.fail(name.span(), ReportMessage::NotDetail { name: name.to_string() });
        }
        let message = format!("GENERATE of {}, which is not initiated", self.name_of(report.anchor));
        self.emit_if(report.is_in(Phase::Inactive), |this| this.emit(Action::Fail(message)));
        self.emit(Action::Perform(report.routines?.begin));
        let is_detail =
            |item: &ItemId| report.groups.iter().any(|group| group.item == *item && group.kind == Kind::Detail);
        self.add_to_sums(&report, |upon| upon.is_empty() || (detail.is_none() && upon.iter().any(is_detail)));
        if let Some(detail) = detail {
            self.emit(Action::Perform(detail.routine?));
        }
        Some(())
    }

    fn terminate(&mut self, report: &Report, routines: Routines) {
        let message = format!("TERMINATE of {}, which is not initiated", self.name_of(report.anchor));
        self.emit_if(report.is_in(Phase::Inactive), |this| match this.options.debug {
            true => this.emit(Action::Fail(message)),
            false => this.service(Service::Raise, [Expression::text("EC-REPORT-INACTIVE")]),
        });
        self.emit_if(report.is_in(Phase::Generating), |this| {
            this.emit_set(&report.state.break_level, 0);
            this.emit(Action::Perform(routines.footings));
            this.end_report(report, routines);
        });
        self.emit_set(&report.state.phase, Phase::Inactive as usize);
    }

    fn suppress(&mut self) -> Option<()> {
        let section = self.current_procedure().section.map(|section| self.body.procedures.list[section].range);
        let is_ours =
            |report: &&Report| report.groups.iter().any(|group| group.before.is_some() && group.before == section);
        let Some(flag) = self.scope.reports.iter().find(is_ours).map(|report| report.state.is_suppressed.clone())
        else {
            return self.fail(self.body.span, ReportMessage::MisplacedSuppress);
        };
        self.emit_set(&flag, 1);
        Some(())
    }

    pub(super) fn perform_groups(&mut self, report: &Report, is_wanted: impl Fn(Kind) -> bool) {
        let routines = report.groups.iter().filter(|group| is_wanted(group.kind)).filter_map(|group| group.routine);
        routines.for_each(|routine| self.emit(Action::Perform(routine)));
    }

    fn begin_generating(&mut self, report: &Report, routines: Routines) {
        let level = &report.state.break_level;
        let lowest = report.controls.len();
        let first = self.collect(|this| {
            this.emit_set(&report.state.phase, Phase::Generating as usize);
            this.emit_set(level, 0);
            report.events.iter().for_each(|event| this.emit_set(&event.flag, 1));
            this.begin_report(report, routines);
        });
        let mut arms = vec![(report.is_in(Phase::Initiated), first)];
        for (position, control) in report.controls.iter().enumerate() {
            let statements = self.collect(|this| {
                this.emit_set(level, position + 1);
                this.emit(Action::Perform(routines.footings));
            });
            arms.push((control.item.is(Relation::NotEqual, control.prior.value()), statements));
        }
        let otherwise = self.collect(|this| this.emit_set(level, lowest + 1));
        self.emit(Action::If { arms, otherwise });
        self.emit_if(report.breaks(lowest), |this| {
            report.controls.iter().for_each(|control| this.emit_move(control.item.value(), control.prior.clone()));
            for event in &report.events {
                let Some(level) = event.level else { continue };
                this.emit_if(report.breaks(level), |this| this.emit_set(&event.flag, 1));
            }
            for wanted in 0..=lowest {
                let is_heading = |kind| matches!(kind, Kind::ControlHeading { level, .. } if level == wanted);
                this.emit_if(report.breaks(wanted), |this| this.perform_groups(report, is_heading));
            }
        });
    }

    /// The footings and their USE procedures see the controls as they were before the break.
    fn control_footings(&mut self, report: &Report) {
        report.controls.iter().for_each(|control| self.emit_move(control.item.value(), control.new.clone()));
        report.controls.iter().for_each(|control| self.emit_move(control.prior.value(), control.item.clone()));
        for level in (0..=report.controls.len()).rev() {
            self.emit_if(report.breaks(level), |this| {
                report.sums.iter().for_each(|sum| this.carry(sum, level));
                this.perform_groups(
                    report,
                    |kind| matches!(kind, Kind::ControlFooting(own) if own.unwrap_or(level) == level),
                );
                let ended = report.sums.iter().filter(|sum| sum.reset == Some(level) && level > 0);
                ended.for_each(|sum| this.emit_set(&sum.counter, 0));
            });
        }
        report.controls.iter().for_each(|control| self.emit_move(control.new.value(), control.item.clone()));
    }

    /// A footing FOR ALL levels has one counter, which takes the total of each level in turn.
    fn carry(&mut self, sum: &Sum, level: usize) {
        if let Some(own) = sum.carried.get(level) {
            self.emit_move(own.value(), sum.counter.clone());
            self.emit_set(own, 0);
        }
        if let Some(major) = level.checked_sub(1).and_then(|major| sum.carried.get(major)) {
            self.emit_update(major.clone(), Operator::Add, sum.counter.value());
        }
    }

    fn add_to_sums(&mut self, report: &Report, is_due: impl Fn(&[ItemId]) -> bool) {
        for sum in &report.sums {
            for addend in sum.addends.iter().filter(|addend| is_due(&addend.upon)) {
                self.body.output.extend(addend.adding.iter().cloned());
            }
        }
    }

    fn process_group(&mut self, report: &Report, group: &Group, routines: Routines) {
        // Sums across the group come first, so that what is rolled forward includes them.
        let (own, others): (Vec<_>, Vec<_>) = report.sums.iter().partition(|sum| sum.group == group.item);
        for sum in own.iter().chain(&others) {
            for addend in sum.addends.iter().filter(|addend| addend.upon.contains(&group.item)) {
                self.body.output.extend(addend.adding.iter().cloned());
            }
        }
        let is_suppressed: &Reference = &report.state.is_suppressed;
        let is_shown = group.before.map_or(Condition::Constant(true), |procedure| {
            self.emit_set(is_suppressed, 0);
            self.emit(Action::Perform(procedure));
            is_suppressed.is(Relation::Equal, Expression::integer(0))
        });
        self.emit_if(is_shown, |this| {
            this.present(report, group, routines);
            report
                .events
                .iter()
                .filter(|event| event.group == group.item)
                .for_each(|event| this.emit_set(&event.flag, 0));
        });
        // The final totals stay, for the report footing.
        let is_final = group.kind == Kind::ControlFooting(Some(0));
        own.iter().filter(|sum| sum.reset.is_none() && !is_final).for_each(|sum| self.emit_set(&sum.counter, 0));
    }
}
