//! PERFORM as IBM's compilers run it, for the ranges where that differs from a call.
//!
//! Each paragraph that ends a range has an *exit cell*. A PERFORM saves the cell, points it at the statement after
//! itself, and puts the saved value back when it is returned to. Whoever reaches the end of the paragraph goes where
//! the cell points, even from inside a deeper PERFORM or after a GO TO has left the range.
//!
//! A call does the same unless some routine can fall through an exit while it is armed. Such exits, and those of all
//! the routines that lead to them, are made *explicit*: their cells become switches and their PERFORMs become jumps.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use super::routines::{Routine, Routines};
use crate::ir::{
    Arena, Block, Cond, Item, Kind, Label, Num, Paragraph, ParagraphId, Pattern, PerformReturn, Place, Program,
    ProgramId, Range, Relation, Repeat, Stmt, Subject, Switch, SwitchId, completes, count_in, rewrite,
};

/// Returns whether anything changed.
pub fn make_explicit(program: &mut Program, id: ProgramId, items: &mut Arena<Item>, routines: &Routines) -> bool {
    let exits = explicit_exits(program, routines);
    let cell = |&last: &ParagraphId| {
        let named = program.paragraphs.values().take(last.index() + 1).rfind(|it| it.origin.is_some());
        let name = named.map_or("MAIN", |paragraph| &paragraph.name);
        let reason =
            format!("Where control goes at the end of `{name}`. A PERFORM sets it, and it holds until it is used.");
        (last, program.switches.add(Switch::new(format!("{name}-RETURN"), reason, vec![None])))
    };
    let cells: BTreeMap<_, _> = exits.iter().map(cell).collect();
    let mut splitter = Splitter { program, id, items, cells, breaks: HashMap::default(), name: String::new() };
    let original = splitter.program.paragraphs.ids();
    let mut ends = Vec::new();
    for paragraph in original.filter(|&paragraph| routines.reaches(paragraph)) {
        let mut body = std::mem::take(&mut splitter.program.paragraphs[paragraph].body);
        splitter.name = splitter.program.paragraphs[paragraph].name.clone();
        if splitter.has_site(&body) || exits.contains(&paragraph) {
            let end = if exits.contains(&paragraph) { splitter.paragraph("END", Vec::new()) } else { paragraph.next() };
            ends.extend(splitter.cells.get(&paragraph).map(|&cell| (end, cell, paragraph.next())));
            rewrite(&mut body, &mut |stmt, out| {
                out.push(if stmt == Stmt::FallThrough { Stmt::GoTo(end) } else { stmt })
            });
            body = splitter.split(body);
        }
        splitter.program.paragraphs[paragraph].body = body;
    }
    for (end, cell, next) in ends {
        let arm =
            |&target: &Option<ParagraphId>| (vec![Pattern::Target(target)], vec![Stmt::GoTo(target.unwrap_or(next))]);
        let arms = program.switches[cell].targets.iter().map(arm).collect();
        program.paragraphs[end].body = vec![Stmt::Match { subject: Subject::Switch(cell), arms, otherwise: None }];
    }
    !exits.is_empty()
}

fn explicit_exits(program: &Program, routines: &Routines) -> BTreeSet<ParagraphId> {
    let performed: Vec<_> = routines.all().filter_map(|routine| Some((routine, routine.last?))).collect();
    let ends: BTreeSet<_> = performed.iter().map(|(_, last)| *last).collect();
    let passed = |routine: Routine| routines.passed(routine).iter().filter(|id| ends.contains(id));
    if routines.all().all(|routine| passed(routine).next().is_none() && !routines.is_recursive(routine)) {
        return BTreeSet::new();
    }
    // All that can run while each routine's exit is armed. Where cells outlast a call, GOBACK leaves them armed.
    let during = |routine: Routine| {
        let mut reached = routines.reachable([routine]);
        if program.perform_return == PerformReturn::LastingCells && reached.iter().any(|&it| routines.goes_back(it)) {
            reached.extend(routines.all());
        }
        let passes: BTreeSet<_> = reached.iter().flat_map(|&it| passed(it)).copied().collect();
        (passes, reached.into_iter().filter_map(|it| it.last).collect::<BTreeSet<_>>())
    };
    let extents: Vec<_> = performed.iter().map(|&(routine, last)| (routine, last, during(routine))).collect();
    let is_hazard = |(routine, last, (passes, _)): &&(Routine, _, (BTreeSet<_>, _))| {
        passes.contains(last) || routines.is_recursive(*routine)
    };
    let mut exits: BTreeSet<_> = extents.iter().filter(is_hazard).map(|(_, last, _)| *last).collect();
    loop {
        let touching =
            extents.iter().filter(|(_, _, (passes, arms))| !passes.is_disjoint(&exits) || !arms.is_disjoint(&exits));
        let more: Vec<_> = touching.map(|(_, last, _)| *last).filter(|last| !exits.contains(last)).collect();
        if more.is_empty() {
            return exits;
        }
        exits.extend(more);
    }
}

