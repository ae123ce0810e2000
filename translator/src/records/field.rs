//! A record description, as plain data.

use serde::{Deserialize, Serialize};

use super::Scalar;

/// A data item. It starts where the one before it ends, since slack bytes are fields too.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Field {
    pub name: String,
    /// Of one occurrence.
    pub size: usize,
    pub kind: Kind,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub occurs: Option<Occurs>,
    /// It starts where the one before it starts.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub redefines: bool,
    /// It moves with the end of a table before it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub slides: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Group(Vec<Field>),
    Scalar(Scalar),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Occurs {
    pub min: usize,
    pub max: usize,
    pub depending_on: Option<String>,
}

impl Field {
    pub fn text(name: &str, size: usize) -> Self {
        let kind = Kind::Scalar(Scalar::Text);
        Self { name: name.to_owned(), size, kind, occurs: None, redefines: false, slides: false }
    }

    pub fn children(&self) -> &[Field] {
        match &self.kind {
            Kind::Group(children) => children,
            Kind::Scalar(_) => &[],
        }
    }

    /// Itself or the first item within it that has this name.
    pub fn find(&self, name: &str) -> Option<&Field> {
        let within = || self.children().iter().find_map(|child| child.find(name));
        if self.name.eq_ignore_ascii_case(name) { Some(self) } else { within() }
    }

    /// How many elementary items it has, counting a table's once.
    pub fn detail(&self) -> usize {
        self.children().iter().map(Self::detail).sum::<usize>().max(1)
    }

    pub fn has_number(&self) -> bool {
        match &self.kind {
            Kind::Group(children) => children.iter().any(Self::has_number),
            Kind::Scalar(scalar) => *scalar != Scalar::Text,
        }
    }

    /// Whether it holds a table of varying length.
    pub fn varies(&self) -> bool {
        self.occurs.as_ref().is_some_and(|it| it.depending_on.is_some()) || self.children().iter().any(Self::varies)
    }
}
