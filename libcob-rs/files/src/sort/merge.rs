//! Sorted runs in a temporary file, and their merging. The file has no name, so it goes when the process does.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::path::PathBuf;
use std::sync::Arc;

use super::batch::Batch;

const BUFFER: usize = 128 * 1024;

/// A run is a series of normalized key, length and record.
pub(super) struct Runs {
    directory: PathBuf,
    file: Option<Arc<File>>,
    extents: Vec<Range<u64>>,
    key_width: usize,
    memory_limit: usize,
}

impl Runs {
    pub fn new(directory: PathBuf, key_width: usize, memory_limit: usize) -> Self {
        Self { directory, file: None, extents: Vec::new(), key_width, memory_limit }
    }

    pub fn is_empty(&self) -> bool {
        self.extents.is_empty()
    }

    /// Sorts the batch and moves it to the file.
    #[cold]
    pub fn spill(&mut self, batch: &mut Batch) -> io::Result<()> {
        let file = match &self.file {
            Some(file) => file,
            None => self.file.insert(Arc::new(tempfile::tempfile_in(&self.directory)?)),
        };
        let mut out = BufWriter::with_capacity(BUFFER, &**file);
        let start = out.stream_position()?;
        batch.sort();
        for (rank, record) in (0..).map_while(|rank| Some((rank, batch.record(rank)?))) {
            batch.write_key(rank, &mut out)?;
            out.write_all(&(record.len() as u32).to_ne_bytes())?;
            out.write_all(record)?;
        }
        self.extents.push(start..out.stream_position()?);
        batch.clear();
        Ok(())
    }

    pub fn merge(&self) -> io::Result<Merge> {
        let buffer_size = (self.memory_limit / 2 / self.extents.len()).clamp(512, BUFFER);
        let mut merge = Merge { readers: Vec::new(), heads: BinaryHeap::new(), is_begun: false };
        let Some(file) = &self.file else { return Ok(merge) };
        for (run, extent) in self.extents.iter().enumerate() {
            let mut reader = BufReader::with_capacity(buffer_size, Extent { file: file.clone(), rest: extent.clone() });
            let mut head = Head { key: vec![0; self.key_width], run, record: Vec::new() };
            if head.refill(&mut reader)? {
                merge.heads.push(Reverse(head));
            }
            merge.readers.push(reader);
        }
        Ok(merge)
    }
}

pub(super) struct Merge {
    readers: Vec<BufReader<Extent>>,
    heads: BinaryHeap<Reverse<Head>>,
    is_begun: bool,
}

impl Merge {
    pub fn next_record(&mut self) -> io::Result<Option<&[u8]>> {
        if std::mem::replace(&mut self.is_begun, true)
            && let Some(mut returned) = self.heads.peek_mut()
        {
            let reader = &mut self.readers[returned.0.run];
            if !returned.0.refill(reader)? {
                PeekMut::pop(returned);
            }
        }
        Ok(self.heads.peek().map(|head| &head.0.record[..]))
    }
}

/// The next record of a run. Of equal keys, that of the earlier run comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Head {
    key: Vec<u8>,
    run: usize,
    record: Vec<u8>,
}

impl Head {
    fn refill(&mut self, reader: &mut BufReader<Extent>) -> io::Result<bool> {
        if reader.buffer().is_empty() && reader.get_ref().rest.is_empty() {
            return Ok(false);
        }
        let mut length = [0; size_of::<u32>()];
        reader.read_exact(&mut self.key)?;
        reader.read_exact(&mut length)?;
        self.record.resize(u32::from_ne_bytes(length) as usize, 0);
        reader.read_exact(&mut self.record).map(|()| true)
    }
}

struct Extent {
    file: Arc<File>,
    rest: Range<u64>,
}

impl Read for Extent {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min((self.rest.end - self.rest.start) as usize);
        let count = self.file.read_at(&mut buffer[..length], self.rest.start)?;
        self.rest.start += count as u64;
        Ok(count)
    }
}
