//! The flow graph of one routine, made reducible.
//!
//! A loop's *header* is the only node through which it can be entered. A loop with several entries gets a
//! *dispatcher* as its header: every edge to one of those entries sets a switch and goes to the dispatcher instead.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::Builder;
use super::routines::Routine;
use crate::ir::{Block, Label, Node, ParagraphId, Pattern, Stmt, Subject, Switch, SwitchId, rewrite, walk};

/// In the code of a node, `Break(Label::Before(node))` is an edge, and `Break(Label::Exit)` ends the routine.
pub struct Graph {
    /// How the routine begins: no more than an edge.
    pub start: Block,
    pub code: BTreeMap<Node, Block>,
    /// The headers of the loops that each node is in, outermost first.
    headers: HashMap<Node, Vec<Node>>,
    predecessors: HashMap<Node, BTreeSet<Node>>,
}

impl Graph {
    pub fn of(builder: &mut Builder, routine: Routine) -> Self {
        let start = edge(builder, routine, Some(routine.first));
        Self::explore(builder, routine, start, BTreeMap::new())
    }

    /// The graph of a whole program that begins at any of `targets`, as `switch` says.
    pub fn dispatching(builder: &mut Builder, switch: SwitchId, targets: &[ParagraphId]) -> Self {
        let routine = Routine::entry(targets[0]);
        let arms = targets.iter().map(|&target| (target, edge(builder, routine, Some(target)))).collect();
        let node = Node::Dispatcher(switch);
        Self::explore(builder, routine, vec![go_to(node)], BTreeMap::from([(node, dispatch(switch, arms))]))
    }

    fn explore(builder: &mut Builder, routine: Routine, start: Block, mut code: BTreeMap<Node, Block>) -> Self {
        let mut pending: Vec<_> = code.values().chain([&start]).flat_map(|block| targets(block)).collect();
        while let Some(node) = pending.pop() {
            let (Node::Paragraph(id), false) = (node, code.contains_key(&node)) else { continue };
            let mut body = vec![Stmt::Heading(id)];
            body.extend(builder.paragraphs[id].body.iter().cloned());
            rewrite(&mut body, &mut |stmt, out| match stmt {
                Stmt::Perform(range) => out.push(Stmt::Invoke(builder.routine(Routine::performed(range)))),
                Stmt::GoTo(target) => out.extend(edge(builder, routine, Some(target))),
                Stmt::FallThrough => out.extend(edge(builder, routine, after(routine, id))),
                Stmt::Goback if routine.is_entry => out.push(Stmt::Break(Label::Exit)),
                other => out.push(other),
            });
            pending.extend(targets(&body));
            code.insert(node, body);
        }
        let mut predecessors = HashMap::<_, BTreeSet<_>>::default();
        for (&from, code) in &code {
            targets(code).into_iter().for_each(|to| _ = predecessors.entry(to).or_default().insert(from));
        }
        let mut graph = Self { start, code, headers: HashMap::default(), predecessors };
        graph.find_loops(builder, graph.code.keys().copied().collect());
        graph
    }

    /// The target of each edge from `node`, in the order of the code.
    pub fn successors(&self, node: Node) -> Vec<Node> {
        targets(&self.code[&node])
    }

    /// The headers of the loops that `node` is in, outermost first.
    pub fn loops_of(&self, node: Node) -> &[Node] {
        self.headers.get(&node).map_or(&[], Vec::as_slice)
    }

