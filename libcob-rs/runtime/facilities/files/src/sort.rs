//! SORT and MERGE, of files and of tables.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use ferrocob_abi::file::{self as abi, Outcome};
use ferrocob_files::FileStatus;
use ferrocob_files::sort::{Encoding, SortKey, Sorter, ZonedSign};
use ferrocob_os::raw::{slice, slice_mut};
use ferrocob_os::{environment, stdio};
use ferrocob_state::{config, error};
use ferrocob_values::compare::Collation;
use ferrocob_values::format::{self, ByteOrder, Numeric, Overpunch, SignPosition};
use ferrocob_values::{Decimal, Field, Format, moves, numeric};

use crate::file::File;

/// A number in a rare format is normalized to its sign, its exponent and this many digits.
const MOST_DIGITS: usize = 40;

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_sort_begin`.
#[inline]
pub unsafe fn begin(file: *mut abi::File, keys: *const abi::SortKey, count: usize, collation: *const Collation) {
    let mut file = unsafe { File::at(file) };
    let keys = unsafe { sort_keys(slice(keys, count), collation.as_ref()) };
    stdio::occupy_closed_streams();
    let memory_limit = config::SORT_MEMORY.integer() as usize;
    file.state.sorter = Some(Sorter::new(keys, file.definition.greatest_length, memory_limit, temporary_directory()));
    file.state.has_sort_failed = false;
    file.conclude(0);
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_sort_release`.
#[inline]
pub unsafe fn release(file: *mut abi::File, record: *const u8, length: usize) -> Outcome {
    let mut file = unsafe { File::at(file) };
    let abi::Definition { least_length, greatest_length, .. } = *file.definition;
    let start = file.shared.record;
    // Under SAME RECORD AREA the record may overlap the area, so neither is a slice yet.
    let is_elsewhere = record != start;
    if is_elsewhere && length < greatest_length {
        unsafe { std::ptr::copy(record, start, length) };
    }
    let sorted = if length < greatest_length {
        let area = file.area_and_state().0;
        if is_elsewhere || length < least_length {
            area[length..].fill(b' ');
        }
        unsafe { slice(start, greatest_length) }
    } else {
        unsafe { slice(record, length) }
    };
    let length = length.max(least_length).min(greatest_length);
    let sorter = file.state.sorter.as_mut().filter(|sorter| sorter.is_collecting());
    match sorter.map(|sorter| sorter.release(sorted, length)) {
        Some(Ok(())) => file.conclude(0),
        Some(Err(reason)) => file.abandon_sort(&reason),
        None if file.state.has_sort_failed => Outcome::Success,
        None => file.conclude(FileStatus::OutputDenied.code()),
    }
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_sort_records`.
#[inline]
pub unsafe fn finish_input(file: *mut abi::File) -> u32 {
    let mut file = unsafe { File::at(file) };
    if let Some(Err(reason)) = file.state.sorter.as_mut().map(Sorter::finish) {
        file.abandon_sort(&reason);
    }
    file.state.has_sort_failed.into()
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_sort_return`.
#[inline]
pub unsafe fn next_record(file: *mut abi::File) -> Outcome {
    let mut file = unsafe { File::at(file) };
    let (area, state) = file.area_and_state();
    match state.sorter.as_mut().map(Sorter::next_record) {
        Some(Ok(Some(record))) => {
            moves::move_text(record, area, false);
            file.shared.length = record.len() as i64;
            file.conclude(0)
        }
        Some(Ok(None)) => file.conclude(FileStatus::EndOfFile.code()),
        Some(Err(reason)) => {
            file.abandon_sort(&reason);
            Outcome::AtEnd
        }
        None if state.has_sort_failed => Outcome::AtEnd,
        None => file.conclude(FileStatus::InputDenied.code()),
    }
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_sort_end`.
#[inline]
pub unsafe fn end(file: *mut abi::File) -> i32 {
    let mut file = unsafe { File::at(file) };
    file.state.sorter = None;
    if file.state.has_sort_failed {
        return abi::SORT_FAILED;
    }
    file.conclude(0);
    0
}

impl File<'_> {
    /// Records have been lost, so none of the rest may be returned as if they were all. The procedure that is running
    /// goes on to its end, and then the SORT statement fails.
    #[cold]
    fn abandon_sort(&mut self, reason: &io::Error) -> Outcome {
        error::warn(format_args!(
            "SORT cannot use its temporary file in {}: {reason}",
            temporary_directory().display()
        ));
        self.state.sorter = None;
        self.state.has_sort_failed = true;
        self.conclude(FileStatus::PermanentError.code());
        Outcome::Success
    }
}

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_sort_table`.
#[inline]
pub unsafe fn table(
    table: *mut u8,
    elements: usize,
    element_length: usize,
    keys: *const abi::SortKey,
    count: usize,
    collation: *const Collation,
) {
    if elements < 2 || element_length == 0 {
        return;
    }
    let table = unsafe { slice_mut(table, elements * element_length) };
    let keys = unsafe { sort_keys(slice(keys, count), collation.as_ref()) };
    ferrocob_files::sort::sort_table(table, element_length, &keys);
}

pub fn temporary_directory() -> PathBuf {
    let named = [&b"TMPDIR"[..], b"TMP", b"TEMP"].into_iter().filter_map(environment::get);
    named.map(|name| ferrocob_files::name::verbatim(&name)).find(|path| path.is_dir()).unwrap_or_else(|| "/tmp".into())
}

fn sort_keys(keys: &[abi::SortKey], collation: Option<&Collation>) -> Vec<SortKey> {
    let sort_key = |key: &abi::SortKey| {
        // SAFETY: the attribute is a constant of the program that is sorting.
        let encoding = encoding(unsafe { (*key.attribute).format() }, collation);
        SortKey { offset: key.offset, length: key.length, encoding, descending: key.descending != 0 }
    };
    keys.iter().map(sort_key).collect()
}

fn encoding(format: Format<'static>, collation: Option<&Collation>) -> Encoding {
    const USUAL_SIGN: format::Encoding =
        format::Encoding::Zoned { sign: SignPosition::Trailing, overpunch: Overpunch::Ascii };
    match format {
        Format::Numeric(Numeric { encoding: format::Encoding::Zoned { .. }, signed: false, .. }) => {
            Encoding::Zoned(ZonedSign::None)
        }
        Format::Numeric(Numeric { encoding: USUAL_SIGN, .. }) => Encoding::Zoned(ZonedSign::Trailing),
        Format::Numeric(Numeric { encoding: format::Encoding::Packed, .. }) => Encoding::Packed,
        Format::Numeric(Numeric { encoding: format::Encoding::UnsignedPacked, .. }) | Format::National { .. } => {
            Encoding::Text(None)
        }
        Format::Numeric(Numeric { encoding: format::Encoding::Binary { order, .. }, signed, .. }) => {
            Encoding::Binary { signed, little_endian: order == ByteOrder::Little }
        }
        _ if format.is_numeric() => Encoding::Other {
            width: 3 + MOST_DIGITS,
            normalize: Arc::new(move |bytes, out| normalize(&numeric::load(Field::new(format, bytes)), out)),
        },
        _ => Encoding::Text(collation.map(|ranks| Box::new(*ranks))),
    }
}

fn normalize(value: &Decimal, out: &mut [u8]) {
    out.fill(b'0');
    out[0] = (value.cmp(&Decimal::ZERO) as i8 + 1) as u8;
    if !value.is_zero() {
        let digits = value.digits();
        out[1..3].copy_from_slice(&((digits.len() as i32 - value.scale().places() + 0x8000) as u16).to_be_bytes());
        out[3..].iter_mut().zip(digits.bytes()).for_each(|(place, digit)| *place = digit);
    }
    if value.is_negative() {
        out[1..].iter_mut().for_each(|byte| *byte = !*byte);
    }
}
