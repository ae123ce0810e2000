//! Sequential files as a vendor's tapes, disks, card machines and printers treated them.

mod carriage;
mod clauses;
mod form;

pub use carriage::ControlByte;
use carriage::{Carriage, Motion};

use super::Advancing;
use super::organization::Stream;
use crate::file::connector::{Found, Opening, Organization, Shape};
use crate::file::status::{Attempt, Problem};
use crate::file::vendor::Habits;
use crate::file::{Direction, Mode, Status};

#[derive(Clone, Copy, Default)]
pub(super) struct Options {
    capacity: Option<i64>,
    columns: Option<usize>,
    is_ascii: bool,
    /// The first four characters of a record give its length.
    is_counted: bool,
    is_printer: bool,
    skips_at_overflow: bool,
    control: Option<ControlByte>,
}

#[cfg(feature = "jobs")]
impl Options {
    pub fn moves_paper(&self) -> bool {
        self.is_printer || self.added_length() > 0
    }

    /// How much longer a stored record is than the program's.
    pub fn added_length(&self) -> usize {
        usize::from(self.control == Some(ControlByte::Added))
    }
}

/// An open file, with the vendor's rules between it and the program.
pub(super) struct Device {
    pub stream: Stream,
    habits: &'static Habits,
    options: Options,
    shape: Shape,
    carriage: Option<Carriage>,
    /// How many more records it can take.
    room: i64,
    has_just_read: bool,
    recoded: Vec<u8>,
}

impl Device {
    pub fn open(opening: &Opening<'_>, habits: &'static Habits, plain: &super::Options) -> Attempt<Self> {
        let (is_text, options, shape) = (plain.is_text || plain.linage.is_some(), plain.device, opening.shape);
        let room = opening.extent(habits)?.filter(|_| !is_text).or(options.capacity).unwrap_or(i64::MAX);
        let is_written = matches!(opening.mode, Mode::Output | Mode::Extend);
        let carriage = Carriage::new(opening, habits, &options, is_text);
        if !is_written && !is_text && carriage.as_ref().is_some_and(Carriage::changes_records) {
            let cause = "it is written with ADVANCING, so it does not hold the records described";
            return Err(Problem::new(Status::CONFLICTING_ATTRIBUTES, cause));
        }
        let (stream, carriage) = (Stream::plain(opening, plain)?, carriage.filter(|_| is_written));
        Ok(Self { stream, habits, options, shape, carriage, room, has_just_read: false, recoded: Vec::new() })
    }

    pub fn write_updates(&self) -> bool {
        self.habits.write_updates
    }

    pub fn is_at_page_end(&self) -> bool {
        self.carriage.as_ref().is_some_and(Carriage::is_at_page_end)
    }

    pub fn read(&mut self, area: &mut [u8]) -> Attempt<Found> {
        self.has_just_read = false;
        let found = self.stream.read(Direction::Forward, area)?;
        self.has_just_read = true;
        let page = self.shape.page;
        if self.options.is_ascii {
            area[..found.length].iter_mut().for_each(|byte| *byte = page.stored(*byte));
        }
        if let Some(kept) = self.options.columns.or(self.habits.blanks_tail.then_some(found.length)) {
            area.iter_mut().take(self.shape.max).skip(kept).for_each(|byte| *byte = page.space());
        }
        Ok(found)
    }

    pub fn put(&mut self, record: &[u8], advancing: Option<Advancing>) -> Attempt {
        let record = self.stated_part(record)?;
        if let Some(carriage) = &mut self.carriage {
            return carriage.write(&mut self.stream, record, advancing.map(Motion::Advancing));
        }
        if let Stream::Reading(reader) = &mut self.stream {
            let goes_on = !self.has_just_read && self.habits.write_goes_on && !self.shape.is_varying;
            return match goes_on {
                true if reader.input.position() / self.shape.max as u64 >= self.room as u64 => Err(used_up()),
                true => reader.replace_next(record),
                false => self.rewrite(record),
            };
        }
        if self.room == 0 {
            return Err(used_up());
        }
        self.room -= 1;
        if !self.options.is_ascii {
            return self.stream.put(record, advancing);
        }
        self.recoded.clear();
        self.recoded.extend(record.iter().map(|&byte| self.shape.page.latin1(byte)));
        self.stream.put(&self.recoded, advancing)
    }

    pub fn rewrite(&mut self, record: &[u8]) -> Attempt {
        if !std::mem::take(&mut self.has_just_read) {
            return Err(Status::NO_RECORD_READ.into());
        }
        self.stream.rewrite(self.stated_part(record)?)
    }

    /// As much of `record` as the card holds, or as the record itself says.
    fn stated_part<'a>(&self, record: &'a [u8]) -> Attempt<&'a [u8]> {
        if !self.options.is_counted {
            return Ok(&record[..record.len().min(self.options.columns.unwrap_or(usize::MAX))]);
        }
        let length = record.iter().take(4).fold(0, |length, digit| length * 10 + usize::from(digit & 0x0F));
        record.get(..length).filter(|_| length >= self.shape.min).ok_or_else(|| {
            Problem::new(Status::BAD_LENGTH, format_args!("its first four characters give a length of {length}"))
        })
    }
}

fn used_up() -> Problem {
    Problem::new(Status::KEY_OUT_OF_BOUNDS, "the space given to the file is used up")
}
