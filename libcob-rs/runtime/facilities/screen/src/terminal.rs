//! The terminal, driven with the ECMA-48 sequences that every current one understands.
//!
//! It is standard input and output, whether or not those are a terminal, and its output goes through C's buffer so
//! that it stays in order. The crates for terminal control do neither.

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU32, Ordering::Relaxed};
use std::sync::{LazyLock, OnceLock};

use ferrocob_abi::screen::flag;
use ferrocob_os::{environment, stdio};
use ferrocob_state::config;

/// The second screen, without wrapping at the margin; and back.
const ENTER: &[u8] = b"\x1b[?1049h\x1b[?7l";
const LEAVE: &[u8] = b"\x1b[0m\x1b[?7h\x1b[?1049l";

static IS_ACTIVE: AtomicBool = AtomicBool::new(false);
/// The modes that the terminal had, if standard input is one.
static MODES: OnceLock<Option<libc::termios>> = OnceLock::new();
static CURSOR: AtomicU32 = AtomicU32::new(0);
/// What CBL_GC_SET_SCR_SIZE gave, or zero.
static STATED_SIZE: AtomicU32 = AtomicU32::new(0);

/// The colours of the latest BLANK SCREEN that had any: foreground, then background. From 8 on, there is none.
static USUAL_COLOURS: [AtomicU8; 2] = [AtomicU8::new(8), AtomicU8::new(8)];

/// A place counted from zero, or a size.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u16,
    pub column: u16,
}

impl Position {
    pub fn new(line: i64, column: i64) -> Position {
        let [line, column] = [line, column].map(|number| number.clamp(0, i16::MAX.into()) as u16);
        Position { line, column }
    }

    /// So many characters further on, by way of the following lines.
    pub fn plus(self, characters: usize) -> Position {
        let width = i64::from(size().column);
        let column = i64::from(self.column) + characters as i64;
        Position::new(i64::from(self.line) + column / width, column % width)
    }

    fn load(cell: &AtomicU32) -> Position {
        let bits = cell.load(Relaxed);
        Position { line: (bits >> 16) as u16, column: bits as u16 }
    }

    fn store(self, cell: &AtomicU32) {
        cell.store(u32::from(self.line) << 16 | u32::from(self.column), Relaxed);
    }
}

/// Colours are COBOL's numbers, from 0 to 7.
#[derive(Clone, Copy, Default)]
pub struct Look {
    pub flags: u64,
    pub foreground: Option<u8>,
    pub background: Option<u8>,
}

pub fn is_active() -> bool {
    IS_ACTIVE.load(Relaxed)
}

pub fn prefer() {
    static IS_TERMINAL: LazyLock<bool> = LazyLock::new(|| std::io::stdout().is_terminal());
    if *IS_TERMINAL {
        enter();
    }
}

/// Takes over the terminal, unless that has been done.
pub fn enter() {
    if IS_ACTIVE.swap(true, Relaxed) {
        return;
    }
    // SAFETY: the structure is plain data, which the first call fills in.
    unsafe {
        let mut modes = std::mem::zeroed();
        let known = MODES.get_or_init(|| (libc::tcgetattr(libc::STDIN_FILENO, &mut modes) == 0).then_some(modes));
        if let Some(mut modes) = *known {
            modes.c_lflag &= !(libc::ICANON | libc::ECHO);
            modes.c_cc[libc::VMIN] = 1;
            modes.c_cc[libc::VTIME] = 0;
            libc::tcsetattr(libc::STDIN_FILENO, libc::TCSADRAIN, &modes);
        }
    }
    stdio::write_output(ENTER);
    clear(Look::default());
}

/// Puts the terminal back as it was. A signal handler may call this.
pub fn leave() {
    if IS_ACTIVE.swap(false, Relaxed) {
        stdio::write_output(LEAVE);
        stdio::flush();
        if let Some(Some(modes)) = MODES.get() {
            // SAFETY: the modes came from `tcgetattr`.
            unsafe { libc::tcsetattr(libc::STDIN_FILENO, libc::TCSADRAIN, modes) };
        }
    }
}

