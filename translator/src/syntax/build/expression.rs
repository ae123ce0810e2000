//! Operands and arithmetic expressions.

use super::Builder;
use crate::diagnostics::Code;
use crate::source::Span;
use crate::syntax::ast::*;
use crate::syntax::tree::{Node, Rule};

impl Builder<'_> {
    /// Builds any node that has a value.
    pub(super) fn expr(&mut self, node: &Node) -> Expr {
        let kind = match node.rule {
            Rule::operand => return self.expr(node.first()),
            Rule::literal => return literal(node),
            Rule::expression => return self.formula(&mut &node.children[..], 0),
            Rule::group => return self.value_of_condition(node.get(Rule::condition)),
            Rule::length_of => ExprKind::LengthOf(Box::new(self.expr(node.get(Rule::operand)))),
            Rule::address_of => ExprKind::AddressOf(Box::new(self.expr(node.get(Rule::identifier)))),
            Rule::NULL => ExprKind::Null,
            Rule::OMITTED => ExprKind::Omitted,
            Rule::ALL => ExprKind::All,
            Rule::identifier => {
                let (subscripts, slice) = self.arguments(node);
                if node.all(Rule::arguments).any(|list| side(list).is_some() || list.children.len() == 1) {
                    self.error(Code::Syntax, node.span(), "these parentheses must hold subscripts");
                }
                ExprKind::Reference(Box::new(Reference { name: qualified_name(node.first()), subscripts, slice }))
            }
            Rule::function => {
                let (arguments, slice) = self.arguments(node);
                let name = node.find(Rule::name).unwrap_or(node).name();
                let side = node.find(Rule::arguments).and_then(side);
                ExprKind::Function(Box::new(FunctionCall { name, arguments, side, slice }))
            }
            _ => node.unexpected(),
        };
        Expr { kind, span: node.span() }
    }

    pub(super) fn exprs(&mut self, parent: &Node, rule: Rule) -> Vec<Expr> {
        parent.all(rule).map(|node| self.expr(node)).collect()
    }

    pub(super) fn expr_in(&mut self, parent: &Node, rule: Rule) -> Option<Expr> {
        parent.find(rule).map(|node| self.expr(node))
    }

    pub(super) fn expr_after(&mut self, parent: &Node, keyword: Rule, rule: Rule) -> Option<Expr> {
        parent.after(keyword, rule).map(|node| self.expr(node))
    }

    /// The subscripts or arguments, and the reference modification.
    fn arguments(&mut self, node: &Node) -> (Vec<Expr>, Option<Slice>) {
        let (mut list, mut slice) = (Vec::new(), None);
        for (index, parentheses) in node.all(Rule::arguments).enumerate() {
            let is_slice = parentheses.has(Rule::colon);
            if slice.is_some() || (index > 0 && !is_slice) {
                let message = "subscripts go in one pair of parentheses, before any reference modification";
                self.error(Code::Syntax, parentheses.span(), message);
            } else if is_slice {
                let start = self.expr(parentheses.first());
                slice = Some(Slice { start, length: self.expr_after(parentheses, Rule::colon, Rule::expression) });
            } else {
                let values = parentheses
                    .children
                    .iter()
                    .filter(|child| matches!(child.rule, Rule::expression | Rule::ALL | Rule::OMITTED));
                list = values.map(|value| self.expr(value)).collect();
            }
        }
        (list, slice)
    }

    /// Takes terms from `rest` while their operators bind at least as tightly as `lowest`. All associate to the left.
    fn formula(&mut self, rest: &mut &[Node], lowest: u8) -> Expr {
        let mut left = self.term(rest);
        while let Some(node) = rest.first().filter(|node| operator(node).1 >= lowest) {
            let (operator, precedence) = operator(node);
            *rest = &rest[1..];
            let right = if self.ignores_precedence { self.term(rest) } else { self.formula(rest, precedence + 1) };
            left = match node.name().text.as_str() {
                "MOD" => call("REM", left.span.to(right.span), vec![left, right]),
                "DIV" => call("INTEGER-PART", left.span.to(right.span), vec![binary(operator, left, right)]),
                _ => binary(operator, left, right),
            };
        }
        left
    }

    /// A sign binds more tightly than any operator, `**` included.
    fn term(&mut self, rest: &mut &[Node]) -> Expr {
        let node = &rest[0];
        *rest = &rest[1..];
        if node.rule != Rule::sign {
            return self.expr(node);
        }
        let term = self.term(rest);
        if node.text() == "+" {
            return term;
        }
        Expr { span: node.span().to(term.span), kind: ExprKind::Negate(Box::new(term)) }
    }

    fn value_of_condition(&mut self, node: &Node) -> Expr {
        if let ConditionKind::Bare(value) = self.condition(node).kind {
            return value;
        }
        self.error(Code::Syntax, node.span(), "expected a value, found a condition");
        Expr { kind: ExprKind::Literal(Literal::Figurative(Figurative::Zero)), span: node.span() }
    }
}

