//! The routines about the screen and the keyboard. Lines and columns count from 0.

use std::cell::Cell;

use ferrocob_screen as screen;
use ferrocob_screen::keyboard::Key;
use ferrocob_screen::terminal;
use ferrocob_screen::terminal::{Look, Position};

use crate::system::call::Call;

pub fn bell(_: Call) -> i64 {
    terminal::bell();
    0
}

pub fn clear(_: Call) -> i64 {
    terminal::enter();
    terminal::clear(Look::default());
    0
}

/// The argument has one byte for each of the line and the column, or else two.
pub fn cursor(call: Call) -> i64 {
    let Position { line, column } = terminal::cursor();
    match call.region(0) {
        wide if wide.len() == 4 => wide.overwrite([line, column].map(u16::to_ne_bytes).as_flattened()),
        narrow => narrow.overwrite(&[line as u8, column as u8]),
    }
    0
}

pub fn set_cursor(call: Call) -> i64 {
    let place = match call.region(0).to_vec()[..] {
        [line_low, line_high, column_low, column_high] => Position {
            line: u16::from_le_bytes([line_low, line_high]),
            column: u16::from_le_bytes([column_low, column_high]),
        },
        [line, column, ..] => Position::new(line.into(), column.into()),
        _ => return -1,
    };
    terminal::enter();
    i64::from(terminal::move_to(place)) - 1
}

pub fn size(call: Call) -> i64 {
    let size = terminal::size();
    call.store_unsigned(0, size.line.into());
    call.store_unsigned(1, size.column.into());
    0
}

pub fn set_size(call: Call) -> i64 {
    terminal::enter();
    terminal::resize(Position::new(call.unsigned(0) as i64, call.unsigned(1) as i64));
    0
}

/// A key that is no character takes two calls: the first gives a zero, and the second the low byte of its status.
pub fn read_character(call: Call) -> i64 {
    /// The second half of a key that has been begun.
    #[derive(Default)]
    struct Pending(Cell<Option<u8>>);

    let Pending(pending) = call.thread.unit.attachments.get();
    let byte = pending.take().unwrap_or_else(|| {
        terminal::enter();
        match screen::read_key(call.thread) {
            Key::Character(byte) => byte,
            Key::Enter => b'\r',
            Key::Tab => b'\t',
            Key::Backspace => 0x08,
            Key::Escape => 0x1b,
            key => {
                pending.set(Some(key.status() as u8));
                0
            }
        }
    });
    call.storage(0, 1).overwrite(&[byte]);
    0
}
