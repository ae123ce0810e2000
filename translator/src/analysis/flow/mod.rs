//! Turns paragraphs, PERFORM and GO TO into methods, calls, loops and blocks.
//!
//! A *routine* is what runs from a first paragraph until the end of a last one, or for ever if it has none. Its
//! *region* is the paragraphs that it can reach by GO TO and by falling through. Only the newest PERFORM can end, so
//! a PERFORM is exactly a call of its routine.
//!
//! `exit_cells` first rewrites the PERFORMs of which this is not true in the program's dialect.
//!
//! An *escape* is a jump to a paragraph from which the routine's end cannot be reached. No active PERFORM will ever
//! end after one, so it is a call that does not return or, where such calls could nest without limit, a `Jump` that
//! first unwinds to the program's entry point.

mod exit_cells;
mod graph;
mod length;
mod routines;
mod simplify;
mod structure;
mod tidy;

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use self::graph::Graph;
use self::routines::{Routine, Routines};
use crate::ir::{
    Access, Arena, Argument, Block, Method, MethodId, Paragraph, ParagraphId, PerformReturn, ProgramId, Receiver, Role,
    Runtime, Stmt, Subject, Switch, SwitchId, Unit, Visitor, completes, walk,
};

/// A program's procedures, structured.
#[derive(Debug, Default)]
pub struct Flow {
    pub methods: Arena<Method>,
    /// The statements that begin each entry point.
    pub entries: Vec<Block>,
    /// The paragraphs with statements that nothing can reach.
    pub unreachable: Vec<ParagraphId>,
    /// The methods that an entry point can come to.
    pub live: BTreeSet<MethodId>,
    /// The methods that would make their caller too long.
    pub never_inlined: BTreeSet<MethodId>,
    /// Whether some paragraphs are run by a loop that asks which one is next.
    pub has_dispatcher: bool,
}

impl Flow {
    /// Shows `visitor` all the code that can run. INITIALIZE is seen as what it does to each item.
    pub(super) fn visit(&self, unit: &Unit, visitor: &mut impl Visitor) {
        let live = self.live.iter().map(|&id| &self.methods[id].body);
        let (mut pending, mut initialized) = (Vec::from_iter(live.chain(&self.entries).rev()), HashSet::default());
        while let Some(block) = pending.pop() {
            walk(block, &mut |stmt| match stmt {
                Stmt::Initialize(group) => {
                    visitor.place(group, Access::Write);
                    pending
                        .extend(unit.items[group.item].initializer.iter().filter(|_| initialized.insert(group.item)));
                }
                other => visitor.own_parts(other),
            });
        }
    }

    fn find_live(&mut self, is_dispatcher: impl Fn(SwitchId) -> bool) {
        let mut pending = Vec::from_iter(&self.entries);
        while let Some(block) = pending.pop() {
            walk(block, &mut |stmt| match *stmt {
                Stmt::Invoke(id) | Stmt::Resume(id) if self.live.insert(id) => pending.push(&self.methods[id].body),
                Stmt::Match { subject: Subject::Switch(switch), .. } => self.has_dispatcher |= is_dispatcher(switch),
                _ => {}
            });
        }
    }
}

/// Structures `program`, adding the switches that its dispatchers need.
pub fn structure(unit: &mut Unit, id: ProgramId) -> Flow {
    let program = &mut unit.programs[id];
    prepare(&mut program.paragraphs);
    let starts: Vec<_> = program.entries.iter().map(|entry| entry.start).collect();
    let mut routines = Routines::find(&program.paragraphs, &starts);
    let first_cell = program.switches.next_id();
    if program.perform_return != PerformReturn::Stack
        && exit_cells::make_explicit(program, id, &mut unit.items, &routines)
    {
        routines = Routines::find(&program.paragraphs, &starts);
    }
    let cells = program.switches.iter().filter(|(switch, it)| *switch >= first_cell && it.copies.is_none());
    let resets =
        cells.filter(|_| program.perform_return == PerformReturn::Cells).map(|(cell, _)| Stmt::SetSwitch(cell, None));
    let resets: Block = resets.collect();
    let mut builder = Builder {
        paragraphs: &program.paragraphs,
        switches: &mut program.switches,
        routines: &routines,
        methods: Arena::default(),
        built: HashMap::default(),
        parts: HashMap::default(),
        resume: None,
    };
    let entries = builder.entries(&starts).into_iter().map(|entry| [resets.clone(), entry].concat()).collect();
    let has_code =
        |id: &ParagraphId| program.paragraphs[*id].body.iter().any(|s| !s.is_remark() && *s != Stmt::FallThrough);
    let is_written = |id: &ParagraphId| program.paragraphs[*id].origin.is_some() && !program.paragraphs[*id].is_implied;
    let unreachable = program.paragraphs.ids().filter(|id| !routines.reaches(*id)).filter(has_code).filter(is_written);
    let mut flow = Flow { methods: builder.methods, entries, unreachable: unreachable.collect(), ..Flow::default() };
    // The methods have all the statements now, and a large codebase should not hold them twice.
    program.paragraphs.values_mut().for_each(|paragraph| paragraph.body = Vec::new());
    flow.methods.values_mut().for_each(|method| tidy::method(unit, &mut method.body));
    flow.find_live(|switch| switch >= first_cell);
    flow
}

