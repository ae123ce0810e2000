//! The vendors' debugging statements: ON and EXHIBIT.

use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{Argument, Block, Cond, Item, Kind, Num, Operand, Operator, Place, Relation, Stmt, Text};
use crate::semantics::registers::of_run;
use crate::semantics::{Checked, Checker, error};
use crate::source::Span;
use crate::syntax::ast::{Exhibit, Expr, ExprKind, On};

impl Checker<'_> {
    pub(super) fn on(&mut self, on: &On, span: Span) -> Checked<Block> {
        if !self.rules.language.has_on {
            return Err(Diagnostic::error(Code::VendorFeature, span, "the ON statement is not part of this dialect")
                .with_hint("count in an item of your own, and test it with IF"));
        }
        let counter =
            Item { clauses: "arrivals at an ON statement".into(), ..self.hidden("ON-COUNT", Kind::Counter, span) };
        let counter = self.unit.items.add(counter);
        let test = |relation, bound| Cond::Numbers(Num::of(counter), relation, bound);
        let first = self.arrivals(&on.first)?;
        let mut cond = match (&on.every, &on.until) {
            (None, None) => test(Relation::Equal, first.clone()),
            _ => test(Relation::GreaterOrEqual, first.clone()),
        };
        if let Some(until) = &on.until {
            cond = cond.and(test(Relation::Less, self.arrivals(until)?));
        }
        if let Some(every) = &on.every {
            let beyond =
                Num::of(counter).apply(Operator::Subtract, first).apply(Operator::Modulo, self.arrivals(every)?);
            cond = cond.and(Cond::Numbers(beyond, Relation::Equal, Num::int(0)));
        }
        let choice = Stmt::If { cond, then: self.block(&on.then), otherwise: self.block(&on.otherwise) };
        Ok(vec![Stmt::add(Place::of(counter), Num::int(1)), choice])
    }

    fn arrivals(&mut self, operand: &Expr) -> Checked<Num> {
        match self.number(operand)? {
            Num::Literal { units: ..=0, .. } | Num::Literal { scale: 1.., .. } => {
                error(Code::InvalidOperand, operand.span, "ON counts in integers from 1")
            }
            number => Ok(number),
        }
    }

    pub(super) fn exhibit(&mut self, exhibit: &Exhibit) -> Checked<Block> {
        let mut operands = Vec::new();
        for (spelling, operand) in &exhibit.operands {
            let name = (!matches!(operand.kind, ExprKind::Literal(_))).then_some(spelling);
            operands.push((name, self.displayed(operand)?));
        }
        let width = self.rules.language.exhibit_width;
        if !exhibit.changed && width.is_none() {
            return Ok(vec![named_line(operands)]);
        }
        let text = |text: &str| Argument::Str(Text::Literal(text.into()));
        let statement = format!("{} {}", self.unit.programs[self.current].name, self.procedures.serial_number());
        let form = match (exhibit.changed, exhibit.named) {
            (false, _) => Argument::Constant("Exhibit::Named"),
            (true, true) => Argument::Variant("Exhibit::ChangedNamed", vec![text(&statement)]),
            (true, false) => Argument::Variant("Exhibit::Changed", vec![text(&statement)]),
        };
        let width = width
            .map_or(Argument::Constant("None"), |it| Argument::Variant("Some", vec![Argument::Integer(Num::int(it))]));
        let operands = operands.into_iter().map(|(name, value)| match name {
            Some(name) => Argument::Variant("Shown::Item", vec![text(name), Argument::Shown(value)]),
            None => Argument::Variant("Shown::Literal", vec![Argument::Shown(value)]),
        });
        Ok(vec![Stmt::Runtime(of_run("exhibit", [form, width, Argument::Slice(operands.collect())]))])
    }
}

/// EXHIBIT NAMED, as a DISPLAY.
fn named_line(named: Vec<(Option<&String>, Operand)>) -> Stmt {
    let mut operands = Vec::new();
    for (name, value) in named {
        let gap = if operands.is_empty() { "" } else { " " };
        let label = name.map_or(gap.into(), |name| format!("{gap}{name} = "));
        operands.extend((!label.is_empty()).then_some(Operand::Text(Text::Literal(label))));
        operands.push(value);
    }
    Stmt::Display { operands, to_error: false, newline: true }
}
