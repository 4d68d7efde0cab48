//! A B+tree whose nodes are read as they are needed, and changed only in memory.
//!
//! A changed node is written to another place than it came from, so the file's last state stays whole. Nodes are never
//! merged: one goes when its last entry does.

use std::ops::Bound;

use super::changes::Change;
use super::extent::{Link, PAGE};
use super::fault::Fault;
use super::header::DEEPEST;
use super::node::{Node, Source};
use crate::organization::Direction;

/// With more pages than this in memory, reading in sequence does not keep the leaves that it has passed.
const PASSED_PAGES: usize = (16 << 20) / PAGE;

/// A key and its value.
type Pair<'a> = (&'a [u8], &'a [u8]);

pub struct Tree {
    root: Box<Node>,
    /// By level, the indexes that lead to the entry that `seek` found last. A change may leave it leading anywhere.
    path: [usize; DEEPEST as usize + 1],
    cache: Cache,
}

struct Cache {
    source: Source,
    /// The pages of the nodes in memory, and of those among them that have changed.
    loaded: usize,
    changed: usize,
    /// The pages of the largest node that has been in memory.
    largest: usize,
    /// Where the changed nodes came from.
    superseded: Vec<Link>,
}

impl Tree {
    pub fn open(source: Source, root: Link, level: u8) -> Result<Self, Fault> {
        let root = source.load(root, level)?;
        let changed = if root.link.is_none() { root.pages() } else { 0 };
        let cache = Cache { source, loaded: root.pages(), changed, largest: root.pages(), superseded: Vec::new() };
        Ok(Self { root, path: [0; _], cache })
    }

    pub fn source(&self) -> &Source {
        &self.cache.source
    }

    pub fn root_level(&self) -> u8 {
        self.root.level
    }

    pub fn loaded_pages(&self) -> usize {
        self.cache.loaded
    }

    pub fn changed_pages(&self) -> usize {
        self.cache.changed
    }

    pub fn largest_node(&self) -> usize {
        self.cache.largest
    }

    pub fn get(&mut self, key: &[u8]) -> Result<Option<&[u8]>, Fault> {
        let mut node = &mut *self.root;
        while node.level > 0 {
            node = self.cache.child(node, node.index_for(key)?)?;
        }
        match node.entries.search(key) {
            Ok(index) => Ok(Some(node.entries.get(index).1)),
            Err(index) => node.ensure_no_gap(index).map(|()| None),
        }
    }

