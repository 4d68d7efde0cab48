//! Language Environment's dates, in which day 1 is 15 October 1582, and the picture strings that describe them.

use crate::calendar::{Date, days_before, days_in_month, days_in_year, weekday};

/// How much greater a Lilian day is than COBOL's number for it.
pub const LILIAN_LEAD: i64 = 6653;
/// 31 December 9999.
pub const LAST_DAY: i64 = crate::calendar::LAST_DAY + LILIAN_LEAD;
pub const MILLISECONDS_IN_DAY: i64 = 86_400_000;

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const ROMAN_MONTHS: [&str; 12] = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"];
const WEEKDAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Picture,
    Insufficient,
    NotNumeric,
    Range,
    Month,
    Day,
    Hour,
    Minute,
    Second,
    Millisecond,
}

/// A date and time, valid or not.
#[derive(Clone, Copy)]
pub struct Timestamp {
    pub date: Date,
    pub hour: i64,
    pub minute: i64,
    pub second: i64,
    pub millisecond: i64,
}

impl Timestamp {
    /// From milliseconds since the start of day 0.
    pub fn at(instant: i64) -> Timestamp {
        let time = instant.rem_euclid(MILLISECONDS_IN_DAY);
        Timestamp {
            date: Date::from_number(instant.div_euclid(MILLISECONDS_IN_DAY) - LILIAN_LEAD),
            hour: time / 3_600_000,
            minute: time / 60_000 % 60,
            second: time / 1000 % 60,
            millisecond: time % 1000,
        }
    }

    pub fn day(self) -> Result<i64, Fault> {
        let Date { year, month, day } = self.date;
        require((1..=12).contains(&month), Fault::Month)?;
        require((1..=days_in_month(year, month)).contains(&day), Fault::Day)?;
        let number = self.date.number() + LILIAN_LEAD;
        require((1..=LAST_DAY).contains(&number), Fault::Range).map(|()| number)
    }

    pub fn instant(self) -> Result<i64, Fault> {
        let day = self.day()?;
        require((0..24).contains(&self.hour), Fault::Hour)?;
        require((0..60).contains(&self.minute), Fault::Minute)?;
        require((0..60).contains(&self.second), Fault::Second)?;
        require((0..1000).contains(&self.millisecond), Fault::Millisecond)?;
        Ok((((day * 24 + self.hour) * 60 + self.minute) * 60 + self.second) * 1000 + self.millisecond)
    }
}

fn require(holds: bool, fault: Fault) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(fault) }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Year,
    Month,
    Day,
    DayOfYear,
    Hour,
    Minute,
    Second,
    Fraction,
    MonthName,
    RomanMonth,
    Weekday,
    HalfOfDay,
    Delimiter,
}

/// A term of a picture string, as it is written.
struct Term<'a>(Part, &'a [u8]);

fn terms(mut picture: &[u8]) -> Result<Vec<Term<'_>>, Fault> {
    const NUMBERS: [(&[&str], Part); 9] = [
        (&["YYYY", "ZYYY", "YYY", "ZYY", "YY", "Y"], Part::Year),
        (&["DDD"], Part::DayOfYear),
        (&["MM", "ZM"], Part::Month),
        (&["DD", "ZD"], Part::Day),
        (&["HH", "ZH"], Part::Hour),
        (&["MI"], Part::Minute),
        (&["SS"], Part::Second),
        (&["999", "99", "9"], Part::Fraction),
        (&["AP", "ap", "A.P.", "a.p."], Part::HalfOfDay),
    ];
    let mut terms = Vec::new();
    while let Some(first) = picture.first().map(u8::to_ascii_uppercase) {
        let run = picture.iter().take_while(|byte| byte.to_ascii_uppercase() == first).count();
        let word = run + usize::from(matches!(picture.get(run), Some(b'Z' | b'z')));
        let number = NUMBERS.iter().find_map(|(spellings, part)| {
            spellings.iter().find(|spelling| picture.starts_with(spelling.as_bytes())).map(|found| (*part, found.len()))
        });
        let (part, length) = match first {
            b'M' if run >= 3 && !picture[run - 1..].starts_with(b"MI") => (Part::MonthName, word),
            b'R' if run >= 3 => (Part::RomanMonth, word),
            b'W' if picture[0] == b'W' => (Part::Weekday, word),
            // The eras of Japan and of the Republic of China.
            b'<' => return Err(Fault::Picture),
            _ => number.unwrap_or((Part::Delimiter, 1)),
        };
        terms.push(Term(part, &picture[..length]));
        picture = &picture[length..];
    }
    require(terms.iter().any(|term| term.0 != Part::Delimiter), Fault::Picture).map(|()| terms)
}

