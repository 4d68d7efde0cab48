//! From the entries of a report group to its lines, their fields and its sums. Repeated entries are unrolled.

use ferrocob_source::Span;
use ferrocob_syntax::ast::{self, Clause, ColumnPosition, GroupType, LinePosition, ReportClause, Spanned};
use ferrocob_values::Format;
use ferrocob_values::format::{Encoding, Numeric};
use rustc_hash::FxHashMap;

use super::{Addend, Event, Field, Group, Kind, Line, Position, Report, Sum};
use crate::checker::Checker;
use crate::constant::known_integer;
use crate::data::{Elementary, Node};
use crate::model::{
    Action, Computation, Condition, Expression, Handlers, ItemId, Operator, Receiver, Reference, Relation, Statement,
};
use crate::name::{Symbol, Within};

const MOST_COLUMNS: usize = 32_000;
const MOST_FIELDS: usize = 100_000;

/// An entry with the item that was declared for it.
pub struct Entry {
    item: ItemId,
    clauses: Vec<Spanned<ReportClause>>,
    occurs: Option<ast::Occurs>,
    has_value: bool,
    /// What its name means if it has a SUM clause.
    counter: Option<ItemId>,
    children: Vec<Entry>,
}

/// What the entries around an entry say about it.
#[derive(Clone, Default)]
struct Around {
    subscripts: Vec<Expression>,
    conditions: Vec<Condition>,
    /// The moves that set the items of VARYING.
    varying: Vec<Statement>,
}

struct Layout<'r> {
    report: &'r mut Report,
    group: Group,
    /// The first column after the last field.
    column: usize,
    width: usize,
    entry_count: usize,
    /// The value that each item with a SOURCE clause shows, for the sums that name the item.
    sources: FxHashMap<ItemId, Expression>,
    sums: Vec<(Reference, ItemId, &'r Entry)>,
}

