//! The typed intermediate form: what a program does, with no trace of how its dialect spelt it.
//!
//! Names are resolved, records are laid out, and every verb is a few statements of a small language.

mod arena;
mod data;
mod expression;
mod file;
mod linking;
mod placement;
mod statement;
mod visit;

use std::collections::{BTreeMap, BTreeSet};

pub use arena::{Arena, Id};
pub use data::*;
pub use expression::*;
pub use file::*;
pub use linking::*;
pub use placement::Placement;
pub use statement::*;
pub use visit::{Access, Visitor};

/// The programs of one source file. They share its items and files, since nested programs can see each other's.
#[derive(Debug, Default)]
pub struct Unit {
    pub programs: Arena<Program>,
    pub items: Arena<Item>,
    pub conditions: Arena<ConditionName>,
    pub files: Arena<File>,
    pub collations: Arena<Collation>,
    /// For each record whose bytes several share, all of those in source order.
    pub areas: BTreeMap<ItemId, Vec<ItemId>>,
    /// Whether a condition tests the flags that the file verbs of OS/3 set.
    pub tests_error_flags: bool,
}

#[derive(Debug, Default)]
pub struct Program {
    pub name: String,
    pub origin: Origin,
    pub comments: Vec<String>,
    pub parent: Option<ProgramId>,
    pub is_common: bool,
    pub is_initial: bool,
    pub is_recursive: bool,
    /// A user-defined function, which leaves its caller's RETURN-CODE alone.
    pub is_function: bool,
    /// Whether it asks how many arguments it has, or how long they are.
    pub measures_arguments: bool,
    /// The records that are new in each call.
    pub locals: BTreeSet<ItemId>,
    pub charset: Charset,
    pub perform_return: PerformReturn,
    pub linking: Linking,
    /// Never empty; the first is the PROCEDURE DIVISION header.
    pub entries: Vec<Entry>,
    /// In order of falling through. The last cannot complete.
    pub paragraphs: Arena<Paragraph>,
    pub switches: Arena<Switch>,
}

/// A way into a program.
#[derive(Debug)]
pub struct Entry {
    pub name: String,
    pub start: ParagraphId,
    pub parameters: Vec<ItemId>,
    /// The positions of the numbers that it takes BY VALUE.
    pub by_value: Vec<usize>,
    /// Whether the last parameter is its RETURNING item.
    pub has_result: bool,
}

/// A paragraph, or a section header with the statements that come before the section's first paragraph.
#[derive(Debug, Clone, Default)]
pub struct Paragraph {
    pub name: String,
    /// `None` for a paragraph that the source does not name.
    pub origin: Option<Origin>,
    pub comments: Vec<String>,
    /// For a section header, the last paragraph of the section.
    pub section_end: Option<ParagraphId>,
    /// Not written in this program: part of a report, or a copy of a containing program's paragraph.
    pub is_implied: bool,
    pub body: Block,
}

/// A variable that says where a jump goes: an ALTERed GO TO, or a dispatcher's next paragraph.
#[derive(Debug, Clone)]
pub struct Switch {
    pub name: String,
    pub reason: String,
    /// The first is the initial value. `None` is a GO TO that has no target yet.
    pub targets: Vec<Option<ParagraphId>>,
    /// The switch whose values this one only keeps for a while.
    pub copies: Option<SwitchId>,
}

impl Switch {
    pub fn new(name: impl Into<String>, reason: impl Into<String>, targets: Vec<Option<ParagraphId>>) -> Self {
        Self { name: name.into(), reason: reason.into(), targets, copies: None }
    }
}

/// How the end of a PERFORM range finds its way back.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum PerformReturn {
    /// Only the newest PERFORM can end.
    #[default]
    Stack,
    /// Each paragraph remembers the last PERFORM that is to end there, until the program is called again.
    Cells,
    /// The same, from one call to the next.
    LastingCells,
}

/// Where something was declared.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Origin {
    /// The file's name, without its folder.
    pub file: String,
    pub line: u32,
    pub in_copybook: bool,
}

pub type ProgramId = Id<Program>;
pub type ItemId = Id<Item>;
pub type ConditionId = Id<ConditionName>;
pub type FileId = Id<File>;
pub type CollationId = Id<Collation>;
pub type ParagraphId = Id<Paragraph>;
pub type SwitchId = Id<Switch>;
