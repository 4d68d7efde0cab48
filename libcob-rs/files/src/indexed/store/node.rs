//! A node of the tree, and how one is read.
//!
//! The values of a branch are links to its children. Its keys are lower bounds: no key under a child is less than the
//! child's own, and all are less than that of the next.

use std::fs::File;
use std::sync::Arc;

use super::entries::{Entries, shared_length};
use super::extent::{Kind, Link, PAGE, PREAMBLE};
use super::fault::Fault;
use super::format1;

/// A node takes as many pages as this many of its entries need.
const FEWEST_ENTRIES: usize = 4;

#[derive(Default)]
pub struct Node {
    pub entries: Entries,
    /// For each entry of a branch, the child if that is in memory.
    pub children: Vec<Option<Box<Node>>>,
    /// Leaves are at level 0.
    pub level: u8,
    /// Where the disk has it as it is now. A node that has changed has none, and neither have those above it.
    pub link: Option<Link>,
    /// A damaged node has the entries that are whole, and cannot be changed.
    pub is_damaged: bool,
    /// The place after that of the latest new entry, where the next goes if keys come in order.
    next_in_order: usize,
}

/// Where nodes are read from.
pub struct Source {
    pub file: Arc<File>,
    /// Present if the file is of format 1.
    pub format1: Option<format1::Pages>,
}

impl Source {
    pub fn load(&self, link: Link, level: u8) -> Result<Box<Node>, Fault> {
        let (entries, is_whole) = match &self.format1 {
            _ if !link.exists() => return Ok(Box::default()),
            Some(pages) => match pages.entries(&self.file, link.page, level) {
                Some(entries) => (entries, true),
                None => return Ok(Box::new(Node::unreadable(link, level))),
            },
            None => {
                let kind = Kind::Node { level };
                let bytes = link.read(&self.file)?;
                let starts_well = bytes.starts_with(&link.preamble(kind));
                let entries = Entries::decode(bytes, link.stamp(kind));
                let is_whole = starts_well && entries.extent_length() == link.length as usize;
                (entries, is_whole)
            }
        };
        let mut children = Vec::new();
        children.resize_with(if level == 0 { 0 } else { entries.len() }, || None);
        let is_damaged = !is_whole || (level > 0 && children.is_empty());
        Ok(Box::new(Node { entries, children, level, link: Some(link), is_damaged, next_in_order: 0 }))
    }
}

impl Node {
    pub fn unreadable(link: Link, level: u8) -> Self {
        Self { level, link: Some(link), is_damaged: true, ..Self::default() }
    }

    /// A new root over the former one.
    pub fn above(lower: Box<Node>, upper: Box<Node>) -> Self {
        let mut root = Self { level: lower.level + 1, ..Self::default() };
        root.entries.insert(0, lower.entries.key(0), &[0; Link::SIZE]);
        root.children.push(Some(lower));
        root.adopt(0, upper);
        root
    }

    #[inline]
    pub fn pages(&self) -> usize {
        self.entries.extent_length().div_ceil(PAGE)
    }

    pub fn damage(&self) -> Fault {
        Fault::Damaged { page: self.link.unwrap_or_default().page }
    }

    #[inline]
    pub fn ensure_whole(&self) -> Result<(), Fault> {
        if self.is_damaged { Err(self.damage()) } else { Ok(()) }
    }

    /// Makes sure that no entry was lost just before this index.
    #[inline]
    pub fn ensure_no_gap(&self, index: usize) -> Result<(), Fault> {
        let has_gap = self.is_damaged && (self.entries.len() == 0 || self.entries.has_gap_before(index));
        if has_gap { Err(self.damage()) } else { Ok(()) }
    }

    /// The child of a branch under which a key belongs.
    #[inline]
    pub fn index_for(&self, key: &[u8]) -> Result<usize, Fault> {
        let next = self.entries.search(key).map_or_else(|index| index, |index| index + 1);
        self.ensure_no_gap(next)?;
        Ok(next.saturating_sub(1))
    }

    pub fn link_to(&self, index: usize) -> Result<Link, Fault> {
        self.entries.get(index).1.try_into().map(Link::decode).map_err(|_| self.damage())
    }

    /// Adds an entry. Tells whether it goes on from the last that was added.
    pub fn insert(&mut self, index: usize, key: &[u8], value: &[u8]) -> bool {
        self.entries.insert(index, key, value);
        std::mem::replace(&mut self.next_in_order, index + 1) == index
    }

    /// Takes the node that was split off a child. Tells what [`Self::insert`] does.
    pub fn adopt(&mut self, index: usize, upper: Box<Node>) -> bool {
        let mut bound = upper.entries.key(0);
        if let Some(lower) = self.children[index].as_ref().filter(|lower| lower.level == 0) {
            let length = shared_length(lower.entries.key(lower.entries.len() - 1), bound) + 1;
            bound = bound.get(..length).unwrap_or(bound);
        }
        let is_in_order = self.insert(index + 1, bound, &[0; Link::SIZE]);
        self.children.insert(index + 1, Some(upper));
        is_in_order
    }

    /// Gives up its upper entries if it is overfull. Where keys come in order it keeps all that it can, since it will
    /// get no more.
    #[inline]
    pub fn split(&mut self, is_in_order: bool) -> Option<Box<Node>> {
        let length = self.entries.extent_length();
        let count = self.entries.len();
        if length <= PAGE || length <= (PREAMBLE + length.div_ceil(count) * FEWEST_ENTRIES).next_multiple_of(PAGE) {
            return None;
        }
        let index = if is_in_order { self.next_in_order.min(count - 1) } else { count / 2 };
        Some(Box::new(Node {
            entries: self.entries.split_off(index),
            children: self.children.split_off(index.min(self.children.len())),
            level: self.level,
            next_in_order: self.next_in_order.saturating_sub(index),
            ..Node::default()
        }))
    }
}
