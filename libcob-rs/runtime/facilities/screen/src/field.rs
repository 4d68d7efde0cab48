//! One field on the screen: its attributes, its place, and its text on the way to and from an item.

use ferrocob_abi::screen::{Part, flag};
use ferrocob_state::operand::Operand;
use ferrocob_state::program::Program;
use ferrocob_state::thread::Thread;
use ferrocob_values::display::display;
use ferrocob_values::intrinsic::numval::{self, Notation};
use ferrocob_values::intrinsic::text::{trim_end, trim_start};
use ferrocob_values::{Format, moves};

use crate::changes::Changes;
use crate::terminal;
use crate::terminal::{Look, Position};

const COLOURS: [&str; 8] = ["BLACK", "BLUE", "GREEN", "CYAN", "RED", "MAGENTA", "BROWN", "WHITE"];
/// The words of the CONTROL phrase.
const CONTROLS: &[(&[&str], u64)] = &[
    (&["AUTO"], flag::AUTO),
    (&["BEEP", "BELL"], flag::BELL),
    (&["BLINK"], flag::BLINK),
    (&["FULL"], flag::FULL),
    (&["HIGH", "HIGHLIGHT"], flag::HIGHLIGHT),
    (&["LOW", "LOWLIGHT"], flag::LOWLIGHT),
    (&["LOWER"], flag::LOWER),
    (&["OFF"], flag::NO_ECHO),
    (&["OVERLINE"], flag::OVERLINE),
    (&["REQUIRED"], flag::REQUIRED),
    (&["REVERSE", "REVERSE-VIDEO"], flag::REVERSE),
    (&["SECURE"], flag::SECURE),
    (&["UNDERLINE"], flag::UNDERLINE),
    (&["UPDATE"], flag::UPDATE),
    (&["UPPER"], flag::UPPER),
];
/// The bits of the COLOR phrase above those of the colours.
const COLOR_BITS: [(i64, u64); 5] = [
    (1024, flag::REVERSE),
    (2048, flag::LOWLIGHT),
    (4096, flag::HIGHLIGHT),
    (8192, flag::UNDERLINE),
    (16384, flag::BLINK),
];

#[derive(Default)]
pub struct Field {
    pub look: Look,
    pub text: Vec<u8>,
    pub is_numeric: bool,
    /// Known once the field has been drawn.
    pub place: Position,
    line: Option<i64>,
    column: Option<i64>,
    prompt: Option<u8>,
    scroll: Option<i64>,
}

pub fn takes_number(format: Format) -> bool {
    format.is_numeric() || matches!(format, Format::NumericEdited(_))
}

/// A line and a column from 1, in the four or six digits of an item.
pub fn coordinates(item: Operand) -> (i64, i64) {
    let number = item.integer();
    let digits = usize::from(item.attribute().digits).max(item.length());
    let base = if number > 9999 || digits == 6 { 1000 } else { 100 };
    (number / base, number % base)
}

impl Field {
    /// From the operands of `ScreenField`.
    pub fn new(thread: &Thread, operands: &[Operand]) -> Field {
        let part = |part: Part| operands.get(part as usize).and_then(|operand| operand.present());
        let number = |which| part(which).map(Operand::integer);
        let at = part(Part::At).map(coordinates);
        let mut field = Field {
            look: Look { flags: number(Part::Flags).unwrap_or(0) as u64, ..Look::default() },
            line: number(Part::Line).or(at.map(|at| at.0)),
            column: number(Part::Column).or(at.map(|at| at.1)),
            prompt: part(Part::Prompt).and_then(|prompt| prompt.region().first()),
            scroll: number(Part::Scroll),
            ..Field::default()
        };
        part(Part::Data).inspect(|&data| Changes::of(thread).borrow().apply(data, &mut field.look.flags));
        number(Part::Color).inspect(|&sum| field.apply_color(sum));
        number(Part::Foreground).inspect(|&colour| field.set_colour(colour, true));
        number(Part::Background).inspect(|&colour| field.set_colour(colour, false));
        part(Part::Control).inspect(|words| field.apply_control(&words.region().to_vec()));
        let size = number(Part::Size).filter(|&size| size > 0).map(|size| size.min(u16::MAX.into()) as usize);
        match part(Part::Data) {
            Some(data) => field.load(thread, data, size),
            None => field.text.resize(size.unwrap_or(0), b' '),
        }
        field
    }

