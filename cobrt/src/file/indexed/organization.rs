//! The verbs of an open indexed file.

use std::ops::Bound::{Excluded, Included, Unbounded};

use super::database::Database;
use super::layout::{Key, Layout, PRIMARY};
use super::store::{Entry, Store, assign};
#[cfg(feature = "jobs")]
use crate::file::allocation::{Form, Keys};
use crate::file::connector::{Found, Opening, Organization, Shape};
use crate::file::status::{Attempt, Problem};
use crate::file::{Access, Direction, Mode, Relation, Status};

pub(super) struct Indexed {
    store: Box<dyn Store>,
    layout: Layout,
    shape: Shape,
    is_sequential: bool,
    /// The index of the key of reference.
    reference: usize,
    position: Position,
    /// The entry key that `position` speaks of. Being a key, it survives any change to the file.
    position_key: Vec<u8>,
    /// The row last fetched, or nothing if the file has changed since. It spares `REWRITE` a second look-up.
    row: Vec<u8>,
    new_row: Vec<u8>,
    entry: Entry,
    probe: Vec<u8>,
}

#[derive(Clone, Copy)]
enum Position {
    BeforeFirst,
    AfterLast,
    /// Found by `START`, and still to be read.
    Found,
    Read,
}

impl Indexed {
    fn new(store: Box<dyn Store>, layout: Layout, opening: &Opening<'_>) -> Self {
        Self {
            reference: layout.first_declared(),
            store,
            layout,
            shape: opening.shape,
            is_sequential: opening.access == Access::Sequential,
            position: Position::BeforeFirst,
            position_key: Vec::new(),
            row: Vec::new(),
            new_row: Vec::new(),
            entry: Entry::default(),
            probe: Vec::new(),
        }
    }

    /// Opens a file with one key, which other connectors of the run unit may have open too.
    #[cfg(feature = "vendor")]
    pub fn open_shared(opening: &Opening<'_>, key: Key) -> Attempt<Self> {
        let layout = layout(opening, &[key])?;
        let open = |mode| database(opening, mode, &layout);
        let store = crate::file::vendor::Shared::open(opening, layout.description(), open)?;
        Ok(Self::new(Box::new(store), layout, opening))
    }

    /// Makes the next look-up go to the store, which another connector may have changed.
    #[cfg(feature = "vendor")]
    pub fn forget_row(&mut self) {
        self.row.clear();
    }

    pub fn read_by(&mut self, key_number: usize, area: &mut [u8]) -> Attempt<Found> {
        let index = self.layout.index(key_number)?;
        let value = self.layout.value(index, area)?;
        if index == PRIMARY {
            self.fetch(value)?;
            assign(&mut self.position_key, value);
            (self.reference, self.position) = (PRIMARY, Position::Read);
            return Ok(self.deliver(area));
        }
        self.find_first(index, value)?.then_some(()).ok_or(Status::NOT_FOUND)?;
        self.reference = index;
        self.read_entry(Direction::Forward, area)
    }

    pub fn start(&mut self, key_number: usize, relation: Relation, value: &[u8]) -> Attempt {
        use Direction::{Backward, Forward};
        let index = self.layout.index(key_number)?;
        let value = &value[..value.len().min(self.layout.keys[index].bytes.len())];
        let is_from_above = matches!(relation, Relation::Greater | Relation::LessOrEqual);
        self.layout.padded(index, value, if is_from_above { u8::MAX } else { 0 }, &mut self.probe);
        let (direction, from) = match relation {
            Relation::Equal | Relation::GreaterOrEqual => (Forward, Included(&self.probe[..])),
            Relation::Greater => (Forward, Excluded(&self.probe[..])),
            Relation::Less => (Backward, Excluded(&self.probe[..])),
            Relation::LessOrEqual => (Backward, Included(&self.probe[..])),
            Relation::First => (Forward, Unbounded),
            Relation::Last => (Backward, Unbounded),
        };
        let is_found = self.store.seek(index, direction, from, &mut self.entry)?;
        if !is_found || (relation == Relation::Equal && !self.entry.key.starts_with(value)) {
            return Err(Status::NOT_FOUND.into());
        }
        std::mem::swap(&mut self.position_key, &mut self.entry.key);
        (self.reference, self.position) = (index, Position::Found);
        Ok(Status::SUCCESS)
    }

