//! Facts about the whole codebase: who calls whom, how control flows, and where each record can live.
//!
//! This pass sees only the IR.

mod flow;
mod homes;
mod link;
mod names;
mod native;
mod recursion;
mod usage;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

pub use flow::Flow;
pub use homes::{Home, borrowed_item};
pub use usage::Usage;

use crate::diagnostics::Diagnostic;
use crate::ir::{FileId, ItemId, Program, ProgramRef, Unit};

/// Everything that lowering needs.
#[derive(Debug)]
pub struct Codebase {
    pub units: Vec<Unit>,
    /// The programs that get a binary.
    pub mains: Vec<ProgramRef>,
    pub flows: BTreeMap<ProgramRef, Flow>,
    pub usages: BTreeMap<ProgramRef, Usage>,
    /// The records and files that belong to the run unit, by unit.
    shared_records: BTreeSet<(usize, ItemId)>,
    shared_files: BTreeSet<(usize, FileId)>,
}

/// What linking must know of the files that the units came from.
pub struct Sources<'a> {
    pub paths: &'a [&'a Path],
    /// The units whose first program is a main program. If there are none, they are inferred.
    pub mains: &'a [usize],
    /// The programs that errors have left out, each with its unit, which is empty.
    pub lost: &'a [(String, usize)],
}

pub fn analyse(mut units: Vec<Unit>, sources: &Sources) -> (Codebase, Vec<(usize, Diagnostic)>) {
    let (mains, diagnostics) = link::link(&mut units, sources);
    recursion::mark_functions(&mut units);
    let flows: BTreeMap<_, _> =
        programs(&units).into_iter().map(|at| (at, flow::structure(&mut units[at.unit], at.program))).collect();
    let usages = flows.iter().map(|(&at, flow)| (at, Usage::of(&units[at.unit], at.program, flow))).collect();
    let mut codebase =
        Codebase { units, mains, flows, usages, shared_records: BTreeSet::new(), shared_files: BTreeSet::new() };
    homes::find_shared(&mut codebase);
    native::choose(&mut codebase);
    (codebase, diagnostics)
}

impl Codebase {
    pub fn program(&self, at: ProgramRef) -> &Program {
        &self.units[at.unit].programs[at.program]
    }
}

fn programs(units: &[Unit]) -> Vec<ProgramRef> {
    let of_unit = |(unit, it): (usize, &Unit)| it.programs.ids().map(move |program| ProgramRef { unit, program });
    units.iter().enumerate().flat_map(of_unit).collect()
}
