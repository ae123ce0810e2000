//! Which paragraphs the cases reach.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use anyhow::Result;
use cob2rs::inventory::{Paragraph, Program};
use cob2rs::syntax::ParsedFile;

use super::harness::{Case, Ending, Stage};
use super::subject::Subject;
use crate::cli::output::hash;
use crate::records::counted;

/// Names the file to which the probes write.
pub const VARIABLE: &str = "COB2RS_PROBES";

/// A program that several cases hold a copy of counts once.
#[derive(Default)]
pub struct Coverage {
    programs: BTreeMap<Identity, Tally>,
}

/// The program's name, and the hash of its source file and the names of its paragraphs.
type Identity = (String, String);

struct Tally {
    path: PathBuf,
    paragraphs: Vec<(Paragraph, bool)>,
}

/// Runs the build with probes.
pub(super) fn measure(case: &Case, program: &Path, stage: &Stage) -> Result<(BTreeSet<usize>, Ending)> {
    let path = stage.beside("probes");
    fs::write(&path, "")?;
    let ending = stage.run(case, program, &[(VARIABLE, path.clone())])?.ending;
    Ok((fs::read_to_string(path)?.lines().filter_map(|line| line.parse().ok()).collect(), ending))
}

impl Coverage {
    /// From the probes that each case reached in its subject.
    pub(super) fn of<'a>(subjects: &[Subject], cases: impl Iterator<Item = (usize, &'a BTreeSet<usize>)>) -> Self {
        let mut reached = vec![BTreeSet::new(); subjects.len()];
        cases.for_each(|(subject, probes)| reached[subject].extend(probes.iter().copied()));
        let mut coverage = Self::default();
        for (subject, reached) in subjects.iter().zip(reached) {
            for program in &subject.inventory.programs {
                let (file, probed) = (
                    &subject.codebase.files[program.source],
                    program.paragraphs.iter().filter(|it| it.probe.is_some()),
                );
                let new = || Tally {
                    path: file.path.clone(),
                    paragraphs: probed.clone().map(|it| (it.clone(), false)).collect(),
                };
                let tally = coverage.programs.entry(identity(file, program)).or_insert_with(new);
                for ((_, is_reached), paragraph) in tally.paragraphs.iter_mut().zip(probed) {
                    *is_reached |= paragraph.probe.is_some_and(|probe| reached.contains(&probe));
                }
            }
        }
        coverage
    }

    /// For each paragraph of `program`, whether it was reached, if it has a probe.
    pub fn of_program(&self, file: &ParsedFile, program: &Program) -> Vec<Option<bool>> {
        let mut known = self.programs.get(&identity(file, program)).into_iter().flat_map(|tally| &tally.paragraphs);
        program
            .paragraphs
            .iter()
            .map(|it| it.probe.and_then(|_| known.next()).map(|(_, is_reached)| *is_reached))
            .collect()
    }

    /// How many paragraphs were reached, and how many there are.
    pub fn totals(&self) -> (usize, usize) {
        let all = || self.programs.values().flat_map(|tally| &tally.paragraphs);
        (all().filter(|(_, is_reached)| *is_reached).count(), all().count())
    }
}

fn identity(file: &ParsedFile, program: &Program) -> Identity {
    let names = Vec::from_iter(program.paragraphs.iter().map(|it| (&it.name, it.line)));
    let source = fs::read(&file.path).unwrap_or_default();
    (program.name.clone(), hash(&[source, format!("{names:?}").into_bytes()].concat()))
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (reached, all) = self.totals();
        if all > 0 {
            let heading = if reached < all { " No case reached these:" } else { "" };
            writeln!(f, "\nThe cases reached {reached} of {}.{heading}", counted(all, "paragraph"))?;
        }
        let mut programs = Vec::from_iter(&self.programs);
        programs.sort_by_key(|(_, tally)| &tally.path);
        for ((name, _), Tally { path, paragraphs }) in programs {
            let missed = Vec::from_iter(paragraphs.iter().filter(|(_, is_reached)| !is_reached));
            if missed.is_empty() {
                continue;
            }
            let is_untouched = missed.len() == paragraphs.len();
            let share = if is_untouched {
                "the whole program".to_owned()
            } else {
                format!("{} of {}", missed.len(), paragraphs.len())
            };
            writeln!(f, "  {name} in {}: {share}", path.display())?;
            for (Paragraph { name, file, line, .. }, _) in missed.into_iter().filter(|_| !is_untouched) {
                writeln!(f, "    {name}, {file}:{line}")?;
            }
        }
        Ok(())
    }
}
