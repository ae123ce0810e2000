//! INITIATE, GENERATE and TERMINATE: control breaks and sums.

use super::page::advance_page;
use super::{Group, GroupKind, Report, ReportVerbs, State};
use crate::diagnostics::Code;
use crate::ir::Relation::{Equal, LessOrEqual, NotEqual};
use crate::ir::{Block, ItemId, Kind, Num, Place, Range, Stmt, Text};
use crate::semantics::operand::Sender;
use crate::semantics::synthetic::{set, test};
use crate::semantics::{Checked, Checker, error};
use crate::syntax::ast::{Expr, ExprKind};

const IDLE: u8 = 0;
const INITIATED: u8 = 1;
const STARTED: u8 = 2;

/// One operand of a SUM clause.
struct Addend<'a> {
    counter: ItemId,
    value: Num,
    /// The group of `value`, if that is itself a sum counter.
    rolled_from: Option<usize>,
    is_crossfoot: bool,
    upon: Vec<&'a str>,
}

/// The paragraph of each group.
struct Presented(Vec<(GroupKind, Range)>);

impl Presented {
    fn perform(&self, kind: GroupKind) -> Block {
        self.0.iter().filter(|(it, _)| *it == kind).map(|(_, range)| Stmt::Perform(*range)).collect()
    }
}

