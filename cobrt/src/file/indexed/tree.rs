//! One ordered map: a table as last committed, under the changes made since.
//!
//! Holding changes in memory lets a batch reach redb in key order, and lets reads use a table that stays open.

use std::collections::BTreeMap;
use std::ops::Bound::{self, Excluded, Included, Unbounded};

use redb::{Error, OwnedAccessGuard, OwnedRange, ReadOnlyTable, ReadableTable, Table};

use super::store::{Entry, assign};
use crate::file::Direction;

type Bytes = &'static [u8];
type Stored = (OwnedAccessGuard<Bytes>, OwnedAccessGuard<Bytes>);

/// What a change takes in memory beside its bytes: its share of a half-full node, and the allocator's overhead.
const CHANGE_OVERHEAD: usize = 96;
/// The weight of passing over a removed entry. It brings the next commit nearer, which clears them away.
const DETOUR_WEIGHT: usize = 256;

pub(super) struct Tree {
    table: ReadOnlyTable<Bytes, Bytes>,
    /// The greatest key in the table, or nothing. Loading a file in order never looks below it.
    last: Vec<u8>,
    scan: Option<Scan>,
    changes: Changes,
    /// Roughly the memory that the changes take.
    pub weight: usize,
}

/// New values by key, with `None` for a removal.
#[derive(Default)]
pub(super) struct Changes(BTreeMap<ChangeKey, Option<Box<[u8]>>>);

/// A key whose first bytes compare without following a pointer. Most keys have no others.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ChangeKey {
    head: [u64; 2],
    tail: Box<[u8]>,
    length: usize,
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
    pub fn new(table: ReadOnlyTable<Bytes, Bytes>) -> Result<Self, Error> {
        let last = table.last()?.map(|(key, _)| key.value().to_vec()).unwrap_or_default();
        Ok(Self { table, last, scan: None, changes: Changes::default(), weight: 0 })
    }

    pub fn get(&self, key: &[u8], value: &mut Vec<u8>) -> Result<bool, Error> {
        Ok(match self.changes.0.get(&ChangeKey::new(key)) {
            Some(change) => change.as_ref().map(|changed| assign(value, changed)).is_some(),
            None => key <= &self.last[..] && self.table.get(key)?.map(|stored| assign(value, stored.value())).is_some(),
        })
    }

    pub fn set(&mut self, key: &[u8], value: Option<&[u8]>) {
        self.weight += CHANGE_OVERHEAD + key.len() + value.map_or(0, <[u8]>::len);
        if let Some(Some(old)) = self.changes.0.insert(ChangeKey::new(key), value.map(Box::from)) {
            self.weight -= CHANGE_OVERHEAD + key.len() + old.len();
        }
    }

    pub fn seek(&mut self, direction: Direction, from: Bound<&[u8]>, entry: &mut Entry) -> Result<bool, Error> {
        let is_forward = direction == Direction::Forward;
        let mut changes = self.changes.0.range(toward(direction, from.map(ChangeKey::new)));
        let is_past_table = is_forward && matches!(from, Included(key) | Excluded(key) if key > &self.last[..]);
        let mut scan = if is_past_table || self.last.is_empty() {
            None
        } else {
            Some(Scan::resume(&mut self.scan, &self.table, direction, from)?)
        };
        while let Some((key, change)) = if is_forward { changes.next() } else { changes.next_back() } {
            key.copy_to(&mut entry.key);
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
                None => self.weight += DETOUR_WEIGHT,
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

impl Changes {
    pub fn apply(self, table: &mut Table<'_, Bytes, Bytes>) -> Result<(), Error> {
        let mut within = self.0;
        let last = table.last()?.map(|(key, _)| ChangeKey::new(key.value()));
        let beyond = match last {
            Some(last) => {
                let mut beyond = within.split_off(&last);
                within.extend(beyond.remove_entry(&last));
                beyond
            }
            None => std::mem::take(&mut within),
        };

        let mut bytes = Vec::new();
        for (key, change) in within {
            key.copy_to(&mut bytes);
            match change {
                Some(value) => table.insert(&bytes[..], &value[..])?,
                None => table.remove(&bytes[..])?,
            };
        }
        // A cursor appends without a search for each entry.
        let mut end = table.upper_bound_mut(Unbounded::<&[u8]>)?;
        for (key, value) in beyond.into_iter().filter_map(|(key, change)| Some((key, change?))) {
            key.copy_to(&mut bytes);
            end.insert_before(&bytes[..], &value[..])?;
        }
        Ok(end.close()?)
    }
}

impl ChangeKey {
    fn new(key: &[u8]) -> Self {
        let mut head = [[0; 8]; 2];
        let (first, tail) = key.split_at(key.len().min(size_of_val(&head)));
        head.as_flattened_mut()[..first.len()].copy_from_slice(first);
        Self { head: head.map(u64::from_be_bytes), tail: tail.into(), length: key.len() }
    }

    fn copy_to(&self, key: &mut Vec<u8>) {
        assign(key, self.head.map(u64::to_be_bytes).as_flattened());
        key.extend_from_slice(&self.tail);
        key.truncate(self.length);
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
