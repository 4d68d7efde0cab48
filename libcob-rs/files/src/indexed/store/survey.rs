//! Going through every page of a file that may be damaged, for `cobfile check` and `cobfile salvage`.

use std::collections::BTreeMap;
use std::fs::File;
use std::sync::Arc;

use super::extent::{Kind, Link, PAGE, PREAMBLE, offset_of, read_fully};
use super::fault::Fault;
use super::format1::{self, DESCRIPTION_KEY};
use super::header::{Copies, FIRST_PAGE, Header};
use super::log::Log;
use super::node::{Node, Source};
use super::space::PageMap;
use super::state::latest_header;
use super::tree::Tree;

pub struct Survey {
    source: Source,
    /// Absent if both copies are damaged.
    header: Option<Header>,
    /// What the log makes of each key that it names.
    logged: BTreeMap<Vec<u8>, Option<Vec<u8>>>,
}

/// A stretch of keys that could not be read.
#[derive(Debug)]
pub struct Gap {
    /// The nearest keys on each side that could.
    pub after: Option<Vec<u8>>,
    pub before: Option<Vec<u8>>,
}

#[derive(Default)]
pub struct Findings {
    pub damaged_pages: Vec<u32>,
    pub gaps: Vec<Gap>,
}

/// How sure it is that an entry belongs to the file's latest state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Certain,
    /// It is the latest version on any page, but may have been deleted since.
    Doubtful,
}

pub type Visitor<'a> = dyn FnMut(&[u8], &[u8], Standing) -> Result<(), Fault> + 'a;

impl Survey {
    pub fn begin(file: &Arc<File>) -> Result<Self, Fault> {
        let (header, source) = match latest_header(file, &Copies::read(file)?) {
            Ok(Some((header, source))) => (Some(header), source),
            Err(fault @ (Fault::LaterFormat(_) | Fault::System(_))) => return Err(fault),
            _ => (None, Source { file: Arc::clone(file), format1: None }),
        };
        let mut logged = BTreeMap::new();
        if let Some(header) = header.filter(|_| source.format1.is_none()) {
            let mut log = Log::new();
            log.restart(&header);
            log.read(file, |change| {
                logged.insert(change.key.to_vec(), change.value.map(<[u8]>::to_vec));
                Ok(())
            })?;
        }
        Ok(Self { source, header, logged })
    }

    /// From any copy that is whole.
    pub fn description(&self) -> Result<Option<Vec<u8>>, Fault> {
        let file = &self.source.file;
        let header = self.header.unwrap_or_default();
        if self.source.format1.is_some() {
            let source = Source { file: Arc::clone(file), ..self.source };
            let mut tree = Tree::open(source, header.root, header.root_level)?;
            return Ok(tree.get(DESCRIPTION_KEY)?.map(<[u8]>::to_vec));
        }
        let read = |link: Link| link.read_blob(file, Kind::Description).ok();
        if let Some(description) = header.descriptions.into_iter().find_map(read) {
            return Ok(Some(description));
        }
        Ok(self.extents(Kind::Description, |_| true)?.into_iter().find_map(read))
    }

    /// Visits each entry that is whole, once. The order is that of the keys only in a sound file with no log.
    pub fn visit(&self, visit: &mut Visitor) -> Result<Findings, Fault> {
        let mut walk = Walk {
            survey: self,
            visit,
            findings: Findings::default(),
            reached: PageMap::default(),
            covered: BTreeMap::new(),
            last_key: None,
            unbounded_gaps: 0,
            lost_branches: Vec::new(),
        };
        let used = self.check_blobs(&mut walk)?;
        match self.header {
            Some(header) => walk.descend(header.root, header.root_level)?,
            None => walk.note_gap(true),
        }
        if let (Some(used), Some(header)) = (&used, self.header)
            && (0..header.page_count).any(|page| walk.reached.contains(page) && !used.contains(page))
        {
            walk.findings.damaged_pages.push(header.page_map.page);
        }
        if !walk.lost_branches.is_empty() && self.source.format1.is_none() {
            walk.gather_lost_leaves(used.as_ref())?;
        }
        for (key, value) in &self.logged {
            value.as_ref().map_or(Ok(()), |value| (walk.visit)(key, value, Standing::Certain))?;
        }
        walk.findings.damaged_pages.sort_unstable();
        walk.findings.damaged_pages.dedup();
        Ok(walk.findings)
    }

