//! Record files of every organisation, with the I-O statuses of ANS-85.
//!
//! A public file type is a shared handle to a *connector*, which holds the open mode and the rules that all
//! organisations have in common. While the file is open, the connector owns an *organisation*, which knows the bytes.

#[cfg(feature = "jobs")]
pub(crate) mod allocation;
mod connector;
mod disk;
#[cfg(feature = "indexed")]
mod indexed;
mod name;
mod outcome;
mod registry;
mod relative;
mod status;
#[cfg(feature = "indexed")]
mod stored;
mod stream;
#[cfg(feature = "vendor")]
mod vendor;
mod verbs;

#[cfg(all(feature = "indexed", feature = "vendor"))]
pub use indexed::IsamFile;
#[cfg(feature = "indexed")]
pub use indexed::{IndexedFile, PRIMARY_KEY, alternate_key};
pub use outcome::{FileOutcome, Outcome};
pub use relative::RelativeFile;
pub use status::{FileError, FileResult, Status};
#[cfg(feature = "indexed")]
pub use stored::StoredShape;
pub use stream::{Advance, Linage, LineFile, SequentialFile};
pub use verbs::RecordFile;
#[cfg(feature = "vendor")]
pub use {
    stream::ControlByte,
    vendor::{DirectFile, Disk, SlotFile, SlotRange, UserLabel, Vendor},
};

#[cfg(feature = "indexed")]
pub(crate) use indexed::Keepsake;
pub(crate) use registry::Registry;
#[cfg(feature = "vendor")]
pub(crate) use vendor::Site;
#[cfg(feature = "sort")]
pub(crate) use {
    connector::{Record, Shape},
    disk::read_at,
    status::{Label, Problem},
};
#[cfg(feature = "jobs")]
pub(crate) use {disk::sync_folder_of, status::Attempt, verbs::Verbs};

/// What a file is opened for.
///
/// ```
/// use cobrt::prelude::*;
///
/// let mut run = RunUnit::new();
/// let rates = LineFile::new("RATES", "no-such-rates.txt", 80).optional();
/// rates.open(&mut run, Mode::Input)?;
/// assert_eq!(rates.mode(), Some(Mode::Input));
/// # Ok::<(), Halt>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// `OPEN INPUT`: reading.
    Input,
    /// `OPEN OUTPUT`: writing a new file in place of any old one.
    Output,
    /// `OPEN I-O`: reading and updating.
    InputOutput,
    /// `OPEN EXTEND`: writing after the last record.
    Extend,
}

/// The `ACCESS MODE` of a relative or indexed file.
///
/// ```
/// use cobrt::prelude::*;
///
/// let branches = RelativeFile::new("BRANCHES", "branches.rel", 60).access(Access::Random);
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Access {
    /// In key order. `REWRITE` and `DELETE` act on the record just read.
    #[default]
    Sequential,
    /// By key.
    Random,
    /// By key, and in key order from any record.
    Dynamic,
}

/// The record that `START` looks for.
///
/// ```
/// use cobrt::prelude::*;
///
/// fn has_branch_above(branches: &RelativeFile, number: i64) -> Result<bool> {
///     Ok(!branches.start(Relation::Greater, number).invalid_key()?)
/// }
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    /// The first with this key.
    Equal,
    /// The first with a greater key.
    Greater,
    /// The first with this key or a greater one.
    GreaterOrEqual,
    /// The last with a lesser key.
    Less,
    /// The last with this key or a lesser one.
    LessOrEqual,
    /// The first of all.
    First,
    /// The last of all.
    Last,
}

/// `READ NEXT` or `READ PREVIOUS`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}
