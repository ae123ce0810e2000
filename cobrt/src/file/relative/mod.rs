//! Relative files: numbered slots, each empty or holding a record.

mod organization;
mod slots;

use std::sync::{Arc, Mutex};

use organization::{Options, Relative};
#[cfg(feature = "indexed")]
pub(super) use slots::stated_length;

use super::connector::{Connector, Record, Shape};
#[cfg(feature = "vendor")]
use super::vendor::vendor_verbs;
use super::verbs::{common_verbs, keyed_verbs};
use super::{FileResult, Relation};
use crate::run::lock;

/// `ORGANIZATION IS RELATIVE`. Slots are numbered from 1.
///
/// ```
/// use cobrt::prelude::*;
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("branches.rel").display().to_string();
///
/// let mut run = RunUnit::new();
/// let branches = RelativeFile::new("BRANCHES", &path, 5).access(Access::Dynamic).optional();
/// branches.open(&mut run, Mode::InputOutput)?;
/// branches.write_at(12, b"LEEDS")?;
///
/// let mut branch = [0; 5];
/// branches.read(&mut branch)?;
/// assert_eq!((branches.key(), &branch), (12, b"LEEDS"));
/// assert!(branches.read_at(11, &mut branch).invalid_key()?);
/// # Ok::<(), Halt>(())
/// ```
#[derive(Clone)]
pub struct RelativeFile(Arc<Mutex<Connector<Relative>>>);

common_verbs!(RelativeFile);
keyed_verbs!(RelativeFile);
#[cfg(feature = "vendor")]
vendor_verbs!(standard RelativeFile);

impl RelativeFile {
    /// Describes a file by its COBOL name, its `ASSIGN` name and the length of its longest record.
    pub fn new(name: &str, assigned: &str, length: usize) -> Self {
        Self(Connector::shared(name, assigned, Shape::fixed(length), Options { largest_key: i64::MAX }))
    }

    /// The size of the `RELATIVE KEY` item. A sequential `READ` or `WRITE` beyond it gives status 14 or 24.
    #[must_use]
    pub fn key_digits(self, digits: u32) -> Self {
        lock(&self.0).options.largest_key = 10_i64.checked_pow(digits).map_or(i64::MAX, |limit| limit - 1);
        self
    }

    /// The slot of the last record read, or written by [`write`](Self::write), since the file was opened.
    pub fn key(&self) -> i64 {
        lock(&self.0).organization().map_or(0, |relative| relative.key)
    }

    /// `READ` by key.
    #[inline]
    pub fn read_at(&self, key: i64, record: &mut (impl AsMut<[u8]> + ?Sized)) -> FileResult {
        self.read_slot(key, record.as_mut())
    }

    /// `WRITE` by key.
    #[inline]
    pub fn write_at(&self, key: i64, record: &(impl AsRef<[u8]> + ?Sized)) -> FileResult {
        self.write_slot(key, Record::whole(record.as_ref()))
    }

    /// `WRITE` by key of the first `length` bytes of `area`.
    #[inline]
    pub fn write_sized_at(&self, key: i64, area: &(impl AsRef<[u8]> + ?Sized), length: i64) -> FileResult {
        self.write_slot(key, Record::sized(area.as_ref(), length))
    }

    /// `REWRITE` by key.
    #[inline]
    pub fn rewrite_at(&self, key: i64, record: &(impl AsRef<[u8]> + ?Sized)) -> FileResult {
        self.rewrite_slot(key, Record::whole(record.as_ref()))
    }

    /// `REWRITE` by key with the first `length` bytes of `area`.
    #[inline]
    pub fn rewrite_sized_at(&self, key: i64, area: &(impl AsRef<[u8]> + ?Sized), length: i64) -> FileResult {
        self.rewrite_slot(key, Record::sized(area.as_ref(), length))
    }

    /// `DELETE` of the record just read.
    pub fn delete(&self) -> FileResult {
        lock(&self.0).update("DELETE", |relative| relative.replace(relative.key, None))
    }

    /// `DELETE` by key.
    pub fn delete_at(&self, key: i64) -> FileResult {
        lock(&self.0).update("DELETE", |relative| relative.replace(key, None))
    }

    /// `START`: the next `READ`, in either direction, gives the record found.
    pub fn start(&self, relation: Relation, key: i64) -> FileResult {
        lock(&self.0).start("START", |relative| relative.start(relation, key))
    }

    fn read_slot(&self, key: i64, area: &mut [u8]) -> FileResult {
        lock(&self.0).read_with(|relative| relative.read_at(key, area))
    }

    fn write_slot(&self, key: i64, record: Record) -> FileResult {
        let mut connector = lock(&self.0);
        let min = connector.shape.min;
        connector.write(record, min, |relative, record| relative.insert(key, record))
    }

    fn rewrite_slot(&self, key: i64, record: Record) -> FileResult {
        lock(&self.0).rewrite(record, |relative, record| relative.replace(key, Some(record)))
    }
}
