//! Places, numbers, text and conditions.

use super::{CollationId, ConditionId, FileId, Io, ItemId, Numeric, Store};

/// Where a value is kept.
#[derive(Debug, Clone, PartialEq)]
pub struct Place {
    pub item: ItemId,
    /// One for each table that holds the item, outermost first.
    pub subscripts: Vec<Num>,
    pub slice: Option<Box<Slice>>,
}

/// A stretch of characters.
#[derive(Debug, Clone, PartialEq)]
pub enum Slice {
    /// Reference modification, counted from 1. With no length it runs to the end.
    Part { start: Num, length: Option<Num> },
    /// What is present of a group of varying length, which may be nothing.
    First(Num),
}

/// A variable that lives for one statement of the source. An inner one may shadow it.
pub type Local = &'static str;

#[derive(Debug, Clone, PartialEq)]
pub enum Operand {
    Number(Num),
    Text(Text),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Num {
    Literal {
        units: i128,
        scale: i32,
    },
    /// A literal that is computed in floating point.
    Float(f64),
    /// A numeric item, or the value that an edited one shows.
    Item(Place),
    Local(Local),
    Negate(Box<Num>),
    Binary(Operator, Box<Num>, Box<Num>),
    Adjust(Adjustment, Box<Num>),
    Call(Box<Runtime>, Yield),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    /// Has the sign of the divisor.
    Modulo,
    /// Has the sign of the dividend.
    Remainder,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Adjustment {
    Abs,
    Floor,
    /// To this many decimal places.
    Truncate(i32),
    Round(i32, Rounding),
    /// Keeps this many integer digits.
    LowDigits(i32),
    /// To floating point, in which an operation on it is then done.
    Float,
    /// Ends the run with this message if the value is undefined.
    OrAbort(&'static str),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rounding {
    AwayFromZero,
    NearestEven,
    NearestTowardZero,
    Prohibited,
    TowardGreater,
    TowardLesser,
}

/// The kind of number that a runtime function returns.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Yield {
    Integer,
    Decimal { digits: u8, scale: i32 },
    Wide,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Text {
    Literal(String),
    /// The same bytes in every character set.
    Bytes(Vec<u8>),
    Figurative(Figurative),
    /// A literal, repeated as far as needed.
    All(Box<Text>),
    /// The bytes of an item, whatever its kind.
    Item(Place),
    /// The digits of a numeric item, with no sign or point.
    Digits(Place),
    /// The bytes that a number would have in this format.
    Formatted(Box<Num>, Numeric),
    Local(Local),
    Slice(Box<Text>, Box<Slice>),
    Call(Box<Runtime>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Figurative {
    Spaces,
    Zeros,
    HighValues,
    LowValues,
    Quotes,
}

/// A use of `cobrt` that needs no lowering of its own.
#[derive(Debug, Clone, PartialEq)]
pub struct Runtime {
    pub receiver: Receiver,
    pub name: &'static str,
    pub arguments: Vec<Argument>,
    /// Whether it returns a `Result` that ends the run.
    pub can_fail: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Receiver {
    /// A function of the prelude.
    Prelude,
    /// A function of this module or type.
    Path(&'static str),
    Run,
    File(FileId),
    Collation(CollationId),
    /// A method of this text's characters.
    Text(Text),
    /// A method of this item's own type.
    Item(Place),
    Local(Local),
    /// A field of this local, rather than a method.
    Field(Local),
}

/// An argument, by the type that its parameter has.
#[derive(Debug, Clone, PartialEq)]
pub enum Argument {
    /// Any number.
    Value(Num),
    /// An `i64`.
    Integer(Num),
    Bool(bool),
    /// A range of bytes.
    Range(usize, usize),
    /// Anything that can be sent to text.
    Source(Text),
    /// `&Chars`.
    Chars(Text),
    /// `&mut Chars`.
    CharsMut(Place),
    /// A `&str` of the text, without its padding.
    Str(Text),
    /// A reference to an operand of DISPLAY.
    Shown(Operand),
    /// An iterator over `Wide` numbers or `TextBuf`s.
    List(Vec<Element>),
    /// A constant, such as `Mode::Input`.
    Constant(&'static str),
    /// A tuple variant or a function, such as `Advance::Lines(2)`.
    Variant(&'static str, Vec<Argument>),
    /// A struct, such as `Linage { .. }`.
    Struct(&'static str, Vec<(&'static str, Argument)>),
    Array(Vec<Argument>),
    /// A reference to an array.
    Slice(Vec<Argument>),
    Run,
    /// A `Ptr` to the place, whose record therefore lives in the run unit.
    Pointer(Place),
    /// When the Rust was built.
    BuildTime,
    File(FileId),
    /// The files that a sort writes.
    Files(Vec<FileId>),
    SortKey {
        item: ItemId,
        descending: bool,
        collation: Option<CollationId>,
    },
}

#[derive(Debug, Clone, PartialEq)]
pub enum Element {
    One(Operand),
    /// The element for each value of `counter`, from 1 to `count`.
    Each {
        counter: Local,
        count: Num,
        element: Box<Element>,
    },
}

#[derive(Debug, Clone, PartialEq)]
pub enum Cond {
    Constant(bool),
    Not(Box<Cond>),
    And(Box<Cond>, Box<Cond>),
    Or(Box<Cond>, Box<Cond>),
    Numbers(Num, Relation, Num),
    Texts(Text, Relation, Text, Option<CollationId>),
    /// A condition-name of `place`, with what it means there.
    Named {
        condition: ConditionId,
        place: Place,
        meaning: Box<Cond>,
    },
    Local(Local),
    Call(Box<Runtime>),
    /// Tries the store, and holds if it gave a size error.
    SizeError(Box<Store>),
    /// Does the operation, and holds if it had this outcome.
    Io(Box<Io>, Outcome),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// Only for a file that has a status item.
    Success,
    AtEnd,
    InvalidKey,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Place {
    pub fn of(item: ItemId) -> Self {
        Self { item, subscripts: Vec::new(), slice: None }
    }

    /// Another item of the same occurrence, at the same depth of tables.
    pub fn beside(&self, item: ItemId) -> Self {
        Self { item, subscripts: self.subscripts.clone(), slice: None }
    }
}

impl Slice {
    /// `(1:)`
    pub const WHOLE: Self = Self::Part { start: Num::Literal { units: 1, scale: 0 }, length: None };

    pub fn is_constant(&self) -> bool {
        match self {
            Self::Part { start, length } => [start].into_iter().chain(length).all(|it| it.as_int().is_some()),
            Self::First(length) => length.as_int().is_some(),
        }
    }

    /// Its start and its length, where it states them.
    pub fn parts_mut(&mut self) -> (Option<&mut Num>, Option<&mut Num>) {
        match self {
            Self::Part { start, length } => (Some(start), length.as_mut()),
            Self::First(length) => (None, Some(length)),
        }
    }
}

impl Num {
    pub fn int(value: impl TryInto<i128>) -> Self {
        Self::Literal { units: value.try_into().unwrap_or(i128::MAX), scale: 0 }
    }

    pub fn of(item: ItemId) -> Self {
        Self::Item(Place::of(item))
    }

    pub fn as_int(&self) -> Option<i128> {
        if let Self::Literal { units, scale: 0 } = self { Some(*units) } else { None }
    }

    /// `self operator right`, worked out now if both are integer literals.
    pub fn apply(self, operator: Operator, right: Self) -> Self {
        let folded = self.as_int().zip(right.as_int()).and_then(|(left, right)| match operator {
            Operator::Add => left.checked_add(right),
            Operator::Subtract => left.checked_sub(right),
            Operator::Multiply => left.checked_mul(right),
            Operator::Divide | Operator::Power | Operator::Modulo | Operator::Remainder => None,
        });
        match folded.filter(|&value| i64::try_from(value).is_ok()) {
            Some(value) => Self::int(value),
            None => Self::Binary(operator, Box::new(self), Box::new(right)),
        }
    }

    pub fn adjusted(self, adjustment: Adjustment) -> Self {
        Self::Adjust(adjustment, Box::new(self))
    }
}

impl Runtime {
    pub fn new(receiver: Receiver, name: &'static str, arguments: impl Into<Vec<Argument>>) -> Self {
        Self { receiver, name, arguments: arguments.into(), can_fail: false }
    }

    pub fn fallible(self) -> Self {
        Self { can_fail: true, ..self }
    }

    pub fn integer(self) -> Num {
        Num::Call(Box::new(self), Yield::Integer)
    }

    pub fn text(self) -> Text {
        Text::Call(Box::new(self))
    }

    pub fn holds(self) -> Cond {
        Cond::Call(Box::new(self))
    }
}

impl Cond {
    /// Whether the running program was called by another.
    pub fn is_called() -> Self {
        Runtime::new(Receiver::Run, "is_called", []).holds()
    }

    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Constant(true), only) | (only, Self::Constant(true)) => only,
            (Self::Constant(false), _) | (_, Self::Constant(false)) => Self::Constant(false),
            (left, right) => Self::And(Box::new(left), Box::new(right)),
        }
    }

    pub fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Constant(false), only) | (only, Self::Constant(false)) => only,
            (Self::Constant(true), _) | (_, Self::Constant(true)) => Self::Constant(true),
            (left, right) => Self::Or(Box::new(left), Box::new(right)),
        }
    }

    /// The opposite condition, with the negation pushed as far in as it goes.
    pub fn negated(self) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::Not(inner) => *inner,
            Self::And(left, right) => left.negated().or(right.negated()),
            Self::Or(left, right) => left.negated().and(right.negated()),
            Self::Numbers(left, relation, right) => Self::Numbers(left, relation.negated(), right),
            Self::Texts(left, relation, right, order) => Self::Texts(left, relation.negated(), right, order),
            Self::Named { .. } | Self::Local(_) | Self::Call(_) | Self::SizeError(_) | Self::Io(..) => {
                Self::Not(Box::new(self))
            }
        }
    }

    pub fn negated_if(self, negate: bool) -> Self {
        if negate { self.negated() } else { self }
    }
}

impl Outcome {
    /// The method that asks a kept outcome whether it is this one.
    pub fn test(self) -> &'static str {
        match self {
            Self::Success => "is_success",
            Self::AtEnd => "is_at_end",
            Self::InvalidKey => "is_invalid_key",
        }
    }
}

impl Relation {
    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }

    /// The relation that holds with the operands exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Equal | Self::NotEqual => self,
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
        }
    }

    pub fn accepts(self, ordering: std::cmp::Ordering) -> bool {
        match self {
            Self::Equal => ordering.is_eq(),
            Self::NotEqual => ordering.is_ne(),
            Self::Less => ordering.is_lt(),
            Self::LessOrEqual => ordering.is_le(),
            Self::Greater => ordering.is_gt(),
            Self::GreaterOrEqual => ordering.is_ge(),
        }
    }
}
