//! The functions between dates and day numbers.

use super::Intrinsic;
use crate::calendar::{self, Date, FIRST_YEAR, LAST_DAY, LAST_YEAR, Moment, SECONDS_IN_DAY};
use crate::{Decimal, Scale};

pub fn date_of_integer(number: i64) -> Option<i64> {
    (1..=LAST_DAY).contains(&number).then(|| Date::from_number(number).digits())
}

pub fn day_of_integer(number: i64) -> Option<i64> {
    let date = (1..=LAST_DAY).contains(&number).then(|| Date::from_number(number))?;
    Some(date.year * 1000 + date.day_of_year())
}

pub fn integer_of_date(digits: i64) -> Option<i64> {
    (test_date(digits) == 0).then(|| Date::from_digits(digits).number())
}

pub fn integer_of_day(digits: i64) -> Option<i64> {
    (test_day(digits) == 0).then(|| calendar::days_before(digits / 1000) + digits % 1000)
}

pub fn test_date(digits: i64) -> i64 {
    Date::from_digits(digits).fault()
}

pub fn test_day(digits: i64) -> i64 {
    match digits / 1000 {
        year @ FIRST_YEAR..=LAST_YEAR if (1..=calendar::days_in_year(year)).contains(&(digits % 1000)) => 0,
        FIRST_YEAR..=LAST_YEAR => 2,
        _ => 1,
    }
}

/// COMBINED-DATETIME.
pub fn combine(day: i64, seconds: &Decimal) -> Option<Decimal> {
    let is_valid = (1..=LAST_DAY).contains(&day) && (0..=SECONDS_IN_DAY).contains(&seconds.to_i64());
    is_valid.then(|| &Decimal::from(day) + &(seconds * &Decimal::new(1, Scale(5))))
}

/// Gives four digits to the two-digit year in `value / unit`: the latest year that is no more than `span` years after
/// the current one.
pub fn expand_year(
    value: i64,
    unit: i64,
    span: Option<i64>,
    current_year: Option<i64>,
    now: &dyn Fn() -> Moment,
) -> Option<i64> {
    let current_year = current_year.unwrap_or_else(|| now().date.year);
    let latest = current_year.checked_add(span.unwrap_or(50))?;
    let is_valid = (0..100 * unit).contains(&value)
        && (FIRST_YEAR..=LAST_YEAR).contains(&current_year)
        && (1700..=LAST_YEAR).contains(&latest);
    is_valid.then(|| (latest - (latest - value / unit).rem_euclid(100)) * unit + value % unit)
}

/// The functions from one integer to another. Each gives `None` for a bad argument.
pub fn unary(function: Intrinsic) -> Option<fn(i64) -> Option<i64>> {
    Some(match function {
        Intrinsic::DateOfInteger => date_of_integer,
        Intrinsic::DayOfInteger => day_of_integer,
        Intrinsic::IntegerOfDate => integer_of_date,
        Intrinsic::IntegerOfDay => integer_of_day,
        Intrinsic::TestDateYyyymmdd => |digits| Some(test_date(digits)),
        Intrinsic::TestDayYyyyddd => |digits| Some(test_day(digits)),
        _ => return None,
    })
}