    /// An input field at the cursor, with no other attribute.
    pub fn for_input(thread: &Thread, item: Operand) -> Field {
        let mut field = Field { look: Look { flags: flag::INPUT, ..Look::default() }, ..Field::default() };
        field.load(thread, item, None);
        field
    }

    fn load(&mut self, thread: &Thread, data: Operand, size: Option<usize>) {
        self.is_numeric = takes_number(data.format());
        let style = thread.display_style();
        data.read(|field| display(field, style, &mut self.text));
        if self.has(flag::INPUT) && !self.has(flag::UPDATE) {
            self.text.fill(b' ');
        }
        self.text.resize(size.unwrap_or(self.text.len()), b' ');
        if data.format() == Format::Repeated {
            data.region().read(|pattern| moves::fill(pattern, &mut self.text));
        }
    }

    pub fn has(&self, flags: u64) -> bool {
        self.look.flags & flags != 0
    }

    /// From 8 on, a foreground is bright and a background blinks.
    fn set_colour(&mut self, number: i64, is_foreground: bool) {
        let Look { flags, foreground, background } = &mut self.look;
        let (colour, emphasis) = if is_foreground { (foreground, flag::HIGHLIGHT) } else { (background, flag::BLINK) };
        if (0..16).contains(&number) {
            *colour = Some(number as u8 & 7);
            *flags |= if number >= 8 { emphasis } else { 0 };
        }
    }

    fn apply_color(&mut self, sum: i64) {
        self.set_colour(sum % 32 - 1, true);
        self.set_colour(sum / 32 % 32 - 1, false);
        self.look.flags |= COLOR_BITS.iter().filter(|(bit, _)| sum & bit != 0).map(|(_, flag)| flag).sum::<u64>();
    }

    fn apply_control(&mut self, text: &[u8]) {
        let text = String::from_utf8_lossy(text).to_ascii_uppercase();
        let mut words = text.split([' ', ',', ';', '=']).filter(|&word| !word.is_empty() && word != "IS").peekable();
        while let Some(word) = words.next() {
            let (word, is_on) = if word == "NO" { (words.next().unwrap_or(""), false) } else { (word, true) };
            match word {
                "FCOLOR" | "FOREGROUND-COLOR" | "BCOLOR" | "BACKGROUND-COLOR" => {
                    let name = words.next().unwrap_or("").replace("YELLOW", "BROWN");
                    let named = COLOURS.iter().position(|&colour| colour == name).map(|index| index as i64);
                    self.set_colour(named.or(name.parse().ok()).unwrap_or(-1), word.starts_with('F'));
                }
                "ERASE" | "BLANK" => {
                    self.look.flags |= match words.next_if(|next| ["EOL", "EOS", "LINE", "SCREEN"].contains(next)) {
                        Some("EOL") => flag::ERASE_LINE,
                        Some("EOS") => flag::ERASE_SCREEN,
                        Some("LINE") => flag::BLANK_LINE,
                        _ => flag::BLANK_SCREEN,
                    }
                }
                _ => {
                    let flag = CONTROLS.iter().find(|(names, _)| names.contains(&word)).map_or(0, |&(_, flag)| flag);
                    self.look.flags = if is_on { self.look.flags | flag } else { self.look.flags & !flag };
                }
            }
        }
    }

