//! LMDB's pages, read without LMDB, which trusts them and would fault on one that is damaged.

use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;

const MAGIC: u64 = 0xBEEF_C0DE;
const PAGE_SIZES: std::ops::RangeInclusive<u64> = 512..=64 * 1024;
pub(super) const PAGE_HEADER: usize = 16;
pub(super) const NODE_HEADER: usize = 8;
const DEEPEST: u64 = 31;
const NO_ROOT: u64 = u64::MAX;
/// The kinds of page, and the bits that tell them apart.
const BRANCH: u64 = 1;
pub(super) const LEAF: u64 = 2;
pub(super) const KIND: u64 = 0x6F;
/// The flag of a node whose value is on pages of its own.
const BIG_VALUE: u64 = 1;

/// What the start of a file says it is.
#[derive(PartialEq, Eq)]
pub(super) enum Contents {
    /// Nothing was ever stored: its creation was interrupted.
    Blank,
    Database(Header),
    Truncated,
    Foreign,
}

#[derive(PartialEq, Eq)]
pub(super) struct Header {
    transaction: u64,
    last_page: u64,
    page_size: u64,
    depth: u64,
    root: u64,
}

fn number(bytes: &[u8], at: usize, size: usize) -> Option<u64> {
    Some(bytes.get(at..at + size)?.iter().rfold(0, |sum, &byte| sum << 8 | u64::from(byte)))
}

fn header_at(file: &File, offset: u64) -> Option<Header> {
    let mut bytes = [0; 152];
    file.read_exact_at(&mut bytes, offset).ok()?;
    let field = |at, size| number(&bytes, at, size);
    let (page_size, has_options) = (field(40, 4)?, field(92, 2)? != 0);
    if field(16, 4)? != MAGIC || !page_size.is_power_of_two() || !PAGE_SIZES.contains(&page_size) || has_options {
        return None;
    }
    Some(Header {
        transaction: field(144, 8)?,
        last_page: field(136, 8)?,
        page_size,
        depth: field(94, 2)?,
        root: field(128, 8)?,
    })
}

/// Reads the two header pages. A file must pass before it is mapped, since a page past its end would fault.
pub(super) fn examine(file: &File) -> io::Result<Contents> {
    let length = file.metadata()?.len();
    let Some(first) = header_at(file, 0) else {
        return Ok(if length == 0 { Contents::Blank } else { Contents::Foreign });
    };
    let second = header_at(file, first.page_size).filter(|second| second.page_size == first.page_size);
    // The header that LMDB reads is the one that the parity of the latest transaction selects.
    let latest = second.map(|second| if second.transaction > first.transaction { (second, 1) } else { (first, 0) });
    Ok(match latest {
        Some((Header { transaction: 0, .. }, _)) => Contents::Blank,
        Some((header, page)) if header.transaction % 2 != page => Contents::Foreign,
        Some((header, _)) if header.last_page < length / header.page_size => Contents::Database(header),
        _ => Contents::Truncated,
    })
}

/// The first page of the tree that is not sound.
pub(super) fn first_damaged(file: &File, header: &Header) -> Option<u64> {
    if header.root == NO_ROOT {
        return None;
    }
    let mut walk = Walk { file, header, page: header.root, floor: Vec::new(), may_equal_floor: false };
    let is_sound = (1..=DEEPEST).contains(&header.depth) && walk.descend(header.root, header.depth).is_some();
    (!is_sound).then_some(walk.page)
}

struct Walk<'a> {
    file: &'a File,
    header: &'a Header,
    /// The page that is being looked at.
    page: u64,
    /// The latest key. As the keys must rise, no page can be reached twice.
    floor: Vec<u8>,
    may_equal_floor: bool,
}

impl Walk<'_> {
    fn descend(&mut self, page: u64, depth: u64) -> Option<()> {
        self.page = page;
        let mut bytes = vec![0; self.header.page_size as usize];
        self.holds(page, 1)?;
        self.file.read_exact_at(&mut bytes, page * self.header.page_size).ok()?;
        let (kind, fewest) = if depth > 1 { (BRANCH, 2) } else { (LEAF, 1) };
        let count = (number(&bytes, 12, 2)? as usize).checked_sub(PAGE_HEADER)? / 2;
        (number(&bytes, 0, 8)? == page && number(&bytes, 10, 2)? & KIND == kind && count >= fewest).then_some(())?;
        for index in 0..count {
            self.page = page;
            let node = bytes.get(number(&bytes, PAGE_HEADER + 2 * index, 2)? as usize..)?;
            let (key, rest) = node.get(NODE_HEADER..)?.split_at_checked(number(node, 6, 2)? as usize)?;
            if kind == LEAF || index > 0 {
                self.rise_to(key, kind == BRANCH)?;
            }
            let length = number(node, 0, 4)?;
            match (kind, number(node, 4, 2)?) {
                (BRANCH, _) => self.descend(number(node, 0, 6)?, depth - 1)?,
                (_, 0) => _ = rest.get(..length as usize)?,
                (_, BIG_VALUE) => {
                    self.holds(number(rest, 0, 8)?, (length + PAGE_HEADER as u64).div_ceil(self.header.page_size))?;
                }
                _ => return None,
            }
        }
        Some(())
    }

    fn holds(&self, first: u64, count: u64) -> Option<()> {
        (first >= 2 && first.checked_add(count - 1)? <= self.header.last_page).then_some(())
    }

    /// A branch's key may be the first of the leaf that follows.
    fn rise_to(&mut self, key: &[u8], is_branch: bool) -> Option<()> {
        (key > &self.floor[..] || (self.may_equal_floor && key == self.floor)).then_some(())?;
        key.clone_into(&mut self.floor);
        self.may_equal_floor = is_branch;
        Some(())
    }
}
