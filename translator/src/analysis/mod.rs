//! Facts about the whole codebase: who calls whom, how control flows, and where each record can live.
//!
//! This pass sees only the IR.

mod data;
mod flow;
mod homes;
mod link;
mod names;
mod recursion;
mod unused;
mod usage;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

pub use data::{Flag, Form};
pub use flow::Flow;
use foldhash::HashMap;
pub use homes::{Home, borrowed_item};
use rayon::prelude::*;
pub use usage::Usage;

use crate::diagnostics::Diagnostic;
use crate::ir::{FileId, ItemId, Program, ProgramRef, Unit};

/// Everything that lowering needs.
#[derive(Debug)]
pub struct Codebase {
    pub units: Vec<Unit>,
    /// The programs that get a binary.
    pub mains: Vec<ProgramRef>,
    /// The first program of each unit that a job runs.
    pub started: BTreeMap<usize, ProgramRef>,
    /// The decks that get a binary, after the main programs.
    pub decks: Vec<crate::jobs::Linked>,
    pub flows: BTreeMap<ProgramRef, Flow>,
    pub usages: BTreeMap<ProgramRef, Usage>,
    forms: HashMap<(usize, ItemId), Form>,
    /// The records and files that belong to the run unit, by unit.
    shared_records: BTreeSet<(usize, ItemId)>,
    shared_files: BTreeSet<(usize, FileId)>,
}

/// What linking must know of the files that the units came from.
pub struct Sources<'a> {
    pub paths: &'a [&'a Path],
    /// The units whose first program is a main program. If there are none, they are inferred.
    pub mains: &'a [usize],
    /// The units whose first program a job runs.
    pub started: &'a [usize],
    /// The programs that errors have left out, each with its unit, which is empty.
    pub lost: &'a [(String, usize)],
}

pub fn analyse(mut units: Vec<Unit>, sources: &Sources) -> (Codebase, Vec<(usize, Diagnostic)>) {
    let (mains, started, diagnostics) = link::link(&mut units, sources);
    recursion::mark_functions(&mut units);
    let structured = units.par_iter_mut().enumerate().flat_map_iter(|(index, unit)| {
        data::holders::choose(unit);
        unit.programs.ids().map(move |program| {
            let (at, flow) = (ProgramRef { unit: index, program }, flow::structure(unit, program));
            let usage = Usage::of(unit, program, &flow);
            ((at, flow), (at, usage))
        })
    });
    let (flows, usages) = structured.unzip();
    let (decks, forms, shared_records, shared_files) = Default::default();
    let mut codebase = Codebase { units, mains, started, decks, flows, usages, forms, shared_records, shared_files };
    homes::find_shared(&mut codebase);
    data::choose(&mut codebase);
    codebase.flows.par_iter_mut().for_each(|(_, flow)| flow.limit_lengths());
    (codebase, diagnostics)
}

impl Codebase {
    pub fn form(&self, unit: usize, item: ItemId) -> Option<&Form> {
        self.forms.get(&(unit, item))
    }

    pub fn program(&self, at: ProgramRef) -> &Program {
        &self.units[at.unit].programs[at.program]
    }
}

fn programs(units: &[Unit]) -> Vec<ProgramRef> {
    let of_unit = |(unit, it): (usize, &Unit)| it.programs.ids().map(move |program| ProgramRef { unit, program });
    units.iter().enumerate().flat_map(of_unit).collect()
}
