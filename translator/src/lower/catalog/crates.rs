//! Divides a large codebase into crates that cargo can build side by side.
//!
//! The copybooks are one crate. Programs that depend on each other in a circle stay together as a *cluster*. A
//! cluster's *depth* is the longest chain of callers above it. Clusters fill one crate after another, the deepest
//! first, so a crate needs only earlier ones, and those that hold main programs never need each other.

use std::collections::BTreeSet;

use foldhash::HashMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::{Catalog, Module, Source};
use crate::analysis::Codebase;
use crate::ir::{Id, ProgramRef, count_in};

/// The statements and items of a crate that takes a few seconds to build.
const CRATE_SIZE: usize = 6_000;

pub struct Crate {
    /// That of its first module.
    pub name: String,
    /// How Rust names it.
    pub library: String,
}

impl Catalog {
    pub(super) fn divide(&mut self, codebase: &Codebase, library: &str) {
        let size = |modules: &[Id<Module>]| modules.iter().map(|&id| size(codebase, &self.modules[id])).sum::<usize>();
        let mut parts = Vec::<(Vec<_>, usize, usize)>::new();
        for (depth, cluster) in self.clusters(codebase) {
            let size = size(&cluster);
            match parts.last_mut().filter(|(_, held, last)| held + size <= CRATE_SIZE && (*last == 0) == (depth == 0)) {
                Some((modules, held, _)) => (_, *held) = (modules.extend(cluster), *held + size),
                None => parts.push((cluster, size, depth)),
            }
        }
        if parts.len() < 2 || parts.iter().map(|(_, size, _)| size).sum::<usize>() <= 2 * CRATE_SIZE {
            return;
        }
        let copybooks = Some(Vec::from_iter(self.copybooks.values().copied())).filter(|all| !all.is_empty());
        for modules in copybooks.into_iter().chain(parts.into_iter().map(|(modules, ..)| modules)) {
            let first = &self.modules[modules.iter().copied().min().unwrap_or(modules[0])];
            let name =
                if matches!(first.source, Source::Copybook(_)) { first.folder() } else { &first.name }.to_owned();
            modules.into_iter().for_each(|id| self.modules[id].owner = Some(self.crates.len()));
            self.crates.push(Crate { library: format!("{library}_{name}"), name });
        }
    }

    /// Each with its depth, the deepest first.
    fn clusters(&self, codebase: &Codebase) -> Vec<(usize, Vec<Id<Module>>)> {
        let graph = self.dependencies(codebase);
        let (mut clusters, mut depths) = (Vec::new(), HashMap::<_, usize>::default());
        // They come with callees before their callers.
        for mut cluster in kosaraju_scc(&graph).into_iter().rev() {
            cluster.sort();
            let depth = cluster.iter().filter_map(|id| depths.get(id)).copied().max().unwrap_or(0);
            for callee in cluster.iter().flat_map(|&id| graph.neighbors(id)) {
                depths.entry(callee).and_modify(|it| *it = (*it).max(depth + 1)).or_insert(depth + 1);
            }
            clusters.push((depth, cluster));
        }
        clusters.sort_by_key(|(depth, cluster)| (std::cmp::Reverse(*depth), cluster[0]));
        clusters
    }

    fn dependencies(&self, codebase: &Codebase) -> DiGraphMap<Id<Module>, ()> {
        let (mut graph, module) = (DiGraphMap::new(), |at| self.programs[at].module);
        for (at, usage) in &codebase.usages {
            graph.add_node(module(at));
            let called =
                BTreeSet::from_iter(usage.calls.iter().map(|(entry, _)| &entry.program).chain(&usage.cancelled));
            called.into_iter().for_each(|callee| _ = graph.add_edge(module(at), module(callee), ()));
            // Nested programs can name each other's records.
            if let Some(program) = codebase.program(*at).parent {
                let outer = self.programs[&ProgramRef { program, ..*at }].module;
                graph.add_edge(module(at), outer, ());
                graph.add_edge(outer, module(at), ());
            }
        }
        for &id in self.missing.values() {
            let Source::Missing(missing) = &self.modules[id].source else { continue };
            missing.callers.iter().for_each(|caller| _ = graph.add_edge(module(caller), id, ()));
            let items = missing.parameters.iter().filter(|it| it.is_typed).filter_map(|it| it.item);
            let owners = items.filter_map(|item| self.type_of.get(&item)).map(|&id| self.types[id].module);
            for owner in owners.filter(|&owner| matches!(self.modules[owner].source, Source::Program(_))) {
                graph.add_edge(id, owner, ());
            }
        }
        graph
    }
}

fn size(codebase: &Codebase, module: &Module) -> usize {
    match module.source {
        Source::Program(at) => program_size(codebase, at),
        Source::Copybook(_) | Source::Missing(_) => 0,
    }
}

/// About as many as the lines of code that a program becomes.
pub fn program_size(codebase: &Codebase, at: ProgramRef) -> usize {
    let (flow, unit) = (&codebase.flows[&at], &codebase.units[at.unit]);
    let statements: usize = flow.live.iter().map(|&id| count_in(&flow.methods[id].body, &|_| true)).sum();
    let items = codebase.usages[&at].holders.iter().flat_map(|&holder| unit.subtree(holder));
    statements + items.filter(|&id| !unit.items[id].origin.in_copybook).count()
}
