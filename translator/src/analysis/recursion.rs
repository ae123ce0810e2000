//! Any function may be recursive, but only one that can reach itself pays for it.

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;

use super::programs;
use crate::ir::{Stmt, Unit, walk};

pub(super) fn mark_functions(units: &mut [Unit]) {
    let mut calls = DiGraphMap::<_, ()>::new();
    for at in programs(units) {
        for paragraph in units[at.unit].programs[at.program].paragraphs.values() {
            walk(&paragraph.body, &mut |stmt| {
                if let Stmt::Enter { entry, .. } = stmt {
                    calls.add_edge(at, entry.program, ());
                }
            });
        }
    }
    let cycles =
        tarjan_scc(&calls).into_iter().filter(|group| group.len() > 1 || calls.contains_edge(group[0], group[0]));
    for at in cycles.flatten() {
        let program = &mut units[at.unit].programs[at.program];
        program.is_recursive |= program.is_function;
    }
}
