//! Language Environment's pictures of dates. A time is in milliseconds since the start of Lilian day 0.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, datetime};

pub(super) const DAY: i64 = 86_400_000;
/// 31 December 9999.
pub(super) const LAST_DAY: i64 = 3_074_324;
const EPOCH: DateTime = datetime(1582, 10, 14, 0, 0, 0, 0);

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
const NUMERALS: [&str; 12] = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"];
/// Lilian day 0 was a Thursday.
const WEEKDAYS: [&str; 7] = ["Thursday", "Friday", "Saturday", "Sunday", "Monday", "Tuesday", "Wednesday"];

/// Each is the number of its message.
#[derive(Clone, Copy)]
pub(super) enum Condition {
    SecondsOutOfRange = 2505,
    TooLittleData = 2507,
    BadDate = 2508,
    DayOutOfRange = 2512,
    DateOutOfRange = 2513,
    BadMonth = 2517,
    BadPicture = 2518,
    NotNumeric = 2520,
}

impl Condition {
    /// Severity 3, the message, the flags and the facility `CEE`, which programs test in hexadecimal EBCDIC.
    pub fn token(self) -> [u8; 12] {
        let [high, low] = (self as u16).to_be_bytes();
        [0, 3, high, low, 0x59, 0xC3, 0xC5, 0xC5, 0, 0, 0, 0]
    }
}

#[derive(Clone, Copy)]
enum Term {
    Year,
    Month,
    Day,
    DayOfYear,
    Hour,
    Minute,
    Second,
    Fraction,
    Meridiem,
    MonthName,
    Numeral,
    Weekday,
    Delimiter,
}

/// A term comes before any that begins it.
const TERMS: [(Term, &[&str]); 11] = [
    (Term::Year, &["YYYY", "YYY", "ZYY", "YY", "Y"]),
    (Term::Month, &["MM", "ZM"]),
    (Term::DayOfYear, &["DDD"]),
    (Term::Day, &["DD", "ZD"]),
    (Term::Hour, &["HH", "ZH"]),
    (Term::Minute, &["MI"]),
    (Term::Second, &["SS"]),
    (Term::Fraction, &["999", "99", "9"]),
    (Term::Meridiem, &["AP", "ap", "A.P.", "a.p."]),
    (Term::Numeral, &["RRRR", "RRRZ"]),
    (Term::Weekday, &["W"]),
];

/// The terms of a picture, each with its letters. Eras, which are in angle brackets, are not known.
fn terms(mut picture: &str) -> Result<Vec<(Term, &str)>, Condition> {
    let mut terms = Vec::new();
    while let Some(first) = picture.chars().next() {
        let name = |letter: char, term| {
            let count = picture.chars().take_while(|it| it.eq_ignore_ascii_case(&letter)).count();
            (first == letter && count >= 3)
                .then(|| (term, count + usize::from(picture[count..].starts_with(['Z', 'z']))))
        };
        let listed = || {
            let length = |forms: &[&str]| forms.iter().find(|form| picture.starts_with(**form)).map(|form| form.len());
            TERMS.iter().find_map(|&(term, forms)| Some((term, length(forms)?)))
        };
        let found = name('M', Term::MonthName).or_else(|| name('W', Term::Weekday)).or_else(listed);
        let (term, length) = found.unwrap_or((Term::Delimiter, first.len_utf8()));
        if first == '<' {
            return Err(Condition::BadPicture);
        }
        terms.push((term, &picture[..length]));
        picture = &picture[length..];
    }
    Ok(terms)
}

pub(super) fn milliseconds(time: DateTime) -> i64 {
    time.duration_since(EPOCH).as_millis() as i64
}

pub(super) fn write(time: i64, picture: &str) -> Result<String, Condition> {
    let terms = terms(picture)?;
    let moment = EPOCH.checked_add(SignedDuration::from_millis(time)).map_err(|_| Condition::SecondsOutOfRange)?;
    let has_meridiem = terms.iter().any(|(term, _)| matches!(term, Term::Meridiem));
    let month = moment.month() as usize - 1;
    let shown = terms.into_iter().map(|(term, letters)| {
        let width = letters.len();
        let number = |value: i64| {
            let value = value % 10_i64.pow(width as u32);
            if letters.starts_with('Z') { value.to_string() } else { format!("{value:0width$}") }
        };
        match term {
            Term::Year => number(moment.year().into()),
            Term::Month => number(moment.month().into()),
            Term::Day => number(moment.day().into()),
            Term::DayOfYear => number(moment.day_of_year().into()),
            Term::Hour => number(if has_meridiem { (moment.hour() + 11) % 12 + 1 } else { moment.hour() }.into()),
            Term::Minute => number(moment.minute().into()),
            Term::Second => number(moment.second().into()),
            Term::Fraction => number(time % 1000 / 10_i64.pow(3 - width as u32)),
            Term::Meridiem => {
                let half = letters.replace('P', "M").replace('p', "m");
                if moment.hour() < 12 { half } else { half.replace('A', "P").replace('a', "p") }
            }
            Term::MonthName => spelt(MONTHS[month], letters),
            Term::Numeral => spelt(NUMERALS[month], letters),
            Term::Weekday => spelt(WEEKDAYS[(time / DAY % 7) as usize], letters),
            Term::Delimiter => letters.to_owned(),
        }
    });
    Ok(shown.collect())
}