    pub fn delete(&mut self, record: &[u8]) -> Attempt {
        self.store.begin_change()?;
        if !self.is_sequential {
            self.fetch(self.layout.value(PRIMARY, record)?)?;
        }
        for index in 0..self.layout.keys.len() {
            self.layout.entry_key(index, &self.row, &mut self.probe)?;
            self.store.set(index, &self.probe, None);
        }
        self.row.clear();
        Ok(Status::SUCCESS)
    }

    #[cfg(feature = "vendor")]
    pub fn has_primary(&mut self, key: &[u8]) -> Attempt<bool> {
        self.find_first(PRIMARY, key)
    }

    /// Makes `row` the one with this primary key, or gives status 23.
    fn fetch(&mut self, primary: &[u8]) -> Attempt<()> {
        let is_fetched = self.row.get(self.layout.keys[PRIMARY].bytes.clone()) == Some(primary);
        if is_fetched || self.store.get(PRIMARY, primary, &mut self.row)? {
            Ok(())
        } else {
            Err(Status::NOT_FOUND.into())
        }
    }

    /// Whether an index has this value.
    fn has(&mut self, index: usize, value: &[u8]) -> Attempt<bool> {
        if !self.layout.keys[index].has_duplicates {
            return self.find_first(index, value);
        }
        self.layout.padded(index, value, 0, &mut self.probe);
        self.store.has_prefix(index, &self.probe, value.len())
    }

    /// Makes `entry` the first in an index with this value, if there is one.
    fn find_first(&mut self, index: usize, value: &[u8]) -> Attempt<bool> {
        if !self.layout.keys[index].has_duplicates {
            assign(&mut self.entry.key, value);
            return self.store.get(index, value, &mut self.entry.value);
        }
        self.layout.padded(index, value, 0, &mut self.probe);
        let is_found = self.store.seek(index, Direction::Forward, Included(&self.probe), &mut self.entry)?;
        Ok(is_found && self.entry.key.starts_with(value))
    }

    /// Reads the record that `entry`, from the index of reference, stands for.
    fn read_entry(&mut self, direction: Direction, area: &mut [u8]) -> Attempt<Found> {
        std::mem::swap(&mut self.position_key, &mut self.entry.key);
        self.position = Position::Read;
        if self.reference == PRIMARY {
            std::mem::swap(&mut self.row, &mut self.entry.value);
        } else if !self.store.get(PRIMARY, &self.entry.value, &mut self.row)? {
            return Err(Problem::new(Status::PERMANENT_ERROR, "the file is damaged: a key has no record"));
        }
        let mut found = self.deliver(area);
        if found.status == Status::SUCCESS
            && self.layout.keys[self.reference].has_duplicates
            && self.store.seek(self.reference, direction, Excluded(&self.position_key), &mut self.entry)?
            && self.entry.key.starts_with(self.layout.value(self.reference, &self.row)?)
        {
            found.status = Status::DUPLICATE_ALTERNATE_KEY;
        }
        Ok(found)
    }

    fn deliver(&self, area: &mut [u8]) -> Found {
        let record = self.layout.record(&self.row);
        Found::copy(record, area).checked(self.shape.admits(record.len()))
    }

