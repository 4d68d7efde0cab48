//! The clock.

use std::ffi::c_char;

use ferrocob_os::clock;
use ferrocob_os::raw::c_text;
use ferrocob_values::calendar::{self, Moment};

/// The last second of the year 9999.
const LATEST: i64 = 253_402_300_799;

#[repr(C)]
pub struct Time {
    year: i32,
    month: i32,
    day_of_month: i32,
    day_of_week: i32,
    day_of_year: i32,
    hour: i32,
    minute: i32,
    second: i32,
    nanosecond: i32,
    offset_known: i32,
    utc_offset: i32,
    is_daylight_saving_time: i32,
}

impl Time {
    fn new(Moment { date, seconds, nanoseconds, offset }: Moment, is_daylight_saving_time: bool) -> Time {
        Time {
            year: date.year as i32,
            month: date.month as i32,
            day_of_month: date.day as i32,
            day_of_week: calendar::weekday(date.number()) as i32,
            day_of_year: date.day_of_year() as i32,
            hour: (seconds / 3600) as i32,
            minute: (seconds / 60 % 60) as i32,
            second: (seconds % 60) as i32,
            nanosecond: nanoseconds as i32,
            offset_known: 1,
            utc_offset: offset as i32,
            is_daylight_saving_time: is_daylight_saving_time.into(),
        }
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_get_current_date_and_time() -> Time {
    // SAFETY: the structure is plain data, which the call fills in.
    let is_daylight_saving_time = unsafe {
        let mut parts: libc::tm = std::mem::zeroed();
        libc::localtime_r(&libc::time(std::ptr::null_mut()), &mut parts);
        parts.tm_isdst > 0
    };
    Time::new(clock::now(), is_daylight_saving_time)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_set_date_from_epoch(time: *mut Time, seconds: *const c_char) -> i32 {
    let Ok(seconds @ 0..=LATEST) = unsafe { c_text(seconds) }.parse() else { return 1 };
    unsafe { time.write(Time::new(Moment::from_unix(seconds, 0, 0), false)) };
    0
}
