//! The date and abend services of IBM's Language Environment.
//!
//! A *Lilian day* counts from 1 on 15 October 1582. A *string* begins with its length, in two bytes.

use super::Reply;
use super::files::overlaid;
use super::picture::{self, Condition, DAY, LAST_DAY};
use crate::ascii::SignedPacked;
use crate::charset::Charset;
use crate::{Chars, Decimal, Halt, Result, RunUnit, TextBuf, Value};

impl RunUnit {
    /// `CEE3ABD`: ends the run with a user abend, whose code has twelve bits.
    pub fn cee_abend(&self, code: i64) -> Result {
        Err(Halt::abort(format!("abend U{:04}", code & 0xFFF)))
    }

    /// `CEEDAYS`. The reply's integer is the Lilian day of the string `date`, or 0.
    #[track_caller]
    pub fn cee_days<C: Charset>(&self, date: &Chars<C>, picture: &Chars<C>) -> Reply {
        match picture::read(&string(date), &string(picture), self.year()) {
            Ok(integer) => Reply { integer, ..Reply::default() },
            Err(condition) => Reply { feedback: condition.token(), ..Reply::default() },
        }
    }

    /// `CEEDATE`. The reply's text shows a Lilian day, or is blank.
    #[track_caller]
    pub fn cee_date<C: Charset>(&self, day: i64, picture: &Chars<C>, output: &Chars<C>) -> Reply {
        let time = (1..=LAST_DAY).contains(&day).then(|| day * DAY).ok_or(Condition::DayOutOfRange);
        shown(time, picture, "MM/DD/YY", output)
    }

    /// `CEEDATM`. The reply's text shows a number of seconds, or is blank.
    #[track_caller]
    pub fn cee_timestamp<C: Charset>(&self, seconds: impl Value, picture: &Chars<C>, output: &Chars<C>) -> Reply {
        let mut rounded = SignedPacked::<18, 3>::default();
        let time = rounded.try_set_rounded(seconds).ok().map(|()| SignedPacked::<18>::new(rounded * 1000).int());
        let time = time.filter(|time| (1..=LAST_DAY).contains(&(time / DAY)));
        shown(time.ok_or(Condition::SecondsOutOfRange), picture, "MM/DD/YY ZH:MI:SS AP", output)
    }

    /// `CEEGMT`. The reply has the Lilian day and the seconds, in UTC.
    #[track_caller]
    pub fn cee_utc(&self) -> Reply {
        let (local, offset_minutes) = self.local_time();
        at(picture::milliseconds(local) - i64::from(offset_minutes) * 60_000, Reply::default())
    }

    /// `CEELOCT`. The reply has the local Lilian day and seconds, and the text `YYYYMMDDHHMISS999`.
    #[track_caller]
    pub fn cee_local_time<C: Charset>(&self, output: &Chars<C>) -> Reply {
        let time = picture::milliseconds(self.local_time().0);
        let text = TextBuf::<C>::new(picture::write(time, "YYYYMMDDHHMISS999").unwrap_or_default());
        at(time, overlaid(output, &text.bytes, 0))
    }
}

fn at(milliseconds: i64, reply: Reply) -> Reply {
    Reply { integer: milliseconds / DAY, seconds: Decimal::new(milliseconds.into(), 3), ..reply }
}

/// The services fill 80 bytes. A shorter item gets what fits. A blank picture stands for `default`.
#[track_caller]
fn shown<C: Charset>(
    time: std::result::Result<i64, Condition>,
    picture: &Chars<C>,
    default: &str,
    output: &Chars<C>,
) -> Reply {
    let picture = string(picture);
    let text = time.and_then(|time| picture::write(time, if picture.trim().is_empty() { default } else { &picture }));
    let feedback = text.as_ref().map_or_else(|condition| condition.token(), |_| [0; 12]);
    let text = TextBuf::<C>::padded(text.unwrap_or_default(), output.length().min(80));
    Reply { feedback, ..overlaid(output, &text.bytes, 0) }
}

fn string<C: Charset>(item: &Chars<C>) -> String {
    let Some((length, text)) = item.bytes.split_first_chunk() else { return String::new() };
    text.iter().take(u16::from_be_bytes(*length).into()).map(|&byte| C::PAGE.decode(byte)).collect()
}
