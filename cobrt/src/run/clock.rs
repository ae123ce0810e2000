//! The date and time, local or as `COB_CURRENT_DATE` sets them.

use jiff::ZonedDateTime;
use jiff::civil::DateTime;

use super::RunUnit;
use crate::charset::Charset;
use crate::{Chars, Decimal, Fault, TextBuf, function};

const SETTING: &str = "COB_CURRENT_DATE";
const HUNDREDTH: i32 = 10_000_000;
const SECOND: i64 = 1_000_000_000;

impl RunUnit {
    /// `ACCEPT FROM DATE`: YYMMDD.
    #[track_caller]
    pub fn date(&self) -> i64 {
        self.date_yyyymmdd() % 1_000_000
    }

    /// `ACCEPT FROM DATE YYYYMMDD`.
    #[track_caller]
    pub fn date_yyyymmdd(&self) -> i64 {
        self.now().date()
    }

    /// The year, in four digits.
    #[track_caller]
    pub fn year(&self) -> i64 {
        self.now().local.year().into()
    }

    /// `ACCEPT FROM DAY`: YYDDD.
    #[track_caller]
    pub fn day(&self) -> i64 {
        self.day_yyyyddd() % 100_000
    }

    /// `ACCEPT FROM DAY YYYYDDD`.
    #[track_caller]
    pub fn day_yyyyddd(&self) -> i64 {
        let now = self.now().local;
        i64::from(now.year()) * 1000 + i64::from(now.day_of_year())
    }

    /// `ACCEPT FROM TIME`: hours, minutes, seconds and hundredths.
    #[track_caller]
    pub fn time(&self) -> i64 {
        self.now().time()
    }

    /// `ACCEPT FROM DAY-OF-WEEK`: 1 for Monday to 7 for Sunday.
    #[track_caller]
    pub fn day_of_week(&self) -> i64 {
        self.now().local.weekday().to_monday_one_offset().into()
    }

    /// `FUNCTION CURRENT-DATE`: the date, the time and the offset from UTC, in 21 characters.
    #[track_caller]
    pub fn current_date<C: Charset>(&self) -> TextBuf<C> {
        self.now().text()
    }

    /// `FUNCTION WHEN-COMPILED`: the time that is `seconds` after 1970, as [`current_date`](Self::current_date) shows it.
    #[track_caller]
    pub fn date_at<C: Charset>(&self, seconds: &str) -> TextBuf<C> {
        Moment::after_epoch(seconds).text()
    }

    /// `FUNCTION MODULE-FORMATTED-DATE`: the same time as `Dec 31 1999 23:59:59`.
    #[track_caller]
    pub fn worded_date_at<C: Charset>(&self, seconds: &str) -> TextBuf<C> {
        const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
        let at = Moment::after_epoch(seconds).local;
        let date = format!("{} {:02} {}", MONTHS[at.month() as usize - 1], at.day(), at.year());
        TextBuf::new(format!("{date} {:02}:{:02}:{:02}", at.hour(), at.minute(), at.second()))
    }

    /// `FUNCTION FORMATTED-CURRENT-DATE`.
    #[track_caller]
    pub fn formatted_current_date<C: Charset>(&self, format: &Chars<C>) -> TextBuf<C> {
        let now = self.now();
        let seconds = Decimal::new(now.local.subsec_nanosecond().into(), 9) + now.seconds();
        function::formatted_datetime(
            format,
            function::integer_of_date(now.date()),
            seconds,
            i64::from(now.offset_minutes),
        )
    }

    /// `FUNCTION SECONDS-PAST-MIDNIGHT`.
    #[track_caller]
    pub fn seconds_past_midnight(&self) -> i64 {
        self.now().seconds()
    }

    /// IBM's register `CURRENT-DATE`: `MM/DD/YY`.
    #[track_caller]
    pub fn slashed_date<C: Charset>(&self) -> TextBuf<C> {
        TextBuf::new(self.now().slashed_date())
    }

    /// IBM's register `WHEN-COMPILED`: the time that is `seconds` after 1970, as `MM/DD/YYhh.mm.ss`.
    #[track_caller]
    pub fn slashed_date_at<C: Charset>(&self, seconds: &str) -> TextBuf<C> {
        let moment = Moment::after_epoch(seconds);
        let (hour, minute, second) = (moment.local.hour(), moment.local.minute(), moment.local.second());
        TextBuf::new(format!("{}{hour:02}.{minute:02}.{second:02}", moment.slashed_date()))
    }

