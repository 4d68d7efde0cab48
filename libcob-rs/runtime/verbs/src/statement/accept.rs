//! ACCEPT from the console, the clock and the surroundings.

use ferrocob_abi::service::Service;
use ferrocob_os::raw::c_bytes;
use ferrocob_os::{environment, stdio};
use ferrocob_screen as screen;
use ferrocob_screen::terminal;
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;
use ferrocob_state::{clock, config, multitask};
use ferrocob_values::format::Numeric;
use ferrocob_values::{Field, Format, calendar, word};

/// A line of standard input. At the end of that the receiver gets a space, and the result is false.
pub fn line(thread: &'static Thread, receiver: Option<Operand>) -> bool {
    if terminal::is_active() {
        return screen::accept_line(thread, receiver);
    }
    let line = multitask::without_turn(thread, stdio::read_line);
    if let Some(receiver) = receiver {
        let text = line.as_deref().unwrap_or(b" ");
        let is_zoned = matches!(receiver.format(), Format::Numeric(numeric) if numeric.decimal_length() >= Some(numeric.digits.into()));
        // As in GnuCOBOL, a DISPLAY number takes no more characters than it has.
        receiver.store_text(if is_zoned { &text[..text.len().min(receiver.length())] } else { text });
    }
    line.is_some()
}

/// ACCEPT FROM DATE, DAY, DAY-OF-WEEK and TIME.
pub fn moment(service: Service, receiver: Operand) {
    let now = clock::now();
    let ordinal = || now.date.year * 1000 + now.date.day_of_year();
    let (number, digits) = match service {
        Service::AcceptDate => (now.date.digits() % 1_000_000, 6),
        Service::AcceptDateWithCentury => (now.date.digits(), 8),
        Service::AcceptDay => (ordinal() % 100_000, 5),
        Service::AcceptDayWithCentury => (ordinal(), 7),
        Service::AcceptDayOfWeek => (calendar::weekday(now.date.number()), 1),
        Service::AcceptMicrosecondTime => (now.time_digits() * 1_000_000 + now.nanoseconds / 1000, 12),
        _ => (now.time_digits() * 100 + now.nanoseconds / 10_000_000, 8),
    };
    store_digits(receiver, number, digits);
}

/// Moves an unsigned integer of so many digits.
pub fn store_digits(receiver: Operand, number: i64, digits: u16) {
    if receiver.attribute().numeric().is_some() {
        return receiver.store_integer(number);
    }
    let mut text = [0; word::DIGITS];
    let text = &mut text[..digits.into()];
    word::write_digits(number.unsigned_abs(), text);
    if receiver.attribute().is_plain_text() {
        return receiver.store_bytes(text);
    }
    receiver.store(Field::new(Format::Numeric(Numeric::zoned(digits, 0, false)), text));
}

/// An environment variable. If it is not set the receiver gets a space, and the result is false.
pub fn variable(name: &[u8], receiver: Operand) -> bool {
    let value = environment::get(&mangled(name)).filter(|_| !name.is_empty());
    receiver.store_text(value.as_deref().unwrap_or(b" "));
    value.is_some()
}

/// The name of a variable under COB_ENV_MANGLE.
pub fn mangled(name: &[u8]) -> Vec<u8> {
    let mangles = name.iter().any(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_') && config::ENV_MANGLE.flag();
    name.iter().map(|&byte| if mangles && !byte.is_ascii_alphanumeric() { b'_' } else { byte }).collect()
}

pub fn user_name() -> Vec<u8> {
    // SAFETY: the result is null or a string.
    let login = || unsafe { c_bytes(libc::getlogin()) }.to_vec();
    environment::get(b"USERNAME").or_else(|| environment::get(b"LOGNAME")).unwrap_or_else(login)
}
