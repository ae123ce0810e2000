//! Statements, other than the parts that only input and output have.

use super::{
    Accept, Close, Condition, Display, Embedded, Examine, Exhibit, Expr, Name, On, Open, Operator, Parameter,
    PassingMode, QualifiedName, Read, Sort, Start, TableSort, Transform, ValueRange, Write,
};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub comments: Vec<String>,
    /// Starts at the verb.
    pub span: Span,
}

pub type Block = Vec<Statement>;

/// A phrase such as ON SIZE ERROR, AT END or INVALID KEY, and its NOT form.
#[derive(Clone, Debug, Default)]
pub struct Handlers {
    pub on: Option<Block>,
    pub not_on: Option<Block>,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Accept(Accept),
    Allocate(Allocate),
    /// Pairs of a paragraph and where it is to proceed to.
    Alter(Vec<(QualifiedName, QualifiedName)>),
    /// ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE.
    Arithmetic {
        operation: Arithmetic,
        size_error: Handlers,
    },
    Call(Call),
    Cancel(Vec<Expr>),
    Close(Vec<Close>),
    Commit,
    Continue,
    Delete {
        file: Name,
        invalid_key: Handlers,
    },
    Display(Display),
    Embedded(Embedded),
    Entry {
        name: Expr,
        using: Vec<Parameter>,
    },
    Evaluate(Evaluate),
    Examine(Examine),
    Exhibit(Exhibit),
    Exit(Exit),
    Free(Vec<Expr>),
    Generate(QualifiedName),
    Goback {
        returning: Option<Expr>,
    },
    /// With no target, it awaits an ALTER.
    GoTo(Option<QualifiedName>),
    GoToDepending {
        targets: Vec<QualifiedName>,
        selector: Expr,
    },
    If {
        condition: Condition,
        then: Block,
        otherwise: Block,
    },
    Initialize(Initialize),
    Initiate(Vec<Name>),
    Insert {
        record: QualifiedName,
        from: Option<Expr>,
        invalid_key: Handlers,
    },
    Inspect(Inspect),
    Merge(Sort),
    Move {
        source: Expr,
        targets: Vec<Expr>,
    },
    /// `MOVE source TO target [from:to:count]`, with the three numbers in that order.
    MoveBits {
        source: Expr,
        target: Expr,
        bits: Vec<Expr>,
    },
    MoveCorresponding {
        source: Expr,
        targets: Vec<Expr>,
    },
    NextSentence,
    On(On),
    Open(Vec<Open>),
    Perform {
        body: PerformBody,
        repeat: Repeat,
    },
    Read(Read),
    Release {
        record: QualifiedName,
        from: Option<Expr>,
    },
    Return {
        file: Name,
        into: Option<Expr>,
        at_end: Handlers,
    },
    Rewrite {
        record: QualifiedName,
        from: Option<Expr>,
        invalid_key: Handlers,
    },
    Search(Search),
    Seek(Name),
    Set {
        targets: Vec<Expr>,
        action: SetAction,
    },
    /// `SET ENVIRONMENT name TO value`.
    SetEnvironment {
        name: Expr,
        value: Expr,
    },
    /// Each mnemonic, and whether it is set on.
    SetSwitches(Vec<(Name, bool)>),
    Sort(Sort),
    SortTable(TableSort),
    Start(Start),
    StopLiteral(Expr),
    StopRun {
        returning: Option<Expr>,
    },
    String(StringStatement),
    Suppress,
    Terminate(Vec<Name>),
    /// READY TRACE, or RESET TRACE.
    Trace {
        ready: bool,
    },
    Transform(Transform),
    Unstring(Unstring),
    Write(Write),
}

