//! INSPECT, STRING and UNSTRING.

use super::Builder;
use crate::syntax::ast::*;
use crate::syntax::tree::{Node, Rule};

impl Builder<'_> {
    pub(super) fn inspect(&mut self, node: &Node) -> Inspect {
        let mut tallying = Vec::new();
        for tally in node.all(Rule::tally) {
            for (pattern, bounds) in self.patterns(tally, Rule::bounds) {
                tallying.push(Tallying { counter: self.expr(tally.first()), pattern, bounds: self.bounds(bounds) });
            }
        }
        let mut replacing = Vec::new();
        for phrase in node.all(Rule::replacing_phrase) {
            for (pattern, by) in self.patterns(phrase, Rule::by_operand) {
                let bounds = self.bounds(by.get(Rule::bounds));
                replacing.push(Replacing { pattern, by: self.expr(by.get(Rule::operand)), bounds });
            }
        }
        let converting = node.find(Rule::converting_phrase).map(|phrase| Converting {
            from: self.expr(phrase.nth(Rule::operand, 0)),
            to: self.expr(phrase.nth(Rule::operand, 1)),
            bounds: self.bounds(phrase.get(Rule::bounds)),
        });
        Inspect { subject: self.expr(node.get(Rule::operand)), tallying, replacing, converting }
    }

    /// Each pattern of a phrase, with the `tail` that follows it. ALL, LEADING and the like last until the next.
    fn patterns<'n, 't>(&mut self, phrase: &'n Node<'t>, tail: Rule) -> Vec<(Pattern, &'n Node<'t>)> {
        let mut patterns = Vec::new();
        let mut kind: fn(Expr) -> Pattern = Pattern::All;
        let mut operand = None;
        for child in &phrase.children {
            match child.rule {
                Rule::ALL => kind = Pattern::All,
                Rule::LEADING => kind = Pattern::Leading,
                Rule::TRAILING => kind = Pattern::Trailing,
                Rule::FIRST => kind = Pattern::First,
                Rule::operand => operand = Some(self.expr(child)),
                rule if rule == tail => patterns.push((operand.take().map_or(Pattern::Characters, kind), child)),
                _ => {}
            }
        }
        patterns
    }

    fn bounds(&mut self, node: &Node) -> Bounds {
        let mut bounds = Bounds::default();
        for bound in &node.children {
            let delimiter = self.expr(bound.get(Rule::operand));
            self.set(if bound.has(Rule::BEFORE) { &mut bounds.before } else { &mut bounds.after }, delimiter, bound);
        }
        bounds
    }

    pub(super) fn string(&mut self, node: &Node) -> StringStatement {
        let mut sources = Vec::new();
        for group in node.all(Rule::string_source) {
            let delimiter = group.find(Rule::delimited_phrase).and_then(|phrase| self.expr_in(phrase, Rule::operand));
            let values = self.exprs(group, Rule::operand).into_iter();
            sources.extend(values.map(|value| StringSource { value, delimiter: delimiter.clone() }));
        }
        StringStatement {
            sources,
            into: self.expr(node.get(Rule::identifier)),
            pointer: self.pointer(node),
            overflow: self.handlers(node, Rule::overflow_phrase),
        }
    }

    pub(super) fn unstring(&mut self, node: &Node) -> Unstring {
        let delimiters = node.all(Rule::delimiter);
        let delimiters =
            delimiters.map(|node| Delimiter { all: node.has(Rule::ALL), value: self.expr(node.get(Rule::operand)) });
        Unstring {
            delimiters: delimiters.collect(),
            source: self.expr(node.get(Rule::operand)),
            into: node.all(Rule::unstring_target).map(|target| self.unstring_target(target)).collect(),
            pointer: self.pointer(node),
            tallying: self.expr_in(node, Rule::identifier),
            overflow: self.handlers(node, Rule::overflow_phrase),
        }
    }

    fn unstring_target(&mut self, node: &Node) -> UnstringTarget {
        UnstringTarget {
            item: self.expr(node.first()),
            delimiter_in: self.expr_after(node, Rule::DELIMITER, Rule::identifier),
            count_in: self.expr_after(node, Rule::COUNT, Rule::identifier),
        }
    }

    fn pointer(&mut self, statement: &Node) -> Option<Expr> {
        self.expr_in(statement.find(Rule::pointer_phrase)?, Rule::identifier)
    }
}
