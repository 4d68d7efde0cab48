//! Micro Focus's routines that take file names apart, put them together and look for them.

use std::cell::RefCell;
use std::ffi::CString;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use ferrocob_files::name::verbatim;
use ferrocob_open_files::assign;
use ferrocob_state::clock;
use ferrocob_values::moves::move_text;
use rustc_hash::FxHashMap;

use crate::system::call::Call;

/// The block of CBL_SPLIT_FILENAME and CBL_JOIN_FILENAME, as its twelve big-endian halfwords.
struct Block([usize; 12]);

impl Block {
    const FLAGS: usize = 1;
    /// The start, from 1, and the length of the path, and then of the basename and of the extension.
    const PARTS: usize = 2;
    const TOTAL: usize = 8;
    const SPLIT_LENGTH: usize = 9;
    const JOIN_LENGTH: usize = 10;
    const FIRST_COMPONENT: usize = 11;

    fn read(call: Call) -> Block {
        let mut bytes = call.region(0).to_vec();
        bytes.resize(24, 0);
        Block(std::array::from_fn(|index| u16::from_be_bytes([bytes[2 * index], bytes[2 * index + 1]]).into()))
    }

    fn write(&self, call: Call) {
        call.region(0).overwrite(self.0.map(|halfword| (halfword as u16).to_be_bytes()).as_flattened());
    }

    fn ends_with_nul(&self) -> bool {
        self.0[Block::FLAGS] & 0x200 != 0
    }

    /// A name up to its end, in upper case if the flags ask for that.
    fn name(&self, bytes: &[u8]) -> Vec<u8> {
        let mut is_quoted = false;
        let goes_on = |&&byte: &&u8| {
            is_quoted ^= byte == b'"';
            byte != 0 && (byte != b' ' || is_quoted || self.ends_with_nul())
        };
        let name: Vec<u8> = bytes.iter().take_while(goes_on).copied().collect();
        if self.0[Block::FLAGS] & 0x400 != 0 { name.to_ascii_uppercase() } else { name }
    }
}

/// Block, name.
pub fn split(call: Call) -> i64 {
    let mut block = Block::read(call);
    let buffer = call.region(1).to_vec();
    let name = block.name(&buffer[..buffer.len().min(block.0[Block::SPLIT_LENGTH])]);
    let base = name.iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1);
    let dot = name[base..].iter().rposition(|&byte| byte == b'.').map(|dot| base + dot);
    let parts = [0..base, base..dot.unwrap_or(name.len()), dot.map_or(name.len(), |dot| dot + 1)..name.len()];
    block.0[Block::PARTS..Block::TOTAL].copy_from_slice(parts.map(|part| [part.start + 1, part.len()]).as_flattened());
    block.0[Block::TOTAL] = name.len();
    block.0[Block::FIRST_COMPONENT] = name.iter().position(|&byte| byte == b'/').map_or(0, |slash| slash + 1);
    let is_wild = |part: &[u8]| usize::from(part.iter().any(|byte| b"*?".contains(byte)));
    let found = usize::from(name.contains(&b' ')) << 2 | is_wild(&name[..base]) << 1 | is_wild(&name[base..]);
    block.0[Block::FLAGS] = block.0[Block::FLAGS] & 0xFF00 | found;
    block.write(call);
    call.region(1).overwrite(&name);
    if name.is_empty() { 4 } else { 0 }
}

/// Block, receiver, path, basename, extension.
pub fn join(call: Call) -> i64 {
    let mut block = Block::read(call);
    let [mut name, base, extension] = [0, 1, 2].map(|part| {
        let buffer = call.region(2 + part).to_vec();
        let rest = buffer.get(block.0[Block::PARTS + 2 * part].saturating_sub(1)..).unwrap_or_default();
        block.name(&rest[..rest.len().min(block.0[Block::PARTS + 2 * part + 1])])
    });
    name.extend(name.last().is_some_and(|&last| last != b'/').then_some(b'/'));
    name.extend(base);
    name.extend((!extension.is_empty()).then_some(b'.'));
    name.extend(extension);
    block.0[Block::TOTAL] = name.len();
    block.write(call);
    name.extend(block.ends_with_nul().then_some(0));
    let receiver = call.storage(1, block.0[Block::JOIN_LENGTH].min(call.region(1).len()) as i64);
    receiver.write(|receiver| move_text(&name, receiver, false));
    (name.len() > receiver.len()).into()
}

/// Name, mode, receiver after its length, whether the file exists, whether a variable was expanded.
pub fn locate(call: Call) -> i64 {
    let name = call.get(0).map(|name| name.name()).unwrap_or_default();
    let path = assign::path(&name);
    let text = path.as_os_str().as_encoded_bytes();
    call.store_unsigned(3, if path.exists() { 3 } else { 0 });
    call.store_unsigned(4, name.starts_with(b"$").into());
    let fits = call.region(2).write(|block| {
        let Some((length, buffer)) = block.split_first_chunk_mut() else { return false };
        let length = buffer.len().min(u16::from_be_bytes(*length).into());
        move_text(text, &mut buffer[..length], false);
        text.len() <= length
    });
    if fits { 0 } else { 3 }
}

