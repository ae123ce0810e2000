//! The statements that ANS-85 no longer has, or never had.

use super::{Block, Expr};

#[derive(Clone, Debug)]
pub struct Examine {
    pub subject: Expr,
    /// Whether TALLY receives the count.
    pub tallying: bool,
    pub extent: Extent,
    pub character: Expr,
    pub replacement: Option<Expr>,
}

/// Which characters EXAMINE counts or replaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    All,
    Leading,
    First,
    UntilFirst,
}

#[derive(Clone, Debug)]
pub struct Transform {
    pub subjects: Vec<Expr>,
    pub translation: Translation,
}

#[derive(Clone, Debug)]
pub enum Translation {
    /// The words ASCII and EBCDIC parse as references.
    Characters { from: Expr, to: Expr },
    /// An item of 256 bytes.
    Table(Expr),
}

/// `ON first AND EVERY every UNTIL until`.
#[derive(Clone, Debug)]
pub struct On {
    pub first: Expr,
    pub every: Option<Expr>,
    pub until: Option<Expr>,
    pub then: Block,
    pub otherwise: Block,
}

#[derive(Clone, Debug)]
pub struct Exhibit {
    pub named: bool,
    pub changed: bool,
    /// Each with its spelling.
    pub operands: Vec<(String, Expr)>,
}
