//! Sum counters, and what is added to each.

use ferrocob_syntax::ast::{self, ReportClause};
use ferrocob_values::Format;
use ferrocob_values::format::Numeric;
use rustc_hash::FxHashMap;

use super::operand::{control_level, value_in};
use super::parts::{Addend, Kind, Report, ReportEntry, Sum};
use crate::context::{Checking, Context, Elementary, Within, known_integer};
use crate::emitter::{Emitter, Emitting};
use crate::message::ReportMessage;
use crate::model::{Category, Condition, Expression, ItemId, Operator, Reference, Relation, Residence, Statement};
use crate::name::{Resolver, Symbol};

/// The bytes that each counter is given, so that it can be widened in place.
const COUNTER_CAPACITY: usize = 38;
/// The least digits of a counter that is added to another.
const CARRIED_DIGITS: u16 = 18;

/// Which occurrence of a repeated entry is meant.
#[derive(Clone, Default)]
pub struct Occurrence {
    pub subscripts: Vec<usize>,
    /// The moves that set the items of VARYING.
    pub varying: Vec<Statement>,
}

impl Occurrence {
    pub fn of(&self, whole: Reference) -> Reference {
        Reference { subscripts: self.subscripts.iter().copied().map(Expression::integer).collect(), ..whole }
    }
}

/// The value behind each occurrence of each elementary item and counter of a report.
pub type Shown = FxHashMap<ItemId, Vec<(Occurrence, Expression)>>;

/// One occurrence of an entry with a SUM clause.
pub(super) struct Summing<'r> {
    pub entry: &'r ReportEntry,
    pub group: ItemId,
    pub counter: Reference,
    pub occurrence: Occurrence,
}

/// Declares the counter that the name of an entry with SUM stands for. It has the entry's subscripts.
pub fn sum_counter(resolver: &mut Resolver, item: ItemId) -> Option<ItemId> {
    let span = resolver.item(item).span;
    let name = resolver.item(item).name.clone();
    let Numeric { digits, scale, .. } = match resolver.item(item).format {
        Format::Numeric(numeric) => numeric,
        Format::NumericEdited(edited) => edited.unedited(),
        _ => return resolver.fail(span, ReportMessage::SumNotNumeric),
    };
    let kind = Elementary::number(Numeric::zoned(digits, scale, true), digits.into());
    let counter = resolver.counter_item(name.as_deref(), kind, span);
    let area = resolver.item(counter).area;
    let mut inner = counter;
    let mut length = COUNTER_CAPACITY.max(kind.length);
    for table in resolver.tables(item).into_iter().rev() {
        let kind = Elementary { format: Format::Group, category: Category::Group, length };
        let outer = resolver.synthetic_record(None, kind, area, span);
        resolver.unit.items[outer].occurs = resolver.item(table).occurs.clone();
        resolver.unit.items[outer].children = vec![inner];
        resolver.unit.items[inner].parent = Some(outer);
        length *= resolver.item(table).occurs.as_ref().map_or(1, |occurs| occurs.greatest);
        inner = outer;
    }
    resolver.unit.areas[area].records = vec![inner];
    resolver.unit.areas[area].length = length;
    resolver.facts[counter].within = resolver.facts[item].within;
    resolver.redefine(item, |definition| definition.symbol = Symbol::Item(counter));
    Some(counter)
}

