//! A job, whatever language it was written in. Procedures and symbols are gone, and every reference is resolved.

pub use super::utility::model::{Command, Item, Sort};
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub struct Job {
    pub name: String,
    /// `file:line`.
    pub origin: String,
    pub comments: Vec<String>,
    pub restart: Option<String>,
    pub steps: Vec<Step>,
    pub flow: Vec<Flow>,
}

#[derive(Clone, Debug)]
pub enum Flow {
    /// The step at this position.
    Step {
        index: usize,
        despite_abend: bool,
    },
    If {
        condition: Condition,
        then: Vec<Flow>,
        otherwise: Vec<Flow>,
    },
    Comment(Vec<String>),
    Switches(String),
    Date {
        year: u16,
        month: u8,
        day: u8,
    },
    Region(Constant),
}

/// A test of the steps that have run. It has no NOT: [`Condition::negated`] turns the tests round.
#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    /// Of the highest return code.
    Highest(Comparison),
    /// Of every return code, or of some.
    Codes {
        comparison: Comparison,
        of_all: bool,
    },
    /// Of one step's, with the outcome if it has none.
    Code {
        step: String,
        comparison: Comparison,
        if_absent: bool,
    },
    Ran {
        step: String,
        holds: bool,
    },
    /// Whether that step or any has abended, with that code or any.
    Abend {
        step: Option<String>,
        code: Option<String>,
        holds: bool,
    },
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Comparison(pub Relation, pub i32);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Debug)]
pub struct Step {
    /// Unique in its job. That of a step in a procedure starts with the caller's and a period.
    pub name: String,
    pub span: Span,
    pub origin: String,
    pub comments: Vec<String>,
    /// A name comes once for each part of a concatenation.
    pub dds: Vec<Dd>,
    pub action: Action,
}

