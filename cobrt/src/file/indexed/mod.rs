//! Indexed files, on redb.

mod copy;
mod database;
mod entries;
#[cfg(feature = "vendor")]
mod isam;
mod keepsake;
mod layout;
mod memory;
mod organization;
mod outbox;
mod shadow;
#[cfg(feature = "vendor")]
mod shared;
mod store;
mod tree;

use std::ops::Range;
use std::sync::{Arc, Mutex};

pub(super) use database::{SIGNATURE, stored_layout};
#[cfg(feature = "vendor")]
pub use isam::IsamFile;
pub(crate) use keepsake::Keepsake;
use layout::Key;
use organization::Indexed;

use super::connector::{Connector, Shape};
#[cfg(feature = "vendor")]
use super::vendor::vendor_verbs;
use super::verbs::{common_verbs, keyed_verbs};
use super::{FileResult, Relation};
use crate::run::lock;

/// The `RECORD KEY` of an [`IndexedFile`].
pub const PRIMARY_KEY: usize = 0;

/// One of the alternate keys of an [`IndexedFile`], counted from 1 in the order declared.
pub const fn alternate_key(number: usize) -> usize {
    number
}

/// `ORGANIZATION IS INDEXED`. Keys are ranges of the record and compare as bytes.
///
/// ```
/// use cobrt::prelude::*;
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("staff.idx").display().to_string();
///
/// let mut run = RunUnit::new();
/// let staff = IndexedFile::new("STAFF", &path, 8, 0..3).alternate_key_with_duplicates(3..8);
/// let staff = staff.access(Access::Dynamic).optional();
/// staff.open(&mut run, Mode::InputOutput)?;
/// staff.write(b"007SALES")?;
/// assert_eq!(staff.write(b"002SALES")?, Status::DUPLICATE_ALTERNATE_KEY);
///
/// let mut employee = [0; 8];
/// staff.start(alternate_key(1), Relation::Equal, b"SA")?;
/// staff.read(&mut employee)?;
/// assert_eq!(&employee, b"007SALES");
/// # Ok::<(), Halt>(())
/// ```
#[derive(Clone)]
pub struct IndexedFile(Arc<Mutex<Connector<Indexed>>>);

common_verbs!(IndexedFile);
keyed_verbs!(IndexedFile);
#[cfg(feature = "vendor")]
vendor_verbs!(standard IndexedFile);

impl IndexedFile {
    /// Describes a file by its COBOL name, its `ASSIGN` name, the length of its longest record and its primary key.
    pub fn new(name: &str, assigned: &str, length: usize, key: Range<usize>) -> Self {
        Self(Connector::shared(name, assigned, Shape::fixed(length), vec![Key { bytes: key, has_duplicates: false }]))
    }

    /// `ALTERNATE RECORD KEY`.
    #[must_use]
    pub fn alternate_key(self, key: Range<usize>) -> Self {
        lock(&self.0).options.push(Key { bytes: key, has_duplicates: false });
        self
    }

    /// `ALTERNATE RECORD KEY ... WITH DUPLICATES`. Records that share a value come in the order they were given it.
    #[must_use]
    pub fn alternate_key_with_duplicates(self, key: Range<usize>) -> Self {
        lock(&self.0).options.push(Key { bytes: key, has_duplicates: true });
        self
    }

    /// `READ` by the value that a key has in `record`. Sequential reading then goes on in that key's order.
    #[inline]
    pub fn read_by(&self, key_number: usize, record: &mut (impl AsMut<[u8]> + ?Sized)) -> FileResult {
        self.read_keyed(key_number, record.as_mut())
    }

    /// `DELETE` of the record with the primary key in `record` or, in sequential access, of the one just read.
    #[inline]
    pub fn delete(&self, record: &(impl AsRef<[u8]> + ?Sized)) -> FileResult {
        self.delete_keyed(record.as_ref())
    }

    /// `START`: the next `READ`, in either direction, gives the record found. A `value` shorter than the key is
    /// compared with the key's leftmost bytes.
    #[inline]
    pub fn start(&self, key_number: usize, relation: Relation, value: &(impl AsRef<[u8]> + ?Sized)) -> FileResult {
        self.start_keyed(key_number, relation, value.as_ref())
    }

    fn read_keyed(&self, key_number: usize, area: &mut [u8]) -> FileResult {
        lock(&self.0).read_with(|indexed| indexed.read_by(key_number, area))
    }

    fn delete_keyed(&self, record: &[u8]) -> FileResult {
        lock(&self.0).update("DELETE", |indexed| indexed.delete(record))
    }

    fn start_keyed(&self, key_number: usize, relation: Relation, value: &[u8]) -> FileResult {
        lock(&self.0).start("START", |indexed| indexed.start(key_number, relation, value))
    }
}
