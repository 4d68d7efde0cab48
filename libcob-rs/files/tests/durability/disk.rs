//! A disk that can lose power.
//!
//! These functions take the place of the C library's, and note what a thread does to a file.

use std::cell::RefCell;
use std::ffi::{c_int, c_void};

use fastrand::Rng;

const SECTOR: usize = 512;

#[derive(Clone)]
pub enum Event {
    Write { offset: usize, bytes: Vec<u8> },
    Resize(usize),
    Sync,
}

thread_local! {
    static EVENTS: RefCell<Option<Vec<Event>>> = const { RefCell::new(None) };
}

pub fn start_noting() {
    EVENTS.set(Some(Vec::new()));
}

pub fn event_count() -> usize {
    EVENTS.with_borrow(|events| events.as_ref().map_or(0, Vec::len))
}

pub fn stop_noting() -> Vec<Event> {
    EVENTS.take().unwrap()
}

fn note(event: impl FnOnce() -> Event) {
    EVENTS.with_borrow_mut(|events| events.iter_mut().next().map(|events| events.push(event())));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn pwrite64(file: c_int, bytes: *const c_void, count: usize, offset: i64) -> isize {
    // SAFETY: the caller passes `count` bytes.
    unsafe {
        note(|| Event::Write {
            offset: offset as usize,
            bytes: std::slice::from_raw_parts(bytes.cast(), count).to_vec(),
        });
        libc::syscall(libc::SYS_pwrite64, file, bytes, count, offset) as isize
    }
}

#[unsafe(no_mangle)]
extern "C" fn ftruncate64(file: c_int, length: i64) -> c_int {
    note(|| Event::Resize(length as usize));
    // SAFETY: it takes only numbers.
    unsafe { libc::syscall(libc::SYS_ftruncate, file, length) as c_int }
}

#[unsafe(no_mangle)]
extern "C" fn fdatasync(_: c_int) -> c_int {
    note(|| Event::Sync);
    0
}

/// What a file may hold when the power fails after these events: all up to the last wait for the disk, and of the rest
/// each sector with the chance `share`.
pub fn after_power_loss(mut file: Vec<u8>, events: &[Event], share: f64, random: &mut Rng) -> Vec<u8> {
    let certain = events.iter().rposition(|event| matches!(event, Event::Sync)).unwrap_or(0);
    for (index, event) in events.iter().enumerate() {
        let mut arrives = || index < certain || random.f64() < share;
        match event {
            Event::Write { offset, bytes } => {
                let end = offset + bytes.len();
                for sector in offset / SECTOR..end.div_ceil(SECTOR) {
                    let part = (sector * SECTOR).max(*offset)..((sector + 1) * SECTOR).min(end);
                    if arrives() {
                        file.resize(file.len().max(part.end), 0);
                        file[part.clone()].copy_from_slice(&bytes[part.start - offset..part.end - offset]);
                    }
                }
            }
            Event::Resize(length) if arrives() => file.resize(*length, 0),
            _ => {}
        }
    }
    file
}