    /// Finds the field's place, given the end of the one before it and where the screen item starts.
    pub fn locate(&mut self, next: Position, origin: Position) {
        let origin = if self.has(flag::ITEM) { origin } else { Position::default() };
        let resolve = |stated: i64, [plus, minus]: [u64; 2], last: i64, current: u16, origin: u16| match stated {
            _ if self.has(plus) => last + stated,
            _ if self.has(minus) => last - stated,
            ..=0 => current.into(),
            _ => i64::from(origin) + stated - 1,
        };
        let vertical = [flag::LINE_PLUS, flag::LINE_MINUS];
        let horizontal = [flag::COLUMN_PLUS, flag::COLUMN_MINUS];
        let line = self.line.map(|line| resolve(line, vertical, next.line.into(), next.line, origin.line));
        // COLUMN PLUS 1 is the position right after the field before.
        let last = i64::from(next.column) - 1;
        let column = self.column.map(|column| resolve(column, horizontal, last, next.column, origin.column));
        let usual_column = if line.is_some() { origin.column } else { next.column };
        self.place = Position::new(line.unwrap_or(next.line.into()), column.unwrap_or(usual_column.into()));
    }

    /// Does what comes before the text: the bell, scrolling and erasing. False if the field is off the screen.
    pub fn prepare(&self) -> bool {
        if self.has(flag::BELL) {
            terminal::bell();
        }
        if self.has(flag::SCROLL_UP | flag::SCROLL_DOWN) {
            terminal::scroll(self.scroll.unwrap_or(1), self.has(flag::SCROLL_UP));
        }
        if self.has(flag::BLANK_SCREEN) {
            terminal::adopt_colours(self.look);
        }
        let is_visible = terminal::move_to(self.place);
        let erasures =
            [(flag::BLANK_SCREEN, "2J"), (flag::BLANK_LINE, "2K"), (flag::ERASE_LINE, "K"), (flag::ERASE_SCREEN, "J")];
        for (_, extent) in erasures.iter().filter(|(flag, _)| is_visible && self.has(*flag)) {
            terminal::erase(extent, self.look);
        }
        is_visible
    }

    /// With `prompts`, the part that is still empty shows the prompt character. A lone field has one only if it says so.
    pub fn draw(&self, prompts: bool) {
        let prompt = self.prompt.or(self.has(flag::ITEM).then_some(b'_')).filter(|_| prompts);
        let filled = trim_end(&self.text).len();
        let shown = |(index, &byte): (usize, &u8)| match index {
            _ if self.has(flag::NO_ECHO) => b' ',
            _ if self.has(flag::SECURE) && (index < filled || (prompts && self.has(flag::ITEM))) => b'*',
            _ if index >= filled => prompt.unwrap_or(byte),
            _ => byte,
        };
        if terminal::move_to(self.place) {
            terminal::write(&self.text.iter().enumerate().map(shown).collect::<Vec<_>>(), self.look);
        }
    }

    /// Whether the cursor may leave it.
    pub fn is_complete(&self) -> bool {
        let is_empty = self.text.iter().all(|&byte| byte == b' ' || (self.is_numeric && !matches!(byte, b'1'..=b'9')));
        let is_full = self.is_numeric || [self.text.first(), self.text.last()].iter().all(|&end| end != Some(&b' '));
        if is_empty { !self.has(flag::REQUIRED) } else { is_full || !self.has(flag::FULL) }
    }

    /// Shows the number that was typed in a screen item as its PICTURE has it.
    pub fn show_edited(&mut self, item: Operand) {
        if self.has(flag::ITEM) && matches!(item.format(), Format::NumericEdited(_)) {
            let cursor = terminal::cursor();
            item.region().read(|edited| moves::move_text(edited, &mut self.text, false));
            self.draw(false);
            terminal::move_to(cursor);
        }
    }

    /// Puts what was typed in an item.
    pub fn store(&self, item: Operand) {
        if takes_number(item.format()) {
            let value = numval::value(&self.text, Notation::Currency(None), Program::running_symbols());
            return item.store_number(&value);
        }
        let is_right = self.has(flag::RIGHT_JUSTIFY) || item.format().is_justified();
        let typed = if self.has(flag::LEFT_JUSTIFY) { trim_start(trim_end(&self.text)) } else { trim_end(&self.text) };
        let mut text = vec![if self.has(flag::ZERO_FILL) { b'0' } else { b' ' }; self.text.len()];
        let start = if is_right { text.len() - typed.len() } else { 0 };
        text[start..][..typed.len()].copy_from_slice(typed);
        match item.format() {
            Format::AlphanumericEdited { .. } => item.store_bytes(&text),
            _ => item.store_text(&text),
        }
    }
}
