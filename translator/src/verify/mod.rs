//! `cob2rs verify`: translates, builds and runs each case, and compares it with the old system.
//!
//! The verdict is always that of the code as `translate` writes it. A second build, with probes, only tells which
//! paragraphs were reached.

mod arguments;
mod build;
mod cobc;
mod coverage;
mod golden;
mod harness;
mod junit;
mod record;
mod subject;

use std::collections::{BTreeSet, HashSet};
use std::fmt;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use rayon::prelude::*;
use walkdir::WalkDir;

pub use self::arguments::Verify;
use self::build::{Built, Order};
use self::cobc::Cobc;
pub use self::coverage::Coverage;
pub use self::golden::add_cases;
use self::harness::{Expectation, Rules, SETTINGS, Stage, Verdict};
use self::subject::{Subject, Trial};
use crate::cli::inputs::identity;
use crate::records::counted;
use crate::report::{self, Evidence, Part};

/// How one case went.
pub struct Outcome {
    pub name: String,
    pub about: String,
    /// An error is whatever kept the two sides from being compared.
    pub verdict: Result<Verdict>,
    pub time: Option<Duration>,
    pub reference_time: Option<Duration>,
    /// What `--record` did, and the like.
    pub notes: Vec<String>,
    /// The probes that it reached.
    reached: BTreeSet<usize>,
}

