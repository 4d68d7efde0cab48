//! Host variables: which items can be one, and the elementary items that a structure stands for.

use ferrocob_abi::sql::{Role, Shape};
use ferrocob_source::Span;
use ferrocob_syntax::ast::{self, HostName, HostVariable, SqlValue};
use ferrocob_values::Format;

use crate::context::{Checking, Context};
use crate::message::SqlMessage;
use crate::model::{Category, Expression, ItemId, Reference};
use crate::operand::OperandChecker;

/// One value that goes to the database or comes from it. Of an array, the operands are the first element's.
#[derive(Clone)]
pub struct Host {
    pub shape: Shape,
    pub data: Option<Expression>,
    /// Of a VARCHAR.
    pub length: Option<Reference>,
    pub indicator: Option<Reference>,
    /// The groups that hold its arrays.
    pub containers: Vec<Reference>,
}

impl Host {
    pub fn written(role: Role, text: &[u8]) -> Host {
        Host {
            shape: Shape { role, elements: 0, stride: 0, indicator_stride: 0 },
            data: (!text.is_empty()).then(|| Expression::text(text)),
            length: None,
            indicator: None,
            containers: Vec::new(),
        }
    }
}

/// Whether a statement works on one row, or on host arrays.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rows {
    One,
    Several,
}

pub fn hosts(checker: &mut OperandChecker, written: &[HostVariable], role: Role, rows: Rows) -> Option<Vec<Host>> {
    Some(checker.each(written, |checker, written| host_variable(checker, written, role, rows))?.concat())
}

pub fn host_variable(
    checker: &mut OperandChecker,
    written: &HostVariable,
    role: Role,
    rows: Rows,
) -> Option<Vec<Host>> {
    let whole = reference(checker, &written.item, role);
    let indicator = checker.optional(written.indicator.as_ref(), |checker, name| reference(checker, name, role));
    let members = members(checker, &whole?);
    let mut indicators =
        checker.optional(indicator?, |checker, it| indicators(checker, &it, rows))?.into_iter().flatten();
    checker.each(members, |checker, member| host(checker, member, indicators.next(), role, rows))
}

/// A name, a statement's text or a number, which may also be written out.
pub fn value(checker: &mut OperandChecker, written: &SqlValue, role: Role) -> Option<Host> {
    let name = match written {
        SqlValue::Written(text) => return Some(Host::written(role, text)),
        SqlValue::Host(name) => name,
    };
    let reference = reference(checker, name, role)?;
    let name = checker.name_of(reference.item);
    if matches!(role, Role::Position | Role::Rows) {
        if !is_integer(checker, reference.item) {
            return checker.fail(reference.span, SqlMessage::HostNotInteger { name });
        }
    } else if checker.item(reference.item).format.is_numeric() {
        return checker.fail(reference.span, SqlMessage::HostNotText { name });
    }
    host(checker, reference, None, role, Rows::One)
}

fn reference(checker: &mut OperandChecker, written: &HostName, role: Role) -> Option<Reference> {
    let item = checker.resolve_item(&written.name)?;
    let span = written.name.name.span;
    let written = ast::Reference { name: written.name.clone(), subscripts: written.subscripts.clone(), modifier: None };
    let reference = checker.identifier(item, &written, span, false)?;
    checker.note_reference(&reference, role == Role::Output);
    Some(reference)
}

fn is_integer(context: &Context, item: ItemId) -> bool {
    matches!(context.item(item).format, Format::Numeric(numeric) if numeric.scale == 0)
}

/// The length and the text, if the item is a VARCHAR.
fn varying_parts(context: &Context, item: ItemId) -> Option<(ItemId, ItemId)> {
    let &[length, text] = &context.item(item).children[..] else { return None };
    let is_text = matches!(context.item(text).format, Format::Alphanumeric { .. } | Format::National { .. });
    (context.facts[length].level == 49 && is_integer(context, length) && is_text).then_some((length, text))
}