/// The formats of the arithmetic verbs. `operator` is never `Power`.
#[derive(Clone, Debug)]
pub enum Arithmetic {
    /// Each target becomes `target operator (sum of operands)`: ADD TO, SUBTRACT FROM, MULTIPLY BY, DIVIDE INTO.
    Update {
        operator: Operator,
        operands: Vec<Expr>,
        targets: Vec<Target>,
    },
    /// COMPUTE, and the GIVING formats with their operands put into a formula: `SUBTRACT A B FROM C` is `C - (A + B)`.
    Giving {
        verb: ArithmeticVerb,
        value: Expr,
        targets: Vec<Target>,
    },
    Remainder {
        dividend: Expr,
        divisor: Expr,
        quotient: Target,
        remainder: Expr,
    },
    Corresponding {
        operator: Operator,
        source: Expr,
        target: Target,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArithmeticVerb {
    Add,
    Subtract,
    Multiply,
    Divide,
    Compute,
}

#[derive(Clone, Debug)]
pub struct Target {
    pub item: Expr,
    /// Plain ROUNDED is `NearestAwayFromZero`.
    pub rounding: Option<Rounding>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    AwayFromZero,
    NearestAwayFromZero,
    NearestEven,
    NearestTowardZero,
    Prohibited,
    TowardGreater,
    TowardLesser,
    Truncation,
}

#[derive(Clone, Debug)]
pub struct Allocate {
    /// A record, or a number of characters.
    pub what: Expr,
    pub is_characters: bool,
    pub is_initialized: bool,
    pub returning: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub program: Expr,
    pub using: Vec<Argument>,
    /// RETURNING OMITTED is given as [`Omitted`](super::ExprKind::Omitted).
    pub returning: Option<Expr>,
    /// ON EXCEPTION or ON OVERFLOW.
    pub exception: Handlers,
}

#[derive(Clone, Debug)]
pub struct Argument {
    /// The mode in force, whether written here or earlier in the list.
    pub mode: PassingMode,
    pub value: Expr,
}

#[derive(Clone, Debug)]
pub struct Evaluate {
    pub subjects: Vec<Selection>,
    pub branches: Vec<Branch>,
    pub other: Option<Block>,
}

#[derive(Clone, Debug)]
pub struct Branch {
    /// One list of objects for each WHEN that shares the body.
    pub whens: Vec<Vec<Selection>>,
    pub body: Block,
}

/// A subject or an object of EVALUATE.
#[derive(Clone, Debug)]
pub struct Selection {
    pub kind: SelectionKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum SelectionKind {
    /// Only an object.
    Any,
    Truth(bool),
    /// A value is a `Bare` condition, and `NOT value` is `Not` of one.
    Condition(Condition),
    /// Only an object. `range.last` is present.
    Range {
        negated: bool,
        range: ValueRange,
    },
}

#[derive(Clone, Debug)]
pub enum Exit {
    /// EXIT alone, which does nothing.
    Plain,
    Program {
        returning: Option<Expr>,
    },
    Perform,
    PerformCycle,
    Paragraph,
    Section,
}

#[derive(Clone, Debug)]
pub struct Initialize {
    pub targets: Vec<Expr>,
    pub with_filler: bool,
    /// The categories that get their VALUE.
    pub to_value: Vec<Category>,
    pub replacing: Vec<(Category, Expr)>,
    pub to_default: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Alphabetic,
    Alphanumeric,
    AlphanumericEdited,
    Numeric,
    NumericEdited,
}

impl Category {
    pub const ALL: [Self; 5] =
        [Self::Alphabetic, Self::Alphanumeric, Self::AlphanumericEdited, Self::Numeric, Self::NumericEdited];
}

/// Has `converting`, or else at least one of `tallying` and `replacing`.
#[derive(Clone, Debug)]
pub struct Inspect {
    pub subject: Expr,
    /// One for each pattern, with its counter and its ALL or LEADING repeated.
    pub tallying: Vec<Tallying>,
    pub replacing: Vec<Replacing>,
    pub converting: Option<Converting>,
}

#[derive(Clone, Debug)]
pub struct Tallying {
    pub counter: Expr,
    pub pattern: Pattern,
    pub bounds: Bounds,
}

#[derive(Clone, Debug)]
pub struct Replacing {
    pub pattern: Pattern,
    pub by: Expr,
    pub bounds: Bounds,
}

#[derive(Clone, Debug)]
pub struct Converting {
    pub from: Expr,
    pub to: Expr,
    pub bounds: Bounds,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Characters,
    All(Expr),
    Leading(Expr),
    Trailing(Expr),
    /// Only in REPLACING.
    First(Expr),
}

#[derive(Clone, Debug, Default)]
pub struct Bounds {
    pub before: Option<Expr>,
    pub after: Option<Expr>,
}

#[derive(Clone, Debug)]
pub enum PerformBody {
    Procedures(ProcedureRange),
    Inline(Block),
}

#[derive(Clone, Debug)]
pub struct ProcedureRange {
    pub first: QualifiedName,
    pub last: Option<QualifiedName>,
}

#[derive(Clone, Debug)]
pub enum Repeat {
    Once,
    /// FOREVER or UNTIL EXIT.
    Forever,
    Times(Expr),
    Until {
        test_after: bool,
        condition: Condition,
    },
    /// The outermost loop comes first.
    Varying {
        test_after: bool,
        loops: Vec<Varying>,
    },
}

#[derive(Clone, Debug)]
pub struct Varying {
    pub counter: Expr,
    pub from: Expr,
    /// `None` steps by 1.
    pub by: Option<Expr>,
    pub until: Condition,
}

#[derive(Clone, Debug)]
pub struct Search {
    pub all: bool,
    pub table: QualifiedName,
    pub varying: Option<Expr>,
    pub at_end: Option<Block>,
    pub whens: Vec<(Condition, Block)>,
}

#[derive(Clone, Debug)]
pub enum SetAction {
    To(Expr),
    UpBy(Expr),
    DownBy(Expr),
    ToTruth(bool),
    /// `TO ENTRY name`.
    ToEntry(Expr),
}

#[derive(Clone, Debug)]
pub struct StringStatement {
    pub sources: Vec<StringSource>,
    pub into: Expr,
    pub pointer: Option<Expr>,
    pub overflow: Handlers,
}

#[derive(Clone, Debug)]
pub struct StringSource {
    pub value: Expr,
    /// `None` for DELIMITED BY SIZE.
    pub delimiter: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Unstring {
    pub source: Expr,
    pub delimiters: Vec<Delimiter>,
    pub into: Vec<UnstringTarget>,
    pub pointer: Option<Expr>,
    pub tallying: Option<Expr>,
    pub overflow: Handlers,
}

#[derive(Clone, Debug)]
pub struct Delimiter {
    pub all: bool,
    pub value: Expr,
}

#[derive(Clone, Debug)]
pub struct UnstringTarget {
    pub item: Expr,
    pub delimiter_in: Option<Expr>,
    pub count_in: Option<Expr>,
}
