//! An extent is a run of pages that is written as a whole and never changed: a node of the tree, or a blob.
//!
//! It starts with its length (4 bytes), its stamp (4) and the sequence number of the write that made it (8). The stamp
//! is a hash of its [`Link`] and its [`Kind`], and goes into every checksum within it. So bytes that were once sound,
//! but belong to another place or an earlier time, do not pass. All numbers are little-endian.

use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::FileExt;

use twox_hash::XxHash3_64;

use super::fault::Fault;

pub const PAGE: usize = 4096;
pub const PREAMBLE: usize = 16;
pub const CHECKSUM: usize = 4;
/// The bytes that are gathered for one write.
const OUTPUT_BUFFER: usize = 28 * PAGE;

/// Where an extent is, and which of all that have ever been there is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Link {
    pub page: u32,
    pub length: u32,
    pub sequence: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Leaves are at level 0.
    Node {
        level: u8,
    },
    Description,
    PageMap,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp(u32);

impl Stamp {
    pub fn checksum(self, bytes: &[u8]) -> [u8; CHECKSUM] {
        (XxHash3_64::oneshot(bytes) as u32 ^ self.0).to_le_bytes()
    }
}

pub fn offset_of(page: u32) -> u64 {
    u64::from(page) * PAGE as u64
}

/// The little-endian number in some bytes.
pub fn number(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |sum, &byte| sum << 8 | u64::from(byte))
}

impl Link {
    pub const SIZE: usize = 16;

    pub fn encode(self) -> [u8; Self::SIZE] {
        (u128::from(self.page) | u128::from(self.length) << 32 | u128::from(self.sequence) << 64).to_le_bytes()
    }

    pub fn decode(bytes: [u8; Self::SIZE]) -> Self {
        let all = u128::from_le_bytes(bytes);
        Self { page: all as u32, length: (all >> 32) as u32, sequence: (all >> 64) as u64 }
    }

    /// The link to an extent of this kind, if one starts with these bytes at this page.
    pub fn recognize(page: u32, preamble: &[u8; PREAMBLE], kind: Kind) -> Option<Self> {
        let link = Self { page, length: number(&preamble[..4]) as u32, sequence: number(&preamble[8..]) };
        (link.preamble(kind) == *preamble).then_some(link)
    }

    /// The default link leads nowhere.
    pub fn exists(self) -> bool {
        self.length != 0
    }

    pub fn pages(self) -> std::ops::Range<u32> {
        self.page..self.page.saturating_add(self.length.div_ceil(PAGE as u32))
    }

    pub fn stamp(self, kind: Kind) -> Stamp {
        let seed = match kind {
            Kind::Node { level } => level.into(),
            Kind::Description => 256,
            Kind::PageMap => 257,
        };
        Stamp(XxHash3_64::oneshot_with_seed(seed, &self.encode()) as u32)
    }

    pub fn preamble(self, kind: Kind) -> [u8; PREAMBLE] {
        Self { page: self.length, length: self.stamp(kind).0, ..self }.encode()
    }

    /// The extent's bytes, with zeros for any that the file lacks.
    pub fn read(self, file: &File) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        bytes.try_reserve_exact((self.length as usize).next_multiple_of(PAGE))?;
        bytes.resize(self.length as usize, 0);
        read_fully(file, &mut bytes, offset_of(self.page))?;
        Ok(bytes)
    }

    pub fn read_blob(self, file: &File, kind: Kind) -> Result<Vec<u8>, Fault> {
        let bytes = self.read(file)?;
        let parts = bytes.strip_prefix(&self.preamble(kind)).and_then(<[u8]>::split_first_chunk);
        let blob = parts.filter(|(checksum, blob)| **checksum == self.stamp(kind).checksum(blob));
        blob.map(|(_, blob)| blob.to_vec()).ok_or(Fault::Damaged { page: self.page })
    }
}

/// The length of the extent for a blob of this length.
pub fn blob_extent(length: usize) -> usize {
    PREAMBLE + CHECKSUM + length
}

/// Reads until `space` is full or the file ends. Gives the number of bytes.
pub fn read_fully(file: &File, space: &mut [u8], offset: u64) -> io::Result<usize> {
    let mut filled = 0;
    while filled < space.len() {
        match file.read_at(&mut space[filled..], offset + filled as u64) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}

/// Writes extents, those that follow each other in one go. It never allocates.
pub struct Output {
    buffer: Vec<u8>,
    offset: u64,
    /// There, only what POSIX allows may be called.
    pub is_in_handler: bool,
}

impl Output {
    pub fn new() -> Self {
        Self { buffer: Vec::with_capacity(OUTPUT_BUFFER), offset: 0, is_in_handler: false }
    }

    /// Writes an extent of these pieces, each after its checksum.
    pub fn write<'a>(
        &mut self,
        file: &File,
        link: Link,
        kind: Kind,
        pieces: impl IntoIterator<Item = &'a [u8]>,
    ) -> io::Result<()> {
        if self.offset + self.buffer.len() as u64 != offset_of(link.page) {
            self.flush(file)?;
            self.offset = offset_of(link.page);
        }
        self.append(file, &link.preamble(kind))?;
        let stamp = link.stamp(kind);
        for piece in pieces {
            self.append(file, &stamp.checksum(piece))?;
            self.append(file, piece)?;
        }
        self.buffer.resize(self.buffer.len().next_multiple_of(PAGE), 0);
        Ok(())
    }

    #[inline]
    fn append(&mut self, file: &File, mut bytes: &[u8]) -> io::Result<()> {
        while let Some((fitting, rest)) = bytes.split_at_checked(OUTPUT_BUFFER - self.buffer.len()) {
            self.buffer.extend_from_slice(fitting);
            self.flush(file)?;
            self.start_disk(file);
            bytes = rest;
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    /// Has the disk take the latest buffer while the next is filled. If that fails, the wait for the disk reports it.
    fn start_disk(&self, file: &File) {
        if !self.is_in_handler {
            let start = self.offset - OUTPUT_BUFFER as u64;
            // SAFETY: the descriptor is open.
            unsafe {
                libc::sync_file_range(file.as_raw_fd(), start as _, OUTPUT_BUFFER as _, libc::SYNC_FILE_RANGE_WRITE)
            };
        }
    }

    pub fn flush(&mut self, file: &File) -> io::Result<()> {
        let written = file.write_all_at(&self.buffer, self.offset);
        self.offset += self.buffer.len() as u64;
        self.buffer.clear();
        written
    }
}
