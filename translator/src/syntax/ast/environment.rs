//! The environment division.
//!
//! Clauses that the standard treats as documentation are parsed and not kept: computer names, MEMORY SIZE, RESERVE,
//! PADDING CHARACTER, RECORD DELIMITER, SAME without RECORD, and the vendors' clauses that only place or buffer a file.

use super::{Expr, Name, QualifiedName, Spanned, ValueRange};
use crate::source::Span;

/// What one program declares. A nested program also inherits its parent's configuration section.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    /// `WITH DEBUGGING MODE`. Debugging lines are already in or out of the tree; debugging sections are always in.
    pub debugging_mode: bool,
    pub collating_sequence: Option<Name>,
    pub segment_limit: Option<u32>,
    pub mnemonics: Vec<Mnemonic>,
    pub alphabets: Vec<Alphabet>,
    pub symbolic_characters: Vec<SymbolicCharacter>,
    pub classes: Vec<ClassDefinition>,
    pub currency_sign: Option<Expr>,
    pub decimal_point_is_comma: bool,
    pub quote_is_apostrophe: bool,
    /// `"literal" IS name`: the code of a report, or the title of a code file.
    pub named_literals: Vec<(Name, Expr)>,
    pub files: Vec<Select>,
    /// The files of each `SAME RECORD AREA` clause.
    pub same_record_areas: Vec<Vec<Name>>,
    /// The files of each `MULTIPLE FILE TAPE` clause, with any POSITION.
    pub multiple_file_tapes: Vec<Vec<(Name, Option<u32>)>>,
    /// The word or literal after each `RERUN ON`.
    pub rerun_receivers: Vec<Name>,
    pub techniques: Vec<Technique>,
}

/// `APPLY name ... amount ... ON files`. What else the clause says is not kept.
#[derive(Clone, Debug)]
pub struct Technique {
    pub name: Name,
    pub amount: Option<u32>,
    pub files: Vec<Name>,
}

/// `system-name IS name ON STATUS IS on OFF STATUS IS off`, for a device, a channel or a switch.
#[derive(Clone, Debug)]
pub struct Mnemonic {
    /// `SWITCH 1` is given as `SWITCH-1`, and `CHANNEL 1` as `CHANNEL-1`.
    pub system_name: Name,
    pub name: Option<Name>,
    pub on: Option<Name>,
    pub off: Option<Name>,
}

#[derive(Clone, Debug)]
pub struct Alphabet {
    pub name: Name,
    pub kind: AlphabetKind,
}

#[derive(Clone, Debug)]
pub enum AlphabetKind {
    Native,
    /// `STANDARD-1` or `STANDARD-2`.
    Standard,
    /// An implementor's name, such as `EBCDIC` or `ASCII`.
    Named(Name),
    Literal(Vec<AlphabetEntry>),
}

#[derive(Clone, Debug)]
pub struct AlphabetEntry {
    pub range: ValueRange,
    pub also: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct SymbolicCharacter {
    pub name: Name,
    /// Counted from 1.
    pub ordinal: u32,
    pub alphabet: Option<Name>,
}

#[derive(Clone, Debug)]
pub struct ClassDefinition {
    pub name: Name,
    pub members: Vec<ValueRange>,
}

/// A file control entry.
#[derive(Clone, Debug)]
pub struct Select {
    pub name: Name,
    pub optional: bool,
    pub assign: Assign,
    pub organization: Option<Spanned<Organization>>,
    pub access: Option<Spanned<Access>>,
    pub relative_key: Option<QualifiedName>,
    pub record_key: Option<QualifiedName>,
    pub actual_key: Option<QualifiedName>,
    /// NOMINAL KEY or SYMBOLIC KEY.
    pub nominal_key: Option<QualifiedName>,
    /// The ranges of FILE-LIMITS. One that runs `THRU END` has no `last`.
    pub limits: Vec<ValueRange>,
    pub alternate_keys: Vec<AlternateKey>,
    pub status: Option<QualifiedName>,
    pub comments: Vec<String>,
    pub span: Span,
}

/// At least one of `device` and `target` is present.
#[derive(Clone, Debug)]
pub struct Assign {
    /// `DISK`, `PRINTER`, `KEYBOARD`, `DISPLAY` and the like.
    pub device: Option<Name>,
    /// A literal, or a word that may be a data item or an external name.
    pub target: Option<Expr>,
    pub binding: Option<AssignBinding>,
    /// Every word that may name a device, in order: `device`, `target` and those that follow.
    pub words: Vec<Name>,
    /// The `n` of `n DISK`, or the `n` and `m` of `n * m DISK`.
    pub counts: Vec<u32>,
}

/// What the program says of a word in ASSIGN.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssignBinding {
    /// `DYNAMIC`, `USING` or `VARYING`: it is a data item.
    Dynamic,
    External,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Organization {
    Sequential,
    LineSequential,
    Relative,
    Indexed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Sequential,
    Random,
    Dynamic,
    Extended,
}

#[derive(Clone, Debug)]
pub struct AlternateKey {
    pub name: QualifiedName,
    pub duplicates: bool,
}
