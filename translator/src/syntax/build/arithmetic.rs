//! ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE.

use super::Builder;
use super::expression::binary;
use crate::diagnostics::Code;
use crate::syntax::ast::*;
use crate::syntax::tree::{Node, Rule};

impl Builder<'_> {
    pub(super) fn arithmetic(&mut self, node: &Node, verb: ArithmeticVerb) -> StatementKind {
        let operation = match verb {
            ArithmeticVerb::Add => self.operation(node, verb, Operator::Add),
            ArithmeticVerb::Subtract => self.operation(node, verb, Operator::Subtract),
            ArithmeticVerb::Multiply => self.operation(node, verb, Operator::Multiply),
            ArithmeticVerb::Divide => self.operation(node, verb, Operator::Divide),
            ArithmeticVerb::Compute => {
                Arithmetic::Giving { verb, value: self.expr(node.get(Rule::expression)), targets: self.targets(node) }
            }
        };
        StatementKind::Arithmetic { operation, size_error: self.handlers(node, Rule::size_error_phrase) }
    }

    fn operation(&mut self, node: &Node, verb: ArithmeticVerb, operator: Operator) -> Arithmetic {
        let mut operands = self.exprs(node, Rule::operand);
        if node.has(Rule::CORRESPONDING) {
            let target = self.target(node.get(Rule::target));
            return Arithmetic::Corresponding { operator, source: operands.remove(0), target };
        }
        let Some(giving) = node.find(Rule::giving_phrase) else {
            return Arithmetic::Update { operator, operands, targets: self.targets(node) };
        };
        let mut targets = self.targets(giving);
        let last = operands.remove(operands.len() - 1);
        let Some(others) = operands.into_iter().reduce(|sum, next| binary(Operator::Add, sum, next)) else {
            return Arithmetic::Giving { verb, value: last, targets };
        };
        let (left, right) = if node.has(Rule::FROM) || node.has(Rule::INTO) { (last, others) } else { (others, last) };
        let Some(remainder) = self.expr_in(node, Rule::identifier) else {
            return Arithmetic::Giving { verb, value: binary(operator, left, right), targets };
        };
        if let Some(second) = targets.get(1) {
            self.error(Code::Syntax, second.item.span, "DIVIDE with REMAINDER has only one quotient");
        }
        Arithmetic::Remainder { dividend: left, divisor: right, quotient: targets.remove(0), remainder }
    }

    fn targets(&mut self, node: &Node) -> Vec<Target> {
        node.all(Rule::target).map(|target| self.target(target)).collect()
    }

    fn target(&mut self, node: &Node) -> Target {
        let mode = node.find(Rule::rounding_mode).map_or(Rounding::NearestAwayFromZero, rounding_mode);
        Target { item: self.expr(node.first()), rounding: node.has(Rule::ROUNDED).then_some(mode) }
    }
}

fn rounding_mode(node: &Node) -> Rounding {
    node.one_of(&[
        (Rule::AWAY_FROM_ZERO, Rounding::AwayFromZero),
        (Rule::NEAREST_AWAY_FROM_ZERO, Rounding::NearestAwayFromZero),
        (Rule::NEAREST_EVEN, Rounding::NearestEven),
        (Rule::NEAREST_TOWARD_ZERO, Rounding::NearestTowardZero),
        (Rule::PROHIBITED, Rounding::Prohibited),
        (Rule::TOWARD_GREATER, Rounding::TowardGreater),
        (Rule::TOWARD_LESSER, Rounding::TowardLesser),
        (Rule::TRUNCATION, Rounding::Truncation),
    ])
}
