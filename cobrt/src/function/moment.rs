//! Dates and times as text. The locale is always POSIX's, so that results do not depend on the machine.

use jiff::civil::Date;

use super::{date_of_integer, test_date_yyyymmdd};
use crate::charset::Charset;
use crate::{Chars, Fault, Subscript, TextBuf, Value, Wide};

const DAY: i64 = 86_400;
const NANOSECONDS: i64 = 1_000_000_000;
/// What GnuCOBOL gives for a date or time that does not exist.
const NO_MOMENT: &str = "          ";

/// `LOCALE-DATE`: `YYYYMMDD` as `MM/DD/YY`.
#[track_caller]
pub fn locale_date<C: Charset>(date: impl Value) -> TextBuf<C> {
    let date = date.position();
    let text = format!("{:02}/{:02}/{:02}", date / 100 % 100, date % 100, date / 10_000 % 100);
    TextBuf::new(if test_date_yyyymmdd(date) == 0 { &text } else { NO_MOMENT })
}

/// `LOCALE-TIME`: `hhmmss` as `hh:mm:ss`.
#[track_caller]
pub fn locale_time<C: Charset>(time: impl Value) -> TextBuf<C> {
    let time = time.position();
    let (hours, minutes, seconds) = (time / 10_000, time / 100 % 100, time % 100);
    let is_valid = time >= 0 && hours <= 24 && minutes < 60 && seconds < 60;
    let text = format!("{hours:02}:{minutes:02}:{seconds:02}");
    TextBuf::new(if is_valid { &text } else { NO_MOMENT })
}

/// `LOCALE-TIME-FROM-SECONDS`: the seconds since midnight as `hh:mm:ss`.
#[track_caller]
pub fn locale_time_from_seconds<C: Charset>(seconds: impl Value) -> TextBuf<C> {
    let seconds = seconds.position();
    locale_time(if (0..=DAY).contains(&seconds) {
        seconds / 3600 * 10_000 + seconds / 60 % 60 * 100 + seconds % 60
    } else {
        -1
    })
}

/// `FORMATTED-DATETIME`, `FORMATTED-DATE` and `FORMATTED-TIME`, for an integer date, the seconds since midnight and
/// the minutes ahead of UTC. One that is out of range gives spaces.
///
/// ```
/// use cobrt::ascii::*;
///
/// let format = Text::<19>::new("YYYY-MM-DDThh:mm:ss");
/// assert!(function::formatted_datetime(&format, 150_000, 3700, 0) == "2011-09-08T01:01:40");
/// ```
#[track_caller]
pub fn formatted_datetime<C: Charset>(
    format: &Chars<C>,
    day: impl Value,
    seconds: impl Value,
    offset: impl Value,
) -> TextBuf<C> {
    let format = format.trimmed();
    let nanoseconds = (Wide::from(NANOSECONDS) * seconds).position();
    let text = spelt(&format, day.position(), nanoseconds, offset.position());
    TextBuf::new(text.unwrap_or_else(|| " ".repeat(format.len())))
}

#[track_caller]
fn spelt(format: &str, day: i64, nanoseconds: i64, offset: i64) -> Option<String> {
    if !(0..=DAY * NANOSECONDS).contains(&nanoseconds) || offset.unsigned_abs() >= 24 * 60 {
        return None;
    }
    let seconds = nanoseconds / NANOSECONDS - if format.ends_with('Z') { offset * 60 } else { 0 };
    let date = date_of_integer(day.saturating_add(if format.contains('Y') { seconds.div_euclid(DAY) } else { 0 }));
    let date = Date::new((date / 10_000) as i16, (date / 100 % 100) as i8, (date % 100) as i8).ok()?;
    let (week, mut seconds, mut is_fraction) = (date.iso_week_date(), seconds.rem_euclid(DAY), false);
    let mut text = String::new();
    for run in format.as_bytes().chunk_by(|a, b| a == b) {
        let value: i64 = match run {
            b"YYYY" => if format.contains('W') { week.year() } else { date.year() }.into(),
            b"MM" => date.month().into(),
            b"DD" => date.day().into(),
            b"DDD" => date.day_of_year().into(),
            b"ww" => week.week().into(),
            b"D" => date.weekday().to_monday_one_offset().into(),
            b"hh" => seconds / 3600,
            b"mm" => seconds / 60 % 60,
            [b's', ..] if is_fraction && run.len() <= 9 => nanoseconds % NANOSECONDS / 10_i64.pow(9 - run.len() as u32),
            b"ss" => seconds % 60,
            b"+" => {
                text.push(if offset < 0 { '-' } else { '+' });
                seconds = offset.abs() * 60;
                continue;
            }
            [mark] if b"WTZ-:.,".contains(mark) => {
                text.push(char::from(*mark));
                is_fraction = b".,".contains(mark);
                continue;
            }
            _ => Fault::raise(format!("{format:?} is not a format of a date or time")),
        };
        text += &format!("{value:00$}", run.len());
    }
    Some(text)
}
