//! What a setting is, and which values it takes.

use ferrocob_os::clock;
use ferrocob_os::raw::lossy;

pub struct Setting {
    pub variable: &'static str,
    /// Its name in a configuration file, where that of the variable is accepted too.
    pub parameter: &'static str,
    pub(super) kind: Kind,
    pub(super) default: &'static str,
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Flag,
    /// Between these bounds. It may end in K, M or G.
    Integer(i64, i64),
    Word(&'static [&'static str]),
    Date,
    Text,
    /// Text that a listing does not quote.
    Path,
}

/// Another compiler's name for a setting.
pub(super) struct Alias {
    pub name: &'static str,
    pub variable: &'static str,
    pub is_opposite: bool,
}

impl Setting {
    pub(super) fn check(&self, value: &[u8]) -> Result<(), String> {
        let expected = match self.kind {
            Kind::Flag if parse_flag(value).is_none() => "true or false".to_owned(),
            Kind::Integer(least, most)
                if !parse_integer(value).is_some_and(|number| (least..=most).contains(&number)) =>
            {
                format!("a number from {least} to {most}")
            }
            Kind::Word(words) if !words.iter().any(|word| value.eq_ignore_ascii_case(word.as_bytes())) => {
                format!("one of {}", words.join(", "))
            }
            Kind::Date if clock::overridden(clock::local(0, 0), value).is_none() => {
                "a date and time such as 2026/03/16 16:40:52+01:00".to_owned()
            }
            _ => return Ok(()),
        };
        Err(format!("invalid value '{}' for {}; it should be {expected}", lossy(value), self.variable))
    }
}

impl Alias {
    pub(super) fn translate(&self, value: Vec<u8>) -> Vec<u8> {
        parse_flag(&value).filter(|_| self.is_opposite).map_or(value, |flag| (!flag).to_string().into())
    }
}

pub(super) fn parse_flag(text: &[u8]) -> Option<bool> {
    let is_among = |words: [&str; 6]| words.iter().any(|word| text.eq_ignore_ascii_case(word.as_bytes()));
    is_among(["false", "0", "n", "f", "off", "no"])
        .then_some(false)
        .or_else(|| is_among(["true", "1", "y", "t", "on", "yes"]).then_some(true))
}

pub(super) fn parse_integer(text: &[u8]) -> Option<i64> {
    let (unit, digits) = text.split_last()?;
    let (digits, shift) = match unit.to_ascii_uppercase() {
        b'K' => (digits, 10),
        b'M' => (digits, 20),
        b'G' => (digits, 30),
        _ => (text, 0),
    };
    lossy(digits).trim().parse::<i64>().ok()?.checked_mul(1 << shift)
}
