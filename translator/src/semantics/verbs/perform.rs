//! PERFORM and its loops.

use crate::ir::{self, Block, Cond, Label, Num, Stmt, Store, Update};
use crate::semantics::procedure::labelled;
use crate::semantics::{Checked, Checker};
use crate::syntax::ast::{Condition, Expr, ExprKind, PerformBody, Repeat, Varying};

/// One VARYING or AFTER phrase.
#[derive(Clone)]
struct Counter {
    start: Block,
    step: Block,
    /// The functions and the debugging that go with each test.
    watch: Block,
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
            Repeat::Until { test_after, condition } => {
                let (done, watch) = self.loop_test(condition);
                vec![if *test_after {
                    until(label, [body, watch].concat(), done, Vec::new())
                } else {
                    until(label, watch, done, body)
                }]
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

    /// The condition that ends a loop, and what goes before each test of it.
    fn loop_test(&mut self, condition: &Condition) -> (Cond, Block) {
        let (calls, done) = self.with_calls(|this| this.condition(condition));
        (done, [calls, self.debug_references(true)].concat())
    }

    fn counter(&mut self, varying: &Varying) -> Checked<Counter> {
        let (until, watch) = self.loop_test(&varying.until);
        let mut store = |update, value: Option<&Expr>| {
            let (calls, value) = self.with_calls(|this| value.map_or(Ok(Num::int(1)), |value| this.number(value)));
            let value = value?;
            let to = self.numeric_receiver(&varying.counter, false)?;
            Ok([calls, vec![Stmt::Store(Store { to, update, value, rounded: false })], self.debug_references(true)]
                .concat())
        };
        Ok(Counter {
            start: store(Update::Set, Some(&varying.from))?,
            step: store(Update::Add, varying.by.as_ref())?,
            watch,
            until,
        })
    }

    fn varying(&mut self, outermost: Label, counters: &[Counter], test_after: bool, mut body: Block) -> Block {
        for (depth, counter) in counters.iter().enumerate().rev() {
            let label = if depth == 0 { outermost } else { self.procedures.label("after") };
            let Counter { start, step, watch, until: done } = counter.clone();
            body = if test_after {
                [start, vec![until(label, [body, watch].concat(), done, step)]].concat()
            } else {
                let restart = counters.get(depth + 1).map_or(Vec::new(), |inner| inner.start.clone());
                let [first, second] =
                    if self.rules.language.resets_inner_counter_first { [restart, step] } else { [step, restart] };
                vec![until(label, watch, done, [body, first, second].concat())]
            };
        }
        counters.iter().filter(|_| !test_after).flat_map(|counter| counter.start.clone()).chain(body).collect()
    }
}

/// A loop that is left when `done` holds between `before` and `after`.
pub(in crate::semantics) fn until(label: Label, mut before: Block, done: Cond, after: Block) -> Stmt {
    before.push(Stmt::when(done, vec![Stmt::Break(label)]));
    before.extend(after);
    Stmt::Loop { label, repeat: ir::Repeat::Forever, body: before }
}
