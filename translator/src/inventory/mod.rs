//! What a codebase holds, as plain data for `verify`, `data` and the report. It is taken from the IR before the flow of
//! control is reshaped, so it has every paragraph of the source.

mod fields;
mod files;
pub(crate) mod probes;

use std::collections::BTreeSet;

pub use fields::records_of;
pub use probes::{PROBE_CRATE, PROBE_FUNCTION};

use crate::analysis::Codebase;
use crate::ir::{ProgramRef, Unit};
use crate::jobs::Linked;
use crate::records::{Catalog, Charset, Declaration};

#[derive(Debug, Clone, Default)]
pub struct Inventory {
    /// Those that translate, in the order of their source files, and then the job decks.
    pub programs: Vec<Program>,
}

#[derive(Debug, Clone)]
pub struct Program {
    pub name: String,
    /// A job deck calls the programs of its steps, and has no files or paragraphs of its own.
    pub is_job: bool,
    /// The position of its source file.
    pub source: usize,
    pub line: u32,
    pub charset: Charset,
    /// The binary that starts with it.
    pub binary: Option<String>,
    /// The positions of the programs that it can call.
    pub calls: BTreeSet<usize>,
    pub files: Vec<Declaration>,
    pub paragraphs: Vec<Paragraph>,
}

#[derive(Debug, Clone)]
pub struct Paragraph {
    pub name: String,
    /// The name of the source file or copybook, without its folder.
    pub file: String,
    pub line: u32,
    /// What its probe reports. A section header with no statements of its own has none.
    pub probe: Option<usize>,
}

impl Inventory {
    /// `units` are as `semantics` made them, and `binaries` names each main program and then each deck.
    pub(crate) fn of(units: &[Unit], codebase: &Codebase, binaries: &[String]) -> Self {
        let all = units
            .iter()
            .enumerate()
            .flat_map(|(unit, it)| it.programs.ids().map(move |program| ProgramRef { unit, program }));
        let all = Vec::from_iter(all);
        let mut probes = 0..;
        let program = |at: &ProgramRef| {
            let (unit, program) = (&units[at.unit], &units[at.unit].programs[at.program]);
            let callees = codebase.usages.get(at).into_iter().flat_map(|usage| &usage.calls);
            let paragraphs = program.paragraphs.values().filter(|it| !it.is_implied).filter_map(|it| {
                let origin = it.origin.as_ref()?;
                let probe = probes::takes_probe(it).then(|| probes.next()).flatten();
                Some(Paragraph { name: it.name.clone(), file: origin.file.clone(), line: origin.line, probe })
            });
            Program {
                name: program.name.clone(),
                is_job: false,
                source: at.unit,
                line: program.origin.line,
                charset: fields::charset(program.charset),
                binary: codebase.mains.iter().position(|main| main == at).map(|index| binaries[index].clone()),
                calls: callees.filter_map(|(entry, _)| all.binary_search(&entry.program).ok()).collect(),
                files: files::declarations(unit, at.program),
                paragraphs: paragraphs.collect(),
            }
        };
        let job = |(deck, binary): (&Linked, &String)| {
            let started = deck.programs.values().filter_map(|unit| all.binary_search(codebase.started.get(unit)?).ok());
            Program {
                name: deck.file_name.clone(),
                is_job: true,
                source: deck.file,
                line: 1,
                charset: fields::charset(deck.charset),
                binary: Some(binary.clone()),
                calls: started.collect(),
                files: Vec::new(),
                paragraphs: Vec::new(),
            }
        };
        let jobs = codebase.decks.iter().zip(&binaries[codebase.mains.len()..]).map(job);
        Self { programs: all.iter().map(program).chain(jobs).collect() }
    }

    /// The programs that `binary` can reach, its own first.
    pub fn reached_from(&self, binary: &str) -> Vec<&Program> {
        let main = self.programs.iter().position(|program| program.binary.as_deref() == Some(binary));
        let (mut found, mut next) = (Vec::from_iter(main), 0);
        while let Some(&caller) = found.get(next) {
            let new = Vec::from_iter(self.programs[caller].calls.iter().filter(|callee| !found.contains(callee)));
            found.extend(new);
            next += 1;
        }
        found.into_iter().map(|index| &self.programs[index]).collect()
    }

    pub fn catalog(&self, binary: &str) -> Catalog {
        let programs = self.reached_from(binary);
        let charset = programs.first().map(|program| program.charset).unwrap_or_default();
        Catalog { charset, files: programs.iter().flat_map(|program| program.files.clone()).collect() }
    }
}
