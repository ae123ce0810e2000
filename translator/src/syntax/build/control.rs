//! The statements that choose, repeat and transfer control.

use super::expression::qualified_name;
use super::{Builder, MAX_ALTERNATIVES};
use crate::diagnostics::{Code, Diagnostic};
use crate::syntax::ast::*;
use crate::syntax::tree::{Node, Rule};

impl Builder<'_> {
    pub(super) fn if_statement(&mut self, node: &Node) -> StatementKind {
        let condition = self.condition(node.get(Rule::condition));
        let mut branch = |block: &Node| {
            let mut statements = self.branch(node, block);
            // A comment before ELSE or END-IF stays in the branch that it ends.
            let end = block.start + block.tokens.len();
            let is_closed = !block.children.is_empty() && end < node.start + node.tokens.len();
            let comments = is_closed.then(|| self.comments_up_to(end)).filter(|lines| !lines.is_empty());
            statements.extend(comments.map(|comments| Statement {
                kind: StatementKind::Continue,
                comments,
                span: block.span(),
            }));
            statements
        };
        let then = branch(node.get(Rule::block));
        StatementKind::If {
            condition,
            then,
            otherwise: node.after(Rule::ELSE, Rule::block).map(branch).unwrap_or_default(),
        }
    }

    pub(super) fn evaluate(&mut self, node: &Node) -> Evaluate {
        if !node.has(Rule::when_branch) && !node.has(Rule::OTHER) {
            self.error(Code::Syntax, node.span(), "EVALUATE needs at least one WHEN");
        }
        self.limit_list(
            node,
            node.all(Rule::when_branch).map(|it| it.all(Rule::when_phrase).count()).sum(),
            "WHEN phrases",
        );
        let subjects = self.selections(node, Rule::subject);
        let mut branches = Vec::new();
        for branch in node.all(Rule::when_branch).take(MAX_ALTERNATIVES) {
            let whens = branch
                .all(Rule::when_phrase)
                .take(MAX_ALTERNATIVES)
                .map(|when| self.when(when, subjects.len()))
                .collect();
            let block = branch.get(Rule::block);
            // A WHEN that runs straight into WHEN OTHER shares its statements, and so adds nothing.
            if !(block.children.is_empty() && node.has(Rule::OTHER)) {
                branches.push(Branch { whens, body: self.branch(branch, block) });
            }
        }
        let other = node.find(Rule::block).map(|block| self.branch(node, block));
        Evaluate { subjects, branches, other }
    }

    fn when(&mut self, node: &Node, subjects: usize) -> Vec<Selection> {
        let objects = self.selections(node, Rule::object);
        if objects.len() != subjects {
            let message = format!("this WHEN must have one object for each subject, which makes {subjects}");
            self.error(Code::Syntax, node.span(), message);
        }
        objects
    }

    fn selections(&mut self, node: &Node, rule: Rule) -> Vec<Selection> {
        node.all(rule).map(|node| Selection { kind: self.selection(node), span: node.span() }).collect()
    }

    fn selection(&mut self, node: &Node) -> SelectionKind {
        let condition = match node.first().rule {
            Rule::ANY_ => return SelectionKind::Any,
            Rule::condition => self.condition(node.first()),
            rule => return SelectionKind::Truth(rule == Rule::TRUE),
        };
        let last = self.expr_in(node, Rule::expression);
        if last.is_none() {
            return SelectionKind::Condition(condition);
        }
        let (negated, start) = match condition.kind {
            ConditionKind::Not(start) => (true, start.kind),
            start => (false, start),
        };
        let ConditionKind::Bare(first) = start else {
            self.error(Code::Syntax, condition.span, "a range starts with a value, not a condition");
            return SelectionKind::Any;
        };
        SelectionKind::Range { negated, range: ValueRange { first, last } }
    }

    pub(super) fn search(&mut self, node: &Node) -> Search {
        if !node.has(Rule::search_branch) {
            self.error(Code::Syntax, node.span(), "SEARCH needs at least one WHEN");
        }
        Search {
            all: node.has(Rule::ALL),
            table: qualified_name(node.get(Rule::qualified_name)),
            varying: self.expr_in(node, Rule::identifier),
            at_end: node.find(Rule::block).map(|block| self.branch(node, block)),
            whens: node
                .all(Rule::search_branch)
                .map(|when| (self.condition(when.get(Rule::condition)), self.branch(when, when.get(Rule::block))))
                .collect(),
        }
    }

    pub(super) fn perform(&mut self, node: &Node) -> StatementKind {
        let repeat = node.find(Rule::repetition).map_or(Repeat::Once, |repetition| self.repetition(repetition));
        if let Some(range) = node.find(Rule::procedure_range) {
            return StatementKind::Perform { body: PerformBody::Procedures(procedure_range(range)), repeat };
        }
        if !node.has(Rule::END_PERFORM) {
            self.diagnostics.push(
                Diagnostic::error(Code::Syntax, node.span(), "this inline PERFORM has no END-PERFORM")
                    .with_hint("a period among its statements ends the whole sentence"),
            );
        }
        StatementKind::Perform { body: PerformBody::Inline(self.block(node.get(Rule::block))), repeat }
    }

    fn repetition(&mut self, node: &Node) -> Repeat {
        let test_after = node.has(Rule::AFTER);
        if let Some(times) = self.expr_in(node, Rule::operand) {
            Repeat::Times(times)
        } else if let Some(condition) = node.find(Rule::condition) {
            Repeat::Until { test_after, condition: self.condition(condition) }
        } else if let Some(outer) = node.find(Rule::counter) {
            let inner = node.all(Rule::next_counter).map(|after| after.get(Rule::counter));
            let loops = std::iter::once(outer).chain(inner).map(|counter| Varying {
                counter: self.expr(counter.first()),
                from: self.expr(counter.get(Rule::expression)),
                by: self.expr_after(counter, Rule::BY, Rule::expression),
                until: self.condition(counter.get(Rule::condition)),
            });
            Repeat::Varying { test_after, loops: loops.collect() }
        } else {
            Repeat::Forever
        }
    }

    pub(super) fn go_to(&mut self, node: &Node) -> StatementKind {
        let mut targets = node.all(Rule::procedure_name).map(qualified_name);
        match self.expr_in(node, Rule::expression) {
            Some(selector) => StatementKind::GoToDepending { targets: targets.collect(), selector },
            None => StatementKind::GoTo(targets.next()),
        }
    }

    pub(super) fn exit(&mut self, node: &Node) -> Exit {
        match node.children.get(1).map(|child| child.rule) {
            Some(Rule::PROGRAM) => Exit::Program { returning: self.returning(node) },
            Some(Rule::FUNCTION) => Exit::Program { returning: None },
            Some(Rule::PERFORM) if node.has(Rule::CYCLE) => Exit::PerformCycle,
            Some(Rule::PERFORM) => Exit::Perform,
            Some(Rule::PARAGRAPH) => Exit::Paragraph,
            Some(Rule::SECTION) => Exit::Section,
            _ => Exit::Plain,
        }
    }

    pub(super) fn call(&mut self, node: &Node) -> Call {
        const MODES: &[(Rule, PassingMode)] = &[
            (Rule::REFERENCE, PassingMode::Reference),
            (Rule::CONTENT, PassingMode::Content),
            (Rule::VALUE, PassingMode::Value),
        ];
        let mut mode = PassingMode::Reference;
        let using = node.all(Rule::call_argument).map(|argument| {
            mode = argument.choice(MODES).unwrap_or(mode);
            Argument {
                mode,
                value: self.expr(argument.find(Rule::OMITTED).unwrap_or_else(|| argument.get(Rule::operand))),
            }
        });
        Call {
            using: using.collect(),
            program: self.expr(node.get(Rule::operand)),
            returning: match node.find(Rule::no_result) {
                Some(phrase) => Some(Expr { kind: ExprKind::Omitted, span: phrase.span() }),
                None => self.returning(node),
            },
            exception: self.handlers(node, Rule::exception_phrase),
        }
    }

    pub(super) fn allocate(&mut self, node: &Node) -> Allocate {
        Allocate {
            what: self.expr(&node.children[1]),
            is_characters: node.has(Rule::CHARACTERS),
            is_initialized: node.has(Rule::INITIALIZED),
            returning: self.returning(node),
        }
    }

    /// What STOP RUN returns. WITH ERROR STATUS alone is 1, and WITH NORMAL STATUS 0.
    pub(super) fn exit_status(&mut self, statement: &Node) -> Option<Expr> {
        let Some(phrase) = statement.find(Rule::exit_status) else {
            return self.returning(statement).or_else(|| self.expr_in(statement, Rule::operand));
        };
        let number = Number { sign: None, digits: u8::from(phrase.has(Rule::ERROR)).to_string(), scale: 0 };
        let implied = Expr { kind: ExprKind::Literal(Literal::Number(number)), span: phrase.span() };
        self.expr_in(phrase, Rule::operand).or(Some(implied))
    }

    pub(super) fn returning(&mut self, statement: &Node) -> Option<Expr> {
        self.expr_in(statement.find(Rule::returning_phrase)?, Rule::operand)
    }
}

pub(super) fn alter(node: &Node) -> StatementKind {
    let mut names = node.all(Rule::procedure_name).map(qualified_name);
    StatementKind::Alter(std::iter::from_fn(|| names.next().zip(names.next())).collect())
}

pub(super) fn procedure_range(node: &Node) -> ProcedureRange {
    let last = node.after(Rule::THRU, Rule::procedure_name).map(qualified_name);
    ProcedureRange { first: qualified_name(node.first()), last }
}