impl Checker<'_> {
    pub(super) fn report_verbs(&mut self, report: &Report) -> Checked<ReportVerbs> {
        let (name, span, state) = (&report.source.name.text, report.source.name.span, report.state);
        let (addends, mut paper, mut presented) = (self.addends(report)?, self.paper(report)?, Presented(Vec::new()));
        for group in report.groups.iter().filter(|group| !group.kind.is_body()) {
            let body = self.present(report, group, paper)?;
            presented.0.push((group.kind, self.routine(&group.name, group.head.span, body)));
        }
        let advance = advance_page(
            state,
            paper,
            presented.perform(GroupKind::PageFooting),
            presented.perform(GroupKind::PageHeading),
        );
        paper.advance = Some(self.routine(&format!("{name}-NEW-PAGE"), span, advance));
        for (index, group) in
            report.groups.iter().enumerate().filter(|(_, it)| it.kind.is_body() && it.kind != GroupKind::Detail)
        {
            let rolled = |is_crossfoot| {
                addends.iter().filter(move |it| it.rolled_from == Some(index) && it.is_crossfoot == is_crossfoot)
            };
            let mut body: Block = rolled(true).chain(rolled(false)).map(Addend::add).collect();
            body.extend(self.present(report, group, paper)?);
            presented.0.push((group.kind, self.routine(&group.name, group.head.span, body)));
        }

        let (check_break, footings) = self.control_breaks(report, &presented)?;
        let details: Vec<_> = report.groups.iter().filter(|group| group.kind == GroupKind::Detail).collect();
        let mut summary = vec![Stmt::Perform(check_break)];
        match self.rules.report.correlates_sums {
            true => summary.extend(details.iter().flat_map(|detail| self.subtotals(report, &addends, Some(detail)))),
            false => summary.extend(self.subtotals(
                report,
                &addends,
                details.first().copied().filter(|_| details.len() == 1),
            )),
        }
        let mut generate = vec![(name.clone(), self.routine(&format!("GENERATE-{name}"), span, summary))];
        for detail in details {
            let mut body = vec![Stmt::Perform(check_break)];
            body.extend(self.subtotals(report, &addends, Some(detail)));
            body.extend(self.present(report, detail, paper)?);
            generate.push((
                detail.name.clone(),
                self.routine(&format!("GENERATE-{}", detail.name), detail.head.span, body),
            ));
        }

        let mut ending = vec![set(state.break_level, 0), Stmt::Perform(footings)];
        ending.extend(
            [GroupKind::PageFooting, GroupKind::ReportFooting].into_iter().flat_map(|kind| presented.perform(kind)),
        );
        ending.extend(report.page.map(|_| Stmt::Perform(paper.eject)));
        let terminate = vec![
            require_initiated(report, "TERMINATE"),
            Stmt::when(test(state.stage, Equal, STARTED), ending),
            set(state.stage, IDLE),
        ];
        Ok(ReportVerbs {
            name: name.clone(),
            is_global: report.source.is_global,
            initiate: self.routine(&format!("INITIATE-{name}"), span, initiate(report)),
            terminate: self.routine(&format!("TERMINATE-{name}"), span, terminate),
            generate,
        })
    }

    fn addends<'a>(&mut self, report: &Report<'a>) -> Checked<Vec<Addend<'a>>> {
        let mut addends = Vec::new();
        for (index, group) in report.groups.iter().enumerate() {
            for (sum, counter) in
                group.sums.iter().flat_map(|(entry, counter)| entry.sums.iter().map(move |sum| (sum, *counter)))
            {
                let is_detail =
                    |name: &str| report.groups.iter().any(|it| it.kind == GroupKind::Detail && it.name == name);
                if let Some(other) = sum.upon.iter().find(|name| !is_detail(&name.name.text)) {
                    return error(
                        Code::WrongKind,
                        other.name.span,
                        format!("{} is not a DETAIL group of this report", other.name.text),
                    );
                }
                for operand in &sum.operands {
                    let value = self.summed(report, operand)?;
                    let rolled_from = report
                        .groups
                        .iter()
                        .position(|it| it.sums.iter().any(|(_, counter)| Num::of(*counter) == value));
                    let upon = sum.upon.iter().map(|name| name.name.text.as_str()).collect();
                    addends.push(Addend {
                        counter,
                        value,
                        rolled_from,
                        is_crossfoot: rolled_from == Some(index),
                        upon,
                    });
                }
            }
        }
        Ok(addends)
    }

    /// An operand of SUM. One that names a report field with a SOURCE stands for that source.
    fn summed(&mut self, report: &Report, operand: &Expr) -> Checked<Num> {
        let named = match &operand.kind {
            ExprKind::Reference(it) if self.candidates(&it.name).is_empty() => Some(&it.name.name.text),
            _ => None,
        };
        let field =
            report.source.entries.iter().find(|it| it.name.as_ref().is_some_and(|name| Some(&name.text) == named));
        let sender = self.report_operand(report, field.and_then(|it| it.source.as_ref()).unwrap_or(operand))?;
        self.as_number(sender, operand.span)
    }

    /// What one GENERATE adds to the counters.
    fn subtotals(&mut self, report: &Report, addends: &[Addend], detail: Option<&Group>) -> Block {
        let sources = detail.iter().flat_map(|detail| &detail.sources);
        let sources: Vec<_> = sources.filter_map(|source| self.summed(report, source).ok()).collect();
        let is_due = |addend: &&Addend| match addend.upon[..] {
            _ if addend.rolled_from.is_some() => false,
            [] => !self.rules.report.correlates_sums || sources.contains(&addend.value),
            _ => detail.is_some_and(|detail| addend.upon.contains(&detail.name.as_str())),
        };
        addends.iter().filter(is_due).map(Addend::add).collect()
    }

    /// The paragraph that begins every GENERATE, and the one that presents the footings up to the level that broke.
    fn control_breaks(&mut self, report: &Report, presented: &Presented) -> Checked<(Range, Range)> {
        let (name, span) = (&report.source.name.text, report.source.name.span);
        let State { stage, break_level, .. } = report.state;
        let levels = 0..=report.controls.len();
        let (mut detect, mut remember, mut swap, mut restore) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (index, &control) in report.controls.iter().enumerate().rev() {
            let item = self.unit.items[control].clone();
            let kind = if item.is_numeric() { item.kind.clone() } else { Kind::TEXT };
            let [prior, current] = ["PRIOR", "CURRENT"]
                .map(|role| self.private(&format!("{role}-{}", item.label()), kind.clone(), item.size, span));
            let changed =
                self.compare(Sender::Item(Place::of(control)), NotEqual, Sender::Item(Place::of(prior)), span)?;
            detect = vec![Stmt::If {
                cond: changed,
                then: vec![set(break_level, index + 1)],
                otherwise: or_else(detect, set(break_level, levels.end() + 1)),
            }];
            remember.push(copy(control, prior));
            swap.insert(0, copy(control, current));
            swap.push(copy(prior, control));
            restore.push(copy(current, control));
        }
        let has_broken = |level: usize| test(break_level, LessOrEqual, level);

        // The footings see the values that the controls had before the break.
        let mut footings = swap;
        for level in levels.clone().rev() {
            let mut body = presented.perform(GroupKind::ControlFooting(level));
            for group in &report.groups {
                for &(entry, counter) in &group.sums {
                    let reset = entry
                        .reset_on
                        .as_ref()
                        .map(|control| self.level(Some(control), &report.controls))
                        .transpose()?;
                    body.extend(
                        (reset.map_or(group.kind, GroupKind::ControlFooting) == GroupKind::ControlFooting(level))
                            .then(|| set(counter, 0)),
                    );
                }
            }
            footings.extend((!body.is_empty()).then(|| Stmt::when(has_broken(level), body)));
        }
        footings.extend(restore);
        let footings = self.routine(&format!("{name}-FOOTINGS"), span, footings);

        let mut headings = remember;
        headings.extend(report.groups.iter().filter_map(|group| group.indicate).map(|indicate| set(indicate, 1)));
        let bodies = levels.clone().map(|level| (level, presented.perform(GroupKind::ControlHeading(level))));
        headings.extend(
            bodies.filter(|(_, body)| !body.is_empty()).map(|(level, body)| Stmt::when(has_broken(level), body)),
        );
        let mut first = vec![set(stage, STARTED), set(break_level, 0)];
        first.extend(
            [GroupKind::ReportHeading, GroupKind::PageHeading].into_iter().flat_map(|kind| presented.perform(kind)),
        );
        let any = has_broken(*levels.end());
        let mut later = or_else(detect, set(break_level, 1));
        later.push(Stmt::when(any.clone(), vec![Stmt::Perform(footings)]));
        let body = vec![
            require_initiated(report, "GENERATE"),
            Stmt::If { cond: test(stage, Equal, INITIATED), then: first, otherwise: later },
            Stmt::when(any, headings),
        ];
        Ok((self.routine(&format!("{name}-CONTROL-BREAK"), span, body), footings))
    }
}

