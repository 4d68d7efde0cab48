//! From the entries of a report group to its lines and their fields. Repeated entries are unrolled.

use ferrocob_source::{Span, Warning};
use ferrocob_syntax::ast::{self, Clause, ColumnPosition, GroupType, LinePosition, ReportClause, Spanned};
use ferrocob_values::Format;
use ferrocob_values::format::{Encoding, Numeric};

use super::operand::{control_level, value_in};
use super::parts::{Event, Field, Group, Kind, Line, Position, Report, ReportEntry};
use super::sum::{self, Occurrence, Shown, Summing};
use crate::context::{Checking, Elementary, Node, known_integer};
use crate::emitter::{Emitter, Emitting};
use crate::message::ReportMessage;
use crate::model::{
    Action, Category, Computation, Condition, Expression, Handlers, ItemId, Operator, Receiver, Reference, Relation,
};
use crate::name::{Resolver, Symbol};
use crate::operand::{self, OperandChecker};
use crate::statement::moves;

const MOST_COLUMNS: usize = 32_000;
const MOST_FIELDS: usize = 100_000;

/// What the entries around an entry say about it.
#[derive(Clone, Default)]
struct Around {
    occurrence: Occurrence,
    conditions: Vec<Condition>,
    /// How many of the conditions the line tests, which its fields need not.
    line_conditions: usize,
    /// The nearest entry with a LINE clause.
    line: Option<ItemId>,
    /// How far STEP has moved the absolute columns and lines.
    column_shift: usize,
    line_shift: usize,
}

struct Layout<'r> {
    report: &'r mut Report,
    group: Group,
    /// The first column after the last field.
    column: usize,
    width: usize,
    entry_count: usize,
    /// The entry that began the last line.
    line: Option<ItemId>,
    shown: Shown,
    sums: Vec<Summing<'r>>,
}

pub fn pair(resolver: &mut Resolver, node: &Node, item: ItemId) -> ReportEntry {
    let mut entry =
        ReportEntry { item, clauses: Vec::new(), occurs: None, has_value: false, counter: None, children: Vec::new() };
    for Spanned { value, span } in &node.entry.clauses.list {
        match value {
            Clause::Report(clause) => entry.clauses.push(Spanned { value: clause.clone(), span: *span }),
            Clause::Occurs(occurs) => entry.occurs = Some((**occurs).clone()),
            Clause::Value(_) => entry.has_value = true,
            _ => {}
        }
    }
    if entry.clauses.iter().any(|clause| matches!(clause.value, ReportClause::Sum { .. })) {
        entry.counter = sum::sum_counter(resolver, item);
    }
    resolver.refuse_repeats(&entry.clauses, |clause| {
        matches!(clause, ReportClause::Sum { .. } | ReportClause::Varying { .. })
    });
    if matches!(resolver.item(item).format, Format::Numeric(Numeric { encoding, .. }) if !matches!(encoding, Encoding::Zoned { .. }))
    {
        resolver.error(node.entry.span(), ReportMessage::NotUsageDisplay);
    }
    let children = node.children.iter().filter(|child| child.is_item()).zip(resolver.item(item).children.clone());
    entry.children = children.map(|(child, item)| pair(resolver, child, item)).collect();
    entry
}

pub fn lay_out(emitter: &mut Emitter, report: &mut Report, records: Vec<ReportEntry>) {
    let blank =
        |item| Group { item, kind: Kind::Detail, lines: Vec::new(), next_group: None, before: None, routine: None };
    let shown = Shown::default();
    let sums = Vec::new();
    let group = blank(report.anchor);
    let mut layout = Layout { report, group, column: 1, width: 1, entry_count: 0, line: None, shown, sums };
    for record in &records {
        layout.group = blank(record.item);
        layout.column = 1;
        lay_out_entry(emitter, &mut layout, record, &Around::default());
        let group = layout.group.clone();
        if group.kind != Kind::Detail && layout.report.groups.iter().any(|other| other.kind == group.kind) {
            emitter.warn(Warning::Others, emitter.item(record.item).span, ReportMessage::RepeatedType);
        }
        layout.report.groups.push(group);
    }
    let Layout { report, width, shown, sums, .. } = layout;
    report.sums = sums.into_iter().map(|summing| sum::sum_clauses(emitter, report, &shown, summing)).collect();
    sum::widen_carried_counters(emitter, report);
    if let Some(columns) = report.columns.as_ref().and_then(known_integer).filter(|it| (1..width as i64).contains(it)) {
        emitter.warn(Warning::Others, report.span, ReportMessage::LineWiderThanPage { width, columns });
    }
    let code = report.code.as_ref().and_then(|code| emitter.known_length(code)).unwrap_or(0);
    let unit = &mut emitter.unit;
    let file = &mut unit.files[report.file];
    file.greatest_length = file.greatest_length.max(code + width);
    let area = &mut unit.areas[file.area];
    area.length = area.length.max(file.greatest_length);
    unit.items[area.records[0]].length = area.length;
    unit.items[report.record.item].length = code + width;
}

