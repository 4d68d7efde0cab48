//! The Gregorian calendar as COBOL numbers it: day 1 is Monday, 1 January 1601.

use crate::word::write_digits;

pub const FIRST_YEAR: i64 = 1601;
pub const LAST_YEAR: i64 = 9999;
/// 31 December 9999.
pub const LAST_DAY: i64 = 3_067_671;
/// 1 January 1970.
pub const UNIX_EPOCH_DAY: i64 = 134_775;
pub const SECONDS_IN_DAY: i64 = 86_400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Date {
    pub year: i64,
    pub month: i64,
    pub day: i64,
}

/// A local date and time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Moment {
    pub date: Date,
    /// Since midnight.
    pub seconds: i64,
    pub nanoseconds: i64,
    /// Minutes ahead of UTC.
    pub offset: i64,
}

pub fn is_leap(year: i64) -> bool {
    year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

pub fn days_in_year(year: i64) -> i64 {
    365 + i64::from(is_leap(year))
}

pub fn days_in_month(year: i64, month: i64) -> i64 {
    match month {
        2 => 28 + i64::from(is_leap(year)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// The number of the last day of the year before.
pub fn days_before(year: i64) -> i64 {
    let years = year - FIRST_YEAR;
    years * 365 + years.div_euclid(4) - years.div_euclid(100) + years.div_euclid(400)
}

/// From 1 for Monday to 7 for Sunday.
pub fn weekday(number: i64) -> i64 {
    (number - 1).rem_euclid(7) + 1
}

/// The number of the Monday of ISO week 1, the week that has 4 January.
pub fn first_week_start(year: i64) -> i64 {
    let fourth = days_before(year) + 4;
    fourth + 1 - weekday(fourth)
}

/// The ISO year and week of a day.
pub fn week(number: i64) -> (i64, i64) {
    let year = Date::from_number(number + 4 - weekday(number)).year;
    (year, (number - first_week_start(year)) / 7 + 1)
}

impl Date {
    /// The parts of YYYYMMDD, valid or not.
    pub fn from_digits(digits: i64) -> Date {
        Date { year: digits / 10_000, month: digits / 100 % 100, day: digits % 100 }
    }

    pub fn digits(self) -> i64 {
        self.year * 10_000 + self.month * 100 + self.day
    }

    /// Which part is the first to be wrong: 1 for the year, 2 the month, 3 the day, and 0 for none.
    pub fn fault(self) -> i64 {
        let limits = [FIRST_YEAR..=LAST_YEAR, 1..=12, 1..=days_in_month(self.year, self.month)];
        let wrong =
            limits.iter().zip([self.year, self.month, self.day]).position(|(limit, part)| !limit.contains(&part));
        wrong.map_or(0, |index| index as i64 + 1)
    }

    pub fn from_number(number: i64) -> Date {
        // Counted from 1 March 1600, so that the leap day ends each year, and each cycle of 400 years.
        let cycle = (number + 305).div_euclid(146_097);
        let day = (number + 305).rem_euclid(146_097);
        let year = (day - day / 1460 + day / 36_524 - day / 146_096) / 365;
        let day = day - (365 * year + year / 4 - year / 100);
        let month = (5 * day + 2) / 153;
        Date {
            year: 1600 + 400 * cycle + year + i64::from(month >= 10),
            month: (month + 2) % 12 + 1,
            day: day - (153 * month + 2) / 5 + 1,
        }
    }

    pub fn day_of_year(self) -> i64 {
        let short_february = if self.month > 2 { 2 - i64::from(is_leap(self.year)) } else { 0 };
        (367 * self.month - 362) / 12 - short_february + self.day
    }

    pub fn number(self) -> i64 {
        days_before(self.year) + self.day_of_year()
    }
}

impl Moment {
    /// The local time at `unix_seconds`, in a zone that is `offset` minutes ahead.
    pub fn from_unix(unix_seconds: i64, nanoseconds: i64, offset: i64) -> Moment {
        let local = unix_seconds + offset * 60;
        let date = Date::from_number(local.div_euclid(SECONDS_IN_DAY) + UNIX_EPOCH_DAY);
        Moment { date, seconds: local.rem_euclid(SECONDS_IN_DAY), nanoseconds, offset }
    }

    /// HHMMSS.
    pub fn time_digits(self) -> i64 {
        self.seconds / 3600 * 10_000 + self.seconds / 60 % 60 * 100 + self.seconds % 60
    }

    /// The 21 characters of CURRENT-DATE and WHEN-COMPILED.
    pub fn stamp(self) -> [u8; 21] {
        let minutes = self.offset.unsigned_abs();
        let hundredths = self.time_digits() * 100 + self.nanoseconds / 10_000_000;
        let mut stamp = [if self.offset < 0 { b'-' } else { b'+' }; 21];
        write_digits(self.date.digits() as u64, &mut stamp[..8]);
        write_digits(hundredths as u64, &mut stamp[8..16]);
        write_digits(minutes / 60 * 100 + minutes % 60, &mut stamp[17..]);
        stamp
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_day_follows_the_one_before() {
        let mut expected = Date { year: FIRST_YEAR, month: 1, day: 1 };
        for number in 1..=LAST_DAY {
            assert_eq!((Date::from_number(number), expected.number()), (expected, number));
            expected = match expected {
                Date { year, month: 12, day: 31 } => Date { year: year + 1, month: 1, day: 1 },
                Date { year, month, day } if day == days_in_month(year, month) => {
                    Date { year, month: month + 1, day: 1 }
                }
                date => Date { day: date.day + 1, ..date },
            };
        }
        assert_eq!(expected.year, LAST_YEAR + 1);
    }
}
