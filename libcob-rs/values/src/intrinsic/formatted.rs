//! Dates and times in the formats of ISO 8601, such as `YYYY-MM-DDThh:mm:ss.sss+hh:mm`.

use std::io::Write;

use super::text::trim_end;
use crate::calendar::{self, Date, FIRST_YEAR, LAST_DAY, LAST_YEAR, Moment, SECONDS_IN_DAY};
use crate::{Decimal, Scale};

const MAX_FRACTION_DIGITS: usize = 9;
const MINUTES_IN_DAY: i64 = 1440;

/// The offset argument: how many minutes the time is ahead of UTC.
#[derive(Clone, Copy)]
pub enum Offset {
    Unstated,
    Minutes(i64),
    System(i64),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Mark(u8),
    Year,
    Month,
    Day,
    DayOfYear,
    Week,
    Weekday,
    Hour,
    Minute,
    Second,
    Fraction(usize),
    OffsetSign,
    OffsetHour,
    OffsetMinute,
}

impl Part {
    fn width(self) -> usize {
        match self {
            Part::Mark(_) | Part::Weekday | Part::OffsetSign => 1,
            Part::Year => 4,
            Part::DayOfYear => 3,
            Part::Fraction(digits) => digits,
            _ => 2,
        }
    }
}

/// The parts of a format, if it is one that the standard has.
fn parse(format: &[u8], point: u8) -> Option<Vec<Part>> {
    use Part::*;
    let format = format.split(|&byte| byte == b' ').next()?;
    let (date, time) = match format.iter().position(|&byte| byte == b'T') {
        Some(at) => (Some(&format[..at]), Some(&format[at + 1..])),
        None if format.starts_with(b"h") => (None, Some(format)),
        None => (Some(format), None),
    };
    let mut parts = match date {
        None => vec![],
        Some(b"YYYYMMDD") => vec![Year, Month, Day],
        Some(b"YYYY-MM-DD") => vec![Year, Mark(b'-'), Month, Mark(b'-'), Day],
        Some(b"YYYYDDD") => vec![Year, DayOfYear],
        Some(b"YYYY-DDD") => vec![Year, Mark(b'-'), DayOfYear],
        Some(b"YYYYWwwD") => vec![Year, Mark(b'W'), Week, Weekday],
        Some(b"YYYY-Www-D") => vec![Year, Mark(b'-'), Mark(b'W'), Week, Mark(b'-'), Weekday],
        Some(_) => return None,
    };
    let Some(time) = time else { return Some(parts) };
    let is_extended = date.map_or(time.contains(&b':'), |date| date.contains(&b'-'));
    let colon = is_extended.then_some(Mark(b':'));
    parts
        .extend([date.map(|_| Mark(b'T')), Some(Hour), colon, Some(Minute), colon, Some(Second)].into_iter().flatten());
    let mut rest = time.strip_prefix(if is_extended { &b"hh:mm:ss"[..] } else { b"hhmmss" })?;
    if let Some(fraction) = rest.strip_prefix(&[point]) {
        let digits = fraction.iter().take_while(|&&byte| byte == b's').count();
        parts.extend([Mark(point), (1..=MAX_FRACTION_DIGITS).contains(&digits).then_some(Fraction(digits))?]);
        rest = &fraction[digits..];
    }
    match (rest, is_extended) {
        (b"", _) => {}
        (b"Z", _) => parts.push(Mark(b'Z')),
        (b"+hhmm", false) => parts.extend([OffsetSign, OffsetHour, OffsetMinute]),
        (b"+hh:mm", true) => parts.extend([OffsetSign, OffsetHour, Mark(b':'), OffsetMinute]),
        _ => return None,
    }
    Some(parts)
}

/// Whether a format has a date, and whether it has a time. It has neither if it is not valid.
pub fn contents(format: &[u8], point: u8) -> (bool, bool) {
    let parts = parse(format, point).unwrap_or_default();
    (parts.contains(&Part::Year), parts.contains(&Part::Hour))
}

/// FORMATTED-CURRENT-DATE.
pub fn current(format: &[u8], now: Moment, point: u8, output: &mut Vec<u8>) -> bool {
    let seconds = Decimal::new((now.seconds * 1_000_000_000 + now.nanoseconds).into(), Scale(9));
    write(format, Some(now.date.number()), Some(seconds), Offset::System(now.offset), point, output)
}

