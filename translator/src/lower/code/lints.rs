//! Notices where the COBOL itself says something that clippy takes for a slip, such as comparing an item with itself.
//! The Rust keeps it for a person to judge, and the method that holds it says so.

use super::Coder;
use crate::ir::{Cond, Num, Operator, Relation, Stmt, Text};

/// How far to look for a test that is repeated.
const MOST_TESTS: usize = 32;

impl Coder<'_, '_> {
    pub(super) fn lint_arithmetic(&mut self, left: &Num, operator: Operator, right: &Num, is_primitive: bool) {
        let lint = match (left.as_int(), operator, right.as_int()) {
            (_, Operator::Subtract | Operator::Divide, _) if left == right => "clippy::eq_op",
            (Some(0), Operator::Multiply | Operator::Divide, _) | (_, Operator::Multiply, Some(0)) => {
                "clippy::erasing_op"
            }
            _ if !is_primitive => return,
            (Some(0), Operator::Add, _) | (_, Operator::Add | Operator::Subtract, Some(0)) => "clippy::identity_op",
            (Some(1), Operator::Multiply, _) | (_, Operator::Multiply, Some(1)) => "clippy::identity_op",
            (Some(-1), Operator::Multiply, _) | (_, Operator::Multiply, Some(-1)) => "clippy::neg_multiply",
            _ => return,
        };
        self.frame.lints.insert(lint);
    }

    pub(super) fn lint_condition(&mut self, cond: &Cond) {
        let has_one = |number: &Num, wanted| matches!(number, Num::Binary(operator, a, b) if *operator == wanted && [a, b].iter().any(|it| it.as_int() == Some(1)));
        let lint = match cond {
            Cond::Numbers(left, _, right) if left == right => "clippy::eq_op",
            Cond::Texts(left, _, right, None) if left == right => "clippy::eq_op",
            Cond::And(left, right) | Cond::Or(left, right) if left == right => {
                self.frame.lints.insert("clippy::eq_op");
                "clippy::nonminimal_bool"
            }
            Cond::Numbers(low, Relation::LessOrEqual, high) | Cond::Numbers(high, Relation::GreaterOrEqual, low)
                if has_one(low, Operator::Add) || has_one(high, Operator::Subtract) =>
            {
                "clippy::int_plus_one"
            }
            Cond::And(left, right) => match bounds(left, right) {
                Some(lint) => lint,
                None if repeats_a_test(cond) => "clippy::nonminimal_bool",
                None => return,
            },
            Cond::Or(..) if repeats_a_test(cond) => "clippy::nonminimal_bool",
            _ => return,
        };
        self.frame.lints.insert(lint);
        self.frame.lints.extend((lint == "clippy::nonminimal_bool").then_some("clippy::overly_complex_bool_expr"));
    }

    /// Clippy would make a guard of an arm's only `if`, where failing it does the same as matching no arm.
    pub(super) fn lint_arm(&mut self, body: &[Stmt], last: &[Stmt]) {
        let code = |block: &[Stmt]| Vec::from_iter(block.iter().filter(|stmt| !stmt.is_remark()).cloned());
        let mut statements = body.iter().filter(|stmt| !stmt.is_remark());
        if let (Some(Stmt::If { otherwise, .. }), None) = (statements.next(), statements.next())
            && code(otherwise) == code(last)
        {
            self.frame.lints.insert("clippy::collapsible_match");
        }
    }

    pub(super) fn lint_chain(&mut self, cond: &Cond, mut otherwise: &[Stmt]) {
        for _ in 0..MOST_TESTS {
            let [Stmt::If { cond: later, otherwise: rest, .. }] = otherwise else { return };
            self.frame.lints.extend((later == cond).then_some("clippy::ifs_same_cond"));
            otherwise = rest;
        }
    }
}

/// The lint for two limits on one item, if one is of no use or no value is within both.
fn bounds(first: &Cond, second: &Cond) -> Option<&'static str> {
    let (one, other, order) = match (first, second) {
        (Cond::Numbers(a, one, x), Cond::Numbers(b, other, y)) if a == b => (one, other, x.as_int()?.cmp(&y.as_int()?)),
        (Cond::Texts(a, one, Text::Literal(x), None), Cond::Texts(b, other, Text::Literal(y), None)) if a == b => {
            (one, other, x.cmp(y))
        }
        _ => return None,
    };
    let is_lower = |relation: &Relation| match relation {
        Relation::Greater | Relation::GreaterOrEqual => Some(true),
        Relation::Less | Relation::LessOrEqual => Some(false),
        Relation::Equal | Relation::NotEqual => None,
    };
    match (is_lower(one)?, is_lower(other)?) {
        (true, true) | (false, false) => Some("clippy::redundant_comparisons"),
        (true, false) => order.is_ge().then_some("clippy::impossible_comparisons"),
        (false, true) => order.is_le().then_some("clippy::impossible_comparisons"),
    }
}

/// Whether one test, or its opposite, comes twice.
fn repeats_a_test(cond: &Cond) -> bool {
    let (mut tests, mut pending) = (Vec::new(), vec![cond]);
    while let Some(next) = pending.pop() {
        match next {
            Cond::And(left, right) | Cond::Or(left, right) => pending.extend([&**left, right]),
            Cond::Not(inner) => pending.push(inner),
            _ if tests.len() > MOST_TESTS => return false,
            test => tests.push(test),
        }
    }
    let are_alike = |a: &Cond, b: &Cond| a == b || *a == b.clone().negated();
    tests.iter().enumerate().any(|(position, test)| tests[..position].iter().any(|other| are_alike(test, other)))
}
