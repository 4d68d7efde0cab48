//! Sum counters, and what is added to each.

use ferrocob_syntax::ast::{self, ReportClause};
use ferrocob_values::Format;
use ferrocob_values::format::Numeric;
use rustc_hash::FxHashMap;

use super::layout::ReportEntry;
use super::{Addend, Kind, Report, Sum};
use crate::checker::Checker;
use crate::constant::known_integer;
use crate::data::Elementary;
use crate::message::ReportMessage;
use crate::model::{Category, Condition, Expression, ItemId, Operator, Reference, Relation, Residence, Statement};
use crate::name::{Symbol, Within};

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
pub struct Summing<'r> {
    pub entry: &'r ReportEntry,
    pub group: ItemId,
    pub counter: Reference,
    pub occurrence: Occurrence,
}

impl Checker<'_> {
    /// Declares the counter that the name of an entry with SUM stands for. It has the entry's subscripts.
    pub(super) fn sum_counter(&mut self, item: ItemId) -> Option<ItemId> {
        let span = self.item(item).span;
        let name = self.item(item).name.clone();
        let Numeric { digits, scale, .. } = match self.item(item).format {
            Format::Numeric(numeric) => numeric,
            Format::NumericEdited(edited) => edited.unedited(),
            _ => return self.fail(span, ReportMessage::SumNotNumeric),
        };
        let kind = Elementary::number(Numeric::zoned(digits, scale, true), digits.into());
        let counter = self.counter_item(name.as_deref(), kind, span);
        let area = self.item(counter).area;
        let mut inner = counter;
        let mut length = COUNTER_CAPACITY.max(kind.length);
        for table in self.tables(item).into_iter().rev() {
            let kind = Elementary { format: Format::Group, category: Category::Group, length };
            let outer = self.synthetic_record(None, kind, area, span);
            self.unit.items[outer].occurs = self.item(table).occurs.clone();
            self.unit.items[outer].children = vec![inner];
            self.unit.items[inner].parent = Some(outer);
            length *= self.item(table).occurs.as_ref().map_or(1, |occurs| occurs.greatest);
            inner = outer;
        }
        self.unit.areas[area].records = vec![inner];
        self.unit.areas[area].length = length;
        self.facts[counter].within = self.facts[item].within;
        self.redefine(item, |definition| definition.symbol = Symbol::Item(counter));
        Some(counter)
    }

    pub(super) fn sum_clauses(&mut self, report: &Report, shown: &Shown, summing: Summing) -> Sum {
        let mut reset = None;
        let mut addends = Vec::new();
        for clause in &summing.entry.clauses {
            match &clause.value {
                ReportClause::Reset(control) => reset = self.control_level(report, control.as_ref()),
                ReportClause::Sum { addends: written, upon } => {
                    let upon = self.each(upon, |this, name| this.resolve_item_in(name, Within::Item(report.anchor)));
                    let each =
                        self.each(written, |this, addend| this.addend(report, shown, &summing, addend, upon.clone()?));
                    addends.extend(each.into_iter().flatten());
                }
                _ => {}
            }
        }
        let Summing { counter, group, .. } = summing;
        let is_for_all = report.groups.iter().any(|it| it.item == group && it.kind == Kind::ControlFooting(None));
        let mut carried = Vec::new();
        if let (true, None, Format::Numeric(Numeric { digits, scale, .. })) =
            (is_for_all, reset, self.item(counter.item).format)
        {
            let kind = Elementary::number(Numeric::zoned(digits, scale, true), digits.into());
            let mut total =
                || Reference::to(self.synthetic(None, kind, Residence::Working, counter.span), counter.span);
            carried.extend(report.controls.iter().map(|_| total()));
        }
        Sum { counter, group, reset, addends, carried }
    }

    /// An item of the report is added when its own group is processed. A repeated one that has no subscripts gives
    /// each occurrence that has the counter's own first subscripts.
    fn addend(
        &mut self,
        report: &Report,
        shown: &Shown,
        summing: &Summing,
        written: &ast::Expression,
        upon: Vec<ItemId>,
    ) -> Option<Addend> {
        let named = written.as_name().map(|name| self.candidates(name)).unwrap_or_default();
        let table = named.iter().find_map(|found| match found.symbol {
            Symbol::Item(item) if shown.contains_key(&item) && !self.tables(item).is_empty() => Some(item),
            _ => None,
        });
        let value = match table {
            Some(item) => summing.occurrence.of(Reference::to(item, written.span)).value(),
            None => self.value_in(report, written)?,
        };
        let (item, wanted) = match &value {
            Expression::Data(reference) => (Some(reference.item), reference.subscripts.clone()),
            _ => (None, Vec::new()),
        };
        let group = self
            .containers(item.map(Within::Item))
            .find_map(|within| report.groups.iter().find(|group| within == Within::Item(group.item)));
        let upon = group.filter(|_| upon.is_empty()).map_or(upon, |group| vec![group.item]);
        let plain = [(Occurrence::default(), value)];
        let mut adding = Vec::new();
        for (occurrence, value) in item.and_then(|item| shown.get(&item)).map_or(&plain[..], Vec::as_slice) {
            if self.category(value).is_some_and(|it| !it.is_number() && it != Category::NumericEdited) {
                return self.fail(written.span, ReportMessage::AddendNotNumeric { operand: self.describe(value) });
            }
            let matches = wanted.iter().zip(&occurrence.subscripts).map(|(wanted, &own)| match known_integer(wanted) {
                Some(wanted) => Condition::Constant(wanted == own as i64),
                None => Condition::Relation(wanted.clone(), Relation::Equal, Expression::integer(own)),
            });
            let is_meant = Condition::all(matches.collect());
            let step = self.collect(|this| {
                this.emit_if(is_meant, |this| {
                    this.body.output.extend(occurrence.varying.iter().cloned());
                    this.emit_update(summing.counter.clone(), Operator::Add, value.clone());
                });
            });
            adding.extend(summing.occurrence.varying.iter().filter(|_| !step.is_empty()).cloned());
            adding.extend(step);
        }
        Some(Addend { adding, upon, item })
    }

    /// A total that is too long for its own PICTURE still reaches the totals that it is added to whole.
    pub(super) fn widen_carried_counters(&mut self, report: &Report) {
        let added: Vec<ItemId> = report.sums.iter().flat_map(|sum| &sum.addends).filter_map(|it| it.item).collect();
        for sum in report.sums.iter().filter(|sum| added.contains(&sum.counter.item)) {
            let counter = &mut self.unit.items[sum.counter.item];
            let Format::Numeric(numeric) = &mut counter.format else { continue };
            numeric.digits = numeric.digits.max(CARRIED_DIGITS);
            counter.length = numeric.digits.into();
        }
    }
}
