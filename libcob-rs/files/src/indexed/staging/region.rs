//! Working memory that does not weigh on the process: once it is large, a mapping of a file that has no name.

use std::fs::File;
use std::io;
use std::ops::{Deref, DerefMut};
use std::path::Path;

use memmap2::{Advice, MmapMut};

use crate::indexed::environment::allocate;

/// The most bytes that are kept without a file.
const SMALL: usize = 1 << 20;

/// Bytes that begin as zeros, at the start of a page.
pub(super) struct Region {
    map: MmapMut,
    file: Option<File>,
}

impl Region {
    pub fn new(length: usize, directory: &Path) -> io::Result<Self> {
        if length <= SMALL {
            return Self::in_memory(length);
        }
        let file = tempfile::tempfile_in(directory)?;
        Ok(Self { map: extend_and_map(&file, 0, length)?, file: Some(file) })
    }

    pub fn in_memory(length: usize) -> io::Result<Self> {
        Ok(Self { map: MmapMut::map_anon(length)?, file: None })
    }

    /// After an error, the region is as it was.
    pub fn grow(&mut self, length: usize, directory: &Path) -> io::Result<()> {
        if let Some(file) = &self.file {
            self.map = extend_and_map(file, self.len(), length)?;
        } else {
            let mut larger = Self::new(length, directory)?;
            larger[..self.len()].copy_from_slice(self);
            *self = larger;
        }
        Ok(())
    }

    /// Takes the page faults of a region that is about to be written all over, in one system call.
    pub fn populated(self) -> Self {
        _ = self.map.advise(Advice::PopulateWrite);
        self
    }

    pub fn as_numbers(&mut self) -> &mut [u128] {
        // SAFETY: any bytes are a number.
        unsafe { self.map.align_to_mut() }.1
    }
}

/// The space is allocated first, so that a full disk is an error and never a fault.
fn extend_and_map(file: &File, from: usize, to: usize) -> io::Result<MmapMut> {
    allocate(file, from as u64, to as u64)?;
    // SAFETY: the file has no name, so nobody else changes it.
    unsafe { MmapMut::map_mut(file) }
}

impl Deref for Region {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.map
    }
}

impl DerefMut for Region {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.map
    }
}