pub fn verify(arguments: &Verify) -> Result<ExitCode> {
    let folders = find_cases(&arguments.cases)?;
    let cobc = (arguments.against.is_some() || arguments.record).then(|| Cobc::find(arguments)).transpose()?;
    let (subjects, trials) = subject::prepare(&folders, arguments);
    let orders = Vec::from_iter(trials.iter().flatten().flat_map(|trial| trial.orders(&subjects)));
    let built = build::build(&orders, arguments.profile())?;

    let attempt = |(folder, trial): (&PathBuf, &Result<Trial>)| {
        let (name, verdict) = (folder.display().to_string(), Ok(Verdict::default()));
        let about = trial.as_ref().map(|trial| trial.case.settings.about.clone()).unwrap_or_default();
        let mut outcome = Outcome {
            name,
            about,
            verdict,
            time: None,
            reference_time: None,
            notes: Vec::new(),
            reached: BTreeSet::new(),
        };
        outcome.verdict = trial.as_ref().map_err(|error| anyhow!("{error:#}")).and_then(|trial| {
            let subject = &subjects[trial.subject];
            Attempt { arguments, trial, subject, built: &built, cobc: cobc.as_ref() }.carry_out(&mut outcome)
        });
        print(&outcome);
        outcome
    };
    let outcomes: Vec<_> = folders.par_iter().zip(&trials).with_max_len(1).map(attempt).collect();

    let reached =
        trials.iter().zip(&outcomes).filter_map(|(trial, it)| Some((trial.as_ref().ok()?.subject, &it.reached)));
    let coverage = (!arguments.no_coverage).then(|| Coverage::of(&subjects, reached));
    coverage.iter().for_each(print);
    let count = |status| outcomes.iter().filter(|outcome| outcome.status() == status).count();
    let [passed, failed, errors] = [Status::Passed, Status::Failed, Status::Error].map(count);
    print(&format_args!(
        "\n{}: {passed} passed, {failed} failed, {}\n",
        counted(outcomes.len(), "case"),
        counted(errors, "error")
    ));
    if let Some(path) = &arguments.junit {
        junit::write(path, &outcomes).with_context(|| format!("cannot write `{}`", path.display()))?;
    }
    if let Some(folder) = &arguments.report {
        let projects: Vec<_> = subjects.par_iter().map(|subject| report::project_of(&subject.codebase)).collect();
        let parts = subjects.iter().zip(&projects).map(|(Subject { codebase, inventory, .. }, project)| Part {
            codebase,
            inventory,
            project: project.as_ref(),
        });
        let title = identity(arguments.source.first().unwrap_or(&arguments.cases[0]));
        let title = title.file_stem().unwrap_or_default().to_string_lossy().into();
        report::write(
            folder,
            &Evidence { title, parts: parts.collect(), outcomes: &outcomes, coverage: coverage.as_ref() },
        )?;
    }
    Ok(if passed == outcomes.len() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Each case once. What lies within a case is not searched for more.
fn find_cases(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    for path in paths {
        let root = if path.ends_with(SETTINGS) { path.parent().unwrap_or(path) } else { path };
        let root = if root == Path::new("") { Path::new(".") } else { root };
        let (mut entries, mut has_case) =
            (WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter(), false);
        while let Some(entry) = entries.next() {
            let entry = entry.with_context(|| format!("cannot search `{}`", path.display()))?;
            let folder = entry.path();
            // A folder that has lost its settings is still a case, and must not drop out unnoticed.
            let is_case = [SETTINGS, harness::STDOUT].iter().any(|name| folder.join(name).is_file());
            let is_hidden = entry.depth() > 0 && entry.file_name().to_string_lossy().starts_with('.');
            if entry.file_type().is_dir() && (is_case || is_hidden) {
                has_case |= !is_hidden;
                found.extend((!is_hidden && seen.insert(identity(folder))).then(|| folder.components().collect()));
                entries.skip_current_dir();
            }
        }
        ensure!(has_case, "`{}` holds no case; a case is a folder with a {SETTINGS}", path.display());
    }
    Ok(found)
}

struct Attempt<'a> {
    arguments: &'a Verify,
    trial: &'a Trial,
    subject: &'a Subject,
    built: &'a Built,
    cobc: Option<&'a Cobc>,
}

impl Attempt<'_> {
    fn carry_out(&self, outcome: &mut Outcome) -> Result<Verdict> {
        let Trial { case, binary, .. } = self.trial;
        let catalog = self.subject.inventory.catalog(binary);
        let rules = Rules::new(case, &catalog)?;
        let project = self.subject.delivered.as_ref().context("it does not translate")?;
        let (program, warnings) = self.built.binary(Order { project, binary })?;
        ensure!(warnings.is_empty() || !self.arguments.deny_warnings, "its Rust builds with warnings\n{warnings}");

        let stage = Stage::new(&rules)?;
        let finished = stage.run(case, &program, &[])?;
        outcome.time = Some(finished.time);
        let expectation = match self.cobc {
            None => Expectation::of(&rules)?,
            Some(cobc) => {
                let (expectation, time) = cobc.run(self.subject, binary, &rules, &stage).context("GnuCOBOL")?;
                outcome.reference_time = Some(time);
                if self.arguments.record && !expectation.is_empty(&rules)? {
                    outcome.notes = record::record(&rules, &expectation, &stage, &cobc.version, self.arguments.force)?;
                }
                expectation
            }
        };
        let verdict = harness::judge(&rules, &expectation, &stage, &finished)?;
        if let Some(project) =
            self.subject.probed.as_ref().filter(|_| matches!(finished.ending, harness::Ending::Exited(_)))
        {
            let (program, _) = self.built.binary(Order { project, binary }).context("the build with probes")?;
            let (reached, probed) = coverage::measure(case, &program, &Stage::new(&rules)?)?;
            outcome.reached = reached;
            if probed != finished.ending {
                outcome.notes.push(format!("the run with probes gave {probed}, so its paragraphs may be miscounted"));
            }
        }
        Ok(verdict)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Passed,
    Failed,
    Error,
}

impl Outcome {
    pub fn status(&self) -> Status {
        match &self.verdict {
            Ok(verdict) if verdict.differences.is_empty() => Status::Passed,
            Ok(_) => Status::Failed,
            Err(_) => Status::Error,
        }
    }

    /// What was compared, what differs, or what went wrong.
    pub fn detail(&self) -> String {
        self.verdict.as_ref().map_or_else(|error| format!("{error:#}"), Verdict::to_string)
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (word, detail) = match self.status() {
            Status::Passed => ("ok", None),
            Status::Failed => ("FAIL", Some(self.detail())),
            Status::Error => ("ERROR", Some(self.detail())),
        };
        write!(f, "{word:5} {}", self.name)?;
        if let Some(time) = self.time {
            let beside = self.reference_time.map(|it| format!(", GnuCOBOL {:.3} s", it.as_secs_f64()));
            write!(f, " ({:.3} s{})", time.as_secs_f64(), beside.unwrap_or_default())?;
        }
        writeln!(f, "{}", if detail.is_none() { format!(": {}", self.detail()) } else { String::new() })?;
        detail.iter().chain(&self.notes).flat_map(|text| text.lines()).try_for_each(|line| writeln!(f, "      {line}"))
    }
}

/// The exit status tells the result even if no one is reading.
fn print(text: &impl fmt::Display) {
    _ = io::stdout().lock().write_all(text.to_string().as_bytes());
}
