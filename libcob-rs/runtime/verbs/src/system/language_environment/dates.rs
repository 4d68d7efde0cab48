//! Dates and times.

use std::cell::Cell;

use ferrocob_state::clock;
use ferrocob_values::calendar::{self, Date};
use ferrocob_values::lilian::{self, Fault, LAST_DAY, LILIAN_LEAD, MILLISECONDS_IN_DAY, Timestamp};

use super::argument::{integer, milliseconds, store_integer, store_milliseconds, store_text, text};
use super::condition::{Condition, Outcome};
use crate::system::call::Call;

/// The pictures of the country US, which a blank picture string stands for.
const DEFAULT_DATE: &[u8] = b"MM/DD/YY";
const DEFAULT_TIMESTAMP: &[u8] = b"MM/DD/YY ZH:MI:SS AP";
const OUTPUT_LENGTH: usize = 80;

/// How many years ago the century of two-digit years starts.
struct CenturyWindow(Cell<i64>);

impl Default for CenturyWindow {
    fn default() -> Self {
        CenturyWindow(Cell::new(80))
    }
}

fn window(call: Call) -> &'static Cell<i64> {
    &call.thread.unit.attachments.get::<CenturyWindow>().0
}

impl From<Fault> for Condition {
    fn from(fault: Fault) -> Condition {
        match fault {
            Fault::Picture => Condition::Picture,
            Fault::Insufficient => Condition::Insufficient,
            Fault::NotNumeric => Condition::DateNotNumeric,
            Fault::Range => Condition::Range,
            Fault::Month => Condition::Month,
            Fault::Day => Condition::DateValue,
            Fault::Hour => Condition::Hour,
            Fault::Minute => Condition::Minute,
            Fault::Second => Condition::Second,
            Fault::Millisecond => Condition::Millisecond,
        }
    }
}

fn picture(call: Call, default: &[u8]) -> Vec<u8> {
    Some(text(call, 1)).filter(|picture| !picture.trim_ascii().is_empty()).unwrap_or_else(|| default.to_vec())
}

fn read(call: Call, default: &[u8]) -> Result<Timestamp, Fault> {
    lilian::parse(&text(call, 0), &picture(call, default), clock::now().date.year - window(call).get())
}

fn write(call: Call, stamp: Result<Timestamp, Condition>, default: &[u8], when_cut: Condition) -> Outcome {
    let text = stamp.and_then(|stamp| Ok(lilian::format(stamp, &picture(call, default))?));
    store_text(call, 2, OUTPUT_LENGTH, text.as_deref().unwrap_or_default());
    if text?.trim_ascii_end().len() > OUTPUT_LENGTH { Err(when_cut) } else { Ok(()) }
}

fn day_argument(call: Call) -> Result<i64, Condition> {
    Some(integer(call, 0)).filter(|day| (1..=LAST_DAY).contains(day)).ok_or(Condition::Lilian)
}

fn seconds_argument(call: Call) -> Result<Timestamp, Condition> {
    let is_valid = |instant: &i64| (1..=LAST_DAY).contains(&(instant / MILLISECONDS_IN_DAY));
    Some(milliseconds(call, 0)).filter(is_valid).map(Timestamp::at).ok_or(Condition::Seconds)
}

/// CEEDAYS, and CEECBLDY, whose days are numbered less by `lead`.
pub fn days(call: Call, lead: i64) -> Outcome {
    let day = read(call, DEFAULT_DATE).and_then(Timestamp::day).map(|day| day - lead);
    store_integer(call, 2, day.unwrap_or(0).max(0));
    if day? > 0 { Ok(()) } else { Err(Condition::Range) }
}

pub fn date(call: Call) -> Outcome {
    let stamp = day_argument(call).map(|day| Timestamp::at(day * MILLISECONDS_IN_DAY));
    write(call, stamp, DEFAULT_DATE, Condition::DateCut)
}

pub fn seconds(call: Call) -> Outcome {
    let instant = read(call, DEFAULT_TIMESTAMP).and_then(Timestamp::instant);
    store_milliseconds(call, 2, instant.unwrap_or(0));
    instant
        .map(drop)
        .map_err(|fault| if fault == Fault::NotNumeric { Condition::TimestampNotNumeric } else { fault.into() })
}

pub fn timestamp(call: Call) -> Outcome {
    write(call, seconds_argument(call), DEFAULT_TIMESTAMP, Condition::TimestampCut)
}

/// From 1 for Sunday.
pub fn weekday(call: Call) -> Outcome {
    let day = day_argument(call);
    store_integer(call, 1, day.map_or(0, |day| calendar::weekday(day - LILIAN_LEAD) % 7 + 1));
    day.map(drop)
}

pub fn from_integers(call: Call) -> Outcome {
    let [year, month, day, hour, minute, second, millisecond] = std::array::from_fn(|index| integer(call, index));
    let instant = Timestamp { date: Date { year, month, day }, hour, minute, second, millisecond }.instant();
    store_milliseconds(call, 7, instant.unwrap_or(0));
    instant.map(drop).map_err(|fault| match fault {
        _ if !(1582..=9999).contains(&year) => Condition::Year,
        Fault::Day => Condition::Day,
        other => other.into(),
    })
}

pub fn to_integers(call: Call) -> Outcome {
    let stamp = seconds_argument(call);
    let parts = stamp.map_or([0; 7], |Timestamp { date, hour, minute, second, millisecond }| {
        [date.year, date.month, date.day, hour, minute, second, millisecond]
    });
    parts.into_iter().zip(1..).for_each(|(part, index)| store_integer(call, index, part));
    stamp.map(drop)
}

/// Stores the day and the seconds of the present.
fn store_now(call: Call, is_local: bool) -> Timestamp {
    let now = clock::now();
    let seconds = now.seconds - if is_local { 0 } else { now.offset * 60 };
    let instant =
        (now.date.number() + LILIAN_LEAD) * MILLISECONDS_IN_DAY + seconds * 1000 + now.nanoseconds / 1_000_000;
    store_integer(call, 0, instant / MILLISECONDS_IN_DAY);
    store_milliseconds(call, 1, instant);
    Timestamp::at(instant)
}

pub fn local_time(call: Call) -> Outcome {
    store_text(call, 2, 17, &lilian::format(store_now(call, true), b"YYYYMMDDHHMISS999")?);
    Ok(())
}

pub fn universal_time(call: Call) -> Outcome {
    store_now(call, false);
    Ok(())
}

pub fn offset(call: Call) -> Outcome {
    let minutes = clock::now().offset;
    store_integer(call, 0, minutes / 60);
    store_integer(call, 1, minutes.abs() % 60);
    store_milliseconds(call, 2, minutes * 60_000);
    Ok(())
}

pub fn query_century(call: Call) -> Outcome {
    store_integer(call, 0, window(call).get());
    Ok(())
}

pub fn set_century(call: Call) -> Outcome {
    let years @ 0..=100 = integer(call, 0) else { return Err(Condition::Century) };
    window(call).set(years);
    Ok(())
}
