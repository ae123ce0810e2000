//! Dates from 1601 to 9999. An *integer date* counts days, and 1 is 1 January 1601.

use crate::{Subscript, Value};

const LAST_DAY: i64 = days_before_year(10_000);

/// `INTEGER-OF-DATE`: the integer date of `YYYYMMDD`.
#[track_caller]
pub fn integer_of_date(date: impl Value) -> i64 {
    let date = date.position();
    let (year, month, day) = (date / 10_000, date / 100 % 100, date % 100);
    if !(1..=12).contains(&month)
        || day < 1
        || days_before_month(year, month) + day > days_before_month(year, month + 1)
    {
        return 0;
    }
    integer_date(year, days_before_month(year, month) + day)
}

/// `INTEGER-OF-DAY`: the integer date of `YYYYDDD`.
#[track_caller]
pub fn integer_of_day(date: impl Value) -> i64 {
    let date = date.position();
    integer_date(date / 1000, date % 1000)
}

/// `DATE-OF-INTEGER`: an integer date as `YYYYMMDD`.
#[track_caller]
pub fn date_of_integer(integer: impl Value) -> i64 {
    year_and_day(integer.position()).map_or(0, |(year, day)| {
        let estimate = (day - 1) / 31 + 1;
        let month = estimate + i64::from(day > days_before_month(year, estimate + 1));
        year * 10_000 + month * 100 + day - days_before_month(year, month)
    })
}

/// `DAY-OF-INTEGER`: an integer date as `YYYYDDD`.
#[track_caller]
pub fn day_of_integer(integer: impl Value) -> i64 {
    year_and_day(integer.position()).map_or(0, |(year, day)| year * 1000 + day)
}

/// `TEST-DATE-YYYYMMDD`: 0 for a date, or else 1, 2 or 3 as its year, month or day is wrong.
#[track_caller]
pub fn test_date_yyyymmdd(date: impl Value) -> i64 {
    let date = date.position();
    match (date / 10_000, date / 100 % 100) {
        (1601..=9999, 1..=12) if integer_of_date(date) == 0 => 3,
        (1601..=9999, 1..=12) => 0,
        (1601..=9999, _) => 2,
        _ => 1,
    }
}

/// `TEST-DAY-YYYYDDD`: 0 for a date, or else 1 or 2 as its year or day is wrong.
#[track_caller]
pub fn test_day_yyyyddd(date: impl Value) -> i64 {
    let date = date.position();
    match date / 1000 {
        1601..=9999 if integer_of_day(date) == 0 => 2,
        1601..=9999 => 0,
        _ => 1,
    }
}

/// `YEAR-TO-YYYY`: the year with these two digits among the hundred that end with `last_year`.
#[track_caller]
pub fn year_to_yyyy(year: impl Value, last_year: impl Value) -> i64 {
    with_century(year.position(), 1, last_year.position())
}

/// `DAY-TO-YYYYDDD`: [`year_to_yyyy`] for `YYDDD`.
#[track_caller]
pub fn day_to_yyyyddd(date: impl Value, last_year: impl Value) -> i64 {
    with_century(date.position(), 1000, last_year.position())
}

/// `DATE-TO-YYYYMMDD`: [`year_to_yyyy`] for `YYMMDD`.
#[track_caller]
pub fn date_to_yyyymmdd(date: impl Value, last_year: impl Value) -> i64 {
    with_century(date.position(), 10_000, last_year.position())
}

fn with_century(date: i64, one_year: i64, last_year: i64) -> i64 {
    if !(0..100 * one_year).contains(&date) || !(1700..=9999).contains(&last_year) {
        return 0;
    }
    (last_year - (last_year - date / one_year) % 100) * one_year + date % one_year
}

fn integer_date(year: i64, day: i64) -> i64 {
    let is_valid = (1601..=9999).contains(&year) && (1..=days_before_month(year, 13)).contains(&day);
    if is_valid { days_before_year(year) + day } else { 0 }
}

fn year_and_day(integer: i64) -> Option<(i64, i64)> {
    (1..=LAST_DAY).contains(&integer).then(|| {
        // 400 years have 146,097 days. The estimate is the year or the one before it.
        let estimate = 1601 + (integer - 1) * 400 / 146_097;
        let year = estimate + i64::from(integer > days_before_year(estimate + 1));
        (year, integer - days_before_year(year))
    })
}

const fn days_before_year(year: i64) -> i64 {
    let years = year - 1601;
    years * 365 + years / 4 - years / 100 + years / 400
}

/// Month 13 gives the length of the year.
pub(super) fn days_before_month(year: i64, month: i64) -> i64 {
    const DAYS: [i64; 13] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    DAYS[month as usize - 1] + i64::from(is_leap && month > 2)
}
