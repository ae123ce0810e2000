//! The verbs of an open relative file.

use super::slots::Slots;
use crate::file::connector::{Found, Opening, Organization, Shape};
use crate::file::status::Attempt;
use crate::file::{Direction, Mode, Relation, Status};

pub(super) struct Relative {
    /// The slot of the last record read or sequentially written.
    pub key: i64,
    slots: Slots,
    shape: Shape,
    largest_key: i64,
    /// Where `READ NEXT` and `READ PREVIOUS` begin to look.
    next: i64,
    previous: i64,
}

pub(super) struct Options {
    pub largest_key: i64,
}

impl Relative {
    pub fn read_at(&mut self, key: i64, area: &mut [u8]) -> Attempt<Found> {
        let record = self.slots.get(key)?.ok_or(Status::NOT_FOUND)?;
        (self.key, self.next, self.previous) = (key, key + 1, key - 1);
        Ok(Found::copy(record, area).checked(self.shape.admits(record.len())))
    }

    pub fn insert(&mut self, key: i64, record: &[u8]) -> Attempt {
        if self.slots.get(key)?.is_some() {
            return Err(Status::DUPLICATE_KEY.into());
        }
        self.slots.set(key, Some(record))
    }

    /// Rewrites or deletes.
    pub fn replace(&mut self, key: i64, record: Option<&[u8]>) -> Attempt {
        self.slots.get(key)?.ok_or(Status::NOT_FOUND)?;
        self.slots.set(key, record)
    }

    pub fn start(&mut self, relation: Relation, key: i64) -> Attempt {
        let found = match relation {
            Relation::Equal => self.slots.get(key)?.map(|_| key),
            Relation::Greater => self.find(Direction::Forward, key.saturating_add(1))?,
            Relation::GreaterOrEqual => self.find(Direction::Forward, key)?,
            Relation::Less => self.find(Direction::Backward, key.saturating_sub(1))?,
            Relation::LessOrEqual => self.find(Direction::Backward, key)?,
            Relation::First => self.find(Direction::Forward, 1)?,
            Relation::Last => self.find(Direction::Backward, i64::MAX)?,
        };
        let key = found.ok_or(Status::NOT_FOUND)?;
        (self.next, self.previous) = (key, key);
        Ok(Status::SUCCESS)
    }

    /// The nearest slot with a record, beginning at `from`.
    fn find(&mut self, direction: Direction, from: i64) -> Attempt<Option<i64>> {
        let count = self.slots.count();
        let (mut key, step) = match direction {
            Direction::Forward => (from.max(1), 1),
            Direction::Backward => (from.min(count), -1),
        };
        while (1..=count).contains(&key) {
            if self.slots.get(key)?.is_some() {
                return Ok(Some(key));
            }
            key += step;
        }
        Ok(None)
    }
}

impl Organization for Relative {
    type Options = Options;

    #[cfg(feature = "jobs")]
    fn form(_: &Options, shape: Shape) -> (crate::file::allocation::Form, bool) {
        (crate::file::allocation::Form::Relative(shape.max), false)
    }

    fn open(opening: &Opening<'_>, options: &Options) -> Attempt<Self> {
        let Opening { path, mode, is_new, shape, .. } = *opening;
        let slots = if is_new { Slots::create(path, shape.max) } else { Slots::open(path, mode, shape.max) }?;
        let mut relative = Self { key: 0, slots, shape, largest_key: options.largest_key, next: 1, previous: 0 };
        if mode == Mode::Extend {
            relative.key = relative.find(Direction::Backward, i64::MAX)?.unwrap_or(0);
        }
        Ok(relative)
    }

    fn read(&mut self, direction: Direction, area: &mut [u8]) -> Attempt<Found> {
        let (from, ended) = match direction {
            Direction::Forward => (self.next, i64::MAX),
            Direction::Backward => (self.previous, 0),
        };
        match self.find(direction, from)? {
            Some(key) if key > self.largest_key => Err(Status::SLOT_TOO_LARGE.into()),
            Some(key) => self.read_at(key, area),
            None => {
                (self.next, self.previous) = (ended, ended);
                Err(Status::AT_END.into())
            }
        }
    }

    fn write(&mut self, record: &[u8]) -> Attempt {
        if self.key >= self.largest_key {
            return Err(Status::KEY_OUT_OF_BOUNDS.into());
        }
        self.insert(self.key + 1, record).inspect(|_| self.key += 1)
    }

    fn rewrite(&mut self, record: &[u8]) -> Attempt {
        self.replace(self.key, Some(record))
    }

    fn commit(&mut self) -> Attempt<()> {
        self.slots.commit()
    }

    fn close(mut self) -> Attempt<()> {
        self.slots.commit()
    }
}
