//! Keys, from the bytes that terminals send for them.

use std::time::Duration;

use ferrocob_os::stdio;
use ferrocob_state::multitask;
use ferrocob_state::thread::Thread;

/// The rest of a sequence follows its escape character within this time. Otherwise that was the key itself.
const SEQUENCE_DELAY: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Character(u8),
    Enter,
    /// With Shift they count from 13, with Ctrl from 25, with both from 37, and with Alt from 49.
    Function(u8),
    PageUp,
    PageDown,
    Up,
    Down,
    Escape,
    Tab,
    BackTab,
    Left,
    Right,
    Insert,
    Delete,
    Backspace,
    Home,
    End,
    TimeOut,
    /// Standard input has ended.
    Closed,
    Unknown,
}

impl Key {
    /// The CRT STATUS of an ACCEPT that it ends.
    pub fn status(self) -> i64 {
        match self {
            Key::Character(_) | Key::Enter | Key::Unknown => 0,
            Key::Function(number) => 1000 + i64::from(number),
            Key::PageUp => 2001,
            Key::PageDown => 2002,
            Key::Up => 2003,
            Key::Down => 2004,
            Key::Escape => 2005,
            Key::Tab => 2007,
            Key::BackTab => 2008,
            Key::Left => 2009,
            Key::Right => 2010,
            Key::Insert => 2011,
            Key::Delete => 2012,
            Key::Backspace => 2013,
            Key::Home => 2014,
            Key::End => 2015,
            Key::TimeOut => 8001,
            Key::Closed => 9000,
        }
    }
}

pub fn read(thread: &'static Thread, timeout: Option<Duration>) -> Key {
    stdio::flush();
    multitask::without_turn(thread, || match next_byte(timeout) {
        Ok(b'\n' | b'\r') => Key::Enter,
        Ok(b'\t') => Key::Tab,
        Ok(0x08 | 0x7f) => Key::Backspace,
        Ok(0x1b) => sequence().unwrap_or(Key::Escape),
        Ok(..b' ') => Key::Unknown,
        Ok(byte) => Key::Character(byte),
        Err(key) => key,
    })
}

/// What follows an escape character: `[` or `O`, numbers, and a letter or a tilde.
fn sequence() -> Option<Key> {
    let next = || next_byte(Some(SEQUENCE_DELAY)).ok();
    if !matches!(next()?, b'[' | b'O') {
        return Some(Key::Unknown);
    }
    let mut numbers = [0u8; 2];
    let mut index = 0;
    let last = loop {
        match next()? {
            digit @ b'0'..=b'9' => numbers[index] = numbers[index].saturating_mul(10).saturating_add(digit - b'0'),
            b';' => index = 1,
            // The Linux console's F1 to F5.
            b'[' => return Some(Key::Function(next()?.clamp(b'A', b'E') - b'@')),
            last => break last,
        }
    };
    let modified = [2, 5, 6, 3].iter().position(|&modifier| modifier == numbers[1]).map_or(0, |at| 12 * (at as u8 + 1));
    Some(match (last, numbers[0]) {
        (b'A', _) => Key::Up,
        (b'B', _) => Key::Down,
        (b'C', _) => Key::Right,
        (b'D', _) => Key::Left,
        (b'H', _) | (b'~', 1 | 7) => Key::Home,
        (b'F', _) | (b'~', 4 | 8) => Key::End,
        (b'M', _) => Key::Enter,
        (b'Z', _) => Key::BackTab,
        (b'P'..=b'S', _) => Key::Function(last - b'O' + modified),
        (b'~', 2) => Key::Insert,
        (b'~', 3) => Key::Delete,
        (b'~', 5) => Key::PageUp,
        (b'~', 6) => Key::PageDown,
        (b'~', code @ 11..=15) => Key::Function(code - 10 + modified),
        (b'~', code @ 17..=21) => Key::Function(code - 11 + modified),
        (b'~', code @ 23..=24) => Key::Function(code - 12 + modified),
        _ => Key::Unknown,
    })
}

fn next_byte(timeout: Option<Duration>) -> Result<u8, Key> {
    let milliseconds = timeout.map_or(-1, |timeout| timeout.as_millis().min(i32::MAX as u128) as i32);
    let mut input = libc::pollfd { fd: libc::STDIN_FILENO, events: libc::POLLIN, revents: 0 };
    let mut byte = 0u8;
    loop {
        // SAFETY: each call is given one item to fill in.
        let count = match unsafe { libc::poll(&mut input, 1, milliseconds) } {
            0 => return Err(Key::TimeOut),
            1 => unsafe { libc::read(libc::STDIN_FILENO, (&raw mut byte).cast(), 1) },
            _ => -1,
        };
        match count {
            1 => return Ok(byte),
            -1 if std::io::Error::last_os_error().kind() == std::io::ErrorKind::Interrupted => {}
            _ => return Err(Key::Closed),
        }
    }
}
