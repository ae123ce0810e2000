//! Files and the operations on them.

use super::{Argument, ItemId, Origin, Place, ProgramId, Runtime};

#[derive(Debug, Clone)]
pub struct File {
    pub name: String,
    pub origin: Origin,
    pub comments: Vec<String>,
    pub owner: ProgramId,
    pub organization: Organization,
    /// How it is found, in words.
    pub assigned_to: String,
    pub is_external: bool,
    pub records: Vec<ItemId>,
    /// The item that holds its name.
    pub name_item: Option<ItemId>,
    /// The constructor of its handle, and then each builder method.
    pub setup: Vec<(&'static str, Vec<Argument>)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Organization {
    Sequential,
    Line,
    Relative,
    Indexed,
    /// The vendors' own: indexed with a separate search argument, numbered slots that are never empty, and tracks.
    Isam,
    Slots,
    Direct,
    Sort,
}

impl Organization {
    /// Whether its records can be reached by a key.
    pub fn is_keyed(self) -> bool {
        !matches!(self, Self::Sequential | Self::Line | Self::Sort)
    }
}

/// A file verb.
#[derive(Debug, Clone, PartialEq)]
pub struct Io {
    pub call: Runtime,
    /// The FILE STATUS item. Where there is one, no failure ends the run.
    pub status: Option<Place>,
}

/// What becomes of the result of an [`Io`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Handling {
    /// Nothing more: a failure is in the status item, or ends the run.
    Plain,
    /// It is kept in the local [`Handling::OUTCOME`].
    Keep,
}

impl Handling {
    pub const OUTCOME: super::Local = "outcome";
}
