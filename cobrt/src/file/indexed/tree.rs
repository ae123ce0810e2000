//! One ordered map: a table as last committed, under the changes made since.
//!
//! Holding changes in memory lets a batch reach redb in key order, and lets reads use a table that stays open.

use std::collections::VecDeque;
use std::ops::Bound::{self, Excluded, Included, Unbounded};

use redb::{
    Error, OwnedAccessGuard, OwnedRange, ReadOnlyTable, ReadableTable, ReadableTableMetadata, Table, TableDefinition,
    WriteTransaction,
};

use super::copy;
use super::entries::{Entries, PREFETCH, Pair};
use super::memory::Memory;
use super::store::{Entry, assign};
use crate::file::Direction;

pub(super) type Bytes = &'static [u8];
type Stored = (OwnedAccessGuard<Bytes>, OwnedAccessGuard<Bytes>);

/// A table is copied to memory once it has had a look-up for every so many entries, which have then cost about as much.
const ENTRIES_PER_LOOKUP: u64 = 32;
/// A table is written anew if there is a scattered change for every so many entries. Nearly every page would be copied
/// anyway, and appending an entry costs a fraction of inserting one.
const ENTRIES_PER_CHANGE: usize = 8;
/// The same for changes made in key order, which are likely to lie together.
const ENTRIES_PER_ORDERED_CHANGE: usize = 2;
const PAGE_BYTES: usize = 4 << 10;
/// The weight of passing over a removed entry. It brings the next commit nearer, which clears them away.
const DETOUR_WEIGHT: usize = 1024;

pub(super) struct Tree {
    table: ReadOnlyTable<Bytes, Bytes>,
    /// The greatest key in the table. Loading a file in order never looks below it.
    last: Option<Vec<u8>>,
    scan: Option<Box<Scan>>,
    memory: Memory,
    lookups: u64,
    detours: usize,
}

/// A walk through the table, kept so that reading in order does not descend the tree for each record.
struct Scan {
    direction: Direction,
    from: Bound<Vec<u8>>,
    /// The nearest entry at or beyond `from`.
    nearest: Option<Stored>,
    /// Those that follow it. A scan looks further ahead the further it has come.
    ahead: VecDeque<Stored>,
    is_refilled: bool,
    steps: usize,
    rest: OwnedRange<Bytes, Bytes>,
}

impl Tree {
    pub fn new(table: ReadOnlyTable<Bytes, Bytes>, mut memory: Memory) -> Result<Self, Error> {
        let last = table.last()?.map(|(key, _)| key.value().to_vec());
        memory.is_whole |= last.is_none();
        Ok(Self { table, last, scan: None, memory, lookups: 0, detours: 0 })
    }

    /// How much a commit is needed, in bytes of memory that it would free.
    pub fn weight(&self) -> usize {
        self.memory.entries.changed_size() + self.detours * DETOUR_WEIGHT
    }

    pub fn change_count(&self) -> usize {
        self.memory.entries.change_count()
    }

    pub fn get(&mut self, key: &[u8], value: &mut Vec<u8>) -> Result<bool, Error> {
        let mut copy = |found: Option<&[u8]>| found.map(|found| assign(value, found)).is_some();
        if let Some(known) = self.memory.entries.get(key) {
            return Ok(copy(known));
        }
        if self.is_beyond(key) || self.memory.rules_out(key) {
            return Ok(false);
        }
        if self.lookups == self.table.len()? / ENTRIES_PER_LOOKUP {
            self.copy_table(key.len())?;
        }
        self.lookups += 1;
        Ok(copy(self.table.get(key)?.as_ref().map(|stored| stored.value())))
    }

    /// Whether a key starts with the first `length` bytes of `least`, which is the least key that could.
    pub fn has_prefix(&mut self, least: &[u8], length: usize) -> Result<bool, Error> {
        let prefix = &least[..length];
        match self.memory.entries.latest_with(prefix) {
            Some(true) => Ok(true),
            None if self.is_beyond(least) || self.memory.rules_out(least) => Ok(false),
            None => {
                let nearest = self.table.range(least..)?.next().transpose()?;
                Ok(nearest.is_some_and(|(key, _)| key.value().starts_with(prefix)))
            }
            Some(false) => {
                let mut entry = Entry::default();
                Ok(self.seek(Direction::Forward, Included(least), &mut entry)? && entry.key.starts_with(prefix))
            }
        }
    }

