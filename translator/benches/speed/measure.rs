//! Runs one binary, each time in an empty folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

pub struct Contender {
    binary: PathBuf,
    arguments: Vec<String>,
    scratch: PathBuf,
    /// What it printed, then each text file that it wrote.
    pub output: Vec<Vec<u8>>,
    pub peak_mebibytes: f64,
    /// Wall times in seconds.
    pub times: Vec<f64>,
}

impl Contender {
    /// Runs it once for its output and its memory. That is under GNU time, since the peak of a process that we started
    /// ourselves would count our own memory.
    pub fn new(binary: PathBuf, arguments: &[&str], scratch: &Path) -> Result<Self> {
        let folder = TempDir::new_in(scratch)?;
        let printed = run(Command::new("time").args(["-f", "%M", "-o", "peak"]).arg(&binary).args(arguments), &folder)?;
        let kibibytes: f64 = fs::read_to_string(folder.path().join("peak"))?.trim().parse()?;

        let mut files = fs::read_dir(&folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
        files.retain(|file| file.extension().is_some_and(|extension| extension == "txt"));
        files.sort();
        Ok(Self {
            binary,
            arguments: arguments.iter().map(ToString::to_string).collect(),
            scratch: scratch.to_owned(),
            output: [Ok(printed)].into_iter().chain(files.iter().map(fs::read)).collect::<Result<_, _>>()?,
            peak_mebibytes: kibibytes / 1024.0,
            times: Vec::new(),
        })
    }

    pub fn time(&mut self) -> Result<()> {
        let folder = TempDir::new_in(&self.scratch)?;
        let start = Instant::now();
        let printed = run(Command::new(&self.binary).args(&self.arguments), &folder)?;
        self.times.push(start.elapsed().as_secs_f64());
        ensure!(printed == self.output[0], "the output of {} varies", self.binary.display());
        Ok(())
    }

    pub fn seconds(&self) -> f64 {
        median(self.times.clone())
    }
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

fn run(command: &mut Command, folder: &TempDir) -> Result<Vec<u8>> {
    let output = command.current_dir(folder).output().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(output.stdout)
}
