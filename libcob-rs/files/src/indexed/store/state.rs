//! What a file holds, as one process sees it: the header's tree with the log's changes.

use std::fs::File;
use std::sync::Arc;

use super::extent::{Kind, offset_of};
use super::fault::Fault;
use super::format1::{self, DESCRIPTION_KEY};
use super::header::{Copies, FIRST_PAGE, Header};
use super::log::Log;
use super::node::Source;
use super::tree::Tree;

pub struct State {
    pub copies: Copies,
    pub header: Header,
    pub description: Vec<u8>,
    pub tree: Tree,
    pub log: Log,
}

/// The latest header, and the source of its nodes. None if the file's creation was interrupted before it had one.
pub fn latest_header(file: &Arc<File>, copies: &Copies) -> Result<Option<(Header, Source)>, Fault> {
    let source = |format1| Source { file: Arc::clone(file), format1 };
    match copies.latest() {
        Ok(header) => Ok(Some((header, source(None)))),
        Err(Fault::NotIndexed) if *copies == Copies::ZERO && is_all_zero(file)? => Ok(None),
        Err(Fault::NotIndexed) => Ok(format1::Pages::latest(file)?.map(|pages| (pages.header(), source(Some(pages))))),
        Err(fault) => Err(fault),
    }
}

/// Whether it has nothing but room for the headers.
fn is_all_zero(file: &File) -> Result<bool, Fault> {
    let length = file.metadata()?.len();
    let start = super::extent::Link { length: length.min(offset_of(FIRST_PAGE)) as u32, ..Default::default() };
    Ok(length <= offset_of(FIRST_PAGE) && start.read(file)?.iter().all(|&byte| byte == 0))
}

impl State {
    /// None if the file's creation was interrupted, so that it never held a record.
    pub fn read(file: &Arc<File>) -> Result<Option<Self>, Fault> {
        let copies = Copies::read(file)?;
        let Some((header, source)) = latest_header(file, &copies)? else { return Ok(None) };
        let read_description = |copy: usize| header.descriptions[copy].read_blob(file, Kind::Description);
        let description = match source.format1 {
            Some(_) => None,
            None if header.root.exists() => {
                Some(read_description(0).or_else(|fault| read_description(1).or(Err(fault))))
            }
            None => match read_description(0) {
                Err(Fault::Damaged { .. }) => return Ok(None),
                read => Some(read),
            },
        };
        if file.metadata()?.len() < offset_of(header.page_count) && header.root.exists() {
            return Err(Fault::Truncated);
        }
        let mut tree = Tree::open(source, header.root, header.root_level)?;
        let description = match description {
            Some(read) => read?,
            None => tree.get(DESCRIPTION_KEY)?.ok_or(Fault::NotIndexed)?.to_vec(),
        };
        let mut state = Self::new(copies, header, description, tree);
        state.read_log()?;
        Ok(Some(state))
    }

    pub fn new(copies: Copies, header: Header, description: Vec<u8>, tree: Tree) -> Self {
        let mut log = Log::new();
        log.restart(&header);
        Self { copies, header, description, tree, log }
    }

    pub fn is_format1(&self) -> bool {
        self.tree.source().format1.is_some()
    }

    /// Makes the changes that have been added to the log.
    pub fn read_log(&mut self) -> Result<(), Fault> {
        if self.is_format1() {
            return Ok(());
        }
        let file = Arc::clone(&self.tree.source().file);
        self.log.read(&file, |change| self.tree.change(change))
    }
}
