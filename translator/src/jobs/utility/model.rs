//! What the utilities are told to do.

use crate::jobs::model::{Comparison, Constant, Relation};

#[derive(Clone, Debug, Default)]
pub struct Sort {
    pub comments: Vec<String>,
    pub is_merge: bool,
    /// Each with whether it is descending. A copy has none.
    pub keys: Vec<(Field, bool)>,
    pub skipped: Option<usize>,
    pub limit: Option<usize>,
    pub allows_short_records: bool,
    pub filter: Option<Filter>,
    pub before: Option<Layout>,
    pub sums: Option<Vec<Field>>,
    pub after: Option<Layout>,
    pub files: Vec<OutFile>,
}

#[derive(Clone, Debug, Default)]
pub struct OutFile {
    pub dd: String,
    pub filter: Option<Filter>,
    pub saves: bool,
    pub layout: Option<Layout>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    /// From SYMNAMES.
    pub name: Option<String>,
    pub position: usize,
    pub length: usize,
    pub format: Format,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Text,
    Zoned,
    Packed,
    Binary,
    Signed,
}

#[derive(Clone, Debug)]
pub struct Filter {
    pub test: Test,
    pub omits: bool,
}

#[derive(Clone, Debug)]
pub enum Test {
    Compare(Field, Relation, Operand),
    /// A substring test, and whether it is to succeed.
    Overlaps(Field, Operand, bool),
    Numeric(Field, bool),
    All(Vec<Test>),
    Any(Vec<Test>),
}

#[derive(Clone, Debug)]
pub enum Operand {
    Field(Field),
    Constant(Constant),
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub items: Vec<Item>,
    pub overlays: bool,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub column: Option<usize>,
    pub content: Content,
    pub shape: Option<Shape>,
}

#[derive(Clone, Debug)]
pub enum Content {
    Field(Field),
    /// From this position to the end.
    Rest(usize),
    Text(String),
    Bytes(Vec<u8>),
    Blanks(usize),
    Zeros(usize),
    Sequence {
        start: usize,
        step: usize,
    },
}

#[derive(Clone, Debug)]
pub enum Shape {
    Stored(Format, usize),
    Edited { pattern: String, signs: Option<[char; 4]>, width: Option<usize> },
}

/// A command of IDCAMS.
#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Comment(String),
    If { of_max: bool, comparison: Comparison, then: Vec<Command>, otherwise: Vec<Command> },
    Set { of_max: bool, code: i32 },
    DefineCluster { name: String, organization: Organization, record_size: Option<(usize, usize)> },
    DefineIndex { name: String, cluster: String, key: Key, is_unique: bool },
    DefinePath { name: String, index: String },
    DefineGroup { name: String, limit: usize, empties: bool, scratches: bool },
    BuildIndex(Subject),
    Delete { name: String, is_forced: bool },
    Repro { from: Subject, to: Subject, selection: Selection },
    Print { from: Subject, output: String, listing: Listing, selection: Selection },
    ListCatalog(String),
    Verify(Subject),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Organization {
    Indexed(Key),
    Nonindexed,
    Numbered,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Key {
    pub length: usize,
    pub offset: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    Dd(String),
    DataSet(String),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Selection {
    pub skip: Option<usize>,
    pub count: Option<usize>,
    pub lowest: Option<String>,
    pub highest: Option<String>,
    pub replaces: bool,
    pub reuses: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Listing {
    Character,
    Hex,
    Dump,
}