pub(super) fn binary(operator: Operator, left: Expr, right: Expr) -> Expr {
    Expr { span: left.span.to(right.span), kind: ExprKind::Binary(operator, Box::new(left), Box::new(right)) }
}

fn call(function: &str, span: Span, arguments: Vec<Expr>) -> Expr {
    let call = FunctionCall { name: Name { text: function.into(), span }, arguments, side: None, slice: None };
    Expr { kind: ExprKind::Function(Box::new(call)), span }
}

fn operator(node: &Node) -> (Operator, u8) {
    match node.text() {
        "+" => (Operator::Add, 0),
        "-" => (Operator::Subtract, 0),
        "*" => (Operator::Multiply, 1),
        "**" => (Operator::Power, 2),
        _ => (Operator::Divide, 1),
    }
}

fn side(arguments: &Node) -> Option<Side> {
    arguments.choice(&[(Rule::LEADING, Side::Leading), (Rule::TRAILING, Side::Trailing)])
}

/// The name of an item or of a procedure.
pub(super) fn qualified_name(node: &Node) -> QualifiedName {
    QualifiedName { name: node.name(), qualifiers: node.children.iter().skip(2).step_by(2).map(Node::name).collect() }
}

pub(super) fn literal(node: &Node) -> Expr {
    let all = node.has(Rule::ALL);
    let mut parts: Vec<Literal> = Vec::new();
    for child in &node.children[usize::from(all)..] {
        let part = match child.rule {
            Rule::name => Literal::AllSymbolic(child.name().text),
            Rule::figurative => Literal::Figurative(figurative(child)),
            _ => child.tokens[0].literal(),
        };
        match (parts.last_mut(), part) {
            (Some(Literal::Text(text)), Literal::Text(more)) => text.push_str(&more),
            (Some(Literal::Bytes(bytes)), Literal::Bytes(more)) => bytes.extend(more),
            (_, part) => parts.push(part),
        }
    }
    let value = if parts.len() == 1 { parts.remove(0) } else { Literal::Concatenation(parts) };
    let repeats = all && (node.has(Rule::string) || node.has(Rule::undigits));
    Expr { kind: ExprKind::Literal(if repeats { Literal::All(Box::new(value)) } else { value }), span: node.span() }
}

/// `"A" / "B"`, as the literal `"A/B"`.
pub(super) fn title(node: &Node) -> Expr {
    let parts: Vec<_> = node.children.iter().map(Node::text).collect();
    Expr { kind: ExprKind::Literal(Literal::Text(parts.join("/"))), span: node.span() }
}

fn figurative(node: &Node) -> Figurative {
    node.one_of(&[
        (Rule::ZERO, Figurative::Zero),
        (Rule::SPACE, Figurative::Space),
        (Rule::HIGH_VALUE, Figurative::HighValue),
        (Rule::LOW_VALUE, Figurative::LowValue),
        (Rule::QUOTE, Figurative::Quote),
        (Rule::UPPER_BOUND, Figurative::UpperBound),
        (Rule::LOWER_BOUND, Figurative::LowerBound),
    ])
}
