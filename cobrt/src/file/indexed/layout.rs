//! How records and their keys become the entries of ordered maps.
//!
//! Each key has an *index*. Index 0 maps the primary key to a *row*: the record, then one *serial number* for each key
//! with duplicates. Every other index maps a value of its key, followed by the serial number if it has duplicates, to
//! the primary key. Serial numbers only grow and are big-endian, so duplicates sort in the order they were made.

use std::fmt::Write;
use std::ops::Range;

use crate::file::Status;
#[cfg(feature = "jobs")]
use crate::file::allocation::Keys;
use crate::file::status::{Attempt, Problem};

pub(super) const PRIMARY: usize = 0;
const SERIAL: usize = size_of::<u64>();

#[derive(Clone, PartialEq)]
pub(super) struct Key {
    pub bytes: Range<usize>,
    pub has_duplicates: bool,
}

pub(super) struct Layout {
    /// By index. Alternate keys are sorted, so that programs may declare them in any order.
    pub keys: Vec<Key>,
    /// The index of each key as declared.
    indexes: Vec<usize>,
    length: usize,
    /// The bytes that serial numbers take in a row.
    trailer: usize,
}

impl Layout {
    pub fn new(declared: &[Key], length: usize) -> Attempt<Self> {
        if declared.iter().any(|key| key.bytes.is_empty() || key.bytes.end > length) {
            return Err(Problem::new(Status::CONFLICTING_ATTRIBUTES, "a key is empty or lies outside the record"));
        }
        let mut keys = declared.to_vec();
        keys[1..].sort_by_key(|key| (key.bytes.start, key.bytes.end, key.has_duplicates));
        let indexes = declared.iter().filter_map(|key| keys.iter().position(|other| other == key)).collect();
        let trailer = serials_length(&keys);
        Ok(Self { keys, indexes, length, trailer })
    }

    /// The form in which a file records its layout. It is part of the format, and messages show it.
    pub fn description(&self) -> String {
        self.keys.iter().fold(format!("{} bytes", self.length), |mut text, Key { bytes, has_duplicates }| {
            write!(text, ", key {bytes:?}{}", if *has_duplicates { " with duplicates" } else { "" }).ok();
            text
        })
    }

    /// That of a cluster, for a program that declares some of its keys and may have shorter records.
    #[cfg(feature = "jobs")]
    pub fn within(cluster: &Keys, declared: &[Key], length: usize) -> Attempt<Self> {
        let keys = cluster.keys.iter().cloned().map(|(bytes, has_duplicates)| Key { bytes, has_duplicates });
        let layout = Self::new(&Vec::from_iter(keys), cluster.length)?;
        let indexes = declared.iter().map(|key| layout.keys.iter().position(|other| other.bytes == key.bytes));
        match indexes.collect() {
            Some(indexes) if length <= layout.length => Ok(Self { indexes, ..layout }),
            _ => {
                let (stored, declared) = (layout.description(), Self::new(declared, length)?.description());
                let cause = format_args!("the cluster has records of {stored}; the program expects {declared}");
                Err(Problem::new(Status::CONFLICTING_ATTRIBUTES, cause))
            }
        }
    }

    /// The index of the program's `RECORD KEY`, which is an alternate key if a job leads it along a path.
    pub fn first_declared(&self) -> usize {
        self.indexes[0]
    }

    pub fn is_declared(&self, index: usize) -> bool {
        self.indexes.contains(&index)
    }

    pub fn index(&self, key_number: usize) -> Attempt<usize> {
        let missing = || Problem::new(Status::PERMANENT_ERROR, format_args!("the file has no key {key_number}"));
        self.indexes.get(key_number).copied().ok_or_else(missing)
    }

    pub fn alternates(&self) -> Range<usize> {
        1..self.keys.len()
    }

    /// The value of a key in a record or a row.
    pub fn value<'a>(&self, index: usize, record: &'a [u8]) -> Attempt<&'a [u8]> {
        let short = || Problem::new(Status::BAD_LENGTH, "the record is too short to hold its keys");
        record.get(self.keys[index].bytes.clone()).ok_or_else(short)
    }

    pub fn record<'a>(&self, row: &'a [u8]) -> &'a [u8] {
        &row[..row.len().saturating_sub(self.trailer)]
    }

    /// The serial number of a key in a row, which is empty for a key without duplicates.
    pub fn serial<'a>(&self, index: usize, row: &'a [u8]) -> &'a [u8] {
        let start = self.record(row).len() + serials_length(&self.keys[..index]);
        row.get(start..start + serials_length(&self.keys[index..=index])).unwrap_or_default()
    }

    /// Sets `entry_key` to the key under which an index lists a row.
    pub fn entry_key(&self, index: usize, row: &[u8], entry_key: &mut Vec<u8>) -> Attempt<()> {
        entry_key.clear();
        entry_key.extend_from_slice(self.value(index, row)?);
        entry_key.extend_from_slice(self.serial(index, row));
        Ok(())
    }

    /// Sets `entry_key` to `value`, made up to the length of an index's keys with `filler`.
    pub fn padded(&self, index: usize, value: &[u8], filler: u8, entry_key: &mut Vec<u8>) {
        entry_key.clear();
        entry_key.extend_from_slice(value);
        entry_key.resize(self.keys[index].bytes.len() + serials_length(&self.keys[index..=index]), filler);
    }
}

fn serials_length(keys: &[Key]) -> usize {
    keys.iter().filter(|key| key.has_duplicates).count() * SERIAL
}
