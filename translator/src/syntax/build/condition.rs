//! Conditions.

use super::Builder;
use crate::diagnostics::Code;
use crate::source::Span;
use crate::syntax::ast::*;
use crate::syntax::tree::{Node, Rule};

type Connective = fn(Box<Condition>, Box<Condition>) -> ConditionKind;

impl Builder<'_> {
    pub(super) fn condition(&mut self, node: &Node) -> Condition {
        // In `A = 1, 3 OR 5`, a connective that is left out is the next one written.
        let mut alternatives = vec![Vec::new()];
        for (index, test) in node.children.iter().enumerate().filter(|(_, child)| child.rule == Rule::test) {
            let last = alternatives.len() - 1;
            alternatives[last].push(self.test(test));
            let connective = node.children[index..].iter().find(|child| child.rule != Rule::test);
            alternatives.extend(connective.filter(|it| it.rule == Rule::OR).map(|_| Vec::new()));
        }
        join(ConditionKind::Or, alternatives.into_iter().map(|tests| join(ConditionKind::And, tests.into_iter())))
    }

    fn test(&mut self, node: &Node) -> Condition {
        let span = node.span();
        let subject = node.find(Rule::expression);
        let test = match (node.find(Rule::predicate).or(node.find(Rule::class_name)), subject) {
            (Some(predicate), _) => {
                let subject = subject.map(|subject| self.expr(subject));
                self.predicate(subject, predicate, span)
            }
            (None, _) => self.condition_or_value(node.get(Rule::expression)),
        };
        node.all(Rule::NOT).fold(test, |test, _| Condition { kind: ConditionKind::Not(Box::new(test)), span })
    }

    /// An expression that is one parenthesis may hold either.
    fn condition_or_value(&mut self, expression: &Node) -> Condition {
        match &expression.children[..] {
            [group] if group.rule == Rule::group => self.condition(group.get(Rule::condition)),
            _ => Condition { kind: ConditionKind::Bare(self.expr(expression)), span: expression.span() },
        }
    }

    fn predicate(&mut self, subject: Option<Expr>, node: &Node, span: Span) -> Condition {
        let negated = node.has(Rule::NOT);
        let Some(operator) = node.find(Rule::relational_operator).map(relation) else {
            let class = node.find(Rule::class).map_or_else(|| Class::Named(node.get(Rule::name).name()), class);
            return Condition { kind: ConditionKind::Class { subject, negated, class }, span };
        };
        let mut objects = self.condition_or_value(node.get(Rule::expression));
        // The subject and operator go to the first object, and the others abbreviate that relation.
        let first = first_test(&mut objects);
        if let ConditionKind::Bare(object) = &mut first.kind {
            let object = std::mem::replace(object, Expr { kind: ExprKind::All, span });
            *first = Condition { kind: ConditionKind::Relation { subject, negated, operator, object }, span };
        } else {
            self.error(Code::Syntax, first.span, "expected a value to compare with, found a condition");
        }
        objects
    }
}

fn first_test(mut condition: &mut Condition) -> &mut Condition {
    while let ConditionKind::And(ref mut first, _)
    | ConditionKind::Or(ref mut first, _)
    | ConditionKind::Not(ref mut first) = condition.kind
    {
        condition = first;
    }
    condition
}

fn join(connective: Connective, conditions: impl Iterator<Item = Condition>) -> Condition {
    let joined = conditions.reduce(|left, right| Condition {
        span: left.span.to(right.span),
        kind: connective(Box::new(left), Box::new(right)),
    });
    joined.expect("the grammar puts a test on each side of AND and OR")
}

pub(super) fn relation(node: &Node) -> Relation {
    match (node.first().rule, node.has(Rule::OR)) {
        (Rule::GREATER, false) => Relation::Greater,
        (Rule::LESS, false) => Relation::Less,
        (Rule::GREATER | Rule::at_least, _) => Relation::GreaterOrEqual,
        (Rule::LESS | Rule::at_most, _) => Relation::LessOrEqual,
        (Rule::unequal, _) => Relation::NotEqual,
        _ => Relation::Equal,
    }
}

fn class(node: &Node) -> Class {
    node.one_of(&[
        (Rule::NUMERIC, Class::Numeric),
        (Rule::ALPHABETIC, Class::Alphabetic),
        (Rule::ALPHABETIC_LOWER, Class::AlphabeticLower),
        (Rule::ALPHABETIC_UPPER, Class::AlphabeticUpper),
        (Rule::POSITIVE, Class::Positive),
        (Rule::NEGATIVE, Class::Negative),
        (Rule::OMITTED, Class::Omitted),
        (Rule::ZERO, Class::Zero),
    ])
}
