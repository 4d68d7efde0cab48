//! The files of one compilation, and positions in them.

use std::ops::Range;
use std::path::{Path, PathBuf};

/// A run of bytes in one file of a [`SourceMap`].
///
/// All files share one range of offsets, which starts at 1: the default span is nowhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn is_nowhere(self) -> bool {
        self.start == 0
    }

    /// From the start of this span to the end of `last`. The result may leave the first file, as
    /// when a statement ends in a copybook; [`SourceMap::range`] cuts it back.
    pub fn to(self, last: Span) -> Span {
        if self.is_nowhere() { last } else { Span { start: self.start, end: self.end.max(last.end) } }
    }
}

/// One inclusion of a file: a copybook that is copied twice has two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

impl FileId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    /// The text as saved, less a byte-order mark; UTF-16 has been converted to UTF-8.
    pub bytes: Vec<u8>,
    /// The COPY statement that brought the file in.
    pub copied_at: Option<Span>,
    start: u32,
    line_starts: Vec<u32>,
}

impl SourceFile {
    /// The span of a range of this file's bytes.
    pub fn span(&self, range: Range<usize>) -> Span {
        Span { start: self.start + range.start as u32, end: self.start + range.end as u32 }
    }
}

/// Where a span starts. Lines and columns count from 1, and a column is a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    pub file: FileId,
    pub path: &'a Path,
    pub line: u32,
    pub column: u32,
}

#[derive(Debug, Default)]
pub struct SourceMap {
    files: Vec<SourceFile>,
}

impl SourceMap {
    pub fn add(&mut self, path: PathBuf, bytes: Vec<u8>, copied_at: Option<Span>) -> FileId {
        let start = self.total_size() as u32 + 1;
        let breaks = memchr::memchr_iter(b'\n', &bytes).map(|at| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        self.files.push(SourceFile { path, bytes, copied_at, start, line_starts });
        FileId(self.files.len() as u32 - 1)
    }

    /// The bytes taken up so far, by all inclusions.
    pub fn total_size(&self) -> usize {
        self.files.last().map_or(0, |file| file.start as usize + file.bytes.len())
    }

    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.index()]
    }

    /// The main file first, then each copybook in the order it was met.
    pub fn files(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        self.files.iter().enumerate().map(|(index, file)| (FileId(index as u32), file))
    }

    /// The file and the bytes in it that a span covers. Nowhere is the start of the main file.
    pub fn range(&self, span: Span) -> (FileId, Range<usize>) {
        let index = self.files.partition_point(|file| file.start <= span.start).saturating_sub(1);
        let Some(file) = self.files.get(index) else { return (FileId(0), 0..0) };
        let start = (span.start.saturating_sub(file.start) as usize).min(file.bytes.len());
        let end = span.end.saturating_sub(file.start) as usize;
        let end_of_line = || memchr::memchr(b'\n', &file.bytes[start..]).map_or(file.bytes.len(), |at| start + at);
        (FileId(index as u32), start..if end > file.bytes.len() { end_of_line() } else { end.max(start) })
    }

    pub fn location(&self, span: Span) -> Location<'_> {
        let (id, range) = self.range(span);
        let Some(file) = self.files.get(id.index()) else {
            return Location { file: id, path: Path::new(""), line: 1, column: 1 };
        };
        let line = file.line_starts.partition_point(|&start| start as usize <= range.start);
        let column = range.start as u32 - file.line_starts[line - 1] + 1;
        Location { file: id, path: &file.path, line: line as u32, column }
    }

    /// The COPY statements that lead to a span, innermost first.
    pub fn copy_chain(&self, span: Span) -> impl Iterator<Item = Span> + '_ {
        let parent = |span: &Span| self.files.get(self.range(*span).0.index())?.copied_at;
        std::iter::successors(parent(&span), parent)
    }

    /// Whether the compiler reads `first` before `second`.
    pub fn precedes(&self, first: Span, second: Span) -> bool {
        self.reading_order(first) < self.reading_order(second)
    }

    /// A key that sorts places as the compiler reads them.
    pub fn reading_order(&self, span: Span) -> Vec<Span> {
        let mut path: Vec<Span> = std::iter::once(span).chain(self.copy_chain(span)).collect();
        path.reverse();
        path
    }

    /// Each copybook once, in the order of first use.
    pub fn copybooks(&self) -> Vec<&Path> {
        let mut seen = rustc_hash::FxHashSet::default();
        let copied = self.files.iter().filter(|file| file.copied_at.is_some());
        copied.map(|file| file.path.as_path()).filter(|path| seen.insert(*path)).collect()
    }
}
