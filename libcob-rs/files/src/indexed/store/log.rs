//! The changes since the header was written, for others to see without anybody waiting for the disk.
//!
//! The log starts after the header's last page. Each addition is its length (4 bytes), a checksum (8) and whole
//! statements' changes. A checksum is seeded with the one before, and the first with the header's, so the log ends where
//! a write was cut short or lost, whatever lies there.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::os::unix::fs::FileExt;

use twox_hash::XxHash3_64;

use super::changes::{self, Change, Changes};
use super::extent::{PAGE, number, offset_of};
use super::fault::Fault;
use super::header::Header;

const PREAMBLE: usize = 12;
const LONGEST_ADDITION: usize = 256 << 10;
/// Whoever opens the file makes all the changes in its log again, so that is kept short.
const LONGEST_LOG: u64 = 4 << 20;

pub struct Log {
    start: u64,
    end: u64,
    checksum: u64,
    /// Room for a preamble, and the changes that the file does not have yet. Empty once some could not be kept.
    waiting: Vec<u8>,
}

impl Log {
    pub fn new() -> Self {
        Self { start: 0, end: 0, checksum: 0, waiting: vec![0; PREAMBLE] }
    }

    /// Makes it the empty log of this header. It does not allocate.
    pub fn restart(&mut self, header: &Header) {
        self.start = offset_of(header.page_count);
        self.end = self.start;
        self.checksum = header.hash();
        self.waiting.resize(PREAMBLE, 0);
    }

    pub fn is_empty(&self) -> bool {
        self.end == self.start
    }

    /// The page after those that the file has of it.
    pub fn end_page(&self) -> u32 {
        self.end.div_ceil(PAGE as u64) as u32
    }

    pub fn waiting_bytes(&self) -> usize {
        self.waiting.len().saturating_sub(PREAMBLE)
    }

    /// Whether [`Self::write`] can give the file every change that it lacks.
    pub fn has_all_changes(&self) -> bool {
        !self.waiting.is_empty() && self.end - self.start <= LONGEST_LOG
    }

    #[inline]
    pub fn note(&mut self, changes: &Changes) {
        if self.waiting.len() + changes.0.len() > LONGEST_ADDITION {
            self.abandon();
        } else if !self.waiting.is_empty() {
            self.waiting.extend_from_slice(&changes.0);
        }
    }

    /// Takes no more changes until the next header.
    pub fn abandon(&mut self) {
        self.waiting.clear();
    }

    pub fn write(&mut self, file: &File) -> io::Result<()> {
        let (preamble, changes) = self.waiting.split_at_mut(PREAMBLE);
        let checksum = XxHash3_64::oneshot_with_seed(self.checksum, changes);
        preamble[..4].copy_from_slice(&(changes.len() as u32).to_le_bytes());
        preamble[4..].copy_from_slice(&checksum.to_le_bytes());
        file.write_all_at(&self.waiting, self.end)?;
        self.end += self.waiting.len() as u64;
        self.checksum = checksum;
        self.waiting.truncate(PREAMBLE);
        Ok(())
    }

    /// Visits the changes that the file has beyond those already seen.
    pub fn read(&mut self, file: &File, mut visit: impl FnMut(Change) -> Result<(), Fault>) -> Result<(), Fault> {
        let mut reader = BufReader::with_capacity(PAGE, Reader { file, offset: self.end });
        let mut fill = |space: &mut [u8]| match reader.read_exact(space) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Ok(false),
            read => read.map(|()| true),
        };
        let mut preamble = [0; PREAMBLE];
        let mut addition = Vec::new();
        while fill(&mut preamble)? && (1..=LONGEST_ADDITION as u64).contains(&number(&preamble[..4])) {
            addition.resize(number(&preamble[..4]) as usize, 0);
            let checksum = number(&preamble[4..]);
            if !fill(&mut addition)? || XxHash3_64::oneshot_with_seed(self.checksum, &addition) != checksum {
                break;
            }
            changes::decode(&addition).try_for_each(&mut visit)?;
            self.end += (PREAMBLE + addition.len()) as u64;
            self.checksum = checksum;
        }
        Ok(())
    }
}

/// Reads on from an offset, and leaves the descriptor's own alone.
struct Reader<'a> {
    file: &'a File,
    offset: u64,
}

impl Read for Reader<'_> {
    fn read(&mut self, space: &mut [u8]) -> io::Result<usize> {
        self.file.read_at(space, self.offset).inspect(|&count| self.offset += count as u64)
    }
}
