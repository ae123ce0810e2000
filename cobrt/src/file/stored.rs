//! What a relative or indexed file says of itself.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use super::status::{Attempt, Problem};
use super::{Status, indexed, relative};

/// The record length and the keys of a file on disk, for a tool that has no `SELECT` to take them from.
///
/// ```
/// use cobrt::file::StoredShape;
/// use cobrt::prelude::*;
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("staff.idx");
///
/// let staff = IndexedFile::new("STAFF", path.to_str().unwrap(), 8, 0..3).alternate_key_with_duplicates(3..8);
/// let mut run = RunUnit::new();
/// staff.open(&mut run, Mode::Output)?;
/// staff.close()?;
///
/// let shape = StoredShape::of(&path).unwrap().unwrap();
/// assert_eq!((shape.length, shape.keys), (8, vec![(0..3, false), (3..8, true)]));
/// # Ok::<(), Halt>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct StoredShape {
    /// Of the longest record that it can hold.
    pub length: usize,
    /// The bytes of each key, the primary one first, and whether it has duplicates. A relative file has none.
    pub keys: Vec<(Range<usize>, bool)>,
}

impl StoredShape {
    /// `None` if the file is neither a relative nor an indexed file of this runtime.
    pub fn of(path: &Path) -> io::Result<Option<Self>> {
        let mut start = Vec::new();
        File::open(path)?.take(16).read_to_end(&mut start)?;
        Self::starting_with(&start, path).map_err(|problem| io::Error::other(problem.cause().to_owned()))
    }

    /// The same, given the first bytes of the file.
    pub(crate) fn starting_with(start: &[u8], path: &Path) -> Attempt<Option<Self>> {
        if !start.starts_with(indexed::SIGNATURE) {
            return Ok(relative::stated_length(start).map(|length| Self { length, keys: Vec::new() }));
        }
        let shape = Self::described_by(&indexed::stored_layout(path)?).filter(|shape| !shape.keys.is_empty());
        shape.map(Some).ok_or_else(|| Problem::new(Status::PERMANENT_ERROR, "the file is damaged"))
    }

    fn described_by(layout: &str) -> Option<Self> {
        let mut parts = layout.split(", key ");
        let length = parts.next()?.strip_suffix(" bytes")?.parse().ok()?;
        let key = |part: &str| {
            let bytes = part.strip_suffix(" with duplicates");
            let (start, end) = bytes.unwrap_or(part).split_once("..")?;
            Some((start.parse().ok()?..end.parse().ok()?, bytes.is_some()))
        };
        Some(Self { length, keys: parts.map(key).collect::<Option<_>>()? })
    }
}