    /// Records the loops among `nodes`, outermost first.
    fn find_loops(&mut self, builder: &mut Builder, nodes: BTreeSet<Node>) {
        let edges = nodes.iter().flat_map(|&from| self.successors(from).into_iter().map(move |to| (from, to)));
        let inner = DiGraphMap::<Node, ()>::from_edges(edges.filter(|(_, to)| nodes.contains(to)));
        for members in kosaraju_scc(&inner) {
            if members.len() == 1 && !inner.contains_edge(members[0], members[0]) {
                continue;
            }
            let mut members = BTreeSet::from_iter(members);
            let is_entry =
                |node: &Node| targets(&self.start).contains(node) || !self.predecessors[node].is_subset(&members);
            let entries: BTreeSet<_> = members.iter().copied().filter(is_entry).collect();
            let header = match Vec::from_iter(&entries)[..] {
                [&only] => only,
                _ => self.add_dispatcher(builder, &entries),
            };
            members.remove(&header);
            members.iter().chain([&header]).for_each(|&node| self.headers.entry(node).or_default().push(header));
            self.find_loops(builder, members);
        }
    }

    fn add_dispatcher(&mut self, builder: &mut Builder, entries: &BTreeSet<Node>) -> Node {
        let paragraph = |node: &Node| if let Node::Paragraph(id) = node { Some(*id) } else { None };
        let ids: Vec<_> = entries.iter().filter_map(paragraph).collect();
        let switch = builder.switches.add(Switch::new(
            "NEXT-PARAGRAPH",
            "What comes next in a loop that GO TO can enter at more than one paragraph.",
            ids.iter().copied().map(Some).collect(),
        ));
        let dispatcher = Node::Dispatcher(switch);
        let sources: BTreeSet<_> =
            entries.iter().flat_map(|&entry| self.predecessors.insert(entry, [dispatcher].into())).flatten().collect();
        for source in &sources {
            rewrite(self.code.entry(*source).or_default(), &mut |stmt, out| match stmt {
                Stmt::Break(Label::Before(node)) if entries.contains(&node) => {
                    out.extend([Stmt::SetSwitch(switch, paragraph(&node)), go_to(dispatcher)]);
                }
                other => out.push(other),
            });
        }
        let arms = ids.into_iter().map(|id| (id, vec![go_to(Node::Paragraph(id))])).collect();
        self.code.insert(dispatcher, dispatch(switch, arms));
        self.predecessors.insert(dispatcher, sources);
        let around = entries.first().and_then(|entry| self.headers.get(entry)).cloned().unwrap_or_default();
        self.headers.insert(dispatcher, around);
        dispatcher
    }
}

/// The code that goes to `target`, or with `None` to the routine's end. It passes over empty paragraphs.
fn edge(builder: &mut Builder, routine: Routine, target: Option<ParagraphId>) -> Block {
    let Some(id) = target else { return vec![Stmt::Break(Label::Exit)] };
    let paragraph = &builder.paragraphs[id];
    match (builder.routines.escape(routine, id), builder.resume, &paragraph.body[..]) {
        (Some(true), Some(resume), _) => vec![Stmt::SetSwitch(resume, Some(id)), Stmt::Jump],
        (_, _, [Stmt::Goback]) if paragraph.comments.is_empty() => {
            vec![if routine.is_entry { Stmt::Break(Label::Exit) } else { Stmt::Goback }]
        }
        (Some(_), ..) => vec![Stmt::Invoke(builder.routine(Routine::onward(id))), Stmt::Return],
        (None, _, [Stmt::FallThrough]) => edge(builder, routine, after(routine, id)),
        (None, ..) => vec![go_to(Node::Paragraph(id))],
    }
}

fn after(routine: Routine, paragraph: ParagraphId) -> Option<ParagraphId> {
    (routine.last != Some(paragraph)).then(|| paragraph.next())
}

fn dispatch(switch: SwitchId, arms: Vec<(ParagraphId, Block)>) -> Block {
    let arms = arms.into_iter().map(|(target, code)| (vec![Pattern::Target(Some(target))], code)).collect();
    vec![Stmt::Match { subject: Subject::Switch(switch), arms, otherwise: None }]
}

pub fn go_to(node: Node) -> Stmt {
    Stmt::Break(Label::Before(node))
}

pub fn targets(code: &[Stmt]) -> Vec<Node> {
    let mut found = Vec::new();
    walk(code, &mut |stmt| {
        if let Stmt::Break(Label::Before(node)) = stmt {
            found.push(*node);
        }
    });
    found
}
