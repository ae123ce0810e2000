//! Operands and conditions.

use super::{Name, QualifiedName};
use crate::source::Span;

/// Any operand. Whether it suits its place, as a receiver for one, is a question for semantics.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Literal(Literal),
    /// Data items, indexes, special registers and any other name.
    Reference(Box<Reference>),
    Function(Box<FunctionCall>),
    LengthOf(Box<Expr>),
    AddressOf(Box<Expr>),
    /// The pointer to nothing.
    Null,
    /// An argument of CALL that is left out.
    Omitted,
    /// The subscript `ALL`.
    All,
    /// Unary minus. Unary plus and parentheses leave no node.
    Negate(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

#[derive(Clone, Debug)]
pub struct Reference {
    pub name: QualifiedName,
    pub subscripts: Vec<Expr>,
    pub slice: Option<Slice>,
}

/// Reference modification: `(start : length)`.
#[derive(Clone, Debug)]
pub struct Slice {
    pub start: Expr,
    pub length: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct FunctionCall {
    pub name: Name,
    pub arguments: Vec<Expr>,
    /// The last argument of TRIM.
    pub side: Option<Side>,
    pub slice: Option<Slice>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Leading,
    Trailing,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Literal {
    Number(Number),
    /// `1.5E-3`
    Float {
        mantissa: Number,
        exponent: i32,
    },
    /// `@0F3@`: hexadecimal digits in upper case, each standing for four bits.
    Undigits(String),
    /// Characters, to be stored in the program's character set. A `Z` literal ends in NUL.
    Text(String),
    /// `X"..."`: the same bytes in every character set.
    Bytes(Vec<u8>),
    /// Text and bytes joined by `&`. Literals of one kind are already joined into one.
    Concatenation(Vec<Literal>),
    /// With or without a redundant `ALL`.
    Figurative(Figurative),
    /// `ALL` before a nonnumeric or undigit literal.
    All(Box<Literal>),
    /// `ALL` before a symbolic character; or, in a concatenation, the name of a constant.
    AllSymbolic(String),
}

/// A numeric literal: `-01.50` has the digits `0150` and a scale of 2.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number {
    pub sign: Option<Sign>,
    pub digits: String,
    pub scale: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Figurative {
    Zero,
    Space,
    HighValue,
    LowValue,
    Quote,
    UpperBound,
    LowerBound,
}

/// `first`, or `first THRU last`.
#[derive(Clone, Debug)]
pub struct ValueRange {
    pub first: Expr,
    pub last: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Condition {
    pub kind: ConditionKind,
    pub span: Span,
}

/// A `subject` is absent in an abbreviated condition, and in a WHEN that continues its EVALUATE subject.
///
/// `negated` is a NOT that belongs to the operator, and so carries over to later abbreviations.
#[derive(Clone, Debug)]
pub enum ConditionKind {
    /// `A = (B OR C)` is given as `A = B OR C`, grouped.
    Relation {
        subject: Option<Expr>,
        negated: bool,
        operator: Relation,
        object: Expr,
    },
    Class {
        subject: Option<Expr>,
        negated: bool,
        class: Class,
    },
    /// A condition-name, the object of an abbreviated relation, or a value in EVALUATE.
    Bare(Expr),
    Not(Box<Condition>),
    And(Box<Condition>, Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    /// `<>`
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// What a class or sign condition tests for.
#[derive(Clone, Debug)]
pub enum Class {
    Numeric,
    Alphabetic,
    AlphabeticLower,
    AlphabeticUpper,
    Named(Name),
    Positive,
    Negative,
    Omitted,
    Zero,
}
