//! Statements.

use super::{
    Cond, ConditionId, Handling, Id, Io, ItemId, Local, Num, Operand, ParagraphId, Place, ProgramId, Runtime, SwitchId,
    Text,
};
use crate::source::Span;

pub type Block = Vec<Stmt>;

#[derive(Debug, Clone, PartialEq)]
pub enum Stmt {
    Comment(Vec<String>),

    Store(Store),
    /// An alphanumeric move that follows the receiver's picture: it may justify, edit or convert.
    Move {
        from: Text,
        to: Place,
    },
    /// An alphanumeric move into the receiver's bytes, whatever its kind.
    Fill {
        from: Text,
        to: Place,
    },
    /// INITIALIZE of a group with no phrases.
    Initialize(Place),
    /// Gives a record its first value again.
    Reset(ItemId),
    /// Makes a LINKAGE or BASED record lie where `pointer` says.
    Bind {
        record: ItemId,
        pointer: Runtime,
    },
    /// Makes a condition-name of `place` true, by way of `meaning`.
    SetCondition {
        condition: ConditionId,
        place: Place,
        meaning: Block,
    },
    Let {
        local: Local,
        value: Operand,
    },
    /// Keeps what the call returns, whatever its type.
    Hold {
        local: Local,
        call: Runtime,
    },
    /// A binary search that declares the local [`Stmt::PROBE`]. In its tests, `index` stands for any occurrence.
    Bisect {
        index: ItemId,
        count: Num,
        is_match: Box<Cond>,
        is_early: Box<Cond>,
    },
    /// Declares a flag with the value of `when`, or raises it if `when` holds.
    Flag {
        local: Local,
        when: Cond,
        declare: bool,
    },
    Strings(Box<Strings>),
    Display {
        operands: Vec<Operand>,
        to_error: bool,
        newline: bool,
    },
    Io(Box<Io>, Handling),
    /// Ends the run if the kept outcome of a file verb is a failure.
    RequireSuccess,
    Runtime(Runtime),

    If {
        cond: Cond,
        then: Block,
        otherwise: Block,
    },
    Match {
        subject: Subject,
        arms: Vec<(Vec<Pattern>, Block)>,
        otherwise: Option<Block>,
    },
    Loop {
        label: Label,
        repeat: Repeat,
        body: Block,
    },
    /// Statements that a `Break` can leave.
    Block {
        label: Label,
        body: Block,
    },
    Break(Label),
    Continue(Label),
    SetSwitch(SwitchId, Option<ParagraphId>),
    CopySwitch {
        from: SwitchId,
        to: SwitchId,
    },
    Goback,
    StopRun,
    Abort(Vec<Operand>),

    /// These give way to the next two when the programs are linked. A CALL of what has no source stays.
    Call(Box<Call>),
    Cancel {
        callee: Callee,
        scope: ProgramId,
    },
    Enter {
        entry: EntryRef,
        arguments: Vec<Place>,
    },
    Unload(ProgramRef),