/// Cuts paragraphs at each *site*, a PERFORM with an explicit exit, so that a jump can return there.
struct Splitter<'a> {
    program: &'a mut Program,
    id: ProgramId,
    items: &'a mut Arena<Item>,
    cells: BTreeMap<ParagraphId, SwitchId>,
    /// Where a `Break` goes once its statement is cut up.
    breaks: HashMap<Label, ParagraphId>,
    /// Of the paragraph being cut.
    name: String,
}

impl Splitter<'_> {
    fn has_site(&self, block: &[Stmt]) -> bool {
        count_in(block, &|stmt| matches!(stmt, Stmt::Perform(range) if self.cells.contains_key(&range.last))) > 0
    }

    /// Whether control can come back from a site inside `stmt` and carry on after it.
    fn is_resumed(&self, stmt: &Stmt) -> bool {
        let is_guard = matches!(stmt, Stmt::If { then, otherwise, .. } if otherwise.is_empty() && !completes(then));
        !is_guard && self.has_site(std::slice::from_ref(stmt))
    }

    fn paragraph(&mut self, role: &str, body: Block) -> ParagraphId {
        self.program.paragraphs.add(Paragraph { name: format!("{}-{role}", self.name), body, ..Paragraph::default() })
    }

    fn split(&mut self, mut block: Block) -> Block {
        let rest = block
            .iter()
            .position(|stmt| self.is_resumed(stmt))
            .map_or(Vec::new(), |position| block.split_off(position));
        for stmt in &mut block {
            stmt.blocks_mut().into_iter().for_each(|inner| *inner = self.split(std::mem::take(inner)));
            if let Stmt::Break(label) = stmt
                && let Some(&target) = self.breaks.get(label)
            {
                *stmt = Stmt::GoTo(target);
            }
        }
        let mut rest = rest.into_iter();
        if let Some(stmt) = rest.next() {
            let after = self.split(rest.collect());
            // What follows a statement that cannot complete is never reached, but every paragraph must end in a jump.
            let after = if after.is_empty() { vec![Stmt::Goback] } else { after };
            block.extend(self.resumable(stmt, after));
        }
        block
    }

    fn resumable(&mut self, mut stmt: Stmt, after: Block) -> Block {
        if let Stmt::Perform(range) = stmt {
            return self.site(range, after);
        }
        let after = self.paragraph("REST", after);
        let then_go = |mut body: Block, target| {
            body.extend(completes(&body).then_some(Stmt::GoTo(target)));
            body
        };
        let (label, block) = match stmt {
            Stmt::Block { label, body } => (label, then_go(body, after)),
            Stmt::Loop { label, repeat, body } if body.iter().any(|stmt| self.is_resumed(stmt)) => {
                let (start, test) = self.countdown(repeat, after);
                let again = self.paragraph("LOOP", Vec::new());
                self.breaks.insert(label, after);
                self.program.paragraphs[again].body = self.split(then_go([test, body].concat(), again));
                (label, then_go(start, again))
            }
            Stmt::Loop { label, repeat, body } => {
                self.breaks.insert(label, after);
                let kept = Stmt::Loop { label, repeat, body: self.split(body) };
                self.breaks.remove(&label);
                return then_go(vec![kept], after);
            }
            _ => {
                stmt.blocks_mut()
                    .into_iter()
                    .for_each(|branch| *branch = self.split(then_go(std::mem::take(branch), after)));
                return vec![stmt];
            }
        };
        self.breaks.insert(label, after);
        let block = self.split(block);
        self.breaks.remove(&label);
        block
    }

    /// For a loop with a count: what starts a counter that outlives a jump, and what tests it each time round.
    fn countdown(&mut self, repeat: Repeat, done: ParagraphId) -> (Block, Block) {
        let Repeat::Times(count) = repeat else { return (Vec::new(), Vec::new()) };
        let counter =
            Item::new(Some(format!("{}-TIMES-LEFT", self.name)), Kind::Counter, self.id, self.program.origin.clone());
        let counter = self.items.add(counter);
        let is_done = Cond::Numbers(Num::of(counter), Relation::Less, Num::int(1));
        (
            vec![Stmt::set(Place::of(counter), count)],
            vec![Stmt::when(is_done, vec![Stmt::GoTo(done)]), Stmt::add(Place::of(counter), Num::int(-1))],
        )
    }

    fn site(&mut self, range: Range, after: Block) -> Block {
        let cell = self.cells[&range.last];
        let saved = Switch {
            copies: Some(cell),
            ..Switch::new(format!("{}-SAVED-RETURN", self.name), String::new(), vec![None])
        };
        let saved = self.program.switches.add(saved);
        let back = self.paragraph("RESUMED", [vec![Stmt::CopySwitch { from: saved, to: cell }], after].concat());
        self.program.switches[cell].targets.push(Some(back));
        vec![Stmt::CopySwitch { from: cell, to: saved }, Stmt::SetSwitch(cell, Some(back)), Stmt::GoTo(range.first)]
    }
}
