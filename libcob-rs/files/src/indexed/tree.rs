//! Searching LMDB's tree where it lies in the mapping, for several keys at once.
//!
//! LMDB's own search waits for memory at each step, one after the other. Any bytes may be given here: where they are
//! not a tree, a search ends without an answer.

use std::hint::select_unpredictable;

use super::pages::{KIND, LEAF, NODE_HEADER, PAGE_HEADER};
use super::store::Entry;
use crate::cache::prefetch;

/// A file with pages of another size is left to LMDB.
pub(super) const PAGE: usize = 4096;
const HEAD: usize = size_of::<u128>();

#[derive(Clone, Copy)]
pub(super) struct Tree<'m> {
    pub map: &'m [u8],
    pub root: Page,
    pub depth: u32,
}

/// The offset of a page in the mapping.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Page(pub usize);

/// The offset of a node in the mapping: in a branch a key and a page, in a leaf a key and a value.
#[derive(Clone, Copy, Default)]
pub(super) struct Node(usize);

/// One search. It heads for the last node whose key is at most its own.
#[derive(Clone, Copy, Default)]
pub(super) struct Search<'k> {
    key: &'k [u8],
    /// The first bytes of the key, padded with zeros.
    head: u128,
    pub page: Page,
    /// The nodes of the page that are still in question.
    pub first: usize,
    count: usize,
    /// The one in their middle.
    probe: Node,
}

impl<'m> Tree<'m> {
    pub fn search<'k>(&self, key: &'k [u8]) -> Search<'k> {
        let (mut head, length) = ([0; HEAD], key.len().min(HEAD));
        head[..length].copy_from_slice(&key[..length]);
        Search { key, head: u128::from_be_bytes(head), page: self.root, ..Search::default() }
    }

    /// Takes each search to its leaf, without reading that.
    #[inline]
    pub fn descend(&self, searches: &mut [Search]) -> Option<()> {
        for _ in 1..self.depth {
            self.narrow(searches)?;
            for search in &mut *searches {
                let Node(node) = self.node(search.page, search.first)?;
                let number = u64::from_le_bytes(*self.map.get(node..)?.first_chunk()?) & 0xFFFF_FFFF_FFFF;
                search.page = Page(number as usize * PAGE);
                self.map.get(search.page.0..)?.chunks(64).take(2).for_each(prefetch);
            }
        }
        Some(())
    }

    /// Takes each search to its node in the page that it has reached. They take turns, so that their waits overlap.
    #[inline]
    pub fn narrow(&self, searches: &mut [Search]) -> Option<()> {
        let mut most = 0;
        for search in &mut *searches {
            (search.first, search.count) = (0, self.count(search.page)?);
            most = most.max(search.count);
            self.aim(search)?;
        }
        while most > 1 {
            for search in &mut *searches {
                let is_passed = self.is_at_most(search.probe, search)?;
                search.first = select_unpredictable(is_passed, search.first + search.count / 2, search.first);
                search.count = search.count.div_ceil(2);
                self.aim(search)?;
            }
            most = most.div_ceil(2);
        }
        Some(())
    }

    /// Chooses the next node to compare with, and starts to fetch its key.
    #[inline]
    fn aim(&self, search: &mut Search) -> Option<()> {
        search.probe = self.node(search.page, search.first + search.count / 2)?;
        prefetch(self.map.get(search.probe.0 + NODE_HEADER..)?);
        Some(())
    }

    #[inline]
    fn is_at_most(&self, Node(node): Node, search: &Search) -> Option<bool> {
        /// By the length of a key, the bits of a head that it fills.
        static FILLED: [u128; HEAD + 1] = {
            let (mut all, mut length) = ([0; HEAD + 1], 1);
            while length <= HEAD {
                all[length] = u128::MAX << (8 * (HEAD - length));
                length += 1;
            }
            all
        };
        let bytes: &[u8; NODE_HEADER + HEAD] = self.map.get(node..)?.first_chunk()?;
        let length = usize::from(u16::from_le_bytes([bytes[6], bytes[7]]));
        let head = u128::from_be_bytes(*bytes.last_chunk()?) & FILLED[length.min(HEAD)];
        if head != search.head || length <= HEAD.min(search.key.len()) {
            return Some(head <= search.head);
        }
        Some(self.map.get(node + NODE_HEADER..)?.get(..length)? <= search.key)
    }

    /// Starts to fetch all of a page, which takes about as long as two steps of a search in it would.
    pub fn fetch_page(&self, Page(page): Page) {
        self.map.get(page..page + PAGE).inspect(|bytes| bytes.chunks(64).for_each(prefetch));
    }

    /// Starts to fetch what follows the key of a node.
    pub fn fetch_value(&self, Node(node): Node) {
        self.map[node..].chunks(64).skip(1).take(2).for_each(prefetch);
    }

    #[inline]
    pub fn count(&self, Page(page): Page) -> Option<usize> {
        Some((self.word(page + 12)? % PAGE).checked_sub(PAGE_HEADER)? / 2)
    }

    #[inline]
    pub fn node(&self, Page(page): Page, index: usize) -> Option<Node> {
        Some(Node(page + self.word(page + PAGE_HEADER + 2 * index)? % PAGE)).filter(|node| node.0 < self.map.len())
    }

    /// The entry of a node in a leaf, unless its value is on pages of its own.
    #[inline]
    pub fn entry(&self, Node(node): Node) -> Option<Entry<'m>> {
        let is_plain = self.word(node / PAGE * PAGE + 10)? as u64 & KIND == LEAF && self.word(node + 4)? == 0;
        let (key, rest) = self.map.get(node + NODE_HEADER..)?.split_at_checked(self.word(node + 6)?)?;
        Some((key, rest.get(..self.word(node)?)?)).filter(|_| is_plain)
    }

    #[inline]
    fn word(&self, at: usize) -> Option<usize> {
        Some(u16::from_le_bytes(*self.map.get(at..)?.first_chunk()?).into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_in_any_bytes_ends_inside_them() {
        let (mut random, mut answers) = (fastrand::Rng::with_seed(1959), 0);
        for _ in 0..3000 {
            // Mostly zeros and small numbers, which lead further than others.
            let byte = |_| [0, 0, 0, 0, 0, 2, 2, random.u8(..)][random.usize(..8)];
            let map: Vec<u8> = (0..3 * PAGE - 5).map(byte).collect();
            let tree = Tree { map: &map, root: Page(PAGE * random.usize(..4)), depth: random.u32(..3) };
            let mut searches = [tree.search(b""), tree.search(&[0; 20]), tree.search(b"\x02key")];
            if tree.descend(&mut searches).and_then(|()| tree.narrow(&mut searches)).is_none() {
                continue;
            }
            for node in searches.iter().filter_map(|search| tree.node(search.page, search.first)) {
                tree.fetch_value(node);
                if let Some((key, value)) = tree.entry(node) {
                    assert!(node.0 + NODE_HEADER + key.len() + value.len() <= map.len());
                    answers += 1;
                }
            }
        }
        assert!(answers > 0);
    }
}