    /// `TIME-OF-DAY`: HHMMSS.
    #[track_caller]
    pub fn time_of_day(&self) -> i64 {
        self.time() / 100
    }

    /// `TODAYS-DATE`: MMDDYY.
    #[track_caller]
    pub fn date_mmddyy(&self) -> i64 {
        self.now().date_mmddyy()
    }

    /// The Burroughs `TIME(which)`: 0 is YYDDD, 1 the time of day, 2 the processor time, 3 the I/O time, which is zero,
    /// 4 a free-running clock and 5 MMDDYY. Times are in sixtieths of a second, or with 10 added to `which`, in ticks of
    /// 2.4 microseconds.
    #[track_caller]
    pub fn system_time(&self, which: i64) -> i64 {
        let mut now = Moment::of(&ZonedDateTime::now());
        // A time that is set to the second must give the same count of ticks on every run.
        if self.variable(SETTING).is_some() {
            now.local = now.local.with().subsec_nanosecond(0).build().unwrap_or(now.local);
        }
        self.as_set(now).system_time(which, processor_nanoseconds)
    }

    /// `COMPILETIME(which)`: [`system_time`](Self::system_time) at `seconds` after 1970, with no processor time.
    #[track_caller]
    pub fn system_time_at(&self, which: i64, seconds: &str) -> i64 {
        Moment::after_epoch(seconds).system_time(which, || 0)
    }

    /// The local time, and its minutes ahead of UTC.
    #[track_caller]
    pub(super) fn local_time(&self) -> (DateTime, i32) {
        let now = self.now();
        (now.local, now.offset_minutes)
    }

    #[track_caller]
    fn now(&self) -> Moment {
        self.as_set(Moment::of(&ZonedDateTime::now()))
    }

    #[track_caller]
    fn as_set(&self, now: Moment) -> Moment {
        let Some(setting) = self.variable(SETTING) else { return now };
        match setting.to_str().and_then(|setting| now.overridden(setting)) {
            Some(moment) => moment,
            None => Fault::raise(format!("COB_CURRENT_DATE is {setting:?}, not a time like \"2031/12/24 17:30:00\"")),
        }
    }
}

/// How long this thread has run, or zero where the system does not say.
fn processor_nanoseconds() -> i64 {
    let statistics = std::fs::read_to_string("/proc/thread-self/schedstat").unwrap_or_default();
    statistics.split(' ').next().and_then(|time| time.parse().ok()).unwrap_or(0)
}

struct Moment {
    local: DateTime,
    offset_minutes: i32,
}

impl Moment {
    fn of(time: &ZonedDateTime) -> Self {
        Self { local: time.datetime(), offset_minutes: time.offset().seconds() / 60 }
    }

    #[track_caller]
    fn after_epoch(seconds: &str) -> Self {
        match seconds.parse().ok().and_then(|seconds| jiff::Timestamp::from_second(seconds).ok()) {
            Some(time) => Self::of(&ZonedDateTime::new(time, jiff::tz::TimeZone::system())),
            None => Fault::raise(format!("{seconds:?} is not a number of seconds since 1970")),
        }
    }

    #[track_caller]
    fn system_time(&self, which: i64, processor_nanoseconds: fn() -> i64) -> i64 {
        let units = |nanoseconds: i64| if which < 10 { nanoseconds * 60 / SECOND } else { nanoseconds / 2400 };
        let [hour, minute, second] = [self.local.hour(), self.local.minute(), self.local.second()].map(i64::from);
        let of_day = units(((hour * 60 + minute) * 60 + second) * SECOND + i64::from(self.local.subsec_nanosecond()));
        match which {
            0 | 10 => i64::from(self.local.year()) % 100 * 1000 + i64::from(self.local.day_of_year()),
            1 | 11 => of_day,
            2 | 12 => units(processor_nanoseconds()),
            3 | 13 => 0,
            4 => of_day % 64,
            14 => of_day % (1 << 36),
            5 | 15 => self.date_mmddyy(),
            _ => Fault::raise(format!("TIME({which}) is not defined")),
        }
    }

    fn date_mmddyy(&self) -> i64 {
        self.date() % 10_000 * 100 + self.date() / 10_000 % 100
    }

    fn slashed_date(&self) -> String {
        format!("{:02}/{:02}/{:02}", self.local.month(), self.local.day(), self.local.year() % 100)
    }