    /// The nearest key beyond a bound, and its value.
    pub fn seek(&mut self, direction: Direction, bound: Bound<&[u8]>) -> Result<Option<Pair<'_>>, Fault> {
        let (key, is_included) = match (bound, direction) {
            (Bound::Included(key), _) => (key, true),
            (Bound::Excluded(key), _) => (key, false),
            (Bound::Unbounded, Direction::Next) => (&[][..], true),
            (Bound::Unbounded, Direction::Previous) => (&[u8::MAX; 2][..], true),
        };
        let sought = Sought { direction, key, is_included };
        let at_hand = self.leaf().filter(|leaf| !leaf.is_damaged).and_then(|leaf| sought.beside(leaf, self.path[0]));
        match at_hand {
            Some(index) => self.path[0] = index,
            None if sought.find(&mut self.root, &mut self.path, &mut self.cache)? => {}
            None => return Ok(None),
        }
        Ok(self.leaf().map(|leaf| leaf.entries.get(self.path[0])))
    }

    #[inline]
    fn leaf(&self) -> Option<&Node> {
        let mut node = &*self.root;
        while node.level > 0 {
            node = node.children.get(self.path[usize::from(node.level)])?.as_deref()?;
        }
        Some(node)
    }

    /// Reads the nodes that a change of this key needs, so that the change cannot fail. That holds through other
    /// changes, unless one of them deletes and this one does not.
    pub fn prepare(&mut self, key: &[u8]) -> Result<(), Fault> {
        let mut node = &mut *self.root;
        while node.level > 0 {
            node.ensure_whole()?;
            node = self.cache.child(node, node.index_for(key)?)?;
        }
        node.ensure_whole()
    }

    /// If it fails, the tree holds what it did before.
    pub fn change(&mut self, change: Change) -> Result<(), Fault> {
        if let Some(upper) = self.cache.change(&mut self.root, change)? {
            *self.root = Node::above(std::mem::take(&mut self.root), upper);
            self.cache.count_change(0, self.root.pages());
        }
        while self.root.level > 0 && self.root.link.is_none() {
            match &mut self.root.children[..] {
                [] => self.root.level = 0,
                [only @ Some(_)] => {
                    let only = only.take().unwrap_or_default();
                    self.cache.count_change(std::mem::replace(&mut self.root, only).pages(), 0);
                }
                _ => break,
            }
        }
        Ok(())
    }

    /// The extents that changes have made useless.
    pub fn take_superseded(&mut self) -> impl Iterator<Item = Link> {
        self.cache.superseded.drain(..)
    }

    /// Has each changed node written, after its children. Gives the link to the root.
    pub fn save(&mut self, write: &mut impl FnMut(&Node) -> Result<Link, Fault>) -> Result<Link, Fault> {
        let root = save(&mut self.root, write)?;
        self.cache.changed = 0;
        Ok(root)
    }

    /// Drops the unchanged leaves from memory, and the branches too if they are the greater part.
    pub fn shrink(&mut self) {
        let before = self.cache.loaded;
        for highest_level in [0, DEEPEST] {
            if self.cache.loaded > before / 2 {
                self.cache.drop_below(&mut self.root, highest_level);
            }
        }
    }
}

fn save(node: &mut Node, write: &mut impl FnMut(&Node) -> Result<Link, Fault>) -> Result<Link, Fault> {
    if let Some(link) = node.link {
        return Ok(link);
    }
    for (index, child) in node.children.iter_mut().enumerate() {
        if let Some(child) = child {
            node.entries.overwrite(index, &save(child, write)?.encode());
        }
    }
    let link = write(node)?;
    node.link = Some(link);
    Ok(link)
}

impl Cache {
    #[inline]
    fn child<'a>(&mut self, branch: &'a mut Node, index: usize) -> Result<&'a mut Node, Fault> {
        if branch.children[index].is_none() {
            self.load(branch, index)?;
        }
        Ok(branch.children[index].get_or_insert_default())
    }

    #[cold]
    fn load(&mut self, branch: &mut Node, index: usize) -> Result<(), Fault> {
        let child = self.source.load(branch.link_to(index)?, branch.level - 1)?;
        child.link.filter(|_| child.is_damaged || child.entries.len() > 0).ok_or(branch.damage())?;
        self.loaded += child.pages();
        self.largest = self.largest.max(child.pages());
        branch.children[index] = Some(child);
        Ok(())
    }

    fn drop_child(&mut self, branch: &mut Node, index: usize) {
        if let Some(child) = branch.children[index].take_if(|child| child.link.is_some()) {
            self.loaded -= child.pages();
        }
    }

    fn drop_below(&mut self, branch: &mut Node, highest_level: u8) {
        for index in 0..branch.children.len() {
            let Some(child) = &mut branch.children[index] else { continue };
            self.drop_below(child, highest_level);
            if child.level <= highest_level {
                self.drop_child(branch, index);
            }
        }
    }

    #[inline]
    fn count_change(&mut self, pages_before: usize, pages_after: usize) {
        self.loaded = self.loaded + pages_after - pages_before;
        self.changed = self.changed + pages_after - pages_before;
        self.largest = self.largest.max(pages_after);
    }

    /// Gives the node that was split off, if any.
    fn change(&mut self, node: &mut Node, change: Change) -> Result<Option<Box<Node>>, Fault> {
        node.ensure_whole()?;
        let pages = node.pages();
        let is_in_order = if node.level == 0 { change_leaf(node, change) } else { self.change_branch(node, change)? };
        if let Some(link) = node.link.take() {
            self.superseded.push(link);
            self.changed += pages;
        }
        let upper = change.value.and_then(|_| node.split(is_in_order));
        self.count_change(pages, node.pages() + upper.as_ref().map_or(0, |upper| upper.pages()));
        Ok(upper)
    }

    /// Tells whether it got an entry that goes on from the last that it got.
    #[inline]
    fn change_branch(&mut self, branch: &mut Node, change: Change) -> Result<bool, Fault> {
        let index = branch.index_for(change.key)?;
        let child = self.child(branch, index)?;
        let upper = self.change(child, change)?;
        if child.entries.len() == 0 {
            self.count_change(child.pages(), 0);
            branch.entries.remove(index);
            branch.children.remove(index);
        } else if index == 0 && change.value.is_some() && change.key < branch.entries.key(0) {
            branch.entries.remove(0);
            branch.entries.insert(0, change.key, &[0; Link::SIZE]);
        }
        Ok(upper.is_some_and(|upper| branch.adopt(index, upper)))
    }
}