/// Writes a day, a time or both. Bad arguments give spaces.
pub fn write(
    format: &[u8],
    day: Option<i64>,
    seconds: Option<Decimal>,
    offset: Offset,
    point: u8,
    output: &mut Vec<u8>,
) -> bool {
    let parts = parse(format, point).filter(|parts| {
        parts.contains(&Part::Year) == day.is_some() && parts.contains(&Part::Hour) == seconds.is_some()
    });
    let day = day.unwrap_or(1);
    let time = seconds.unwrap_or(Decimal::ZERO);
    let minutes = if let Offset::Minutes(minutes) | Offset::System(minutes) = offset { minutes } else { 0 };
    let is_valid = (1..=LAST_DAY).contains(&day)
        && !time.is_negative()
        && time.to_i64() <= SECONDS_IN_DAY
        && (1 - MINUTES_IN_DAY..MINUTES_IN_DAY).contains(&minutes);
    let Some(parts) = parts.filter(|_| is_valid) else {
        output.resize(trim_end(format).len(), b' ');
        return false;
    };
    let mut day = day;
    let mut seconds = time.to_i64();
    if parts.contains(&Part::Mark(b'Z')) {
        day += (seconds - minutes * 60).div_euclid(SECONDS_IN_DAY);
        seconds = (seconds - minutes * 60).rem_euclid(SECONDS_IN_DAY);
    }
    let date = Date::from_number(day);
    let (week_year, week) = calendar::week(day);
    for &part in &parts {
        let number = match part {
            Part::Mark(mark) => {
                output.push(mark);
                continue;
            }
            Part::OffsetSign => {
                output.push(if minutes < 0 { b'-' } else { b'+' });
                continue;
            }
            Part::Year if parts.contains(&Part::Week) => week_year,
            Part::Year => date.year,
            Part::Month => date.month,
            Part::Day => date.day,
            Part::DayOfYear => date.day_of_year(),
            Part::Week => week,
            Part::Weekday => calendar::weekday(day),
            Part::Hour => seconds / 3600,
            Part::Minute => seconds / 60 % 60,
            Part::Second => seconds % 60,
            Part::Fraction(digits) => {
                (&time - &time.truncate(Scale::ZERO)).truncate(Scale(digits as i32)).with_scale(Scale::ZERO).to_i64()
            }
            Part::OffsetHour => minutes.abs() / 60,
            Part::OffsetMinute => minutes.abs() % 60,
        };
        // Writing to a vector cannot fail.
        _ = write!(output, "{number:0width$}", width = part.width());
    }
    true
}

/// What has been read of a formatted value.
#[derive(Default)]
struct Reading {
    year: i64,
    month: i64,
    day_number: i64,
    seconds: i64,
    fraction: (i64, i32),
    is_offset_unknown: bool,
}

/// The error is the index of the first character with which no valid value could go on.
fn read(parts: &[Part], text: &[u8]) -> Result<Reading, usize> {
    let mut reading = Reading::default();
    let mut at = 0;
    for &part in parts {
        let year = reading.year;
        let (least, greatest) = match part {
            Part::Mark(_) | Part::OffsetSign => {
                let byte = *text.get(at).ok_or(at)?;
                let is_sign = part == Part::OffsetSign && b"+-0".contains(&byte);
                if !is_sign && part != Part::Mark(byte) {
                    return Err(at);
                }
                reading.is_offset_unknown |= byte == b'0';
                at += 1;
                continue;
            }
            Part::Year => (FIRST_YEAR, LAST_YEAR),
            Part::Month => (1, 12),
            Part::Day => (1, calendar::days_in_month(year, reading.month)),
            Part::DayOfYear => (1, calendar::days_in_year(year)),
            Part::Week => (1, (calendar::first_week_start(year + 1) - calendar::first_week_start(year)) / 7),
            Part::Weekday => (1, 7),
            Part::OffsetHour | Part::OffsetMinute if reading.is_offset_unknown => (0, 0),
            Part::Hour | Part::OffsetHour => (0, 23),
            Part::Minute | Part::Second | Part::OffsetMinute => (0, 59),
            Part::Fraction(_) => (0, i64::MAX),
        };
        let mut number = 0;
        for place in (0..part.width() as u32).rev().map(|place| 10i64.pow(place)) {
            number += place * i64::from(text.get(at).filter(|byte| byte.is_ascii_digit()).ok_or(at)? - b'0');
            if number > greatest || number + place <= least {
                return Err(at);
            }
            at += 1;
        }
        match part {
            Part::Year => reading.year = number,
            Part::Month => reading.month = number,
            Part::Day => reading.day_number = Date { year, month: reading.month, day: number }.number(),
            Part::DayOfYear => reading.day_number = calendar::days_before(year) + number,
            Part::Week => reading.day_number = calendar::first_week_start(year) + 7 * (number - 1),
            Part::Weekday => reading.day_number += number - 1,
            Part::Hour | Part::Minute | Part::Second => reading.seconds = reading.seconds * 60 + number,
            Part::Fraction(digits) => reading.fraction = (number, digits as i32),
            _ => {}
        }
    }
    if trim_end(text).len() > at { Err(at) } else { Ok(reading) }
}

/// TEST-FORMATTED-DATETIME.
pub fn test(format: &[u8], text: &[u8], point: u8) -> Option<i64> {
    Some(read(&parse(format, point)?, text).err().map_or(0, |index| index as i64 + 1))
}

/// INTEGER-OF-FORMATTED-DATE, which disregards the time.
pub fn day_number(format: &[u8], text: &[u8], point: u8) -> Option<i64> {
    let parts = parse(format, point).filter(|parts| parts.contains(&Part::Year))?;
    let date = parts.split(|&part| part == Part::Mark(b'T')).next()?;
    Some(read(date, text.split(|&byte| byte == b'T').next()?).ok()?.day_number)
}

/// SECONDS-FROM-FORMATTED-TIME.
pub fn seconds(format: &[u8], text: &[u8], point: u8) -> Option<Decimal> {
    let reading = read(&parse(format, point).filter(|parts| parts.contains(&Part::Hour))?, text).ok()?;
    Some(&Decimal::from(reading.seconds) + &Decimal::new(reading.fraction.0.into(), Scale(reading.fraction.1)))
}