pub fn format(stamp: Timestamp, picture: &[u8]) -> Result<Vec<u8>, Fault> {
    let terms = terms(picture)?;
    let Timestamp { date, hour, .. } = stamp;
    let has_halves = terms.iter().any(|term| term.0 == Part::HalfOfDay);
    let mut text = Vec::new();
    for Term(part, written) in terms {
        let width = written.len();
        let number = |value: i64| {
            let shown = if written[0] == b'Z' { 1 } else { width };
            format!("{:0shown$}", value % 10i64.pow(width as u32)).into_bytes()
        };
        let name = |name: &str| {
            let name = if written.iter().any(u8::is_ascii_lowercase) { name.into() } else { name.to_ascii_uppercase() };
            let is_trimmed = matches!(written.last(), Some(b'Z' | b'z'));
            if is_trimmed { format!("{name:.width$}") } else { format!("{name:width$.width$}") }.into_bytes()
        };
        text.extend(match part {
            Part::Year => number(date.year),
            Part::Month => number(date.month),
            Part::Day => number(date.day),
            Part::DayOfYear => number(date.day_of_year()),
            Part::Hour => number(if has_halves { (hour + 11) % 12 + 1 } else { hour }),
            Part::Minute => number(stamp.minute),
            Part::Second => number(stamp.second),
            Part::Fraction => number(stamp.millisecond / 10i64.pow(3 - width as u32)),
            Part::MonthName => name(MONTHS[date.month as usize - 1]),
            Part::RomanMonth => name(ROMAN_MONTHS[date.month as usize - 1]),
            Part::Weekday => name(WEEKDAYS[weekday(date.number()) as usize - 1]),
            Part::HalfOfDay => {
                let initial = if hour < 12 { written[0] } else { written[0] + (b'P' - b'A') };
                let letter = |&byte: &u8| if byte == b'.' { byte } else { byte - (b'P' - b'M') };
                [initial].into_iter().chain(written[1..].iter().map(letter)).collect()
            }
            Part::Delimiter => written.to_vec(),
        });
    }
    Ok(text)
}

/// Reads a date, and as much of a time as the text has. A year of two digits is one of the hundred from `first_year`.
pub fn parse(text: &[u8], picture: &[u8], first_year: i64) -> Result<Timestamp, Fault> {
    let mut rest = if picture.starts_with(b" ") { text } else { text.trim_ascii_start() }.trim_ascii_end();
    let mut stamp = Timestamp::at(0);
    let [mut year, mut month, mut day, mut day_of_year] = [None; 4];
    for Term(part, written) in terms(picture)? {
        if part == Part::Delimiter {
            rest = rest.get(1..).unwrap_or_default();
            continue;
        }
        rest = rest.trim_ascii_start();
        if rest.is_empty() {
            break;
        }
        let is_word = matches!(part, Part::MonthName | Part::RomanMonth | Part::Weekday | Part::HalfOfDay);
        let belongs = |byte: &&u8| match part {
            Part::HalfOfDay => byte.is_ascii_alphabetic() || **byte == b'.',
            _ if is_word => byte.is_ascii_alphabetic(),
            _ => byte.is_ascii_digit(),
        };
        let (found, after) = rest.split_at(rest.iter().take(written.len()).take_while(belongs).count());
        // Leading zeros may be left out only before a delimiter.
        let is_cut =
            found.len() < written.len() && written[0] != b'Z' && after.first().is_some_and(u8::is_ascii_alphabetic);
        require(is_word || !(found.is_empty() || is_cut), Fault::NotNumeric)?;
        rest = after;
        let value = || found.iter().fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'));
        let place = |index: Option<usize>| index.map(|index| Some(index as i64 + 1)).ok_or(Fault::Month);
        let starts = |name: &&str| {
            name.as_bytes().get(..found.len().max(3)).is_some_and(|start| start.eq_ignore_ascii_case(found))
        };
        match part {
            Part::Year if written.len() == 2 => year = Some(first_year + (value() - first_year).rem_euclid(100)),
            Part::Year => year = Some(value()),
            Part::Month => month = Some(value()),
            Part::Day => day = Some(value()),
            Part::DayOfYear => day_of_year = Some(value()),
            Part::Hour => stamp.hour = value(),
            Part::Minute => stamp.minute = value(),
            Part::Second => stamp.second = value(),
            Part::Fraction => stamp.millisecond = value() * 10i64.pow(3 - found.len() as u32),
            Part::MonthName => month = place(MONTHS.iter().position(starts))?,
            Part::RomanMonth => {
                month = place(ROMAN_MONTHS.iter().position(|name| name.as_bytes().eq_ignore_ascii_case(found)))?
            }
            Part::HalfOfDay if stamp.hour <= 12 => {
                stamp.hour = stamp.hour % 12 + if matches!(found, [b'P' | b'p', ..]) { 12 } else { 0 };
            }
            Part::HalfOfDay | Part::Weekday | Part::Delimiter => {}
        }
    }
    stamp.date = match (year, month.zip(day), day_of_year) {
        (Some(year), Some((month, day)), _) => Date { year, month, day },
        (Some(year), None, Some(day)) => {
            require((1..=days_in_year(year)).contains(&day), Fault::Day)?;
            Date::from_number(days_before(year) + day)
        }
        _ => return Err(Fault::Insufficient),
    };
    Ok(stamp)
}
