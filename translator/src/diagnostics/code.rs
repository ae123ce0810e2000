//! The codes of diagnostics.

use std::fmt;

/// A kind of diagnostic. A number is never changed or reused, and its hundreds name the pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Code {
    // Reading the source.
    InvalidIndicator = 1,
    InvalidCharacter = 2,
    UnclosedLiteral = 3,
    InvalidLiteral = 4,
    InvalidContinuation = 5,
    UnsupportedDirective = 6,
    UnreadableSource = 7,

    // COPY and REPLACE.
    MissingCopybook = 101,
    MalformedCopy = 102,
    RecursiveCopy = 103,
    ExpansionLimit = 104,

    // Syntax.
    Syntax = 201,
    UnsupportedSyntax = 202,
    NestingLimit = 203,
    Misplaced = 204,
    RepeatedClause = 205,
    ProgramStructure = 206,
    MissingPeriod = 207,
    UnusedCommunication = 208,
    NumberOutOfRange = 209,
    EmptyBranch = 210,
    IgnoredText = 211,

    // Meaning.
    Undefined = 301,
    Ambiguous = 302,
    Duplicate = 303,
    WrongKind = 304,
    Unsupported = 305,
    Limit = 306,
    InvalidLevel = 307,
    InvalidPicture = 308,
    InvalidClause = 309,
    InvalidFile = 310,
    InvalidOperand = 311,
    Subscript = 312,
    InvalidCondition = 313,
    InvalidStatement = 314,
    IgnoredValue = 315,
    NothingCorresponds = 316,

    // Linking.
    MissingProgram = 401,
    AmbiguousProgram = 402,

    // The vendors' source text and verbs.
    CompilerOption = 501,
    MalformedBasis = 502,
    VendorFeature = 503,
    Assumption = 504,
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "E{:04}", *self as u16)
    }
}
