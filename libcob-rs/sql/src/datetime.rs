//! Dates, times and timestamps: the strings that Db2 takes and gives, and its labelled durations.

use ferrocob_values::calendar::{self, Date, SECONDS_IN_DAY};

use crate::error::{self, Result};
use crate::types::Type;

const MICROSECONDS: i64 = 1_000_000;
const DAY: i64 = SECONDS_IN_DAY * MICROSECONDS;

#[derive(Clone, Copy)]
pub struct Moment {
    pub date: Date,
    /// Microseconds since midnight.
    time: i64,
}

impl Moment {
    /// Takes the ISO, USA, EUR and JIS forms, and a timestamp in the place of a date or a time.
    pub fn parse(text: &[u8], kind: Type) -> Result<Moment> {
        let text = std::str::from_utf8(text).unwrap_or_default().trim();
        let malformed = || error::DATE_SYNTAX.error("the string is not in the form of a date, time or timestamp");
        let clock = text.strip_suffix(" AM").map(|it| (it, 0)).or(text.strip_suffix(" PM").map(|it| (it, 12)));
        let parts: Vec<&str> = match clock.map_or(text, |(text, _)| text) {
            text if text.len() == 14 && text.bytes().all(|byte| byte.is_ascii_digit()) => {
                [0..4, 4..6, 6..8, 8..10, 10..12, 12..14].map(|range| &text[range]).into()
            }
            text => text.split(['-', '/', '.', ':', ' ', 'T']).collect(),
        };
        let is_number = |part: &&str| (1..=12).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit());
        if !parts.iter().all(is_number) {
            return Err(malformed());
        }
        let (date, time) = match parts[..] {
            [year, month, day, ref time @ ..] if year.len() == 4 => ([year, month, day], time),
            [month, day, year] if year.len() == 4 && text.contains('/') => ([year, month, day], &[][..]),
            [day, month, year] if year.len() == 4 && text.contains('.') => ([year, month, day], &[][..]),
            ref time if kind == Type::Time => (["1", "1", "1"], time),
            _ => return Err(malformed()),
        };
        if time.len() > 4 || (time.len() == 1 && clock.is_none()) || (time.is_empty() && kind == Type::Time) {
            return Err(malformed());
        }
        let number = |part: &str| part.parse::<i64>().unwrap_or(0);
        let [year, month, day] = date.map(number);
        let [hour, minute, second] = [0, 1, 2].map(|index| time.get(index).map_or(0, |part| number(part)));
        let hour = clock.map_or(hour, |(_, offset)| hour % 12 + offset);
        let fraction = time.get(3).map_or(0, |digits| number(&format!("{digits:0<6.6}")));
        let time = ((hour.min(25) * 60 + minute.min(60)) * 60 + second.min(60)) * MICROSECONDS + fraction;
        let is_date =
            year > 0 && (1..=12).contains(&month) && (1..=calendar::days_in_month(year, month)).contains(&day);
        if !is_date || minute > 59 || second > 59 || time > DAY {
            return error::DATE_VALUE.fail("there is no such date or time");
        }
        Ok(Moment { date: Date { year, month, day }, time })
    }

    /// In the local zone.
    pub fn now() -> Moment {
        let elapsed = std::time::UNIX_EPOCH.elapsed().unwrap_or_default();
        let seconds = elapsed.as_secs() as i64;
        // SAFETY: zeros are a valid `tm`, and both pointers are good for the call.
        let offset = unsafe {
            let mut parts: libc::tm = std::mem::zeroed();
            libc::localtime_r(&seconds, &mut parts);
            parts.tm_gmtoff
        };
        let local = calendar::Moment::from_unix(seconds + offset, 0, 0);
        Moment { date: local.date, time: local.seconds * MICROSECONDS + i64::from(elapsed.subsec_micros()) }
    }

    pub fn text(self, kind: Type) -> String {
        self.format(kind, '-', '.')
    }

    pub fn iso_text(self, kind: Type) -> String {
        self.format(kind, ' ', ':')
    }

    fn format(self, kind: Type, before_time: char, within_time: char) -> String {
        let Date { year, month, day } = self.date;
        let seconds = self.time / MICROSECONDS;
        let date = || format!("{year:04}-{month:02}-{day:02}");
        let time =
            || format!("{:02}{within_time}{:02}{within_time}{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
        match kind {
            Type::Date => date(),
            Type::Time => time(),
            _ => format!("{}{before_time}{}.{:06}", date(), time(), self.time % MICROSECONDS),
        }
    }

    /// Adds a labelled duration. A day that the new month lacks becomes its last.
    pub fn shifted(self, amount: i64, unit: &str, kind: Type) -> Result<Moment> {
        let amount = i128::from(amount);
        let out_of_range = || error::DATE_RANGE.error("the resulting date is out of range");
        let narrow = |wide: i128| i32::try_from(wide).map(i64::from).map_err(|_| out_of_range());
        let Date { year, month, day } = self.date;
        let shifted = if let "YEAR" | "MONTH" = unit {
            let months = year * 12 + month - 1 + narrow(amount * if unit == "YEAR" { 12 } else { 1 })?;
            let (year, month) = (months.div_euclid(12), months.rem_euclid(12) + 1);
            Moment { date: Date { year, month, day: day.min(calendar::days_in_month(year, month)) }, ..self }
        } else {
            let length = match unit {
                "DAY" => DAY,
                "HOUR" => 3600 * MICROSECONDS,
                "MINUTE" => 60 * MICROSECONDS,
                "SECOND" => MICROSECONDS,
                _ => 1,
            };
            let time = i128::from(self.time) + amount * i128::from(length);
            let date = Date::from_number(self.date.number() + narrow(time.div_euclid(DAY.into()))?);
            Moment { date, time: time.rem_euclid(DAY.into()) as i64 }
        };
        if kind == Type::Time || (1..=9999).contains(&shifted.date.year) { Ok(shifted) } else { Err(out_of_range()) }
    }
}

/// What subtracting dates gives: years, months and days as the digits YYYYMMDD.
pub fn date_duration(later: Date, earlier: Date) -> i64 {
    if later.digits() < earlier.digits() {
        return -date_duration(earlier, later);
    }
    let borrows = later.day < earlier.day;
    let days = later.day - earlier.day + if borrows { calendar::days_in_month(earlier.year, earlier.month) } else { 0 };
    let months = (later.year - earlier.year) * 12 + later.month - earlier.month - i64::from(borrows);
    months / 12 * 10_000 + months % 12 * 100 + days
}
