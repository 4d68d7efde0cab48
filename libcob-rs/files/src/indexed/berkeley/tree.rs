//! Reading a Berkeley DB B-tree from its pages.

use std::fs::File;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use super::BTREE_MAGIC;

type Result<T> = std::result::Result<T, String>;
/// Takes a key and its value.
pub type Visitor<'a> = &'a mut dyn FnMut(&[u8], &[u8]) -> Result<()>;

const PAGE_HEADER: usize = 26;
/// The kinds of page. The duplicates of one key may have a tree of their own, whose leaves hold only values.
const BRANCH: u8 = 3;
const DUPLICATE_BRANCH: u8 = 4;
const LEAF: u8 = 5;
const DUPLICATE_LEAVES: [u8; 2] = [6, 12];
const OVERFLOW_PAGE: u8 = 7;
/// The kinds of item.
const INLINE: u8 = 1;
const DUPLICATES: u8 = 2;
const OVERFLOW: u8 = 3;
const DELETED: u8 = 0x80;
/// The flags of a database.
const HAS_DUPLICATES: usize = 0x01;
const HAS_SUBDATABASES: usize = 0x20;

pub struct Tree {
    path: PathBuf,
    file: File,
    is_big_endian: bool,
    page_size: usize,
    page_count: usize,
    root: usize,
    pub has_duplicates: bool,
}

impl Tree {
    pub fn open(path: &Path) -> Result<Tree> {
        let fault = |what: &dyn std::fmt::Display| format!("{}: {what}", path.display());
        let file = File::open(path).map_err(|error| fault(&error))?;
        let mut meta = [0; 92];
        if !super::recognize(&file) || file.read_exact_at(&mut meta, 0).is_err() {
            return Err(fault(&"not a Berkeley DB B-tree"));
        }
        let length = file.metadata().map_err(|error| fault(&error))?.len() as usize;
        let is_big_endian = meta[12..16] == BTREE_MAGIC.to_be_bytes();
        let mut tree = Tree {
            path: path.into(),
            file,
            is_big_endian,
            page_size: 0,
            page_count: 0,
            root: 0,
            has_duplicates: false,
        };
        let flags = tree.number(&meta, 48, 4)?;
        (tree.page_size, tree.root) = (tree.number(&meta, 20, 4)?, tree.number(&meta, 88, 4)?);
        if meta[24] != 0 || meta[26] != 0 || flags & HAS_SUBDATABASES != 0 {
            return Err(fault(&"has encryption, checksums, partitions or subdatabases, which GnuCOBOL's files do not"));
        }
        if !(512..=65536).contains(&tree.page_size) {
            return Err(tree.damaged());
        }
        (tree.page_count, tree.has_duplicates) = (length / tree.page_size, flags & HAS_DUPLICATES != 0);
        Ok(tree)
    }

    /// Visits each entry in order.
    pub fn walk(&self, visit: Visitor) -> Result<()> {
        let mut pending = vec![self.root];
        let mut seen = vec![false; self.page_count];
        self.descend(&mut pending, None, &mut seen, visit)
    }

    /// `key` is the one whose duplicates the pages hold.
    fn descend(&self, pending: &mut Vec<usize>, key: Option<&[u8]>, seen: &mut [bool], visit: Visitor) -> Result<()> {
        while let Some(number) = pending.pop() {
            let page = self.page(number)?;
            if std::mem::replace(&mut seen[number], true) {
                return Err(self.damaged());
            }
            let item = |index| {
                page.get(self.number(&page, PAGE_HEADER + 2 * index, 2)?..)
                    .filter(|item| item.len() > 2)
                    .ok_or_else(|| self.damaged())
            };
            let items = (0..self.number(&page, 20, 2)?).map(item).collect::<Result<Vec<_>>>()?;
            match (page[25], key) {
                (kind @ (BRANCH | DUPLICATE_BRANCH), _) => {
                    for item in items.iter().rev() {
                        pending.push(self.number(item, if kind == BRANCH { 4 } else { 0 }, 4)?);
                    }
                }
                (LEAF, None) => {
                    for [key, value] in items.as_chunks().0.iter().filter(|[_, value]| value[2] & DELETED == 0) {
                        let key = self.contents(key)?;
                        match value[2] {
                            DUPLICATES => {
                                self.descend(&mut vec![self.number(value, 4, 4)?], Some(&key), seen, visit)?
                            }
                            _ => visit(&key, &self.contents(value)?)?,
                        }
                    }
                }
                (kind, Some(key)) if DUPLICATE_LEAVES.contains(&kind) => {
                    items
                        .iter()
                        .filter(|value| value[2] & DELETED == 0)
                        .try_for_each(|value| visit(key, &self.contents(value)?))?;
                }
                _ => return Err(self.damaged()),
            }
        }
        Ok(())
    }

    fn contents(&self, item: &[u8]) -> Result<Vec<u8>> {
        match item[2] & !DELETED {
            INLINE => Ok(item[3..].get(..self.number(item, 0, 2)?).ok_or_else(|| self.damaged())?.to_vec()),
            OVERFLOW => {
                let (mut next, length, mut bytes) = (self.number(item, 4, 4)?, self.number(item, 8, 4)?, Vec::new());
                while bytes.len() < length.min(self.page_count * self.page_size) {
                    let page = self.page(next)?;
                    let part = page[PAGE_HEADER..].get(..self.number(&page, 22, 2)?);
                    bytes.extend(
                        part.filter(|part| page[25] == OVERFLOW_PAGE && !part.is_empty())
                            .ok_or_else(|| self.damaged())?,
                    );
                    next = self.number(&page, 16, 4)?;
                }
                if bytes.len() == length { Ok(bytes) } else { Err(self.damaged()) }
            }
            _ => Err(self.damaged()),
        }
    }

    fn page(&self, number: usize) -> Result<Vec<u8>> {
        let mut page = vec![0; self.page_size];
        let is_read =
            number < self.page_count && self.file.read_exact_at(&mut page, (number * self.page_size) as u64).is_ok();
        if is_read && self.number(&page, 8, 4)? == number { Ok(page) } else { Err(self.damaged()) }
    }

    fn number(&self, bytes: &[u8], offset: usize, length: usize) -> Result<usize> {
        let bytes = bytes.get(offset..offset + length).ok_or_else(|| self.damaged())?.iter();
        let append = |number, &byte| number << 8 | usize::from(byte);
        Ok(if self.is_big_endian { bytes.fold(0, append) } else { bytes.rev().fold(0, append) })
    }

    fn damaged(&self) -> String {
        format!("{} is damaged or truncated", self.path.display())
    }
}
