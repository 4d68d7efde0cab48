//! Several files that are read and rewritten as if they were one.

use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;
use std::path::PathBuf;

/// Each file, with its length.
pub(crate) struct Joined(Vec<(File, u64)>);

impl Joined {
    pub fn open(paths: &[PathBuf], is_writable: bool) -> io::Result<Joined> {
        let open = |path| {
            let file = File::options().read(true).write(is_writable).open(path)?;
            file.metadata().map(|found| (file, found.len()))
        };
        paths.iter().map(open).collect::<io::Result<_>>().map(Joined)
    }

    pub fn length(&self) -> u64 {
        self.0.iter().map(|(_, length)| length).sum()
    }

    pub fn sync(&self) -> io::Result<()> {
        self.0.iter().try_for_each(|(file, _)| file.sync_data())
    }

    /// Has `transfer` move bytes at an offset in the file that holds a position, and no more than that file has left.
    fn at(
        &self,
        mut position: u64,
        transfer: impl FnOnce(&File, u64, usize) -> io::Result<usize>,
    ) -> io::Result<usize> {
        for (file, length) in &self.0 {
            match position.checked_sub(*length) {
                Some(further) => position = further,
                None => return transfer(file, position, (length - position) as usize),
            }
        }
        Ok(0)
    }
}

impl FileExt for Joined {
    fn read_at(&self, buffer: &mut [u8], position: u64) -> io::Result<usize> {
        self.at(position, |file, offset, left| {
            let count = buffer.len().min(left);
            file.read_at(&mut buffer[..count], offset)
        })
    }

    fn write_at(&self, bytes: &[u8], position: u64) -> io::Result<usize> {
        self.at(position, |file, offset, left| file.write_at(&bytes[..bytes.len().min(left)], offset))
    }
}
