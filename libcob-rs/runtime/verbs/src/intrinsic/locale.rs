//! The functions that depend on a locale: the one named by an argument, or else that of the environment.

use std::ffi::CString;

use ferrocob_os::raw::c_bytes;
use ferrocob_state::operand::Operand;
use ferrocob_values::calendar::{Date, SECONDS_IN_DAY};
use ferrocob_values::intrinsic::Intrinsic;

/// Nothing if the arguments are invalid.
pub fn answer(function: Intrinsic, arguments: &[Operand], buffer: &mut Vec<u8>) -> Option<()> {
    let name_index = if function == Intrinsic::LocaleCompare { 2 } else { 1 };
    let _locale = Locale::enter(arguments.get(name_index).map(|name| name.name()))?;
    let integer = || Some(arguments.first()?.integer());
    // SAFETY: the structure and its strings are good while the locale is in use.
    let convention = |field: fn(&libc::lconv) -> *mut libc::c_char| unsafe { c_bytes(field(&*libc::localeconv())) };
    // SAFETY: the structure is plain data.
    let mut parts: libc::tm = unsafe { std::mem::zeroed() };
    let mut set_time = |hour: i64, minute: i64, second: i64| {
        parts.tm_hour = hour as i32;
        parts.tm_min = minute as i32;
        parts.tm_sec = second as i32;
        ((0..=24).contains(&hour) && (0..60).contains(&minute) && (0..60).contains(&second)).then_some(c"%X")
    };
    let format = match function {
        Intrinsic::LocaleTime => integer().and_then(|time| set_time(time / 10_000, time / 100 % 100, time % 100))?,
        Intrinsic::LocaleTimeFromSeconds => {
            let seconds = integer().filter(|seconds| (0..=SECONDS_IN_DAY).contains(seconds))?;
            set_time(seconds / 3600, seconds / 60 % 60, seconds % 60)?
        }
        Intrinsic::LocaleDate => {
            let date = integer().map(Date::from_digits).filter(|date| date.fault() == 0)?;
            parts.tm_year = date.year as i32 - 1900;
            parts.tm_mon = date.month as i32 - 1;
            parts.tm_mday = date.day as i32;
            c"%x"
        }
        _ => {
            buffer.extend(match function {
                Intrinsic::CurrencySymbol => convention(|all| all.currency_symbol),
                Intrinsic::MonetaryDecimalPoint => convention(|all| all.mon_decimal_point),
                Intrinsic::MonetaryThousandsSeparator => convention(|all| all.mon_thousands_sep),
                Intrinsic::NumericDecimalPoint => convention(|all| all.decimal_point),
                Intrinsic::NumericThousandsSeparator => convention(|all| all.thousands_sep),
                _ => compare(arguments)?,
            });
            return Some(());
        }
    };
    buffer.resize(128, 0);
    // SAFETY: the buffer has the length that is given.
    let length = unsafe { libc::strftime(buffer.as_mut_ptr().cast(), buffer.len(), format.as_ptr(), &parts) };
    buffer.truncate(length);
    Some(())
}

fn compare(arguments: &[Operand]) -> Option<&'static [u8]> {
    let left = CString::new(arguments.first()?.name()).ok()?;
    let right = CString::new(arguments.get(1)?.name()).ok()?;
    // SAFETY: both are strings.
    Some(match unsafe { libc::strcoll(left.as_ptr(), right.as_ptr()) } {
        ..0 => b"<",
        0 => b"=",
        1.. => b">",
    })
}

/// A locale that the thread uses until this is dropped.
struct Locale {
    own: libc::locale_t,
    previous: libc::locale_t,
}

impl Locale {
    fn enter(name: Option<Vec<u8>>) -> Option<Locale> {
        // SAFETY: the name is a string.
        let load = |name: &[u8]| unsafe {
            let own = libc::newlocale(libc::LC_ALL_MASK, CString::new(name).ok()?.as_ptr(), std::ptr::null_mut());
            (!own.is_null()).then(|| Locale { own, previous: libc::uselocale(own) })
        };
        name.map_or_else(|| load(b"").or_else(|| load(b"C")), |name| load(&name))
    }
}

impl Drop for Locale {
    fn drop(&mut self) {
        // SAFETY: the locale is no longer in use when it is freed.
        unsafe {
            libc::uselocale(self.previous);
            libc::freelocale(self.own);
        }
    }
}
