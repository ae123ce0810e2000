//! How a file holds its records.

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Result};
use cobrt::RunUnit;
use cobrt::file::{Access, IndexedFile, RelativeFile, StoredShape};
use serde::{Deserialize, Serialize};

use super::Charset;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Form {
    pub format: Format,
    /// Of the longest record.
    pub length: usize,
    pub charset: Charset,
    /// Those of an indexed file, the primary one first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub keys: Vec<Key>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Format {
    Fixed,
    /// Each record follows IBM's descriptor word.
    Rdw,
    /// Each record follows its length, as GnuCOBOL writes it.
    Varying,
    Lines,
    /// GnuCOBOL's relative file: each slot is a length of 8 bytes and a record area.
    Slots,
    /// These two are the runtime's own.
    Relative,
    Indexed,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Key {
    pub bytes: Range<usize>,
    pub has_duplicates: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Record {
    pub bytes: Vec<u8>,
    /// Its number in a relative file.
    pub slot: Option<u64>,
    /// What ends its line, unless that is the usual newline.
    pub ending: Option<Vec<u8>>,
}

const NAMES: [(&str, Format); 9] = [
    ("fixed", Format::Fixed),
    ("rdw", Format::Rdw),
    ("gnucobol-varying", Format::Varying),
    ("lines", Format::Lines),
    ("gnucobol-relative", Format::Slots),
    ("relative", Format::Relative),
    ("indexed", Format::Indexed),
    ("variable", Format::Rdw),
    ("line", Format::Lines),
];

/// The name by which the runtime is told a path, so that it takes no part of the path for a variable.
const ASSIGNED: &str = "FILE";

impl Form {
    pub fn new(format: Format, length: usize, charset: Charset) -> Self {
        Self { format, length, charset, keys: Vec::new() }
    }

    /// The form of one of the runtime's own files, or `None` for any other.
    pub fn stored_at(path: &Path, charset: Charset) -> Result<Option<Self>> {
        let shape = if path.is_file() { StoredShape::of(path) } else { Ok(None) };
        Ok(shape.with_context(|| format!("cannot read `{}`", path.display()))?.map(|shape| Self {
            format: if shape.keys.is_empty() { Format::Relative } else { Format::Indexed },
            length: shape.length,
            charset,
            keys: shape.keys.into_iter().map(|(bytes, has_duplicates)| Key { bytes, has_duplicates }).collect(),
        }))
    }

    /// The bytes that end a line, the usual one first. In EBCDIC those are NL and LF.
    pub fn line_ends(&self) -> &'static [u8] {
        if self.charset.is_ebcdic() { &[0x15, 0x25] } else { b"\n" }
    }

    pub(super) fn relative_file(&self) -> RelativeFile {
        RelativeFile::new("the relative file", ASSIGNED, self.length).varying_from(0).access(Access::Dynamic)
    }

    pub(super) fn indexed_file(&self) -> Result<IndexedFile> {
        let (primary, alternates) = self.keys.split_first().context("an indexed file needs a key")?;
        let file = IndexedFile::new("the indexed file", ASSIGNED, self.length, primary.bytes.clone());
        let file = alternates.iter().fold(file, |file, Key { bytes, has_duplicates }| match has_duplicates {
            true => file.alternate_key_with_duplicates(bytes.clone()),
            false => file.alternate_key(bytes.clone()),
        });
        Ok(file.varying_from(0).access(Access::Dynamic))
    }
}

/// A run unit in which the files of a [`Form`] lie at `path`.
pub(super) fn run_unit(path: &Path) -> Result<RunUnit> {
    let mut run = RunUnit::new();
    let absolute = std::path::absolute(path)?;
    run.set_environment(&format!("DD_{ASSIGNED}"), absolute.to_str().context("the path is not UTF-8")?);
    Ok(run)
}

impl Format {
    pub fn has_slots(self) -> bool {
        matches!(self, Self::Slots | Self::Relative)
    }

    /// Whether only the runtime can read it.
    pub fn is_native(self) -> bool {
        matches!(self, Self::Relative | Self::Indexed)
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        let names = || NAMES.map(|(name, _)| name)[..7].join(", ");
        found.map(|(_, format)| *format).ok_or_else(|| format!("`{name}` is not one of {}", names()))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(NAMES.iter().find(|(_, format)| format == self).map_or("", |(name, _)| name))
    }
}

impl TryFrom<String> for Format {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse()
    }
}

impl From<Format> for String {
    fn from(format: Format) -> Self {
        format.to_string()
    }
}