/// `name` in the width and case of `letters`, whose last may be a Z that drops the padding.
fn spelt(name: &str, letters: &str) -> String {
    let width = letters.len();
    let name = if letters.contains(char::is_lowercase) { name.to_owned() } else { name.to_uppercase() };
    if letters.ends_with(['Z', 'z']) { format!("{name:.width$}") } else { format!("{name:width$.width$}") }
}

/// The Lilian day of `date`. A year of two digits is among the hundred that begin 80 years before `this_year`.
pub(super) fn read(date: &str, picture: &str, this_year: i64) -> Result<i64, Condition> {
    let picture = if picture.trim().is_empty() { "MM/DD/YY" } else { picture.trim_end() };
    let mut rest = if picture.starts_with(' ') { date } else { date.trim_start() };
    let (mut year, mut month, mut day, mut day_of_year) = (None, None, None, None);
    for (term, letters) in terms(picture)? {
        if year.is_some() && (day_of_year.is_some() || month.and(day).is_some()) {
            break;
        }
        if rest.trim().is_empty() {
            return Err(Condition::TooLittleData);
        }
        let width = letters.len();
        match term {
            Term::Year if width == 4 => year = Some(number(&mut rest, width)?),
            Term::Year if width == 2 => {
                year = Some(this_year - 80 + (number(&mut rest, width)? - (this_year - 80)).rem_euclid(100));
            }
            Term::Year => return Err(Condition::BadPicture),
            Term::Month => month = Some(number(&mut rest, width)?),
            Term::Day => day = Some(number(&mut rest, width)?),
            Term::DayOfYear => day_of_year = Some(number(&mut rest, width)?),
            Term::Hour | Term::Minute | Term::Second | Term::Fraction => _ = number(&mut rest, width)?,
            Term::MonthName => month = Some(named(&mut rest, letters, &MONTHS).ok_or(Condition::BadMonth)?),
            Term::Numeral => month = Some(named(&mut rest, letters, &NUMERALS).ok_or(Condition::BadMonth)?),
            Term::Weekday => _ = named(&mut rest, letters, &WEEKDAYS),
            Term::Meridiem | Term::Delimiter => {
                rest = &rest[rest.chars().take(letters.chars().count()).map(char::len_utf8).sum()..];
            }
        }
    }
    let date = match (year, month, day, day_of_year) {
        (Some(year), _, _, Some(day)) => {
            Date::new(year as i16, 1, 1).and_then(|first| first.with().day_of_year(day as i16).build())
        }
        (Some(year), Some(month @ 1..=12), Some(day), None) => Date::new(year as i16, month as i8, day as i8),
        (Some(_), Some(_), Some(_), None) => return Err(Condition::BadMonth),
        _ => return Err(Condition::TooLittleData),
    };
    let day = milliseconds(date.map_err(|_| Condition::BadDate)?.at(0, 0, 0, 0)) / DAY;
    if day < 1 { Err(Condition::DateOutOfRange) } else { Ok(day) }
}

/// Leading zeros may be blank, or left out before a delimiter.
fn number(rest: &mut &str, width: usize) -> Result<i64, Condition> {
    let blanks = rest.bytes().take(width - 1).take_while(|&byte| byte == b' ').count();
    let digits = rest[blanks..].bytes().take(width - blanks).take_while(u8::is_ascii_digit).count();
    let (field, after) = rest.split_at(blanks + digits);
    *rest = after;
    let has_letter = field.len() < width && after.starts_with(char::is_alphabetic);
    field.trim_start().parse().ok().filter(|_| !has_letter).ok_or(Condition::NotNumeric)
}

/// Takes a word, and finds it among `names`, counted from 1.
fn named(rest: &mut &str, letters: &str, names: &[&str]) -> Option<i64> {
    let (word, after) = rest.split_at(rest.bytes().take(letters.len()).take_while(u8::is_ascii_alphabetic).count());
    let padding = if letters.ends_with(['Z', 'z']) { 0 } else { letters.len() - word.len() };
    *rest = &after[after.bytes().take(padding).take_while(|&byte| byte == b' ').count()..];
    (1..).zip(names).find(|(_, name)| spelt(name, letters).trim_end().eq_ignore_ascii_case(word)).map(|found| found.0)
}
