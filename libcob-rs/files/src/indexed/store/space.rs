//! Which pages may be written.
//!
//! No page of the state that the header names is written until another header has reached the disk.

use std::ops::Range;

use super::header::FIRST_PAGE;

/// A bit for each page, the lowest of a byte first.
#[derive(Clone, Default)]
pub struct PageMap(pub Vec<u8>);

impl PageMap {
    #[inline]
    pub fn contains(&self, page: u32) -> bool {
        self.0.get(page as usize / 8).is_some_and(|byte| byte >> (page % 8) & 1 != 0)
    }

    /// Makes room for this many pages.
    fn cover(&mut self, count: u32) {
        self.0.resize(self.0.len().max(count.div_ceil(8) as usize), 0);
    }

    pub fn insert(&mut self, pages: Range<u32>) {
        self.cover(pages.end);
        pages.for_each(|page| self.0[page as usize / 8] |= 1 << (page % 8));
    }

    fn remove(&mut self, pages: Range<u32>) {
        for page in pages {
            self.0.get_mut(page as usize / 8).into_iter().for_each(|byte| *byte &= !(1 << (page % 8)));
        }
    }

    /// The page after its last.
    fn end(&self) -> u32 {
        let last = self.0.iter().rposition(|&byte| byte != 0);
        last.map_or(0, |index| (index as u32 + 1) * 8 - self.0[index].leading_zeros())
    }
}

pub struct Space {
    /// The pages of the state that is being made.
    next: PageMap,
    /// The pages of the header's state, and of its log.
    kept: PageMap,
    /// The page after all of both.
    end: u32,
    /// Where the search for one free page goes on, and that for several in a row.
    searches: [u32; 2],
}

impl Space {
    pub fn new(mut used: PageMap) -> Self {
        used.insert(0..FIRST_PAGE);
        Self { end: used.end(), kept: used.clone(), next: used, searches: [0; 2] }
    }

    pub fn end(&self) -> u32 {
        self.end
    }

    /// After this, nothing allocates while the file has no more pages.
    pub fn cover(&mut self, page_count: u32) {
        self.next.cover(page_count);
        self.kept.cover(page_count);
    }

    pub fn keep(&mut self, pages: Range<u32>) {
        self.end = self.end.max(pages.end);
        self.kept.insert(pages);
    }

    pub fn release(&mut self, pages: Range<u32>) {
        self.next.remove(pages);
        self.searches = [0; 2];
    }

    /// The first of `count` free pages, which now belong to the next state. None if the file would be too large.
    pub fn take(&mut self, count: u32) -> Option<u32> {
        let search = &mut self.searches[usize::from(count > 1)];
        let mut first = *search;
        while *search < first.checked_add(count)? {
            *search += 1;
            if self.next.contains(*search - 1) || self.kept.contains(*search - 1) {
                first = *search;
            }
        }
        self.next.insert(first..first + count);
        self.end = self.end.max(first + count);
        Some(first)
    }

    /// The bytes of a map that has room for itself.
    pub fn map_length(&self) -> usize {
        let length = self.end.div_ceil(8) as usize;
        length + length / 1024 + 1
    }

    /// The first bytes of the next state's map.
    pub fn map(&mut self, length: usize) -> &[u8] {
        self.next.cover(length as u32 * 8);
        &self.next.0[..length]
    }

    pub fn next_page_count(&self) -> u32 {
        self.next.end()
    }

    /// The header now names the next state.
    pub fn advance(&mut self) {
        self.kept.0.clear();
        self.kept.0.extend_from_slice(&self.next.0);
        self.end = self.next.end();
        self.searches = [0; 2];
    }
}