    fn text<C: Charset>(&self) -> TextBuf<C> {
        let (sign, minutes) = (if self.offset_minutes < 0 { '-' } else { '+' }, self.offset_minutes.abs());
        TextBuf::new(
            format!("{:08}{:08}{sign}{:02}{:02}", self.date(), self.time(), minutes / 60, minutes % 60).as_str(),
        )
    }

    fn seconds(&self) -> i64 {
        i64::from(self.local.hour()) * 3600 + i64::from(self.local.minute()) * 60 + i64::from(self.local.second())
    }

    fn date(&self) -> i64 {
        i64::from(self.local.year()) * 10_000 + i64::from(self.local.month()) * 100 + i64::from(self.local.day())
    }

    fn time(&self) -> i64 {
        let seconds = [self.local.hour(), self.local.minute(), self.local.second()];
        let seconds = seconds.into_iter().fold(0, |time, part| time * 100 + i64::from(part));
        seconds * 100 + i64::from(self.local.subsec_nanosecond() / HUNDREDTH)
    }

    /// Replaces the parts that `setting` gives. It may stop after any part, or hold a part's letters in its place.
    fn overridden(&self, setting: &str) -> Option<Self> {
        let mut text = Scanner(setting.trim().trim_matches(['"', '\'']));
        let year = text.part("", 4, "YYYY").unwrap_or(self.local.year().into());
        let month = text.part("/-", 2, "MM").unwrap_or(self.local.month().into());
        let day = text.part("/-", 2, "DD");
        let hour = text.part(" T", 2, "HH").unwrap_or(self.local.hour().into());
        let minute = text.part(":", 2, "MM").unwrap_or(self.local.minute().into());
        let second = text.part(":", 2, "SS").unwrap_or(self.local.second().into());
        let fraction = text.0.trim_start_matches(['.', ',']);
        let nanosecond = text.part(".,", 9, "").map_or(self.local.subsec_nanosecond(), |digits| {
            digits * 10_i32.pow((9 + text.0.len() - fraction.len()) as u32)
        });
        let offset_minutes = match text.0.trim_start() {
            "" => self.offset_minutes,
            "Z" => 0,
            offset => {
                let mut text = Scanner(offset.strip_prefix(['+', '-'])?);
                let minutes = text.part("", 2, "")? * 60 + text.part(":", 2, "").unwrap_or(0);
                text.0.is_empty().then_some(if offset.starts_with('-') { -minutes } else { minutes })?
            }
        };
        let month =
            DateTime::new(year as i16, month as i8, 1, hour as i8, minute as i8, second as i8, nanosecond).ok()?;
        let day = day.map_or(self.local.day().min(month.days_in_month()), |day| day as i8);
        Some(Self { local: month.with().day(day).build().ok()?, offset_minutes })
    }
}

struct Scanner<'a>(&'a str);

impl Scanner<'_> {
    /// Reads a separator, if there is one, and up to `width` digits. `None` is a part left out.
    fn part(&mut self, separators: &str, width: usize, letters: &str) -> Option<i32> {
        let rest = self.0.trim_start_matches(|character| separators.contains(character));
        let (digits, after) = rest.split_at(rest.bytes().take(width).take_while(u8::is_ascii_digit).count());
        if digits.is_empty() {
            self.0 = rest.strip_prefix(letters).unwrap_or(self.0);
            return None;
        }
        self.0 = after;
        digits.parse().ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(setting: &str, expected: Option<(i64, i64, i32)>) {
        let now = Moment { local: jiff::civil::datetime(2026, 12, 31, 7, 8, 9, 10 * HUNDREDTH), offset_minutes: 60 };
        let moment = now.overridden(setting).map(|moment| (moment.date(), moment.time(), moment.offset_minutes));
        assert_eq!(moment, expected);
    }

    #[test]
    fn a_setting_replaces_the_parts_it_gives() {
        check("2020", Some((20201231, 7080910, 60)));
        check("2020/02", Some((20200229, 7080910, 60)));
        check("2020/03/04 05:06", Some((20200304, 5060910, 60)));
        check("20200304 05060789", Some((20200304, 5060789, 60)));
        check("2020/03/04 05:06:07Z", Some((20200304, 5060710, 0)));
        check("2020-03-04T05:06:07.5-01:30", Some((20200304, 5060750, -90)));
        check("YYYYMMDDHHMMSS+02:00", Some((20261231, 7080910, 120)));
        check("2020/13/01", None);
        check("soon", None);
    }
}