pub fn sum_clauses(emitter: &mut Emitter, report: &Report, shown: &Shown, summing: Summing) -> Sum {
    let mut reset = None;
    let mut addends = Vec::new();
    for clause in &summing.entry.clauses {
        match &clause.value {
            ReportClause::Reset(control) => reset = control_level(emitter, report, control.as_ref()),
            ReportClause::Sum { addends: written, upon } => {
                let upon =
                    emitter.each(upon, |emitter, name| emitter.resolve_item_in(name, Within::Item(report.anchor)));
                let each = emitter.each(written, |emitter, addend| {
                    resolve_addend(emitter, report, shown, &summing, addend, upon.clone()?)
                });
                addends.extend(each.into_iter().flatten());
            }
            _ => {}
        }
    }
    let Summing { counter, group, .. } = summing;
    let is_for_all = report.groups.iter().any(|it| it.item == group && it.kind == Kind::ControlFooting(None));
    let mut carried = Vec::new();
    if let (true, None, Format::Numeric(Numeric { digits, scale, .. })) =
        (is_for_all, reset, emitter.item(counter.item).format)
    {
        let kind = Elementary::number(Numeric::zoned(digits, scale, true), digits.into());
        let mut total = || Reference::to(emitter.synthetic(None, kind, Residence::Working, counter.span), counter.span);
        carried.extend(report.controls.iter().map(|_| total()));
    }
    Sum { counter, group, reset, addends, carried }
}

/// An item of the report is added when its own group is processed. A repeated one that has no subscripts gives
/// each occurrence that has the counter's own first subscripts.
fn resolve_addend(
    emitter: &mut Emitter,
    report: &Report,
    shown: &Shown,
    summing: &Summing,
    written: &ast::Expression,
    upon: Vec<ItemId>,
) -> Option<Addend> {
    let named = written.as_name().map(|name| emitter.candidates(name)).unwrap_or_default();
    let table = named.iter().find_map(|found| match found.symbol {
        Symbol::Item(item) if shown.contains_key(&item) && !emitter.tables(item).is_empty() => Some(item),
        _ => None,
    });
    let value = match table {
        Some(item) => summing.occurrence.of(Reference::to(item, written.span)).value(),
        None => value_in(emitter, report, written)?,
    };
    let (item, wanted) = match &value {
        Expression::Data(reference) => (Some(reference.item), reference.subscripts.clone()),
        _ => (None, Vec::new()),
    };
    let group = emitter
        .containers(item.map(Within::Item))
        .find_map(|within| report.groups.iter().find(|group| within == Within::Item(group.item)));
    let upon = group.filter(|_| upon.is_empty()).map_or(upon, |group| vec![group.item]);
    let plain = [(Occurrence::default(), value)];
    let mut adding = Vec::new();
    for (occurrence, value) in item.and_then(|item| shown.get(&item)).map_or(&plain[..], Vec::as_slice) {
        if emitter.category(value).is_some_and(|it| !it.is_number() && it != Category::NumericEdited) {
            return emitter.fail(written.span, ReportMessage::AddendNotNumeric { operand: emitter.describe(value) });
        }
        let matches = wanted.iter().zip(&occurrence.subscripts).map(|(wanted, &own)| match known_integer(wanted) {
            Some(wanted) => Condition::Constant(wanted == own as i64),
            None => Condition::Relation(wanted.clone(), Relation::Equal, Expression::integer(own)),
        });
        let is_meant = Condition::all(matches.collect());
        let step = emitter.collect(|emitter| {
            emitter.emit_if(is_meant, |emitter| {
                emitter.emit_all(occurrence.varying.iter().cloned());
                emitter.emit_update(summing.counter.clone(), Operator::Add, value.clone());
            });
        });
        adding.extend(summing.occurrence.varying.iter().filter(|_| !step.is_empty()).cloned());
        adding.extend(step);
    }
    Some(Addend { adding, upon, item })
}

/// A total that is too long for its own PICTURE still reaches the totals that it is added to whole.
pub fn widen_carried_counters(context: &mut Context, report: &Report) {
    let added: Vec<ItemId> = report.sums.iter().flat_map(|sum| &sum.addends).filter_map(|it| it.item).collect();
    for sum in report.sums.iter().filter(|sum| added.contains(&sum.counter.item)) {
        let counter = &mut context.unit.items[sum.counter.item];
        let Format::Numeric(numeric) = &mut counter.format else { continue };
        numeric.digits = numeric.digits.max(CARRIED_DIGITS);
        counter.length = numeric.digits.into();
    }
}
