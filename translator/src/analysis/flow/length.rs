//! Keeps every function short enough to optimise. LLVM's time grows with the square of a function's length, and it
//! inlines whatever is called from just one place, however long the caller gets.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use foldhash::HashMap;

use super::Flow;
use crate::ir::{
    Access, Block, Label, Local, Method, MethodId, ParagraphId, Place, Role, Stmt, Visitor, completes, count_in, walk,
};

/// In statements, with those that are inlined.
const LONGEST_FUNCTION: usize = 500;
const LONGEST_STRETCH: usize = 100;

/// Anything shorter is not worth the reader's attention.
const SHORTEST_STRETCH: usize = 20;
const SHORTEST_APART: usize = 8;

impl Flow {
    /// Moves stretches of overlong methods into methods of their own, and chooses those that must not be inlined.
    pub fn limit_lengths(&mut self) {
        for id in self.live.clone() {
            let mut body = std::mem::take(&mut self.methods[id].body);
            self.shorten(&mut body, id, &mut self.methods[id].first.clone());
            self.methods[id].body = body;
        }
        let mut calls = HashMap::<_, usize>::default();
        for &id in &self.live {
            callees(&self.methods[id]).into_iter().for_each(|callee| *calls.entry(callee).or_default() += 1);
        }
        let mut lengths = HashMap::default();
        for id in self.live.clone() {
            self.inlined_length(id, &calls, &mut lengths);
        }
    }

    /// `paragraph` follows the headings.
    fn shorten(&mut self, block: &mut Block, owner: MethodId, paragraph: &mut ParagraphId) {
        if length(block) <= LONGEST_FUNCTION {
            return follow_headings(block, paragraph);
        }
        let mut stretch = (Block::new(), 0);
        for (mut piece, is_movable) in pieces(std::mem::take(block)) {
            let piece_length = length(&piece);
            if !is_movable || stretch.1 + piece_length > LONGEST_STRETCH {
                self.add_stretch(std::mem::take(&mut stretch).0, owner, *paragraph, block);
            }
            if is_movable && piece_length <= LONGEST_STRETCH {
                stretch.0.extend(piece);
                stretch.1 += piece_length;
                continue;
            }
            for stmt in &mut piece {
                if let Stmt::Heading(id) = stmt {
                    *paragraph = *id;
                }
                stmt.blocks_mut().into_iter().for_each(|inner| self.shorten(inner, owner, paragraph));
            }
            block.extend(piece);
        }
        self.add_stretch(stretch.0, owner, *paragraph, block);
    }

    fn add_stretch(&mut self, body: Block, owner: MethodId, first: ParagraphId, out: &mut Block) {
        if length(&body) < SHORTEST_STRETCH {
            return out.extend(body);
        }
        let id = self.methods.add(Method { first, role: Role::Stretch(owner), body });
        self.live.insert(id);
        out.push(Stmt::Invoke(id));
    }

    fn inlined_length(
        &mut self,
        id: MethodId,
        calls: &HashMap<MethodId, usize>,
        lengths: &mut HashMap<MethodId, usize>,
    ) -> usize {
        if let Some(&known) = lengths.get(&id) {
            return known;
        }
        let mut total = length(&self.methods[id].body);
        lengths.insert(id, total);
        let once = callees(&self.methods[id]).into_iter().filter(|callee| calls[callee] == 1);
        let mut inlined = Vec::from_iter(once.map(|callee| (self.inlined_length(callee, calls, lengths), callee)));
        total += inlined.iter().map(|(length, _)| length).sum::<usize>();
        inlined.sort_by_key(|&(length, _)| Reverse(length));
        for (length, callee) in inlined {
            if total > LONGEST_FUNCTION && length >= SHORTEST_APART {
                self.never_inlined.insert(callee);
                total -= length;
            }
        }
        lengths.insert(id, total);
        total
    }
}

fn length(block: &[Stmt]) -> usize {
    count_in(block, &|stmt| !stmt.is_remark())
}

fn callees(method: &Method) -> Vec<MethodId> {
    let mut callees = Vec::new();
    walk(&method.body, &mut |stmt| callees.extend(if let Stmt::Invoke(id) = stmt { Some(id) } else { None }));
    callees
}

fn follow_headings(block: &[Stmt], paragraph: &mut ParagraphId) {
    walk(block, &mut |stmt| {
        if let Stmt::Heading(id) = stmt {
            *paragraph = *id;
        }
    });
}

/// Cuts `block` wherever that parts no local from its uses, and no comment from its statement. Tells of each piece
/// whether it could be a method.
fn pieces(block: Block) -> Vec<(Block, bool)> {
    let (mut pieces, mut declared_in) = (Vec::<(Block, bool)>::new(), HashMap::<Local, usize>::default());
    for stmt in block {
        let mut ties = Ties::default();
        ties.stmt(&stmt);
        let is_movable = !ties.is_fixed && ties.free.iter().all(|local| declared_in.contains_key(local));
        let after_comment = pieces.last().is_some_and(|(last, _)| matches!(last.last(), Some(Stmt::Comment(_))));
        let earliest = ties.free.iter().filter_map(|local| declared_in.get(local).copied()).min();
        let start = earliest.unwrap_or(pieces.len() - usize::from(after_comment));
        let (joined, were_movable): (Vec<_>, Vec<_>) = pieces.drain(start..).unzip();
        declared_in.values_mut().for_each(|piece| *piece = start.min(*piece));
        declared_in.extend(stmt.declared_local().map(|local| (local, start)));
        let piece = Block::from_iter(joined.into_iter().flatten().chain([stmt]));
        let is_movable = is_movable && !were_movable.contains(&false) && completes(&piece);
        pieces.push((piece, is_movable));
    }
    pieces
}

/// What ties a statement to the function that it is in.
#[derive(Default)]
struct Ties {
    /// The locals that it uses and does not declare.
    free: BTreeSet<Local>,
    /// Whether it has a jump out of itself, or a heading, by which a fault in what follows finds its paragraph.
    is_fixed: bool,
    bound: Vec<Local>,
    labels: BTreeSet<Label>,
}

impl Visitor for Ties {
    fn visit_place(&mut self, _: &Place, _: Access) {}

    fn visit_local(&mut self, local: Local) {
        self.free.extend((!self.bound.contains(&local)).then_some(local));
    }

    fn visit_stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Loop { label, .. } | Stmt::Block { label, .. } => _ = self.labels.insert(*label),
            Stmt::Break(label) | Stmt::Continue(label) => self.is_fixed |= !self.labels.contains(label),
            Stmt::Return | Stmt::Heading(_) => self.is_fixed = true,
            // Its own body uses what it declares.
            Stmt::Strings(_) => self.bound.extend(stmt.declared_local()),
            _ => {}
        }
    }

    fn block(&mut self, block: &[Stmt]) {
        let outer = self.bound.len();
        for stmt in block {
            self.stmt(stmt);
            self.bound.extend(stmt.declared_local());
        }
        self.bound.truncate(outer);
    }
}
