//! A window of a file in memory, so that records are read, written and rewritten without a system call for each.

use std::fs::File;
use std::io::{self, Read, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::Arc;

use crate::joined::Joined;

/// Large enough to make system calls rare, small enough to stay in the processor's cache.
const WINDOW: usize = 128 * 1024;
/// What is read after a jump. It grows for as long as reading goes on in sequence.
const FIRST_READ: usize = 256;

/// Something that is read or written in order only: a pipe, a terminal, or the run unit's standard streams.
pub trait Device: Read + Write + Send {}

impl<T: Read + Write + Send> Device for T {}

pub(crate) enum Backing {
    Disk(Arc<File>),
    Joined(Joined),
    Device(Box<dyn Device>),
}

pub(crate) struct Stream {
    backing: Backing,
    buffer: Vec<u8>,
    /// Where in the file the buffer starts.
    base: u64,
    /// How much of the buffer mirrors the file.
    filled: usize,
    cursor: usize,
    dirty: Range<usize>,
    read_size: usize,
    /// Why buffered records were lost. The file has a gap from then on, so every later write fails too.
    failure: Option<i32>,
}

impl Stream {
    pub fn new(backing: Backing) -> Self {
        let buffer = vec![0; WINDOW];
        Self { backing, buffer, base: 0, filled: 0, cursor: 0, dirty: 0..0, read_size: FIRST_READ, failure: None }
    }

    pub fn position(&self) -> u64 {
        self.base + self.cursor as u64
    }

    pub fn is_disk(&self) -> bool {
        !matches!(self.backing, Backing::Device(_))
    }

    /// The size of the file, counting what is still in the buffer.
    pub fn length(&self) -> io::Result<u64> {
        let stored = match &self.backing {
            Backing::Disk(file) => file.metadata()?.len(),
            Backing::Joined(files) => files.length(),
            Backing::Device(_) => self.position(),
        };
        Ok(if self.dirty.is_empty() { stored } else { stored.max(self.base + self.dirty.end as u64) })
    }

    pub fn seek(&mut self, position: u64) -> io::Result<()> {
        match position.checked_sub(self.base) {
            Some(offset) if offset <= self.filled as u64 => self.cursor = offset as usize,
            _ => {
                self.release()?;
                self.base = position;
            }
        }
        Ok(())
    }

    /// The bytes from the current position on: at least `wanted`, unless the file ends first.
    #[inline]
    pub fn peek(&mut self, wanted: usize) -> io::Result<&[u8]> {
        if self.filled - self.cursor < wanted {
            self.fill(wanted)?;
        }
        Ok(&self.buffer[self.cursor..self.filled])
    }

    /// Fills `area` if the window has that much.
    #[inline]
    pub fn take_buffered(&mut self, area: &mut [u8]) -> bool {
        let Some(data) = self.buffer[..self.filled].get(self.cursor..self.cursor + area.len()) else { return false };
        self.cursor += area.len();
        area.copy_from_slice(data);
        true
    }

    /// Writes if the bytes go on from the last write and the window has room.
    #[inline]
    pub fn append_buffered(&mut self, bytes: &[u8]) -> bool {
        let (start, end) = (self.cursor, self.cursor + bytes.len());
        let goes_on = !self.dirty.is_empty() && self.dirty.end == start && self.failure.is_none();
        let Some(space) = self.buffer.get_mut(start..end).filter(|_| goes_on) else { return false };
        (self.cursor, self.dirty.end, self.filled) = (end, end, self.filled.max(end));
        space.copy_from_slice(bytes);
        true
    }

    /// Moves past bytes that [`Self::peek`] has shown.
    #[inline]
    pub fn consume(&mut self, count: usize) {
        self.cursor += count;
    }

    #[cold]
    fn fill(&mut self, wanted: usize) -> io::Result<()> {
        if self.cursor + wanted.max(self.read_size) > self.buffer.len() {
            self.slide(wanted)?;
        }
        while self.filled - self.cursor < wanted {
            let end = self.buffer.len().min(self.cursor + wanted.max(self.read_size));
            let space = &mut self.buffer[self.filled..end];
            let result = match &mut self.backing {
                Backing::Disk(file) => file.read_at(space, self.base + self.filled as u64),
                Backing::Joined(files) => files.read_at(space, self.base + self.filled as u64),
                Backing::Device(device) => device.read(space),
            };
            match result {
                Ok(0) => break,
                Ok(count) => self.filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        self.read_size = (self.read_size * 4).min(WINDOW);
        Ok(())
    }

    /// Makes the current position the start of a window of at least `wanted` bytes.
    #[cold]
    fn slide(&mut self, wanted: usize) -> io::Result<()> {
        self.flush()?;
        self.buffer.copy_within(self.cursor..self.filled, 0);
        self.base += self.cursor as u64;
        self.filled -= self.cursor;
        self.cursor = 0;
        if self.buffer.len() < wanted {
            self.buffer.resize(wanted, 0);
        }
        Ok(())
    }

    /// The next `length` bytes of the file, all of which the caller must overwrite.
    #[inline]
    pub fn reserve(&mut self, length: usize) -> io::Result<&mut [u8]> {
        if self.cursor + length > self.buffer.len() || self.failure.is_some() {
            self.slide(length)?;
        }
        let place = self.cursor..self.cursor + length;
        if self.dirty.is_empty() {
            self.dirty = place.clone();
        } else {
            self.dirty = self.dirty.start.min(place.start)..self.dirty.end.max(place.end);
        }
        self.cursor = place.end;
        self.filled = self.filled.max(place.end);
        Ok(&mut self.buffer[place])
    }

    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.reserve(bytes.len())?.copy_from_slice(bytes);
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        let dirty = std::mem::take(&mut self.dirty);
        if !dirty.is_empty() {
            let position = self.base + dirty.start as u64;
            let result = match &mut self.backing {
                Backing::Disk(file) => file.write_all_at(&self.buffer[dirty], position),
                Backing::Joined(files) => files.write_all_at(&self.buffer[dirty], position),
                Backing::Device(device) => device.write_all(&self.buffer[dirty]),
            };
            self.failure = result.err().map(|error| error.raw_os_error().unwrap_or(libc::EIO));
        }
        self.failure.map_or(Ok(()), |code| Err(io::Error::from_raw_os_error(code)))
    }

    /// Flushes and empties the window, so that the next read sees what others have written.
    pub fn release(&mut self) -> io::Result<()> {
        self.flush()?;
        if self.is_disk() {
            self.base = self.position();
            (self.filled, self.cursor, self.read_size) = (0, 0, FIRST_READ);
        }
        Ok(())
    }

    pub fn sync(&mut self) -> io::Result<()> {
        self.flush()?;
        match &mut self.backing {
            Backing::Disk(file) => file.sync_data(),
            Backing::Joined(files) => files.sync(),
            Backing::Device(device) => device.flush(),
        }
    }
}