    /// Looks at all that is not the tree. Gives the page map, if that is whole.
    fn check_blobs(&self, walk: &mut Walk) -> Result<Option<PageMap>, Fault> {
        if self.source.format1.is_some() {
            return Ok(None);
        }
        let file = &self.source.file;
        let copies = Copies::read(file)?;
        // An upgrade that was cut short leaves the second header of format 1.
        let is_damaged = |&page: &u32| copies.header(page).is_err() && !format1::is_meta_page(&copies.0[page as usize]);
        walk.findings.damaged_pages.extend((0..FIRST_PAGE).filter(is_damaged));
        let header = self.header.unwrap_or_default();
        let mut read = |link: Link, kind| {
            walk.reached.insert(link.pages());
            let blob = link.read_blob(file, kind).ok();
            walk.findings.damaged_pages.extend((link.exists() && blob.is_none()).then_some(link.page));
            blob
        };
        header.descriptions.into_iter().for_each(|link| _ = read(link, Kind::Description));
        Ok(read(header.page_map, Kind::PageMap).map(PageMap))
    }

    /// The extents of a kind that start at the pages that are wanted, the latest first.
    fn extents(&self, kind: Kind, is_wanted: impl Fn(u32) -> bool) -> Result<Vec<Link>, Fault> {
        let page_count = self.source.file.metadata()?.len().div_ceil(PAGE as u64) as u32;
        let mut found = Vec::new();
        for page in (FIRST_PAGE..page_count).filter(|&page| is_wanted(page)) {
            let mut preamble = [0; PREAMBLE];
            // A page that the disk cannot read is one more that is lost.
            _ = read_fully(&self.source.file, &mut preamble, offset_of(page));
            found.extend(Link::recognize(page, &preamble, kind));
        }
        found.sort_by_key(|link| std::cmp::Reverse(link.sequence));
        Ok(found)
    }
}

struct Walk<'a, 'b> {
    survey: &'a Survey,
    visit: &'a mut Visitor<'b>,
    findings: Findings,
    reached: PageMap,
    /// The first and last keys of stretches whose entries have been visited.
    covered: BTreeMap<Vec<u8>, Vec<u8>>,
    last_key: Option<Vec<u8>>,
    /// How many of the latest gaps still wait for the key after them.
    unbounded_gaps: usize,
    /// The indexes of the gaps that are in branches, under which there may be whole leaves.
    lost_branches: Vec<usize>,
}

impl Walk<'_, '_> {
    fn load(&mut self, link: Link, level: u8) -> Box<Node> {
        // In format 1, where links have no checksums, a damaged one may lead to a page that has been reached.
        let node = (!self.reached.contains(link.page)).then(|| self.survey.source.load(link, level).ok()).flatten();
        let node = node.unwrap_or_else(|| Box::new(Node::unreadable(link, level)));
        if self.survey.source.format1.is_none() {
            self.reached.insert(link.pages());
        } else if !node.is_damaged {
            self.reached.insert(link.page..link.page + 1);
        }
        self.findings.damaged_pages.extend(node.is_damaged.then_some(link.page));
        node
    }

    fn descend(&mut self, link: Link, level: u8) -> Result<(), Fault> {
        let node = self.load(link, level);
        if level == 0 {
            return self.read_leaf(&node, Standing::Certain);
        }
        for index in 0..=node.entries.len() {
            if node.ensure_no_gap(index).is_err() {
                self.note_gap(true);
            }
            if index < node.entries.len() {
                self.descend(node.link_to(index)?, level - 1)?;
            }
        }
        Ok(())
    }

    fn note_gap(&mut self, is_in_branch: bool) {
        self.lost_branches.extend(is_in_branch.then_some(self.findings.gaps.len()));
        self.findings.gaps.push(Gap { after: self.last_key.clone(), before: None });
        self.unbounded_gaps += 1;
    }