    /// These give way to those that follow when the flow is structured.
    Perform(Range),
    GoTo(ParagraphId),
    FallThrough,
    /// Marks the start of a paragraph.
    Heading(ParagraphId),
    Invoke(MethodId),
    Return,
    /// Abandons every active PERFORM.
    Jump,
    /// Invokes the method, and again each time it ends in a `Jump`.
    Resume(MethodId),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Store {
    pub to: Place,
    pub update: Update,
    pub value: Num,
    pub rounded: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Update {
    Set,
    Add,
    Subtract,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Repeat {
    Forever,
    Times(Num),
    /// With `counter` going from 1 to the number.
    Each(Local, Num),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Subject {
    Integer(Num),
    /// The text without its padding.
    Name(Text),
    Switch(SwitchId),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Pattern {
    Integer(i64),
    Name(String),
    Target(Option<ParagraphId>),
}

/// What a `Break` or `Continue` names. No two nested statements have the same label.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Label {
    /// Within one paragraph: a word for it, and a number that sets it apart.
    Local(&'static str, u32),
    /// The block that ends where this node begins.
    Before(Node),
    /// The loop that begins with this node.
    Loop(Node),
    /// The whole of a PERFORM range.
    Exit,
}

/// Something that a GO TO can reach.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Node {
    Paragraph(ParagraphId),
    Dispatcher(SwitchId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Range {
    pub first: ParagraphId,
    pub last: ParagraphId,
}

/// A Rust method: a paragraph, perhaps with those that it jumps to.
#[derive(Debug, Clone)]
pub struct Method {
    /// The paragraph where it begins.
    pub first: ParagraphId,
    pub role: Role,
    pub body: Block,
}

pub type MethodId = Id<Method>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Part of a range, with one way out.
    Part,
    /// A PERFORM range that ends with this paragraph.
    Range(ParagraphId),
    /// All that happens from its first paragraph on.
    Onward,
    /// Guards the depth of a range that can perform itself.
    Recursive,
    /// Some statements of this method, which had too many.
    Stretch(MethodId),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Call {
    pub callee: Callee,
    pub kind: CallKind,
    /// The program from which the name is looked up.
    pub scope: ProgramId,
    /// One passed BY CONTENT has been moved to an item of its own.
    pub arguments: Vec<Place>,
    /// The positions of the numbers passed BY VALUE.
    pub by_value: Vec<usize>,
    pub returning: Option<Returning>,
    /// What to do when there is no such program, other than ending the run.
    pub missing: Option<Block>,
    pub success: Block,
    pub span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CallKind {
    Program,
    Function,
    /// SET TO ENTRY: the callee is looked for, and not called.
    Lookup,
    /// Through a pointer, and so of a program that some `Lookup` names.
    Pointer,
}

/// The RETURNING phrase of a CALL.
#[derive(Debug, Clone, PartialEq)]
pub struct Returning {
    /// What a callee with a RETURNING item is given as that.
    pub item: Place,
    /// What goes before and after the call of any other, to take its RETURN-CODE. Only a number can.
    pub from_code: Option<(Block, Block)>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Callee {
    Literal(String),
    Computed(Text),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ProgramRef {
    pub unit: usize,
    pub program: ProgramId,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct EntryRef {
    pub program: ProgramRef,
    pub entry: usize,
}

/// INSPECT, STRING and UNSTRING.
#[derive(Debug, Clone, PartialEq)]
pub enum Strings {
    /// Adds the count of each scan to its item.
    Tally {
        subject: Text,
        scans: Vec<(Scan, Place)>,
    },
    Replace {
        subject: Place,
        scans: Vec<(Scan, Text)>,
    },
    Convert {
        subject: Place,
        from: Text,
        to: Text,
        within: Scan,
    },
    /// Each part has its delimiter. With `keep`, the result is in the local [`Strings::END`].
    Join {
        into: Place,
        pointer: Option<Num>,
        parts: Vec<(Text, Option<Text>)>,
        keep: bool,
    },
    /// Declares the local [`Strings::FIELDS`] for `body`. A delimiter's flag is ALL.
    Split {
        source: Text,
        delimiters: Vec<(Text, bool)>,
        pointer: Option<Num>,
        body: Block,
    },
    /// Moves the next field, if there is one, to plain text.
    NextInto(Place),
    /// Runs `body` with the local [`Strings::FIELD`], if there is another.
    Next {
        size: Option<Num>,
        body: Block,
    },
}

impl Strings {
    pub const END: Local = "end";
    pub const FIELDS: Local = "fields";
    pub const FIELD: Local = "field";
}

/// What INSPECT looks for, and where.
#[derive(Debug, Clone, PartialEq)]
pub struct Scan {
    /// The constructor of `cobrt::Scan`.
    pub kind: &'static str,
    pub pattern: Option<Text>,
    pub before: Option<Text>,
    pub after: Option<Text>,
}

impl Stmt {
    pub const PROBE: Local = "probe";

    pub fn set(to: Place, value: Num) -> Self {
        Self::Store(Store { to, update: Update::Set, value, rounded: false })
    }

    pub fn add(to: Place, value: Num) -> Self {
        Self::Store(Store { to, update: Update::Add, value, rounded: false })
    }

    pub fn when(cond: Cond, then: Block) -> Self {
        Self::If { cond, then, otherwise: Vec::new() }
    }

    pub fn abort(message: impl Into<String>) -> Self {
        Self::Abort(vec![Operand::Text(Text::Literal(message.into()))])
    }

    /// Whether control can come out at its end.
    pub fn completes(&self) -> bool {
        let is_left = |label: &Label, body: &Block| count_in(body, &|stmt| *stmt == Self::Break(*label)) > 0;
        match self {
            Self::If { then, otherwise, .. } => completes(then) || completes(otherwise),
            Self::Match { arms, otherwise, .. } => arms.iter().map(|arm| &arm.1).chain(otherwise).any(|b| completes(b)),
            Self::Loop { label, repeat, body } => *repeat != Repeat::Forever || is_left(label, body),
            Self::Block { label, body } => completes(body) || is_left(label, body),
            Self::Call(call) => completes(&call.success) || call.missing.as_deref().is_some_and(completes),
            _ => !self.is_jump(),
        }
    }

    /// The local that the rest of its block can use.
    pub fn declared_local(&self) -> Option<Local> {
        match self {
            Self::Let { local, .. } | Self::Hold { local, .. } | Self::Flag { local, declare: true, .. } => Some(local),
            Self::Bisect { .. } => Some(Self::PROBE),
            Self::Io(_, Handling::Keep) => Some(Handling::OUTCOME),
            Self::Strings(strings) => match **strings {
                Strings::Join { keep: true, .. } => Some(Strings::END),
                Strings::Split { .. } => Some(Strings::FIELDS),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn is_jump(&self) -> bool {
        matches!(
            self,
            Self::Break(_)
                | Self::Continue(_)
                | Self::Goback
                | Self::StopRun
                | Self::Abort(_)
                | Self::GoTo(_)
                | Self::FallThrough
                | Self::Return
                | Self::Jump
                | Self::Resume(_)
        )
    }

    /// Whether it only documents.
    pub fn is_remark(&self) -> bool {
        matches!(self, Self::Comment(_) | Self::Heading(_))
    }

    /// The blocks inside it through which control can flow elsewhere.
    pub fn blocks(&self) -> Vec<&Block> {
        match self {
            Self::If { then, otherwise, .. } => vec![then, otherwise],
            Self::Match { arms, otherwise, .. } => arms.iter().map(|(_, body)| body).chain(otherwise).collect(),
            Self::Loop { body, .. } | Self::Block { body, .. } => vec![body],
            Self::Call(call) => call.missing.iter().chain([&call.success]).collect(),
            _ => Vec::new(),
        }
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Block> {
        match self {
            Self::If { then, otherwise, .. } => vec![then, otherwise],
            Self::Match { arms, otherwise, .. } => arms.iter_mut().map(|(_, body)| body).chain(otherwise).collect(),
            Self::Loop { body, .. } | Self::Block { body, .. } => vec![body],
            Self::Call(call) => call.missing.iter_mut().chain([&mut call.success]).collect(),
            _ => Vec::new(),
        }
    }
}

/// Whether control can come out at the end of `block`.
pub fn completes(block: &[Stmt]) -> bool {
    block.iter().all(Stmt::completes)
}

/// Calls `visit` on every statement of `block`, outer ones first.
pub fn walk<'a>(block: &'a [Stmt], visit: &mut impl FnMut(&'a Stmt)) {
    for stmt in block {
        visit(stmt);
        stmt.blocks().into_iter().for_each(|inner| walk(inner, visit));
    }
}

pub fn count_in(block: &[Stmt], test: &impl Fn(&Stmt) -> bool) -> usize {
    let mut count = 0;
    walk(block, &mut |stmt| count += usize::from(test(stmt)));
    count
}

/// Replaces every statement of `block`, inner ones first, by what `replace` adds to the block it is given.
pub fn rewrite(block: &mut Block, replace: &mut impl FnMut(Stmt, &mut Block)) {
    for mut stmt in std::mem::take(block) {
        stmt.blocks_mut().into_iter().for_each(|inner| rewrite(inner, replace));
        replace(stmt, block);
    }
}
