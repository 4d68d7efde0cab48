//! What lies behind a stream, and how much it will take.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::FileExt;
use std::sync::Arc;

use crate::joined::Joined;

/// How far ahead room is counted on before it is measured again, and how much of the disk is left to others meanwhile.
const HORIZON: u64 = 4 << 20;

/// Something that is read or written in order only: a pipe, a terminal, or the run unit's standard streams.
pub trait Device: Read + Write + Send {}

impl<T: Read + Write + Send> Device for T {}

pub(crate) enum Backing {
    Disk(Arc<File>),
    /// A file whose descriptor has `O_APPEND`, so that what others add to it is never overwritten.
    Appended(Arc<File>),
    Joined(Joined),
    Device(Box<dyn Device>),
}

impl Backing {
    /// Nothing for a device.
    pub fn length(&self) -> io::Result<Option<u64>> {
        Ok(match self {
            Self::Disk(file) | Self::Appended(file) => Some(file.metadata()?.len()),
            Self::Joined(files) => Some(files.length()),
            Self::Device(_) => None,
        })
    }

    pub fn read(&mut self, space: &mut [u8], position: u64) -> io::Result<usize> {
        match self {
            Self::Disk(file) | Self::Appended(file) => file.read_at(space, position),
            Self::Joined(files) => files.read_at(space, position),
            Self::Device(device) => device.read(space),
        }
    }

    pub fn write_all(&mut self, bytes: &[u8], position: u64) -> io::Result<()> {
        match self {
            Self::Disk(file) => file.write_all_at(bytes, position),
            Self::Appended(file) => (&**file).write_all(bytes),
            Self::Joined(files) => files.write_all_at(bytes, position),
            Self::Device(device) => device.write_all(bytes),
        }
    }

    pub fn sync(&mut self) -> io::Result<()> {
        match self {
            Self::Disk(file) | Self::Appended(file) => file.sync_data(),
            Self::Joined(files) => files.sync(),
            Self::Device(device) => device.flush(),
        }
    }

    /// Takes away the part of a record that a failed write has added.
    pub fn cut_back(&self, length: u64) {
        if let Self::Disk(file) | Self::Appended(file) = self {
            _ = file.set_len(length);
        }
    }

    /// The position up to which writing on from `position` meets neither a full disk nor `ulimit -f`.
    pub fn assured_end(&self, position: u64) -> u64 {
        let (Self::Disk(file) | Self::Appended(file)) = self else { return u64::MAX };
        let mut limit = libc::rlimit { rlim_cur: u64::MAX, rlim_max: u64::MAX };
        // SAFETY: the structures are plain data, which the calls fill in or leave as they are.
        let disk = unsafe {
            let mut disk: libc::statvfs = std::mem::zeroed();
            libc::getrlimit(libc::RLIMIT_FSIZE, &mut limit);
            libc::fstatvfs(file.as_raw_fd(), &mut disk);
            disk
        };
        // Some file systems do not tell their size.
        let is_full = disk.f_blocks > 0 && disk.f_bavail.saturating_mul(disk.f_frsize) < 2 * HORIZON;
        // Appending goes on from the end.
        let length =
            if let Self::Appended(_) = self { position } else { file.metadata().map_or(0, |found| found.len()) };
        limit.rlim_cur.min(if is_full { length } else { length.max(position) + HORIZON })
    }
}
