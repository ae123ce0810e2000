//! The statements that ANS-85 no longer has, or never had.

use super::Builder;
use crate::diagnostics::Code;
use crate::syntax::ast::*;
use crate::syntax::tree::{Node, Rule};

impl Builder<'_> {
    pub(super) fn examine(&mut self, node: &Node) -> Examine {
        let extent = node.get(Rule::extent).one_of(&[
            (Rule::ALL, Extent::All),
            (Rule::LEADING, Extent::Leading),
            (Rule::UNTIL, Extent::UntilFirst),
            (Rule::FIRST, Extent::First),
        ]);
        let tallying = node.has(Rule::TALLYING);
        if tallying && extent == Extent::First {
            self.error(Code::Syntax, node.get(Rule::extent).span(), "TALLYING takes ALL, LEADING or UNTIL FIRST");
        }
        Examine {
            subject: self.expr(node.get(Rule::identifier)),
            tallying,
            extent,
            character: self.expr(node.get(Rule::operand)),
            replacement: self.expr_after(node, Rule::BY, Rule::operand),
        }
    }

    pub(super) fn transform(&mut self, node: &Node) -> Transform {
        let first = self.expr(node.get(Rule::operand));
        let translation = match self.expr_after(node, Rule::TO, Rule::operand) {
            Some(to) => Translation::Characters { from: first, to },
            None => Translation::Table(first),
        };
        Transform { subjects: self.exprs(node, Rule::identifier), translation }
    }

    pub(super) fn on(&mut self, node: &Node) -> On {
        On {
            first: self.expr(node.get(Rule::operand)),
            every: self.expr_after(node, Rule::EVERY, Rule::operand),
            until: self.expr_after(node, Rule::UNTIL, Rule::operand),
            then: self.branch(node, node.get(Rule::block)),
            otherwise: node.after(Rule::ELSE, Rule::block).map(|block| self.branch(node, block)).unwrap_or_default(),
        }
    }

    pub(super) fn exhibit(&mut self, node: &Node) -> Exhibit {
        let changed = node.has(Rule::CHANGED);
        let operands = node.all(Rule::operand).map(|operand| (spelling(operand), self.expr(operand)));
        Exhibit { named: node.has(Rule::NAMED) || !changed, changed, operands: operands.collect() }
    }

    pub(super) fn move_bits(&mut self, source: Expr, mut targets: Vec<Expr>, field: &Node) -> StatementKind {
        if targets.len() > 1 {
            self.error(Code::Syntax, field.span(), "a partial word is moved to one item only");
        }
        StatementKind::MoveBits { source, target: targets.remove(0), bits: self.exprs(field, Rule::expression) }
    }
}

/// The tokens as written, with one space wherever there was any.
fn spelling(node: &Node) -> String {
    let mut text = node.text().to_owned();
    for (before, token) in node.tokens.iter().zip(&node.tokens[1..]) {
        text.extend(token.follows_comma.then_some(','));
        let gap = usize::from(token.span.start).saturating_sub(before.span.end.into());
        let is_apart = token.span.line != before.span.line || gap > usize::from(token.follows_comma);
        text.extend(is_apart.then_some(' '));
        text.push_str(&token.text);
    }
    text
}
