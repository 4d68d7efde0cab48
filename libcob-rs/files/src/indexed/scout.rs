//! Going ahead of LMDB through a transaction's tree, to find an entry sooner or to have its page fetched.
//!
//! Only an entry that has the very key, reached from the root since the last change, counts as an answer. Anything else
//! is asked of LMDB, so all other work here can affect nothing but speed.

use std::collections::VecDeque;

use heed::{RoTxn, WithoutTls};

use super::environment::Environment;
use super::order;
use super::tree::{Node, PAGE, Page, Search, Tree};
use crate::organization::Direction;

/// Finding the root costs a search, so it is done once in this many.
const SEARCHES_PER_SURVEY: u32 = 64;
/// The leaves of a tree that no longer stays in a processor's cache.
const MANY_LEAVES: usize = (16 << 20) / PAGE;
/// The most records that are looked up together.
const TOGETHER: usize = 16;

#[derive(Default)]
pub(super) struct Scout {
    survey: Option<Survey>,
    /// Whether nothing has changed since the root was found.
    is_current: bool,
    is_large: bool,
    searches: u32,
    last_fetched: Page,
    /// The records that the next entries of an alternate index lead to, and room for their keys.
    ahead: VecDeque<Node>,
    keys: Vec<u8>,
}

/// Where the tree was when it was last looked for.
struct Survey {
    map: *const [u8],
    root: Page,
    depth: u32,
}

// SAFETY: it goes to another thread only together with its transaction.
unsafe impl Send for Survey {}

/// How far to look ahead in an alternate index.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub direction: Direction,
    pub at_least: usize,
    /// Also to the first entry that differs in this many bytes of its key.
    pub past_equals: usize,
}

impl Scout {
    /// Called before each search.
    ///
    /// # Safety
    /// [`Self::forget`] is called before the transaction ends, and [`Self::note_change`] before it changes anything.
    /// No value is on loan then.
    #[inline]
    pub unsafe fn prepare(&mut self, environment: &Environment, transaction: &RoTxn<WithoutTls>) {
        self.searches = self.searches.wrapping_add(1);
        if !self.is_current && self.searches.is_multiple_of(SEARCHES_PER_SURVEY) {
            self.take_survey(environment, transaction);
        }
    }

    #[cold]
    fn take_survey(&mut self, environment: &Environment, transaction: &RoTxn<WithoutTls>) -> Option<()> {
        let shape = environment.database.stat(transaction).ok().filter(|shape| shape.page_size as usize == PAGE)?;
        let root = order::first_compared(|key| _ = environment.database.get(transaction, key))? / PAGE * PAGE;
        let length = if environment.is_writable { environment.mapped() } else { environment.used() } as usize;
        let root = std::ptr::with_exposed_provenance::<u8>(root);
        // SAFETY: every page of a transaction is in the mapping, a writer's too, and begins with its number.
        let offset = unsafe { root.cast::<usize>().read() }.checked_mul(PAGE).filter(|&offset| offset < length)?;
        let map = std::ptr::slice_from_raw_parts(root.wrapping_sub(offset), length);
        self.survey = Some(Survey { map, root: Page(offset), depth: shape.depth });
        (self.is_current, self.is_large) = (true, shape.leaf_pages >= MANY_LEAVES);
        self.ahead.clear();
        Some(())
    }

    fn tree<'m>(&self) -> Option<Tree<'m>> {
        // SAFETY: the promise made to `prepare`. The mapping lasts as long as the transaction, and nobody else writes.
        self.survey.as_ref().map(|survey| Tree { map: unsafe { &*survey.map }, root: survey.root, depth: survey.depth })
    }

    #[inline]
    pub fn note_change(&mut self) {
        self.is_current = false;
    }

    pub fn forget(&mut self) {
        (self.survey, self.is_current, self.searches) = (None, false, 0);
        self.ahead.clear();
    }

    /// Has the leaf of a key fetched, if that is likely to pay.
    #[inline]
    pub fn approach(&mut self, key: &[u8]) {
        if self.is_large {
            self.reach_leaf(key);
        }
    }

    fn reach_leaf<'k>(&mut self, key: &'k [u8]) -> Option<[Search<'k>; 1]> {
        let tree = self.tree()?;
        let mut search = [tree.search(key)];
        tree.descend(&mut search)?;
        if self.is_large && std::mem::replace(&mut self.last_fetched, search[0].page) != search[0].page {
            tree.fetch_page(search[0].page);
        }
        Some(search)
    }

    /// The value of a key. `None` leaves the question open.
    pub fn find<'m>(&mut self, key: &[u8]) -> Option<&'m [u8]> {
        let tree = self.tree()?;
        let value_in = |node| tree.entry(node).filter(|entry| entry.0 == key).map(|entry| entry.1);
        let foreseen = self.ahead.pop_front();
        if !self.is_current {
            if foreseen.is_none() {
                self.approach(key);
            }
            return None;
        }
        if let Some(value) = foreseen.and_then(value_in) {
            return Some(value);
        }
        self.ahead.clear();
        let mut search = self.reach_leaf(key)?;
        tree.narrow(&mut search)?;
        value_in(tree.node(search[0].page, search[0].first)?)
    }

    pub fn stop_looking_ahead(&mut self) {
        self.ahead.clear();
    }

    /// Looks up the records of an alternate index's entries from `entry` on, unless some are still waiting.
    pub fn look_ahead(&mut self, entry: &[u8], reach: Reach) -> Option<()> {
        let tree = self.tree().filter(|_| self.ahead.is_empty() && (self.is_current || self.is_large))?;
        let mut here = [tree.search(entry)];
        tree.descend(&mut here).and_then(|()| tree.narrow(&mut here))?;
        let [Search { page, first, .. }] = here;
        let (step, left) = match reach.direction {
            Direction::Next => (1, tree.count(page)?.checked_sub(first)?),
            Direction::Previous => (-1, first + 1),
        };
        self.keys.clear();
        let mut count = 0;
        while count < left.min(TOGETHER)
            && let Some((key, prime)) = tree.entry(tree.node(page, first.checked_add_signed(step * count as isize)?)?)
            && key.first() == entry.first()
        {
            self.keys.push(0);
            self.keys.extend_from_slice(prime);
            count += 1;
            if count >= reach.at_least && !key.starts_with(entry.get(..reach.past_equals)?) {
                break;
            }
        }
        let mut searches = [Search::default(); TOGETHER];
        let (searches, keys) = (&mut searches[..count], self.keys.chunks(self.keys.len().checked_div(count)?));
        searches.iter_mut().zip(keys).for_each(|(search, key)| *search = tree.search(key));
        tree.descend(searches).and_then(|()| tree.narrow(searches))?;
        for search in searches {
            let node = tree.node(search.page, search.first)?;
            tree.fetch_value(node);
            self.ahead.push_back(node);
        }
        Some(())
    }
}