/// Makes every way out of a paragraph a statement, and moves the comments of those that will vanish.
fn prepare(paragraphs: &mut Arena<Paragraph>) {
    let mut previous: Option<ParagraphId> = None;
    for id in paragraphs.ids() {
        let paragraph = &mut paragraphs[id];
        simplify::drop_dead_code(&mut paragraph.body);
        if paragraph.body.iter().all(Stmt::is_remark) {
            let mut comments = std::mem::take(&mut paragraph.comments);
            for remark in paragraph.body.drain(..) {
                if let Stmt::Comment(lines) = remark {
                    comments.extend(lines);
                }
            }
            let is_header = paragraph.section_end.is_some() || paragraph.origin.is_none();
            match previous.filter(|_| !is_header) {
                Some(previous) => paragraphs[previous].comments.extend(comments),
                None => drop(paragraphs[id.next()].comments.splice(0..0, comments)),
            }
        } else {
            previous = Some(id);
        }
        if completes(&paragraphs[id].body) {
            paragraphs[id].body.push(Stmt::FallThrough);
        }
    }
}

struct Builder<'a> {
    paragraphs: &'a Arena<Paragraph>,
    switches: &'a mut Arena<Switch>,
    routines: &'a Routines,
    methods: Arena<Method>,
    built: HashMap<Routine, MethodId>,
    /// The methods that begin at each paragraph, so that equal ones are made once.
    parts: HashMap<ParagraphId, Vec<MethodId>>,
    /// Where to carry on after a `Jump`.
    resume: Option<SwitchId>,
}

impl Builder<'_> {
    fn entries(&mut self, starts: &[ParagraphId]) -> Vec<Block> {
        let landings = self.routines.jump_targets();
        if landings.is_empty() {
            return starts.iter().map(|&start| vec![Stmt::Invoke(self.routine(Routine::entry(start)))]).collect();
        }
        let mut targets = starts.to_vec();
        targets.extend(landings.into_iter().filter(|landing| !starts.contains(landing)));
        let switch = self.switches.add(Switch::new(
            "RESUME-AT",
            "Where to carry on when a GO TO leaves a PERFORM for good.",
            targets.iter().copied().map(Some).collect(),
        ));
        self.resume = Some(switch);
        let graph = Graph::dispatching(self, switch, &targets);
        let body = structure::body(self, &graph);
        let method = self.method(starts[0], Role::Onward, body);
        starts.iter().map(|&start| vec![Stmt::SetSwitch(switch, Some(start)), Stmt::Resume(method)]).collect()
    }

    fn routine(&mut self, routine: Routine) -> MethodId {
        if let Some(&method) = self.built.get(&routine) {
            return method;
        }
        let guard = self.routines.is_recursive(routine).then(|| {
            let guard = self.methods.add(Method { first: routine.first, role: Role::Recursive, body: Vec::new() });
            self.built.insert(routine, guard);
            guard
        });
        let graph = Graph::of(self, routine);
        let body = structure::body(self, &graph);
        let method = self.method(routine.first, routine.last.map_or(Role::Onward, Role::Range), body);
        let Some(guard) = guard else {
            self.built.insert(routine, method);
            return method;
        };
        let depth = |name| Runtime::new(Receiver::Run, name, Vec::<Argument>::new());
        self.methods[guard].body =
            vec![Stmt::Runtime(depth("nest").fallible()), Stmt::Invoke(method), Stmt::Runtime(depth("unnest"))];
        guard
    }

    /// A method with this body: a new one, an equal one, or the one that it merely invokes.
    fn method(&mut self, first: ParagraphId, role: Role, mut body: Block) -> MethodId {
        simplify::method(&mut body);
        if let [Stmt::Invoke(only)] = body[..] {
            let is_section = matches!(role, Role::Range(last) if self.paragraphs[first].section_end == Some(last));
            let method = &mut self.methods[only];
            if is_section && method.role == Role::Part && method.first > first {
                (method.first, method.role) = (first, role);
            }
            return only;
        }
        let known = self.parts.entry(first).or_default();
        known.iter().copied().find(|&method| self.methods[method].body == body).unwrap_or_else(|| {
            let method = self.methods.add(Method { first, role, body });
            known.push(method);
            method
        })
    }
}
