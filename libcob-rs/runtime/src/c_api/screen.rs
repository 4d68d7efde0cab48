//! The screen.

use std::ffi::c_char;

use crate::operand::c_bytes;
use crate::screen::keyboard::Key;
use crate::screen::terminal::{self, Look, Position};
use crate::thread::Thread;
use crate::{screen, stdio};

#[unsafe(no_mangle)]
pub extern "C" fn cob_sys_clear_screen() -> i32 {
    terminal::enter();
    terminal::clear(Look::default());
    stdio::flush();
    0
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_set_cursor_pos(line: i32, column: i32) -> i32 {
    terminal::enter();
    let has_moved = line >= 0 && column >= 0 && terminal::move_to(Position::new(line.into(), column.into()));
    stdio::flush();
    i32::from(has_moved) - 1
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_scr_cols() -> i32 {
    terminal::size().column.into()
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_scr_lines() -> i32 {
    terminal::size().line.into()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_display_text(text: *const c_char) -> i32 {
    terminal::enter();
    unsafe { c_bytes(text) }.split_inclusive(|&byte| byte == b'\n').for_each(screen::display_line);
    stdio::flush();
    0
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_char() -> i32 {
    terminal::enter();
    match screen::read_key(Thread::current()) {
        Key::Character(byte) => byte.into(),
        key => key.status() as i32,
    }
}
