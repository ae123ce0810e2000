//! One ordered map: a table as last committed, under the changes made since.
//!
//! Holding changes in memory lets a batch reach redb in key order, and lets reads use a table that stays open.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use redb::{Error, OwnedAccessGuard, OwnedRange, ReadOnlyTable, ReadableTable, ReadableTableMetadata};

use super::memory::{Bytes, Changes, Mirror};
use super::store::{Entry, assign};
use crate::file::Direction;

type Stored = (OwnedAccessGuard<Bytes>, OwnedAccessGuard<Bytes>);

/// A table is mirrored once it has had a look-up for every so many entries, which have then cost about as much.
const ENTRIES_PER_LOOKUP: u64 = 16;
/// The weight of passing over a removed entry. It brings the next commit nearer, which clears them away.
const DETOUR_WEIGHT: usize = 1024;

pub(super) struct Tree {
    table: ReadOnlyTable<Bytes, Bytes>,
    /// The greatest key in the table, or nothing. Loading a file in order never looks below it.
    last: Vec<u8>,
    scan: Option<Scan>,
    changes: Changes,
    mirror: Option<Mirror>,
    mirror_limit: usize,
    lookups: u64,
    detours: usize,
}

/// A walk through the table, kept so that reading in order does not descend the tree for each record.
struct Scan {
    direction: Direction,
    from: Bound<Vec<u8>>,
    /// The nearest entry at or beyond `from`.
    nearest: Option<Stored>,
    rest: OwnedRange<Bytes, Bytes>,
}

impl Tree {
    /// A mirror of the table may take up to `mirror_limit` bytes.
    pub fn new(table: ReadOnlyTable<Bytes, Bytes>, mirror_limit: usize) -> Result<Self, Error> {
        let last = table.last()?.map(|(key, _)| key.value().to_vec()).unwrap_or_default();
        let changes = Changes::default();
        Ok(Self { table, last, scan: None, changes, mirror: None, mirror_limit, lookups: 0, detours: 0 })
    }

    /// How much a commit is needed, in bytes of memory that it would free.
    pub fn weight(&self) -> usize {
        self.changes.size() + self.detours * DETOUR_WEIGHT
    }

    pub fn get(&mut self, key: &[u8], value: &mut Vec<u8>) -> Result<bool, Error> {
        let mut copy = |found: Option<&[u8]>| found.map(|found| assign(value, found)).is_some();
        if let Some(change) = self.changes.get(key) {
            return Ok(copy(change));
        }
        if key > &self.last[..] {
            return Ok(false);
        }
        if let Some(mirror) = &self.mirror {
            return Ok(copy(mirror.get(key)));
        }
        let count = self.table.len()?;
        if self.lookups == count / ENTRIES_PER_LOOKUP {
            self.mirror = Mirror::load(&self.table, count.try_into().unwrap_or(usize::MAX), self.mirror_limit)?;
        }
        self.lookups += 1;
        Ok(copy(self.table.get(key)?.as_ref().map(|stored| stored.value())))
    }

    pub fn set(&mut self, key: &[u8], value: Option<&[u8]>) {
        self.changes.set(key, value);
    }

    pub fn seek(&mut self, direction: Direction, from: Bound<&[u8]>, entry: &mut Entry) -> Result<bool, Error> {
        let is_forward = direction == Direction::Forward;
        let mut changes = self.changes.range(toward(direction, from));
        let is_past_table = is_forward && matches!(from, Included(key) | Excluded(key) if key > &self.last[..]);
        let mut scan = if is_past_table || self.last.is_empty() {
            None
        } else {
            Some(Scan::resume(&mut self.scan, &self.table, direction, from)?)
        };
        while let Some((key, change)) = if is_forward { changes.next() } else { changes.next_back() } {
            self.changes.spell(key, &mut entry.key);
            if let Some(scan) = &mut scan
                && let Some(stored) = scan.nearest_key()
            {
                if stored == entry.key {
                    scan.advance()?;
                } else if (stored < &entry.key[..]) == is_forward {
                    break;
                }
            }
            match change {
                Some(value) => {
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

    /// Lets go of the table, so that a commit may reuse its pages.
    pub fn into_changes(self) -> Changes {
        self.changes
    }
}

impl Scan {
    /// The scan at `from`: the kept one if it is there or one step short, or else a new one.
    fn resume<'a>(
        kept: &'a mut Option<Self>,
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
                let mut scan = Self { direction, from: from.map(<[u8]>::to_vec), nearest: None, rest };
                scan.advance()?;
                scan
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
        let next = if self.direction == Direction::Forward { self.rest.next() } else { self.rest.next_back() };
        self.nearest = next.transpose()?;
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
