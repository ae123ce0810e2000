//! From the grammar's trees to the syntax tree.

mod arithmetic;
mod condition;
mod control;
mod data;
mod environment;
mod expression;
mod file_control;
mod io;
mod procedure;
mod program;
mod report;
mod statement;
mod text;
mod vendor;

pub(super) use program::programs;

use super::ast::{Embedded, Spanned};
use super::tree::{Node, Rule};
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::SourceRules;
use crate::source::{Span, tidy_comments};

/// Of one EVALUATE or one condition-name. They may become a chain, over which this and the Rust compiler recurse.
const MAX_ALTERNATIVES: usize = 5000;

/// What building any node needs. Nodes must be built in the order of the source, as each takes the comments before it.
struct Builder<'a> {
    /// Those that no node has taken yet.
    comments: &'a [(usize, String)],
    embedded: &'a [Embedded],
    rules: &'a SourceRules,
    /// Whether operators apply from left to right, as they do in the VALUE of a level 78 entry.
    ignores_precedence: bool,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Builder<'_> {
    fn comments_before(&mut self, node: &Node) -> Vec<String> {
        self.comments_up_to(node.start)
    }

    /// The comments before an entry, and those among its clauses.
    fn comments_of(&mut self, node: &Node) -> Vec<String> {
        self.comments_up_to(node.start + node.tokens.len() - 1)
    }

    fn comments_up_to(&mut self, token: usize) -> Vec<String> {
        let count = self.comments.iter().take_while(|(next, _)| *next <= token).count();
        let (taken, rest) = self.comments.split_at(count);
        self.comments = rest;
        tidy_comments(taken.iter().map(|(_, text)| text.as_str()))
    }

    fn embedded_block(&self, node: &Node) -> Embedded {
        node.text().parse().map_or_else(|_| node.unexpected(), |position: usize| self.embedded[position].clone())
    }

    fn error(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(code, span, message));
    }

    fn limit_list(&mut self, node: &Node, count: usize, what: &str) {
        if count > MAX_ALTERNATIVES {
            let message = format!("this has more than {MAX_ALTERNATIVES} {what}");
            let error = Diagnostic::error(Code::NestingLimit, node.span(), message);
            self.diagnostics.push(error.with_hint("split it, or search a table"));
        }
    }

    /// Stores the value of a clause that may be written only once.
    fn set<T>(&mut self, slot: &mut Option<T>, value: T, clause: &Node) {
        if slot.replace(value).is_some() {
            self.diagnostics.push(
                Diagnostic::error(Code::RepeatedClause, clause.span(), "this repeats an earlier clause")
                    .with_hint("remove one of them, or look for a missing period between them"),
            );
        }
    }

    fn integer(&mut self, node: &Node) -> u32 {
        node.text().parse().unwrap_or_else(|_| {
            self.error(Code::NumberOutOfRange, node.span(), "this number is too large");
            1
        })
    }

    /// The first integer among the children, if there is one.
    fn integer_in(&mut self, node: &Node) -> Option<u32> {
        node.find(Rule::integer).map(|integer| self.integer(integer))
    }
}

fn spanned<T>(value: T, node: &Node) -> Spanned<T> {
    Spanned { value, span: node.span() }
}