    fn is_covered(&self, key: &[u8]) -> bool {
        use std::ops::Bound::{Included, Unbounded};
        self.covered.range::<[u8], _>((Unbounded, Included(key))).next_back().is_some_and(|(_, last)| key <= &last[..])
    }

    fn read_leaf(&mut self, leaf: &Node, standing: Standing) -> Result<(), Fault> {
        let count = leaf.entries.len();
        for index in 0..=count {
            if standing == Standing::Certain && leaf.ensure_no_gap(index).is_err() {
                self.note_gap(false);
            }
            if index == count {
                break;
            }
            let (key, value) = leaf.entries.get(index);
            for gap in self.findings.gaps.iter_mut().rev().take(std::mem::take(&mut self.unbounded_gaps)) {
                gap.before = Some(key.to_vec());
            }
            key.clone_into(self.last_key.get_or_insert_default());
            let is_superseded =
                self.survey.logged.contains_key(key) || standing == Standing::Doubtful && self.is_covered(key);
            if !is_superseded && key != DESCRIPTION_KEY {
                (self.visit)(key, value, standing)?;
            }
        }
        if count > 0 {
            self.cover(leaf.entries.key(0), leaf.entries.key(count - 1));
        }
        Ok(())
    }

    /// Joins a stretch with those that it overlaps.
    fn cover(&mut self, first: &[u8], last: &[u8]) {
        let mut stretch = (first.to_vec(), last.to_vec());
        while let Some((start, _)) =
            self.covered.range(..=stretch.1.clone()).next_back().filter(|(_, end)| **end >= stretch.0)
        {
            let start = start.clone();
            let end = self.covered.remove(&start).unwrap_or_default();
            stretch = (stretch.0.min(start), stretch.1.max(end));
        }
        self.covered.insert(stretch.0, stretch.1);
    }

    /// Looks page by page for the leaves that no branch leads to. The page map tells them from those of earlier states.
    fn gather_lost_leaves(&mut self, used: Option<&PageMap>) -> Result<(), Fault> {
        let standing = if used.is_some() { Standing::Certain } else { Standing::Doubtful };
        let is_lost = |reached: &PageMap, page| !reached.contains(page) && used.is_none_or(|used| used.contains(page));
        let lost_stretches: Vec<_> = self.lost_branches.iter().map(|&index| &self.findings.gaps[index]).collect();
        let lost_stretches: Vec<_> = lost_stretches.iter().map(|gap| (gap.after.clone(), gap.before.clone())).collect();
        let may_be_lost = |key: &[u8]| {
            let lies_within = |(after, before): &(Option<Vec<u8>>, Option<Vec<u8>>)| {
                after.as_ref().is_none_or(|after| key > &after[..])
                    && before.as_ref().is_none_or(|before| key < &before[..])
            };
            lost_stretches.iter().any(lies_within)
        };
        for link in self.survey.extents(Kind::Node { level: 0 }, |page| is_lost(&self.reached, page))? {
            let Ok(leaf) = self.survey.source.load(link, 0) else { continue };
            if (0..leaf.entries.len()).any(|index| may_be_lost(leaf.entries.key(index))) {
                self.last_key = None;
                self.unbounded_gaps = 0;
                self.read_leaf(&leaf, standing)?;
                self.findings.damaged_pages.extend((leaf.is_damaged && used.is_some()).then_some(link.page));
            }
            self.reached.insert(link.pages());
        }
        let Some(header) = self.survey.header.filter(|_| used.is_some()) else { return Ok(()) };
        for level in 1..header.root_level {
            let branches = self.survey.extents(Kind::Node { level }, |page| is_lost(&self.reached, page))?;
            branches.into_iter().for_each(|link| self.reached.insert(link.pages()));
        }
        // With every page accounted for, the damaged branches have cost no entry.
        if !(FIRST_PAGE..header.page_count).any(|page| is_lost(&self.reached, page)) {
            self.lost_branches.drain(..).rev().for_each(|index| _ = self.findings.gaps.remove(index));
        }
        Ok(())
    }
}