#[derive(Clone, Debug)]
pub enum Action {
    Program {
        module: Module,
        parm: Option<String>,
    },
    /// Only the dispositions count.
    Nothing,
    /// It compiled or linked, which cargo does now.
    Build,
    /// Its purpose went with the mainframe, as the text explains.
    Obsolete(&'static str),
    Generate(Vec<Item>),
    Sort(Box<Sort>),
    Idcams(Vec<Command>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Module {
    Named(String),
    /// The deck's own program at this position.
    Embedded(usize),
}

#[derive(Clone, Debug)]
pub struct Dd {
    pub name: String,
    pub comments: Vec<String>,
    pub target: Target,
    pub records: Records,
}

#[derive(Clone, Debug)]
pub enum Target {
    DataSet(DataSet),
    Cards(Vec<String>),
    Sysout,
    Dummy,
    Tape(String),
    Reader,
    Unassigned,
}

#[derive(Clone, Debug, Default)]
pub struct DataSet {
    /// With any member in parentheses.
    pub name: String,
    pub generation: Option<i32>,
    pub status: Status,
    pub normal: Option<Disposition>,
    pub abnormal: Option<Disposition>,
    pub is_library: bool,
    /// For a direct file, the first track of each and how many it has.
    pub extents: Vec<(usize, usize)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Status {
    #[default]
    New,
    Old,
    Shared,
    Extended,
    Labelled,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Disposition {
    Keep,
    Delete,
    Pass,
}

/// What a DD says of its records.
#[derive(Clone, Debug, Default)]
pub struct Records {
    pub length: Option<usize>,
    pub is_variable: bool,
    pub has_asa: bool,
    /// The data set whose format it has.
    pub like: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Text(String),
    Bytes(Vec<u8>),
    Number(i128),
}

impl Job {
    pub fn has_work(&self) -> bool {
        self.steps.iter().any(|step| !matches!(step.action, Action::Build))
    }

    /// Adds a step that runs unless an earlier one has abended.
    pub fn push(&mut self, mut step: Step) {
        step.name = unique(&step.name, |name| self.steps.iter().any(|step| step.name == name));
        self.flow.push(Flow::Step { index: self.steps.len(), despite_abend: false });
        self.steps.push(step);
    }
}

/// `name`, with a number if it `is_taken`.
pub fn unique(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let numbered = (2..).map(|number| format!("{name}-{number}"));
    std::iter::once(name.to_owned()).chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}

impl Dd {
    pub fn new(name: &str, target: Target) -> Self {
        Self { name: name.into(), comments: Vec::new(), target, records: Records::default() }
    }
}

impl DataSet {
    pub fn labelled(name: &str) -> Self {
        Self { name: name.into(), status: Status::Labelled, ..Self::default() }
    }
}

impl Condition {
    /// All of them or any, with none twice.
    pub fn joined(conditions: Vec<Self>, is_all: bool) -> Self {
        let mut parts = Vec::new();
        for condition in conditions {
            let inner = match (condition, is_all) {
                (Self::All(inner), true) | (Self::Any(inner), false) => inner,
                (other, _) => vec![other],
            };
            inner.into_iter().for_each(|part| parts.extend((!parts.contains(&part)).then_some(part)));
        }
        match (parts.len(), is_all) {
            (1, _) => parts.remove(0),
            (_, true) => Self::All(parts),
            (_, false) => Self::Any(parts),
        }
    }

    pub fn negated(self) -> Self {
        let all = |conditions: Vec<Self>| conditions.into_iter().map(Self::negated).collect();
        match self {
            Self::Highest(comparison) => Self::Highest(comparison.negated()),
            Self::Codes { comparison, of_all } => Self::Codes { comparison: comparison.negated(), of_all: !of_all },
            Self::Code { step, comparison, if_absent } => {
                Self::Code { step, comparison: comparison.negated(), if_absent: !if_absent }
            }
            Self::Ran { step, holds } => Self::Ran { step, holds: !holds },
            Self::Abend { step, code, holds } => Self::Abend { step, code, holds: !holds },
            Self::All(conditions) => Self::Any(all(conditions)),
            Self::Any(conditions) => Self::All(all(conditions)),
        }
    }

    /// Whether it holds before any step has run.
    pub fn holds_at_first(&self) -> bool {
        match self {
            Self::Highest(comparison) => comparison.holds(0),
            Self::Codes { of_all: holds, .. } | Self::Code { if_absent: holds, .. } => *holds,
            Self::Ran { holds, .. } | Self::Abend { holds, .. } => !holds,
            Self::All(conditions) => conditions.iter().all(Self::holds_at_first),
            Self::Any(conditions) => conditions.iter().any(Self::holds_at_first),
        }
    }
}

impl Comparison {
    pub fn holds(self, code: i32) -> bool {
        let Self(relation, value) = self;
        match relation {
            Relation::Equal => code == value,
            Relation::Unequal => code != value,
            Relation::Less => code < value,
            Relation::AtMost => code <= value,
            Relation::Greater => code > value,
            Relation::AtLeast => code >= value,
        }
    }

    pub fn negated(self) -> Self {
        let relation = match self.0 {
            Relation::Equal => Relation::Unequal,
            Relation::Unequal => Relation::Equal,
            Relation::Less => Relation::AtLeast,
            Relation::AtMost => Relation::Greater,
            Relation::Greater => Relation::AtMost,
            Relation::AtLeast => Relation::Less,
        };
        Self(relation, self.1)
    }
}

impl Relation {
    pub fn parse(word: &str) -> Option<Self> {
        Some(match word {
            "EQ" | "=" => Self::Equal,
            "NE" | "¬=" | "^=" | "!=" => Self::Unequal,
            "LT" | "<" => Self::Less,
            "LE" | "<=" | "NG" | "¬>" | "^>" | "!>" => Self::AtMost,
            "GT" | ">" => Self::Greater,
            "GE" | ">=" | "NL" | "¬<" | "^<" | "!<" => Self::AtLeast,
            _ => return None,
        })
    }

    /// With its two sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Equal | Self::Unequal => self,
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
        }
    }
}