    /// Stores `record` in place of `row`, which is empty for a new record. Every check comes before the first change.
    fn put(&mut self, record: &[u8]) -> Attempt {
        let mut status = Status::SUCCESS;
        assign(&mut self.new_row, record);
        for index in self.layout.alternates() {
            let (value, has_duplicates) = (self.layout.value(index, record)?, self.layout.keys[index].has_duplicates);
            if self.is_kept(index, record) {
                self.new_row.extend_from_slice(self.layout.serial(index, &self.row));
                continue;
            }
            if self.has(index, value)? {
                has_duplicates.then_some(()).ok_or(Status::DUPLICATE_KEY)?;
                if self.layout.is_declared(index) {
                    status = Status::DUPLICATE_ALTERNATE_KEY;
                }
            }
            if has_duplicates {
                self.new_row.extend_from_slice(&self.store.next_serial().to_be_bytes());
            }
        }

        let primary = self.layout.value(PRIMARY, record)?;
        for index in self.layout.alternates() {
            if self.is_kept(index, record) {
                continue;
            }
            if !self.row.is_empty() {
                self.layout.entry_key(index, &self.row, &mut self.probe)?;
                self.store.set(index, &self.probe, None);
            }
            self.layout.entry_key(index, &self.new_row, &mut self.probe)?;
            if self.layout.keys[index].has_duplicates {
                self.store.add(index, &self.probe, primary);
            } else {
                self.store.set(index, &self.probe, Some(primary));
            }
        }
        self.store.set(PRIMARY, primary, Some(&self.new_row));
        self.row.clear();
        Ok(status)
    }

    /// Whether a key has the same value in `record` as in `row`.
    fn is_kept(&self, index: usize, record: &[u8]) -> bool {
        let bytes = &self.layout.keys[index].bytes;
        self.row.get(bytes.clone()) == record.get(bytes.clone())
    }
}

fn layout(opening: &Opening<'_>, declared: &[Key]) -> Attempt<Layout> {
    #[cfg(feature = "jobs")]
    if let Some(keys) = &opening.binding.keys {
        return Layout::within(keys, declared, opening.shape.max);
    }
    Layout::new(declared, opening.shape.max)
}

fn database(opening: &Opening<'_>, mode: Mode, layout: &Layout) -> Attempt<Database> {
    let (path, keepsake) = (opening.path, opening.run.keepsake());
    if opening.is_new { Database::create(path, layout, keepsake) } else { Database::open(path, mode, layout, keepsake) }
}

impl Organization for Indexed {
    type Options = Vec<Key>;

    fn open(opening: &Opening<'_>, keys: &Vec<Key>) -> Attempt<Self> {
        let layout = layout(opening, keys)?;
        Ok(Self::new(Box::new(database(opening, opening.mode, &layout)?), layout, opening))
    }

    #[cfg(feature = "jobs")]
    fn form(keys: &Vec<Key>, shape: Shape) -> (Form, bool) {
        let keys = keys.iter().map(|key| (key.bytes.clone(), key.has_duplicates)).collect();
        (Form::Indexed(Keys { length: shape.max, keys }), false)
    }

    fn read(&mut self, direction: Direction, area: &mut [u8]) -> Attempt<Found> {
        let from = match (self.position, direction) {
            (Position::BeforeFirst, Direction::Forward) | (Position::AfterLast, Direction::Backward) => Unbounded,
            (Position::BeforeFirst | Position::AfterLast, _) => return Err(Status::AT_END.into()),
            (Position::Found, _) => Included(&self.position_key[..]),
            (Position::Read, _) => Excluded(&self.position_key[..]),
        };
        if self.store.seek(self.reference, direction, from, &mut self.entry)? {
            return self.read_entry(direction, area);
        }
        self.position = if direction == Direction::Forward { Position::AfterLast } else { Position::BeforeFirst };
        Err(Status::AT_END.into())
    }

    fn write(&mut self, record: &[u8]) -> Attempt {
        self.store.begin_change()?;
        let primary = self.layout.value(PRIMARY, record)?;
        if self.is_sequential {
            if self.store.seek(PRIMARY, Direction::Forward, Included(primary), &mut self.entry)? {
                return Err(Status::OUT_OF_SEQUENCE.into());
            }
        } else if self.find_first(PRIMARY, primary)? {
            return Err(Status::DUPLICATE_KEY.into());
        }
        self.row.clear();
        self.put(record)
    }

    fn rewrite(&mut self, record: &[u8]) -> Attempt {
        self.store.begin_change()?;
        if self.is_sequential && !self.is_kept(PRIMARY, record) {
            return Err(Status::OUT_OF_SEQUENCE.into());
        }
        self.fetch(self.layout.value(PRIMARY, record)?)?;
        self.put(record)
    }

    fn commit(&mut self) -> Attempt<()> {
        self.store.commit()
    }

    fn close(self) -> Attempt<()> {
        self.store.close()
    }
}