fn lay_out_entry<'r>(
    emitter: &mut Emitter,
    layout: &mut Layout<'r>,
    entry: &'r ReportEntry,
    outer: &Around,
) -> Option<()> {
    let span = emitter.item(entry.item).span;
    let count = emitter.item(entry.item).occurs.as_ref().map(|occurs| occurs.greatest);
    let step = emitter
        .optional(entry.occurs.as_ref().and_then(|occurs| occurs.step.as_ref()), |emitter, written| {
            emitter.count(written)
        })?;
    let depending = emitter
        .optional(entry.occurs.as_ref().and_then(|occurs| occurs.depending.as_ref()), |emitter, name| {
            emitter.plain_reference(name)
        })?;
    let is_vertical = entry.holds_lines();
    if !is_vertical && step.is_some_and(|step| step < emitter.item(entry.item).length) {
        emitter.error(span, ReportMessage::StepTooSmall);
    }
    let mut conditions = outer.conditions.clone();
    for clause in &entry.clauses {
        conditions.extend(group_clause(emitter, layout, clause).flatten());
    }
    for occurrence in 0..count.unwrap_or(1) {
        layout.entry_count += 1;
        if layout.entry_count >= MOST_FIELDS {
            let is_first = layout.entry_count == MOST_FIELDS;
            return if is_first {
                emitter.fail(span, ReportMessage::TooManyFields { limit: MOST_FIELDS })
            } else {
                None
            };
        }
        emitter.span = span;
        let number = Expression::integer(occurrence + 1);
        let mut around = Around { conditions: conditions.clone(), ..outer.clone() };
        around.conditions.extend(depending.as_ref().map(|size| size.is(Relation::NotLess, number.clone())));
        around.occurrence.subscripts.extend(count.map(|_| occurrence + 1));
        let earlier_lines = layout.group.lines.len();
        begin_line(emitter, layout, entry, occurrence, &mut around)?;
        let alignment = place(emitter, layout, entry, occurrence, &mut around)?;
        let start = layout.column;
        if is_vertical {
            around.line_shift += occurrence * step.unwrap_or(0);
        } else {
            around.column_shift += occurrence * step.unwrap_or(emitter.item(entry.item).length);
        }
        if entry.children.is_empty() {
            field(emitter, layout, entry, alignment, around)?;
        } else {
            emitter.each(&entry.children, |emitter, child| lay_out_entry(emitter, layout, child, &around))?;
        }
        if let Some(step) = step.filter(|_| !is_vertical) {
            layout.column = start + step;
        }
        // STEP is the distance between the first lines of two occurrences.
        if let Some(step) = step.filter(|_| occurrence > 0)
            && let Some([Line { position: Position::Plus(first), .. }, rest @ ..]) =
                layout.group.lines.get_mut(earlier_lines..)
        {
            let within = rest.iter().map(|line| if let Position::Plus(count) = line.position { count } else { 1 });
            *first = step.saturating_sub(within.sum()).max(1);
        }
    }
    Some(())
}

/// Obeys a clause that is the same for each occurrence, and gives its condition if it is one.
fn group_clause(
    checker: &mut OperandChecker,
    layout: &mut Layout,
    clause: &Spanned<ReportClause>,
) -> Option<Option<Condition>> {
    let (level, on_new_page, is_absent) = match &clause.value {
        ReportClause::Type(written) => {
            layout.group.kind = group_kind(checker, layout.report, written)?;
            return Some(None);
        }
        ReportClause::NextGroup(written) => {
            layout.group.next_group = Some(position(checker, layout.report, written, clause.span)?);
            return Some(None);
        }
        ReportClause::PresentWhen { condition, is_absent } => {
            return Some(Some(operand::condition(checker, condition)?.negated_if(*is_absent)));
        }
        ReportClause::GroupIndicate => (Some(layout.report.controls.len()), true, false),
        ReportClause::PresentAfter { page, controls, is_absent } => {
            let items = checker.each(controls, OperandChecker::target)?;
            let level =
                |item: &Reference| layout.report.controls.iter().position(|control| control.item.item == item.item);
            let levels: Vec<usize> = items.iter().filter_map(|item| Some(level(item)? + 1)).collect();
            if levels.len() < items.len() {
                checker.warn(Warning::Others, clause.span, ReportMessage::PresentAfterNonControl);
            }
            (levels.into_iter().max(), *page, *is_absent)
        }
        _ => return Some(None),
    };
    let flag = Reference::to(checker.counter_item(None, Elementary::integer(1, false), clause.span), clause.span);
    let condition = flag.is(Relation::Equal, Expression::integer(usize::from(!is_absent)));
    layout.report.events.push(Event { flag, group: layout.group.item, level, on_new_page });
    Some(Some(condition))
}

