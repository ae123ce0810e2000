//! The structure of the procedure division.

use super::{Name, OpenMode, QualifiedName, Spanned, Statement};
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub struct ProcedureDivision {
    pub using: Vec<Parameter>,
    /// The items that receive the arguments of the command.
    pub chaining: Vec<Name>,
    pub returning: Option<Name>,
    pub declaratives: Vec<Section>,
    pub sections: Vec<Section>,
    /// Debug packets. Each has the name of the procedure that it runs ahead of.
    pub packets: Vec<Section>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Name,
    pub mode: PassingMode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PassingMode {
    Reference,
    Content,
    Value,
}

#[derive(Clone, Debug, Default)]
pub struct Section {
    /// `None` for what comes before the first section header.
    pub name: Option<Name>,
    pub segment: Option<u32>,
    /// Only in the declaratives.
    pub usage: Option<Spanned<Use>>,
    pub paragraphs: Vec<Paragraph>,
    pub comments: Vec<String>,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Paragraph {
    /// `None` for what comes before the first paragraph header of a section.
    pub name: Option<Name>,
    pub sentences: Vec<Sentence>,
    pub comments: Vec<String>,
    pub span: Span,
}

/// The statements up to a period, which is where NEXT SENTENCE goes.
#[derive(Clone, Debug)]
pub struct Sentence {
    pub statements: Vec<Statement>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Use {
    AfterError { is_global: bool, target: ErrorTarget, giving: Vec<QualifiedName> },
    Labels(LabelUse),
    FormOverflow(Vec<Name>),
    BeforeReporting { is_global: bool, group: QualifiedName },
    ForDebugging(Vec<DebugTarget>),
}

/// `USE ... LABEL PROCEDURE`. With neither BEGINNING nor ENDING written, both are true.
#[derive(Clone, Debug)]
pub struct LabelUse {
    pub beginning: bool,
    pub ending: bool,
    /// REEL or UNIT, as against FILE or nothing.
    pub of_volume: bool,
    pub target: ErrorTarget,
}

#[derive(Clone, Debug)]
pub enum ErrorTarget {
    Files(Vec<Name>),
    Mode(OpenMode),
}

#[derive(Clone, Debug)]
pub enum DebugTarget {
    AllProcedures,
    AllReferences(QualifiedName),
    /// A procedure, a file, a CD or a data item.
    Name(QualifiedName),
}
