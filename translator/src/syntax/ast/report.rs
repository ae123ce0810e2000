//! The report section.

use super::{DataClauses, Expr, Name, QualifiedName, Spanned};
use crate::source::Span;

/// An RD entry and its report groups.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub name: Name,
    pub is_global: bool,
    pub code: Option<Expr>,
    /// Most major first.
    pub controls: Vec<Control>,
    pub page: Option<PageLimits>,
    pub entries: Vec<ReportEntry>,
    pub comments: Vec<String>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Control {
    Final,
    Item(QualifiedName),
}

#[derive(Clone, Debug)]
pub struct PageLimits {
    pub lines: u32,
    pub heading: Option<u32>,
    pub first_detail: Option<u32>,
    pub last_detail: Option<u32>,
    pub footing: Option<u32>,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct ReportEntry {
    pub level: u8,
    pub name: Option<Name>,
    /// PICTURE, USAGE, SIGN, JUSTIFIED, BLANK WHEN ZERO and VALUE.
    pub clauses: DataClauses,
    pub group_type: Option<Spanned<GroupType>>,
    pub line: Option<Spanned<LinePosition>>,
    pub next_group: Option<Spanned<NextGroup>>,
    pub column: Option<Spanned<u32>>,
    pub source: Option<Expr>,
    pub sums: Vec<Sum>,
    pub reset_on: Option<Control>,
    pub group_indicate: Option<Span>,
    pub comments: Vec<String>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum GroupType {
    ReportHeading,
    PageHeading,
    ControlHeading(Option<Control>),
    Detail,
    ControlFooting(Option<Control>),
    PageFooting,
    ReportFooting,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinePosition {
    Absolute(u32),
    Plus(u32),
    /// `LINE n ON NEXT PAGE`, or `LINE NEXT PAGE`.
    NextPage(Option<u32>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NextGroup {
    Absolute(u32),
    Plus(u32),
    NextPage,
}

#[derive(Clone, Debug)]
pub struct Sum {
    pub operands: Vec<Expr>,
    pub upon: Vec<QualifiedName>,
}
