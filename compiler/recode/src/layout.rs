//! The records of a copybook, with the choices that REDEFINES leaves.

use std::ops::RangeInclusive;
use std::str::FromStr;

use ferrocob_sema::model::{ItemId, Residence, Unit};

use crate::field::{Kind, kinds};

const LONGEST_RECORD: usize = 16 << 20;

/// `FIELD=VALUE:ITEM`, or `*:ITEM` for every record that no earlier rule fits.
#[derive(Clone, Debug)]
pub struct Rule {
    test: Option<(String, String)>,
    item: String,
}

impl FromStr for Rule {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Rule, Self::Err> {
        let malformed = "a rule is FIELD=VALUE:ITEM, or *:ITEM";
        let (test, item) = text.rsplit_once(':').ok_or(malformed)?;
        let test = if test == "*" { None } else { Some(test.split_once('=').ok_or(malformed)?) };
        Ok(Rule { test: test.map(|(field, value)| (field.into(), value.into())), item: item.into() })
    }
}

pub struct Layout<'a> {
    pub(crate) unit: &'a Unit,
    pub(crate) records: Choice,
    /// Each with its field and value.
    pub(crate) tests: Vec<Option<(ItemId, String)>>,
    /// The lengths that a record may have.
    pub lengths: RangeInclusive<usize>,
}

/// An item and those that redefine it, or the records.
pub(crate) struct Choice {
    pub alternatives: Vec<Node>,
    /// The alternative that stands for all, if they treat every byte alike.
    pub agreed: Option<usize>,
    kinds: Vec<Kind>,
}

pub(crate) struct Node {
    pub id: ItemId,
    pub children: Vec<Choice>,
    /// The rules that name it or an item in it.
    pub rules: Vec<usize>,
    /// Of the bytes of all its occurrences.
    kinds: Vec<Kind>,
}

impl<'a> Layout<'a> {
    /// The records are those of the unit's LINKAGE SECTION.
    pub fn new(unit: &'a Unit, rules: &[Rule]) -> Result<Layout<'a>, String> {
        let areas = unit.areas.values().filter(|area| matches!(area.residence, Residence::Based { .. }));
        let records: Vec<ItemId> = areas.flat_map(|area| area.records.clone()).collect();
        let longest = records.iter().map(|&record| extent(unit, record)).max().filter(|&longest| longest > 0);
        let longest = longest.ok_or("it describes no record")?;
        if longest > LONGEST_RECORD {
            return Err(format!("a record may have {LONGEST_RECORD} bytes"));
        }
        let targets = rules.iter().map(|rule| find(unit, &rule.item)).collect::<Result<Vec<_>, _>>()?;
        let test =
            |rule: &Rule| rule.test.as_ref().map(|(field, value)| Ok((find(unit, field)?, value.clone()))).transpose();
        let tests = rules.iter().map(test).collect::<Result<_, String>>()?;
        let is_variable =
            unit.items.values().any(|item| item.occurs.as_ref().is_some_and(|occurs| occurs.depending.is_some()))
                || records.iter().any(|&record| extent(unit, record) < longest);
        let lengths = if is_variable { 1 } else { longest }..=longest;
        Ok(Layout { unit, records: choice(unit, &records, &targets), tests, lengths })
    }

    pub(crate) fn name(&self, item: ItemId) -> &str {
        self.unit.items[item].name.as_deref().unwrap_or("FILLER")
    }
}

pub(crate) fn extent(unit: &Unit, id: ItemId) -> usize {
    let item = &unit.items[id];
    item.length * item.occurs.as_ref().map_or(1, |occurs| occurs.greatest)
}

fn find(unit: &Unit, name: &str) -> Result<ItemId, String> {
    let mut named =
        unit.items.iter().filter(|(_, item)| item.name.as_ref().is_some_and(|own| own.eq_ignore_ascii_case(name)));
    let (id, item) = named.next().ok_or_else(|| format!("it has no item {name}"))?;
    let is_alike =
        named.all(|(_, other)| (other.offset, other.length, other.format) == (item.offset, item.length, item.format));
    if is_alike { Ok(id) } else { Err(format!("it has several items {name}")) }
}

fn choice(unit: &Unit, items: &[ItemId], targets: &[ItemId]) -> Choice {
    let alternatives: Vec<Node> = items.iter().map(|&id| node(unit, id, targets)).collect();
    let longest = (0..alternatives.len()).rev().max_by_key(|&index| alternatives[index].kinds.len()).unwrap_or(0);
    let mut kinds = alternatives[longest].kinds.clone();
    for other in &alternatives {
        kinds
            .iter_mut()
            .zip(&other.kinds)
            .filter(|(own, other)| *own != *other)
            .for_each(|(own, _)| *own = Kind::InDoubt);
    }
    let agreed = (alternatives.len() == 1 || !kinds.contains(&Kind::InDoubt)).then_some(longest);
    Choice { alternatives, agreed, kinds }
}

fn node(unit: &Unit, id: ItemId, targets: &[ItemId]) -> Node {
    let item = &unit.items[id];
    let sets = item.children.chunk_by(|_, &next| unit.items[next].redefines);
    let children: Vec<Choice> = sets.map(|set| choice(unit, set, targets)).collect();
    let mut own = if children.is_empty() { kinds(item.format, item.length) } else { vec![Kind::Text; item.length] };
    for child in &children {
        let offset = unit.items[child.alternatives[0].id].offset - item.offset;
        own.iter_mut().skip(offset).zip(&child.kinds).for_each(|(own, kind)| *own = *kind);
    }
    let inner = children.iter().flat_map(|child| &child.alternatives).flat_map(|node| node.rules.clone());
    let rules = inner.chain((0..targets.len()).filter(|&rule| targets[rule] == id)).collect();
    Node { id, children, rules, kinds: own.repeat(extent(unit, id) / item.length.max(1)) }
}