fn group_kind(checker: &mut OperandChecker, report: &Report, written: &GroupType) -> Option<Kind> {
    Some(match written {
        GroupType::ReportHeading => Kind::ReportHeading,
        GroupType::PageHeading => Kind::PageHeading,
        GroupType::ControlHeading { control, or_page } => {
            Kind::ControlHeading { level: control_level(checker, report, control.as_ref())?, on_each_page: *or_page }
        }
        GroupType::Detail => Kind::Detail,
        GroupType::ControlFooting { for_all: true, .. } => Kind::ControlFooting(None),
        GroupType::ControlFooting { control, .. } => {
            Kind::ControlFooting(Some(control_level(checker, report, control.as_ref())?))
        }
        GroupType::PageFooting => Kind::PageFooting,
        GroupType::ReportFooting => Kind::ReportFooting,
    })
}

fn position(checker: &mut OperandChecker, report: &Report, written: &LinePosition, span: Span) -> Option<Position> {
    let limit = report.page.as_ref().and_then(|page| known_integer(&page.limit));
    Some(match written {
        LinePosition::Plus(lines) => Position::Plus(checker.count(lines)?),
        LinePosition::NextPage => Position::NextPage,
        LinePosition::Absolute { line, on_next_page } => match checker.count(line)? {
            0 => Position::Plus(0),
            line if limit.is_some_and(|limit| line as i64 > limit) => {
                checker.warn(Warning::Others, span, ReportMessage::LinePastPageLimit { line });
                Position::Absolute { line, on_next_page: *on_next_page }
            }
            line => Position::Absolute { line, on_next_page: *on_next_page },
        },
    })
}

/// Obeys LINE for one occurrence.
fn begin_line(
    checker: &mut OperandChecker,
    layout: &mut Layout,
    entry: &ReportEntry,
    occurrence: usize,
    around: &mut Around,
) -> Option<()> {
    for Spanned { value, span } in &entry.clauses {
        let ReportClause::Line(positions) = value else { continue };
        let repeated = positions.first().filter(|first| matches!(first, LinePosition::Plus(_)));
        let mut position = match positions.get(occurrence).or(repeated) {
            Some(written) => position(checker, layout.report, written, *span)?,
            None => Position::Plus(1),
        };
        if let Position::Absolute { line, .. } = &mut position {
            *line += around.line_shift;
        }
        let lines = &mut layout.group.lines;
        // As in GnuCOBOL, a LINE clause within another takes its place.
        let is_within = around.line.is_some() && around.line == layout.line;
        lines.pop_if(|outer| is_within && outer.fields.is_empty() && !outer.position.is_on_next_page());
        let is_same = |last: &Line| last.position == position && matches!(last.is_present, Condition::Constant(true));
        if !matches!(position, Position::Absolute { .. }) || !lines.last().is_some_and(is_same) {
            lines.push(Line { position, is_present: Condition::all(around.conditions.clone()), fields: Vec::new() });
            around.line_conditions = around.conditions.len();
        }
        layout.column = 1;
        layout.line = Some(entry.item);
        around.line = Some(entry.item);
    }
    Some(())
}

