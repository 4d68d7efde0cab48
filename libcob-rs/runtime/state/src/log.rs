//! Where traces, dumps, printing and punching go: to a stream that C has given, or else where the settings say.

use std::fs::File;
use std::io::{self, Write};
use std::sync::atomic::{AtomicPtr, Ordering};
use std::sync::{Mutex, PoisonError};

use ferrocob_os::raw::path_of;
use ferrocob_os::stdio;

use crate::config::Setting;

pub static TRACE: Outlet = Outlet::new();
pub static DUMP: Outlet = Outlet::new();
pub static PRINTER: Outlet = Outlet::new();
pub static PUNCH: Outlet = Outlet::new();

pub struct Outlet {
    stream: AtomicPtr<libc::FILE>,
    /// The file that is open, with the name that the setting had.
    opened: Mutex<Option<(Vec<u8>, File)>>,
}

impl Outlet {
    const fn new() -> Outlet {
        Outlet { stream: AtomicPtr::new(std::ptr::null_mut()), opened: Mutex::new(None) }
    }

    /// # Safety
    /// The stream is null, or stays open until it is replaced.
    pub unsafe fn redirect(&self, stream: *mut libc::FILE) {
        self.stream.store(stream, Ordering::Relaxed);
    }

    pub fn stream(&self) -> *mut libc::FILE {
        self.stream.load(Ordering::Relaxed)
    }

    /// Nothing if C has given no stream.
    pub fn write_redirected(&self, bytes: &[u8]) -> Option<io::Result<()>> {
        // SAFETY: the promise of `redirect`.
        Some(self.stream())
            .filter(|stream| !stream.is_null())
            .map(|stream| unsafe { stdio::write_stream(stream, bytes) })
    }

    /// Nothing if the setting names no file either. One whose name starts with `+` is appended to.
    pub fn write(&self, setting: &Setting, bytes: &[u8]) -> Option<io::Result<()>> {
        self.write_redirected(bytes).or_else(|| Some(self.write_named(setting.text()?, bytes)))
    }

    fn write_named(&self, name: Vec<u8>, bytes: &[u8]) -> io::Result<()> {
        let mut opened = self.opened.lock().unwrap_or_else(PoisonError::into_inner);
        let (_, file) = match &mut *opened {
            Some(same) if same.0 == name => same,
            other => {
                let appended = name.strip_prefix(b"+");
                let mut options = File::options();
                options.create(true).write(true).append(appended.is_some()).truncate(appended.is_none());
                let file = options.open(path_of(appended.unwrap_or(&name)))?;
                other.insert((name, file))
            }
        };
        file.write_all(bytes)
    }
}