/// The elementary items and VARCHARs of a structure, or the item itself.
fn members(context: &Context, whole: &Reference) -> Vec<Reference> {
    let children = &context.item(whole.item).children;
    let is_member = |&&child: &&ItemId| {
        let child = context.item(child);
        !child.redefines && (child.name.is_some() || !child.children.is_empty())
    };
    let members_of = |&item: &ItemId| members(context, &Reference { item, ..whole.clone() });
    let found: Vec<Reference> = children.iter().filter(is_member).flat_map(members_of).collect();
    if found.is_empty() || varying_parts(context, whole.item).is_some() { vec![whole.clone()] } else { found }
}

/// The tables that a reference gives no subscript for.
fn open_tables(context: &Context, reference: &Reference) -> Vec<ItemId> {
    context.tables(reference.item).into_iter().skip(reference.subscripts.len()).collect()
}

/// For one row, each element of a table is the indicator of one member of a structure.
fn indicators(context: &Context, whole: &Reference, rows: Rows) -> Option<Vec<Reference>> {
    let mut indicators = Vec::new();
    for member in members(context, whole) {
        if !matches!(context.item(member.item).format, Format::Numeric(numeric) if numeric.scale == 0 && numeric.signed)
        {
            return context.fail(whole.span, SqlMessage::UnsuitableIndicator { name: context.name_of(member.item) });
        }
        match open_tables(context, &member)[..] {
            [table] if rows == Rows::One => {
                indicators.extend((1..=elements(context, table).min(MOST_COLUMNS)).map(|index| {
                    let mut element = member.clone();
                    element.subscripts.push(Expression::integer(index));
                    element
                }))
            }
            _ => indicators.push(member),
        }
    }
    Some(indicators)
}

/// More than a table has on either engine.
const MOST_COLUMNS: usize = 2000;

fn elements(context: &Context, table: ItemId) -> usize {
    context.item(table).occurs.as_ref().map_or(1, |occurs| occurs.greatest)
}

fn host(context: &Context, item: Reference, indicator: Option<Reference>, role: Role, rows: Rows) -> Option<Host> {
    let name = context.name_of(item.item);
    let span = item.span;
    let category = context.item(item.item).category;
    if category.is_pointer() || matches!(category, Category::NumericEdited | Category::Boolean) {
        return context.fail(span, SqlMessage::UnsuitableHost { name, category: category.description() });
    }
    let mut host = Host::written(role, b"");
    if let Some(table) = array(context, &item, rows, span, &mut host.containers)? {
        host.shape.elements = elements(context, table) as u32;
        host.shape.stride = context.item(table).length as u32;
    } else if rows == Rows::Several && role == Role::Output {
        return context.fail(span, SqlMessage::HostNotArray { name });
    }
    if let Some(indicator) = &indicator {
        match array(context, indicator, rows, indicator.span, &mut host.containers)? {
            Some(table) => {
                host.shape.elements = host.shape.elements.min(elements(context, table) as u32);
                host.shape.indicator_stride = context.item(table).length as u32;
            }
            None if host.shape.elements > 0 => {
                return context
                    .fail(indicator.span, SqlMessage::HostNotArray { name: context.name_of(indicator.item) });
            }
            None => {}
        }
    }
    let parts = varying_parts(context, item.item);
    host.length = parts.map(|(length, _)| Reference { item: length, ..item.clone() });
    host.data = Some(Reference { item: parts.map_or(item.item, |(_, text)| text), ..item }.value());
    host.indicator = indicator;
    Some(host)
}

/// The table of which the reference is a column, if it is one. The outer `None` is a failure.
fn array(
    context: &Context,
    reference: &Reference,
    rows: Rows,
    span: Span,
    containers: &mut Vec<Reference>,
) -> Option<Option<ItemId>> {
    match open_tables(context, reference)[..] {
        [] => Some(None),
        [table] if rows == Rows::Several => {
            containers.extend(context.item(table).parent.map(|item| Reference { item, ..reference.clone() }));
            Some(Some(table))
        }
        _ => context.fail(span, SqlMessage::HostInTable { name: context.name_of(reference.item) }),
    }
}
