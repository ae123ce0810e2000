//! The conditions of `INCLUDE` and `OMIT`.

use std::cmp::Ordering;

use super::Field;
use super::field::Kind;
use crate::charset::CodePage;
use crate::file::Attempt;
use crate::run::encode_text;

/// A condition on a record.
///
/// ```
/// use cobrt::job::*;
///
/// // COND=(1,2,CH,EQ,C'NY',AND,10,4,PD,GT,500)
/// let large_in_new_york: Test = Field::text(1, 2).equals("NY").and(Field::packed(10, 4).above(500));
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Test(Node);

#[derive(Debug, Clone)]
enum Node {
    Compare(Field, fn(Ordering) -> bool, Value),
    Contains(Field, Value),
    Numeric(Field),
    Not(Box<Node>),
    Both(Box<[Node; 2]>),
    Either(Box<[Node; 2]>),
}

/// What a field is compared with: text, bytes, a number or another field.
///
/// ```
/// use cobrt::job::*;
///
/// let operands: [Operand; 4] = ["NY".into(), b"\x00\x0C".into(), 500.into(), Field::zoned(7, 5).into()];
/// ```
#[derive(Debug, Clone)]
pub struct Operand(Value);

#[derive(Debug, Clone)]
enum Value {
    Text(String),
    Bytes(Vec<u8>),
    Number(i128),
    Field(Field),
}

macro_rules! comparisons {
    ($($(#[$doc:meta])* $name:ident = $holds:ident;)*) => {
        impl Field {$(
            $(#[$doc])*
            pub fn $name(self, operand: impl Into<Operand>) -> Test {
                Test(Node::Compare(self, Ordering::$holds, operand.into().0))
            }
        )*}
    };
}

comparisons! {
    /// `EQ`. Text is cut or padded with spaces to the field's length, and bytes with zeros.
    equals = is_eq;
    /// `NE`.
    differs_from = is_ne;
    /// `GT`.
    above = is_gt;
    /// `GE`.
    at_least = is_ge;
    /// `LT`.
    below = is_lt;
    /// `LE`.
    at_most = is_le;
}

impl Field {
    /// `SS,EQ`: the shorter of the two is found in the longer.
    pub fn overlaps(self, operand: impl Into<Operand>) -> Test {
        Test(Node::Contains(self, operand.into().0))
    }

    /// `EQ,NUM`.
    pub fn is_numeric(self) -> Test {
        Test(Node::Numeric(self))
    }
}

impl Test {
    /// `AND`.
    pub fn and(self, other: Self) -> Self {
        Self(Node::Both(Box::new([self.0, other.0])))
    }

    /// `OR`.
    pub fn or(self, other: Self) -> Self {
        Self(Node::Either(Box::new([self.0, other.0])))
    }

    /// The opposite.
    pub fn negated(self) -> Self {
        Self(Node::Not(Box::new(self.0)))
    }

    pub(super) fn holds(&self, record: &[u8], page: &CodePage) -> Attempt<bool> {
        self.0.holds(record, page)
    }

    /// How far into a record it looks.
    pub(super) fn reach(&self) -> usize {
        self.0.reach()
    }
}

impl Node {
    fn holds(&self, record: &[u8], page: &CodePage) -> Attempt<bool> {
        Ok(match self {
            Self::Compare(field, holds, value) => holds(compare(*field, value, record, page)?),
            Self::Contains(field, value) => {
                let (ours, theirs) = (field.bytes(record)?, value.bytes(record, page)?);
                let (long, short) = if ours.len() >= theirs.len() { (ours, &theirs[..]) } else { (&theirs[..], ours) };
                memchr::memmem::find(long, short).is_some()
            }
            Self::Numeric(field) => field.holds_number(record, page)?,
            Self::Not(node) => !node.holds(record, page)?,
            Self::Both(nodes) => nodes[0].holds(record, page)? && nodes[1].holds(record, page)?,
            Self::Either(nodes) => nodes[0].holds(record, page)? || nodes[1].holds(record, page)?,
        })
    }

    fn reach(&self) -> usize {
        match self {
            Self::Compare(field, _, Value::Field(other)) => field.end().max(other.end()),
            Self::Compare(field, ..) | Self::Contains(field, _) | Self::Numeric(field) => field.end(),
            Self::Not(node) => node.reach(),
            Self::Both(nodes) | Self::Either(nodes) => nodes[0].reach().max(nodes[1].reach()),
        }
    }
}

fn compare(field: Field, value: &Value, record: &[u8], page: &CodePage) -> Attempt<Ordering> {
    let (length, filler) = match value {
        Value::Number(number) => return Ok(field.value(record, page)?.cmp(number)),
        Value::Field(other) if field.kind != Kind::Text && other.kind != Kind::Text => {
            return Ok(field.value(record, page)?.cmp(&other.value(record, page)?));
        }
        Value::Field(other) => (field.length.max(other.length), page.space()),
        Value::Text(_) => (field.length, page.space()),
        Value::Bytes(_) => (field.length, 0),
    };
    let theirs = value.bytes(record, page)?;
    let [ours, theirs] =
        [field.bytes(record)?, &theirs].map(|it| it.iter().copied().chain(std::iter::repeat(filler)).take(length));
    Ok(ours.cmp(theirs))
}

impl Value {
    fn bytes(&self, record: &[u8], page: &CodePage) -> Attempt<Vec<u8>> {
        let mut text = match self {
            Self::Bytes(bytes) => return Ok(bytes.clone()),
            Self::Field(field) => return field.bytes(record).map(Vec::from),
            Self::Text(text) => Vec::from(text.as_str()),
            Self::Number(number) => number.to_string().into_bytes(),
        };
        encode_text(page, &mut text);
        Ok(text)
    }
}

impl From<&str> for Operand {
    fn from(text: &str) -> Self {
        Self(Value::Text(text.into()))
    }
}

impl<const N: usize> From<&[u8; N]> for Operand {
    fn from(bytes: &[u8; N]) -> Self {
        Self(Value::Bytes(bytes.into()))
    }
}

impl From<i128> for Operand {
    fn from(number: i128) -> Self {
        Self(Value::Number(number))
    }
}

impl From<Field> for Operand {
    fn from(field: Field) -> Self {
        Self(Value::Field(field))
    }
}