    pub fn set(&mut self, key: &[u8], value: Option<&[u8]>) {
        self.memory.entries.set(key, value);
    }

    pub fn add(&mut self, key: &[u8], value: &[u8]) {
        self.memory.entries.add(key, value);
    }

    /// Has the processor fetch the records that the scan of an `alternate` key is coming to.
    pub fn prefetch_for(&mut self, alternate: &mut Self) {
        if let Some(scan) = &mut alternate.scan
            && std::mem::take(&mut scan.is_refilled)
            && self.memory.is_whole
        {
            self.memory.entries.prefetch(scan.ahead.iter().map(|(_, primary)| primary.value()));
        }
    }

    pub fn seek(&mut self, direction: Direction, from: Bound<&[u8]>, entry: &mut Entry) -> Result<bool, Error> {
        let is_forward = direction == Direction::Forward;
        let is_past_table = is_forward && matches!(from, Included(key) | Excluded(key) if self.is_beyond(key));
        if is_past_table && matches!(from, Included(key) | Excluded(key) if self.memory.entries.is_beyond(key)) {
            return Ok(false);
        }
        let mut changes = self.memory.entries.changes_within(toward(direction, from));
        let mut scan = if is_past_table || self.last.is_none() {
            None
        } else {
            Some(Scan::resume(&mut self.scan, &self.table, direction, from)?)
        };
        while let Some((key, change)) = if is_forward { changes.next() } else { changes.next_back() } {
            if let Some(scan) = &mut scan
                && let Some(stored) = scan.nearest_key()
            {
                if stored == key {
                    scan.advance()?;
                } else if (stored < key) == is_forward {
                    break;
                }
            }
            match change {
                Some(value) => {
                    assign(&mut entry.key, key);
                    assign(&mut entry.value, value);
                    return Ok(true);
                }
                None => self.detours += 1,
            }
        }
        let Some((key, value)) = scan.and_then(|scan| scan.nearest.as_ref()) else { return Ok(false) };
        assign(&mut entry.key, key.value());
        assign(&mut entry.value, value.value());
        Ok(true)
    }

    /// Makes the changes in the table, which `transaction` knows by this `definition`.
    pub fn save(&self, transaction: &WriteTransaction, definition: TableDefinition<Bytes, Bytes>) -> Result<(), Error> {
        let entries = &self.memory.entries;
        if entries.change_count() == 0 {
            return Ok(());
        }
        if !self.is_worth_rewriting()? {
            let (mut table, mut changes) = (transaction.open_table(definition)?, entries.sorted_changes().peekable());
            while let Some((key, change)) = changes.next_if(|(key, _)| !self.is_beyond(key)) {
                match change {
                    Some(value) => table.insert(key, value)?,
                    None => table.remove(key)?,
                };
            }
            return append(&mut table, changes, None);
        }
        transaction.delete_table(definition)?;
        let mut table = transaction.open_table(definition)?;
        if self.memory.is_whole {
            append(&mut table, entries.all_sorted(), None)
        } else {
            append(&mut table, entries.sorted_changes(), Some(&self.table))
        }
    }

    /// Lets go of the table once the changes are saved, so that the commit may reuse its pages.
    pub fn into_memory(self) -> Memory {
        self.memory
    }

    fn is_worth_rewriting(&self) -> Result<bool, Error> {
        let Some((key, value)) = self.table.first()? else { return Ok(false) };
        let per_page = PAGE_BYTES / Entries::size_of(key.value(), value.value());
        let inside = || self.memory.entries.changed_keys().filter(|key| !self.is_beyond(key));
        let per_change = if inside().is_sorted() { ENTRIES_PER_ORDERED_CHANGE } else { ENTRIES_PER_CHANGE };
        let is_growing = self.memory.entries.greatest_key().is_some_and(|key| self.is_beyond(key));
        let count = if is_growing { inside().count() } else { self.change_count() };
        Ok((count * per_change.min(per_page / 2)) as u64 > self.table.len()?)
    }

