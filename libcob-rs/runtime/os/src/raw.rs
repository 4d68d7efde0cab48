//! From the pointers and strings of C to slices and text.

use std::ffi::{CStr, OsStr, c_char};
use std::fmt::{self, Display, Formatter};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

/// Like `slice::from_raw_parts`, but a null pointer gives an empty slice.
///
/// # Safety
/// Any other pointer is valid for `length` items.
#[inline]
pub unsafe fn slice<'a, T>(data: *const T, length: usize) -> &'a [T] {
    // SAFETY: the caller's promise.
    if data.is_null() { &[] } else { unsafe { std::slice::from_raw_parts(data, length) } }
}

/// # Safety
/// As for [`slice`].
#[inline]
pub unsafe fn slice_mut<'a, T>(data: *mut T, length: usize) -> &'a mut [T] {
    // SAFETY: the caller's promise.
    if data.is_null() { &mut [] } else { unsafe { std::slice::from_raw_parts_mut(data, length) } }
}

/// The bytes of a C string, or none for a null pointer.
///
/// # Safety
/// Any other pointer is to a string that ends in a NUL.
pub unsafe fn c_bytes<'a>(string: *const c_char) -> &'a [u8] {
    // SAFETY: the caller's promise.
    if string.is_null() { &[] } else { unsafe { CStr::from_ptr(string) }.to_bytes() }
}

/// The same, for a message.
///
/// # Safety
/// As for [`c_bytes`].
pub unsafe fn c_text(string: *const c_char) -> String {
    // SAFETY: the caller's promise.
    lossy(unsafe { c_bytes(string) })
}

pub fn lossy(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

pub fn path_of(bytes: &[u8]) -> PathBuf {
    OsStr::from_bytes(bytes).into()
}

/// Bytes as text, without allocating, so that a signal handler may show them.
pub struct Shown<'a>(pub &'a [u8]);

impl Display for Shown<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.0.utf8_chunks().try_for_each(|chunk| {
            write!(out, "{}{}", chunk.valid(), if chunk.invalid().is_empty() { "" } else { "\u{fffd}" })
        })
    }
}
