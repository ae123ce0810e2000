//! The statements of input and output.

use super::{Expr, Handlers, Name, ProcedureRange, QualifiedName, Relation, SortKey};

#[derive(Clone, Debug)]
pub struct Accept {
    pub target: Expr,
    pub source: AcceptSource,
    pub exception: Handlers,
}

#[derive(Clone, Debug)]
pub enum AcceptSource {
    /// A mnemonic or a device, or with neither the standard input.
    Device(Option<Name>),
    Date,
    DateYyyymmdd,
    Day,
    DayYyyyddd,
    DayOfWeek,
    Time,
    CommandLine,
    ArgumentNumber,
    ArgumentValue,
    Environment(Expr),
    EnvironmentValue,
}

#[derive(Clone, Debug)]
pub struct Display {
    pub operands: Vec<Expr>,
    /// A mnemonic or a device, ENVIRONMENT-NAME, ENVIRONMENT-VALUE, ARGUMENT-NUMBER or COMMAND-LINE.
    pub upon: Option<Name>,
    pub no_advancing: bool,
    pub exception: Handlers,
}

#[derive(Clone, Debug)]
pub struct Open {
    pub file: Name,
    pub mode: OpenMode,
    pub reversed: bool,
    pub no_rewind: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OpenMode {
    Input,
    Output,
    InputOutput,
    Extend,
}

#[derive(Clone, Debug)]
pub struct Close {
    pub file: Name,
    pub option: Option<CloseOption>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CloseOption {
    /// REEL or UNIT, with or without FOR REMOVAL.
    Unit,
    NoRewind,
    Lock,
    Release,
    Crunch,
    Purge,
}

#[derive(Clone, Debug)]
pub struct Read {
    pub file: Name,
    pub direction: Option<Direction>,
    pub into: Option<Expr>,
    pub key: Option<QualifiedName>,
    pub at_end: Handlers,
    pub invalid_key: Handlers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Next,
    Previous,
}

#[derive(Clone, Debug)]
pub struct Write {
    pub record: QualifiedName,
    pub from: Option<Expr>,
    pub advancing: Option<Advancing>,
    pub end_of_page: Handlers,
    pub invalid_key: Handlers,
}

#[derive(Clone, Debug)]
pub struct Advancing {
    pub before: bool,
    pub amount: Advance,
}

#[derive(Clone, Debug)]
pub enum Advance {
    Page,
    /// A number of lines, or a mnemonic.
    By(Expr),
    /// `AFTER POSITIONING`.
    Positioning(Expr),
    Channel(Expr),
}

#[derive(Clone, Debug)]
pub struct Start {
    pub file: Name,
    pub position: Option<StartPosition>,
    pub invalid_key: Handlers,
}

#[derive(Clone, Debug)]
pub enum StartPosition {
    First,
    Last,
    /// A NOT is folded into the relation, which is never `NotEqual`.
    Key(Relation, QualifiedName),
    /// `USING KEY key = value`.
    Generic {
        key: QualifiedName,
        value: Expr,
    },
}

/// SORT or MERGE.
#[derive(Clone, Debug)]
pub struct Sort {
    pub file: Name,
    pub keys: Vec<SortKey>,
    pub duplicates_in_order: bool,
    pub collating_sequence: Option<Name>,
    pub input: SortEnd,
    pub output: SortEnd,
}

#[derive(Clone, Debug)]
pub struct TableSort {
    pub table: QualifiedName,
    /// Each key, and whether it descends. One with no name is the whole element.
    pub keys: Vec<(Option<QualifiedName>, bool)>,
    pub collating_sequence: Option<Name>,
}

#[derive(Clone, Debug)]
pub enum SortEnd {
    Files(Vec<Name>),
    Procedure(ProcedureRange),
}
