//! How a dialect names, stores and handles files.

#[derive(Clone, Copy, Debug)]
pub struct FileRules {
    pub assignment: Assignment,
    pub recording: Recording,
}

/// What the operands of ASSIGN mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assignment {
    /// A path, or an item that holds one.
    Path,
    /// The name of a DD statement, after any prefixes such as `UT-S-`.
    DdName,
}

/// What decides whether records vary in length, and how they are then stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recording {
    /// The record descriptions. The format is GnuCOBOL's.
    Described,
    /// RECORDING MODE, then `RECORD CONTAINS n`, then the descriptions. Records have descriptor words.
    Stated,
}

impl FileRules {
    pub const ANS85: Self = Self { assignment: Assignment::Path, recording: Recording::Described };
    pub const IBM: Self = Self { assignment: Assignment::DdName, recording: Recording::Stated };
}
