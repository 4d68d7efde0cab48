//! The conversion of one record.

use ferrocob_sema::model::ItemId;
use ferrocob_values::{Field, moves, numeric};

use crate::field::{Direction, Translation};
use crate::layout::{Choice, Layout, Node, extent};

/// Bytes that belong to no item are taken as text. A record may end early, but not within a number.
pub fn convert(layout: &Layout, translation: &Translation, old: &[u8]) -> Result<Vec<u8>, String> {
    let mut walk = Walk { layout, translation, old, new: translation.text(old), slides: Vec::new() };
    walk.choice(&layout.records, 0, true)?;
    Ok(walk.new)
}

struct Walk<'a> {
    layout: &'a Layout<'a>,
    translation: &'a Translation,
    old: &'a [u8],
    new: Vec<u8>,
    /// For each variable table that has been passed: its offset, and the bytes that it leaves unused.
    slides: Vec<(usize, usize)>,
}

impl Walk<'_> {
    /// Gives the bytes that variable tables leave unused. Unless it `is_certain`, another item may describe the bytes.
    fn choice(&mut self, choice: &Choice, at: usize, is_certain: bool) -> Result<usize, String> {
        if let [only] = &choice.alternatives[..] {
            return self.occurrences(only, at, is_certain);
        }
        let fitting = |node: &Node| node.rules.iter().copied().filter(|&rule| self.fits(rule)).min();
        let ruled =
            choice.alternatives.iter().filter_map(|node| Some((fitting(node)?, node))).min_by_key(|pair| pair.0);
        match (ruled, choice.agreed) {
            (Some((_, node)), _) => self.occurrences(node, at, is_certain),
            (None, Some(index)) => self.occurrences(&choice.alternatives[index], at, false),
            _ if at >= self.old.len() => Ok(0),
            _ => {
                let names: Vec<_> = choice.alternatives.iter().map(|node| self.layout.name(node.id)).collect();
                Err(format!(
                    "the bytes from {} on may be those of {}, which are converted differently; say which with --when FIELD=VALUE:{}",
                    at + 1,
                    names.join(" or "),
                    names[names.len() - 1]
                ))
            }
        }
    }

    /// The native bytes of an item that is in no table.
    fn native(&self, id: ItemId) -> Option<Vec<u8>> {
        let item = &self.layout.unit.items[id];
        let unused: usize = self.slides.iter().filter(|slide| slide.0 < item.offset).map(|slide| slide.1).sum();
        let old = self.old.get(item.offset.checked_sub(unused)?..)?.get(..item.length)?;
        let mut new = self.translation.text(old);
        self.translation.field(item.format, old, &mut new);
        Some(if self.translation.direction == Direction::FromEbcdic { new } else { old.to_vec() })
    }

    fn fits(&self, rule: usize) -> bool {
        let Some((id, value)) = &self.layout.tests[rule] else { return true };
        let format = self.layout.unit.items[*id].format;
        self.native(*id).is_some_and(|bytes| match format.is_numeric() && value.parse::<f64>().is_ok() {
            true => numeric::load(Field::new(format, &bytes)) == moves::text_value(value.as_bytes(), b'.', None),
            false => bytes.trim_ascii_end() == value.trim_ascii_end().as_bytes(),
        })
    }

    fn occurrences(&mut self, node: &Node, at: usize, is_certain: bool) -> Result<usize, String> {
        let unit = self.layout.unit;
        let item = &unit.items[node.id];
        let mut count = item.occurs.as_ref().map_or(1, |occurs| occurs.greatest);
        if let Some(counter) = item.occurs.as_ref().and_then(|occurs| occurs.depending).filter(|_| at < self.old.len())
        {
            let value = self
                .native(counter)
                .map_or(0, |bytes| numeric::integer(Field::new(unit.items[counter].format, &bytes)));
            let fault = || {
                format!(
                    "{} is {value}, and {} occurs at most {count} times",
                    self.layout.name(counter),
                    self.layout.name(node.id)
                )
            };
            count = usize::try_from(value).ok().filter(|&value| value <= count).ok_or_else(fault)?;
        }
        let slides = self.slides.len();
        let mut end = at;
        for _ in 0..count {
            end += item.length.saturating_sub(self.item(node, end, is_certain)?);
        }
        let unused = extent(unit, node.id) - (end - at);
        if item.occurs.is_some() && unused > 0 {
            self.slides.truncate(slides);
            self.slides.push((item.offset, unused));
        }
        Ok(unused)
    }

    fn item(&mut self, node: &Node, at: usize, is_certain: bool) -> Result<usize, String> {
        let items = &self.layout.unit.items;
        let item = &items[node.id];
        let mut unused = 0;
        for child in &node.children {
            let offset = items[child.alternatives[0].id].offset - item.offset;
            unused += self.choice(child, at + offset.saturating_sub(unused), is_certain)?;
        }
        if !node.children.is_empty() || at >= self.old.len() {
            return Ok(unused);
        }
        let name = self.layout.name(node.id);
        let range = at..self.old.len().min(at + item.length);
        let old = &self.old[range.clone()];
        if old.len() < item.length && item.format.is_numeric() {
            return if is_certain { Err(format!("it ends within {name}")) } else { Ok(0) };
        }
        if !self.translation.field(item.format, old, &mut self.new[range])
            && is_certain
            && !self.translation.keeps_bad_data
        {
            let digits: String = old.iter().map(|byte| format!("{byte:02X}")).collect();
            return Err(format!(
                "{name}, at byte {}, holds X\"{digits}\", which is not a valid number; --keep-bad goes on",
                at + 1
            ));
        }
        Ok(0)
    }
}
