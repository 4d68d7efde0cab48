//! The statements: a form is collected, shown, filled in and handed back.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use ferrocob_abi::operands::{ScreenAccept, ScreenAttributes};
use ferrocob_abi::screen::flag;
use ferrocob_os::stdio;
use ferrocob_state::facility::Facility;
use ferrocob_state::operand::Operand;
use ferrocob_state::raised::Condition;
use ferrocob_state::thread::Thread;
use ferrocob_state::{config, exception};

use crate::changes::Changes;
use crate::field::{Field, coordinates};
use crate::keyboard::Key;
use crate::terminal::{Look, Position};
use crate::{editor, keyboard, terminal};

/// The CRT STATUS of an ACCEPT of a screen item that has no input field.
const NO_FIELD: i64 = 8000;

/// Whether something has been shown since the last input, which the end of the run would wipe out unread.
static IS_UNREAD: AtomicBool = AtomicBool::new(false);

/// The fields of the statement that is running.
type Form = VecDeque<Field>;

fn form_of(thread: &Thread) -> &RefCell<Form> {
    thread.attachments.get()
}

/// The screen's part in the end of a run.
pub struct Screen;

impl Facility for Screen {
    fn end_process(&self) {
        finish();
    }

    fn restore_terminal(&self) {
        terminal::leave();
    }
}

/// The operands are in the order of [`ferrocob_abi::screen::Part`].
pub fn add_field(thread: &Thread, operands: &[Operand]) {
    form_of(thread).borrow_mut().push_back(Field::new(thread, operands));
}

pub fn set_attributes(thread: &Thread, operands: ScreenAttributes<Operand>) {
    Changes::of(thread).borrow_mut().note(operands);
}

/// False if a field lies off the screen.
pub fn display(thread: &Thread) -> bool {
    show(&mut form_of(thread).take(), false)
}

/// Stores what was typed in the next input field.
pub fn store_result(thread: &Thread, receiver: Option<Operand>) {
    let field = form_of(thread).borrow_mut().pop_front();
    if let Some((mut field, item)) = field.zip(receiver) {
        field.store(item);
        field.show_edited(item);
    }
}

/// Stores the CRT STATUS in each item, and returns whether it is zero.
pub fn store_statuses(thread: &Thread, items: &[Operand]) -> bool {
    let status = thread.unit.escape_key.get();
    items.iter().filter_map(|item| item.present()).for_each(|item| store_status(status, item));
    status == 0
}

/// False if a field lies off the screen.
fn show(form: &mut Form, is_accepting: bool) -> bool {
    terminal::enter();
    IS_UNREAD.store(true, Relaxed);
    let mut next = terminal::cursor();
    let mut origin = Position::default();
    let mut is_whole = true;
    for field in form {
        if field.has(flag::ORIGIN) {
            origin = Position::default();
        }
        if field.has(flag::ORIGIN | flag::BLANK_SCREEN) {
            next = origin;
        }
        field.locate(next, origin);
        if field.has(flag::ORIGIN) {
            origin = field.place;
        }
        if !field.prepare() {
            let part = if field.place.line >= terminal::size().line { "LINE-NUMBER" } else { "STARTING-COLUMN" };
            exception::raise_condition(Condition::Named(format!("EC-SCREEN-{part}").into()), Vec::new());
            is_whole = false;
        } else if !(is_accepting && field.has(flag::INPUT)) {
            field.draw(false);
        }
        next = field.place.plus(field.text.len());
    }
    stdio::flush();
    is_whole
}

/// After the last line comes the first.
fn next_line(place: Position) -> Position {
    Position { line: (place.line + 1) % terminal::size().line, column: 0 }
}

pub fn accept(thread: &'static Thread, operands: ScreenAccept<Operand>) {
    let cursor = operands.cursor.present();
    let mut form = form_of(thread).take();
    show(&mut form, true);
    let is_form = form.iter().any(|field| field.has(flag::ORIGIN));
    form.retain(|field| field.has(flag::INPUT));
    let unit = 1000 / 10u64.pow(config::TIMEOUT_SCALE.integer() as u32);
    let timeout =
        operands.timeout.present().and_then(|count| u64::try_from(count.integer()).ok()).filter(|&count| count > 0);
    let timeout = timeout.map(|count| Duration::from_millis(count.saturating_mul(unit)));
    let start = cursor.map(coordinates).map(|(line, column)| Position::new(line - 1, column - 1));
    let fields: Vec<_> = form.iter_mut().filter(|field| !field.text.is_empty()).collect();
    let status =
        if fields.is_empty() && is_form { NO_FIELD } else { editor::edit(thread, fields, start, timeout).status() };
    IS_UNREAD.store(status == NO_FIELD, Relaxed);
    thread.unit.escape_key.set(status);
    if let Some(item) = cursor {
        let digits = usize::from(item.attribute().digits).max(item.length());
        let place = terminal::cursor();
        let width = if digits == 6 { 3 } else { 2 };
        item.store_text(format!("{:0width$}{:0width$}", place.line + 1, place.column + 1).as_bytes());
    }
    form_of(thread).replace(form);
}

/// Three bytes hold the status in X/Open's form, and any other item holds its four digits.
fn store_status(status: i64, item: Operand) {
    if item.format().is_numeric() || item.length() != 3 {
        return item.store_text(format!("{status:04}").as_bytes());
    }
    let (class, code) = match status {
        0 => (b'0', b'0'),
        _ if status == Key::Escape.status() => (b'1', 0),
        1000..2000 => (b'1', (status - 1000) as u8),
        2000..3000 => (b'2', (status - 2000) as u8),
        _ => (b'9', (status % 1000) as u8),
    };
    item.store_bytes(&[class, code, 0]);
}

/// A plain DISPLAY, once the screen is in use.
pub fn display_line(text: &[u8]) {
    IS_UNREAD.store(true, Relaxed);
    let line = text.strip_suffix(b"\n");
    terminal::write(line.unwrap_or(text), Look::default());
    if line.is_some() {
        terminal::move_to(next_line(terminal::cursor()));
    }
}

/// A plain ACCEPT, once the screen is in use.
pub fn accept_line(thread: &'static Thread, receiver: Option<Operand>) -> bool {
    form_of(thread).borrow_mut().extend(receiver.map(|item| Field::for_input(thread, item)));
    accept(thread, ScreenAccept { timeout: Operand::OMITTED, cursor: Operand::OMITTED });
    store_result(thread, receiver);
    terminal::move_to(next_line(terminal::cursor()));
    thread.unit.escape_key.get() != Key::Closed.status()
}

/// One key, which is not shown.
pub fn read_key(thread: &'static Thread) -> Key {
    IS_UNREAD.store(false, Relaxed);
    keyboard::read(thread, None)
}

/// Gives the terminal to another program for a while.
pub fn suspended<T>(work: impl FnOnce() -> T) -> T {
    let was_active = terminal::is_active();
    terminal::leave();
    let result = work();
    if was_active {
        terminal::enter();
    }
    result
}

/// At the end of the run.
fn finish() {
    if terminal::is_active()
        && IS_UNREAD.load(Relaxed)
        && config::EXIT_WAIT.flag()
        && let Some(thread) = Thread::attached()
    {
        terminal::move_to(next_line(terminal::cursor()));
        terminal::write(&config::EXIT_MSG.text().unwrap_or_default(), Look::default());
        read_key(thread);
    }
    terminal::leave();
}
