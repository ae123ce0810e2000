//! Finds every routine of a program, its escapes, and which of them can recur.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use crate::ir::{Arena, Paragraph, ParagraphId, Range, Stmt, walk};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Routine {
    pub first: ParagraphId,
    pub last: Option<ParagraphId>,
    /// With no PERFORM active, GOBACK is just the routine's end.
    pub is_entry: bool,
}

impl Routine {
    pub fn entry(first: ParagraphId) -> Self {
        Self { first, last: None, is_entry: true }
    }

    pub fn onward(first: ParagraphId) -> Self {
        Self { first, last: None, is_entry: false }
    }

    pub fn performed(range: Range) -> Self {
        Self { first: range.first, last: Some(range.last), is_entry: false }
    }
}

#[derive(Default)]
pub struct Routines {
    /// The targets of each routine's escapes, and whether each must unwind.
    escapes: BTreeMap<Routine, BTreeMap<ParagraphId, bool>>,
    recursive: HashSet<Routine>,
    reached: HashSet<ParagraphId>,
    /// What each routine performs or escapes to.
    callees: HashMap<Routine, Vec<Routine>>,
    /// The paragraphs whose end each routine can fall through.
    passed: HashMap<Routine, Vec<ParagraphId>>,
    /// The routines that hold a GOBACK.
    going_back: HashSet<Routine>,
}

/// What one paragraph leads to.
#[derive(Default)]
struct Links {
    jumps: Vec<ParagraphId>,
    performs: Vec<Range>,
    falls_through: bool,
    goes_back: bool,
}

impl Routines {
    pub fn find(paragraphs: &Arena<Paragraph>, starts: &[ParagraphId]) -> Self {
        let links: Vec<_> = paragraphs.values().map(Links::of).collect();
        let mut found = Self::default();
        let mut calls = DiGraphMap::<Routine, ()>::new();
        let mut pending: Vec<_> = starts.iter().copied().map(Routine::entry).collect();
        while let Some(routine) = pending.pop() {
            if found.escapes.contains_key(&routine) {
                continue;
            }
            let (region, escapes) = region(&links, routine);
            let performed = region.iter().flat_map(|id| &links[id.index()].performs).copied().map(Routine::performed);
            for callee in performed.chain(escapes.iter().copied().map(Routine::onward)) {
                calls.add_edge(routine, callee, ());
                pending.push(callee);
            }
            found.callees.insert(routine, calls.neighbors(routine).collect());
            let is_passed = |id: &ParagraphId| links[id.index()].falls_through && routine.last != Some(*id);
            found.passed.insert(routine, region.iter().copied().filter(is_passed).collect());
            found.going_back.extend(region.iter().any(|id| links[id.index()].goes_back).then_some(routine));
            found.reached.extend(region);
            found.escapes.insert(routine, escapes.into_iter().map(|target| (target, false)).collect());
        }

        let cycle_of = cycles(&calls);
        for (&routine, escapes) in &mut found.escapes {
            for (&target, unwinds) in escapes {
                let onward = Routine::onward(target);
                *unwinds = cycle_of.get(&routine).is_some_and(|cycle| cycle_of.get(&onward) == Some(cycle));
                if *unwinds {
                    calls.remove_edge(routine, onward);
                }
            }
        }
        found.recursive = cycles(&calls).into_keys().collect();
        found
    }

    /// Whether going to `target` is an escape from `routine`, and if so whether it must unwind.
    pub fn escape(&self, routine: Routine, target: ParagraphId) -> Option<bool> {
        self.escapes.get(&routine)?.get(&target).copied()
    }

    pub fn jump_targets(&self) -> BTreeSet<ParagraphId> {
        self.escapes.values().flatten().filter(|(_, unwinds)| **unwinds).map(|(target, _)| *target).collect()
    }

    pub fn is_recursive(&self, routine: Routine) -> bool {
        self.recursive.contains(&routine)
    }

    pub fn all(&self) -> impl Iterator<Item = Routine> {
        self.escapes.keys().copied()
    }

    /// `routines`, and all that can run before they end.
    pub fn reachable(&self, routines: impl IntoIterator<Item = Routine>) -> BTreeSet<Routine> {
        closure(routines, |routine| self.callees[&routine].clone())
    }

    pub fn passed(&self, routine: Routine) -> &[ParagraphId] {
        &self.passed[&routine]
    }

    pub fn goes_back(&self, routine: Routine) -> bool {
        self.going_back.contains(&routine)
    }

    pub fn reaches(&self, paragraph: ParagraphId) -> bool {
        self.reached.contains(&paragraph)
    }
}

impl Links {
    fn of(paragraph: &Paragraph) -> Self {
        let mut links = Self::default();
        walk(&paragraph.body, &mut |stmt| match stmt {
            Stmt::GoTo(target) => links.jumps.push(*target),
            Stmt::Perform(range) => links.performs.push(*range),
            Stmt::Goback => links.goes_back = true,
            _ => links.falls_through |= *stmt == Stmt::FallThrough,
        });
        links
    }
}

/// The first paragraph of `routine` with those that can reach its end, and the targets of its escapes.
fn region(links: &[Links], routine: Routine) -> (BTreeSet<ParagraphId>, BTreeSet<ParagraphId>) {
    let successors = |id: ParagraphId| {
        let links = &links[id.index()];
        links.jumps.iter().copied().chain((links.falls_through && routine.last != Some(id)).then(|| id.next()))
    };
    let mut predecessors = HashMap::<_, Vec<_>>::default();
    let reached = closure([routine.first], |id| {
        successors(id).inspect(|&next| predecessors.entry(next).or_default().push(id)).collect()
    });
    let Some(last) = routine.last else { return (reached, BTreeSet::new()) };
    let end = (reached.contains(&last) && links[last.index()].falls_through).then_some(last);
    let mut region = closure(end, |id| predecessors.remove(&id).unwrap_or_default());
    region.insert(routine.first);
    let escapes = region.iter().flat_map(|&id| successors(id)).filter(|next| !region.contains(next)).collect();
    (region, escapes)
}

fn closure<T: Copy + Ord>(seeds: impl IntoIterator<Item = T>, mut next: impl FnMut(T) -> Vec<T>) -> BTreeSet<T> {
    let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(seeds));
    while let Some(id) = pending.pop() {
        if found.insert(id) {
            pending.extend(next(id));
        }
    }
    found
}

/// Numbers the cycles of `calls`, and gives the number of each routine that is in one.
fn cycles(calls: &DiGraphMap<Routine, ()>) -> HashMap<Routine, usize> {
    let is_cycle = |members: &Vec<Routine>| members.len() > 1 || calls.contains_edge(members[0], members[0]);
    let cycles = kosaraju_scc(calls).into_iter().filter(is_cycle).enumerate();
    cycles.flat_map(|(number, members)| members.into_iter().map(move |routine| (routine, number))).collect()
}
