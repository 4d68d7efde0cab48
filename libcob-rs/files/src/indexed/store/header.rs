//! The header, which names one complete state of the file. Pages 0 and 1 each start with a copy.
//!
//! | Bytes | What they hold |
//! |---|---|
//! | 0..16 | `ferrocob indexed` |
//! | 16..20 | The format, 2 |
//! | 20..24 | The number of pages. The log follows them. |
//! | 24..32 | The sequence number of the latest write |
//! | 32..96 | Links to the root, the two copies of the description and the page map |
//! | 96..100 | The level of the root |
//! | 100..108 | XXH3 of the bytes before |
//! | 108..152 | `7F`, which a program of release 0.1 that still has the file open takes for a size that it cannot map |
//! | 152..160 | In page 1, a count of additions to the log, by which the users of a shared file notice them |

use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;

use twox_hash::XxHash3_64;

use super::extent::{Link, PAGE, number, read_fully};
use super::fault::Fault;

const MAGIC: &[u8; 16] = b"ferrocob indexed";
const FORMAT: u32 = 2;
const HASHED: usize = 100;
const SIZE: usize = 152;
const WITH_COUNT: usize = SIZE + 8;
/// A tree whose branches have two children each would not be deeper in a file of 2³² pages.
pub const DEEPEST: u8 = 32;
/// The first page after the headers.
pub const FIRST_PAGE: u32 = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Header {
    pub page_count: u32,
    pub sequence: u64,
    /// This and the page map lead nowhere in a file that has only been created.
    pub root: Link,
    pub root_level: u8,
    /// The first stays near the start of the file, and the second is written anew with each page map.
    pub descriptions: [Link; 2],
    pub page_map: Link,
}

impl Header {
    fn encode(&self) -> [u8; SIZE] {
        let mut bytes = [0x7F; SIZE];
        bytes[..16].copy_from_slice(MAGIC);
        bytes[16..20].copy_from_slice(&FORMAT.to_le_bytes());
        bytes[20..24].copy_from_slice(&self.page_count.to_le_bytes());
        bytes[24..32].copy_from_slice(&self.sequence.to_le_bytes());
        let links = [self.root, self.descriptions[0], self.descriptions[1], self.page_map].map(Link::encode);
        bytes[32..96].copy_from_slice(links.as_flattened());
        bytes[96..HASHED].copy_from_slice(&u32::from(self.root_level).to_le_bytes());
        let hash = XxHash3_64::oneshot(&bytes[..HASHED]);
        bytes[HASHED..HASHED + 8].copy_from_slice(&hash.to_le_bytes());
        bytes
    }

    fn decode(bytes: &[u8; WITH_COUNT], page: u32) -> Result<Self, Fault> {
        if !bytes.starts_with(MAGIC) {
            return Err(Fault::NotIndexed);
        }
        if XxHash3_64::oneshot(&bytes[..HASHED]) != number(&bytes[HASHED..HASHED + 8]) || bytes[96] > DEEPEST {
            return Err(Fault::Damaged { page });
        }
        let format = number(&bytes[16..20]) as u32;
        if format != FORMAT {
            return Err(Fault::LaterFormat(format));
        }
        let link = |index: usize| Link::decode(bytes[32..96].as_chunks().0[index]);
        Ok(Self {
            page_count: number(&bytes[20..24]) as u32,
            sequence: number(&bytes[24..32]),
            root: link(0),
            root_level: bytes[96],
            descriptions: [link(1), link(2)],
            page_map: link(3),
        })
    }

    /// What the chain of checksums in the log starts from.
    pub fn hash(&self) -> u64 {
        number(&self.encode()[HASHED..HASHED + 8])
    }
}

/// The starts of pages 0 and 1, as this process last saw or wrote them.
#[derive(Clone, PartialEq, Eq)]
pub struct Copies(pub [[u8; WITH_COUNT]; 2]);

impl Copies {
    pub const ZERO: Self = Self([[0; WITH_COUNT]; 2]);

    pub fn read(file: &File) -> io::Result<Self> {
        let mut pages = [0; PAGE + WITH_COUNT];
        read_fully(file, &mut pages, 0)?;
        let mut copies = Self::ZERO;
        copies.0[0].copy_from_slice(&pages[..WITH_COUNT]);
        copies.0[1].copy_from_slice(&pages[PAGE..]);
        Ok(copies)
    }

    /// Whether nobody has completed a change since. Each ends by writing to page 1.
    pub fn are_current(&self, file: &File) -> bool {
        let mut now = [0; WITH_COUNT];
        file.read_exact_at(&mut now, PAGE as u64).is_ok() && now == self.0[1]
    }

    pub fn have_same_headers(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(own, other)| own[..SIZE] == other[..SIZE])
    }

    pub fn header(&self, page: u32) -> Result<Header, Fault> {
        Header::decode(&self.0[page as usize], page)
    }

    pub fn latest(&self) -> Result<Header, Fault> {
        match (self.header(0), self.header(1)) {
            (Err(fault @ Fault::LaterFormat(_)), _) | (_, Err(fault @ Fault::LaterFormat(_))) => Err(fault),
            (Ok(first), Ok(second)) => Ok(if second.sequence > first.sequence { second } else { first }),
            (Ok(header), Err(_)) | (Err(_), Ok(header)) => Ok(header),
            (Err(Fault::NotIndexed), Err(fault)) | (Err(fault), Err(_)) => Err(fault),
        }
    }

    pub fn write(&mut self, file: &File, page: u32, header: &Header) -> io::Result<()> {
        let copy = &mut self.0[page as usize];
        copy[..SIZE].copy_from_slice(&header.encode());
        file.write_all_at(copy, u64::from(page) * PAGE as u64)
    }

    /// Has the other users of the file look at it again.
    pub fn announce_change(&mut self, file: &File) -> io::Result<()> {
        let count = &mut self.0[1][SIZE..];
        count.copy_from_slice(&number(count).wrapping_add(1).to_le_bytes());
        file.write_all_at(count, (PAGE + SIZE) as u64)
    }
}
