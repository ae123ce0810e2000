//! PERFORM and its loops.

use crate::ir::{self, Block, Cond, Label, Num, Stmt};
use crate::semantics::procedure::labelled;
use crate::semantics::{Checked, Checker};
use crate::syntax::ast::{ExprKind, PerformBody, Repeat, Varying};

/// One VARYING or AFTER phrase.
struct Counter {
    start: Stmt,
    step: Stmt,
    until: Cond,
}

impl Checker<'_> {
    pub(super) fn perform(&mut self, body: &PerformBody, repeat: &Repeat) -> Checked<Block> {
        let label = self.procedures.label("perform");
        let body = match body {
            PerformBody::Procedures(range) => vec![Stmt::Perform(self.range(range)?)],
            PerformBody::Inline(statements) => {
                let cycle = self.procedures.label("cycle");
                self.procedures.performs.push((label, cycle));
                let body = self.block(statements);
                self.procedures.performs.pop();
                labelled(cycle, body)
            }
        };
        Ok(match repeat {
            Repeat::Once => labelled(label, body),
            Repeat::Forever => vec![Stmt::Loop { label, repeat: ir::Repeat::Forever, body }],
            Repeat::Times(count) => vec![Stmt::Loop { label, repeat: ir::Repeat::Times(self.number(count)?), body }],
            Repeat::Until { test_after: false, condition } => {
                vec![until(label, Vec::new(), self.condition(condition), body)]
            }
            Repeat::Until { test_after: true, condition } => {
                vec![until(label, body, self.condition(condition), Vec::new())]
            }
            Repeat::Varying { test_after, loops } => {
                let from_item = loops.iter().skip(1).find(|inner| !matches!(inner.from.kind, ExprKind::Literal(_)));
                if let Some(inner) = from_item.filter(|_| self.rules.language.is_reconstructed) {
                    self.assume(inner.from.span, "an inner counter is reset before the outer one is stepped");
                }
                let counters = loops.iter().map(|varying| self.counter(varying)).collect::<Checked<Vec<_>>>()?;
                self.varying(label, &counters, *test_after, body)
            }
        })
    }

    fn counter(&mut self, varying: &Varying) -> Checked<Counter> {
        let until = self.condition(&varying.until);
        let place = self.numeric_receiver(&varying.counter, false)?;
        let by = varying.by.as_ref().map_or(Ok(Num::int(1)), |by| self.number(by))?;
        Ok(Counter { start: Stmt::set(place.clone(), self.number(&varying.from)?), step: Stmt::add(place, by), until })
    }

    fn varying(&mut self, outermost: Label, counters: &[Counter], test_after: bool, mut body: Block) -> Block {
        for (depth, counter) in counters.iter().enumerate().rev() {
            let label = if depth == 0 { outermost } else { self.procedures.label("after") };
            let step = counter.step.clone();
            body = if test_after {
                vec![counter.start.clone(), until(label, body, counter.until.clone(), vec![step])]
            } else {
                let reset = counters.get(depth + 1).map(|inner| inner.start.clone());
                let resets_first = self.rules.language.resets_inner_counter_first;
                body.extend(if resets_first { [reset, Some(step)] } else { [Some(step), reset] }.into_iter().flatten());
                vec![until(label, Vec::new(), counter.until.clone(), body)]
            };
        }
        counters.iter().filter(|_| !test_after).map(|counter| counter.start.clone()).chain(body).collect()
    }
}

/// A loop that is left when `done` holds between `before` and `after`.
pub(super) fn until(label: Label, mut before: Block, done: Cond, after: Block) -> Stmt {
    before.push(Stmt::when(done, vec![Stmt::Break(label)]));
    before.extend(after);
    Stmt::Loop { label, repeat: ir::Repeat::Forever, body: before }
}
