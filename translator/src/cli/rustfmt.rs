//! Lays the Rust out with the user's own rustfmt, so that their `cargo fmt` has nothing to change.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use cob2rs::pipeline::RUSTFMT_TOML;
use rayon::prelude::*;

use super::abridge::Abridged;

/// The most bytes to give to one process. Starting it costs as much as formatting a twentieth of them.
const BATCH: usize = 1 << 20;
/// rustfmt can take exponential time over a deeply nested expression. It needs under a second for a usual batch.
const TIME_FOR_A_BATCH: Duration = Duration::from_secs(20);

/// Formats the Rust among `files`. One that cannot be formatted stays as it is.
pub fn format(files: &mut BTreeMap<String, String>) -> Result<()> {
    let mut sources = Vec::from_iter(files.iter_mut().filter(|(path, _)| path.ends_with(".rs")).map(|(_, text)| text));
    sources.sort_by_key(|text| text.len());
    let abridged = Vec::from_par_iter(sources.par_iter().map(|text| Abridged::new(text)));
    let total: usize = abridged.iter().map(|file| file.text.len()).sum();
    let count = total.div_ceil(BATCH).next_multiple_of(rayon::current_num_threads()).min(total.div_ceil(BATCH / 16));
    // Dealt out in order of size, the batches take about as long as each other.
    let batch = |first: usize| format_batch(&Vec::from_iter(abridged.iter().skip(first).step_by(count)));
    let results = Vec::from_par_iter((0..count.min(abridged.len())).into_par_iter().map(batch));
    let mut outcome = Ok(());
    for (first, result) in results.into_iter().enumerate() {
        match result {
            Ok(texts) => sources.iter_mut().skip(first).step_by(count).zip(texts).for_each(|(old, new)| **old = new),
            Err(error) => outcome = outcome.and(Err(error)),
        }
    }
    outcome
}

fn format_batch(files: &[&Abridged<'_>]) -> Result<Vec<String>> {
    let folder = tempfile::tempdir().context("cannot make a folder for rustfmt")?;
    let names = Vec::from_iter((0..files.len()).map(|number| format!("{number}.rs")));
    fs::write(folder.path().join("rustfmt.toml"), RUSTFMT_TOML)?;
    let mut children = BTreeSet::new();
    for (name, Abridged { text, .. }) in names.iter().zip(files) {
        fs::write(folder.path().join(name), text)?;
        children.extend(
            text.lines().filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';')),
        );
    }
    // rustfmt follows `mod`, and must find something there.
    children.into_iter().try_for_each(|child| fs::write(folder.path().join(format!("{child}.rs")), ""))?;
    let size: usize = files.iter().map(|file| file.text.len()).sum();
    run(folder.path(), &names, TIME_FOR_A_BATCH * (1 + size / BATCH) as u32)?;
    let restore = |(name, file): (&String, &&Abridged<'_>)| {
        file.restore(&fs::read_to_string(folder.path().join(name))?).context("rustfmt moved a comment")
    };
    names.iter().zip(files).map(restore).collect()
}

fn run(folder: &Path, names: &[String], limit: Duration) -> Result<()> {
    let mut command = Command::new("rustfmt");
    command.args(["--edition", "2024"]).args(names).current_dir(folder);
    let spawned = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
    let (mut child, start) = (spawned.context("cannot start rustfmt")?, Instant::now());
    loop {
        if let Some(status) = child.try_wait()? {
            ensure!(status.success(), "rustfmt failed or is not installed");
            return Ok(());
        }
        if start.elapsed() > limit {
            child.kill().and_then(|()| child.wait())?;
            bail!("rustfmt took too long");
        }
        std::thread::sleep(Duration::from_millis(2));
    }
}
