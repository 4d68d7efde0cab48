//! Reading a file of format 1, which is an LMDB 0.9 database with the same keys and values.
//!
//! LMDB itself trusts its pages, and would fault on one that is damaged. They have no checksums, so only damage to their
//! structure is noticed.

use std::fs::File;
use std::os::unix::fs::FileExt;

use super::entries::Entries;
use super::extent::{self, Link};
use super::fault::Fault;
use super::header::{DEEPEST, Header};

/// The key under which format 1 has its description. It sorts after every index.
pub const DESCRIPTION_KEY: &[u8] = b"\xffferrocob";

const MAGIC: u64 = 0xBEEF_C0DE;
const PAGE_SIZES: std::ops::RangeInclusive<u64> = 512..=64 * 1024;
const META: usize = 152;
const PAGE_HEADER: usize = 16;
const NODE_HEADER: usize = 8;
const NO_ROOT: u64 = u64::MAX;
/// The kinds of page, and the bits that tell them apart.
const BRANCH: u64 = 1;
const LEAF: u64 = 2;
const KIND: u64 = 0x6F;
/// The flag of a node whose value is on pages of its own.
const BIG_VALUE: u64 = 1;

/// The pages of one state of the database.
#[derive(Clone, Copy)]
pub struct Pages {
    size: u64,
    last: u64,
    transaction: u64,
    depth: u64,
    root: u64,
}

fn number(bytes: &[u8], at: usize, size: usize) -> Option<u64> {
    bytes.get(at..at + size).map(extent::number)
}

pub fn is_meta_page(bytes: &[u8]) -> bool {
    number(bytes, 16, 4) == Some(MAGIC)
}

impl Pages {
    fn of_meta_page(file: &File, offset: u64) -> Option<Self> {
        let mut bytes = [0; META];
        file.read_exact_at(&mut bytes, offset).ok()?;
        let field = |at, size| number(&bytes, at, size);
        let size = field(40, 4).filter(|size| size.is_power_of_two() && PAGE_SIZES.contains(size))?;
        let has_options = field(92, 2)? != 0;
        (is_meta_page(&bytes) && !has_options).then_some(())?;
        Some(Self {
            size,
            depth: field(94, 2)?,
            root: field(128, 8)?,
            last: field(136, 8)?,
            transaction: field(144, 8)?,
        })
    }

    /// The latest state. None if nothing was ever stored.
    pub fn latest(file: &File) -> Result<Option<Self>, Fault> {
        let first = Self::of_meta_page(file, 0).ok_or(Fault::NotIndexed)?;
        let second = Self::of_meta_page(file, first.size).filter(|second| second.size == first.size);
        let is_short = file.metadata()?.len() < 2 * first.size;
        let second = second.ok_or(if is_short { Fault::Truncated } else { Fault::Damaged { page: 1 } })?;
        let (pages, page) = if second.transaction > first.transaction { (second, 1) } else { (first, 0) };
        let is_sound = pages.transaction % 2 == u64::from(page)
            && pages.last < u64::from(u32::MAX) / 16
            && (1..=DEEPEST.into()).contains(&pages.depth)
            && pages.root <= pages.last;
        match pages {
            Self { transaction: 0, .. } => Ok(None),
            Self { root: NO_ROOT, .. } => Err(Fault::NotIndexed),
            _ if is_sound => Ok(Some(pages)),
            _ => Err(Fault::Damaged { page }),
        }
    }

    /// What a header would say of this state.
    pub fn header(&self) -> Header {
        Header {
            page_count: ((self.last + 1) * self.size).div_ceil(extent::PAGE as u64) as u32,
            root: self.link(self.root).unwrap_or_default(),
            root_level: self.depth as u8 - 1,
            ..Header::default()
        }
    }

    fn link(&self, page: u64) -> Option<Link> {
        Some(Link { page: page.try_into().ok()?, length: self.size as u32, sequence: 0 })
    }

    /// None if the page is not sound.
    pub fn entries(&self, file: &File, page: u32, level: u8) -> Option<Entries> {
        let bytes = self.read(file, page.into(), self.size)?;
        let kind = if level == 0 { LEAF } else { BRANCH };
        (number(&bytes, 0, 8)? == page.into() && number(&bytes, 10, 2)? & KIND == kind).then_some(())?;
        let mut entries = Entries::default();
        for index in 0..(number(&bytes, 12, 2)? as usize).checked_sub(PAGE_HEADER)? / 2 {
            let node = bytes.get(number(&bytes, PAGE_HEADER + 2 * index, 2)? as usize..)?;
            let (key, rest) = node.get(NODE_HEADER..)?.split_at_checked(number(node, 6, 2)? as usize)?;
            let key = if kind == BRANCH && index == 0 { &[] } else { key };
            let rises = if index == 0 { kind == BRANCH || !key.is_empty() } else { key > entries.key(index - 1) };
            (rises && entries.extent_length() as u64 <= (self.last * self.size).min(i32::MAX as u64)).then_some(())?;
            let length = number(node, 0, 4)?;
            match (kind, number(node, 4, 2)?) {
                (BRANCH, _) => entries.insert(index, key, &self.link(number(node, 0, 6)?)?.encode()),
                (_, 0) => entries.insert(index, key, rest.get(..length as usize)?),
                (_, BIG_VALUE) => {
                    let pages = self.read(file, number(rest, 0, 8)?, length + PAGE_HEADER as u64)?;
                    entries.insert(index, key, &pages[PAGE_HEADER..]);
                }
                _ => return None,
            }
        }
        Some(entries).filter(|entries| entries.len() > 0)
    }

    fn read(&self, file: &File, first: u64, length: u64) -> Option<Vec<u8>> {
        (first >= 2 && first.checked_add(length.div_ceil(self.size) - 1)? <= self.last).then_some(())?;
        let mut bytes = vec![0; length as usize];
        file.read_exact_at(&mut bytes, first * self.size).ok().and(Some(bytes))
    }
}