    /// Whether `key` is greater than all in the table.
    fn is_beyond(&self, key: &[u8]) -> bool {
        self.last.as_deref().is_none_or(|last| key > last)
    }

    /// Brings the whole table into memory, unless that would take more than the limit.
    #[cold]
    fn copy_table(&mut self, key_length: usize) -> Result<(), Error> {
        if let Some(mut whole) = copy::of(&self.table, key_length, self.memory.limit)? {
            self.memory.entries.sorted_changes().for_each(|(key, change)| whole.set(key, change));
            (self.memory.entries, self.memory.is_whole) = (whole, true);
        }
        Ok(())
    }
}

/// Appends the entries of `old` under `changes`, which are in order. A cursor does so without a search for each entry.
fn append<'a>(
    table: &mut Table<'_, Bytes, Bytes>,
    changes: impl Iterator<Item = Pair<'a>>,
    old: Option<&ReadOnlyTable<Bytes, Bytes>>,
) -> Result<(), Error> {
    let (mut end, mut changes) = (table.upper_bound_mut(Unbounded::<&[u8]>)?, changes.peekable());
    let mut put = |(key, value): Pair<'_>| value.map_or(Ok(()), |value| end.insert_before(key, value));
    for stored in old.map(ReadableTable::iter).transpose()?.into_iter().flatten() {
        let (key, value) = stored?;
        let (key, value) = (key.value(), value.value());
        while let Some(earlier) = changes.next_if(|change| change.0 < key) {
            put(earlier)?;
        }
        put(changes.next_if(|change| change.0 == key).unwrap_or((key, Some(value))))?;
    }
    changes.try_for_each(put)?;
    Ok(end.close()?)
}

impl Scan {
    /// The scan at `from`: the kept one if it is there or one step short, or else a new one.
    fn resume<'a>(
        kept: &'a mut Option<Box<Self>>,
        table: &ReadOnlyTable<Bytes, Bytes>,
        direction: Direction,
        from: Bound<&[u8]>,
    ) -> Result<&'a mut Self, Error> {
        let scan = match kept.take().filter(|scan| scan.direction == direction) {
            Some(scan) if scan.from.as_ref().map(Vec::as_slice) == from => scan,
            Some(mut scan) if scan.nearest_key().map(Excluded) == Some(from) => {
                scan.advance()?;
                scan
            }
            Some(_) | None => {
                let rest = table.range_owned(toward(direction, from))?;
                let (from, ahead) = (from.map(<[u8]>::to_vec), VecDeque::new());
                let mut scan = Self { direction, from, nearest: None, ahead, is_refilled: false, steps: 0, rest };
                scan.advance()?;
                Box::new(scan)
            }
        };
        Ok(kept.insert(scan))
    }

    fn nearest_key(&self) -> Option<&[u8]> {
        self.nearest.as_ref().map(|(key, _)| key.value())
    }

    fn advance(&mut self) -> Result<(), Error> {
        match (&self.nearest, &mut self.from) {
            (Some((key, _)), Excluded(from)) => assign(from, key.value()),
            (Some((key, _)), from) => *from = Excluded(key.value().to_vec()),
            (None, _) => {}
        }
        if self.ahead.is_empty() {
            for _ in 0..(self.steps / 4).clamp(1, PREFETCH) {
                let next = if self.direction == Direction::Forward { self.rest.next() } else { self.rest.next_back() };
                let Some(next) = next else { break };
                self.ahead.push_back(next?);
            }
            self.is_refilled = true;
        }
        (self.nearest, self.steps) = (self.ahead.pop_front(), self.steps + 1);
        Ok(())
    }
}

/// The keys from `from` to the end that `direction` leads to.
fn toward<T>(direction: Direction, from: Bound<T>) -> (Bound<T>, Bound<T>) {
    match direction {
        Direction::Forward => (from, Unbounded),
        Direction::Backward => (Unbounded, from),
    }
}
