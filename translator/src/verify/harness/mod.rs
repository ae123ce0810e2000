//! Runs a program on a case, and compares what it does with what the case expects.
//!
//! `translate --golden` copies this folder and `records` into generated projects, so that `cargo test` there judges
//! exactly as `cob2rs verify` does. They may therefore use nothing else of the translator.

mod case;
mod fields;
mod judge;
mod listing;
mod process;
mod rule;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use tempfile::TempDir;

pub use case::{Case, EXPECTED, INPUT, SETTINGS, STDIN, STDOUT, files_under, folders_under, is_inside};
pub use judge::{Expectation, Verdict, judge};
pub use process::{Ending, Finished, run};
pub use rule::{Rule, Rules, are_equal};

/// A scratch folder that is ready for a run.
pub struct Stage {
    scratch: TempDir,
}

impl Stage {
    /// Puts the case's inputs in place, each in the form in which the program reads it.
    pub fn new(rules: &Rules) -> Result<Self> {
        let stage = Self {
            scratch: tempfile::Builder::new().prefix("cob2rs-").tempdir().context("cannot make a scratch folder")?,
        };
        let (input, stdin) = (rules.case.folder.join(INPUT), rules.case.folder.join(STDIN));
        fs::create_dir(stage.folder())?;
        for folder in folders_under(&input).into_iter().chain(folders_under(&rules.case.folder.join(EXPECTED))) {
            fs::create_dir_all(stage.folder().join(folder))?;
        }
        for name in files_under(&input)? {
            let (from, to) = (input.join(&name), stage.folder().join(&name));
            rules
                .of_file(&name, &from, &to)
                .and_then(|rule| rule.load(&from, &to))
                .with_context(|| format!("{INPUT}/{name}"))?;
        }
        if stdin.exists() {
            rules.of_stream(&rules.case.settings.stdin)?.load(&stdin, &stage.beside(STDIN)).context(STDIN)?;
        }
        Ok(stage)
    }

    /// Where the program runs.
    pub fn folder(&self) -> PathBuf {
        self.beside("run")
    }

    /// A path that the program does not see.
    pub fn beside(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// Runs `binary` with the case's arguments and environment, and with `more` variables.
    pub fn run(&self, case: &Case, binary: &Path, more: &[(&str, PathBuf)]) -> Result<Finished> {
        let mut command = Command::new(binary);
        command.args(&case.settings.args).current_dir(self.folder()).env_clear().envs(case.environment());
        let stdin = fs::File::open(self.beside(STDIN)).ok();
        run(command.envs(more.iter().cloned()), stdin, case.time_limit())
            .with_context(|| format!("cannot run `{}`", binary.display()))
    }
}