pub fn size() -> Position {
    let stated = Position::load(&STATED_SIZE);
    let mut actual = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: the call fills in the structure, or fails.
    unsafe { libc::ioctl(libc::STDOUT_FILENO, libc::TIOCGWINSZ, &mut actual) };
    let measure = |stated: u16, variable: &[u8], actual: u16, usual| {
        let set = environment::get(variable).and_then(|value| String::from_utf8(value).ok()?.parse().ok());
        [stated, set.unwrap_or(0), actual].into_iter().find(|&size| size > 0).unwrap_or(usual)
    };
    Position {
        line: measure(stated.line, b"LINES", actual.ws_row, 24),
        column: measure(stated.column, b"COLUMNS", actual.ws_col, 80),
    }
}

pub fn resize(size: Position) {
    size.store(&STATED_SIZE);
    control(format_args!("8;{};{}t", size.line, size.column));
}

pub fn cursor() -> Position {
    Position::load(&CURSOR)
}

/// False, with the cursor left alone, if the place is off the screen.
pub fn move_to(place: Position) -> bool {
    let size = size();
    let is_visible = place.line < size.line && place.column < size.column;
    if is_visible {
        place.store(&CURSOR);
        control(format_args!("{};{}H", place.line + 1, place.column + 1));
    }
    is_visible
}

/// Writes from the cursor on, as far as the screen goes. Control characters show as spaces.
pub fn write(mut text: &[u8], look: Look) {
    set_look(look);
    while !text.is_empty() {
        let start = cursor();
        let (line, rest) = text.split_at(text.len().min(size().column.saturating_sub(start.column).into()));
        stdio::write_output(&line.iter().map(|&byte| byte.max(b' ')).collect::<Vec<_>>());
        text = if move_to(start.plus(line.len())) { rest } else { &[] };
    }
}

pub fn clear(look: Look) {
    erase("2J", look);
    move_to(Position::default());
}

/// `extent` is the end of a sequence that erases: `K`, `2K`, `J` or `2J`.
pub fn erase(extent: &str, look: Look) {
    set_look(Look { flags: 0, ..look });
    control(format_args!("{extent}"));
}

/// Makes a look's colours those of whatever has none of its own.
pub fn adopt_colours(look: Look) {
    for (usual, colour) in USUAL_COLOURS.iter().zip([look.foreground, look.background]) {
        colour.inspect(|&colour| usual.store(colour, Relaxed));
    }
}

pub fn scroll(lines: i64, is_up: bool) {
    control(format_args!("{}{}", lines.clamp(1, size().line.into()), if is_up { 'S' } else { 'T' }));
}

pub fn bell() {
    if config::BELL.is("flash") || config::BELL.is("1") {
        stdio::write_output(b"\x1b[?5h\x1b[?5l");
    } else if !config::BELL.is("false") && !config::BELL.is("9") {
        stdio::write_output(b"\x07");
    }
}

fn set_look(look: Look) {
    const RENDITIONS: [(u64, u8); 6] = [
        (flag::HIGHLIGHT, 1),
        (flag::LOWLIGHT, 2),
        (flag::UNDERLINE, 4),
        (flag::BLINK, 5),
        (flag::REVERSE, 7),
        (flag::OVERLINE, 53),
    ];
    // COBOL counts blue as 1 and red as 4, and terminals the other way round.
    let colour = |base: u8, colour: Option<u8>| colour.map(|bits| base + (bits & 2 | bits >> 2 & 1 | (bits & 1) << 2));
    let renditions = RENDITIONS.iter().filter(|(flag, _)| look.flags & flag != 0).map(|&(_, code)| code);
    let [foreground, background] =
        USUAL_COLOURS.each_ref().map(|usual| Some(usual.load(Relaxed)).filter(|&usual| usual < 8));
    let codes =
        renditions.chain(colour(30, look.foreground.or(foreground))).chain(colour(40, look.background.or(background)));
    control(format_args!("0{}m", codes.map(|code| format!(";{code}")).collect::<String>()));
}

fn control(sequence: std::fmt::Arguments) {
    let mut bytes = b"\x1b[".to_vec();
    // Writing to a vector cannot fail.
    _ = bytes.write_fmt(sequence);
    stdio::write_output(&bytes);
}