impl Addend<'_> {
    fn add(&self) -> Stmt {
        Stmt::add(Place::of(self.counter), self.value.clone())
    }
}

fn initiate(report: &Report) -> Block {
    let State { line_counter, page_counter, printed, stage, page_has_body, saved_line, .. } = report.state;
    let twice = Stmt::abort(format!("{}: INITIATE of a report that is not terminated", report.source.name.text));
    let mut block =
        vec![Stmt::when(test(stage, NotEqual, IDLE), vec![twice]), set(stage, INITIATED), set(page_counter, 1)];
    let counters = report.groups.iter().flat_map(|group| &group.sums).map(|(_, counter)| *counter);
    block.extend(
        [line_counter, printed, page_has_body, saved_line].into_iter().chain(counters).map(|item| set(item, 0)),
    );
    block
}

fn require_initiated(report: &Report, verb: &str) -> Stmt {
    let message = format!("{}: {verb} of a report that is not initiated", report.source.name.text);
    Stmt::when(test(report.state.stage, Equal, IDLE), vec![Stmt::abort(message)])
}

fn or_else(block: Block, fallback: Stmt) -> Block {
    if block.is_empty() { vec![fallback] } else { block }
}

fn copy(from: ItemId, to: ItemId) -> Stmt {
    Stmt::Fill { from: Text::Item(Place::of(from)), to: Place::of(to) }
}
