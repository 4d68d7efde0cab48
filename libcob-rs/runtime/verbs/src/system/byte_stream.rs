//! Micro Focus's routines for files as plain bytes.

use std::cell::RefCell;
use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::fs::FileExt;

use rustc_hash::FxHashMap;

use crate::system::call::Call;
use crate::system::directory::file_named;

const BAD_PARAMETER: i64 = -1;
const END_OF_FILE: i64 = 10;
const FAILED: i64 = 30;
const MISSING: i64 = 35;
/// The flag of CBL_READ_FILE that asks for the file's size.
const SIZE_WANTED: u64 = 128;

/// The open files by their handles, which are their descriptors.
fn streams(call: Call) -> &'static RefCell<FxHashMap<RawFd, File>> {
    call.thread.unit.attachments.get()
}

/// Name, access mode, deny mode, device, handle.
pub fn open(call: Call, creates: bool) -> i64 {
    let set_handle = |handle: RawFd| call.storage(4, 4).overwrite(&handle.to_ne_bytes());
    set_handle(-1);
    let access @ 1..=3 = call.unsigned(1) & 0x3f else { return BAD_PARAMETER };
    let reads = access != 2;
    let writes = access != 1 || creates;
    let is_new = creates || access == 2;
    match File::options().read(reads).write(writes).create(is_new).truncate(is_new).open(file_named(call, 0)) {
        Ok(file) => {
            set_handle(file.as_raw_fd());
            streams(call).borrow_mut().insert(file.as_raw_fd(), file);
            0
        }
        Err(_) => MISSING,
    }
}

fn handle(call: Call) -> RawFd {
    call.storage(0, 4).read(|bytes| bytes.try_into().map_or(-1, RawFd::from_ne_bytes))
}

fn with_file(call: Call, action: impl FnOnce(&File) -> io::Result<i64>) -> i64 {
    streams(call).borrow().get(&handle(call)).map_or(BAD_PARAMETER, |file| action(file).unwrap_or(FAILED))
}

/// Handle, offset, length, flags, buffer.
pub fn read(call: Call) -> i64 {
    with_file(call, |file| {
        let buffer = call.storage(4, call.unsigned(2) as i64);
        let offset = call.unsigned(1);
        let is_at_end = !buffer.is_empty() && buffer.write(|buffer| file.read_at(buffer, offset))? == 0;
        if call.unsigned(3) & SIZE_WANTED != 0 {
            call.store_unsigned(1, file.metadata()?.len());
            return Ok(0);
        }
        Ok(if is_at_end { END_OF_FILE } else { 0 })
    })
}

pub fn write(call: Call) -> i64 {
    let buffer = call.storage(4, call.unsigned(2) as i64);
    let offset = call.unsigned(1);
    with_file(call, |file| buffer.read(|buffer| file.write_all_at(buffer, offset)).map(|()| 0))
}

pub fn flush(call: Call) -> i64 {
    with_file(call, |file| file.sync_data().map(|()| 0))
}

pub fn close(call: Call) -> i64 {
    streams(call).borrow_mut().remove(&handle(call)).map_or(BAD_PARAMETER, |_| 0)
}
