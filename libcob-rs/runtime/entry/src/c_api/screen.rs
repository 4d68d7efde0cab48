//! The screen.

use std::ffi::c_char;

use ferrocob_abi::field::{Attribute, Field as Descriptor};
use ferrocob_os::raw::c_bytes;
use ferrocob_os::stdio;
use ferrocob_screen as screen;
use ferrocob_screen::keyboard::Key;
use ferrocob_screen::terminal;
use ferrocob_screen::terminal::{Look, Position};
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;
use ferrocob_values::intrinsic::text::trim_end;

use crate::start;

#[unsafe(no_mangle)]
pub extern "C" fn cob_sys_clear_screen() -> i32 {
    enter();
    terminal::clear(Look::default());
    stdio::flush();
    0
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_set_cursor_pos(line: i32, column: i32) -> i32 {
    enter();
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
    enter();
    unsafe { c_bytes(text) }.split_inclusive(|&byte| byte == b'\n').for_each(screen::display_line);
    stdio::flush();
    0
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_char() -> i32 {
    enter();
    match screen::read_key(Thread::current()) {
        Key::Character(byte) => byte.into(),
        key => key.status() as i32,
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_text(text: *mut u8, size: i32) -> i32 {
    enter();
    let item =
        unsafe { Operand::at(&Descriptor { length: size.max(0) as usize, data: text, attribute: &Attribute::TEXT }) };
    item.store_bytes(b"");
    screen::accept_line(Thread::current(), Some(item).filter(|item| item.length() > 0));
    item.region().read(|typed| trim_end(typed).len() as i32)
}

/// C may use the screen before `cob_init`, and the terminal has to be put back even so.
fn enter() {
    start::register_facilities();
    terminal::enter();
}
