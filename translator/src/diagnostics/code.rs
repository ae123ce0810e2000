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
    MissingFunction = 317,

    // Linking.
    MissingProgram = 401,
    AmbiguousProgram = 402,
    MismatchedCall = 403,

    // The vendors' source text and verbs.
    CompilerOption = 501,
    MalformedBasis = 502,
    VendorFeature = 503,
    Assumption = 504,

    // The vendors' data.
    VaryingLayout = 601,
    SharedByte = 602,
    WrongSize = 603,
    MendedRedefines = 604,

    // The vendors' files.
    InvalidDevice = 701,
    InvalidKey = 702,
    VendorVerb = 703,

    // Codebases as they lie on disk.
    AssumedFormat = 801,
    AmbiguousCopybook = 802,
    MalformedDirective = 803,
    IgnoredDirective = 804,
    UntranslatedProgram = 805,
    MixedCharsets = 806,
    MendedEntry = 807,

    // Job control.
    MalformedJob = 901,
    UnsupportedJob = 902,
    UnknownProgram = 903,
    MissingMember = 904,
    InvalidDataSet = 905,
    BuildJob = 906,
    IgnoredStep = 907,
}

impl Code {
    /// What to suggest where a diagnostic has no hint of its own.
    pub(super) fn usual_hint(self) -> Option<&'static str> {
        Some(match self {
            Self::Syntax => "look for a missing word or period just before this, or text that runs past column 72",
            Self::Undefined => "check the spelling, and that the declaration is in this program or is GLOBAL",
            Self::Ambiguous => "qualify the name with OF",
            Self::Duplicate => "rename or remove one of them",
            Self::WrongKind => "check how this name is declared",
            Self::Limit => "split it into smaller parts",
            Self::InvalidLevel => "check the level numbers here and in the entry before",
            Self::InvalidPicture => "pictures look like X(20), S9(5)V99 or $$,$$9.99CR",
            Self::InvalidClause => "correct the clause, or remove it",
            Self::InvalidFile => "compare the file's SELECT entry with its FD entry",
            Self::InvalidOperand => "check the operand's PICTURE and USAGE against what the statement needs",
            Self::Subscript => "positions count from 1, up to the size that the item is declared with",
            Self::InvalidCondition => "write the comparison out in full",
            Self::InvalidStatement => "check the statement against the declarations that it uses",
            Self::AmbiguousProgram => "translate only one of them with this caller",
            Self::MismatchedCall => "compare this CALL with the PROCEDURE DIVISION header of the program",
            Self::MalformedJob => "look for a missing comma, or a blank among the operands, which ends them",
            Self::UnsupportedJob => "take it out of the deck, and do its work in the job's Rust",
            _ => return None,
        })
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "E{:04}", *self as u16)
    }
}
