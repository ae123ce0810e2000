//! Removes the jumps and labels that plain nesting can replace.
//!
//! The *natural* jumps of a block are those that do the same as reaching its end.

use crate::ir::{Block, Cond, Label, Repeat, Stmt, completes, count_in};

/// A guard becomes an `else` only if the rest has at most this many more, so that nesting stays shallow.
const MOST_NESTED_GUARDS: usize = 2;

/// What follows a `match` whose other arms all jump goes into its last, if it is this short.
const MOST_IN_LAST_ARM: usize = 3;

pub fn method(body: &mut Block) {
    drop_dead_code(body);
    block(body, &[Stmt::Return]);
    drop_dead_code(body);
}

/// As [`method`], for statements that others may follow.
pub fn inner(code: &mut Block) {
    drop_dead_code(code);
    block(code, &[]);
}

pub fn drop_dead_code(block: &mut Block) {
    let mut pending = std::mem::take(block).into_iter();
    for mut stmt in pending.by_ref() {
        stmt.blocks_mut().into_iter().for_each(drop_dead_code);
        let start = block.len();
        match stmt {
            Stmt::If { cond: Cond::Constant(holds), then, otherwise } => {
                block.extend(if holds { then } else { otherwise })
            }
            other => block.push(other),
        }
        if !completes(&block[start..]) {
            break;
        }
    }
    // A comment that comes last is kept, before the jump.
    let rest = Vec::from_iter(pending);
    if rest.iter().all(|stmt| matches!(stmt, Stmt::Comment(_))) {
        let last = block.len().saturating_sub(1);
        block.splice(last..last, rest);
    }
}

fn block(code: &mut Block, natural: &[Stmt]) {
    // From the end, so that each statement knows what is left after it. `done` is in reverse.
    let mut pending = std::mem::take(code);
    let mut done = Vec::new();
    while let Some(mut stmt) = pending.pop() {
        let next = match done.iter().rfind(|stmt: &&Stmt| !stmt.is_remark()) {
            None => natural.to_vec(),
            Some(jump @ (Stmt::Break(_) | Stmt::Continue(_) | Stmt::Return)) => vec![jump.clone()],
            Some(_) => Vec::new(),
        };
        if next.contains(&stmt) {
            continue;
        }
        if let Stmt::If { then, otherwise, .. } = &mut stmt
            && next.is_empty()
            && otherwise.is_empty()
            && reads_better_as_else(then, &done, natural)
        {
            otherwise.extend(done.drain(..).rev());
            pending.push(stmt);
            continue;
        }
        if let Stmt::Match { arms, otherwise: Some(otherwise), .. } = &mut stmt
            && next != natural
            && otherwise.is_empty()
            && (1..=MOST_IN_LAST_ARM).contains(&done.len())
            && arms.iter().all(|(_, body)| !completes(body))
            && arms.iter().any(|(_, body)| body.last().is_some_and(|jump| natural.contains(jump)))
        {
            otherwise.extend(done.drain(..).rev());
            pending.push(stmt);
            continue;
        }
        done.extend(statement(stmt, &next).into_iter().rev());
    }
    done.reverse();
    *code = done;
}

/// Whether `if c { guarded } rest` should have `rest` in an `else`, which spares the jump that ends `guarded`.
fn reads_better_as_else(guarded: &[Stmt], rest: &[Stmt], natural: &[Stmt]) -> bool {
    let Some(jump) = guarded.last().filter(|jump| natural.contains(jump)) else { return false };
    let earlier_guards = count_in(guarded, &|stmt| stmt == jump) - 1;
    match jump {
        Stmt::Break(_) => depth(rest) + earlier_guards <= MOST_NESTED_GUARDS + 1,
        _ => guarded.len() > 1 && rest.len() <= 2 && depth(rest) == 0,
    }
}

fn depth(code: &[Stmt]) -> usize {
    code.iter().flat_map(Stmt::blocks).map(|inner| 1 + depth(inner)).max().unwrap_or(0)
}

fn statement(stmt: Stmt, natural: &[Stmt]) -> Block {
    match stmt {
        Stmt::If { cond, mut then, mut otherwise } => {
            block(&mut then, natural);
            block(&mut otherwise, natural);
            if then.is_empty() && !otherwise.is_empty() {
                vec![Stmt::when(cond.negated(), otherwise)]
            } else if completes(&then) || matches!(otherwise[..], [Stmt::If { .. }]) {
                vec![Stmt::If { cond, then, otherwise }]
            } else {
                [Stmt::when(cond, then)].into_iter().chain(otherwise).collect()
            }
        }
        Stmt::Block { label, mut body } => {
            let inner: Vec<_> = natural.iter().cloned().chain([Stmt::Break(label)]).collect();
            block(&mut body, &inner);
            if natural.contains(&Stmt::Return) {
                retarget(&mut body, &[Stmt::Break(label)], &Stmt::Return);
            }
            let Some(first) = body.iter().position(|stmt| is_left(std::slice::from_ref(stmt), label)) else {
                return body;
            };
            let labelled = body.split_off(first);
            body.push(Stmt::Block { label, body: labelled });
            body
        }
        Stmt::Loop { label, repeat, mut body } => {
            let was_endless = repeat == Repeat::Forever && !is_left(&body, label);
            let breaks: Vec<_> = natural.iter().filter(|jump| was_endless || **jump != Stmt::Return).cloned().collect();
            retarget(&mut body, &breaks, &Stmt::Break(label));
            block(&mut body, &[Stmt::Continue(label)]);
            vec![Stmt::Loop { label, repeat, body }]
        }
        mut other => {
            other.blocks_mut().into_iter().for_each(|inner| block(inner, natural));
            vec![other]
        }
    }
}

fn is_left(body: &[Stmt], label: Label) -> bool {
    count_in(body, &|stmt| *stmt == Stmt::Break(label)) > 0
}

pub fn retarget(code: &mut Block, old: &[Stmt], new: &Stmt) {
    for stmt in code {
        if old.contains(stmt) {
            *stmt = new.clone();
        }
        stmt.blocks_mut().into_iter().for_each(|inner| retarget(inner, old, new));
    }
}
