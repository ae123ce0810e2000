//! The data division.

use super::{Embedded, Expr, Name, QualifiedName, Report, Side, Spanned, ValueRange};
use crate::source::Span;

/// Entries are listed flat, as written: levels become a tree in semantics.
#[derive(Clone, Debug, Default)]
pub struct DataDivision {
    pub files: Vec<FileDescription>,
    /// Includes the records of the communication and constant sections.
    pub working_storage: Vec<DataEntry>,
    pub local_storage: Vec<DataEntry>,
    pub linkage: Vec<DataEntry>,
    /// The names of CD entries, which USE FOR DEBUGGING may mention.
    pub communication_names: Vec<Name>,
    pub reports: Vec<Report>,
    pub embedded: Vec<Embedded>,
}

/// An FD or SD entry. DATA RECORDS, FILE CONTAINS and SAVE-FACTOR are parsed and not kept.
#[derive(Clone, Debug, Default)]
pub struct FileDescription {
    pub name: Name,
    pub is_sort: bool,
    pub is_external: bool,
    pub is_global: bool,
    pub record_size: Option<RecordSize>,
    pub block_size: Option<BlockSize>,
    /// `F`, `V`, `U`, `S`, `D`, `FIXED`, `VARIABLE`, `STANDARD` or `NON-STANDARD`.
    pub recording_mode: Option<Name>,
    /// The records that LABEL RECORDS names.
    pub label_records: Vec<Name>,
    /// `IDENTIFICATION` is given as `ID`, and the title `"A" / "B"` as the literal `"A/B"`.
    pub value_of: Vec<(Name, Expr)>,
    pub linage: Option<Linage>,
    pub code_set: Option<Name>,
    pub reports: Vec<Name>,
    pub records: Vec<DataEntry>,
    pub comments: Vec<String>,
    pub span: Span,
}

/// `RECORD CONTAINS n` has only `max`; `RECORD CONTAINS m TO n` has both.
#[derive(Clone, Debug)]
pub struct RecordSize {
    /// Whether the word VARYING was written.
    pub varying: bool,
    pub min: Option<u32>,
    pub max: Option<u32>,
    pub depending_on: Option<QualifiedName>,
    pub span: Span,
}

/// `BLOCK CONTAINS min TO max`.
#[derive(Clone, Copy, Debug)]
pub struct BlockSize {
    pub min: Option<u32>,
    pub max: u32,
    pub unit: BlockUnit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockUnit {
    Characters,
    Records,
    Words,
}

#[derive(Clone, Debug)]
pub struct Linage {
    pub lines: Expr,
    pub footing: Option<Expr>,
    pub top: Option<Expr>,
    pub bottom: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct DataEntry {
    /// 1 to 49, 66, 77, 78 or 88.
    pub level: u8,
    /// `None` for FILLER.
    pub name: Option<Name>,
    pub clauses: DataClauses,
    pub comments: Vec<String>,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct DataClauses {
    pub redefines: Option<Name>,
    pub renames: Option<Renames>,
    pub external: Option<Span>,
    pub global: Option<Span>,
    pub based: Option<Span>,
    pub any_length: Option<Span>,
    /// A finished tree has neither TYPEDEF nor the next two: the entries that use a type have a copy of it.
    pub typedef: Option<Span>,
    /// `TYPE name` or `USAGE name`.
    pub type_name: Option<Name>,
    pub same_as: Option<QualifiedName>,
    /// As written, case included.
    pub picture: Option<Spanned<String>>,
    /// The greatest number in a SIZE clause.
    pub size: Option<Spanned<u32>>,
    /// The DEPENDING phrase of SIZE or PICTURE.
    pub size_depending_on: Option<QualifiedName>,
    pub usage: Option<Spanned<Usage>>,
    pub sign: Option<Spanned<SignClause>>,
    pub occurs: Option<Occurs>,
    pub synchronized: Option<Span>,
    pub justified: Option<Span>,
    pub blank_when_zero: Option<Span>,
    pub value: Option<ValueClause>,
}

#[derive(Clone, Debug)]
pub struct Renames {
    pub first: QualifiedName,
    pub last: Option<QualifiedName>,
}

/// A usage as it was spelt. What it means depends on the dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Display,
    Display1,
    Ascii,
    Ebcdic,
    Databus,
    Index,
    /// POINTER, PROGRAM-POINTER or FUNCTION-POINTER.
    Pointer,
    ProcedurePointer,
    Binary,
    PackedDecimal,
    Comp,
    Comp1,
    Comp2,
    Comp3,
    Comp4,
    Comp5,
    Comp6,
    CompX,
    CompN,
    FloatShort,
    FloatLong,
    /// BINARY-CHAR, BINARY-SHORT, BINARY-LONG, BINARY-DOUBLE and their synonyms.
    Machine {
        bytes: u8,
        signed: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SignClause {
    pub side: Side,
    pub separate: bool,
}

#[derive(Clone, Debug)]
pub struct Occurs {
    /// An integer, or the name of a constant, as is `max`.
    pub min: Option<Expr>,
    pub max: Expr,
    pub depending_on: Option<QualifiedName>,
    pub keys: Vec<SortKey>,
    pub indexes: Vec<Name>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct SortKey {
    pub name: QualifiedName,
    pub descending: bool,
}

#[derive(Clone, Debug)]
pub struct ValueClause {
    /// Never empty. Each value is a literal, or the name of a symbolic character or constant.
    pub ranges: Vec<ValueRange>,
    /// `WHEN SET TO FALSE`.
    pub when_false: Option<Expr>,
    pub span: Span,
}