impl Checker<'_> {
    pub(super) fn pair(&mut self, node: &Node, item: ItemId) -> Entry {
        let mut entry =
            Entry { item, clauses: Vec::new(), occurs: None, has_value: false, counter: None, children: Vec::new() };
        for Spanned { value, span } in &node.entry.clauses.list {
            match value {
                Clause::Report(clause) => entry.clauses.push(Spanned { value: clause.clone(), span: *span }),
                Clause::Occurs(occurs) => entry.occurs = Some((**occurs).clone()),
                Clause::Value(_) => entry.has_value = true,
                _ => {}
            }
        }
        if entry.clauses.iter().any(|clause| matches!(clause.value, ReportClause::Sum { .. })) {
            entry.counter = self.sum_counter(item);
        }
        self.refuse_repeats(&entry.clauses, |clause| {
            matches!(clause, ReportClause::Sum { .. } | ReportClause::Varying { .. })
        });
        if matches!(self.item(item).format, Format::Numeric(Numeric { encoding, .. }) if !matches!(encoding, Encoding::Zoned { .. }))
        {
            self.error(node.entry.span(), "an item of a report is USAGE DISPLAY");
        }
        let children = node.children.iter().filter(|child| child.is_item()).zip(self.item(item).children.clone());
        entry.children = children.map(|(child, item)| self.pair(child, item)).collect();
        entry
    }

    fn sum_counter(&mut self, item: ItemId) -> Option<ItemId> {
        let (span, name) = (self.item(item).span, self.item(item).name.clone());
        let Numeric { digits, scale, .. } = match self.item(item).format {
            _ if !self.tables(item).is_empty() => return self.unsupported(span, "SUM in a repeated entry"),
            Format::Numeric(numeric) => numeric,
            Format::NumericEdited(edited) => edited.unedited(),
            _ => return self.fail(span, "an entry with SUM needs a numeric or numeric-edited PICTURE"),
        };
        let kind = Elementary::number(Numeric::zoned(digits, scale, true), digits.into());
        let counter = self.counter_item(name.as_deref(), kind, span);
        self.facts[counter].within = self.facts[item].within;
        self.redefine(item, |definition| definition.symbol = Symbol::Item(counter));
        Some(counter)
    }

    pub(super) fn lay_out(&mut self, report: &mut Report, records: Vec<Entry>) {
        let blank =
            |item| Group { item, kind: Kind::Detail, lines: Vec::new(), next_group: None, before: None, routine: None };
        let (sources, sums, group) = (FxHashMap::default(), Vec::new(), blank(report.anchor));
        let mut layout = Layout { report, group, column: 1, width: 1, entry_count: 0, sources, sums };
        for record in &records {
            (layout.group, layout.column) = (blank(record.item), 1);
            self.entry(&mut layout, record, &Around::default());
            let group = layout.group.clone();
            if group.kind != Kind::Detail && layout.report.groups.iter().any(|other| other.kind == group.kind) {
                self.warn("others", self.item(record.item).span, "the report already has a group of this TYPE");
            }
            layout.report.groups.push(group);
        }
        for (counter, group, entry) in std::mem::take(&mut layout.sums) {
            let sum = self.sum_clauses(&layout, counter, group, entry);
            layout.report.sums.push(sum);
        }
        let Layout { report, width, .. } = layout;
        let code = report.code.as_ref().and_then(|code| self.known_length(code)).unwrap_or(0);
        let file = &mut self.unit.files[report.file];
        file.greatest_length = file.greatest_length.max(code + width);
        let area = &mut self.unit.areas[file.area];
        area.length = area.length.max(file.greatest_length);
        self.unit.items[area.records[0]].length = area.length;
        self.unit.items[report.record.item].length = code + width;
    }

    fn entry<'r>(&mut self, layout: &mut Layout<'r>, entry: &'r Entry, outer: &Around) -> Option<()> {
        let span = self.item(entry.item).span;
        let count = self.item(entry.item).occurs.as_ref().map(|occurs| occurs.greatest);
        let step = self.optional(entry.occurs.as_ref().and_then(|occurs| occurs.step.as_ref()), Self::count)?;
        let depending =
            self.optional(entry.occurs.as_ref().and_then(|occurs| occurs.depending.as_ref()), Self::plain_reference)?;
        let has_line = entry.clauses.iter().any(|clause| matches!(clause.value, ReportClause::Line(_)));
        if !has_line && step.is_some_and(|step| step < self.item(entry.item).length) {
            self.error(span, "STEP must be no less than the size of the entry");
        }
        let mut conditions = outer.conditions.clone();
        for clause in &entry.clauses {
            conditions.extend(self.group_clause(layout, clause).flatten());
        }
        for occurrence in 0..count.unwrap_or(1) {
            layout.entry_count += 1;
            if layout.entry_count >= MOST_FIELDS {
                let is_first = layout.entry_count == MOST_FIELDS;
                return if is_first {
                    self.fail(span, format!("a report may have {MOST_FIELDS} fields"))
                } else {
                    None
                };
            }
            self.body.span = span;
            let number = Expression::integer(occurrence + 1);
            let mut around = Around { conditions: conditions.clone(), ..outer.clone() };
            around.conditions.extend(depending.as_ref().map(|size| size.is(Relation::NotLess, number.clone())));
            around.subscripts.extend(count.map(|_| number));
            let alignment = self.place(layout, entry, occurrence, step, &mut around)?;
            let start = layout.column;
            if entry.children.is_empty() {
                self.field(layout, entry, alignment, around)?;
            } else {
                self.each(&entry.children, |c, child| c.entry(layout, child, &around))?;
            }
            if let Some(step) = step.filter(|_| !has_line) {
                layout.column = start + step;
            }
        }
        Some(())
    }

    /// Obeys a clause that is the same for each occurrence, and gives its condition if it is one.
    fn group_clause(&mut self, layout: &mut Layout, clause: &Spanned<ReportClause>) -> Option<Option<Condition>> {
        let (level, on_new_page, is_absent) = match &clause.value {
            ReportClause::Type(written) => {
                layout.group.kind = self.group_kind(layout.report, written)?;
                return Some(None);
            }
            ReportClause::NextGroup(written) => {
                layout.group.next_group = Some(self.position(layout.report, written, clause.span)?);
                return Some(None);
            }
            ReportClause::PresentWhen { condition, is_absent } => {
                return Some(Some(self.condition(condition)?.negated_if(*is_absent)));
            }
            ReportClause::GroupIndicate => (Some(layout.report.controls.len()), true, false),
            ReportClause::PresentAfter { page, controls, is_absent } => {
                let items = self.each(controls, Self::target)?;
                let level =
                    |item: &Reference| layout.report.controls.iter().position(|control| control.item.item == item.item);
                let levels: Vec<usize> = items.iter().filter_map(|item| Some(level(item)? + 1)).collect();
                if levels.len() < items.len() {
                    self.warn("others", clause.span, "an item that is not a control of the report never has a break");
                }
                (levels.into_iter().max(), *page, *is_absent)
            }
            _ => return Some(None),
        };
        let flag = Reference::to(self.counter_item(None, Elementary::integer(1, false), clause.span), clause.span);
        let condition = flag.is(Relation::Equal, Expression::integer(usize::from(!is_absent)));
        layout.report.events.push(Event { flag, group: layout.group.item, level, on_new_page });
        Some(Some(condition))
    }

    fn group_kind(&mut self, report: &Report, written: &GroupType) -> Option<Kind> {
        Some(match written {
            GroupType::ReportHeading => Kind::ReportHeading,
            GroupType::PageHeading => Kind::PageHeading,
            GroupType::ControlHeading { control, or_page } => {
                Kind::ControlHeading { level: self.control_level(report, control.as_ref())?, on_each_page: *or_page }
            }
            GroupType::Detail => Kind::Detail,
            GroupType::ControlFooting { for_all: true, .. } => Kind::ControlFooting(None),
            GroupType::ControlFooting { control, .. } => {
                Kind::ControlFooting(Some(self.control_level(report, control.as_ref())?))
            }
            GroupType::PageFooting => Kind::PageFooting,
            GroupType::ReportFooting => Kind::ReportFooting,
        })
    }

    fn control_level(&mut self, report: &Report, written: Option<&ast::Expression>) -> Option<usize> {
        let Some(written) = written else { return Some(0) };
        let item = self.target(written)?.item;
        match report.controls.iter().position(|control| control.item.item == item) {
            Some(position) => Some(position + 1),
            None => {
                self.fail(written.span, format!("{} is not in the CONTROL clause of the report", self.name_of(item)))
            }
        }
    }

    fn position(&mut self, report: &Report, written: &LinePosition, span: Span) -> Option<Position> {
        let limit = report.page.as_ref().and_then(|page| known_integer(&page.limit));
        Some(match written {
            LinePosition::Plus(lines) => Position::Plus(self.count(lines)?),
            LinePosition::NextPage => Position::NextPage,
            LinePosition::Absolute { line, on_next_page } => match self.count(line)? {
                0 => Position::Plus(0),
                line if limit.is_some_and(|limit| line as i64 > limit) => {
                    self.warn("others", span, format!("line {line} is past the PAGE limit"));
                    Position::Absolute { line, on_next_page: *on_next_page }
                }
                line => Position::Absolute { line, on_next_page: *on_next_page },
            },
        })
    }

    /// Obeys LINE, COLUMN and VARYING for one occurrence, and gives the alignment.
    fn place(
        &mut self,
        layout: &mut Layout,
        entry: &Entry,
        occurrence: usize,
        step: Option<usize>,
        around: &mut Around,
    ) -> Option<Option<ast::Alignment>> {
        for Spanned { value, span } in &entry.clauses {
            let ReportClause::Line(positions) = value else { continue };
            let position = match positions.get(occurrence) {
                Some(written) => self.position(layout.report, written, *span)?,
                None => match (step, positions.first()) {
                    (None, Some(written @ LinePosition::Plus(_))) => self.position(layout.report, written, *span)?,
                    _ => Position::Plus(step.filter(|_| occurrence > 0).unwrap_or(1)),
                },
            };
            let is_present = Condition::all(std::mem::take(&mut around.conditions));
            layout.group.lines.push(Line { position, is_present, fields: Vec::new() });
            layout.column = 1;
        }
        let mut chosen = None;
        for Spanned { value, span } in &entry.clauses {
            match value {
                ReportClause::Column { alignment, positions } => {
                    chosen = *alignment;
                    if chosen.is_some() && matches!(positions[0], ColumnPosition::Plus(_)) {
                        self.tolerate(*span, "LEFT, RIGHT and CENTER need an absolute column");
                    }
                    let is_first = layout.column == 1;
                    layout.column = match positions.get(occurrence) {
                        Some(ColumnPosition::Absolute(column)) => self.count(column)?,
                        Some(ColumnPosition::Plus(columns)) if is_first => {
                            self.count(columns)?;
                            self.warn("others", *span, "PLUS has no effect on the first field of a line");
                            1
                        }
                        Some(ColumnPosition::Plus(columns)) => layout.column + self.count(columns)?.max(1) - 1,
                        None => layout.column,
                    };
                    if !(1..=MOST_COLUMNS).contains(&layout.column) {
                        return self.fail(*span, format!("a column is from 1 to {MOST_COLUMNS}"));
                    }
                }
                ReportClause::Varying { name, from, by } => {
                    let [from, by] = [from, by]
                        .map(|part| part.as_ref().map_or(Some(Expression::integer(1)), |part| self.number(part)));
                    if self.candidates(&name.clone().into()).is_empty() {
                        let item = self.counter_item(Some(&name.word.written), Elementary::integer(4, true), name.span);
                        self.define(name, Symbol::Item(item), None, false);
                    }
                    let variable = self.numeric_target(&ast::Expression::named(name.clone().into()))?;
                    let distance = Expression::binary(Operator::Multiply, by?, Expression::integer(occurrence));
                    let value = Expression::binary(Operator::Add, from?, distance);
                    around.varying.extend(self.collect(|c| c.emit_compute(value, variable)));
                }
                _ => {}
            }
        }
        Some(chosen)
    }

    fn field<'r>(
        &mut self,
        layout: &mut Layout<'r>,
        entry: &'r Entry,
        alignment: Option<ast::Alignment>,
        around: Around,
    ) -> Option<()> {
        let (span, length) = (self.item(entry.item).span, self.item(entry.item).length);
        let item = Reference { subscripts: around.subscripts, ..Reference::to(entry.item, span) };
        let mut fill = around.varying;
        let mut is_printed = entry.has_value
            || !entry
                .clauses
                .iter()
                .any(|clause| matches!(clause.value, ReportClause::Line(_) | ReportClause::Type(_)));
        for clause in &entry.clauses {
            is_printed |= matches!(
                clause.value,
                ReportClause::Source { .. } | ReportClause::Sum { .. } | ReportClause::Column { .. }
            );
            let ReportClause::Source { value: written, rounding } = &clause.value else { continue };
            let value = self.value_in(layout.report, written)?;
            layout.sources.insert(entry.item, value.clone());
            let is_computed = rounding.is_some() || matches!(value, Expression::Binary(..) | Expression::Negate(_));
            fill.extend(self.collect(|c| {
                if !is_computed {
                    return c.checked_move(value, vec![item.clone()]);
                }
                let receivers = vec![Receiver { target: item.clone(), rounding: c.rounding(*rounding) }];
                let computations = vec![Computation { value, combine: None, receivers }];
                c.emit(Action::Arithmetic { computations, size_error: Handlers::default() });
            }));
        }
        if let Some(counter) = entry.counter.map(|counter| Reference::to(counter, span)) {
            fill.extend(self.collect(|c| c.emit_move(counter.value(), item.clone())));
            layout.sums.push((counter, layout.group.item, entry));
        }
        let column = layout.column;
        let Some(line) = layout.group.lines.last_mut().filter(|_| is_printed) else { return Some(()) };
        // A VALUE is placed with its spaces.
        let (column, trimmed) = match alignment {
            Some(ast::Alignment::Right) if entry.has_value => (column.saturating_sub(length) + 1, None),
            Some(ast::Alignment::Center) if entry.has_value => (column.saturating_sub(length.div_ceil(2)) + 1, None),
            _ => (column, alignment.filter(|_| !entry.has_value)),
        };
        line.fields.push(Field {
            item,
            column,
            alignment: trimmed,
            is_present: Condition::all(around.conditions),
            fill,
        });
        layout.column += match alignment {
            Some(ast::Alignment::Right) => 1,
            Some(ast::Alignment::Center) => length / 2 + 1,
            _ => length,
        };
        layout.width = layout.width.max(column + length - 1);
        Some(())
    }

    /// Within a report, its own counters and items need no qualification.
    fn value_in(&mut self, report: &Report, written: &ast::Expression) -> Option<Expression> {
        match written.as_name().filter(|name| self.candidates(name).len() > 1) {
            Some(name) => {
                Some(Reference::to(self.resolve_item_in(name, Within::Item(report.anchor))?, written.span).value())
            }
            None => self.value(written),
        }
    }

    fn sum_clauses(&mut self, layout: &Layout, counter: Reference, group: ItemId, entry: &Entry) -> Sum {
        let mut sum = Sum { counter, group, reset: None, addends: Vec::new() };
        for clause in &entry.clauses {
            match &clause.value {
                ReportClause::Reset(control) => sum.reset = self.control_level(layout.report, control.as_ref()),
                ReportClause::Sum { addends, upon } => {
                    let upon = self.each(upon, |c, name| c.resolve_item_in(name, Within::Item(layout.report.anchor)));
                    let addends = self.each(addends, |c, addend| c.addend(layout, addend, upon.clone()?));
                    sum.addends.extend(addends.into_iter().flatten());
                }
                _ => {}
            }
        }
        sum
    }

    /// An item of the report is added when its own group is processed.
    fn addend(&mut self, layout: &Layout, written: &ast::Expression, upon: Vec<ItemId>) -> Option<Addend> {
        let value = self.value_in(layout.report, written)?;
        let item = if let Expression::Data(reference) = &value { Some(reference.item) } else { None };
        let group = self
            .containers(item.map(Within::Item))
            .find_map(|within| layout.report.groups.iter().find(|group| within == Within::Item(group.item)));
        let upon = group.filter(|_| upon.is_empty()).map_or(upon, |group| vec![group.item]);
        let value = item.and_then(|item| layout.sources.get(&item).cloned()).unwrap_or(value);
        match self.category(&value) {
            Some(category) if !category.is_number() && category != crate::model::Category::NumericEdited => {
                self.fail(written.span, format!("{} is not a number, so it cannot be summed", self.describe(&value)))
            }
            _ => Some(Addend { value, upon }),
        }
    }
}