/// Tells whether it got an entry that goes on from the last that it got.
#[inline]
fn change_leaf(leaf: &mut Node, Change { key, value }: Change) -> bool {
    match (leaf.entries.search(key), value) {
        (Err(index), Some(value)) => return leaf.insert(index, key, value),
        (Ok(index), Some(value)) if leaf.entries.get(index).1.len() == value.len() => {
            leaf.entries.overwrite(index, value)
        }
        (Ok(index), Some(value)) => {
            leaf.entries.remove(index);
            leaf.entries.insert(index, key, value);
        }
        (Ok(index), None) => leaf.entries.remove(index),
        (Err(_), None) => {}
    }
    false
}

struct Sought<'a> {
    direction: Direction,
    key: &'a [u8],
    is_included: bool,
}

impl Sought<'_> {
    /// The index on the sought side of the boundary before `index`.
    #[inline]
    fn across(&self, node: &Node, index: usize) -> Option<usize> {
        match self.direction {
            Direction::Next => Some(index).filter(|&index| index < node.entries.len()),
            Direction::Previous => index.checked_sub(1),
        }
    }

    /// The boundary on the sought side of an entry.
    #[inline]
    fn boundary(&self, index: usize) -> usize {
        index + usize::from(self.direction == Direction::Next)
    }

    /// The answer, if this entry has the key and the answer is in its leaf.
    #[inline]
    fn beside(&self, leaf: &Node, index: usize) -> Option<usize> {
        (index < leaf.entries.len() && leaf.entries.key(index) == self.key).then_some(())?;
        if self.is_included { Some(index) } else { self.across(leaf, self.boundary(index)) }
    }

    /// Sets the path from this node down, if the answer is under it.
    fn find(&self, node: &mut Node, path: &mut [usize], cache: &mut Cache) -> Result<bool, Fault> {
        let level = usize::from(node.level);
        let boundary = if level == 0 {
            match node.entries.search(self.key) {
                Ok(index) if self.is_included => {
                    path[0] = index;
                    return Ok(true);
                }
                Ok(index) => self.boundary(index),
                Err(index) => index,
            }
        } else {
            path[level] = node.index_for(self.key)?;
            if self.find(cache.child(node, path[level])?, path, cache)? {
                return Ok(true);
            }
            if level == 1 && !self.is_included && cache.loaded > PASSED_PAGES {
                cache.drop_child(node, path[level]);
            }
            self.boundary(path[level])
        };
        node.ensure_no_gap(boundary)?;
        let Some(index) = self.across(node, boundary) else { return Ok(false) };
        path[level] = index;
        // The next child has entries, and all lie beyond the key.
        if level == 0 || self.find(cache.child(node, index)?, path, cache)? { Ok(true) } else { Err(node.damage()) }
    }
}
