//! Level 78 and CONSTANT.

use crate::diagnostics::Code;
use crate::ir::{Num, Operator, Text};
use crate::semantics::{Checked, Checker, error, unsupported};
use crate::source::Span;
use crate::syntax::ast::{self, DataEntry, ExprKind};

/// Constants that are joined from constants multiply.
const LONGEST_CONSTANT: usize = 8192;

impl Checker<'_> {
    pub(super) fn constant(&mut self, entry: &DataEntry) -> Checked<()> {
        let (Some(name), Some(value)) = (&entry.name, &entry.clauses.value) else {
            return error(Code::InvalidClause, entry.span, "a constant needs a name and a VALUE");
        };
        let value = &value.ranges[0].first;
        let mut literal = match &value.kind {
            ExprKind::Literal(literal) => literal.clone(),
            ExprKind::Reference(other) if let Some(literal) = self.scope().constants.get(&other.name.name.text) => {
                literal.clone()
            }
            _ => {
                let Some(number) = whole_value(&self.number(value)?) else {
                    return Err(unsupported(
                        value.span,
                        "a constant that is neither a literal nor arithmetic on integers",
                    ));
                };
                let sign = (number < 0).then_some(ast::Sign::Minus);
                ast::Literal::Number(ast::Number { sign, digits: number.unsigned_abs().to_string(), scale: 0 })
            }
        };
        if matches!(literal, ast::Literal::Concatenation(_) | ast::Literal::AllSymbolic(_))
            || matches!(&literal, ast::Literal::All(inner) if matches!(**inner, ast::Literal::Concatenation(_)))
        {
            literal = self.settled(&literal, value.span)?;
        }
        self.scope_mut().constants.insert(name.text.clone(), literal);
        Ok(())
    }

    /// `literal` without the names of other constants, so that none can lead back to itself.
    fn settled(&self, literal: &ast::Literal, span: Span) -> Checked<ast::Literal> {
        let text = self.text_literal(literal, span)?;
        let bytes = self.constant_bytes(&text).unwrap_or_default();
        if bytes.len() > LONGEST_CONSTANT {
            return error(Code::Limit, span, format!("a constant has at most {LONGEST_CONSTANT} characters"));
        }
        let bytes = ast::Literal::Bytes(bytes);
        Ok(if matches!(text, Text::All(_)) { ast::Literal::All(Box::new(bytes)) } else { bytes })
    }
}

/// The value of arithmetic on integer literals, in which a quotient is cut to an integer.
fn whole_value(number: &Num) -> Option<i128> {
    let Num::Binary(operator, left, right) = number else { return number.as_int() };
    let (left, right) = (whole_value(left)?, whole_value(right)?);
    match operator {
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Divide => left.checked_div(right),
        Operator::Power => left.checked_pow(right.try_into().ok()?),
        Operator::Modulo | Operator::Remainder => None,
    }
}