/// Obeys COLUMN and VARYING for one occurrence, and gives the alignment.
fn place(
    emitter: &mut Emitter,
    layout: &mut Layout,
    entry: &ReportEntry,
    occurrence: usize,
    around: &mut Around,
) -> Option<Option<ast::Alignment>> {
    let mut chosen = None;
    for Spanned { value, span } in &entry.clauses {
        match value {
            ReportClause::Column { alignment, positions } => {
                chosen = *alignment;
                if chosen.is_some() && matches!(positions[0], ColumnPosition::Plus(_)) {
                    emitter.tolerate(*span, ReportMessage::AlignmentWithRelativeColumn);
                }
                let is_first = layout.column == 1;
                layout.column = match positions.get(occurrence) {
                    Some(ColumnPosition::Absolute(column)) => emitter.count(column)? + around.column_shift,
                    Some(ColumnPosition::Plus(columns)) if is_first => {
                        emitter.count(columns)?;
                        emitter.warn(Warning::Others, *span, ReportMessage::PlusOnFirstField);
                        1
                    }
                    Some(ColumnPosition::Plus(columns)) => layout.column + emitter.count(columns)?.max(1) - 1,
                    None => layout.column,
                };
                if !(1..=MOST_COLUMNS).contains(&layout.column) {
                    return emitter.fail(*span, ReportMessage::ColumnOutOfRange { limit: MOST_COLUMNS });
                }
            }
            ReportClause::Varying(variables) => {
                emitter.each(variables, |emitter, variable| vary(emitter, variable, occurrence, around))?;
            }
            _ => {}
        }
    }
    Some(chosen)
}

fn vary(emitter: &mut Emitter, variable: &ast::ReportVariable, occurrence: usize, around: &mut Around) -> Option<()> {
    let ast::ReportVariable { name, from, by } = variable;
    let [from, by] =
        [from, by].map(|part| part.as_ref().map_or(Some(Expression::integer(1)), |part| emitter.number(part)));
    if emitter.candidates(&name.clone().into()).is_empty() {
        let item = emitter.counter_item(Some(&name.word.written), Elementary::integer(4, true), name.span);
        emitter.define(name, Symbol::Item(item), None, false);
    }
    let variable = emitter.numeric_target(&ast::Expression::named(name.clone().into()))?;
    let distance = Expression::binary(Operator::Multiply, by?, Expression::integer(occurrence));
    let value = Expression::binary(Operator::Add, from?, distance);
    around.occurrence.varying.extend(emitter.collect(|emitter| emitter.emit_compute(value, variable)));
    Some(())
}

fn field<'r>(
    emitter: &mut Emitter,
    layout: &mut Layout<'r>,
    entry: &'r ReportEntry,
    alignment: Option<ast::Alignment>,
    around: Around,
) -> Option<()> {
    let span = emitter.item(entry.item).span;
    let length = emitter.item(entry.item).length;
    let Around { occurrence, mut conditions, line_conditions, .. } = around;
    let item = occurrence.of(Reference::to(entry.item, span));
    let mut fill = occurrence.varying.clone();
    let mut shown = item.value();
    let mut is_printed = entry.has_value
        || !entry.clauses.iter().any(|clause| matches!(clause.value, ReportClause::Line(_) | ReportClause::Type(_)));
    for clause in &entry.clauses {
        is_printed |= matches!(
            clause.value,
            ReportClause::Source { .. } | ReportClause::Sum { .. } | ReportClause::Column { .. }
        );
        let ReportClause::Source { value: written, rounding } = &clause.value else { continue };
        let value = value_in(emitter, layout.report, written)?;
        shown = value.clone();
        let is_computed = rounding.is_some() || matches!(value, Expression::Binary(..) | Expression::Negate(_));
        fill.extend(emitter.collect(|emitter| {
            // GnuCOBOL lets any number be the source of a text.
            let is_text = emitter.item(entry.item).category == Category::Alphanumeric;
            if !is_computed && is_text && emitter.category(&value) == Some(Category::Numeric) {
                return emitter.emit_move(value, item.clone());
            }
            if !is_computed {
                return moves::checked_move(emitter, value, vec![item.clone()]);
            }
            let receivers = vec![Receiver { target: item.clone(), rounding: emitter.rounding(*rounding) }];
            let computations = vec![Computation { value, combine: None, receivers }];
            emitter.emit(Action::Arithmetic { computations, size_error: Handlers::default() });
        }));
    }
    if let Some(counter) = entry.counter.map(|counter| occurrence.of(Reference::to(counter, span))) {
        fill.extend(emitter.collect(|emitter| emitter.emit_move(counter.value(), item.clone())));
        shown = counter.value();
        layout.sums.push(Summing { entry, group: layout.group.item, counter, occurrence: occurrence.clone() });
    }
    layout.shown.entry(entry.counter.unwrap_or(entry.item)).or_default().push((occurrence, shown));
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
        is_present: Condition::all(conditions.split_off(line_conditions)),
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
