//! The routines about whole files and directories.

use std::fs::{self, DirBuilder, Metadata};
use std::io;
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::PathBuf;

use ferrocob_files::name::{trim, verbatim};
use ferrocob_open_files::{OpenFiles, assign};
use ferrocob_os::stdio;
use ferrocob_state::clock;
use ferrocob_values::calendar::Moment;
use ferrocob_values::moves::move_text;

use crate::system::call::Call;

const MISSING: i64 = 35;
const FAILED: i64 = 128;
const BAD_PARAMETER: i64 = 129;

/// Quotes keep a name's spaces, and are no part of it.
fn name(call: Call, index: usize) -> Vec<u8> {
    call.region(index).read(|name| trim(name).iter().copied().filter(|&byte| byte != b'"').collect())
}

/// The file that an argument names, mapped as ASSIGN would. What the program has written is there to be seen.
pub fn file_named(call: Call, index: usize) -> PathBuf {
    OpenFiles::of(call.thread.unit).flush();
    stdio::occupy_closed_streams();
    assign::path(&name(call, index))
}

fn status(outcome: io::Result<()>) -> i64 {
    if outcome.is_ok() { 0 } else { FAILED }
}

/// ACUCOBOL's routines have no negative status.
pub fn as_acucobol(status: i64) -> i64 {
    if status < 0 { FAILED } else { status }
}

/// Stores the size of a file in eight bytes, and then what `stamp` makes of the time of its last change.
fn describe(call: Call, stamp: fn(Moment) -> [u8; 8]) -> i64 {
    let details = |found: Metadata| [found.len().to_be_bytes(), stamp(clock::local(found.mtime(), 0))].concat();
    match fs::metadata(file_named(call, 0)) {
        _ if call.region(1).len() < 16 => FAILED,
        Err(_) => MISSING,
        Ok(found) => {
            call.region(1).overwrite(&details(found));
            0
        }
    }
}

pub fn check_exists(call: Call) -> i64 {
    describe(call, |Moment { date, seconds, .. }| {
        [date.day, date.month, date.year >> 8, date.year, seconds / 3600, seconds / 60 % 60, seconds % 60, 0]
            .map(|part| part as u8)
    })
}

pub fn file_information(call: Call) -> i64 {
    describe(call, |moment| (moment.date.digits() << 32 | (moment.time_digits() * 100)).to_be_bytes())
}

pub fn copy(call: Call) -> i64 {
    let source = file_named(call, 0);
    let target = file_named(call, 1);
    let identity = |path| fs::metadata(path).ok().map(|found| (found.dev(), found.ino()));
    let Ok(mut from) = fs::File::open(&source) else { return MISSING };
    // Creating the target would empty the source.
    if identity(&source) == identity(&target) || source.is_dir() {
        return -1;
    }
    let Ok(mut to) = fs::File::create(&target) else { return MISSING };
    if io::copy(&mut from, &mut to).is_ok() { 0 } else { -1 }
}

pub fn delete(call: Call) -> i64 {
    status(fs::remove_file(file_named(call, 0)))
}

pub fn rename(call: Call) -> i64 {
    status(fs::rename(file_named(call, 0), file_named(call, 1)))
}

pub fn create(call: Call) -> i64 {
    status(DirBuilder::new().mode(0o770).create(verbatim(&name(call, 0))))
}

pub fn remove(call: Call) -> i64 {
    status(fs::remove_dir(verbatim(&name(call, 0))))
}

pub fn change(call: Call) -> i64 {
    status(std::env::set_current_dir(verbatim(&name(call, 0))))
}

pub fn change_with_status(call: Call) -> i64 {
    let status = change(call);
    call.get(1).inspect(|receiver| receiver.store_integer(status));
    status
}

/// Flags, which are zero, length, receiver. A name with spaces is given in quotes.
pub fn current(call: Call) -> i64 {
    let receiver = call.storage(2, call.integer(1).min(call.region(2).len() as i64));
    if call.integer(0) != 0 {
        return BAD_PARAMETER;
    }
    let name = std::env::current_dir().map(|path| path.into_os_string().into_encoded_bytes()).unwrap_or_default();
    let name = if name.contains(&b' ') { [b"\"", &name[..], b"\""].concat() } else { name };
    let fits = (1..=receiver.len()).contains(&name.len());
    receiver.write(|receiver| move_text(if fits { &name } else { b"" }, receiver, false));
    if fits { 0 } else { FAILED }
}
