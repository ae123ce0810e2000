//! Entries held in memory: the changes since the last commit, and a copy of a table that is read often.
//!
//! Values lie end to end in one buffer and keys carry their first bytes inline, because the time here goes to cache
//! misses and to the allocator.

use std::collections::BTreeMap;
use std::ops::Bound::{self, Unbounded};
use std::ops::Range;

use redb::{Error, ReadOnlyTable, ReadableTable, Table};

use super::store::assign;

pub(super) type Bytes = &'static [u8];

const HEAD: usize = 16;

/// New values by key, with `None` for a removal.
#[derive(Default)]
pub(super) struct Changes {
    entries: BTreeMap<Key, Option<Span>>,
    values: Vec<u8>,
    key_length: usize,
}

impl Changes {
    /// Roughly the memory in use, given that nodes are about half full.
    pub fn size(&self) -> usize {
        self.values.len()
            + self.entries.len() * (2 * size_of::<(Key, Option<Span>)>() + Key::heap_size(self.key_length))
    }

    pub fn get(&self, key: &[u8]) -> Option<Option<&[u8]>> {
        self.entries.get(&Key::new(key)).map(|change| self.value(*change))
    }

    pub fn set(&mut self, key: &[u8], value: Option<&[u8]>) {
        self.key_length = key.len();
        match (self.entries.entry(Key::new(key)).or_default(), value) {
            (Some(old), Some(value)) if old.range().len() == value.len() => {
                self.values[old.range()].copy_from_slice(value);
            }
            (change, value) => *change = value.map(|value| Span::append(&mut self.values, value)),
        }
    }

    pub fn range(&self, keys: (Bound<&[u8]>, Bound<&[u8]>)) -> impl DoubleEndedIterator<Item = (&Key, Option<&[u8]>)> {
        self.entries.range((keys.0.map(Key::new), keys.1.map(Key::new))).map(|(key, change)| (key, self.value(*change)))
    }

    /// Sets `bytes` to a key that `range` gave.
    pub fn spell(&self, key: &Key, bytes: &mut Vec<u8>) {
        assign(bytes, key.head.map(u64::to_be_bytes).as_flattened());
        bytes.extend_from_slice(key.tail.as_deref().map_or(&[], |tail| tail));
        bytes.truncate(self.key_length);
    }

    pub fn apply(&self, table: &mut Table<'_, Bytes, Bytes>) -> Result<(), Error> {
        let last = table.last()?.map(|(key, _)| Key::new(key.value()));
        let mut changes = self.range((Unbounded, Unbounded)).peekable();
        let mut bytes = Vec::new();
        while let Some((key, change)) = changes.next_if(|&(key, _)| Some(key) <= last.as_ref()) {
            self.spell(key, &mut bytes);
            match change {
                Some(value) => table.insert(&bytes[..], value)?,
                None => table.remove(&bytes[..])?,
            };
        }
        // A cursor appends without a search for each entry.
        let mut end = table.upper_bound_mut(Unbounded::<&[u8]>)?;
        for (key, value) in changes.filter_map(|(key, change)| Some((key, change?))) {
            self.spell(key, &mut bytes);
            end.insert_before(&bytes[..], value)?;
        }
        Ok(end.close()?)
    }

    fn value(&self, change: Option<Span>) -> Option<&[u8]> {
        change.map(|span| &self.values[span.range()])
    }
}

/// A whole table, in which a look-up costs a fraction of what it does in redb.
pub(super) struct Mirror {
    entries: Vec<(Key, Span)>,
    values: Vec<u8>,
}

impl Mirror {
    /// Copies `table`, unless that would take more than `limit` bytes.
    pub fn load(table: &ReadOnlyTable<Bytes, Bytes>, count: usize, limit: usize) -> Result<Option<Self>, Error> {
        let Some((key, value)) = table.first()? else { return Ok(None) };
        let keys_size = count.saturating_mul(size_of::<(Key, Span)>() + Key::heap_size(key.value().len()));
        let estimate = count.saturating_mul(value.value().len());
        if keys_size.saturating_add(estimate) > limit {
            return Ok(None);
        }
        let mut mirror = Self { entries: Vec::with_capacity(count), values: Vec::with_capacity(estimate) };
        for entry in table.iter()? {
            let (key, value) = entry?;
            mirror.entries.push((Key::new(key.value()), Span::append(&mut mirror.values, value.value())));
            if keys_size + mirror.values.len() > limit {
                return Ok(None);
            }
        }
        Ok(Some(mirror))
    }

    pub fn get(&self, key: &[u8]) -> Option<&[u8]> {
        let key = Key::new(key);
        let at = self.entries.binary_search_by(|(other, _)| other.cmp(&key)).ok()?;
        Some(&self.values[self.entries[at].1.range()])
    }
}

/// A key that orders as its bytes do, among keys of one length.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    head: [u64; HEAD / 8],
    /// Boxed twice to take one word, since most keys have none.
    tail: Option<Box<Box<[u8]>>>,
}

impl Key {
    fn new(key: &[u8]) -> Self {
        let mut head = [[0; 8]; HEAD / 8];
        let (first, tail) = key.split_at(key.len().min(HEAD));
        head.as_flattened_mut()[..first.len()].copy_from_slice(first);
        Self { head: head.map(u64::from_be_bytes), tail: (!tail.is_empty()).then(|| Box::new(tail.into())) }
    }

    /// What a key takes in its two allocations, with the allocator's overhead.
    fn heap_size(length: usize) -> usize {
        if length > HEAD { length + 48 } else { 0 }
    }
}

/// A part of a buffer of values, which is far smaller than 4 GiB.
#[derive(Clone, Copy)]
struct Span {
    start: u32,
    end: u32,
}

impl Span {
    fn append(values: &mut Vec<u8>, value: &[u8]) -> Self {
        let start = values.len() as u32;
        values.extend_from_slice(value);
        Self { start, end: values.len() as u32 }
    }

    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
