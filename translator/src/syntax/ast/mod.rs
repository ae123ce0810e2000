//! The syntax tree: a program as it was written, less its noise words.
//!
//! Words are in upper case. A `comments` field holds the lines of comment that come before the node, without their
//! decoration; an empty string separates two paragraphs of them.

mod data;
mod embedded;
mod environment;
mod expression;
mod io;
mod procedure;
mod report;
mod statement;
mod vendor;

pub use data::*;
pub use embedded::*;
pub use environment::*;
pub use expression::*;
pub use io::*;
pub use procedure::*;
pub use report::*;
pub use statement::*;
pub use vendor::*;

use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The PROGRAM-ID. It keeps its case, as CALL is sensitive to it.
    pub name: Name,
    /// `PROGRAM-ID. name AS "literal"`.
    pub external_name: Option<String>,
    pub is_initial: bool,
    pub is_common: bool,
    pub is_recursive: bool,
    /// It starts with FUNCTION-ID.
    pub is_function: bool,
    /// It only describes the parameters of a program or function that is written elsewhere.
    pub is_prototype: bool,
    pub environment: Environment,
    pub data: DataDivision,
    pub procedure: ProcedureDivision,
    pub nested: Vec<Program>,
    /// Those before and within the identification division, and its paragraphs such as AUTHOR.
    pub comments: Vec<String>,
    pub span: Span,
}

/// A word that the programmer or the implementor chose.
#[derive(Clone, Debug, Default)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// `name OF qualifier OF qualifier`, for data and procedures alike.
#[derive(Clone, Debug)]
pub struct QualifiedName {
    pub name: Name,
    /// Innermost first.
    pub qualifiers: Vec<Name>,
}

/// A clause that has no span of its own.
#[derive(Clone, Copy, Debug)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Span,
}
