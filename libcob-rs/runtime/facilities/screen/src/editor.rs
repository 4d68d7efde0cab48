//! The user's typing into the input fields of an ACCEPT.

use std::time::Duration;

use ferrocob_abi::screen::flag;
use ferrocob_state::config;
use ferrocob_state::thread::Thread;
use ferrocob_values::intrinsic::text::trim_end;

use crate::field::Field;
use crate::keyboard::Key;
use crate::terminal::Position;
use crate::{keyboard, terminal};

struct Editor<'a> {
    /// In the order of their places. None is empty.
    fields: Vec<&'a mut Field>,
    current: usize,
    /// Of the cursor in the current field.
    offset: usize,
    inserts: bool,
    /// The keys that go to another field end an ACCEPT that is not of a screen item.
    is_form: bool,
}

/// Returns the key that ended the input. The cursor starts at `start`, if that is in a field.
pub fn edit(
    thread: &'static Thread,
    mut fields: Vec<&mut Field>,
    start: Option<Position>,
    timeout: Option<Duration>,
) -> Key {
    fields.sort_by_key(|field| field.place);
    let under = |start| {
        let offset_in = |field: &Field| (0..field.text.len()).find(|&offset| field.place.plus(offset) == start);
        fields.iter().enumerate().find_map(|(index, field)| Some((index, offset_in(field)?)))
    };
    let initial = fields.iter().position(|field| field.has(flag::INITIAL)).unwrap_or(0);
    let (current, offset) = start.and_then(under).unwrap_or((initial, 0));
    let is_form = fields.iter().any(|field| field.has(flag::ITEM));
    let mut editor = Editor { fields, current, offset, inserts: config::INSERT_MODE.flag(), is_form };
    editor.fields.iter().for_each(|field| field.draw(true));
    loop {
        editor.show_cursor();
        let key = keyboard::read(thread, timeout);
        let ending = if editor.fields.is_empty() { acknowledge(key) } else { editor.press(key) };
        if let Some(ending) = ending {
            editor.show_cursor();
            return ending;
        }
    }
}

/// Whether a key ends any ACCEPT, complete or not.
fn is_exception(key: Key) -> bool {
    match key {
        Key::Function(_) | Key::TimeOut | Key::Closed => true,
        Key::PageUp | Key::PageDown => config::SCREEN_EXCEPTIONS.flag(),
        Key::Escape => config::SCREEN_EXCEPTIONS.flag() && config::SCREEN_ESC.flag(),
        _ => false,
    }
}

/// ACCEPT OMITTED takes any key.
fn acknowledge(key: Key) -> Option<Key> {
    let is_disabled = matches!(key, Key::PageUp | Key::PageDown | Key::Escape) && !is_exception(key);
    (!is_disabled).then_some(key)
}

impl Editor<'_> {
    fn show_cursor(&self) {
        if let Some(field) = self.fields.get(self.current) {
            terminal::move_to(field.place.plus(self.offset.min(field.text.len() - 1)));
        }
    }

    /// Returns the key with which the ACCEPT ends, if it does.
    fn press(&mut self, key: Key) -> Option<Key> {
        let count = self.fields.len();
        let field = &mut *self.fields[self.current];
        let length = field.text.len();
        let is_auto = field.has(flag::AUTO);
        match key {
            _ if is_exception(key) => return Some(key),
            Key::Character(character) => return self.type_in(character),
            Key::Enter => return self.finish(),
            Key::Tab | Key::BackTab if !self.is_form => return Some(key),
            Key::Down | Key::Up if !self.is_form => return config::SCREEN_EXCEPTIONS.flag().then_some(key),
            Key::Tab | Key::Down => self.go_to((self.current + 1) % count),
            Key::BackTab | Key::Up => self.go_to((self.current + count - 1) % count),
            Key::Left if self.offset > 0 => self.offset = self.offset.min(length.max(2) - 1) - 1,
            Key::Right if self.offset + 1 < length => self.offset += 1,
            Key::Left | Key::Right if !self.is_form && is_auto => return Some(key),
            Key::Left if self.is_form => return self.press(Key::BackTab),
            Key::Right if self.is_form => return self.press(Key::Tab),
            Key::Home => self.offset = 0,
            Key::End => self.offset = trim_end(&field.text).len().min(length - 1),
            Key::Insert => self.inserts = !self.inserts,
            Key::Backspace if self.offset > 0 => {
                self.offset -= 1;
                return self.press(Key::Delete);
            }
            Key::Delete if self.offset < length => {
                field.text.remove(self.offset);
                field.text.push(b' ');
                field.draw(true);
            }
            _ => terminal::bell(),
        }
        None
    }

    fn type_in(&mut self, mut character: u8) -> Option<Key> {
        let field = &mut *self.fields[self.current];
        if field.has(flag::UPPER) {
            character.make_ascii_uppercase();
        } else if field.has(flag::LOWER) {
            character.make_ascii_lowercase();
        }
        // Typing over the editing of an old value would leave its digits among the new ones.
        if field.is_numeric
            && self.offset == 0
            && !field.text.iter().all(u8::is_ascii_digit)
            && character.is_ascii_digit()
        {
            field.text.fill(b' ');
        }
        // Once the field is full, each character takes the place of the last.
        let offset = self.offset.min(field.text.len() - 1);
        let fits = !self.inserts || field.text.last() == Some(&b' ');
        if !fits || (field.is_numeric && !matches!(character, b'0'..=b'9' | b' ' | b'+' | b'-' | b'.' | b',')) {
            terminal::bell();
            return None;
        }
        if self.inserts {
            field.text[offset..].rotate_right(1);
        }
        field.text[offset] = character;
        field.draw(true);
        self.offset = offset + 1;
        if self.offset == field.text.len() && field.has(flag::AUTO) {
            if self.current + 1 == self.fields.len() {
                return self.finish();
            }
            self.go_to(self.current + 1);
        }
        None
    }

    fn go_to(&mut self, index: usize) {
        if self.fields[self.current].is_complete() {
            self.current = index;
            self.offset = 0;
        } else {
            terminal::bell();
        }
    }

    /// Ends the input, or else goes to the first field that does not satisfy its REQUIRED or FULL clause.
    fn finish(&mut self) -> Option<Key> {
        let Some(index) = self.fields.iter().position(|field| !field.is_complete()) else { return Some(Key::Enter) };
        terminal::bell();
        if index != self.current {
            self.current = index;
            self.offset = 0;
        }
        None
    }
}