/// Receiver, length.
pub fn current_directory(call: Call) -> i64 {
    let name = std::env::current_dir().unwrap_or_default().into_os_string().into_encoded_bytes();
    let receiver = call.storage(0, call.unsigned(1).min(call.region(0).len() as u64) as i64);
    receiver.write(|receiver| move_text(&name, receiver, false));
    if name.len() <= receiver.len() { 0 } else { 128 }
}

const FILES: u32 = 1;
const DIRECTORIES: u32 = 2;
const BAD_HANDLE: i64 = 2;
const FINISHED: i64 = 3;

/// For each handle, the entries that are still to come, last first, each with the name to give.
#[derive(Default)]
struct Scans {
    last: usize,
    open: FxHashMap<usize, Vec<(PathBuf, Vec<u8>)>>,
}

fn scans(call: Call) -> &'static RefCell<Scans> {
    call.thread.unit.attachments.get()
}

fn kind(path: &Path) -> u32 {
    if path.is_dir() { DIRECTORIES } else { FILES }
}

/// Handle, pattern after its length, attributes, flags.
pub fn start_scan(call: Call) -> i64 {
    let block = call.region(1).to_vec();
    let (Some(handle), Some((&length, text))) = (call.get(0), block.split_first_chunk()) else { return 127 };
    let text = text.get(..u16::from_ne_bytes(length).into()).filter(|text| !text.is_empty()).unwrap_or(text);
    let whole = verbatim(text.split(|&byte| byte == 0).next().unwrap_or_default().trim_ascii_end());
    let (directory, pattern) = match whole.parent().zip(whole.file_name()) {
        Some((directory, pattern)) if !whole.is_dir() => (directory, pattern.as_encoded_bytes()),
        _ => (whole.as_path(), &b"*"[..]),
    };
    let (Ok(entries), Ok(pattern)) = (fs::read_dir(Path::new(".").join(directory)), CString::new(pattern)) else {
        return 1;
    };
    let kinds = Some(call.integer(2) as u32 & (FILES | DIRECTORIES)).filter(|&kinds| kinds != 0).unwrap_or(FILES);
    let wants_paths = call.integer(3) & 1 != 0;
    let mut found = Vec::new();
    for entry in entries.flatten().filter(|entry| kind(&entry.path()) & kinds != 0) {
        let name = entry.file_name();
        // SAFETY: both are strings.
        let matches = |name: CString| unsafe { libc::fnmatch(pattern.as_ptr(), name.as_ptr(), 0) } == 0;
        if CString::new(name.as_encoded_bytes()).is_ok_and(matches) {
            let path = std::path::absolute(directory.join(&name)).unwrap_or_default();
            found.push((path.clone(), if wants_paths { path.into() } else { name }.into_encoded_bytes()));
        }
    }
    found.sort_by(|one, other| other.cmp(one));
    let scans = &mut *scans(call).borrow_mut();
    scans.last += 1;
    scans.open.insert(scans.last, found);
    handle.store_pointer(std::ptr::without_provenance_mut(scans.last));
    0
}

fn handle(call: Call) -> usize {
    call.get(0).map_or(0, |handle| handle.pointer().addr())
}

/// Handle, entry: attributes, time of the last change, size, and the name after its greatest length.
pub fn read_scan(call: Call) -> i64 {
    let next = scans(call).borrow_mut().open.get_mut(&handle(call)).map(Vec::pop);
    let Some(Some((path, name))) = next else { return if next.is_none() { BAD_HANDLE } else { FINISHED } };
    let (changed, size) = fs::metadata(&path).map_or((0, 0), |found| (found.mtime(), found.len()));
    let moment = clock::local(changed, 0);
    let time =
        [moment.date.month, moment.date.day, moment.seconds / 3600, moment.seconds / 60 % 60, moment.seconds % 60, 0];
    let time = time.map(|part| (part as u16).to_ne_bytes());
    let year = (moment.date.year as u32).to_ne_bytes();
    let details = [&kind(&path).to_ne_bytes()[..], &year, time.as_flattened(), &[0], &size.to_ne_bytes()].concat();
    call.region(1).overwrite(&details);
    call.region(1).write(|entry| {
        let Some((length, buffer)) = entry.get_mut(details.len()..).and_then(<[u8]>::split_first_chunk_mut) else {
            return 127;
        };
        let length = buffer.len().min(u16::from_ne_bytes(*length).into());
        move_text(&name, &mut buffer[..length], false);
        0
    })
}

pub fn end_scan(call: Call) -> i64 {
    scans(call).borrow_mut().open.remove(&handle(call)).map_or(BAD_HANDLE, |_| 0)
}
