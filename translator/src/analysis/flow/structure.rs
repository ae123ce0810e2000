//! Lays a reducible graph out as blocks and loops, and makes a method of each piece that has one way out.
//!
//! Every node is placed by its immediate dominator. A node with one edge to it may be *nested* where that edge is.
//! Any other is a *follower*: it comes after its dominator, which is wrapped in a block that its edges break out of.
//! A node that leaves a loop follows the whole loop.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use petgraph::algo::dominators;
use petgraph::graphmap::DiGraphMap;

use super::Builder;
use super::graph::{Graph, go_to, targets};
use super::simplify::retarget;
use crate::ir::{Block, Label, Node, Repeat, Role, Stmt, rewrite, walk};

/// The body of the method for `graph`.
pub fn body(builder: &mut Builder, graph: &Graph) -> Block {
    let mut code = match targets(&graph.start)[..] {
        [entry] => Layout::new(graph, entry).chain(builder, entry),
        _ => graph.start.clone(),
    };
    retarget(&mut code, &[Stmt::Break(Label::Exit)], &Stmt::Return);
    code
}

struct Layout<'a> {
    graph: &'a Graph,
    /// Positions in reverse postorder: only an edge back to a header goes to an earlier one.
    order: HashMap<Node, usize>,
    nested: HashSet<Node>,
    followers: HashMap<Node, Vec<Node>>,
    /// The followers of each header's whole loop.
    loop_followers: HashMap<Node, Vec<Node>>,
}

impl<'a> Layout<'a> {
    fn new(graph: &'a Graph, entry: Node) -> Self {
        let mut nodes = Vec::new();
        postorder(graph, entry, &mut HashSet::default(), &mut nodes);
        nodes.reverse();
        let order: HashMap<_, _> = nodes.iter().enumerate().map(|(position, &node)| (node, position)).collect();

        let mut edges = DiGraphMap::<Node, ()>::new();
        edges.add_node(entry);
        let mut forward_edges = HashMap::<Node, usize>::default();
        for &from in &nodes {
            for to in graph.successors(from) {
                edges.add_edge(from, to, ());
                *forward_edges.entry(to).or_default() += usize::from(order[&to] > order[&from]);
            }
        }
        let dominators = dominators::simple_fast(&edges, entry);

        let (mut nested, mut followers) = (HashSet::default(), HashMap::<_, Vec<_>>::default());
        let mut loop_followers = HashMap::<_, Vec<_>>::default();
        for &node in &nodes[1..] {
            let dominator = dominators.immediate_dominator(node).unwrap_or(entry);
            let code = &graph.code[&dominator];
            let left = graph.loops_of(dominator).iter().find(|header| !graph.loops_of(node).contains(header));
            if forward_edges[&node] > 1 && graph.successors(node).is_empty() && !leaves(&graph.code[&node]) {
                // It ends the run, so each edge can be a call.
                nested.insert(node);
            } else if let Some(&header) = left {
                loop_followers.entry(header).or_default().push(node);
            } else if forward_edges[&node] > 1 || code.last() == Some(&go_to(node)) {
                followers.entry(dominator).or_default().push(node);
            } else {
                nested.insert(node);
            }
        }
        // Only one way out of a loop is a plain `break`; the others read better where they happen.
        for exits in loop_followers.values_mut() {
            let kept = exits.iter().copied().rfind(|node| forward_edges[node] > 1).or(exits.last().copied());
            nested.extend(exits.extract_if(.., |node| forward_edges[node] == 1 && Some(*node) != kept));
        }
        Self { graph, order, nested, followers, loop_followers }
    }

    /// The code of `first` and of all that it dominates.
    fn chain(&self, builder: &mut Builder, first: Node) -> Block {
        let (mut code, mut node) = (Vec::new(), first);
        loop {
            let (head, last) = self.head(builder, node);
            let head = outline(builder, node, head);
            let Some(last) = last else {
                code.extend(head);
                return code;
            };
            code.push(Stmt::Block { label: Label::Before(last), body: head });
            node = last;
        }
    }

    /// The code of `node` and of all its followers but the last, and that last one.
    fn head(&self, builder: &mut Builder, node: Node) -> (Block, Option<Node>) {
        let mut code = self.graph.code[&node].clone();
        rewrite(&mut code, &mut |stmt, out| match stmt {
            Stmt::Break(Label::Before(to)) if self.order[&to] <= self.order[&node] => {
                out.push(Stmt::Continue(Label::Loop(to)));
            }
            Stmt::Break(Label::Before(to)) if self.nested.contains(&to) => out.extend(self.chain(builder, to)),
            other => out.push(other),
        });
        let mut followers = self.followers.get(&node).map_or(&[][..], Vec::as_slice);
        if self.graph.loops_of(node).contains(&node) {
            if !followers.is_empty() {
                code = outline(builder, node, code);
            }
            let body = self.followed(builder, code, followers);
            code = vec![Stmt::Loop { label: Label::Loop(node), repeat: Repeat::Forever, body }];
            followers = self.loop_followers.get(&node).map_or(&[], Vec::as_slice);
        }
        match followers.split_last() {
            Some((&last, others)) => (self.followed(builder, code, others), Some(last)),
            None => (code, None),
        }
    }

    fn followed(&self, builder: &mut Builder, mut code: Block, followers: &[Node]) -> Block {
        for &follower in followers {
            code = vec![Stmt::Block { label: Label::Before(follower), body: code }];
            code.extend(self.chain(builder, follower));
        }
        code
    }
}

/// Visits later paragraphs first, so that the reverse follows the source where it can.
fn postorder(graph: &Graph, node: Node, seen: &mut HashSet<Node>, out: &mut Vec<Node>) {
    if seen.insert(node) {
        for next in BTreeSet::from_iter(graph.successors(node)).into_iter().rev() {
            postorder(graph, next, seen, out);
        }
        out.push(node);
    }
}

/// A call in place of `code`, if that has at most one way out.
fn outline(builder: &mut Builder, node: Node, mut code: Block) -> Block {
    let Node::Paragraph(first) = node else { return code };
    let way_out = match ways_out(&code)[..] {
        [] => Stmt::Return,
        [only] => only.clone(),
        _ => return code,
    };
    retarget(&mut code, std::slice::from_ref(&way_out), &Stmt::Return);
    vec![Stmt::Invoke(builder.method(first, Role::Part, code)), way_out]
}

fn leaves(code: &[Stmt]) -> bool {
    !ways_out(code).is_empty()
}

/// The distinct jumps from `code` to labels outside it, as far as the second.
fn ways_out(code: &[Stmt]) -> Vec<&Stmt> {
    let (mut bound, mut jumps) = (HashSet::default(), Vec::new());
    walk(code, &mut |stmt| match stmt {
        Stmt::Block { label, .. } | Stmt::Loop { label, .. } => drop(bound.insert(label)),
        Stmt::Break(label) | Stmt::Continue(label)
            if jumps.len() < 2 && !bound.contains(label) && !jumps.contains(&stmt) =>
        {
            jumps.push(stmt);
        }
        _ => {}
    });
    jumps
}
